#!/usr/bin/env python3
"""Turns the comments of public C headers into pages for Sphinx. Usage: headers.py FOLDER HEADER...

A header's first comment introduces its page. A comment that stands alone begins a section, with its
first sentence as the heading. Any other comment describes the declarations that follow it, up to
the next comment or empty line. A function without a comment is an error, unless its enum of
properties describes it.
"""

import re
import sys
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

COMMENT = r"/\*.*?\*/"
PIECE = re.compile(rf"^(?:{COMMENT}|enum [^;{{]*\{{.*?^\}};|(?:SEGSIM_API|typedef) [^;]*;"
                   r"|#define (?!SEGSIM_API )\w+ [^\n]+|$)", re.MULTILINE | re.DOTALL)
ENUMERATOR = re.compile(rf"(?:^ +({COMMENT})\n)?^ +(\w+[^,/\n]*),? *({COMMENT})?",
                        re.MULTILINE | re.DOTALL)
PROPERTIES = re.compile(r"enum (\w+) which\)")


@dataclass
class Entry:
    """A comment, and the declarations that it describes."""

    comment: str = ""
    declarations: list[str] = field(default_factory=list)


def entries(header: str) -> Iterator[Entry]:
    entry = Entry()
    for piece in PIECE.findall(header):
        is_declaration = bool(piece) and not piece.startswith("/*")
        if not is_declaration or (entry.declarations and PROPERTIES.search(piece)):
            if entry.comment or entry.declarations:
                yield entry
            entry = Entry(comment="" if is_declaration else piece)
        if is_declaration:
            entry.declarations.append(piece)


def marked_up(paragraph: str) -> str:
    if paragraph.startswith("    "):
        return f".. code-block:: c\n\n{paragraph}"
    text = re.sub(r"[*|\\]", r"\\\g<0>", " ".join(paragraph.split()))
    text = re.sub(r"\b(segsim_[a-z0-9_]+)\(\)", r":c:func:`\1`", text)
    text = re.sub(r"\benum (segsim_\w+)", r":ref:`enum \1 <\1>`", text)
    text = re.sub(r"<segsim/(\w+)\.h>", r":doc:`\1`", text)
    return re.sub(r"\bSEGSIM_[A-Z0-9_]+", r":c:enumerator:`\g<0>`", text)


def prose(comment: str) -> str:
    lines = re.sub(r"^ \* ?", "", comment[2:-2].strip(" "), flags=re.MULTILINE).strip("\n")
    return "\n\n".join(marked_up(paragraph) for paragraph in lines.split("\n\n"))


def directive(kind: str, signatures: list[str], body: str) -> str:
    return f".. c:{kind}:: " + "\n      ".join(signatures) + "\n\n" + textwrap.indent(body, "   ")


def enum_text(declaration: str, text: str) -> str:
    """Not as Sphinx's own enum, which cannot have the name of a function, as many of these do."""
    head, _, body = declaration.partition("{")
    members = [part for above, member, beside in ENUMERATOR.findall(body)
               for part in (prose(above), directive("enumerator", [member.strip()], prose(beside)))]
    labels = [f".. _{name}:\n\n.. rubric:: enum {name}" for name in head.split()[1:]]
    return "\n\n".join(filter(None, [*labels, text, *members]))


def signature(declaration: str) -> str:
    """A handle is shown by its name alone, since its struct is opaque."""
    words = re.sub(r"^(SEGSIM_API|typedef( struct \w+)?) ", "", declaration.rstrip(";"))
    return " ".join(words.split())


def section(text: str) -> str:
    heading, _, rest = text.partition(". ")
    return f"{heading.rstrip('.')}\n{'-' * len(heading)}\n\n{rest}"


def entry_text(entry: Entry) -> str:
    if not entry.declarations:
        return section(prose(entry.comment))
    first = entry.declarations[0]
    properties = PROPERTIES.search(first)
    lead = marked_up(f"Returns a property in enum {properties[1]}.") if properties else ""
    text = f"{lead} {prose(entry.comment)}".strip()
    if first.startswith("enum"):
        return enum_text(first, text)
    if first.startswith("#define"):
        return directive("macro", [first.split()[1]], text)
    if not text:
        raise ValueError(f"no comment describes {signature(first)}")
    kind = "type" if first.startswith("typedef") else "function"
    return directive(kind, [signature(each) for each in entry.declarations], text)


def page(path: Path) -> str:
    introduction, *rest = entries(path.read_text(encoding="utf-8"))
    title = f"<segsim/{path.name}>"
    return "\n\n".join([f"{title}\n{'=' * len(title)}", prose(introduction.comment),
                        *map(entry_text, rest)]) + "\n"


def main(folder: Path, *headers: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for header in headers:
        try:
            (folder / f"{header.stem}.rst").write_text(page(header), encoding="utf-8")
        except ValueError as error:
            sys.exit(f"{header}: {error}")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
