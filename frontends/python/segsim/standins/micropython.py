"""MicroPython's module of that name."""

from collections.abc import Callable
from typing import TypeVar

from .calls import guarded, not_modelled, real
from .mcu import current

Value = TypeVar("Value")
QUEUE_DEPTH = 8  # of the rp2, esp32 and stm32 ports


def const(value: Value, /) -> Value:
    return value


# Hints to the compiler, which change no result.
native = viper = const
RingIO, asm_thumb, asm_xtensa = (
    not_modelled("micropython." + name) for name in ("RingIO", "asm_thumb", "asm_xtensa"))


@guarded
def schedule(function: Callable[[Value], object], argument: Value, /) -> None:
    mcu = current()
    if len(mcu.scheduled) >= QUEUE_DEPTH:
        mcu.begin_call()  # outside a handler, the queue would have been emptied by now
    if len(mcu.scheduled) >= QUEUE_DEPTH:
        raise real(RuntimeError("schedule queue full"))
    mcu.scheduled.append(lambda: function(argument))


def alloc_emergency_exception_buf(size: int, /) -> None:
    """CPython can always raise an exception."""


def kbd_intr(character: int, /) -> None:
    """There is no REPL."""


def opt_level(level: int | None = None, /) -> int | None:
    if level:
        current().note_not_modelled("micropython.opt_level() leaves assertions on here")
    return 0 if level is None else None


def mem_info(verbose: object = None, /) -> None:
    current().note_not_modelled("the heap and the stack are CPython's, with no figures and no lock")


def stack_use() -> int:
    mem_info()
    return 0


qstr_info = mem_info
heap_lock = heap_unlock = heap_locked = stack_use
