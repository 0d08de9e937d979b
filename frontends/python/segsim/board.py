"""The board: its chips, its glass and its time."""

import base64
import contextlib
import ctypes
import math
import os
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

from . import _enums, pictures, views
from ._handle import Handle, nanoseconds
from ._library import decoded, encoded, ranged, string_list
from .buses import I2C, SPI
from .devices import Device, Responder, respond
from .errors import Error, ExpectationFailed
from .origins import Locator
from .scenario import Scenario
from .suite import Suite
from .views import Change, Chip, Element, Finding
from .waveforms import Sampler, Waveform

Names = str | Iterable[str]
MAX_LISTED = 40


def _each(names: Names) -> Iterable[str]:
    return [names] if isinstance(names, str) else names


class Board:
    """A board with chips such as "pca8561a,vlcd=3V" and a glass. Times are in seconds.

    `devices`, `buttons` and `allow` take what the command's options of those names take. With
    `mcu` or any button, scenarios may use the microcontroller's pins, under any names.

    The meter needs a drive period to see a change. If you read the glass sooner than that after any
    change to the chips, the board settles first. After `advance` it does not.
    """

    def __init__(self, *chips: str, glass: "str | os.PathLike[str] | None" = None, seed: int = 0,
                 devices: Names = (), buttons: Names = (), allow: Names = (),
                 mcu: bool = False) -> None:
        self._handle = handle = Handle(seed)
        self._sampler = Sampler(handle)
        self._locator = Locator(handle)
        # The pytest fixture sets these: where screens are, and what gathers them for an update.
        self._screen_folder = Path()
        self._updates: Suite | None = None
        self.i2c: I2C = I2C(handle)  #: The board's own I2C controller.
        self.spi: SPI = SPI(handle)  #: The board's own SPI controller.
        for chip in chips:
            handle.call("add_chip", encoded(chip))
        if glass is not None:
            handle.call("set_glass", encoded(glass))
        if mcu or buttons:
            handle.call("set_mcu", None, None, None)
        for name, descriptions in (("add_device", devices), ("add_button", buttons)):
            for description in _each(descriptions):
                handle.call(name, encoded(description))
        self.allow(*_each(allow))

    # The end.

    def __enter__(self) -> "Board":
        return self

    def __exit__(self, kind: object, error: BaseException | None, traceback: object) -> None:
        with contextlib.closing(self):
            if error is None and self._handle.is_open:
                self.finish()

    @property
    def mistakes(self) -> list[BaseException]:
        """The exceptions that calls on the buses, the pins and time have raised, except NACKs.

        Drivers often catch every exception, so an entry here fails finish() and the test. Clear
        the list if you made the mistake on purpose.
        """
        return self._handle.mistakes

    def finish(self) -> None:
        """Ends the run: raises the findings of the end, and completes any dump.

        The end of a `with` block calls it.
        """
        self._handle.call("finish")
        if self.mistakes:
            raise Error(f"a mistake was caught and hidden: {self.mistakes[0]}") \
                from self.mistakes[0]

    def close(self) -> None:
        """Frees the board. A `with` block calls `finish` and then this."""
        self._handle.close()

    # Time.

    @property
    def now(self) -> float:
        """The simulated time since power-on, in seconds."""
        return self.now_ns / 1e9

    @property
    def now_ns(self) -> int:
        """The same in nanoseconds, which is exact."""
        return self._handle.now_ns

    def advance(self, seconds: float) -> None:
        """Lets that much simulated time pass."""
        with self._handle.recording_mistakes():
            self._handle.wait_exactly(self.now_ns + nanoseconds(seconds))

    def settle(self) -> None:
        """Lets time pass until the meter and the liquid show the RAM."""
        self._handle.run_scheduled()
        self._handle.wait_exactly(self._handle.ask("settled_at"))

    @property
    def skipping(self) -> bool:
        """Whether quiet time is skipped. Without that, the same results come more slowly."""
        return bool(self._handle.get("board", "skips") == 1)

    @skipping.setter
    def skipping(self, may_skip: bool) -> None:
        self._handle.call("set_skipping", bool(may_skip))

    # Inputs.

    def set_pin(self, pin: str, level: int | None) -> None:
        """Drives a pin of the chips, such as "rst". None lets it float."""
        with self._handle.recording_mistakes():
            number = _enums.FLOATING if level is None else ranged(level, 1, "0, 1 or None")
            self._handle.call("set_pin", encoded(pin), number)

    def pin(self, pin: str) -> int | None:
        """The level on a pin of the chips, or None while it floats."""
        with self._handle.recording_mistakes():
            level = self._handle.call("get_pin", encoded(pin))
        return None if level == _enums.FLOATING else level

    def set_supply(self, supply: str, volts: float) -> None:
        """Sets "vdd" or "vlcd" on every chip, or "chip.vdd" on one. 0 V switches it off."""
        self._handle.call("set_supply", encoded(supply), float(volts))

    def set_clock(self, hertz: float) -> None:
        """Puts a square wave on CLK. 0 Hz takes it away."""
        self._handle.call("set_clock", float(hertz))

    def write_register(self, name: str, value: int) -> None:
        """Writes a register of the stm32lcd, such as "CR" or "RAM2"."""
        offset = self._handle.call("controller_offset", encoded(name))
        self._handle.call("controller_write", offset, ranged(value, 0xFFFFFFFF, "a value"))

    def read_register(self, name: str) -> int:
        """Reads a register of the stm32lcd."""
        value = ctypes.c_uint32()
        offset = self._handle.call("controller_offset", encoded(name))
        self._handle.call("controller_read", offset, ctypes.byref(value))
        return value.value

    @property
    def awake(self) -> float | None:
        """The share of the run, from 0 to 1, in which the CPU was not asleep. None without one."""
        share = float(self._handle.get("board", "awake"))
        return None if math.isnan(share) else share

    @property
    def temperature(self) -> float:
        """The temperature of the liquid in degrees Celsius. It can be set."""
        return float(self._handle.get("board", "celsius"))

    @temperature.setter
    def temperature(self, celsius: float) -> None:
        self._handle.call("set_temperature", float(celsius))

    def press(self, button: str, pressed: bool = True) -> None:
        """Holds a button down, or lets it go. No time passes."""
        self._handle.call("press", encoded(button), bool(pressed))
        self._handle.wait_until(self.now_ns)

    def add_device(self, address: int, name: str | None = None, *, pointer: int = 8,
                   fill: int = 0) -> Device:
        """Adds an I2C device that is a file of registers, with a pointer of 8 or 16 bits."""
        name = name or f"device{address:02X}"
        description = f"{address:02X}h,name={name},pointer={pointer},fill={fill:02X}h"
        self._handle.call("add_device", encoded(description))
        return self.device(name)

    def device(self, name: str) -> Device:
        """The device with this name."""
        return Device(self._handle, name)

    def add_responder(self, address: int, responder: Responder, name: str | None = None) -> None:
        """Adds an I2C device that your own `Responder` answers for."""
        description = f"{address:02X}h" + (f",name={name}" if name else "")
        callback = self._handle.callback("ipib", lambda step, byte: respond(responder, step, byte))
        self._handle.call("add_responder", encoded(description), callback, None)
        self._handle.callbacks.append(callback)

    # Scenarios.

    def run(self, text: str, name: str = "scenario", *, update: bool = False) -> None:
        """Plays scenario text on the board as it stands. Raises AssertionError if it fails.

        With `update`, the screens and images that are missing or differ are written. An
        expectation about findings first raises those of `outlook`.
        """
        __tracebackhide__ = True  # pytest then shows the caller's line
        # The library takes a scenario's last expectation for the end of the run, and raises the
        # findings of the end. This run goes on, so a wait follows unless the text asks about them.
        self._play(name, text if "finding" in text.lower() else text + "\nwait 0ns", update)

    def run_file(self, path: "str | os.PathLike[str]", *, update: bool = False) -> None:
        """The same as `run`, for a scenario file."""
        __tracebackhide__ = True
        self._play(os.fspath(path), None, update)

    def expect_screen(self, name: "str | os.PathLike[str]", *, update: bool = False) -> None:
        """Checks that exactly the elements in NAME.screen are lit.

        For a board of the pytest fixture, that file lies beside the test.
        """
        __tracebackhide__ = True
        path = str(self._screen_folder / name).replace("\\", "\\\\").replace('"', '\\"')
        self._play("expect_screen", f'expect screen "{path}"\nwait 0ns', update)

    def _play(self, name: str, text: str | None, update: bool) -> None:
        __tracebackhide__ = True
        updates = self._updates or (Suite() if update else None)
        with contextlib.closing(Scenario(self._handle, name, text, bool(updates))) as scenario:
            failures = scenario.run()
            if updates:
                updates._add_updates(scenario)
        if updates and not self._updates:
            updates._write_updates()
        if failures:
            raise ExpectationFailed("\n".join(failures))

    @property
    def coverage(self) -> Suite:
        """Which elements this board has never lit, and which it has never switched off."""
        return Suite(self)

    def encode(self, text: str, on: Names = (), *, mux: int = 0, bias: int = 0) -> str:
        """Returns a scenario that shows the text and those elements, for `Board().run`.

        `mux=4, bias=3` asks for 1:4 with 1/3 bias. By default the mode suits the glass.
        """
        return self._encode("encode", mux, bias, encoded(text), string_list(_each(on)))

    def encode_header(self, *, mux: int = 0, bias: int = 0) -> str:
        """A C header with the transfers, each element's byte and bit, and a font."""
        return self._encode("encode_header", mux, bias)

    def encode_walk(self, *, mux: int = 0, bias: int = 0) -> str:
        """An Arduino sketch that lights one element at a time and names it on the serial port."""
        return self._encode("encode_walk", mux, bias)

    def encode_walk_notes(self, *, mux: int = 0, bias: int = 0) -> str:
        """That sketch's steps in order, as a glass whose elements are all unknown."""
        return self._encode("encode_walk_notes", mux, bias)

    def _encode(self, function: str, mux: int, bias: int, *arguments: object) -> str:
        self._handle.call("set_encode_mode", mux, bias)
        made = self._handle.ask(function, *arguments)
        if made is None:
            raise self._handle.error()
        return decoded(made)

    # The glass.

    @property
    def text(self) -> str:
        """What the characters of the glass read."""
        self._handle.settle_if_needed()
        return self._handle.string("text")

    def shows(self, text: str, *, exactly: bool = False) -> bool:
        """Whether each character has a usual form of the one given, so that S matches a 5."""
        self._handle.settle_if_needed()
        return self._handle.call("shows_exactly" if exactly else "shows", encoded(text)) == 1

    def element(self, name: str) -> Element:
        """The element with this label, or with these pins, as in "COM0/SEG3"."""
        return Element(self._handle, self._handle.call("find_element", encoded(name)))

    def find(self, *names: str) -> list[Element]:
        """The elements of names and ranges, as in find("B1-B8", "BAT")."""
        numbers: list[int] = []
        for name in map(encoded, names):
            found = (ctypes.c_int * self._handle.call("find_elements", name, None, 0))()
            self._handle.call("find_elements", name, found, len(found))
            numbers += found
        return [Element(self._handle, number) for number in numbers]

    @property
    def elements(self) -> list[Element]:
        """All elements, in the order of the glass's table."""
        return [Element(self._handle, self._handle.call("element", index))
                for index in range(self._handle.ask("element_count"))]

    @property
    def lit(self) -> list[str]:
        """The names of the elements that are lit."""
        return [element.name for element in self.elements if element.lit]

    @property
    def chips(self) -> list[Chip]:
        """The chips, in the order they were added."""
        return [Chip(self._handle, index) for index in range(self._handle.ask("chip_count"))]

    def output(self, pin: str) -> float:
        """The voltage now on an LCD output, such as "COM0"."""
        volts = ctypes.c_double()
        self._handle.call("get_output", encoded(pin), ctypes.byref(volts))
        return volts.value

    # Findings.

    @property
    def findings(self) -> list[Finding]:
        """The warnings and notes so far, in the order they were first raised."""
        return views.findings(self._handle)

    @property
    def outlook(self) -> list[Finding]:
        """The findings that finish() would add now."""
        raised = {(finding.id, finding.message) for finding in self.findings}
        return [finding for finding in views.outlook(self._handle)
                if (finding.id, finding.message) not in raised]

    @property
    def warnings(self) -> list[Finding]:
        """The warnings among `findings` and `outlook`. Correct firmware has none."""
        return [finding for finding in self.findings + self.outlook if finding.is_warning]

    def allow(self, *ids: str) -> None:
        """Turns the warnings with these ids into notes, both those so far and those to come."""
        for finding in ",".join(ids).split(",") if ids else []:
            self._handle.call("allow", encoded(finding.strip()))

    @property
    def blank_cause(self) -> str | None:
        """Why the glass is blank, as an id such as "disabled"; None while something is lit."""
        self._handle.settle_if_needed()
        return self._handle.string("blank_cause") or None

    @property
    def why(self) -> str | None:
        """Why the glass is blank, or None while something is lit."""
        self._handle.settle_if_needed()
        return self._handle.string("why") or None

    def why_not(self, text: str | None = None, *, lit: Names | None = None) -> str | None:
        """Why the glass does not show that text, or does not have exactly those elements lit.

        None if it does, or if no reason is known.
        """
        self._handle.settle_if_needed()
        if text is not None and lit is None:
            return self._handle.string("why_not_text", encoded(text)) or None
        if text is not None or lit is None:
            raise TypeError("why_not() takes either a text or lit")
        numbers = [self.element(name)._index for name in _each(lit)]
        array = (ctypes.c_int * len(numbers))(*numbers)
        return self._handle.string("why_not_lit", array, len(numbers)) or None

    # Records.

    @property
    def history(self) -> list[Change]:
        """The last pictures that the glass has shown, the oldest first."""
        self._handle.settle_if_needed()
        return views.history(self._handle)

    def keep_history(self, count: int) -> None:
        """Begins the history afresh, with room for that many pictures."""
        self._handle.call("keep_history", ranged(count, 2**31, "a count"), None, None)

    def log_to(self, write: Callable[[str], object] | None) -> None:
        """Calls `write` with each line of the log, which describes the transfers."""
        callback = write and self._handle.callback(
            "vps", lambda line: write and write(decoded(line)))
        self._handle.ask("set_log", callback, None)
        self._handle.callbacks.append(callback)

    def dump(self, path: "str | os.PathLike[str]", probes: Names = (), *, start: float = 0,
             end: float | None = None) -> None:
        """Writes VCD from now until the run ends, with the voltages across the probed elements.

        `start` and `end` keep it to a span of the board's time, outside which time is skipped.
        """
        span = nanoseconds(start), _enums.NEVER if end is None else nanoseconds(end)
        self._handle.call("set_dump_span", *(min(time_ns, _enums.NEVER) for time_ns in span))
        for element in _each(probes):
            self._handle.call("add_probe", encoded(element))
        self._handle.call("attach_dump", encoded(path))

    def record(self, *elements: str) -> contextlib.AbstractContextManager[list[Waveform]]:
        """Gives a waveform for each element, which grows until the block ends."""
        return self._sampler.record([element._place() for element in self.find(*elements)])

    def save_png(self, path: "str | os.PathLike[str]") -> None:
        """Saves the glass as it looks now. This needs the segsim command to be installed."""
        handle = self._handle
        handle.settle_if_needed()
        handle.check(handle.invoke(pictures.require()["save_png"], handle.pointer, encoded(path)))

    def save_spice(self, path: "str | os.PathLike[str]", probes: Names = ()) -> None:
        """Writes the last drive period and the glass as a deck for ngspice.

        The deck prints the RMS voltage across each of the probed elements.
        """
        self._handle.settle_if_needed()
        self._handle.call("save_spice", string_list(list(_each(probes))), encoded(path))

    def find_wires(self) -> dict[str, str]:
        """The wires under which the traffic on the firmware's pins so far makes sense, if any."""
        self._handle.call("find_wires")
        wires = self._handle.get("wiring", "list")
        return dict(wire.split("=") for wire in wires.split(",") if wire)

    # Printing.

    def _glass_lines(self) -> list[str]:
        lit = self.lit
        more = f" and {len(lit) - MAX_LISTED} more" if len(lit) > MAX_LISTED else ""
        has_text = self._handle.get("glass", "has_text")
        lines = [f'text: "{line}"' for line in self.text.split("\n")] if has_text else []
        return lines + [f"lit: {' '.join(lit[:MAX_LISTED]) or 'none'}{more}"]

    def __str__(self) -> str:
        """The glass, the findings, and why the glass is blank."""
        if not (self._handle.is_open and self.chips):
            return repr(self)
        lines = self._glass_lines()
        for finding in self.findings + self.outlook:
            lines += [str(finding), f"    {finding.origin}"] if finding.origin else [str(finding)]
        if self.why and not self._handle.ask("blank_is_meant"):
            lines.append(f"why: {self.why}")
        if self.why and not any(finding.id == "wrong-pins" for finding in self.findings):
            hint = ", or the same in wires={...}" if self.find_wires() else ""
            if advice := self._handle.get("wiring", "advice"):
                lines.append(f"note: {advice}{hint}")
        return "\n".join(lines)

    def __repr__(self) -> str:
        if not self._handle.is_open:
            return "<Board, closed>"
        parts = " ".join(chip.part for chip in self.chips) or "without chips"
        # Not self.text, since a debugger that shows the board must not move its time.
        return f"<Board {parts} at {self.now:g} s: {self._handle.string('text')!r}>"

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        """For notebooks."""
        bundle: dict[str, str] = {"text/plain": str(self)}
        if self._handle.is_open and self.chips and pictures.are_available():
            with tempfile.TemporaryDirectory() as folder:
                self.save_png(path := Path(folder, "glass.png"))
                bundle["image/png"] = base64.b64encode(path.read_bytes()).decode()
        return bundle
