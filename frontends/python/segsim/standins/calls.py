"""What every call of a stand-in shares: which exceptions reach the firmware, and which end it."""

import functools
import inspect
import operator
import re
from collections.abc import Callable
from typing import NoReturn, TypeVar, cast

from .mcu import current

Target = TypeVar("Target", bound=Callable[..., object])


def real(error: Exception) -> Exception:
    """Marks an exception that the real module raises too, so that the firmware may catch it."""
    vars(error)["is_real"] = True
    return error


def whole(number: int) -> int:
    """Where a microcontroller wants an int, even 4e5 is refused."""
    if not hasattr(number, "__index__"):
        raise real(TypeError(f"can't convert {type(number).__name__} to int"))
    return operator.index(number)


def _guarded(function: Callable[..., object]) -> Callable[..., object]:
    is_of_machine = ".machine" in function.__module__
    parameters = inspect.signature(function).parameters.values()
    takes_keywords = any(each.kind is not each.POSITIONAL_ONLY for each in parameters)

    @functools.wraps(function)
    def call(*arguments: object, **keywords: object) -> object:
        mcu = current()
        mcu.is_micropython |= is_of_machine
        if keywords and not takes_keywords:
            raise real(TypeError("function doesn't take keyword arguments"))
        try:
            return function(*arguments, **keywords)
        except Exception as error:
            if hasattr(error, "is_real"):
                raise
            message = f"{function.__qualname__}: {error}"
        mcu.refuse(message)
    return call


def guarded(target: Target) -> Target:
    """For a function or a class. An exception in it that is not real() ends the run as a Misuse."""
    if not isinstance(target, type):
        return cast(Target, _guarded(target))
    for name, member in vars(target).items():
        # A driver's __del__ may close its bus when the board is gone.
        if inspect.isfunction(member) and re.fullmatch(r"__init__|__call__|(?!_|close)\w+", name):
            setattr(target, name, _guarded(member))
    return target


class _NotModelled(type):
    def _refuse(cls, *arguments: object, **keywords: object) -> NoReturn:
        current().refuse(f"{cls.__name__} is not modelled by segsim")

    __call__ = __getitem__ = __setitem__ = _refuse

    def __getattr__(cls, name: str) -> int:
        """A constant may be read, as for a default value."""
        if name.startswith("_"):
            raise AttributeError(name)
        return 0 if name.isupper() else cls._refuse()


def not_modelled(name: str) -> type:
    """A class, a function or an object that firmware may import, though not use."""
    return _NotModelled(name, (), {})
