"""Requests lines of gpiochip0 through the Python module of libgpiod 1 or 2, whichever is there."""
from __future__ import annotations

import gpiod


class LinesOfVersion1:
    def __init__(self, names: tuple[int | str, ...], level: int | None, open_drain: bool,
                 falling_edges: bool) -> None:
        self.chip = gpiod.Chip("gpiochip0")
        self.lines = self.chip.get_lines(
            [gpiod.find_line(name).offset() if isinstance(name, str) else name for name in names])
        self.first = self.lines.to_list()[0]
        if level is not None:
            flags = gpiod.LINE_REQ_FLAG_OPEN_DRAIN if open_drain else 0
            self.lines.request("test", gpiod.LINE_REQ_DIR_OUT, flags, [level] * len(names))
        else:
            self.lines.request(
                "test", gpiod.LINE_REQ_EV_FALLING_EDGE if falling_edges else gpiod.LINE_REQ_DIR_IN)

    def set(self, *levels: int) -> None:
        self.lines.set_values(levels)

    def get(self) -> int:
        return int(self.first.get_value())

    def falls_within(self, seconds: int) -> bool:
        return bool(self.first.event_wait(seconds)
                    and self.first.event_read().type == gpiod.LineEvent.FALLING_EDGE)

    def release(self) -> None:
        self.lines.release()


class LinesOfVersion2:
    def __init__(self, names: tuple[int | str, ...], level: int | None, open_drain: bool,
                 falling_edges: bool) -> None:
        line = gpiod.line
        settings = gpiod.LineSettings(
            direction=line.Direction.INPUT if level is None else line.Direction.OUTPUT,
            output_value=line.Value(level or 0),
            drive=line.Drive.OPEN_DRAIN if open_drain else line.Drive.PUSH_PULL,
            edge_detection=line.Edge.FALLING if falling_edges else line.Edge.NONE)
        self.names = names
        self.lines = gpiod.request_lines("/dev/gpiochip0", {names: settings}, consumer="test")

    def set(self, *levels: int) -> None:
        self.lines.set_values(dict(zip(self.names, map(gpiod.line.Value, levels))))

    def get(self) -> int:
        return int(self.lines.get_value(self.names[0]).value)

    def falls_within(self, seconds: int) -> bool:
        return bool(self.lines.wait_edge_events(seconds) and self.lines.read_edge_events(1)[0]
                    .event_type == gpiod.EdgeEvent.Type.FALLING_EDGE)

    def release(self) -> None:
        self.lines.release()


def request(*names: int | str, level: int | None = None, open_drain: bool = False,
            falling_edges: bool = False) -> LinesOfVersion1 | LinesOfVersion2:
    """The lines are outputs if they have a level, and inputs if not."""
    if hasattr(gpiod, "request_lines"):
        return LinesOfVersion2(names, level, open_drain, falling_edges)
    return LinesOfVersion1(names, level, open_drain, falling_edges)
