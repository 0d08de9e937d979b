#!/usr/bin/env python3
"""Fails on a type name that two headers define, so that each name means one thing.

Usage: type_names.py ROOT
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

from includes import TOPS

COMMENT_OR_STRING = re.compile(r'/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"', re.DOTALL)
TAG = re.compile(r"\b(?:struct|union|enum)\s+(\w+)\s*\{")
# A typedef's name stands before its parameters, its size or its semicolon. A body is passed over.
TYPEDEF = re.compile(r"^typedef\b(?:[^;{]*\{(?:.*?\n\}|[^\n]*\}))?[^;(\[{]*?(?:\(\s*\*\s*)?"
                     r"\b(\w+)\s*(?:[;\[)]|\((?!\s*\*))", re.DOTALL | re.MULTILINE)
# This only gives a short name to a type that is defined elsewhere.
ALIAS = re.compile(r"typedef\s+(?:struct|union|enum)\s+(\w+)\s+\1\s*;")


def definitions_of(path: Path) -> Iterator[tuple[int, str]]:
    code = COMMENT_OR_STRING.sub(lambda match: "\n" * match[0].count("\n"), path.read_text())
    for match in (*TAG.finditer(code), *TYPEDEF.finditer(code)):
        if not ALIAS.match(match[0]):
            yield code.count("\n", 0, match.start(1)) + 1, match[1]


def faults(root: Path) -> Iterator[str]:
    first_header: dict[str, str] = {}
    for top in TOPS:
        for path in sorted((root / top).rglob("*.h")):
            header = path.relative_to(root).as_posix()
            for number, name in definitions_of(path):
                if first_header.setdefault(name, header) != header:
                    yield f"{header}:{number}: {name} is also a type in {first_header[name]}"


if __name__ == "__main__":
    sys.exit("\n".join(faults(Path(sys.argv[1]))) or None)
