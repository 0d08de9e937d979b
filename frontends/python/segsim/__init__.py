"""Segment-LCD drivers on a simulated board: a binding of libsegsim.

The package has its own copy of that library. To use another, put its path in SEGSIM_LIBRARY.
Pictures need libsegsim-window, which comes with the segsim command. If it is not found, put its
path in SEGSIM_WINDOW_LIBRARY. Without it, a notebook shows a board as text. A glass may be an .xlsx
file if the command is installed, or if pip found libzip-dev and libxml2-dev.
"""

from ._library import version
from .board import Board
from .catalog import finding_kinds, glasses, parts
from .devices import Device, Responder
from .errors import Error, ExpectationFailed, Nack
from .measuring import Measurement, Pair, measure, measure_files
from .origins import Origin
from .suite import Suite
from .sweep import Design, Row, Sweep, sweep
from .views import Change, Chip, Element, Finding
from .waveforms import Waveform

__version__ = version()
__all__ = ["Board", "Change", "Chip", "Design", "Device", "Element", "Error", "ExpectationFailed",
           "Finding", "Measurement", "Nack", "Origin", "Pair", "Responder", "Row", "Suite", "Sweep",
           "Waveform", "finding_kinds", "glasses", "measure", "measure_files", "parts", "sweep"]
