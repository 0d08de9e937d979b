"""What a board shows. Elements and chips are live; findings and changes are snapshots."""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeVar, cast

from . import waveforms
from ._handle import Handle
from .origins import Origin, origin_at

Value = TypeVar("Value")


@dataclass(frozen=True)
class Finding:
    """A warning or a note about what the firmware did, as `segsim list findings` describes."""

    id: str  #: Such as "no-ack".
    message: str
    is_warning: bool
    time: float  #: When it was first raised.
    count: int  #: How often it was raised.
    #: The line of your own code behind it.
    origin: Origin | None = field(default=None, compare=False, repr=False)

    def __str__(self) -> str:
        return f"{'warning' if self.is_warning else 'note'}: {self.message} [{self.id}]"


def findings(handle: Handle) -> list[Finding]:
    return [Finding(handle.string("finding_id", i), handle.string("finding_message", i),
                    handle.get("finding", "is_warning", i), handle.ask("finding_time", i) / 1e9,
                    int(handle.get("finding", "count", i)),
                    origin_at(handle.ask("finding_origin", i)))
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
    return [Change(handle.ask("history_time", i) / 1e9, handle.get("history", "text", i),
                   handle.get("history", "summary", i))
            for i in range(handle.ask("history_count"))]


@dataclass(frozen=True, repr=False)
class _View:
    _handle: Handle
    _index: int
    _kind: ClassVar[str]

    def _get(self, name: str) -> Any:
        return self._handle.get(self._kind, name, self._index)


def _property(convert: Callable[[Any], Value], name: str, is_measured: bool = False) -> Value:
    """The library's property of that name, read afresh each time."""
    def read(view: _View) -> Value:
        if is_measured:
            view._handle.settle_if_needed()
        return convert(view._get(name))
    return cast(Value, property(read))


class Element(_View):
    """A crossing of a COM and a SEG, as the meter read it over the last drive period."""

    _kind = "element"
    pins = _property(str, "pins")  #: As "COM0/SEG3".
    com = _property(int, "com")
    seg = _property(int, "seg")
    rms = _property(float, "rms", is_measured=True)  #: In volts.
    dc = _property(float, "dc", is_measured=True)  #: The mean of SEG - COM, in volts.
    lit = _property(bool, "is_lit", is_measured=True)
    darkness = _property(float, "darkness", is_measured=True)  #: From 0 to 1.

    def _place(self) -> tuple[int, int, int, int]:
        chip = int(self._get("chip"))
        return int(self._handle.get("chip", "backplanes", chip)), self.com, chip, self.seg

    @property
    def name(self) -> str:
        """Its label, or else its pins."""
        return self._get("label") or self.pins

    @property
    def last_write(self) -> str | None:
        """As "on since the write 04 14 at 3 ms", or "never written". None unless it is driven."""
        return self._get("last_write") or None

    @property
    def waveform(self) -> waveforms.Waveform:
        """The voltage across it in the meter's window."""
        return waveforms.trace(self._handle, self._index)

    def __bool__(self) -> bool:
        raise TypeError("an element is neither true nor false; ask for its .lit")

    def __repr__(self) -> str:
        if not self._handle.is_open:
            return "<Element of a closed board>"
        state = "on" if self._get("is_lit") else "off"
        return f"<Element {self.name}: {state}, {self._get('rms'):.3f} V>"


class Chip(_View):
    """A driver of the board. Its `address` is None unless it is on I2C.

    Currents are in amperes, and `charge` is in coulombs. `current_caveat` says what they leave out.
    """

    _kind = "chip"
    name = _property(str, "name")
    part = _property(str, "part")
    address = _property(lambda number: None if math.isnan(number) else int(number), "i2c_address")
    mode = _property(str, "mode")  #: "static" or as "1:4".
    bias = _property(str, "bias")  #: "static" or as "1/3".
    enabled = _property(bool, "is_enabled")
    vdd = _property(float, "vdd")
    vlcd = _property(float, "vlcd")
    frame_rate = _property(float, "frame_hz", is_measured=True)  #: In hertz, as measured.
    #: From V_LCD in amperes; an estimate.
    lcd_current = _property(float, "amperes", is_measured=True)
    vdd_current = _property(float, "idd_amperes")  #: From V_DD in amperes.
    average_current = _property(float, "average_amperes")  #: From both supplies, since time 0.
    charge = _property(float, "coulombs")  #: From both supplies in coulombs, since time 0.
    current_caveat = _property(str, "current_caveat")  #: What the currents leave out.

    @property
    def ram(self) -> list[list[int]]:
        """Its bits by row and column."""
        return [[self._handle.call("ram", self._index, row, column)
                 for column in range(int(self._get("ram_columns")))]
                for row in range(int(self._get("ram_rows")))]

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
