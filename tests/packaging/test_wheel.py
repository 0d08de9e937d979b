"""The wheel, as tests/frontends/python/run.sh has installed it."""

from importlib import metadata
from pathlib import Path


def test_it_has_its_licence_as_a_file_and_in_its_metadata() -> None:
    wheel = metadata.distribution("segsim")
    assert wheel.metadata["License"] == "MIT"
    assert wheel.metadata.get_all("License-File") == ["LICENSE"]
    [licence] = [file for file in wheel.files or [] if file.name == "LICENSE"]
    assert licence.read_text() == (Path(__file__).parents[2] / "LICENSE").read_text()
