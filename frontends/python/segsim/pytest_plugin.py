"""The fixture `segsim_board` and its options. pytest finds this module by its entry point."""

import contextlib
from collections.abc import Callable, Generator, Iterator
from typing import Any

import pytest

from .board import Board
from .errors import Error
from .suite import Suite

_BOARDS = pytest.StashKey[list[Board]]()
_SUITE = pytest.StashKey[Suite]()


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("segsim")
    group.addoption("--segsim-update", action="store_true",
                    help="write the screens and images that are missing or differ")
    group.addoption("--segsim-coverage", action="store_true",
                    help="list the elements that were never lit or never off")


class _Gatherer:
    """Takes each test's suite from its report, since the test may have run in another process."""

    def __init__(self) -> None:
        self._exports: list[str] = []
        self._lines: list[str] = []

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        self._exports.append(getattr(report, "segsim_suite", ""))

    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        suite = Suite()
        try:
            for exported in self._exports:
                suite._import(exported)
            if session.exitstatus != pytest.ExitCode.INTERRUPTED:
                self._lines += [f"updated {path}" for path in suite._write_updates()]
        except Error as error:
            self._lines.append(str(error))
            session.exitstatus = pytest.ExitCode.TESTS_FAILED
            return
        if session.config.getoption("segsim_coverage"):
            self._lines.append(f"coverage: {suite}")

    def pytest_terminal_summary(self, terminalreporter: Any) -> None:
        for line in self._lines:
            terminalreporter.write_line(f"segsim: {line}")


def _gathers(config: pytest.Config) -> bool:
    return bool(config.getoption("segsim_update", False)
                or config.getoption("segsim_coverage", False))


def pytest_configure(config: pytest.Config) -> None:
    if _gathers(config) and not hasattr(config, "workerinput"):  # as a worker of xdist has
        config.pluginmanager.register(_Gatherer())


def _join_suite(board: Board, request: pytest.FixtureRequest) -> None:
    board._screen_folder = request.path.parent
    if _gathers(request.config):
        suite = request.node.stash.setdefault(_SUITE, Suite())
        board._updates = suite if request.config.getoption("segsim_update") else None


@pytest.fixture
def segsim_board(request: pytest.FixtureRequest) -> Iterator[Callable[..., Board]]:
    """Takes Board's arguments and `wires`, and returns a board that the stand-ins talk to.

    The stand-ins exist from that call to the end of the test, so import the driver after it. Your
    own modules are imported afresh for each board. A failed test shows what print(board) does. In a
    JUnit file, each finding is a property of its test, such as `segsim.restart`.
    """
    from .standins import in_force  # not for each run of pytest that has no use for it

    boards = request.node.stash.setdefault(_BOARDS, [])
    with contextlib.ExitStack() as closing, contextlib.ExitStack() as stand_ins:
        def make(*chips: str, wires: dict[str, int | str] | None = None, **options: Any) -> Board:
            board = closing.enter_context(Board(*chips, **options))
            boards.append(board)
            _join_suite(board, request)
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
    if suite := item.stash.get(_SUITE, None):
        for board in item.stash[_BOARDS]:
            board._handle.wait_hook = None
            if board._handle.is_open:
                suite.add(board)
        report.segsim_suite = suite._export()


# Not as a decorator, which has no types in older releases of pluggy.
pytest.hookimpl(hookwrapper=True)(pytest_runtest_makereport)
