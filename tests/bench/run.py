#!/usr/bin/env python3
"""Prints the tables of docs/performance.md, and each single measurement on standard error.

Usage: run.py BUILD [WORD]

With a WORD it measures only the rows that have it in their title or in their table's.
"""

import math
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterable
from contextlib import chdir
from pathlib import Path

from measure import Failure, Result, Work, measure, run
from rows import Rows, command_rows, firmware_rows

SOURCE = Path(__file__).resolve().parents[2]
RELEASE, RELEASE_COMMIT = "1.1.0", "3e8de96"


def build_release(build: Path) -> Path:
    """Builds the release from this repository's history, once, and returns its `segsim`."""
    folder = build / f"release-{RELEASE}"
    if not (folder / "built").exists():
        print(f"Building release {RELEASE}", file=sys.stderr)
        folder.mkdir(exist_ok=True)
        run("git", "-C", SOURCE, "archive", "-o", folder / "source.tar", RELEASE_COMMIT)
        run("tar", "-xf", folder / "source.tar", "-C", folder)
        run("cmake", "-S", folder, "-B", folder / "build", "-G", "Ninja", "-DSEGSIM_PICTURES=OFF")
        run("cmake", "--build", folder / "build")
        (folder / "built").touch()
    return folder / "build" / "segsim"


def figure(value: float) -> str:
    """Two significant digits, since times do not repeat to more."""
    decimals = 1 - math.floor(math.log10(float(f"{value:.2g}")))
    return f"{round(value, decimals):,.{max(0, decimals)}f}"


def span(values: Iterable[float]) -> str:
    ordered = sorted(values)
    least, most = figure(ordered[0]), figure(ordered[-1])
    return least if least == most else f"{least}–{most}"


def print_heading(*columns: str) -> None:
    print(f"\n| {' | '.join(columns)} |\n|{'---|' * len(columns)}", flush=True)


def print_row(*cells: str) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def gains(results: list[Result]) -> str:
    """How many times as fast as the release, and as the yardstick if there is one."""
    text = span(r.release.seconds / r.ours.seconds for r in results)
    yardstick = results[0].work.yardstick
    if yardstick:
        ratios = span(r.yardstick.seconds / yardstick.share / r.ours.seconds for r in results)
        text += f" ({yardstick.name}: {ratios})"
    return text


class Bench:
    def __init__(self, build: Path, word: str) -> None:
        self.builds = build / "segsim", build_release(build)
        self.word = word.lower()
        self.results: list[Result] = []

    def wants(self, title: str) -> bool:
        return self.word in title.lower()

    def measure(self, work: Work) -> Result:
        result = measure(work, *self.builds)
        name = " ".join([*work.arguments.split(), work.variant]).strip()
        print(f"    {name}: {result.ours} against {result.release}", file=sys.stderr)
        self.results.append(result)
        return result

    def table(self, name: str, rows: Rows, column: str, value: Callable[[Result], float]) -> None:
        titles = [title for title in rows if self.wants(f"{name} {title}")]
        if titles:
            print_heading(name, column, f"Speed against {RELEASE}")
        for title in titles:
            results = [self.measure(work) for work in rows[title]]
            print_row(title, span(map(value, results)), gains(results))

    def memory_table(self) -> None:
        by_command = defaultdict(list)
        for result in self.results:
            by_command[result.work.arguments.split()[0]].append(result)
        if by_command:
            print_heading("Peak memory", "MB", f"Share of {RELEASE}'s")
        for command, results in by_command.items():
            print_row(f"`{command}`", span(r.ours.megabytes for r in results),
                      span(r.ours.megabytes / r.release.megabytes for r in results))


def describe_machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    versions = (run(tool, "--version").decode().splitlines()[0] for tool in ("cc", "verilator"))
    processor = model[1] if model else os.uname().machine
    return f"{processor}, {os.cpu_count()} cores; {'; '.join(versions)}"


def main(build: Path, word: str) -> None:
    os.environ["PATH"] = f"{build}:{build / 'tests'}:{os.environ['PATH']}"
    bench = Bench(build, word)
    print(describe_machine())
    with tempfile.TemporaryDirectory(dir=build) as folder, chdir(folder):
        bench.table("Firmware", firmware_rows(), "Times real time",
                    lambda r: r.work.simulated_s / r.ours.seconds)
        bench.table("Command", command_rows(), "Milliseconds", lambda r: r.ours.seconds * 1e3)
        bench.memory_table()
        if bench.wants("Verilator"):
            print_heading("Work", "segsim", "Verilator", "Speed", "Dump")
            subprocess.run(["against-verilator", "."], check=True)
        elif not bench.results:
            raise Failure(f"no row or table has '{word}' in its title")


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    try:
        main(Path(sys.argv[1]).resolve(), "".join(sys.argv[2:]))
    except (Failure, subprocess.CalledProcessError) as failure:
        sys.exit(str(failure))
