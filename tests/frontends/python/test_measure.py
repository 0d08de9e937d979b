import math
import os
from pathlib import Path

import numpy
import pytest

import segsim

# 1:4 with 1/3 bias at 3 V and 62.5 Hz, with the element on.
SECONDS = numpy.arange(500) * 1e-4
COM = numpy.resize(numpy.repeat([1, 0, 3, 2, 1, 2, 1, 2], 20), 500)
SEG = numpy.resize(numpy.repeat([2, 3, 0, 1, 2, 1, 2, 1], 20), 500)


def check(found, com, seg):
    assert (found.mux, found.bias, found.inversion) == (4, "1/3", "line")
    assert (found.frame_hz, found.vlcd) == pytest.approx((62.5, 3))
    assert found.levels[com] == pytest.approx([0, 1, 2, 3])
    (pair,) = found.elements
    assert (pair.com, pair.seg, pair.rms) == (com, seg, pytest.approx(math.sqrt(3), abs=1e-4))


def test_arrays_and_lists():
    check(segsim.measure(SECONDS, {"SEG3": SEG, "COM0": list(COM), "other": []}), "COM0", "SEG3")
    check(segsim.measure(SECONDS, {"a": COM, "b": SEG}, com="a", seg=["b"]), "a", "b")
    found = segsim.measure(SECONDS, {"COM": COM ** 2})
    assert (found.mux, found.bias, found.inversion, found.elements) == (None, None, None, [])


def test_a_board_is_the_model():
    board = segsim.Board("pca8561a,vlcd=3V")
    board.run("wait 1ms\n i2c write 38 02 01 00 01")
    channels = {"COM0": COM, "SEG0": SEG}
    assert segsim.measure(SECONDS, channels, model=board).differences == []
    found = segsim.measure(SECONDS, channels, model=board, probes="COM1/SEG0")
    assert found.elements[0].model_rms == pytest.approx(1) and "RMS" in found.differences[0]


@pytest.mark.parametrize("channels, com, message", [
    ({"COM": COM[1:]}, (), "499 samples"),
    ({"COM": COM * 0}, (), "flat"),
    ({"a": COM}, (), "no channel is a COM"),
    ({"a": COM}, "b", "'b' is no channel"),
])
def test_refusals(channels, com, message):
    with pytest.raises(segsim.Error, match=message):
        segsim.measure(SECONDS, channels, com=com)


def test_files_go_through_the_command(tmp_path, monkeypatch):
    path = tmp_path / "a.csv"
    numpy.savetxt(path, numpy.transpose([SECONDS, COM, SEG]), delimiter=",",
                  header="Time (s),CH1,CH2", comments="")
    monkeypatch.setenv("PATH", str(Path(os.environ["SEGSIM_WINDOW_LIBRARY"]).parent))
    check(segsim.measure_files(path, com="CH1", seg="CH2"), "CH1", "CH2")
    with pytest.raises(segsim.Error, match="say which channel"):
        segsim.measure_files(path)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(segsim.Error, match="needs the segsim command"):
        segsim.measure_files(path)
