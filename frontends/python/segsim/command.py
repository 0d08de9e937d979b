"""Runs a MicroPython or CircuitPython script on simulated time."""

import argparse
import contextlib
import gc
import io
import os
import signal
import sys
import traceback
from collections.abc import Callable
from pathlib import Path
from types import FrameType
from typing import NoReturn

from . import _enums, pictures
from ._library import version
from .board import Board
from .errors import Error
from .scenario import Scenario
from .standins import Bench, Misuse, in_force
from .standins.bench import Crash, TimeUp
from .standins.clock import is_firmware
from .standins.firmware import run_watched, script

PASSED, FAILED, TROUBLE, SIGNALLED = 0, 1, 2, 128


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python3 -m segsim", description=__doc__,
                                     allow_abbrev=False)

    def repeated(flag: str, metavar: str, text: str, required: bool = False) -> None:
        parser.add_argument(flag, action="append", default=[], metavar=metavar, help=text,
                            required=required)

    parser.add_argument("script", metavar="SCRIPT")
    repeated("--chip", "PART[,key=value...]", "a chip of the board", required=True)
    parser.add_argument("--glass", help="a built-in glass or a glass file")
    parser.add_argument("--for", dest="duration", metavar="TIME", help="end at this time, as 2.5s")
    repeated("--expect", "EXPECTATION", "check this at the end, as: 'text \"12.5\"'")
    repeated("--wire", "PIN=GPIO", "join a pin of the chip to one of the script's, as ce=5")
    repeated("--device", "ADDR[,key=value...]", "a file of registers on I2C")
    repeated("--allow", "ID", "make notes of these findings")
    parser.add_argument("--strict", action="store_true", help="fail on a warning")
    parser.add_argument("--log", action="store_true", help="describe each transfer")
    parser.add_argument("--vcd", metavar="FILE", help="dump the waveforms")
    parser.add_argument("--vcd-from", metavar="TIME", help="dump only from then on")
    parser.add_argument("--vcd-to", metavar="TIME", help="dump only until then")
    parser.add_argument("--png", metavar="FILE", help="save the last picture")
    parser.add_argument("--seed", type=int, default=0, help="decides all undefined state")
    parser.add_argument("--no-skip", action="store_true", help="step through idle time too")
    parser.add_argument("--version", action="version", version=f"segsim {version()}")
    return parser


def _duration_ns(flag: str, text: str, chip: str) -> int:
    """Read by the library, so that it is spelled as in a scenario."""
    with Board(chip) as scratch:
        scratch.run(f"wait {text}", flag)
        return scratch.now_ns


def _wires(options: list[str]) -> dict[str, str]:
    wires = {}
    for option in ",".join(options).split(",") if options else []:
        target, _, pin = option.partition("=")
        if not (target and pin):
            raise Error(f"--wire: expected a wire such as ce=5, not '{option}'")
        if target in wires:
            raise Error(f"--wire: {target} is wired twice")
        wires[target] = pin
    return wires


def _print_frames(frames: list[tuple[FrameType, int]]) -> None:
    own = [(frame, line) for frame, line in frames
           if is_firmware(frame.f_globals.get("__name__", "")) and frame.f_back
           and not frame.f_globals.get("__package__") == __package__]
    print("".join(traceback.StackSummary.extract(iter(own)).format()), end="", file=sys.stderr)


def _flush_files() -> None:
    """Those that the script left open, as the interpreter would on its way out."""
    for thing in gc.get_objects():
        if type(thing) in (io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom):
            with contextlib.suppress(ValueError):  # it is closed
                thing.flush()


class _Session:
    def __init__(self, options: argparse.Namespace, bench: Bench) -> None:
        self._options = options
        self._bench = bench
        self._board = bench.board
        self._signal = 0
        self._set_traffic("running")
        self._checks = [Scenario(bench.handle, "--expect", "expect " + text.removeprefix("expect "))
                        for text in options.expect]
        bench.end = self.end
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._interrupt)

    def _set_traffic(self, state: str) -> None:
        self._bench.handle.call("set_traffic", _enums.TRAFFIC[state])

    def _interrupt(self, number: int, frame: object) -> None:
        """Ends the run at the script's next call. A second signal ends it at once."""
        signal.signal(number, signal.SIG_DFL)
        self._signal = number
        self._bench.deadline_ns = 0

    def run(self, firmware: Callable[[], None]) -> NoReturn:
        bench = self._bench
        try:
            run_watched(bench, firmware)
            if bench.alarms and bench.deadline_ns != _enums.NEVER:  # timers outlive a script
                bench.wait_until(bench.deadline_ns)
        except BaseException as error:
            self.end(error)
        self.end(None)

    def end(self, reason: BaseException | None) -> NoReturn:
        """Gives the verdict and leaves from where it is called: a script can catch anything."""
        sys.settrace(None)
        status = TROUBLE
        try:
            sys.stdout, sys.stderr = sys.__stdout__, sys.__stderr__
            _flush_files()
            verdict = self._conclude(reason)
            sys.stdout.flush()
            status = verdict
        except (Error, OSError) as error:
            print(f"segsim: {error}", file=sys.stderr, flush=True)
        except BaseException:
            traceback.print_exc()
        finally:
            os._exit(status)

    def _conclude(self, reason: BaseException | None) -> int:
        board = self._board
        self._bench.handle.waiter = None
        board.advance(0)
        status = self._status_of(reason)
        if status == TROUBLE and not isinstance(reason, SystemExit):
            board.close()
            return status
        self._set_traffic("stopped" if isinstance(reason, TimeUp) else "ended")
        if not isinstance(reason, TimeUp):
            board.settle()
        if isinstance(reason, Crash):
            board.mistakes.remove(reason)
        board.finish()
        failures = [failure for check in self._checks for failure in check.run()]
        if self._options.png:
            board.save_png(self._options.png)
        return self._verdict(status, failures)

    def _status_of(self, reason: BaseException | None) -> int:
        if reason is None or isinstance(reason, TimeUp):
            return SIGNALLED + self._signal if self._signal else PASSED
        if isinstance(reason, SystemExit):
            if reason.code is None or isinstance(reason.code, int):
                return (reason.code & 0xFF or FAILED) if reason.code else PASSED
            print(reason.code, file=sys.stderr)
            return FAILED
        if isinstance(reason, Misuse):
            _print_frames(list(traceback.walk_stack(sys._getframe()))[::-1])
            print(f"segsim: {reason}", file=sys.stderr)
            return TROUBLE
        error = (reason.__cause__ if isinstance(reason, Crash) else None) or reason
        _print_frames(list(traceback.walk_tb(error.__traceback__)))
        print("".join(traceback.format_exception_only(type(error), error)), end="",
              file=sys.stderr)
        return TROUBLE if isinstance(error, (ImportError, SyntaxError)) else FAILED

    def _verdict(self, status: int, failures: list[str]) -> int:
        warnings = len(self._board.warnings)
        if status == PASSED and (failures or (warnings and self._options.strict)):
            status = FAILED
        total = len(self._checks)
        word = "interrupted" if self._signal else "FAILED" if status else "passed"
        print(self._board, *failures, sep="\n")
        print(f"{self._options.script}: {word}; {total - len(failures)} of {total} expectations "
              f"met, {warnings} warning{'' if warnings == 1 else 's'}")
        return status


def _dump(bench: Bench, options: argparse.Namespace) -> None:
    def seconds(flag: str, text: str | None) -> float | None:
        if text is not None and not options.vcd:
            raise Error(f"{flag} shapes a dump, so it needs --vcd")
        return None if text is None else _duration_ns(flag, text, options.chip[0]) / 1e9

    start, end = seconds("--vcd-from", options.vcd_from), seconds("--vcd-to", options.vcd_to)
    if start and start >= bench.deadline_ns / 1e9:
        raise Error("--vcd-from must be earlier than --for, which ends the run")
    if options.vcd:
        bench.board.dump(options.vcd, start=start or 0, end=end)


def _run(options: argparse.Namespace) -> NoReturn:
    firmware = script(options.script)
    if options.png:
        pictures.require()
    board = Board(*options.chip, glass=options.glass, seed=options.seed, devices=options.device,
                  allow=options.allow)
    board.skipping = not options.no_skip
    if options.log:
        board.log_to(print)
    folder = Path(options.script).resolve().parent
    sys.path[:0] = [str(folder), str(folder / "lib")]
    sys.argv = [options.script]
    with in_force(board, _wires(options.wire)) as bench:
        if options.duration is not None:
            bench.deadline_ns = _duration_ns("--for", options.duration, options.chip[0])
        session = _Session(options, bench)
        _dump(bench, options)
        session.run(firmware)


def main() -> NoReturn:
    options = _parser().parse_args()
    try:
        _run(options)
    except SyntaxError as error:
        print(f"{error.filename}:{error.lineno}: {error.msg}", file=sys.stderr)
    except (Error, OSError, ValueError) as error:
        print(f"segsim: {error}", file=sys.stderr)
    sys.exit(TROUBLE)
