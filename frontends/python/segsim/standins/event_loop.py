"""asyncio on the board's clock."""

import asyncio
import math
import selectors

from .mcu import current

# How long a loop with nothing to wait for sleeps, before it looks at what handlers have done.
IDLE_NS = 1_000_000


class Selector(selectors.SelectSelector):
    def select(self, timeout: float | None = None) -> list[tuple[selectors.SelectorKey, int]]:
        mcu = current()
        wait_ns = IDLE_NS if timeout is None else math.ceil(timeout * 1e9)
        mcu.sleep(min(wait_ns, IDLE_NS) if mcu.timers or mcu.pin_interrupts else wait_ns)
        return super().select(0)


class Loop(asyncio.SelectorEventLoop):
    def __init__(self) -> None:
        super().__init__(Selector())

    def time(self) -> float:
        return current().board.now


class Policy(asyncio.DefaultEventLoopPolicy):
    def new_event_loop(self) -> Loop:
        return Loop()


async def sleep_ms(ms: float) -> None:
    await asyncio.sleep(ms / 1000)
