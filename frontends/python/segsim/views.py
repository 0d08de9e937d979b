"""What a board shows. Elements and chips are live; findings and changes are snapshots."""

import itertools
import math
from dataclasses import dataclass

from . import _enums, waveforms
from ._handle import Handle


@dataclass(frozen=True)
class Finding:
    id: str
    message: str
    is_warning: bool
    time: float
    count: int

    def __str__(self) -> str:
        return f"{'warning' if self.is_warning else 'note'}: {self.message} [{self.id}]"


def findings(handle: Handle) -> list[Finding]:
    def number(index: int, name: str) -> float:
        return handle.number("finding_number", index, _enums.FINDING_NUMBER[name])

    return [Finding(handle.string("finding_id", i), handle.string("finding_message", i),
                    number(i, "is_warning") == 1, handle.ask("finding_time", i) / 1e9,
                    int(number(i, "count")))
            for i in range(handle.ask("finding_count"))]


def outlook(handle: Handle) -> list[Finding]:
    return [Finding(handle.string("outlook_id", i), handle.string("outlook_message", i),
                    handle.ask("outlook_is_warning", i) == 1, handle.now_ns / 1e9, 1)
            for i in range(handle.ask("outlook_count"))]


@dataclass(frozen=True)
class Change:
    """A picture of the history."""

    time: float
    text: str
    summary: str


def history(handle: Handle) -> list[Change]:
    return [Change(handle.ask("history_time", i) / 1e9,
                   handle.string("history_string", i, _enums.HISTORY_STRING["text"]),
                   handle.string("history_string", i, _enums.HISTORY_STRING["summary"]))
            for i in range(handle.ask("history_count"))]


@dataclass(frozen=True, repr=False)
class Element:
    """A crossing of a COM and a SEG, as the meter read it over the last drive period."""

    _handle: Handle
    _index: int

    def _number(self, name: str) -> float:
        return self._handle.number("element_number", self._index, _enums.ELEMENT_NUMBER[name])

    def _reading(self, name: str) -> float:
        self._handle.catch_up()
        return self._number(name)

    def _string(self, name: str) -> str:
        return self._handle.string("element_string", self._index, _enums.ELEMENT_STRING[name])

    def _place(self) -> tuple[int, int, int, int]:
        chip = int(self._number("chip"))
        return int(Chip(self._handle, chip)._number("backplanes")), self.com, chip, self.seg

    @property
    def name(self) -> str:
        """Its label, or else its pins."""
        return self._string("label") or self.pins

    @property
    def pins(self) -> str:
        return self._string("pins")

    @property
    def com(self) -> int:
        return int(self._number("com"))

    @property
    def seg(self) -> int:
        return int(self._number("seg"))

    @property
    def rms(self) -> float:
        return self._reading("rms")

    @property
    def dc(self) -> float:
        return self._reading("dc")

    @property
    def lit(self) -> bool:
        return self._reading("is_lit") == 1

    @property
    def darkness(self) -> float:
        return self._reading("darkness")

    @property
    def waveform(self) -> waveforms.Waveform:
        """The voltage across it in the meter's window."""
        return waveforms.trace(self._handle, self._index)

    def __bool__(self) -> bool:
        raise TypeError("an element is neither true nor false; ask for its .lit")

    def __repr__(self) -> str:
        if not self._handle.is_open:
            return "<Element of a closed board>"
        state = "on" if self._number("is_lit") == 1 else "off"
        return f"<Element {self.name}: {state}, {self._number('rms'):.3f} V>"


@dataclass(frozen=True, repr=False)
class Chip:
    _handle: Handle
    _index: int

    def _number(self, name: str) -> float:
        return self._handle.number("chip_number", self._index, _enums.CHIP_NUMBER[name])

    def _string(self, name: str) -> str:
        return self._handle.string("chip_string", self._index, _enums.CHIP_STRING[name])

    @property
    def name(self) -> str:
        return self._string("name")

    @property
    def part(self) -> str:
        return self._string("part")

    @property
    def address(self) -> int | None:
        """None unless it is on I2C."""
        address = self._number("i2c_address")
        return None if math.isnan(address) else int(address)

    @property
    def mode(self) -> str:
        return self._string("mode")

    @property
    def bias(self) -> str:
        return self._string("bias")

    @property
    def enabled(self) -> bool:
        return self._number("is_enabled") == 1

    @property
    def vdd(self) -> float:
        return self._number("vdd")

    @property
    def vlcd(self) -> float:
        return self._number("vlcd")

    @property
    def frame_rate(self) -> float:
        self._handle.catch_up()
        return self._number("frame_hz")

    @property
    def ram(self) -> list[list[int]]:
        """Its bits by row and column."""
        return [[self._handle.call("ram", self._index, row, column)
                 for column in range(int(self._number("ram_columns")))]
                for row in range(int(self._number("ram_rows")))]

    @property
    def registers(self) -> dict[str, int]:
        """The decoder's state, under the names that the reports use."""
        names = (self._handle.string("register_name", self._index, i) for i in itertools.count())
        return {name: self._handle.ask("register", self._index, i)
                for i, name in enumerate(itertools.takewhile(bool, names))}

    def __repr__(self) -> str:
        if not self._handle.is_open:
            return "<Chip of a closed board>"
        return f"<Chip {self.name}: {self.part}, {self.mode}, {'on' if self.enabled else 'off'}>"
