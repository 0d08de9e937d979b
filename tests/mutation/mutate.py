#!/usr/bin/env python3
"""Changes operators and constants, one at a time, and reports the share that the tests catch."""

import argparse
import math
import signal
import sys
import tempfile
import time
from collections import Counter
from enum import Enum
from pathlib import Path

from harmless import LIST, read_harmless
from mutants import Key, Mutant, mutants_of
from runner import WALL_SECONDS, run_test
from build_copy import BuildCopy, Program, find_programs

SOURCE = Path(__file__).resolve().parents[2]
SUBJECTS = ("core/**/*.[ch]", "waveforms/meter*.c", "waveforms/sample.c")
# These link the subjects. The capture readers use none of them, and take longer than all the rest.
TESTS = r"^(core|sim|support|waveforms)/(?!capture/)"
GOAL_PERCENT = 95


class Verdict(Enum):
    CAUGHT = "caught"
    SURVIVED = "survived"
    LISTED = "listed as harmless"
    SAME_CODE = "compiled to the same code"
    INVALID = "did not compile"


class Judge:
    def __init__(self, copy: BuildCopy, programs: list[Program]) -> None:
        self.copy = copy
        self.seconds = {program: self.time_unchanged(program) for program in programs}
        self.tries: Counter[tuple[str, str]] = Counter()
        self.catches: Counter[tuple[str, str]] = Counter()

    def time_unchanged(self, program: Program) -> float:
        path = self.copy.link(program, [])
        outcome = run_test(path, program.environment, WALL_SECONDS) if path else None
        if not outcome or not outcome.passed:
            raise SystemExit(f"{program.name} fails without any mutant")
        return outcome.cpu_seconds

    def catch_rate(self, program: Program, key: Key) -> float:
        """Catches to expect for each second, from the program's record near this mutant."""
        link_seconds = 0.03
        chance = 0.8 if Path(key.file).stem in program.name else 0.2
        for place in places_of(key):
            record = program.name, place
            chance = (self.catches[record] + 2 * chance) / (self.tries[record] + 2)
        return chance / (self.seconds[program] + link_seconds)

    def verdict_on(self, mutant: Mutant) -> Verdict:
        changed = self.copy.compile(mutant)
        if not changed:
            return Verdict.INVALID if changed is None else Verdict.SAME_CODE
        for program in sorted(self.seconds, key=lambda each: -self.catch_rate(each, mutant.key)):
            path = self.copy.link(program, changed)
            if not path:
                return Verdict.INVALID
            limit = math.ceil(4 * self.seconds[program] + 0.5)
            caught = not run_test(path, program.environment, limit).passed
            for place in places_of(mutant.key):
                self.tries[program.name, place] += 1
                self.catches[program.name, place] += caught
            if caught:
                return Verdict.CAUGHT
        return Verdict.SURVIVED


def places_of(key: Key) -> tuple[str, str]:
    return key.file, f"{key.file} {key.definition}"


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="./dev mutate", description=__doc__)
    parser.add_argument("files", nargs="*", metavar="FILE",
                        help=f"what to change (default: {' '.join(SUBJECTS)})")
    parser.add_argument("--count", type=int, default=400,
                        help="how many mutants to test (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=0, help="chooses them (default: %(default)s)")
    parser.add_argument("--all", action="store_true", help="test every mutant")
    parser.add_argument("--harmless", action="store_true",
                        help=f"test those in {LIST.name} instead, and fail if one is caught")
    parser.add_argument("--tests", default=TESTS, metavar="REGEX",
                        help="the test programs to run (default: %(default)s)")
    parser.add_argument("--build", type=Path, default=SOURCE / "build-mutate", metavar="FOLDER",
                        help="a finished build of the mutate preset")
    options = parser.parse_args()
    if options.count < 1:
        parser.error("--count must be at least 1")
    return options


def find_mutants(files: list[str], copy: BuildCopy) -> list[Mutant]:
    for file in files:
        if file not in copy.texts:
            raise SystemExit(f"{file} is not a source file of the tests that are run")
    return [mutant for file in files for mutant in mutants_of(file, copy.texts[file])]


def describe(mutant: Mutant) -> str:
    key = mutant.key
    return f"{key.file}:{mutant.line_number}: {key.definition}: {key.change} in: {key.line}"


def report_stale(harmless: dict[Key, int]) -> bool:
    files = {key.file for key in harmless if (SOURCE / key.file).is_file()}
    current = {mutant.key for file in files
               for mutant in mutants_of(file, (SOURCE / file).read_text(encoding="utf-8"))}
    stale = [key for key in harmless if key not in current]
    for key in stale:
        print(f"{LIST.relative_to(SOURCE)}:{harmless[key]}: '{key.change}' no longer matches "
              f"anything in {key.file}")
    return bool(stale)


def judge_sample(judge: Judge, mutants: list[Mutant], harmless: dict[Key, int],
                 count: int) -> Counter[Verdict]:
    """Survivors are printed as they are found, since a run takes minutes."""
    tally: Counter[Verdict] = Counter()
    for mutant in mutants:
        verdict = Verdict.LISTED if mutant.key in harmless else judge.verdict_on(mutant)
        tally[verdict] += 1
        tested = tally[Verdict.CAUGHT] + tally[Verdict.SURVIVED]
        if verdict == Verdict.SURVIVED:
            print(describe(mutant), flush=True)
        if verdict in (Verdict.CAUGHT, Verdict.SURVIVED) and tested % 50 == 0:
            print(f"({tested} tested)", file=sys.stderr)
        if tested == count:
            break
    return tally


def report_share(tally: Counter[Verdict]) -> bool:
    caught, tested = tally[Verdict.CAUGHT], tally[Verdict.CAUGHT] + tally[Verdict.SURVIVED]
    print(", ".join(f"{tally[verdict]} {verdict.value}" for verdict in Verdict))
    if tested:
        print(f"The tests caught {caught} of {tested}: {100 * caught / tested:.1f} %; "
              f"the goal is {GOAL_PERCENT} %")
    return tested > 0 and 100 * caught >= GOAL_PERCENT * tested


def check_harmless(judge: Judge, mutants: list[Mutant]) -> bool:
    wrong = 0
    for mutant in mutants:
        if judge.verdict_on(mutant) == Verdict.CAUGHT:
            print(describe(mutant), flush=True)
            wrong += 1
    print(f"The tests caught {wrong} of the {len(mutants)} that are listed as harmless")
    return not wrong


def main() -> int:
    options = parse_options()
    began = time.monotonic()
    harmless = read_harmless()
    stale = report_stale(harmless)
    build = options.build.resolve()
    programs = find_programs(build, options.tests)
    if not programs:
        raise SystemExit(f"no test matches {options.tests}")
    files = sorted({str(Path(file)) for file in options.files} or {
        str(path.relative_to(SOURCE)) for pattern in SUBJECTS for path in SOURCE.glob(pattern)})
    with tempfile.TemporaryDirectory(prefix="segsim-mutate-") as folder:
        copy = BuildCopy(SOURCE, build, programs, Path(folder))
        mutants = find_mutants(files, copy)
        print(f"{len(mutants)} possible mutants, {len(programs)} test programs", flush=True)
        judge = Judge(copy, programs)
        if options.harmless:
            good = check_harmless(judge, [each for each in mutants if each.key in harmless])
        elif options.all:
            good = report_share(judge_sample(judge, mutants, harmless, len(mutants)))
        else:
            mutants.sort(key=lambda mutant: mutant.rank(options.seed))
            good = report_share(judge_sample(judge, mutants, harmless, options.count))
    print(f"It took {time.monotonic() - began:.0f} s")
    return 0 if good and not stale else 1


if __name__ == "__main__":
    # Either signal then unwinds, which removes the copy.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        sys.exit(main())
    except KeyboardInterrupt:
        sys.exit(130)
