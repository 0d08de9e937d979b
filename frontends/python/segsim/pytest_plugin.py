"""The fixture `segsim_board`. pytest finds this module by its entry point."""

import contextlib
from collections.abc import Callable, Generator, Iterator
from typing import Any

import pytest

from .board import Board

_BOARDS = pytest.StashKey[list[Board]]()


@pytest.fixture
def segsim_board(request: pytest.FixtureRequest) -> Iterator[Callable[..., Board]]:
    """Takes Board's arguments and `wires`, and returns a board that the stand-ins talk to."""
    from .standins import in_force  # not for each run of pytest that has no use for it

    boards = request.node.stash.setdefault(_BOARDS, [])
    with contextlib.ExitStack() as closing, contextlib.ExitStack() as stand_ins:
        def make(*chips: str, wires: dict[str, int | str] | None = None, **options: Any) -> Board:
            board = closing.enter_context(Board(*chips, **options))
            boards.append(board)
            stand_ins.close()  # they talk to the latest board
            stand_ins.enter_context(in_force(board, wires))
            return board

        yield make


def _fail_on_hidden_mistakes(report: pytest.TestReport, board: Board) -> None:
    if board.mistakes and report.passed:
        report.outcome = "failed"
        report.longrepr = f"a mistake was caught and hidden: {board.mistakes[0]}"
    elif board.mistakes:
        report.sections.append(("segsim: the first mistake", str(board.mistakes[0])))
    board.mistakes.clear()


def pytest_runtest_makereport(item: pytest.Item) -> Generator[None, Any, None]:
    report = (yield).get_result()
    if report.when == "teardown" or (report.when == "setup" and report.passed):
        return
    for board in item.stash.get(_BOARDS, []):
        _fail_on_hidden_mistakes(report, board)
        # These reach JUnit files even if the test passes.
        for finding in board.findings if board._handle.is_open else []:
            item.user_properties.append((f"segsim.{finding.id}", str(finding)))
            if report.passed:
                report.sections.append((f"segsim: {finding.id}", str(finding)))
        if report.failed:
            board._handle.wait_hook = None  # no handler of the firmware's may raise from here
        # Part of the failure itself, unlike a section of the report, also reaches JUnit files.
        if report.failed and hasattr(report.longrepr, "addsection"):
            state = str(board)  # first, since it may let the glass settle
            report.longrepr.addsection(repr(board), state)
        elif report.failed:
            report.longrepr = f"{report.longrepr}\n{board}"


# Not as a decorator, which has no types in older releases of pluggy.
pytest.hookimpl(hookwrapper=True)(pytest_runtest_makereport)
