"""What `segsim measure` finds in an oscilloscope's samples of COM and SEG pins."""

import array
import itertools
import json
import math
import os
import shutil
import subprocess
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from . import _enums
from ._handle import Handle
from ._library import api, encoded, get, string_list
from .board import Board
from .errors import Error

Names = str | Iterable[str]


@dataclass(frozen=True)
class Pair:
    """The voltage between two channels. DC includes the offsets of both."""

    com: str
    seg: str
    rms: float
    dc: float
    model_rms: float | None  #: None without a model.


@dataclass(frozen=True)
class Measurement:
    """What the samples show. `mux`, `bias` and `inversion` are None if no drive mode fits."""

    frame_hz: float
    vlcd: float
    mux: int | None
    bias: str | None
    inversion: str | None
    periods: int
    levels: dict[str, list[float]]  #: The voltages at which each channel settles.
    elements: list[Pair]
    differences: list[str]  #: How the samples differ from the model.
    notes: list[str]


def _listed(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def _roles(channels: Iterable[str], com: Names, seg: Names) -> dict[str, int]:
    chosen = {_enums.ROLE["com"]: _listed(com), _enums.ROLE["seg"]: _listed(seg)}
    roles = {name: api["role_of_name"](encoded(name)) for name in channels}
    used = {name: role for name, role in roles.items() if role and not chosen[role]}
    given = [name for names in chosen.values() for name in names]
    for role, names in chosen.items():
        for name in names:
            if name not in roles or given.count(name) > 1:
                problem = "is given twice" if name in roles else "is no channel"
                raise Error(f"{name!r} {problem}; the channels are {', '.join(roles)}")
            used[name] = role
    return {name: used[name] for name in roles if name in used}


def _results(capture: int, names: list[str]) -> Measurement:
    def levels(channel: int) -> list[float]:
        found = (api["channel_level"](capture, channel, index) for index in itertools.count())
        return list(itertools.takewhile(math.isfinite, found))

    def pair(index: int) -> Pair:
        com, seg, rms, dc, model = (get("pair", name, capture, index)
                                    for name in ("com", "seg", "rms", "dc", "model_rms"))
        return Pair(names[int(com)], names[int(seg)], rms, dc, None if math.isnan(model) else model)

    frame_hz, vlcd, mux, bias, inversion, periods, differences, notes = (
        get("capture", name, capture)
        for name in "frame_hz vlcd mux bias inversion periods differences notes".split())
    return Measurement(frame_hz, vlcd, None if math.isnan(mux) else int(mux), bias or None,
                       inversion or None, int(periods),
                       {name: levels(index) for index, name in enumerate(names)},
                       [pair(index) for index in range(api["pair_count"](capture))],
                       differences.splitlines(), notes.splitlines())


def measure(seconds: Iterable[float], channels: Mapping[str, Iterable[float]], *, com: Names = (),
            seg: Names = (), model: Board | None = None, probes: Names = ()) -> Measurement:
    """Measures lists or arrays of volts. Channels called COM or SEG need no `com` or `seg`.

    It compares them with `model`, where `probes` names the element of each pair.
    """
    roles = _roles(channels, com, seg)
    times = array.array("d", seconds)
    elements = _listed(probes)
    if elements and model is None:
        raise Error("probes are elements of a model, so give one")
    handle = Handle(0) if model is None else model._handle
    capture = handle.ask("capture_new")
    if not capture:
        raise MemoryError

    def call(name: str, *arguments: object) -> int:
        return handle.check(handle.invoke(api["capture_" + name], capture, *arguments))

    try:
        for name, role in roles.items():
            volts = array.array("d", channels[name])
            if len(volts) != len(times):
                raise Error(f"{name} has {len(volts)} samples, and there are {len(times)} times")
            call("add_samples", call("add_channel", encoded(name), role), times.buffer_info()[0],
                 volts.buffer_info()[0], len(times))
        call("measure")
        if model is not None:
            call("compare", string_list(elements), len(elements))
        return _results(capture, list(roles))
    finally:
        api["capture_free"](capture)


def measure_files(*paths: "str | os.PathLike[str]", com: Names = (), seg: Names = (),
                  options: Iterable[str] = ()) -> Measurement:
    """Measures an oscilloscope's files with the segsim command, which has the reader.

    `options` are more of its arguments, such as ["--scenario", "start.scn"].
    """
    command = shutil.which("segsim")
    if not command:
        raise Error("reading an oscilloscope's files needs the segsim command on the PATH; "
                    "without it, load the samples yourself and call measure()")
    done = subprocess.run(
        [command, "measure", "--json=-", *(f"--com={name}" for name in _listed(com)),
         *(f"--seg={name}" for name in _listed(seg)), *options, "--", *paths],
        capture_output=True, encoding="utf-8", errors="replace", check=False)
    if done.returncode not in (0, 1):
        raise Error(done.stderr.strip().removeprefix("segsim: "))
    report = json.loads(done.stdout)
    return Measurement(
        report["frame_hz"], report["vlcd"], report["mux"], report["bias"], report["inversion"],
        report["periods"], {each["name"]: each["levels"] for each in report["channels"]},
        [Pair(each["com"], each["seg"], each["rms"], each["dc"], each["model_rms"])
         for each in report["elements"]], report["differences"], report["notes"])
