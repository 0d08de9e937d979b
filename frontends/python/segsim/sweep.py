"""The table and the verdict of `segsim rms`."""

import math
import os
from dataclasses import dataclass, fields
from typing import Any

from . import _enums, _workbooks, pictures
from ._library import api, decoded, encoded, get
from .errors import Error

Span = float | tuple[float, float, float]
BIASES = {"static": 1, "1/2": 2, "1/3": 3, "1/4": 4}
INVERSIONS = {"line": 0, "frame": 1}


@dataclass(frozen=True)
class Row:
    """One drive mode at one V_LCD and temperature. The voltages are the meter's."""

    part: str
    mode: str
    bias: str
    inversion: str
    mux: int
    vlcd: float
    celsius: float
    von: float
    voff: float
    dc: float
    discrimination: float
    frame_hz: float
    amperes: float
    darkness_on: float
    darkness_off: float
    formula_von: float | None  #: By the data sheet; None where no closed formula applies.
    formula_voff: float | None
    idd_amperes: float | None = None  #: From V_DD, which `amperes` leaves out.
    vth_off: float | None = None
    vth_on: float | None = None
    vlcd_min: float | None = None  #: That suits the liquid; None without a glass or a threshold.
    vlcd_max: float | None = None
    von_min: float | None = None  #: This and the next three are only for the worst case.
    voff_max: float | None = None
    dc_max: float | None = None
    level_error: float | None = None
    failure: str | None = None  #: Why the row fails its check.
    part_vlcd_min: float | None = None  #: What the part takes, which `vlcd_min` ignores.
    part_vlcd_max: float | None = None


@dataclass(frozen=True)
class Design:
    """One drive mode over all temperatures. A range or a limit that does not exist is None."""

    part: str
    mode: str
    bias: str
    inversion: str
    mux: int
    vlcd_min: float | None
    vlcd_max: float | None
    slope: float | None  #: Volts for each degree, for a V_LCD that follows the temperature.
    sloped_vlcd_min: float | None  #: The range of that V_LCD at 25 degrees.
    sloped_vlcd_max: float | None
    part_vlcd_min: float | None = None  #: What the part takes, which the ranges above ignore.
    part_vlcd_max: float | None = None


class Sweep(list[Row]):
    """A list of rows, with the range of V_LCD that suits each drive mode."""

    designs: list[Design]
    notes: list[str]  #: What the figures assume.
    _passed: bool | None = None

    @property
    def passed(self) -> bool:
        """Whether every row suits the liquid. It needs `check=True`."""
        if self._passed is None:
            raise Error("only a sweep with check=True has a verdict")
        return self._passed


def _value(kind: str, name: str, table: int, index: int) -> Any:
    found = get(kind, name, table, index)
    if isinstance(found, float) and math.isnan(found):
        return None
    return int(found) if name in ("mux", "first_row") else found


def _row(table: int, index: int) -> Row:
    values = {field.name: _value("row", field.name, table, index)
              for field in fields(Row) if field.name != "failure"}
    return Row(**values, failure=decoded(api["row_failure"](table, index)) or None)


def _design(table: int, index: int) -> Design:
    row = _value("design", "first_row", table, index)
    return Design(*[_value("design", field.name, table, index) if field.name in _enums.DESIGN_NUMBER
                    else _value("row", field.name, table, row) for field in fields(Design)])


def _number_of(word: str | None, numbers: dict[str, int]) -> int | None:
    if word is not None and word not in numbers:
        raise Error(f"{word!r} is not one of {', '.join(numbers)}")
    return None if word is None else numbers[word]


def _ask(table: int, result: int) -> int:
    if result == _enums.ERROR:
        raise Error(decoded(api["error"](api["sweep_board"](table))))
    return result


def _write_plot(table: int, path: "str | os.PathLike[str]") -> None:
    write_plot = pictures.require()["write_plot"]
    board = api["sweep_board"](table)
    outputs = api["outputs_new"](board)
    try:
        _ask(table, api["outputs_protect_glass"](outputs, board))
        _ask(table, api["outputs_add"](outputs, b"plot", encoded(path)))
        _ask(table, api["outputs_open"](outputs))
        stream = api["outputs_stream"](outputs, b"plot")
        _ask(table, write_plot(table, stream, os.fspath(path).lower().endswith(".svg")))
        _ask(table, api["outputs_commit"](outputs))
    finally:
        api["outputs_free"](outputs)


def _results(table: int) -> Sweep:
    rows = Sweep(_row(table, index) for index in range(api["row_count"](table)))
    rows.designs = [_design(table, index) for index in range(api["design_count"](table))]
    rows.notes = decoded(api["sweep_notes"](table)).splitlines()
    return rows


def sweep(*chips: str, vlcd: Span | None = None, celsius: Span | None = None,
          glass: "str | os.PathLike[str] | None" = None, mux: int | None = None,
          bias: str | None = None, inversion: str | None = None, frame_hz: float | None = None,
          vth_off: float | None = None, vth_on: float | None = None, tempco: float | None = None,
          farads: float | None = None, worst_case: bool = False, level_error: float | None = None,
          level_error_share: float | None = None, check: bool = False,
          contrast: int | str | None = None, dead_time: int | None = None,
          plot: "str | os.PathLike[str] | None" = None) -> Sweep:
    """Measures the modes of the chips, with the settings of `segsim rms` in SI units.

    A span is one value, or (first, last, step). `tempco` and `level_error_share` are fractions.
    With `check`, each row that does not suit the liquid has a `failure`, and `passed` can be read.
    """
    if not chips:
        raise Error("name at least one chip to sweep")
    if level_error is not None and level_error_share is not None:
        raise Error("give level_error or level_error_share, not both")
    settings = {
        "contrast": -1 if contrast == "all" else contrast, "dead_time": dead_time,
        "mux": mux, "bias": _number_of(bias, BIASES),
        "inverts_frames": _number_of(inversion, INVERSIONS), "frame_hz": frame_hz,
        "vth_off": vth_off, "vth_on": vth_on, "tempco": tempco, "farads": farads, "check": check,
        "worst_case": worst_case or None, "level_error": level_error,
        "level_error_share": level_error_share,
    }
    table = api["sweep_new"]()
    if not table:
        raise MemoryError
    try:
        if glass is not None:
            _workbooks.enable(api["sweep_board"](table))
            _ask(table, api["sweep_set_glass"](table, encoded(glass)))
        for name, value in settings.items():
            if value is not None:
                _ask(table, api["sweep_set"](table, _enums.SWEEP_SETTING[name], value))
        for name, span in (("sweep_vlcd", vlcd), ("sweep_celsius", celsius)):
            if span is not None:
                ends_and_step = (span, span, 1) if isinstance(span, (int, float)) else span
                _ask(table, api[name](table, *ends_and_step))
        for chip in chips:
            _ask(table, api["sweep_chip"](table, encoded(chip)))
        if plot is not None:
            _write_plot(table, plot)
        rows = _results(table)
        if check:
            rows._passed = _ask(table, api["sweep_failures"](table)) == 0
        return rows
    finally:
        api["sweep_free"](table)
