"""The board's I2C and SPI controllers."""

import contextlib
import ctypes
from collections.abc import Iterable, Iterator

from . import _enums
from ._handle import Handle
from ._library import as_bytes, encoded, ranged
from .errors import Nack

MAX_COUNT = 1 << 24


class I2C:
    """A board's I2C controller. Addresses have 7 bits. A NACK ends a transfer and raises `Nack`."""

    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        self._is_held = False

    def set_speed(self, hertz: float) -> None:
        """Sets the clock rate, which is 100 kHz at first."""
        with self._handle.recording_mistakes():
            self._handle.call("set_i2c_speed", float(hertz))

    def write(self, address: int, data: Iterable[int], *, stop: bool = True) -> None:
        """Writes bytes. Without `stop`, the next transfer begins with a repeated START."""
        with self._handle.recording_mistakes():
            sent = bytes([ranged(address, 0x7F, "a 7-bit address") << 1]) + as_bytes(data)
        self._begin(address, sent)
        if stop:
            self.stop()

    def read(self, address: int, count: int, *, stop: bool = True) -> bytes:
        """Reads that many bytes."""
        with self._handle.recording_mistakes():
            first = ranged(address, 0x7F, "a 7-bit address") << 1 | 1
            ranged(count, MAX_COUNT, "a count of bytes")
        self._begin(address, bytes([first]))
        data = bytes(self.receive(left > 1) for left in range(count, 0, -1))
        if stop:
            self.stop()
        return data

    def transfer(self, address: int, data: Iterable[int], read: int = 0) -> bytes:
        """Writes, and then reads after a repeated START."""
        self.write(address, data, stop=not read)
        return self.read(address, read) if read else b""

    def scan(self) -> list[int]:
        """The addresses from 08h to 77h that answer. The silence of the others is no warning."""
        found = []
        with self.scanning():
            for address in range(0x08, 0x78):
                with contextlib.suppress(Nack):
                    self.write(address, b"")
                    found.append(address)
        return found

    @contextlib.contextmanager
    def scanning(self, is_scan: bool = True) -> Iterator[None]:
        """Transfers in this block only ask which addresses answer, so a NACK is no warning."""
        self._handle.call("set_i2c_scanning", is_scan)
        try:
            yield
        finally:
            self._handle.call("set_i2c_scanning", False)

    def start(self) -> None:
        """Sends START, for a driver that takes a transfer step by step."""
        self._step("i2c_start")
        self._is_held = True

    def send(self, byte: int) -> bool:
        """Sends an address byte or a data byte, and returns whether it was acknowledged."""
        with self._handle.recording_mistakes():
            return self._handle.call("i2c_send", ranged(byte, 0xFF, "a byte")) == _enums.OK

    def receive(self, acknowledge: bool) -> int:
        """Reads a byte. Acknowledge every byte but the last."""
        return self._step("i2c_receive", bool(acknowledge))

    def stop(self) -> None:
        """Sends STOP. It does nothing on a free bus, as after a NACK."""
        if self._is_held:
            self._is_held = False
            self._step("i2c_stop")

    def _step(self, name: str, *arguments: object) -> int:
        with self._handle.recording_mistakes():
            return self._handle.call(name, *arguments)

    def _begin(self, address: int, data: bytes) -> None:
        self.start()
        for index, byte in enumerate(data):
            if not self.send(byte):
                self.stop()
                raise Nack(address, of_data=index > 0)


class SPI:
    """A board's SPI controller."""

    def __init__(self, handle: Handle) -> None:
        self._handle = handle

    def set_speed(self, hertz: float) -> None:
        """Sets the clock rate, which is 1 MHz at first."""
        with self._handle.recording_mistakes():
            self._handle.call("set_spi_speed", float(hertz))

    def set_mode(self, mode: int) -> None:
        """Sets the SPI mode, from 0 to 3."""
        with self._handle.recording_mistakes():
            self._handle.call("set_spi_mode", ranged(mode, 3, "an SPI mode"))

    def write(self, data: Iterable[int], *, chip: str | None = None) -> None:
        """Writes bytes in one chip-enable pulse, by default to the first chip on SPI."""
        self.transfer(data, chip=chip)

    def transfer(self, data: Iterable[int], read: int = 0, *, chip: str | None = None) -> bytes:
        """Writes and then reads, in one chip-enable pulse."""
        with self._handle.recording_mistakes():
            sent = as_bytes(data)
            received = ctypes.create_string_buffer(ranged(read, MAX_COUNT, "a count of bytes"))
            name = None if chip is None else encoded(chip)
            self._handle.call("spi_transfer", name, sent, len(sent), received, read)
        return received.raw

    def exchange(self, data: Iterable[int]) -> bytes:
        """A byte in for each byte out, for drivers that set the pin `ce` themselves."""
        direction = _enums.SPI_DIRECTION["exchange"]
        with self._handle.recording_mistakes():
            return bytes(self._handle.call("spi_shift", direction, byte) for byte in as_bytes(data))
