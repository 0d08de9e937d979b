"""The microcontroller behind the stand-ins: its time, its interrupts, and the end of its run."""

import functools
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import NoReturn, ParamSpec, TypeVar

from .. import _enums
from ..board import Board
from .wiring import Wires, Wiring

# About what a call costs in MicroPython. Without it a loop that polls would never end.
CALL_NS = 5_000
# A loop that has only looked for so many calls takes longer strides.
PATIENT_LOOKS = 200
STRIDE_NS = 200_000

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


class Halt(BaseException):
    """Ends the firmware. It is no Exception, since drivers catch those."""


class TimeUp(Halt):
    """The time that the firmware was given is over."""


class Misuse(Halt):
    """A stand-in was used wrongly, or for something that it does not model."""


class Crash(Halt):
    """The handler of a timer or a pin raised an exception, which is the cause of this one."""


class Refusal(Exception):
    """Carries what the real module raises too, which firmware is right to catch."""


@dataclass
class Alarm:
    due_ns: int
    period_ns: int  # 0 for one shot
    ring: Callable[[], object]


@dataclass
class Watch:
    level: int
    levels: tuple[int, ...]  # that it rings on reaching
    ring: Callable[[], object]


class Retired(threading.local):
    """Set in a thread whose firmware has been halted, which must not reach a board again."""

    leave: Callable[[], NoReturn] | None = None


retired = Retired()


def _throw(halt: BaseException) -> NoReturn:
    raise halt


class Bench:
    active: "Bench | None" = None

    def __init__(self, board: Board, wires: Wires) -> None:
        self.board = board
        self.handle = board._handle
        self.handle.call("set_mcu", None, None, None)
        self.wiring = Wiring(board, wires)
        self.thread = threading.current_thread()
        self.deadline_ns = _enums.NEVER
        self.end: Callable[[BaseException], NoReturn] = _throw
        self.alarms: dict[object, Alarm] = {}
        self.watches: dict[str, Watch] = {}
        self.scheduled: list[Callable[[], object]] = []
        self.masked = False
        self.singletons: dict[str, object] = {}
        self.is_micropython = False  # it has used `machine`, so `time` is MicroPython's too
        self.calls = 0
        self._looks = 0

    def refuse(self, message: str) -> NoReturn:
        misuse = Misuse(message)
        self.board.mistakes.append(misuse)
        self.end(misuse)

    def act(self) -> None:
        """Begins a call that does something."""
        self._looks = 0
        self.sleep(CALL_NS)

    def look(self) -> None:
        """Begins a call that only reads a clock or a pin."""
        self._looks += 1
        self.wait_until(self.handle.now_ns + (CALL_NS if self._looks < PATIENT_LOOKS
                                              else STRIDE_NS))

    def sleep(self, duration_ns: int) -> None:
        self.wait_until(self.handle.now_ns + max(duration_ns, CALL_NS))

    def wait_until(self, time_ns: int) -> None:
        self.calls += 1
        while True:
            self._interrupt()
            due = [] if self.masked else [alarm.due_ns for alarm in self.alarms.values()]
            self._advance_to(min(time_ns, self.deadline_ns, *due))
            if self.handle.now_ns >= self.deadline_ns:
                self.end(TimeUp())
            if self.handle.now_ns >= time_ns:
                break
        self._interrupt()

    def _advance_to(self, time_ns: int) -> None:
        self.handle.advance_to(time_ns)
        self.wiring.update()

    def _interrupt(self) -> None:
        """Runs the handlers that are due. One never interrupts another."""
        if self.masked or not (self.alarms or self.watches or self.scheduled):
            return
        self.masked = True
        try:
            self._ring_watches()
            self._ring_alarms()
            scheduled, self.scheduled = self.scheduled, []
            for handler in scheduled:
                self._ring(handler)
        finally:
            self.masked = False

    def _ring_watches(self) -> None:
        for name, watch in list(self.watches.items()):
            before, watch.level = watch.level, self.wiring.level(name) or 0
            if watch.level != before and watch.level in watch.levels:
                self._ring(watch.ring)

    def _ring_alarms(self) -> None:
        for owner, alarm in sorted(self.alarms.items(), key=lambda item: item[1].due_ns):
            late_ns = self.handle.now_ns - alarm.due_ns
            if late_ns < 0 or self.alarms.get(owner) is not alarm:
                continue
            if alarm.period_ns:
                alarm.due_ns += (late_ns // alarm.period_ns + 1) * alarm.period_ns
            else:
                del self.alarms[owner]
            self._ring(alarm.ring)

    def _ring(self, handler: Callable[[], object]) -> None:
        try:
            handler()
        except Exception as error:  # it must not reach a try block of the interrupted code
            crash = Crash(f"a handler raised {error!r}")
            crash.__cause__ = error
            self.board.mistakes.append(crash)
            self.end(crash)


def current() -> Bench:
    if retired.leave:
        retired.leave()
    bench = Bench.active
    if bench is None:
        raise Misuse("the stand-ins work only inside the fixture segsim_board or python3 -m segsim")
    if threading.current_thread() is not bench.thread:
        misuse = Misuse("a second thread used the board, and threads are not modelled")
        bench.board.mistakes.append(misuse)
        raise misuse
    return bench


def guarded(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Lets only a Refusal through as an Exception. Any other is a mistake, and ends the run."""
    is_of_machine = function.__module__.endswith(".machine")

    @functools.wraps(function)
    def call(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Result:
        bench = current()
        bench.is_micropython |= is_of_machine
        try:
            return function(*arguments, **keywords)
        except Refusal as refusal:
            raise refusal.args[0] from None
        except Exception as error:
            message = f"{function.__qualname__}: {error}"
        bench.refuse(message)
    return call


def not_modelled(name: str) -> type:
    """A class that firmware may import, though not use."""
    def refuse(self: object, *arguments: object, **keywords: object) -> None:
        current().refuse(f"{name} is not modelled by segsim")
    return type(name.rpartition(".")[2], (), {"__init__": refuse})
