"""Other devices on the I2C wires."""

import ctypes
from collections.abc import Iterable

from . import _enums
from ._handle import Handle
from ._library import as_bytes, encoded, ranged


class Device:
    """An I2C device that is a file of registers. These calls do not use the bus."""

    def __init__(self, handle: Handle, name: str) -> None:
        self._handle = handle
        self.name = name
        self.get(0, 1)  # fails unless there is one

    def _put(self, function: str, first: int, data: Iterable[int]) -> None:
        values = as_bytes(data)
        self._handle.call(function, encoded(self.name), ranged(first, 0xFFFF, "a register"), values,
                          len(values))

    def set(self, first: int, data: Iterable[int]) -> None:
        """Sets registers, from `first` on."""
        self._put("set_registers", first, data)

    def hold(self, first: int, data: Iterable[int]) -> None:
        """Like `set`, but the firmware's writes do not change them until the next `set`."""
        self._put("hold_registers", first, data)

    def get(self, first: int, count: int = 1) -> bytes:
        """Reads registers, from `first` on."""
        values = ctypes.create_string_buffer(ranged(count, 0x10000, "a count of registers"))
        self._handle.call("get_registers", encoded(self.name), ranged(first, 0xFFFF, "a register"),
                          values, count)
        return values.raw


class Responder:
    """The base of a device of your own. Its methods may ask the board for the time, and no more."""

    def begin(self, reading: bool) -> bool:
        """Is called when the device is addressed, and returns whether it acknowledges."""
        return True

    def write(self, byte: int) -> bool:
        """Takes a data byte, and returns whether the device acknowledges it."""
        return True

    def read(self) -> int:
        """Returns the next byte to send."""
        return 0xFF

    def end(self, stop: bool) -> None:
        """Is called at a STOP, or with `stop` false at a repeated START."""


def _acknowledge(answer: bool) -> int:
    if answer is None:  # a forgotten return would pass for a NACK, and blame the driver
        raise TypeError("a responder's begin() and write() must return True or False")
    return int(bool(answer))


def respond(responder: Responder, step: int, byte: int) -> int:
    steps = _enums.I2C_STEP
    if step in (steps["begin_write"], steps["begin_read"]):
        return _acknowledge(responder.begin(step == steps["begin_read"]))
    if step == steps["write"]:
        return _acknowledge(responder.write(byte))
    if step == steps["read"]:
        return ranged(responder.read(), 0xFF, "a byte")
    responder.end(step == steps["stop"])
    return 0
