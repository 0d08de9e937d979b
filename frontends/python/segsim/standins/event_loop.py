"""asyncio on the board's clock, with what MicroPython adds to it."""

import asyncio
import math
import selectors
from collections.abc import Awaitable, Coroutine
from typing import Any, TypeVar

from .mcu import Mcu, current, halted

Result = TypeVar("Result")

# How long a loop with nothing to wait for sleeps, before it sees what handlers have done.
IDLE_NS = 1_000_000


class Selector(selectors.SelectSelector):
    def select(self, timeout: float | None = None) -> list[tuple[selectors.SelectorKey, int]]:
        mcu = current()
        wait_ns = IDLE_NS if timeout is None else math.ceil(timeout * 1e9)
        has_handlers = mcu.timers or mcu.pin_interrupts or mcu.scheduled
        mcu.sleep(min(wait_ns, IDLE_NS) if has_handlers else wait_ns)
        return super().select(0)


class Loop(asyncio.SelectorEventLoop):
    def __init__(self) -> None:
        self._mcu = current()
        super().__init__(Selector())
        self.set_task_factory(self._make_task)

    def time(self) -> float:
        return current().board.now

    def _make_task(self, loop: object, coroutine: Any, **options: Any) -> "asyncio.Task[Any]":
        task: asyncio.Task[Any] = asyncio.Task(coroutine, loop=self, **options)
        task.add_done_callback(self._task_ended)
        return task

    def _task_ended(self, task: "asyncio.Task[Any]") -> None:
        """CPython tells of a task's exception only when the task is collected, which may be never.

        It is no crash if the firmware awaits the task later, so the end of the run decides.
        """
        if getattr(task, "_log_traceback") and not halted.leave:
            self._mcu.failed_tasks[task] = self._mcu.handle.now_ns
            if self.get_exception_handler():
                self.call_later(IDLE_NS / 1e9, self._tell_handler, task)

    def _tell_handler(self, task: "asyncio.Task[Any]") -> None:
        """MicroPython calls the firmware's own handler at once."""
        if error := self._mcu.check_task(task):
            super().call_exception_handler(
                {"message": "Task exception wasn't retrieved", "exception": error, "future": task})

    def call_exception_handler(self, context: dict[str, Any]) -> None:
        """For a callback that has raised. Tasks that a halt has left pending are no news."""
        error = context.get("exception")
        if isinstance(error, Exception) and self._is_in_use():
            self._mcu.record_crash("a callback of asyncio", error)
            if self.get_exception_handler():
                super().call_exception_handler(context)

    def _is_in_use(self) -> bool:
        return (Mcu.active is self._mcu and self._mcu.singletons.get("loop") is self
                and not halted.leave)

    def close(self) -> None:
        if self._is_in_use():
            self._mcu.check_tasks()
        super().close()


class Policy(asyncio.DefaultEventLoopPolicy):
    """As in MicroPython, there is one loop, and it takes tasks before it runs."""

    def get_event_loop(self) -> Loop:
        singletons = current().singletons
        loop = singletons.get("loop")
        if not isinstance(loop, Loop) or loop.is_closed() or loop.is_running():
            loop = singletons["loop"] = Loop()
        return loop

    new_event_loop = get_event_loop


def create_task(coroutine: Coroutine[Any, Any, Result], **options: Any) -> "asyncio.Task[Result]":
    return asyncio.get_event_loop().create_task(coroutine, **options)


async def sleep_ms(ms: float) -> None:
    await asyncio.sleep(ms / 1000)


async def wait_for_ms(awaitable: Awaitable[Result], timeout: float) -> Result:
    return await asyncio.wait_for(awaitable, timeout / 1000)


class ThreadSafeFlag(asyncio.Event):
    async def wait(self) -> Any:
        await super().wait()
        self.clear()


ADDED = {"create_task": create_task, "sleep_ms": sleep_ms, "wait_for_ms": wait_for_ms,
         "ThreadSafeFlag": ThreadSafeFlag}
