"""What the stand-ins' I2C and SPI classes share."""

import contextlib
import errno
import os
from collections.abc import Iterator
from typing import Any

from ..buses import I2C
from ..errors import Error, Nack
from .calls import real
from .mcu import current

Buffer = Any  # anything with the buffer protocol, which has no type before Python 3.12


def bytes_of(buffer: Buffer) -> bytes:
    """As on a microcontroller, a list is not a buffer."""
    return buffer.encode() if isinstance(buffer, str) else memoryview(buffer).tobytes()


def writable(buffer: Buffer) -> memoryview:
    view = memoryview(buffer).cast("B")
    if view.readonly:
        raise TypeError("the buffer to read into is read-only")
    return view


@contextlib.contextmanager
def i2c(hertz: float | None, *, is_probe: bool = False, no_address: int = errno.ENODEV,
        no_data: int = errno.EIO) -> Iterator[I2C]:
    """The bus for one call. A NACK becomes the OSError of the platform."""
    mcu = current()
    mcu.begin_call()
    bus = mcu.board.i2c
    if hertz is not None:
        bus.set_speed(hertz)
    try:
        with bus.scanning(is_probe):
            yield bus
    except Nack as nack:
        number = no_data if nack.of_data else no_address
        raise real(OSError(number, os.strerror(number))) from None


def _mirrored(data: bytes) -> bytes:
    return bytes(int(f"{byte:08b}"[::-1], 2) for byte in data)


class SpiPort:
    def __init__(self, hertz: int) -> None:
        self.hertz = hertz
        self.polarity = self.phase = 0
        self.lsb_first = False

    def configure(self, hertz: int, polarity: int, phase: int, bits: int) -> None:
        if bits != 8:
            raise Error(f"SPI words of {bits} bits are not modelled by segsim")
        if polarity not in (0, 1) or phase not in (0, 1):
            raise ValueError("polarity and phase are 0 or 1")
        self.hertz, self.polarity, self.phase = hertz, polarity, phase
        self._apply()
        # The clock must be at its idle level before the firmware lowers a chip enable.
        board = current().board
        if any(chip.address is None for chip in board.chips):
            board.set_pin("sck", polarity)

    def _apply(self) -> None:
        mcu = current()
        mcu.begin_call()
        mcu.board.spi.set_speed(self.hertz)
        mcu.board.spi.set_mode(self.polarity << 1 | self.phase)

    def exchange(self, data: bytes) -> bytes:
        self._apply()
        received = current().wiring.exchange(_mirrored(data) if self.lsb_first else data)
        return _mirrored(received) if self.lsb_first else received
