"""MicroPython's module of that name."""

from collections.abc import Callable
from typing import TypeVar

from .mcu import current, guarded

Value = TypeVar("Value")


def const(value: Value) -> Value:
    return value


# Hints to the compiler, which change no result.
native = viper = const


@guarded
def schedule(function: Callable[[Value], object], argument: Value) -> None:
    current().scheduled.append(lambda: function(argument))


def alloc_emergency_exception_buf(size: int) -> None:
    """CPython can always raise an exception."""
