"""Pictures, by libsegsim-window. It is not in the wheel, since it needs cairo, librsvg and SDL2."""

import ctypes
import functools
import os
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from . import _enums
from ._library import declare, library, version
from .errors import Error

PROTOTYPES = """
    save_png:ips panel_open:pp panel_close:vp panel_write:ipp panel_serve:ipisd art_links:ippp
    write_plot:ippi
"""


def _candidates() -> Iterator[str]:
    if (chosen := os.environ.get("SEGSIM_WINDOW_LIBRARY")) is not None:
        yield chosen
        return
    name = "libsegsim-window.so." + version().partition(".")[0]
    yield str(Path(library._name).with_name(name))
    if command := shutil.which("segsim"):
        folder = Path(command).resolve().parent
        yield from (str(place / name) for place in (folder, folder.parent / "lib"))
    yield name


@functools.cache
def _functions() -> dict[str, Any]:
    for path in filter(None, _candidates()):
        try:
            window = ctypes.CDLL(path)
            # Another copy of libsegsim may lay out a board differently.
            if bytes(window["segsim_version"]) == bytes(library["segsim_version"]):  # addresses
                return declare(window, PROTOTYPES)
        except (OSError, AttributeError):
            continue
    return {}


def are_available() -> bool:
    return bool(_functions())


def require() -> dict[str, Any]:
    if not are_available():
        raise Error("pictures need libsegsim-window; install the segsim command, or put that "
                    "library's path in SEGSIM_WINDOW_LIBRARY")
    return _functions()


def on_panel(board: int, name: str, *arguments: object) -> int:
    """Calls a function of a panel that is opened for it, and returns the library's status."""
    window = require()
    panel = window["panel_open"](board)
    status: int = window[name](panel, *arguments) if panel else _enums.ERROR
    window["panel_close"](panel)
    return status
