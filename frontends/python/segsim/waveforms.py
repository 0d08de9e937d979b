"""Voltages over time."""

import contextlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from . import _enums
from ._handle import Handle
from .errors import Error


class Waveform(NamedTuple):
    """A voltage over time. Each value holds until the next time, and the last marks the end.

    `pyplot.step(*waveform, where="post")` draws it, and `numpy.array(waveform)` has two rows.
    """

    seconds: list[float]
    volts: list[float]

    def _add(self, time_ns: int, volts: float) -> None:
        self.seconds.append(time_ns / 1e9)
        self.volts.append(volts)


def trace(handle: Handle, element: int) -> Waveform:
    waveform = Waveform([], [])

    def take(from_ns: int, to_ns: int, com: float, seg: float, across: float) -> None:
        del waveform.seconds[-1:], waveform.volts[-1:]  # the point that marked the end
        waveform._add(from_ns, across)
        waveform._add(to_ns, across)

    handle.settle_if_needed()
    handle.call("trace", element, _enums.TRACE["measured"], handle.callback("vpttddd", take), None)
    return waveform


class Sampler:
    """The library has room for one sampler on a board."""

    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        self._is_busy = False

    @contextlib.contextmanager
    def record(self, places: list[tuple[int, int, int, int]]) -> Iterator[list[Waveform]]:
        """A place is the chip and number of a COM, and the chip and number of a SEG."""
        if self._is_busy:
            raise Error("a recording is running; name all elements in one record()")
        waveforms = [Waveform([], []) for _ in places]
        com_volts, seg_volts = [0.0] * len(places), [0.0] * len(places)

        def take(chip: int, time_ns: int, coms: Sequence[float], segs: Sequence[float]) -> None:
            for i, (com_chip, com, seg_chip, seg) in enumerate(places):
                if chip == com_chip:
                    com_volts[i] = coms[com]
                if chip == seg_chip:
                    seg_volts[i] = segs[seg]
                _change(waveforms[i], time_ns, seg_volts[i] - com_volts[i])

        callback = self._handle.callback("vpztDD", take)
        self._handle.call("set_sampler", callback, None)
        self._is_busy = True
        try:
            yield waveforms
        finally:
            self._is_busy = False
            self._handle.call("set_sampler", None, None)
            for waveform, com_level, seg_level in zip(waveforms, com_volts, seg_volts):
                waveform._add(self._handle.now_ns, seg_level - com_level)


def _change(waveform: Waveform, time_ns: int, volts: float) -> None:
    if waveform.seconds and waveform.seconds[-1] == time_ns / 1e9:  # the next chip of a cascade
        waveform.volts[-1] = volts
    elif not waveform.volts or waveform.volts[-1] != volts:
        waveform._add(time_ns, volts)
