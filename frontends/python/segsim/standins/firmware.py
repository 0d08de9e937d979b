"""Runs firmware that need not return, and starts it again after a reset."""

import dis
import functools
import itertools
import os
import sys
import threading
import traceback
from collections.abc import Callable
from types import CodeType, FrameType
from typing import Any, NoReturn

from .. import _enums
from .._handle import nanoseconds
from ..origins import is_firmware
from . import imports
from .mcu import Crash, Halt, Mcu, Restart, TimeUp, current, halted

# Firmware that runs so many lines without a call to a stand-in spins, as in `while True: pass`.
SPINNING_LINES = 20_000
# From then on its lines take time, or no timer would fire and no run would end.
STEP_LINES, STEP_NS = 100, 1_000_000

# Firmware that has caught its Halt so many times never will end, so its thread is left asleep.
MAX_CATCHES = 100
UNWINDING_SECONDS = 5

Firmware = Callable[[], object]


def script(path: "str | os.PathLike[str]") -> Firmware:
    """Compiles a file now, to be run as the main program."""
    code = imports.compiled(os.fspath(path))
    return lambda: exec(code, {"__name__": "__main__", "__file__": os.fspath(path)})


@functools.cache
def _jumps_to_self(code: CodeType) -> set[int]:
    """Before Python 3.12, such an instruction makes no line event, so it is traced by itself."""
    if sys.version_info >= (3, 12):
        return set()
    return {each.offset for each in dis.get_instructions(code)
            if "JUMP" in each.opname and each.argval == each.offset}


class _SpinDetector:
    def __init__(self, mcu: Mcu, abandon: Callable[[], NoReturn]) -> None:
        self._mcu = mcu
        self._abandon = abandon
        self._calls = mcu.calls
        self._lines = 0

    def enter(self, frame: FrameType, event: str, argument: object) -> Any:
        if not is_firmware(frame.f_globals.get("__name__", "")):
            return None
        if jumps := _jumps_to_self(frame.f_code):
            frame.f_trace_opcodes = True
        return functools.partial(self._step, jumps)

    def _pass_time(self) -> None:
        sys.settrace(self.enter)  # it is off within a trace function, but a handler may spin too
        current().work(STEP_NS)

    def _step(self, jumps: set[int], frame: FrameType, event: str, argument: object) -> Any:
        if event == "opcode" and frame.f_lasti not in jumps:
            return frame.f_trace
        if self._calls != self._mcu.calls:
            self._calls, self._lines = self._mcu.calls, 0
        self._lines += 1
        if self._lines > SPINNING_LINES:
            try:
                sys.call_tracing(self._pass_time, ())
            except Halt:  # raising it would end the tracing, and the firmware might spin on
                self._abandon()
            self._calls, self._lines = self._mcu.calls, SPINNING_LINES - STEP_LINES
        return frame.f_trace


class Run:
    """Firmware can catch any exception, so `finish` is called from wherever it is halted.

    `finish` gets the exception that ended the firmware, or None. If it returns, the firmware is
    unwound, and cannot reach the board any more.
    """

    def __init__(self, mcu: Mcu, firmware: Firmware,
                 finish: Callable[[BaseException | None], None]) -> None:
        self._mcu = mcu
        self._firmware = firmware
        self._finish = finish
        self._earlier_mistakes = list(mcu.board.mistakes)
        self._restart: Restart | None = None
        self.has_unwound = threading.Event()
        mcu.end, mcu.can_restart = self._halt, True

    def start_thread(self) -> None:
        threading.Thread(target=self.run, name="segsim firmware", daemon=True).start()

    def run(self) -> None:
        self._mcu.thread = threading.current_thread()
        while True:
            halted.leave, outcome = None, None
            try:
                self._boot()
            except BaseException as error:
                outcome = error
            if not halted.leave:
                self._end(outcome)
            if not self._restart:
                break
        self.has_unwound.set()

    def _boot(self) -> None:
        mcu, restart, self._restart = self._mcu, self._restart, None
        if restart:
            mcu.go_through_reset(restart)
        earlier = sys.gettrace()
        sys.settrace(_SpinDetector(mcu, self._abandon).enter)
        try:
            self._firmware()
            mcu.idle_after_script()
        finally:
            sys.settrace(earlier)

    def _end(self, reason: BaseException | None) -> None:
        mcu = self._mcu
        mcu.check_tasks()
        if isinstance(reason, BaseException) and not isinstance(reason, (Halt, SystemExit)):
            mcu.raise_crash("the script", reason)
        crashes = [each for each in mcu.board.mistakes
                   if isinstance(each, Crash) and each not in self._earlier_mistakes]
        for crash in crashes:  # they are no longer hidden
            mcu.board.mistakes.remove(crash)
        is_well = reason is None or isinstance(reason, (TimeUp, SystemExit))
        self._finish(crashes[0] if crashes and is_well else reason)

    def _halt(self, reason: BaseException) -> NoReturn:
        catches = itertools.count()

        def leave() -> NoReturn:
            if next(catches) > MAX_CATCHES:
                self._abandon()
            raise Halt

        if isinstance(reason, Restart):
            self._restart = reason
        else:
            self._end(reason)
        halted.leave = leave
        raise reason

    def _abandon(self) -> NoReturn:
        """Leaves this thread asleep for good. After a reset, another takes over."""
        for frame, _ in traceback.walk_stack(sys._getframe()):
            if frame.f_code.co_name == "<module>" and frame.f_globals["__name__"] != "__main__":
                imports.forget(frame.f_globals["__name__"])
        if self._restart:
            self.start_thread()
        else:
            self.has_unwound.set()
        while True:
            threading.Event().wait()


def run_for(seconds: float, firmware: "Firmware | str | os.PathLike[str]") -> None:
    """Runs a function or a script, and halts it after that much simulated time.

    The board stays as it was at that moment: the firmware's `finally` blocks cannot reach it.
    Even code that catches every exception is halted. An exception that ends the firmware is raised
    here. One from a timer, a pin's handler or a task is raised as Crash.

    After a reset the firmware begins again, with its modules imported afresh and its ticks at 0.
    Its pins then float, except after a soft reset, or for a pin with `hold=True` in a deep sleep.
    """
    mcu = current()
    main = mcu.modules.afresh(firmware) if callable(firmware) else script(firmware)
    deadline_ns = mcu.handle.now_ns + nanoseconds(seconds)
    outcomes: list[BaseException | None] = []
    is_over = threading.Event()

    def finish(outcome: BaseException | None) -> None:
        outcomes.append(outcome)
        is_over.set()

    def until_the_deadline() -> None:
        main()
        mcu.idle_after_script()
        mcu.wait_until(deadline_ns, asleep=True)

    earlier = (mcu.thread, mcu.end, mcu.can_restart, mcu.deadline_ns, set(mcu.pins_in_use),
               dict(mcu.singletons))
    mcu.deadline_ns = deadline_ns
    run = Run(mcu, until_the_deadline, finish)
    try:
        run.start_thread()
        is_over.wait()
        # It may be inside an import, whose lock the next test needs.
        run.has_unwound.wait(UNWINDING_SECONDS)
    finally:
        mcu.thread, mcu.end, mcu.can_restart, mcu.deadline_ns, in_use, mcu.singletons = earlier
        mcu.pins_in_use.intersection_update(in_use)
        mcu.masked, mcu.watchdog_ns = False, _enums.NEVER
        mcu.scheduled.clear()
        mcu.handle.call("advance_to", mcu.handle.now_ns)
    if outcomes[0] and not isinstance(outcomes[0], TimeUp):
        raise outcomes[0]
