"""Runs firmware that need not return."""

import os
import sys
import threading
from collections.abc import Callable
from types import FrameType
from typing import Any, NoReturn

from .._handle import nanoseconds
from .clock import is_firmware
from .imports import compiled
from .mcu import Mcu, TimeUp, current, halted

# Firmware that runs so many lines without a call to a stand-in spins, as in `while True: pass`.
SPINNING_LINES = 20_000
# From then on its lines take time, or no timer would fire and no run would end.
STEP_LINES, STEP_NS = 100, 1_000_000

# Firmware that has caught its Halt so many times never will end, so its thread is left asleep.
MAX_CATCHES = 100
UNWINDING_SECONDS = 5


def script(path: "str | os.PathLike[str]") -> Callable[[], None]:
    """Compiles a file now, to be run as the main program."""
    code = compiled(os.fspath(path))
    return lambda: exec(code, {"__name__": "__main__", "__file__": os.fspath(path)})


class _SpinDetector:
    def __init__(self, mcu: Mcu) -> None:
        self._mcu = mcu
        self._calls = mcu.calls
        self._lines = 0

    def enter(self, frame: FrameType, event: str, argument: object) -> Any:
        return self._step if is_firmware(frame.f_globals.get("__name__", "")) else None

    def _step(self, frame: FrameType, event: str, argument: object) -> Any:
        if self._calls != self._mcu.calls:
            self._calls, self._lines = self._mcu.calls, 0
        self._lines += 1
        if self._lines > SPINNING_LINES:
            current().sleep(STEP_NS)
            self._calls, self._lines = self._mcu.calls, SPINNING_LINES - STEP_LINES
        return self._step


def run_with_spin_check(mcu: Mcu, firmware: Callable[[], object]) -> None:
    earlier = sys.gettrace()
    sys.settrace(_SpinDetector(mcu).enter)
    try:
        firmware()
    finally:
        sys.settrace(earlier)


class _Run(threading.Thread):
    """Firmware can catch any exception, so it runs in a thread that can be abandoned."""

    def __init__(self, mcu: Mcu, firmware: Callable[[], object]) -> None:
        super().__init__(name="segsim firmware", daemon=True)
        self._mcu = mcu
        self._firmware = firmware
        self._catches = 0
        self.outcome: BaseException | None = None
        self.is_over = threading.Event()
        self.has_unwound = threading.Event()

    def run(self) -> None:
        try:
            run_with_spin_check(self._mcu, self._firmware)
            self._mcu.wait_until(self._mcu.deadline_ns)
        except BaseException as error:
            self.outcome = self.outcome or error
        self.is_over.set()
        self.has_unwound.set()

    def halt(self, reason: BaseException) -> NoReturn:
        self.outcome = reason
        halted.leave = self._leave
        self.is_over.set()
        raise reason

    def _leave(self) -> NoReturn:
        self._catches += 1
        if self._catches > MAX_CATCHES:
            self.has_unwound.set()
            threading.Event().wait()
        raise TimeUp


def run_for(seconds: float, firmware: "Callable[[], object] | str | os.PathLike[str]") -> None:
    """Runs a function or a script, and halts it after that much simulated time.

    The board stays as it was at that moment: the firmware's `finally` blocks cannot reach it.
    """
    mcu = current()
    run = _Run(mcu, firmware if callable(firmware) else script(firmware))
    earlier = mcu.thread, mcu.end, mcu.deadline_ns
    mcu.deadline_ns = mcu.handle.now_ns + nanoseconds(seconds)
    mcu.thread, mcu.end = run, run.halt
    try:
        run.start()
        run.is_over.wait()
        # It may be inside an import, whose lock the next test needs.
        run.has_unwound.wait(UNWINDING_SECONDS)
    finally:
        mcu.thread, mcu.end, mcu.deadline_ns = earlier
        mcu.masked = False
        mcu.handle.call("advance_to", mcu.handle.now_ns)
    if run.outcome and not isinstance(run.outcome, TimeUp):
        raise run.outcome
