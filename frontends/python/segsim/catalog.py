"""What `segsim list` says: each name with its summary."""

from . import _enums
from ._library import api, decoded


def _listed(kind: str) -> dict[str, str]:
    entries: dict[str, str] = {}
    index = 0
    while name := api["list_name"](_enums.LIST[kind], index):
        entries[decoded(name)] = decoded(api["list_summary"](_enums.LIST[kind], index))
        index += 1
    return entries


def parts() -> dict[str, str]:
    """The name of each part, with its summary."""
    return _listed("parts")


def glasses() -> dict[str, str]:
    """The name of each built-in glass, with its summary."""
    return _listed("glasses")


def finding_kinds() -> dict[str, str]:
    """The id of each kind of finding, with its summary."""
    return _listed("findings")
