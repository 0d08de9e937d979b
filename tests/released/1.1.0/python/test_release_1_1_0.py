"""Tests as a user of release 1.1.0 would write them. They pass under that release."""

import subprocess
import sys
from pathlib import Path

import pytest

import segsim
from segsim.standins import in_force, run_for

HERE = Path(__file__).parent
SHOW_TEST = bytes.fromhex("02 01 00 46 64 00 90 09 00 30 06 00 18 81 00")


def test_a_board_shows_what_is_written():
    with segsim.Board("pca8561a,vlcd=3V", glass="pca8561-ard", seed=1) as board:
        assert board.i2c.scan() == [0x38]
        board.i2c.write(0x38, SHOW_TEST)
        board.settle()
        assert board.text == "TEST" and board.shows("TEST", exactly=True)
        assert "1A" in board.lit
        assert board.element("1A").rms == pytest.approx(1.732, abs=0.001)
        chip = board.chips[0]
        assert (chip.mode, chip.bias, chip.enabled, chip.frame_rate) == ("1:4", "1/3", True, 64)
        assert board.history[-1].text == "TEST"
        assert board.warnings == [] and board.why is None
        with board.record("COM0/SEG1") as (waveform,):
            board.advance(0.1)
        assert max(waveform.volts) == pytest.approx(3)


def test_mistakes_raise_their_own_exceptions():
    with pytest.raises(segsim.Error):
        segsim.Board("no-such-part")
    board = segsim.Board("pca8561a")
    with pytest.raises(segsim.Nack):
        board.i2c.write(0x70, b"\0")
    assert board.findings[0].id == "no-ack"
    with pytest.raises(segsim.ExpectationFailed):
        board.run("expect on COM0/SEG0")


def test_spi_pins_and_supplies():
    board = segsim.Board("pca8561b", glass="pca8561-ard")
    board.spi.write(SHOW_TEST)
    assert board.text == "TEST"
    board.set_pin("rst", 0)
    board.advance(0.1)
    assert (board.pin("rst"), board.blank_cause) == (0, "in-reset")
    board.set_supply("vdd", 0)
    board.advance(0.1)
    assert board.blank_cause == "no-power"


def test_scenarios_devices_and_dumps(tmp_path):
    board = segsim.Board("pca8561a", glass="lcd-s401m16kr")
    board.add_device(0x48).set(0, b"\x19\x80")
    board.dump(tmp_path / "waves.vcd", probes=["1A"])
    board.run("i2c write 48 00 read 2 expect 19 80")
    board.finish()
    assert "$enddefinitions" in (tmp_path / "waves.vcd").read_text()
    other = segsim.Board()
    other.run_file(HERE.parent / "ht1621.scn")
    assert other.text == "163.673"


def test_lists_and_sweeps():
    assert "pca8561a" in segsim.parts()
    assert "pca8561-ard" in segsim.glasses()
    assert "no-ack" in segsim.finding_kinds()
    rows = segsim.sweep("pca8561a", vlcd=(3, 4, 1))
    assert {row.vlcd for row in rows} == {3, 4}


def test_the_fixture_runs_a_script_on_simulated_time(segsim_board):
    board = segsim_board("pca8561a", glass="pca8561-ard", wires={"rst": 4})
    run_for(60.25, HERE / "greeter.py")
    assert board.now == pytest.approx(60.25, abs=0.01)
    assert board.text == "TEST"
    assert board.warnings == []


def test_stand_ins_work_without_the_fixture():
    board = segsim.Board("pca8561a", glass="pca8561-ard")
    with in_force(board, {}):
        from smbus2 import SMBus
        with SMBus(1) as bus:
            bus.write_i2c_block_data(0x38, SHOW_TEST[0], list(SHOW_TEST[1:]))
            assert bus.read_byte_data(0x38, 0x04) == 0x46
    assert board.text == "TEST"


@pytest.mark.parametrize("duration, status", [("2.25s", 0), ("2.75s", 1)])
def test_the_command_runs_a_script(tmp_path, duration, status):
    result = subprocess.run(
        [sys.executable, "-m", "segsim", HERE / "greeter.py", "--chip", "pca8561a", "--glass",
         "pca8561-ard", "--wire", "rst=4", "--for", duration, "--strict", "--vcd", "waves.vcd",
         "--expect", 'text "TEST"'], cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == status, result.stdout + result.stderr
    assert "found [56]" in result.stdout
    assert (tmp_path / "waves.vcd").stat().st_size > 0
