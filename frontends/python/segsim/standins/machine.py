"""MicroPython's `machine`. It takes what any of the rp2, esp32, esp8266 and stm32 ports takes."""

from collections.abc import Callable
from typing import Any, NoReturn

from .calls import guarded, not_modelled, whole
from .machine_buses import I2C, SPI, SoftI2C, SoftSPI
from .machine_pins import ADC, Pin, Signal, time_pulse_us
from .mcu import Reset, TimerInterrupt, current

PWRON_RESET, HARD_RESET, WDT_RESET, DEEPSLEEP_RESET, SOFT_RESET = map(int, Reset)
IDLE, SLEEP, DEEPSLEEP = 1, 2, 4

_NOT_MODELLED = """ADCBlock CAN DAC I2CTarget I2S PWM RTC SDCard TouchPad UART USBDevice bitstream
    bootloader dht_readinto mem8 mem16 mem32 wake_reason""".split()
globals().update({name: not_modelled("machine." + name) for name in _NOT_MODELLED})

__all__ = ["ADC", "I2C", "SPI", "Pin", "Signal", "SoftI2C", "SoftSPI", "time_pulse_us"]
__all__ += _NOT_MODELLED + """PWRON_RESET HARD_RESET WDT_RESET DEEPSLEEP_RESET SOFT_RESET IDLE SLEEP
    DEEPSLEEP Timer WDT deepsleep disable_irq enable_irq freq idle lightsleep reset reset_cause
    soft_reset unique_id""".split()


@guarded
class Timer:
    ONE_SHOT, PERIODIC = 0, 1

    def __init__(self, id: int = -1, **settings: Any) -> None:
        self._key = object() if id == -1 else id  # two objects of one number are one timer
        if settings:
            self.init(**settings)

    def init(self, *, mode: int = PERIODIC, freq: float | None = None, period: int = 0xFFFFFFFF,
             tick_hz: int = 1000, callback: "Callable[[Timer], object] | None" = None,
             hard: object = False) -> None:
        seconds = 1 / freq if freq and freq > 0 else whole(period) / whole(tick_hz)
        if seconds < 0:
            raise ValueError("the period is negative")
        mcu, period_ns = current(), max(round(seconds * 1e9), 1000)
        mcu.timers[self._key] = TimerInterrupt(
            mcu.handle.now_ns + period_ns, period_ns, mode == self.PERIODIC,
            lambda: callback(self) if callback else None)

    def value(self, /) -> int:
        """The milliseconds since its period began."""
        mcu = current()
        mcu.poll()
        timer = mcu.timers.get(self._key)
        return (mcu.handle.now_ns - timer.due_ns + timer.period_ns) // 10**6 if timer else 0

    def deinit(self, /) -> None:
        current().timers.pop(self._key, None)


@guarded
class WDT:
    def __init__(self, id: int = 0, timeout: int = 5000) -> None:
        self._timeout_ns = whole(timeout) * 10**6
        self.feed()

    def feed(self, /) -> None:
        mcu = current()
        mcu.begin_call()
        mcu.watchdog_ns = mcu.handle.now_ns + self._timeout_ns


@guarded
def freq(hertz: int | None = None, /, *of_buses: int) -> int | None:
    """The speed of the CPU is kept, and changes nothing else here."""
    if hertz is None:
        return current().cpu_hertz
    current().cpu_hertz = whole(hertz)
    return None


def unique_id() -> bytes:
    return b"segsim\0\1"


@guarded
def idle() -> None:
    current().sleep(1_000_000)


@guarded
def lightsleep(time_ms: int | None = None, /) -> None:
    current().sleep_until_woken(None if time_ms is None else whole(time_ms) * 10**6)


sleep = lightsleep  # not in __all__, since only some ports have it, and it would hide time's


@guarded
def deepsleep(time_ms: int | None = None, /) -> NoReturn:
    current().restart(Reset.DEEP_SLEEP, None if time_ms is None else whole(time_ms) * 10**6)


@guarded
def reset() -> NoReturn:
    current().restart(Reset.HARD)


@guarded
def soft_reset() -> NoReturn:
    current().restart(Reset.SOFT)


@guarded
def reset_cause() -> int:
    return int(current().reset_cause)


@guarded
def disable_irq() -> int:
    mcu = current()
    state, mcu.masked = mcu.masked, True
    return int(state)


@guarded
def enable_irq(state: int = 0, /) -> None:
    current().masked = bool(state)
    current().wait_until(0)
