"""CircuitPython's `busio` and `bitbangio`. As there, a bus must be locked before it is used."""

import contextlib
from typing import Any

from .. import buses
from ..errors import Nack
from . import bus_access
from .bus_access import Buffer, bytes_of, writable
from .calls import guarded, not_modelled, real, whole
from .digitalio import DigitalInOut
from .mcu import current
from .microcontroller import PinUser

UART = not_modelled("busio.UART")


def _part(buffer: Buffer, start: int, end: int | None) -> memoryview:
    """The bounds count the buffer's elements, which may be wider than bytes."""
    return memoryview(buffer.encode() if isinstance(buffer, str) else buffer)[start:end]


def _part_to_read(buffer: Buffer, start: int, end: int | None) -> memoryview:
    target = writable(_part(buffer, start, end))
    if not target:
        raise real(ValueError("buffer length must be >= 1"))
    return target


@guarded
class _Bus(PinUser):
    _locked = False

    def try_lock(self, /) -> bool:
        self._require_pins()
        current().poll()
        was_free, self._locked = not self._locked, True
        return was_free

    def unlock(self, /) -> None:
        self._require_pins()
        self._locked = False

    def _require_lock(self) -> None:
        self._require_pins()
        if not self._locked:
            raise real(RuntimeError("Function requires lock"))


@guarded
class I2C(_Bus):
    def __init__(self, scl: object, sda: object, *, frequency: int = 100_000,
                 timeout: int = 255) -> None:
        current().wiring.check_bus(scl=scl, sda=sda)
        self._hertz = whole(frequency)
        self._claim(scl=scl, sda=sda)

    def _bus(self, is_probe: bool = False) -> contextlib.AbstractContextManager[buses.I2C]:
        self._require_lock()
        return bus_access.i2c(self._hertz, is_probe=is_probe)

    def scan(self, /) -> list[int]:
        with self._bus() as bus:
            return bus.scan()

    def probe(self, address: int, /) -> bool:
        with self._bus(is_probe=True) as bus, contextlib.suppress(Nack):
            bus.write(address, b"")
            return True
        return False

    def writeto(self, address: int, buffer: Buffer, *, start: int = 0, end: int | None = None,
                **others: object) -> None:
        if others:  # such as `stop`, which it had until release 6, and which drivers still try
            raise real(TypeError(f"unexpected keyword argument '{next(iter(others))}'"))
        data = bytes_of(_part(buffer, start, end))
        with self._bus(is_probe=not data) as bus:
            bus.write(address, data)

    def readfrom_into(self, address: int, buffer: Buffer, *, start: int = 0,
                      end: int | None = None) -> None:
        with self._bus() as bus:
            target = _part_to_read(buffer, start, end)
            target[:] = bus.read(address, len(target))

    def writeto_then_readfrom(self, address: int, out_buffer: Buffer, in_buffer: Buffer, *,
                              out_start: int = 0, out_end: int | None = None, in_start: int = 0,
                              in_end: int | None = None) -> None:
        data = bytes_of(_part(out_buffer, out_start, out_end))
        with self._bus() as bus:
            target = _part_to_read(in_buffer, in_start, in_end)
            target[:] = bus.transfer(address, data, len(target))


@guarded
class SPI(_Bus):
    def __init__(self, clock: object, MOSI: object = None, MISO: object = None,
                 half_duplex: bool = False) -> None:
        if MOSI is None and MISO is None:
            raise real(ValueError("Must provide MISO or MOSI pin"))
        current().wiring.check_bus(sck=clock, mosi=MOSI)
        self._claim(MOSI, MISO, clock=clock)
        self._data_pins = {"MOSI": MOSI, "MISO": MISO or (half_duplex and MOSI)}
        self._port = bus_access.SpiPort(250_000)

    @property
    def frequency(self) -> int:
        self._require_pins()
        return self._port.hertz

    def configure(self, *, baudrate: int = 100_000, polarity: int = 0, phase: int = 0,
                  bits: int = 8) -> None:
        self._require_lock()
        for name, value, least in ("polarity", polarity, 0), ("phase", phase, 0), ("bits", bits, 8):
            if value not in (least, least + 1):
                raise real(ValueError(f"{name} must be {least}-{least + 1}"))
        self._port.configure(whole(baudrate), polarity, phase, bits)

    def _exchange(self, data: bytes, *needed: str) -> bytes:
        self._require_lock()
        for pin in needed:
            if data and not self._data_pins[pin]:
                raise real(ValueError(f"No {pin} pin"))
        return self._port.exchange(data)

    def write(self, buffer: Buffer, *, start: int = 0, end: int | None = None) -> None:
        self._exchange(bytes_of(_part(buffer, start, end)), "MOSI")

    def readinto(self, buffer: Buffer, *, start: int = 0, end: int | None = None,
                 write_value: int = 0) -> None:
        target = writable(_part(buffer, start, end))
        target[:] = self._exchange(bytes([write_value & 0xFF]) * len(target), "MISO")

    def write_readinto(self, out_buffer: Buffer, in_buffer: Buffer, *, out_start: int = 0,
                       out_end: int | None = None, in_start: int = 0,
                       in_end: int | None = None) -> None:
        data = bytes_of(_part(out_buffer, out_start, out_end))
        target = writable(_part(in_buffer, in_start, in_end))
        if len(data) != len(target):
            raise real(ValueError("buffer slices must be of equal length"))
        target[:] = self._exchange(data, "MOSI", "MISO")


def _own_pins(*pins: Any) -> list[Any]:
    """bitbangio also takes over the pin of a DigitalInOut."""
    return [pin._give_up_pin() if isinstance(pin, DigitalInOut) else pin for pin in pins]


@guarded
class BitBangedI2C(I2C):
    def __init__(self, scl: object, sda: object, *, frequency: int = 400_000,
                 timeout: int = 255) -> None:
        super().__init__(*_own_pins(scl, sda), frequency=frequency)


@guarded
class BitBangedSPI(SPI):
    def __init__(self, clock: object, MOSI: object = None, MISO: object = None) -> None:
        super().__init__(*_own_pins(clock, MOSI, MISO))
        self._port.hertz = 100_000
