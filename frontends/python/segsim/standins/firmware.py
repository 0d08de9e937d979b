"""Runs firmware that need not return."""

import os
import sys
import threading
from collections.abc import Callable
from types import FrameType
from typing import Any, NoReturn

from .._handle import nanoseconds
from .bench import Bench, TimeUp, current, retired
from .clock import is_firmware
from .imports import compiled

# Firmware that runs so many lines without a call to a stand-in spins, as in `while True: pass`.
SPINNING_LINES = 20_000
# From then on its lines take time, or no timer would fire and no run would end.
STRIDE_LINES, STRIDE_NS = 100, 1_000_000

# Firmware that catches its halt so many times is never going to let go.
MAX_CATCHES = 100
UNWINDING_SECONDS = 5


def script(path: "str | os.PathLike[str]") -> Callable[[], None]:
    """Compiles a file now, to be run as the main program."""
    code = compiled(os.fspath(path))
    return lambda: exec(code, {"__name__": "__main__", "__file__": os.fspath(path)})


class _SpinDetector:
    def __init__(self, bench: Bench) -> None:
        self._bench = bench
        self._calls = bench.calls
        self._lines = 0

    def enter(self, frame: FrameType, event: str, argument: object) -> Any:
        return self._step if is_firmware(frame.f_globals.get("__name__", "")) else None

    def _step(self, frame: FrameType, event: str, argument: object) -> Any:
        if self._calls != self._bench.calls:
            self._calls, self._lines = self._bench.calls, 0
        self._lines += 1
        if self._lines > SPINNING_LINES:
            current().sleep(STRIDE_NS)
            self._calls, self._lines = self._bench.calls, SPINNING_LINES - STRIDE_LINES
        return self._step


def run_watched(bench: Bench, firmware: Callable[[], object]) -> None:
    earlier = sys.gettrace()
    sys.settrace(_SpinDetector(bench).enter)
    try:
        firmware()
    finally:
        sys.settrace(earlier)


class _Run(threading.Thread):
    """A thread can be left behind, whereas any exception can be caught."""

    def __init__(self, bench: Bench, firmware: Callable[[], object]) -> None:
        super().__init__(name="segsim firmware", daemon=True)
        self._bench = bench
        self._firmware = firmware
        self._catches = 0
        self.outcome: BaseException | None = None
        self.is_over = threading.Event()
        self.is_still = threading.Event()

    def run(self) -> None:
        try:
            run_watched(self._bench, self._firmware)
            self._bench.wait_until(self._bench.deadline_ns)
        except BaseException as error:
            self.outcome = self.outcome or error
        self.is_over.set()
        self.is_still.set()

    def halt(self, reason: BaseException) -> NoReturn:
        self.outcome = reason
        retired.leave = self._leave
        self.is_over.set()
        raise reason

    def _leave(self) -> NoReturn:
        self._catches += 1
        if self._catches > MAX_CATCHES:
            self.is_still.set()
            threading.Event().wait()
        raise TimeUp


def run_for(seconds: float, firmware: "Callable[[], object] | str | os.PathLike[str]") -> None:
    """Runs a function or a script, and halts it after that much simulated time.

    The board stays as it was at that moment: the firmware's `finally` blocks cannot reach it.
    """
    bench = current()
    run = _Run(bench, firmware if callable(firmware) else script(firmware))
    earlier = bench.thread, bench.end, bench.deadline_ns
    bench.deadline_ns = bench.handle.now_ns + nanoseconds(seconds)
    bench.thread, bench.end = run, run.halt
    try:
        run.start()
        run.is_over.wait()
        # It may be inside an import, whose lock the next test needs.
        run.is_still.wait(UNWINDING_SECONDS)
    finally:
        bench.thread, bench.end, bench.deadline_ns = earlier
        bench.masked = False
        bench.handle.call("advance_to", bench.handle.now_ns)
    if run.outcome and not isinstance(run.outcome, TimeUp):
        raise run.outcome
