"""MicroPython's `machine`. Every I2C and SPI object is on the board's one bus of that kind."""

import contextlib
import functools
from collections.abc import Callable, Iterable
from typing import Any

from .. import buses
from . import bus_access
from .bus_access import Buffer, bytes_of, writable
from .mcu import TimerInterrupt, PinInterrupt, current, guarded, not_modelled, real
from .wiring import pin_name

ADC_VOLTS = 3.3
KEEP = -1

PWM, UART, RTC, WDT, I2S, reset, deepsleep = (
    not_modelled("machine." + name) for name in "PWM UART RTC WDT I2S reset deepsleep".split())


@guarded
class Pin:
    IN, OUT, OPEN_DRAIN = 0, 1, 2
    PULL_UP, PULL_DOWN = 1, 2
    IRQ_FALLING, IRQ_RISING = 4, 8

    def __init__(self, id: object, mode: int = KEEP, pull: int | None = KEEP, *,
                 value: object = None, drive: int = 0) -> None:
        self.name = pin_name(id)
        self.init(mode, pull, value=value)

    def init(self, mode: int = KEEP, pull: int | None = KEEP, *, value: object = None,
             drive: int = 0) -> None:
        if mode not in (KEEP, self.IN, self.OUT, self.OPEN_DRAIN):
            raise ValueError(f"{mode!r} is not a mode")
        mcu = current()
        mcu.begin_call()
        port = mcu.wiring.port(self.name)
        if mode != KEEP:
            port.is_output, port.open_drain = mode != self.IN, mode == self.OPEN_DRAIN
        if pull != KEEP:
            port.pull = {self.PULL_UP: 1, self.PULL_DOWN: 0}[pull] if pull else None
        if value is not None:
            port.latch = int(bool(value))
        mcu.wiring.apply(self.name)

    def value(self, level: object = None, /) -> int | None:
        if level is not None:
            self.init(value=level)
            return None
        current().poll()
        return current().wiring.level(self.name) or 0

    __call__ = value

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    high, low = on, off

    def toggle(self) -> None:
        self.value(not current().wiring.port(self.name).latch)

    def irq(self, handler: "Callable[[Pin], object] | None" = None,
            trigger: int = IRQ_FALLING | IRQ_RISING, *, hard: bool = False) -> None:
        mcu = current()
        mcu.pin_interrupts.pop(self.name, None)
        if handler is not None:
            edges = ((0, self.IRQ_FALLING), (1, self.IRQ_RISING))
            levels = tuple(level for level, edge in edges if trigger & edge)
            level = mcu.wiring.level(self.name) or 0
            mcu.pin_interrupts[self.name] = PinInterrupt(level, levels,
                                                         functools.partial(handler, self))

    def __repr__(self) -> str:
        return f"Pin({self.name})"


@guarded
class ADC:
    def __init__(self, source: object) -> None:
        self._name = pin_name(source)

    def read_u16(self) -> int:
        current().poll()
        return round(min(current().wiring.volts(self._name) / ADC_VOLTS, 1) * 0xFFFF)


@guarded
class I2C:
    def __init__(self, id: object = -1, scl: object = None, sda: object = None, *,
                 freq: float = 400_000, timeout: int = 0) -> None:
        self._is_hardware = id != -1
        self.init(scl, sda, freq=freq)

    def init(self, scl: object = None, sda: object = None, *, freq: float = 400_000,
             timeout: int = 0) -> None:
        current().wiring.check_bus(scl=scl, sda=sda)
        self._hertz = freq

    def deinit(self) -> None:
        current().begin_call()

    def scan(self) -> list[int]:
        with bus_access.i2c(self._hertz) as bus:
            return bus.scan()

    def writeto(self, addr: int, buf: Buffer, stop: bool = True) -> int:
        """Returns how many data bytes were acknowledged; only a refused address is an error."""
        data = bytes_of(buf)
        with bus_access.i2c(self._hertz, is_probe=not data) as bus:
            bus.write(addr, b"", stop=False)
            count = _send(bus, data)
            if stop or count < len(data):
                bus.stop()
        return count

    def writevto(self, addr: int, vector: Iterable[Buffer], stop: bool = True) -> int:
        return self.writeto(addr, b"".join(map(bytes_of, vector)), stop)

    def readfrom(self, addr: int, nbytes: int, stop: bool = True) -> bytes:
        with bus_access.i2c(self._hertz) as bus:
            return bus.read(addr, nbytes, stop=stop)

    def readfrom_into(self, addr: int, buf: Buffer, stop: bool = True) -> None:
        writable(buf)[:] = self.readfrom(addr, len(writable(buf)), stop)

    def writeto_mem(self, addr: int, memaddr: int, buf: Buffer, *, addrsize: int = 8) -> None:
        with bus_access.i2c(self._hertz) as bus:
            bus.write(addr, _pointer(memaddr, addrsize) + bytes_of(buf))

    def readfrom_mem(self, addr: int, memaddr: int, nbytes: int, *, addrsize: int = 8) -> bytes:
        with bus_access.i2c(self._hertz) as bus:
            return bus.transfer(addr, _pointer(memaddr, addrsize), nbytes)

    def readfrom_mem_into(self, addr: int, memaddr: int, buf: Buffer, *, addrsize: int = 8) -> None:
        writable(buf)[:] = self.readfrom_mem(addr, memaddr, len(writable(buf)), addrsize=addrsize)

    def _step(self) -> contextlib.AbstractContextManager[buses.I2C]:
        if self._is_hardware:  # only SoftI2C goes step by step
            raise real(OSError("I2C operation not supported"))
        return bus_access.i2c(self._hertz)

    def start(self) -> None:
        with self._step() as bus:
            bus.start()

    def stop(self) -> None:
        with self._step() as bus:
            bus.stop()

    def write(self, buf: Buffer) -> int:
        with self._step() as bus:
            return _send(bus, bytes_of(buf))

    def readinto(self, buf: Buffer, nack: bool = True) -> None:
        target = writable(buf)
        with self._step() as bus:
            for index in range(len(target)):
                target[index] = bus.receive(index + 1 < len(target) or not nack)


@guarded
class SoftI2C(I2C):
    def __init__(self, scl: object, sda: object, *, freq: float = 400_000,
                 timeout: int = 0) -> None:
        super().__init__(-1, scl, sda, freq=freq)


def _pointer(register: int, bits: int) -> bytes:
    return (register & ((1 << bits) - 1)).to_bytes(bits // 8, "big")


def _send(bus: buses.I2C, data: bytes) -> int:
    return next((index for index, byte in enumerate(data) if not bus.send(byte)), len(data))


@guarded
class SPI:
    MSB, LSB = 0, 1
    CONTROLLER = MASTER = 0

    def __init__(self, id: object = -1, baudrate: float = 1_000_000, **settings: Any) -> None:
        self._port = bus_access.SpiPort(baudrate)
        self.init(**settings)

    def init(self, baudrate: float | None = None, *, polarity: int | None = None,
             phase: int | None = None, bits: int = 8, firstbit: int | None = None,
             sck: object = None, mosi: object = None, miso: object = None,
             cs: object = None) -> None:
        current().wiring.check_bus(sck=sck, mosi=mosi)
        link = self._port
        link.lsb_first = link.lsb_first if firstbit is None else firstbit == self.LSB
        link.configure(baudrate or link.hertz, link.polarity if polarity is None else polarity,
                       link.phase if phase is None else phase, bits)

    def deinit(self) -> None:
        current().begin_call()

    def write(self, buf: Buffer) -> None:
        self._port.exchange(bytes_of(buf))

    def read(self, nbytes: int, write: int = 0) -> bytes:
        return self._port.exchange(bytes([write]) * nbytes)

    def readinto(self, buf: Buffer, write: int = 0) -> None:
        writable(buf)[:] = self.read(len(writable(buf)), write)

    def write_readinto(self, write_buf: Buffer, read_buf: Buffer) -> None:
        self._port.exchange_into(bytes_of(write_buf), writable(read_buf))


@guarded
class SoftSPI(SPI):
    def __init__(self, baudrate: float = 500_000, **settings: Any) -> None:
        super().__init__(-1, baudrate, **settings)


@guarded
class Timer:
    ONE_SHOT, PERIODIC = 0, 1

    def __init__(self, id: int = -1, **settings: Any) -> None:
        self._key = object() if id == -1 else id  # two objects of one number are one timer
        if settings:
            self.init(**settings)

    def init(self, *, mode: int = PERIODIC, freq: float = -1, period: float = -1,
             tick_hz: float = 1000, callback: "Callable[[Timer], object] | None" = None,
             hard: bool = False) -> None:
        if freq <= 0 and period < 0:
            raise ValueError("give a freq or a period")
        mcu = current()
        period_ns = max(round(1e9 / freq if freq > 0 else period * 1e9 / tick_hz), 1000)
        mcu.timers[self._key] = TimerInterrupt(
            mcu.handle.now_ns + period_ns, period_ns if mode == self.PERIODIC else 0,
            lambda: callback(self) if callback else None)

    def deinit(self) -> None:
        current().timers.pop(self._key, None)


@guarded
def freq(hertz: int | None = None) -> int | None:
    """The speed of the CPU changes nothing here."""
    return 125_000_000 if hertz is None else None


@guarded
def idle() -> None:
    current().sleep(1_000_000)


@guarded
def lightsleep(time_ms: int) -> None:
    current().sleep(round(time_ms * 1e6))


@guarded
def disable_irq() -> bool:
    mcu = current()
    state, mcu.masked = mcu.masked, True
    return state


@guarded
def enable_irq(state: bool = False) -> None:
    current().masked = state
