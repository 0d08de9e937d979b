"""The pages for Python and the example are true."""

import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest


def run_examples(source, page, folder):
    (folder / "examples").symlink_to(source / "examples")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    subprocess.run([source / "tests/docs/run-examples.sh", source / page], check=True,
                   cwd=folder, env={**os.environ, "PATH": path, "PYTHONDONTWRITEBYTECODE": "1"})


def test_the_guide(source, tmp_path):
    run_examples(source, "docs/guides/driver.md", tmp_path)
    assert (tmp_path / "test_digit.py").exists()


def test_the_page(source, tmp_path):
    run_examples(source, "docs/python.md", tmp_path)
    assert {"first.py", "lcd.py", "test_lcd.py"} <= {file.name for file in tmp_path.iterdir()}


def test_the_example_passes_and_plots(source, tmp_path):
    example = source / "examples/python/test_rms_formula.py"
    for arguments in (["-m", "pytest", "-q", "-p", "no:cacheprovider", example],
                      [example, "rms.png"]):
        subprocess.run([sys.executable, "-B", *arguments], check=True, cwd=tmp_path)
    assert (tmp_path / "rms.png").read_bytes().startswith(b"\x89PNG")


def test_the_example_catches_a_wrong_formula(source):
    check = runpy.run_path(str(source / "examples/python/test_rms_formula.py"))["check"]
    with pytest.raises(AssertionError):
        check("pca8561a", lambda vlcd, mux, bias: (vlcd / 3 ** 0.5, vlcd / 3))
