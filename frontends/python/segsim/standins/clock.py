"""The functions of `time` on the board's clock.

They are put into the real module, which drivers and the standard library share. So each gives the
board's time if firmware called it, and otherwise the real time.
"""

import calendar
import functools
import sys
import threading
import time
from collections.abc import Callable, Sequence
from typing import Any

from .mcu import Mcu, current, guarded, real, halted

# 2000-01-01, so that runs repeat.
EPOCH_NS = 946_684_800 * 10**9
# As on most ports, so that firmware which subtracts ticks fails here as it does there.
TICKS_PERIOD = 1 << 30

TOOLS = frozenset("""segsim pytest _pytest pluggy py xdist execnet coverage hypothesis debugpy
    IPython ipykernel matplotlib numpy PIL""".split())


def is_firmware(module: str) -> bool:
    top = module.partition(".")[0]
    return not (top in sys.stdlib_module_names or top in TOOLS or top.startswith("pytest_"))


def _now_ns() -> int:
    mcu = current()
    mcu.poll()
    return mcu.handle.now_ns


@guarded
def sleep(seconds: float) -> None:
    if seconds < 0:
        raise real(ValueError("sleep length must be non-negative"))
    current().sleep(round(seconds * 1e9))


def _sleep_whole(count: int, unit_ns: int) -> None:
    if isinstance(count, float):
        raise real(TypeError("can't convert float to int"))
    current().sleep(count * unit_ns)


@guarded
def sleep_ms(ms: int) -> None:
    _sleep_whole(ms, 10**6)


@guarded
def sleep_us(us: int) -> None:
    _sleep_whole(us, 10**3)


def ticks_ms() -> int:
    return _now_ns() // 10**6 % TICKS_PERIOD


def ticks_us() -> int:
    return _now_ns() // 10**3 % TICKS_PERIOD


def ticks_add(ticks: int, delta: int) -> int:
    return (ticks + delta) % TICKS_PERIOD


def ticks_diff(later: int, earlier: int) -> int:
    return (later - earlier + TICKS_PERIOD // 2) % TICKS_PERIOD - TICKS_PERIOD // 2


def _seconds() -> float:
    return _now_ns() / 1e9


def time_ns() -> int:
    return EPOCH_NS + _now_ns()


def whole_seconds() -> int:
    return time_ns() // 10**9


def tuple_of_eight(seconds: float | None = None) -> tuple[int, ...]:
    return _struct_time(seconds)[:8]


def _struct_time(seconds: float | None) -> time.struct_time:
    return time.gmtime(whole_seconds() if seconds is None else seconds)


def mktime(moment: Sequence[int]) -> int:
    return calendar.timegm(tuple(moment[:6]))


def _unix_seconds() -> float:
    return whole_seconds() if current().is_micropython else time_ns() / 1e9


def _calendar(seconds: float | None = None) -> tuple[int, ...]:
    return tuple_of_eight(seconds) if current().is_micropython else _struct_time(seconds)


def _by_caller(name: str, simulated: Callable[..., Any]) -> Callable[..., Any]:
    original = getattr(time, name)

    @functools.wraps(original)
    def choose(*arguments: Any) -> Any:
        mcu = Mcu.active
        is_ours = halted.leave or (mcu and mcu.thread is threading.current_thread())
        caller = sys._getframe(1).f_globals.get("__name__", "")
        return (simulated if is_ours and is_firmware(caller) else original)(*arguments)
    return choose


_SIMULATED: dict[str, Callable[..., Any]] = {
    "sleep": sleep, "monotonic": _seconds, "monotonic_ns": _now_ns, "perf_counter": _seconds,
    "perf_counter_ns": _now_ns, "time": _unix_seconds, "time_ns": time_ns,
    "localtime": _calendar, "gmtime": _calendar, "mktime": mktime,
}
REPLACED = {name: _by_caller(name, function) for name, function in _SIMULATED.items()}
ADDED: dict[str, Callable[..., Any]] = {
    "sleep_ms": sleep_ms, "sleep_us": sleep_us, "ticks_ms": ticks_ms, "ticks_us": ticks_us,
    "ticks_cpu": ticks_us, "ticks_add": ticks_add, "ticks_diff": ticks_diff,
}
# Unlike CPython's `time`, MicroPython's has whole seconds and tuples of eight.
UTIME = ADDED | {"sleep": sleep, "time": whole_seconds, "time_ns": time_ns, "mktime": mktime,
                 "gmtime": tuple_of_eight, "localtime": tuple_of_eight}
