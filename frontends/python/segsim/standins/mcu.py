"""The microcontroller behind the stand-ins: its time, its interrupts, and the end of its run."""

import functools
import inspect
import re
import threading
from collections.abc import Callable
from dataclasses import dataclass
from typing import NoReturn, TypeVar, cast

from .. import _enums
from ..board import Board
from .wiring import Wires, Wiring

# About what a call costs in MicroPython. Without it a loop that polls would never end.
CALL_NS = 5_000
# After so many polls with no other call, each takes longer, so that a wait is quick to simulate.
FAST_POLLS = 200
SLOW_POLL_NS = 200_000

Target = TypeVar("Target", bound=Callable[..., object])


class Halt(BaseException):
    """Ends the firmware. It is no Exception, since drivers catch those."""


class TimeUp(Halt):
    """The time that the firmware was given is over."""


class Misuse(Halt):
    """A stand-in was used wrongly, or for something that it does not model."""


class Crash(Halt):
    """The handler of a timer or a pin raised an exception, which is the cause of this one."""


@dataclass
class TimerInterrupt:
    due_ns: int
    period_ns: int  # 0 for one shot
    handler: Callable[[], object]


@dataclass
class PinInterrupt:
    level: int
    levels: tuple[int, ...]  # the handler runs when the pin changes to one of these
    handler: Callable[[], object]


class Halted(threading.local):
    """Once a thread's firmware is halted, it calls `leave` in place of reaching a board."""

    leave: Callable[[], NoReturn] | None = None


halted = Halted()


def _raise(halt: BaseException) -> NoReturn:
    raise halt


class Mcu:
    active: "Mcu | None" = None

    def __init__(self, board: Board, wires: Wires) -> None:
        self.board = board
        self.handle = board._handle
        self.handle.call("set_mcu", None, None, None)
        self.wiring = Wiring(board, wires)
        self.thread = threading.current_thread()
        self.deadline_ns = _enums.NEVER
        self.end: Callable[[BaseException], NoReturn] = _raise
        self.timers: dict[object, TimerInterrupt] = {}
        self.pin_interrupts: dict[str, PinInterrupt] = {}
        self.scheduled: list[Callable[[], object]] = []
        self.masked = False
        self.singletons: dict[str, object] = {}
        self.is_micropython = False  # it has used `machine`, so `time` is MicroPython's too
        self.calls = 0
        self._polls = 0

    def refuse(self, message: str) -> NoReturn:
        misuse = Misuse(message)
        self.board.mistakes.append(misuse)
        self.end(misuse)

    def begin_call(self) -> None:
        """Begins a call that does something."""
        self._polls = 0
        self.sleep(CALL_NS)

    def poll(self) -> None:
        """Begins a call that only reads a clock or a pin."""
        self._polls += 1
        self.sleep(CALL_NS if self._polls < FAST_POLLS else SLOW_POLL_NS)

    def sleep(self, duration_ns: int) -> None:
        self.wait_until(self.handle.now_ns + max(duration_ns, CALL_NS))

    def wait_until(self, time_ns: int) -> None:
        self.calls += 1
        while True:
            self._run_handlers()
            due = [] if self.masked else [timer.due_ns for timer in self.timers.values()]
            self.handle.advance_to(min(time_ns, self.deadline_ns, *due))
            self.wiring.update()
            if self.handle.now_ns >= self.deadline_ns:
                self.end(TimeUp())
            if self.handle.now_ns >= time_ns:
                break
        self._run_handlers()

    def _run_handlers(self) -> None:
        """Runs the handlers that are due. One never interrupts another."""
        if self.masked or not (self.timers or self.pin_interrupts or self.scheduled):
            return
        self.masked = True
        try:
            self._run_pin_handlers()
            self._run_timer_handlers()
            scheduled, self.scheduled = self.scheduled, []
            for handler in scheduled:
                self._run_handler(handler)
        finally:
            self.masked = False

    def _run_pin_handlers(self) -> None:
        for name, interrupt in list(self.pin_interrupts.items()):
            before, interrupt.level = interrupt.level, self.wiring.level(name) or 0
            if interrupt.level != before and interrupt.level in interrupt.levels:
                self._run_handler(interrupt.handler)

    def _run_timer_handlers(self) -> None:
        for owner, timer in sorted(self.timers.items(), key=lambda item: item[1].due_ns):
            late_ns = self.handle.now_ns - timer.due_ns
            if late_ns < 0 or self.timers.get(owner) is not timer:
                continue
            if timer.period_ns:
                timer.due_ns += (late_ns // timer.period_ns + 1) * timer.period_ns
            else:
                del self.timers[owner]
            self._run_handler(timer.handler)

    def _run_handler(self, handler: Callable[[], object]) -> None:
        try:
            handler()
        except Exception as error:  # it must not reach a try block of the interrupted code
            crash = Crash(f"a handler raised {error!r}")
            crash.__cause__ = error
            self.board.mistakes.append(crash)
            self.end(crash)


def current() -> Mcu:
    if halted.leave:
        halted.leave()
    mcu = Mcu.active
    if mcu is None:
        raise Misuse("the stand-ins work only inside the fixture segsim_board or python3 -m segsim")
    if threading.current_thread() is not mcu.thread:
        misuse = Misuse("a second thread used the board, and threads are not modelled")
        mcu.board.mistakes.append(misuse)
        raise misuse
    return mcu


def real(error: Exception) -> Exception:
    """Marks an exception that the real module raises too, so that the firmware may catch it."""
    vars(error)["is_real"] = True
    return error


def _guarded(function: Callable[..., object]) -> Callable[..., object]:
    is_of_machine = function.__module__.endswith(".machine")

    @functools.wraps(function)
    def call(*arguments: object, **keywords: object) -> object:
        mcu = current()
        mcu.is_micropython |= is_of_machine
        try:
            return function(*arguments, **keywords)
        except Exception as error:
            if hasattr(error, "is_real"):
                raise
            message = f"{function.__qualname__}: {error}"
        mcu.refuse(message)
    return call


def guarded(target: Target) -> Target:
    """For a function or a class. An exception in it that is not real() ends the run as a Misuse."""
    if not isinstance(target, type):
        return cast(Target, _guarded(target))
    for name, member in vars(target).items():
        # A driver's __del__ may close its bus when the board is gone.
        if inspect.isfunction(member) and re.fullmatch(r"__init__|__call__|(?!_|close)\w+", name):
            setattr(target, name, _guarded(member))
    return target


def not_modelled(name: str) -> type:
    """A class that firmware may import, though not use."""
    def refuse(self: object, *arguments: object, **keywords: object) -> None:
        current().refuse(f"{name} is not modelled by segsim")
    return type(name.rpartition(".")[2], (), {"__init__": refuse})
