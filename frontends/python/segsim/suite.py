"""What several boards have in common."""

import itertools
import os
import weakref
from typing import TYPE_CHECKING

from . import _enums
from ._library import api, decoded, encoded
from .errors import Error
from .scenario import Scenario

if TYPE_CHECKING:
    from .board import Board


class Suite:
    """The coverage of any number of boards, and the screens and images that are to be updated."""

    def __init__(self, *boards: "Board") -> None:
        self._pointer = api["suite_new"]()
        if not self._pointer:
            raise MemoryError
        weakref.finalize(self, api["suite_free"], self._pointer)
        for board in boards:
            self.add(board)

    def _call(self, name: str, *arguments: object) -> None:
        if api["suite_" + name](self._pointer, *arguments) == _enums.ERROR:
            raise Error(decoded(api["suite_error"](self._pointer)))

    def _list(self, name: str, *arguments: object) -> list[bytes]:
        each = (api[name](self._pointer, *arguments, index) for index in itertools.count())
        return list(itertools.takewhile(lambda text: text is not None, each))

    def add(self, board: "Board") -> None:
        """Adds what the board has shown so far."""
        board._handle.settle_if_needed()
        self._call("add_coverage", board._handle.pointer)

    def _labels(self, which: str) -> list[str]:
        return [decoded(label) for label in self._list("coverage_label", _enums.COVERAGE[which])]

    @property
    def never_lit(self) -> list[str]:
        """The elements that no board has lit."""
        return self._labels("never_lit")

    @property
    def never_off(self) -> list[str]:
        """The elements that were lit, and never off while their chip drove the glass."""
        return self._labels("never_off")

    def __str__(self) -> str:
        return decoded(api["coverage_summary"](self._pointer))

    def _add_updates(self, scenario: Scenario) -> None:
        self._call("add_updates", scenario.pointer)

    def _write_updates(self) -> list[str]:
        """Returns the paths."""
        self._call("write_updates")
        return [os.fsdecode(path) for path in self._list("suite_update")]

    def _export(self) -> str:
        return decoded(api["suite_export"](self._pointer))

    def _import(self, exported: str) -> None:
        self._call("import", encoded(exported))
