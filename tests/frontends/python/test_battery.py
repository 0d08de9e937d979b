"""The chips' currents, and the share of time that a script is awake."""

import pytest

import segsim
from segsim.standins import run_for


def test_a_chip_gives_its_currents_and_what_they_leave_out():
    with segsim.Board("pca8561a") as board:
        chip = board.chips[0]
        assert board.awake is None
        board.run("wait 1s\n i2c write 38 02 0D\n wait 1s\n expect current above 0.59uA")
        assert (chip.vdd_current, chip.lcd_current) == pytest.approx((0.6e-6, 0))
        assert chip.average_current == pytest.approx((0.017e-6 + 0.6e-6) / 2, rel=1e-3)
        assert chip.charge == pytest.approx(0.617e-6, rel=1e-3)
        assert "bus traffic" in chip.current_caveat


@pytest.mark.parametrize("body, awake", [
    ("while True: time.sleep_us(1000); time.sleep_ms(9)", 0.1),
    ("while True: time.sleep_us(1000); machine.lightsleep(9)", 0.1),
    ("machine.Timer(period=10, callback=lambda _: time.sleep_us(1000))", 0.1),
    ("time.sleep_us(100_000)", 0.1),
    ("while True: time.ticks_ms()", 1),
    ("while True: pass", 1),
])
def test_a_script_is_awake_unless_it_sleeps(segsim_board, tmp_path, body, awake):
    script = tmp_path / "main.py"
    script.write_text(f"import machine, time\n{body}\n")
    board = segsim_board("pca8561a")
    run_for(1, script)
    assert board.awake == pytest.approx(awake, abs=0.002)
