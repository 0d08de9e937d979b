import re
import subprocess

import pytest

import segsim


def test_ngspice_runs_the_deck_of_a_board(tmp_path):
    deck = tmp_path / "glass.cir"
    with segsim.Board("pca8561a", glass="pca8561-ard") as board:
        with pytest.raises(segsim.Error, match="is off"):
            board.save_spice(deck)
        assert not deck.exists()
        board.i2c.write(0x38, bytes.fromhex("02 01 00 46"))
        board.save_spice(deck, ["1J", "1H"])
    printed = subprocess.check_output(["ngspice", "-n", "-b", deck], text=True)
    volts = {name: float(rms) for name, rms in re.findall(r"^rms_(\w+) = (.+)", printed, re.M)}
    assert volts == pytest.approx({"1j": 3.3 * 0.577, "1h": 3.3 * 0.333}, abs=0.003)
