"""No look at the glass sees the picture from before a change."""

import random

import pytest

from segsim import Board

# On the built-in glass lcd-s401m16kr.
RAM = {"1234": "14 00 00 A6 00 00 FE 00 00 68", "1284": "14 00 00 B6 00 00 FE 00 00 78"}
SCENARIOS = ['expect text "{}"', '# first\nexpect text "{}"', 'within 100ms expect text "{}"',
             'for 20ms expect text "{}"', 'temperature 26C\nexpect text "{}"']


def write(board, text):
    board.i2c.write(0x38, bytes.fromhex("04" + RAM[text]))


def settled_board():
    board = Board("pca8561a", glass="lcd-s401m16kr")
    write(board, "1234")
    board.i2c.write(0x38, b"\x02\x01")
    board.settle()
    return board


def passes(run, scenario):
    try:
        run(scenario)
    except AssertionError:
        return False
    return True


@pytest.mark.parametrize("scenario", SCENARIOS)
@pytest.mark.parametrize("second", RAM)
@pytest.mark.parametrize("from_file", [False, True])
def test_a_scenario_sees_the_last_write(scenario, second, from_file, tmp_path):
    path = tmp_path / "t.scn"
    path.write_text(scenario.format("1234"))
    with settled_board() as board:
        write(board, second)
        passed = passes(board.run_file, path) if from_file else passes(board.run, path.read_text())
        assert passed == (second == "1234")


def change(board, chance):
    """Makes a change to a board that shows 1234, and returns what it then shows."""
    text = chance.choice(list(RAM))
    changes = [
        (text, lambda: write(board, text)),
        (text, lambda: board.run("i2c write 38 04 " + RAM[text])),
        ("", lambda: board.set_supply("vlcd", 2)),
        ("", lambda: board.run("supply vlcd 2V")),
        ("", lambda: board.set_pin("rst", 0)),
        ("", lambda: board.i2c.write(0x38, b"\x02\x00")),
        ("1234", lambda: board.set_clock(1024)),
        ("1234", lambda: setattr(board, "temperature", 30)),
    ]
    shown, make = chance.choice(changes)
    make()
    return shown


def test_random_changes_and_looks():
    for seed in range(200):
        chance = random.Random(seed)
        with settled_board() as board:
            board.advance(chance.random() / 50)
            shown = change(board, chance)
            claim = chance.choice(["1234", "1284", ""])
            looks = [
                lambda: board.text == claim,
                lambda: board.shows(claim),
                lambda: len(board.lit) == {"1234": 16, "1284": 18, "": 0}[claim],
                lambda: board.history[-1].text == claim,
                lambda: passes(board.run, chance.choice(SCENARIOS).format(claim)),
            ]
            assert chance.choice(looks)() == (claim == shown), seed


def test_after_advance_the_text_is_never_a_mixture():
    for milliseconds in range(32):
        with settled_board() as board:
            board.advance(milliseconds / 2000)
            board.i2c.write(0x38, b"\x04" + bytes(12))
            board.advance(0.012)
            assert board.text in ("1234", "")
