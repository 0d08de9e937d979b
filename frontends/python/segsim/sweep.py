"""The table of `segsim rms`."""

import math
import os
from dataclasses import dataclass, fields
from typing import Any

from . import _enums
from ._library import api, decoded, encoded, get
from .errors import Error

Span = float | tuple[float, float, float]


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
    formula_von: float | None  # the data sheet's; None where no closed formula applies
    formula_voff: float | None


def _row(table: int, index: int) -> Row:
    def value(name: str) -> Any:
        found = get("row", name, table, index)
        if name.startswith("formula") and math.isnan(found):
            return None
        return int(found) if name == "mux" else found

    return Row(*[value(field.name) for field in fields(Row)])


def sweep(*chips: str, vlcd: Span | None = None, celsius: Span | None = None,
          glass: "str | os.PathLike[str] | None" = None) -> list[Row]:
    """Measures every mode of the chips. A span is one value, or (first, last, step)."""
    if not chips:
        raise Error("name at least one chip to sweep")
    table = api["sweep_new"]()
    if not table:
        raise MemoryError

    def call(name: str, *arguments: object) -> None:
        if api[name](table, *arguments) == _enums.ERROR:
            raise Error(decoded(api["error"](api["sweep_board"](table))))

    try:
        if glass is not None:
            call("sweep_set_glass", encoded(glass))
        for name, span in (("sweep_vlcd", vlcd), ("sweep_celsius", celsius)):
            if span is not None:
                call(name, *((span, span, 1) if isinstance(span, (int, float)) else span))
        for chip in chips:
            call("sweep_chip", encoded(chip))
        return [_row(table, index) for index in range(api["row_count"](table))]
    finally:
        api["sweep_free"](table)
