"""CircuitPython's `busio`. As there, a bus must be locked before it is used."""

import contextlib
from typing import TypeVar

from .. import buses
from ..errors import Nack
from . import bus_access
from .bus_access import Buffer, bytes_of, writable
from .mcu import current, guarded, not_modelled, real

UART = not_modelled("busio.UART")

Self = TypeVar("Self", bound="_Bus")


class _Bus:
    _locked = _released = False

    def __enter__(self: Self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

    def deinit(self) -> None:
        self._released = True

    @guarded
    def try_lock(self) -> bool:
        current().poll()
        was_free, self._locked = not self._locked, True
        return was_free

    def unlock(self) -> None:
        self._locked = False

    def _require_lock(self) -> None:
        if self._released:
            raise real(ValueError("Object has been deinitialized and can no longer be used."))
        if not self._locked:
            raise real(RuntimeError("Function requires lock"))


@guarded
class I2C(_Bus):
    def __init__(self, scl: object, sda: object, *, frequency: float = 100_000,
                 timeout: int = 255) -> None:
        current().wiring.check_bus(scl=scl, sda=sda)
        self._hertz = frequency

    def _bus(self, is_probe: bool = False) -> contextlib.AbstractContextManager[buses.I2C]:
        self._require_lock()
        return bus_access.i2c(self._hertz, is_probe=is_probe)

    def scan(self) -> list[int]:
        with self._bus() as bus:
            return bus.scan()

    def probe(self, address: int) -> bool:
        with self._bus(is_probe=True) as bus, contextlib.suppress(Nack):
            bus.write(address, b"")
            return True
        return False

    def writeto(self, address: int, buffer: Buffer, *, start: int = 0, end: int | None = None,
                stop: bool = True) -> None:
        data = bytes_of(buffer)[start:end]
        with self._bus(is_probe=not data) as bus:
            bus.write(address, data, stop=stop)

    def readfrom_into(self, address: int, buffer: Buffer, *, start: int = 0,
                      end: int | None = None) -> None:
        target = writable(buffer)[start:end]
        with self._bus() as bus:
            target[:] = bus.read(address, len(target))

    def writeto_then_readfrom(self, address: int, out_buffer: Buffer, in_buffer: Buffer, *,
                              out_start: int = 0, out_end: int | None = None, in_start: int = 0,
                              in_end: int | None = None) -> None:
        target = writable(in_buffer)[in_start:in_end]
        with self._bus() as bus:
            target[:] = bus.transfer(address, bytes_of(out_buffer)[out_start:out_end], len(target))


@guarded
class SPI(_Bus):
    def __init__(self, clock: object, MOSI: object = None, MISO: object = None,
                 half_duplex: bool = False) -> None:
        current().wiring.check_bus(sck=clock, mosi=MOSI)
        self._port = bus_access.SpiPort(250_000)

    @property
    def frequency(self) -> float:
        return self._port.hertz

    def configure(self, *, baudrate: float = 100_000, polarity: int = 0, phase: int = 0,
                  bits: int = 8) -> None:
        self._require_lock()
        self._port.configure(baudrate, polarity, phase, bits)

    def write(self, buffer: Buffer, *, start: int = 0, end: int | None = None) -> None:
        self._require_lock()
        self._port.exchange(bytes_of(buffer)[start:end])

    def readinto(self, buffer: Buffer, *, start: int = 0, end: int | None = None,
                 write_value: int = 0) -> None:
        self._require_lock()
        target = writable(buffer)[start:end]
        self._port.exchange_into(bytes([write_value]) * len(target), target)

    def write_readinto(self, out_buffer: Buffer, in_buffer: Buffer, *, out_start: int = 0,
                       out_end: int | None = None, in_start: int = 0,
                       in_end: int | None = None) -> None:
        self._require_lock()
        self._port.exchange_into(bytes_of(out_buffer)[out_start:out_end],
                                 writable(in_buffer)[in_start:in_end])
