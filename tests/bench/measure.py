"""Times a piece of work on this build and on an earlier release, and checks that both did it."""

import json
import math
import subprocess
import time
from dataclasses import dataclass
from pathlib import Path

# The builds take turns, so that a busy spell of the machine hits both. Short work gets more turns.
LEAST_TURNS = 3
LEAST_SECONDS = 1.5


class Failure(Exception):
    """A run has failed, or has done less than it was meant to."""


@dataclass(frozen=True)
class Yardstick:
    """Another program, which does the same work or a `share` of it."""

    name: str
    command: str
    share: float = 1


@dataclass(frozen=True)
class Work:
    """The arguments for segsim, and the least that its report must show."""

    arguments: str
    transfers: int
    simulated_s: float = 0
    yardstick: Yardstick | None = None
    variant: str = ""  # what the arguments do not show


@dataclass
class Cost:
    seconds: float = math.inf
    megabytes: float = math.inf

    def __str__(self) -> str:
        return f"{self.seconds * 1e3:.1f} ms, {self.megabytes:.1f} MB"


@dataclass(frozen=True)
class Result:
    work: Work
    ours: Cost
    release: Cost
    yardstick: Cost


def run(*command: str | Path) -> bytes:
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, check=False)
    if done.returncode != 0:
        output = (done.stdout + done.stderr).decode(errors="replace")
        raise Failure(f"{' '.join(map(str, command))} exited with {done.returncode}:\n{output}")
    return done.stdout


def run_timed(best: Cost, *command: str | Path) -> bytes:
    began = time.perf_counter()
    output = run(*command)
    best.seconds = min(best.seconds, time.perf_counter() - began)
    return output


def check_report(segsim: Path, work: Work, output: bytes) -> None:
    report = json.loads(output)
    bus = report["bus"]
    if bus["nacks"] or bus["transfers"] < work.transfers or report["time_s"] < work.simulated_s:
        raise Failure(f"{segsim} {work.arguments} had {bus} in {report['time_s']} s, where "
                      f"{work.transfers} transfers in {work.simulated_s} s were due")


def measure(work: Work, ours: Path, release: Path) -> Result:
    """The best time of each program, and the peak resident size of the two builds."""
    result = Result(work, Cost(), Cost(), Cost())
    builds = (ours, result.ours), (release, result.release)
    arguments = [*work.arguments.split(), "--quiet", "--strict", "--json", "-"]
    # A child of Python starts with Python's own peak, so the first turn runs under GNU time.
    for segsim, cost in builds:
        check_report(segsim, work, run_timed(cost, "time", "-f%M", "-opeak", segsim, *arguments))
        cost.megabytes = int(Path("peak").read_text()) * 1024 / 1e6
    turns, began = 1, time.perf_counter()
    while turns < LEAST_TURNS or time.perf_counter() - began < LEAST_SECONDS:
        turns += 1
        for segsim, cost in builds:
            check_report(segsim, work, run_timed(cost, segsim, *arguments))
        if work.yardstick:
            run_timed(result.yardstick, *work.yardstick.command.split())
    return result
