"""The buses of MicroPython's `machine`. Every object is on the board's one bus of its kind."""

import contextlib
from collections.abc import Sequence
from typing import Any

from .. import buses
from . import bus_access
from .bus_access import Buffer, bytes_of, writable
from .calls import guarded, real, whole
from .mcu import current

KEEP = -1


def _pointer(register: int, bits: int) -> bytes:
    if bits not in range(0, 33, 8):
        raise real(ValueError("invalid addrsize"))
    return (whole(register) & ((1 << bits) - 1)).to_bytes(bits // 8, "big")


def _send(bus: buses.I2C, data: bytes) -> int:
    return next((index for index, byte in enumerate(data) if not bus.send(byte)), len(data))


@guarded
class I2C:
    def __init__(self, id: object = -1, scl: Any = None, sda: object = None, *,
                 freq: int = 400_000, timeout: int = 0, timingr: int | None = None) -> None:
        self._is_hardware = id != -1
        if self._is_hardware and isinstance(scl, int) and scl >= 1000:  # rp2's I2C(id, freq)
            scl, freq = None, scl
        if timingr is not None:
            current().note_not_modelled("I2C's timingr is passed over, and freq sets the speed")
        self.init(scl, sda, freq=freq, timeout=timeout)

    def init(self, scl: object = None, sda: object = None, *, freq: int = 400_000,
             timeout: int = 0) -> None:
        current().wiring.check_bus(scl=scl, sda=sda)
        whole(timeout)
        self._hertz = whole(freq)

    def deinit(self, /) -> None:
        current().begin_call()

    def scan(self, /) -> list[int]:
        with bus_access.i2c(self._hertz) as bus:
            return bus.scan()

    def writeto(self, addr: int, buf: Buffer, stop: bool = True, /) -> int:
        """Returns how many data bytes were acknowledged; only a refused address is an error."""
        data = bytes_of(buf)
        with bus_access.i2c(self._hertz, is_probe=not data) as bus:
            bus.write(whole(addr), b"", stop=False)
            count = _send(bus, data)
            if stop or count < len(data):
                bus.stop()
        return count

    def writevto(self, addr: int, vector: Sequence[Buffer], stop: bool = True, /) -> int:
        if not isinstance(vector, (list, tuple)):
            raise real(TypeError(f"object '{type(vector).__name__}' isn't a tuple or list"))
        return self.writeto(addr, b"".join(map(bytes_of, vector)), stop)

    def readfrom(self, addr: int, nbytes: int, stop: bool = True, /) -> bytes:
        with bus_access.i2c(self._hertz) as bus:
            return bus.read(whole(addr), whole(nbytes), stop=stop)

    def readfrom_into(self, addr: int, buf: Buffer, stop: bool = True, /) -> None:
        writable(buf)[:] = self.readfrom(addr, len(writable(buf)), stop)

    # MicroPython calls the third parameter of these `arg`, though its manual does not.

    def writeto_mem(self, addr: int, memaddr: int, arg: Buffer, *, addrsize: int = 8) -> None:
        with bus_access.i2c(self._hertz) as bus:
            bus.write(whole(addr), _pointer(memaddr, addrsize) + bytes_of(arg))

    def readfrom_mem(self, addr: int, memaddr: int, arg: int, *, addrsize: int = 8) -> bytes:
        with bus_access.i2c(self._hertz) as bus:
            return bus.transfer(whole(addr), _pointer(memaddr, addrsize), whole(arg))

    def readfrom_mem_into(self, addr: int, memaddr: int, arg: Buffer, *, addrsize: int = 8) -> None:
        writable(arg)[:] = self.readfrom_mem(addr, memaddr, len(writable(arg)), addrsize=addrsize)

    def _step(self) -> contextlib.AbstractContextManager[buses.I2C]:
        if self._is_hardware:  # only SoftI2C goes step by step
            raise real(OSError("I2C operation not supported"))
        return bus_access.i2c(self._hertz)

    def start(self, /) -> None:
        with self._step() as bus:
            bus.start()

    def stop(self, /) -> None:
        with self._step() as bus:
            bus.stop()

    def write(self, buf: Buffer, /) -> int:
        with self._step() as bus:
            return _send(bus, bytes_of(buf))

    def readinto(self, buf: Buffer, nack: bool = True, /) -> None:
        target = writable(buf)
        with self._step() as bus:
            for index in range(len(target)):
                target[index] = bus.receive(index + 1 < len(target) or not nack)


@guarded
class SoftI2C(I2C):
    def __init__(self, scl: object, sda: object, *, freq: int = 400_000, timeout: int = 0) -> None:
        super().__init__(-1, scl, sda, freq=freq, timeout=timeout)


@guarded
class SPI:
    MSB, LSB = 0, 1
    CONTROLLER = MASTER = 0

    def __init__(self, id: object = -1, baudrate: int = KEEP, **settings: Any) -> None:
        self._port = bus_access.SpiPort(1_000_000)
        self.init(baudrate, **settings)

    def init(self, baudrate: int = KEEP, polarity: int = KEEP, phase: int = KEEP, *,
             bits: int = KEEP, firstbit: int = KEEP, sck: object = None, mosi: object = None,
             miso: object = None, cs: object = None) -> None:
        def given(value: int, otherwise: int) -> int:
            return otherwise if whole(value) == KEEP else value

        current().wiring.check_bus(sck=sck, mosi=mosi)
        port = self._port
        port.lsb_first = given(firstbit, port.lsb_first) == self.LSB
        port.configure(given(baudrate, port.hertz), given(polarity, port.polarity),
                       given(phase, port.phase), given(bits, 8))

    def deinit(self, /) -> None:
        current().begin_call()

    def write(self, buf: Buffer, /) -> None:
        self._port.exchange(bytes_of(buf))

    def read(self, nbytes: int, write: int = 0, /) -> bytes:
        return self._port.exchange(bytes([whole(write) & 0xFF]) * whole(nbytes))

    def readinto(self, buf: Buffer, write: int = 0, /) -> None:
        writable(buf)[:] = self.read(len(writable(buf)), write)

    def write_readinto(self, write_buf: Buffer, read_buf: Buffer, /) -> None:
        if len(bytes_of(write_buf)) != len(writable(read_buf)):
            raise real(ValueError("buffers must be the same length"))
        writable(read_buf)[:] = self._port.exchange(bytes_of(write_buf))


@guarded
class SoftSPI(SPI):
    def __init__(self, baudrate: int = 500_000, *, bits: int = 8, **settings: Any) -> None:
        if bits != 8:
            raise real(ValueError("bits must be 8"))
        # A test may leave out all three, since the board has only one bus.
        if sum(settings.get(pin) is not None for pin in ("sck", "mosi", "miso")) in (1, 2):
            raise real(ValueError("must specify all of sck/mosi/miso"))
        super().__init__(-1, baudrate, **settings)
