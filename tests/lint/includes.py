#!/usr/bin/env python3
"""Fails on an include that points up, leaves the public interface, or closes a circle.

Usage: includes.py ROOT
"""

import graphlib
import re
import sys
from collections.abc import Iterator
from pathlib import Path

# From the top down. A folder may include its own headers and those of lower layers. One that is not
# listed counts as the nearest listed folder around it.
LAYERS = [
    "frontends/web/engine/command",
    "frontends/cli/commands",
    "frontends/cli",
    "frontends/avr frontends/stm32 frontends/linux/server frontends/linux/preload frontends/replay "
    "frontends/measure frontends/arduino",
    "frontends/avr/diagnosis frontends/stm32/diagnosis frontends/linux",
    "frontends/avr/idle frontends/stm32/cortex_m",
    "frontends/avr/peripherals frontends/stm32/peripherals",
    "frontends/avr/cpu frontends/stm32/soc",
    "frontends/avr/parts frontends/stm32/families",
    "frontends/mcu",
    "frontends/session",
    "frontends/report",
    "frontends/window",
    "frontends/panel",
    "frontends/panel/drawing",
    "frontends/common frontends/xlsx",
    "sim/api",
    "sim/scenario sim/replay sim/sweep sim/encode sim/measure",
    "sim/board",
    "sim/record",
    "sim/diagnosis sim/wiring",
    "sim/mcu",
    "sim/bus sim/display",
    "sim/events sim/glass",
    "sim/chips",
    "sim/findings sim/files",
    "waveforms waveforms/capture",
    "core frontends/web/engine/libraries frontends/web/engine/system",
    "support",
]
LAYER_OF = {folder: layer for layer, folders in enumerate(LAYERS) for folder in folders.split()}
TOPS = sorted({folder.partition("/")[0] for folder in LAYER_OF})

# These never include one another, whatever their layers.
HOSTS = ("frontends/arduino/", "frontends/avr/", "frontends/stm32/", "frontends/linux/",
         "frontends/replay/")

# All that these may include beyond their own folder and the public headers.
FENCES = {
    "frontends/": ("support/", "waveforms/capture/"),
    "core/": ("support/units.h", "support/fields.h", "support/bit_time.h"),
}


def folder_of(name: str) -> str:
    """The nearest listed folder around a file, or "" if there is none."""
    return next((f.as_posix() for f in Path(name).parents if f.as_posix() in LAYER_OF), "")


def module_of(name: str) -> str:
    return name.removesuffix(".c").removesuffix(".h")


def includes_of(path: Path) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(path.read_text().splitlines(), 1):
        if match := re.match(r'\s*#\s*include\s*(?:"(.*)"|<((?:\w+/)+\w+\.h)>)', line):
            top = (match[2] or "").partition("/")[0]
            if match[1] or top in TOPS:
                yield number, match[1] or match[2]


def fault_of(name: str, included: str) -> str:
    own, target = folder_of(name), folder_of(included)
    if not target:
        return "does not name its folder from the top of the tree"
    if target != own and LAYER_OF[target] <= LAYER_OF[own]:
        return f"is not below {own}/"
    if name.startswith(HOSTS) and any(included.startswith(host) and not name.startswith(host)
                                      for host in HOSTS):
        return "belongs to another host"
    for folder, allowed in FENCES.items():
        if name.startswith(folder) and not included.startswith((folder, *allowed)):
            return f"is closed to {folder}"
    return ""


def faults(root: Path) -> Iterator[str]:
    uses: dict[str, set[str]] = {}
    for top in TOPS:
        for path in sorted((root / top).rglob("*.[ch]")):
            name = path.relative_to(root).as_posix()
            if "/include/segsim/" in name:
                yield from (f"{name}:{n}: {i} is private" for n, i in includes_of(path))
                continue
            if not folder_of(name):
                yield f"{name}: its folder has no layer in tests/lint/includes.py"
                continue
            for number, included in includes_of(path):
                if fault := fault_of(name, included):
                    yield f"{name}:{number}: {included} {fault}"
                elif module_of(included) != module_of(name):
                    uses.setdefault(module_of(name), set()).add(module_of(included))
    try:
        graphlib.TopologicalSorter(uses).prepare()
    except graphlib.CycleError as error:
        yield "a circle of includes: " + " -> ".join(reversed(error.args[1]))


def main() -> int:
    found = list(faults(Path(sys.argv[1])))
    for fault in found:
        print(fault, file=sys.stderr)
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
