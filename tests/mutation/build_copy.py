"""A private copy of a CMake build, in which single objects are compiled and tests linked again."""

import json
import re
import shlex
import shutil
import subprocess
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from c_source import Definition, definitions, names_affected_by
from mutants import Mutant


@dataclass(frozen=True)
class Program:
    """A test program. Its paths are relative to the build folder."""

    name: str
    path: str
    link: tuple[str, ...]
    objects: frozenset[str]
    environment: tuple[str, ...]


def output_of(command: list[str], folder: Path) -> str:
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def target_of(command: list[str]) -> str:
    return command[command.index("-o") + 1]


def with_target(command: Iterable[str], target: str) -> list[str]:
    words = list(command)
    words[words.index("-o") + 1] = target
    return words


def find_programs(build: Path, pattern: str) -> list[Program]:
    programs = []
    for test in json.loads(output_of(["ctest", "--show-only=json-v1"], build))["tests"]:
        if not re.search(pattern, test["name"]):
            continue
        if "command" not in test:
            raise SystemExit(f"{test['name']} has not been built in {build}")
        path = str(Path(test["command"][0]).relative_to(build))
        commands = output_of(["ninja", "-t", "commands", path], build)
        steps = [shlex.split(step) for step in commands.splitlines()[-1].split("&&")]
        link = next(step for step in steps if "-o" in step)
        objects = frozenset(re.findall(r" -o (\S+\.o) ", commands))
        properties = {entry["name"]: entry["value"] for entry in test["properties"]}
        environment = tuple(properties.get("ENVIRONMENT", ()))
        programs.append(Program(test["name"], path, tuple(link), objects, environment))
    return programs


def find_inputs(build: Path, source: Path, objects: Iterable[str]) -> dict[str, list[str]]:
    """The project's files that each object is compiled from."""
    inputs = {}
    for record in output_of(["ninja", "-t", "deps", *objects], build).strip().split("\n\n"):
        heading, *lines = record.splitlines()
        paths = [(build / line.strip()).resolve() for line in lines]
        inputs[heading.split(":")[0]] = [
            str(path.relative_to(source)) for path in paths if path.is_relative_to(source)]
    return inputs


def copy_files(names: Iterable[str], origin: Path, destination: Path) -> None:
    for name in set(names):
        (destination / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(origin / name, destination / name)


class BuildCopy:
    def __init__(self, source: Path, build: Path, programs: list[Program], folder: Path) -> None:
        self.source, self.build = folder / "source", folder / "build"
        objects = {name for program in programs for name in program.objects}
        self.inputs = find_inputs(build, source, objects)
        self.commands: dict[str, list[str]] = {}
        for entry in json.loads((build / "compile_commands.json").read_text()):
            command = [word.replace(str(source), str(self.source))
                       for word in shlex.split(entry["command"])]
            self.commands[target_of(command)] = command
        archives = {word for program in programs for word in program.link
                    if word.endswith(".a") and not Path(word).is_absolute()}
        files = {name for names in self.inputs.values() for name in names}
        copy_files(objects | archives, build, self.build)
        copy_files(files, source, self.source)
        self.texts = {name: (self.source / name).read_text(encoding="utf-8") for name in files}
        # gold links these programs several times faster than the default.
        self.linker = ["-fuse-ld=gold"] if shutil.which("ld.gold") else []

    def objects_affected_by(self, mutant: Mutant) -> list[str]:
        """Most files include most headers, but few use any one definition."""
        file = mutant.key.file
        objects = [name for name, inputs in sorted(self.inputs.items()) if file in inputs]
        if not file.endswith(".h"):
            return objects
        headers = [definition for name, text in self.texts.items() if name.endswith(".h")
                   for definition in parsed(text)]
        names = names_affected_by(mutant.definition, headers)
        if names is None:
            return objects
        mention = re.compile(rf"\b({'|'.join(map(re.escape, names))})\b")
        return [name for name in objects if mention.search(self.texts[self.inputs[name][0]])]

    def compile(self, mutant: Mutant) -> list[str] | None:
        """The objects whose code the mutant changes, or None if it does not compile."""
        path, original = self.source / mutant.key.file, self.texts[mutant.key.file]
        path.write_text(mutant.apply(original), encoding="utf-8")
        changed = []
        try:
            for name in self.objects_affected_by(mutant):
                command = [*with_target(self.commands[name], mutated(name)), "-w", "-pipe"]
                if subprocess.run(command, cwd=self.build, capture_output=True).returncode:
                    return None
                if (self.build / mutated(name)).read_bytes() != (self.build / name).read_bytes():
                    changed.append(name)
        finally:
            path.write_text(original, encoding="utf-8")
        return changed

    def link(self, program: Program, changed: list[str]) -> Path | None:
        """The changed objects come first, so the linker leaves their originals in the archives."""
        compiler, *words = with_target(program.link, "program")
        command = [compiler, *self.linker,
                   *(mutated(name) for name in changed if name in program.objects),
                   *(word for word in words if word not in changed)]
        failed = subprocess.run(command, cwd=self.build, capture_output=True).returncode
        return None if failed else self.build / "program"


def mutated(name: str) -> str:
    return name + ".mutant.o"


@cache
def parsed(text: str) -> list[Definition]:
    return list(definitions(text))
