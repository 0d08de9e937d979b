"""What MicroPython's `machine` has for pins. Constants have the rp2 port's values."""

import functools
import math
from collections.abc import Callable
from typing import Any

from .calls import guarded, real, whole
from .mcu import PinInterrupt, current
from .wiring import Port, pin_name

KEEP = -1


class _PinsByName:
    def __getattr__(self, name: str) -> "Pin":
        if name.startswith("_"):
            raise AttributeError(name)
        return Pin(name)


@guarded
class Irq:
    """What Pin.irq() returns."""

    def __init__(self, pin: "Pin") -> None:
        self._interrupt = current().pin_interrupts.get(pin.name()) or PinInterrupt(0, 0, None)

    def flags(self) -> int:
        return self._interrupt.last_edge

    def trigger(self, edges: int | None = None, /) -> int:
        before = self._interrupt.edges
        self._interrupt.edges = before if edges is None else whole(edges)
        return before

    def __call__(self) -> None:
        if self._interrupt.handler:
            current().scheduled.append(self._interrupt.handler)


@guarded
class Pin:
    IN, OUT, OPEN_DRAIN, ALT, ALT_OPEN_DRAIN, ANALOG = range(6)
    OUT_PP, OUT_OD, AF_PP, AF_OD = OUT, OPEN_DRAIN, ALT, ALT_OPEN_DRAIN
    PULL_NONE, PULL_UP, PULL_DOWN = range(3)
    IRQ_FALLING, IRQ_RISING = PinInterrupt.FALLING, PinInterrupt.RISING
    WAKE_LOW, WAKE_HIGH = 1, 2
    DRIVE_0, DRIVE_1, DRIVE_2, DRIVE_3 = range(4)
    ALT_SPI, ALT_UART, ALT_I2C, ALT_PWM, ALT_SIO, ALT_PIO0, ALT_PIO1, ALT_GPCK, ALT_USB = \
        range(1, 10)
    board = cpu = _PinsByName()

    def __init__(self, id: object, *settings: Any, **keywords: Any) -> None:
        if not isinstance(id, (int, str, tuple, Pin)) or (isinstance(id, int) and id < 0):
            raise real(ValueError("invalid pin"))
        self._name = pin_name(id)
        self.init(*settings, **keywords)

    def init(self, mode: int | None = KEEP, pull: int | None = KEEP, af: int = KEEP, *,
             value: object = None, drive: int = 0, alt: int = KEEP, hold: object = None) -> None:
        mcu, port, function = current(), self._port, max(af, alt)
        if mode not in (None, KEEP, *range(self.ANALOG + 1)):
            raise real(ValueError(f"invalid pin mode: {mode}"))
        if pull not in (None, KEEP, *range(4)):
            raise real(ValueError(f"invalid pin pull: {pull}"))
        mcu.begin_call()
        if mode in (self.ALT, self.ALT_OPEN_DRAIN) and function == self.ALT_SIO:
            mode = KEEP
        elif mode in (self.ALT, self.ALT_OPEN_DRAIN) and function not in (self.ALT_SPI,
                                                                          self.ALT_I2C):
            mcu.note_not_modelled(f"{self._name} is given to a peripheral, and floats here")
        if mode not in (None, KEEP):
            port.is_output = mode in (self.OUT, self.OPEN_DRAIN)
            port.open_drain = mode == self.OPEN_DRAIN
        if pull == self.PULL_UP | self.PULL_DOWN:
            mcu.note_not_modelled(f"{self._name} has both pulls, and neither here")
        if pull != KEEP:
            port.pull = {self.PULL_UP: 1, self.PULL_DOWN: 0}.get(pull or 0)
        if value is not None:
            port.latch = int(bool(value))
        port.is_held &= hold is None
        mcu.wiring.apply(self._name)
        port.is_held |= bool(hold)

    @property
    def _port(self) -> Port:
        return current().wiring.port(self._name)

    def name(self) -> str:
        return self._name

    def mode(self, mode: int | None = None, /) -> int | None:
        if mode is not None:
            self.init(mode)
            return None
        return (self.OPEN_DRAIN if self._port.open_drain else
                self.OUT if self._port.is_output else self.IN)

    def pull(self, pull: int | None = KEEP, /) -> int | None:
        if pull != KEEP:
            self.init(pull=pull)
            return None
        return {1: self.PULL_UP, 0: self.PULL_DOWN, None: self.PULL_NONE}[self._port.pull]

    def value(self, level: object = ..., /) -> int | None:
        if level is not ...:
            self.init(value=bool(level))
            return None
        current().poll()
        return current().wiring.level(self._name) or 0

    __call__ = value

    def on(self, /) -> None:
        self.value(1)

    def off(self, /) -> None:
        self.value(0)

    high, low = on, off

    def toggle(self, /) -> None:
        self.value(not self._port.latch)

    def irq(self, *settings: Any, **keywords: Any) -> Irq:
        """With no argument it changes nothing."""
        if settings or keywords:
            self._set_irq(*settings, **keywords)
        return Irq(self)

    def _set_irq(self, handler: "Callable[[Pin], object] | None" = None,
                 trigger: int = IRQ_FALLING | IRQ_RISING, hard: object = False, *,
                 priority: int = 1, wake: int | None = None) -> None:
        mcu = current()
        mcu.pin_interrupts.pop(self._name, None)
        if whole(trigger) in (self.WAKE_LOW, self.WAKE_HIGH) and wake is not None:
            mcu.wake_levels[self._name] = int(trigger == self.WAKE_HIGH)
        elif handler is not None:
            if trigger & (self.WAKE_LOW | self.WAKE_HIGH):
                mcu.refuse("an interrupt on a level is not modelled by segsim")
            mcu.pin_interrupts[self._name] = PinInterrupt(
                mcu.wiring.level(self._name) or 0, trigger, functools.partial(handler, self))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Pin) and self._name == other._name

    def __hash__(self) -> int:
        return hash(self._name)

    def __repr__(self) -> str:
        return f"Pin({self._name})"


@guarded
class Signal:
    def __init__(self, *pin: Any, invert: object = False, **settings: Any) -> None:
        if "value" in settings:
            settings["value"] = bool(settings["value"]) != bool(invert)
        self._pin = pin[0] if isinstance(pin[0], Pin) else Pin(*pin, **settings)
        self._is_inverted = bool(invert)

    def value(self, level: object = ..., /) -> int | None:
        if level is ...:
            return int(self._pin.value() != self._is_inverted)
        return self._pin.value(bool(level) != self._is_inverted)

    __call__ = value

    def on(self, /) -> None:
        self.value(1)

    def off(self, /) -> None:
        self.value(0)


@guarded
class ADC:
    ATTN_0DB, ATTN_2_5DB, ATTN_6DB, ATTN_11DB = range(4)
    WIDTH_9BIT, WIDTH_10BIT, WIDTH_11BIT, WIDTH_12BIT, WIDTH_13BIT = range(9, 14)
    CORE_TEMP = "CORE_TEMP"
    # An ESP32's nominal full scale for each attenuation. The last is that of every other port.
    _FULL_SCALE_VOLTS = (1.1, 1.5, 2.2, 3.3)

    def __init__(self, source: object, /, **settings: Any) -> None:
        self._name, self._attenuation, self._bits = pin_name(source), self.ATTN_11DB, 12
        self.init(**settings)

    def init(self, *, sample_ns: int = 0, atten: int = KEEP) -> None:
        if atten != KEEP:
            self.atten(atten)

    def deinit(self, /) -> None:
        current().begin_call()

    def atten(self, attenuation: int, /) -> None:
        if whole(attenuation) not in range(len(self._FULL_SCALE_VOLTS)):
            raise real(ValueError("invalid attenuation"))
        self._attenuation = attenuation

    def width(self, bits: int, /) -> None:
        if not self.WIDTH_9BIT <= whole(bits) <= self.WIDTH_13BIT:
            raise real(ValueError("invalid bit-width"))
        self._bits = bits

    def _fraction(self) -> float:
        mcu = current()
        mcu.poll()
        volts = mcu.wiring.volts(self._name)
        if math.isnan(volts):
            mcu.note_not_modelled(f"the analog input {self._name} has no voltage here, and reads 0")
            return 0
        return min(max(volts / self._FULL_SCALE_VOLTS[self._attenuation], 0), 1)

    def read_u16(self, /) -> int:
        return round(self._fraction() * 0xFFFF)

    def read(self, /) -> int:
        return round(self._fraction() * ((1 << self._bits) - 1))

    def read_uv(self, /) -> int:
        return round(self._fraction() * self._FULL_SCALE_VOLTS[self._attenuation] * 1e6)


@guarded
def time_pulse_us(pin: Pin, level: object, timeout_us: int = 1_000_000, /) -> int:
    """-2 if no pulse begins in time, and -1 if it does not end in time."""
    handle = current().handle
    for result, awaited in ((-2, bool(level)), (-1, not level)):
        began_ns = handle.now_ns
        while pin.value() != awaited:
            if handle.now_ns - began_ns >= whole(timeout_us) * 1000:
                return result
    return (handle.now_ns - began_ns) // 1000
