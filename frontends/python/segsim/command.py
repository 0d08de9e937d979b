"""Runs a MicroPython or CircuitPython script against a virtual LCD, in simulated time."""

import argparse
import contextlib
import gc
import io
import os
import signal
import sys
import threading
import traceback
from collections.abc import Iterator
from inspect import ismodule
from pathlib import Path
from types import FrameType
from typing import Any, NoReturn, TextIO

from . import _enums, auto_wire, pictures
from ._library import api, encoded, get, string_list, version
from .board import Board
from .errors import Error
from .origins import is_firmware
from .scenario import Scenario
from .standins import Mcu, Misuse, in_force
from .standins.firmware import Run, script
from .standins.mcu import Crash, TimeUp
from .suite import Suite

FAILED, TROUBLE = 1, 2
EXIT_STATUSES = ("Exit status: 0 if the run passed; 1 if an expectation failed, the script "
                 "crashed, or there was a warning under --strict; 2 if an option or input was "
                 "bad, or an output could not be written.")


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="python3 -m segsim", description=__doc__,
                                     epilog=EXIT_STATUSES, allow_abbrev=False)

    def repeated(flag: str, metavar: str, text: str, required: bool = False) -> None:
        parser.add_argument(flag, action="append", default=[], metavar=metavar,
                            help=text + "; repeatable", required=required)

    parser.add_argument("script", metavar="SCRIPT", help="the .py file to run")
    repeated("--chip", "PART[,key=value...]", "add a driver chip, such as pca8561a,vlcd=3V",
             required=True)
    parser.add_argument("--glass", metavar="NAME|FILE",
                        help="the LCD panel: a built-in glass or a glass file (default: a grid of "
                             "every COM and SEG)")
    parser.add_argument("--for", dest="duration", metavar="DURATION",
                        help="end after this much simulated time, such as 2.5s (default: when the "
                             "script ends)")
    repeated("--expect", "EXPECTATION", "check this at the end of the run, as in 'text \"12.5\"'")
    repeated("--wire", "PIN=GPIO", "connect a pin of the chip to a GPIO, as in ce=5; --wire auto "
                                   "finds the pins of the bus")
    repeated("--device", "ADDR[,key=value...]",
             "add a plain I2C device with registers, to stand in for a sensor; ADDR is hexadecimal")
    repeated("--allow", "ID", "turn this warning, such as no-ack, into a note")
    parser.add_argument("--strict", action="store_true", help="fail the run on any warning")
    parser.add_argument("--update", action="store_true",
                        help="write the reference files of 'screen' and 'image' expectations that "
                             "are missing or differ")
    parser.add_argument("--coverage", action="store_true",
                        help="list the elements that were never lit or never off")
    parser.add_argument("--log", action="store_true",
                        help="print each transfer, and explain its bytes in the data sheet's names")
    parser.add_argument("--vcd", metavar="FILE", help="dump the waveforms as VCD, for GTKWave")
    parser.add_argument("--vcd-from", metavar="TIME",
                        help="start the dump at this simulated time (default: 0s)")
    parser.add_argument("--vcd-to", metavar="TIME",
                        help="end the dump at this simulated time (default: with the run)")
    parser.add_argument("--spice", metavar="FILE",
                        help="write the final waveforms and the glass as a circuit for ngspice")
    repeated("--probe", "ELEMENT", "show the voltage across this element, such as 1A or "
                                   "COM0/SEG3, in --vcd and --spice")
    parser.add_argument("--png", metavar="FILE", help="save the final picture of the glass as PNG")
    parser.add_argument("--seed", type=int, default=0, metavar="N",
                        help="seed the random contents of undefined RAM and registers (default: 0)")
    parser.add_argument("--no-skip", action="store_true",
                        help="simulate idle time step by step, which is slower")
    parser.add_argument("--version", action="version", version=f"segsim {version()}")
    return parser


@contextlib.contextmanager
def _blaming(flag: str) -> Iterator[None]:
    """Puts the flag's name in front of an error."""
    try:
        yield
    except Error as error:
        raise Error(f"{flag}: {error}") from None


def _duration_ns(mcu: Mcu, flag: str, text: str | None, default: int = -1) -> int:
    with _blaming(flag):
        return default if text is None else mcu.handle.call("parse_duration", encoded(text))


def _add_probes(mcu: Mcu, options: argparse.Namespace) -> None:
    if options.probe and not (options.vcd or options.spice):
        raise Error("--probe needs --vcd or --spice to show its element in")
    with _blaming("--probe"):
        for element in options.probe:
            mcu.handle.call("add_probe", encoded(element))


def _given_wires(options: list[str]) -> dict[str, str]:
    wires = {}
    for option in options:
        target, _, pin = option.partition("=")
        if not (target and pin):
            raise Error(f"--wire: expected a wire such as ce=5, not '{option}'")
        if target in wires:
            raise Error(f"--wire: {target} is wired twice")
        wires[target] = pin
    return wires


def _new_board(options: argparse.Namespace) -> Board:
    return Board(*options.chip, glass=options.glass, seed=options.seed, devices=options.device,
                 allow=options.allow)


def _wires(options: argparse.Namespace, board: Board) -> dict[str, str]:
    items = ",".join(options.wire).split(",") if options.wire else []
    given = _given_wires([item for item in items if item.lower() != "auto"])
    if len(given) == len(items):
        return given
    if not os.path.isfile(options.script):
        raise Error(f"--wire auto reads '{options.script}' twice, so it must be a regular file")
    with _blaming("--for"):
        seconds = (None if options.duration is None
                   else board._handle.call("parse_duration", encoded(options.duration)) / 1e9)
    return auto_wire.find_wires(lambda: _new_board(options), options.script, given, seconds)


def _print_frames(frames: list[tuple[FrameType, int]]) -> None:
    own = [(frame, line) for frame, line in frames
           if is_firmware(frame.f_globals.get("__name__", ""))
           and not frame.f_globals.get("__package__") == __package__]
    print("".join(traceback.StackSummary.extract(iter(own)).format()), end="", file=sys.stderr)


def _flush_files() -> None:
    """Those that the script left open, as the interpreter would on its way out."""
    for thing in gc.get_objects():
        if type(thing) in (io.TextIOWrapper, io.BufferedWriter, io.BufferedRandom):
            with contextlib.suppress(ValueError, RuntimeError):  # it is closed, or in a write
                thing.flush()


def _writable(stream: TextIO) -> TextIO:
    """The stream, or another to the same file if a signal has caught it in a write."""
    try:
        stream.flush()
        return stream
    except RuntimeError:
        return open(stream.fileno(), "w", buffering=1, encoding=stream.encoding,
                    errors=stream.errors, closefd=False)


class _Session:
    def __init__(self, options: argparse.Namespace, mcu: Mcu) -> None:
        self._options = options
        self._mcu = mcu
        self._board = mcu.board
        self._signal = 0
        mcu.handle.call("set_traffic", _enums.TRAFFIC["running"])
        self._checks = Scenario(mcu.handle, "--expect", options.expect, options.update)
        self._verdict = mcu.handle.ask("verdict_new", options.strict)
        self._outputs = mcu.handle.ask("outputs_new")
        try:
            self._open_outputs()
        except BaseException:
            api["outputs_free"](self._outputs)
            raise
        self._is_ending = False
        self._opened_files: set[str] = set()
        sys.addaudithook(self._audit)
        if any(path and api["is_standard_output"](encoded(path))
               for path in (options.vcd, options.png)):
            sys.stdout = sys.stderr
        self._stdout, self._stderr = sys.stdout, sys.stderr
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, self._interrupt)

    def _call_outputs(self, name: str, *arguments: object) -> None:
        values = [encoded(each) if isinstance(each, str) else each for each in arguments]
        self._mcu.handle.check(api["outputs_" + name](self._outputs, *values))

    def _open_outputs(self) -> None:
        """The library sees to it that they overwrite no input."""
        options, mcu, call = self._options, self._mcu, self._call_outputs
        call("protect", "/dev/stdin")
        call("protect", options.script)
        call("protect_glass", mcu.handle.pointer)
        if pictures.are_available():
            visit = mcu.handle.callback("vps", lambda path: call("protect", path))
            mcu.handle.invoke(pictures.require()["art_links"], mcu.handle.pointer, visit, None)
        call("protect_pictures", self._checks.pointer)
        call("add_dump", options.vcd, _duration_ns(mcu, "--vcd-from", options.vcd_from),
             _duration_ns(mcu, "--vcd-to", options.vcd_to), mcu.deadline_ns)
        call("add", "--png", options.png)
        call("add", "--spice", options.spice)
        call("open")
        call("start_dump", None)

    def _audit(self, event: str, arguments: tuple[Any, ...]) -> None:
        """No output may replace a file that the script opens."""
        if event == "open" and isinstance(arguments[0], (str, bytes, os.PathLike)):
            self._opened_files.add(os.path.abspath(os.fsdecode(arguments[0])))

    def _interrupt(self, number: int, frame: FrameType | None) -> None:
        """Ends the run, though not in the middle of a stand-in. A second signal kills it."""
        signal.signal(number, signal.SIG_DFL)
        self._signal = number
        self._mcu.deadline_ns = 0
        module = frame.f_globals.get("__name__", "") if frame else ""
        if (not module.startswith("segsim.") and not self._is_ending
                and self._mcu.thread is threading.current_thread()):
            self._mcu.end(TimeUp())  # it may be blocked in a call that is not ours

    def end(self, reason: BaseException | None) -> NoReturn:
        """Gives the verdict and leaves from where it is called: a script can catch anything."""
        sys.settrace(None)
        self._is_ending = True
        status = TROUBLE
        try:
            sys.stdout, sys.stderr = _writable(self._stdout), _writable(self._stderr)
            _flush_files()
            status = self._conclude(reason)
        except (Error, OSError) as error:
            print(f"segsim: {error}", file=sys.stderr, flush=True)
        except BaseException:
            traceback.print_exc()
        finally:
            api["outputs_free"](self._outputs)
            os._exit(status)

    def _conclude(self, reason: BaseException | None) -> int:
        board, handle, was_stopped = self._board, self._mcu.handle, isinstance(reason, TimeUp)
        handle.wait_hook = None
        board.advance(0)
        status = self._status_of(reason)
        if status == TROUBLE and not isinstance(reason, SystemExit):
            return status
        if status:
            api["verdict_fail"](self._verdict, status, encoded(f"the script ended with {reason!r}"))
        handle.call("check_wiring")
        handle.call("set_traffic", _enums.TRAFFIC["stopped" if was_stopped else "ended"])
        if not was_stopped:
            board.settle()
        board.finish()
        handle.check(handle.invoke(api["verdict_conclude"], self._verdict, None,
                                   self._checks.pointer, self._signal))
        self._write_results(has_failed=status != 0)
        return int(api["verdict_uint"](self._verdict, _enums.VERDICT_NUMBER["status"]))

    def _write_results(self, has_failed: bool) -> None:
        """The verdict is an output too, so no file is replaced unless it arrives."""
        handle = self._mcu.handle
        imported = [vars(each).get("__file__") for each in list(sys.modules.values())
                    if ismodule(each)]
        for path in [*self._opened_files, *imported]:
            if isinstance(path, str) and os.path.isfile(path):
                self._call_outputs("protect", path)
        if png := api["outputs_stream"](self._outputs, b"--png"):
            handle.check(pictures.on_panel(handle.pointer, "panel_write", png))
        if deck := api["outputs_stream"](self._outputs, b"--spice"):
            with _blaming("--spice"):
                handle.call("write_spice", string_list(self._options.probe), deck)
        self._call_outputs("close")
        summary = get("verdict", "summary", self._verdict)
        print(self._board, *self._checks.failures(), sep="\n")
        # Users' scripts match this line, so the word is a plural for any count.
        print(f"{self._options.script}: {summary.replace('expectation met', 'expectations met')}",
              flush=True)
        self._call_outputs("commit")
        suite = Suite(self._board)
        if not (self._signal or has_failed):
            suite._add_updates(self._checks)
        for path in suite._write_updates():
            print(f"updated {path}", flush=True)
        if self._options.coverage:
            print(f"coverage: {suite}", flush=True)

    def _status_of(self, reason: BaseException | None) -> int:
        if reason is None or isinstance(reason, TimeUp):
            return 0
        if isinstance(reason, SystemExit):
            if reason.code is None or isinstance(reason.code, int):
                return (reason.code & 0xFF or FAILED) if reason.code else 0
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


def _run(options: argparse.Namespace) -> None:
    firmware = script(options.script)
    if options.png:
        pictures.require()
    board = _new_board(options)
    board.skipping = not options.no_skip
    if options.log:
        board.log_to(print)
    folder = Path(options.script).resolve().parent
    sys.path[:0] = [str(folder), str(folder / "lib")]
    sys.argv = [options.script]
    with in_force(board, _wires(options, board)) as mcu:
        mcu.deadline_ns = _duration_ns(mcu, "--for", options.duration, _enums.NEVER)
        _add_probes(mcu, options)
        Run(mcu, firmware, _Session(options, mcu).end).run()


def main() -> NoReturn:
    options = _parser().parse_args()
    try:
        _run(options)
    except SyntaxError as error:
        print(f"{error.filename}:{error.lineno}: {error.msg}", file=sys.stderr)
    except (Error, OSError, ValueError) as error:
        print(f"segsim: {error}", file=sys.stderr)
    sys.exit(TROUBLE)
