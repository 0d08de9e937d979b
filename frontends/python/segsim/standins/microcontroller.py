"""CircuitPython's module of that name, and what its objects on pins share."""

import functools
from dataclasses import dataclass
from typing import NoReturn, TypeVar

from .calls import guarded, not_modelled, real, whole
from .mcu import Reset, current

Self = TypeVar("Self", bound="PinUser")

cpu, nvm, watchdog = (not_modelled("microcontroller." + name)
                      for name in ("cpu", "nvm", "watchdog"))


@dataclass(frozen=True)
class Pin:
    name: str

    def __repr__(self) -> str:
        return "board." + self.name


@functools.cache
def pin_named(name: str) -> Pin:
    return Pin(name)


class PinUser:
    """An object that has its pins to itself until deinit(), or the end of a `with` block."""

    _names: list[str] | None = None

    def _claim(self, *optional: object, **required: object) -> None:
        in_use = current().pins_in_use
        names = []
        for word, pin in [*required.items(), *(("pin", pin) for pin in optional if pin)]:
            if not isinstance(pin, Pin):
                raise real(TypeError(f"{word} must be of type Pin, not {type(pin).__name__}"))
            if pin.name in in_use:
                raise real(ValueError(f"{pin.name} in use"))
            names.append(pin.name)
        in_use.update(names)
        self._names, self._in_use = names, in_use

    def _require_pins(self) -> list[str]:
        if self._names is None:
            raise real(ValueError("Object has been deinitialized and can no longer be used. "
                                  "Create a new object."))
        return self._names

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

    def deinit(self) -> None:
        self._in_use.difference_update(self._names or ())
        self._names = None


@guarded
def delay_us(delay: int, /) -> None:
    current().work(whole(delay) * 1000)


@guarded
def disable_interrupts() -> None:
    current().masked = True


@guarded
def enable_interrupts() -> None:
    current().masked = False


@guarded
def reset() -> NoReturn:
    current().restart(Reset.HARD)
