"""Tests as a user of release 1.2.0 would write them. They pass under that release."""

from pathlib import Path

import pytest

import segsim

FOLDER = Path(__file__).parents[1]
SHOW_SEVEN = bytes.fromhex("02 01 00 04 00 00 06 00 00 02 00 00 02")


def test_a_screen_and_its_coverage(segsim_board):
    board = segsim_board("pca8561a,vlcd=3V", glass=FOLDER / "listed.glass")
    board.i2c.write(0x38, SHOW_SEVEN)
    board.settle()
    board.expect_screen(FOLDER / "seven")
    assert [element.lit for element in board.find("B1-B3")] == [True, True, False]
    assert board.why_not("7") is None
    assert "B3" in segsim.Suite(board).never_lit


def test_a_finding_names_this_file():
    with segsim.Board("pca8561a") as board:
        with pytest.raises(segsim.Nack):
            board.i2c.write(0x70, SHOW_SEVEN)
        assert Path(board.findings[0].origin.file).name == Path(__file__).name


def test_a_held_register_and_the_controller():
    with segsim.Board("pca8561a") as board:
        sensor = board.add_device(0x48)
        sensor.hold(1, [0x80])
        board.i2c.write(0x48, [1, 0])
        assert sensor.get(1) == b"\x80"
    with segsim.Board("stm32lcd") as board:
        board.write_register("FCR", 0x1440)
        assert board.read_register("FCR") == 0x1440


def test_the_worst_case_and_an_oscilloscope():
    rows = segsim.sweep("pca8561a", mux=4, bias="1/3", vth_off=1.2, vth_on=1.7, worst_case=True,
                        check=True)
    assert rows.passed and rows[0].von_min < rows[0].von
    com = [3 * (i % 200 < 100) for i in range(2000)]
    measured = segsim.measure([i * 1e-4 for i in range(2000)],
                              {"COM": com, "SEG": [3 - volts for volts in com]})
    assert measured.frame_hz == pytest.approx(50)
    assert measured.elements[0].rms == pytest.approx(3)
