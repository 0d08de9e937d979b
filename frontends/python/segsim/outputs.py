"""The files of one run of the command. The library guards the inputs and the earlier files."""

from typing import Any

from . import pictures
from ._handle import Handle
from ._library import api, encoded
from .scenario import Scenario


def _path(path: str | None) -> bytes | None:
    return None if path is None else encoded(path)


class Outputs:
    def __init__(self, handle: Handle) -> None:
        self._handle = handle
        self._pointer = handle.ask("outputs_new")

    def _call(self, name: str, *arguments: object) -> Any:
        return self._handle.check(api["outputs_" + name](self._pointer, *arguments))

    def protect(self, path: str | None) -> None:
        self._call("protect", _path(path))

    def protect_board(self, checks: Scenario) -> None:
        """The glass, its artwork and what that links to, and the pictures that are compared."""
        handle = self._handle
        self._call("protect_glass", handle.pointer)
        if pictures.are_available():
            visit = handle.callback("vps", lambda path: self._call("protect", path) or None)
            pictures.require()["art_links"](handle.pointer, visit, None)
        self._call("protect_pictures", checks.pointer)

    def open(self, png: str | None, vcd: str | None, from_ns: int, to_ns: int, end_ns: int) -> None:
        """A time of -1 is one that was not given."""
        self._call("add_dump", _path(vcd), from_ns, to_ns, end_ns)
        self._call("add", b"--png", _path(png))
        self._call("open")
        self._call("start_dump", None)

    def write(self) -> None:
        """Completes them, and touches no earlier file yet."""
        if png := api["outputs_stream"](self._pointer, b"--png"):
            self._handle.check(pictures.on_panel(self._handle.pointer, "panel_write", png))
        self._call("close")

    def commit(self) -> None:
        self._call("commit")

    def close(self) -> None:
        """Unless they were committed, the earlier files stay."""
        api["outputs_free"](self._pointer)
        self._pointer = None
