import signal
import subprocess
import sys

import pytest

SHOW = """
import time, machine
i2c = machine.I2C(0)
i2c.writeto(0x38, bytes.fromhex("02 01 00 46 64 00 90 09 00 30 06 00 18 81 00"))
"""
STUBBORN = SHOW + """
while True:
    try:
        %s
    except:
        pass
"""
COMMAND = [sys.executable, "-m", "segsim", "main.py", "--chip", "pca8561a", "--glass",
           "pca8561-ard"]
TEST = ["--expect", 'text "TEST"']


@pytest.mark.parametrize("script, options, status, printed", [
    (SHOW, TEST + ["--strict"], 0, "passed; 1 of 1 expectations met, 0 warnings"),
    (SHOW, ["--expect", 'text "BEST"'], 1, "0 of 1"),
    (SHOW, ["--expect", "sense"], 2, "--expect"),
    (SHOW, ["--for", "soon"], 2, "--for"),
    (SHOW, ["--wire", "rts=4"], 2, "rts"),
    (SHOW, ["--wire", "rst=4,rst=5"], 2, "wired twice"),
    (SHOW, ["--probe", "1J"], 2, "needs --vcd"),
    (SHOW, ["--vcd", "a.vcd", "--probe", "9Z"], 2, "--probe: '9Z'"),
    (SHOW, ["--spice", "main.py"], 2, "is an input of this run"),
    (SHOW, ["--spice", "-", "--probe", "1H"], 0, "print rms_1h\n"),
    ("", ["--spice", "a.cir"], 2, "--spice: the display of lcd is off"),
    (SHOW, ["--vcd-to", "1s"], 2, "needs --vcd"),
    (SHOW, ["--vcd", "a.vcd", "--vcd-from", "1s", "--for", "1s"], 2, "earlier than --for"),
    (SHOW + "time.sleep(3e7)", TEST + ["--vcd", "a.vcd", "--vcd-from", "1s", "--vcd-to", "2s"], 0,
     "passed"),
    (SHOW, ["--expect", 'expect text "TEST"', "--no-skip"], 0, "1 of 1"),
    (SHOW, ["--log"], 0, "Display_ctrl_1"),
    (SHOW + "i2c.writeto(0x38, b'\\0\\x2c\\0\\0\\0\\xff')", [], 0, "why: "),
    (SHOW + "try:\n i2c.writeto(0x70, b'a')\nexcept OSError:\n pass", ["--strict"], 1, "no-ack"),
    ("def", [], 2, "main.py:1: "),
    ("import network", [], 2, "network"),
    (SHOW + "1 / 0", TEST, 1, 'main.py", line 5'),
    (SHOW + "raise SystemExit(7)", TEST, 7, "FAILED"),
    (SHOW + "raise SystemExit", ["--expect", "lit none"], 1, "0 of 1"),
    (STUBBORN % "time.sleep(0.3)", TEST + ["--for", "1min"], 0, "passed"),
    (STUBBORN % "time.sleep(0.3)", ["--expect", "lit none", "--for", "1s"], 1, "0 of 1"),
    (STUBBORN % "pass", TEST + ["--for", "200ms"], 0, "passed"),
    (STUBBORN % "i2c.writeto(0x138, b'a')", TEST + ["--for", "1s"], 2, "7-bit"),
    (STUBBORN % "machine.PWM(1)", TEST + ["--for", "1s"], 2, "not modelled"),
    (SHOW + "machine.Timer(period=500, callback=lambda _: 1 / 0)", ["--for", "1s"], 1, "Zero"),
    (SHOW + "try:\n time.sleep(9)\nfinally:\n i2c.writeto(0x38, b'\\2\\0')",
     TEST + ["--for", "1s"], 0, "passed"),
], ids=lambda value: str(value)[-20:])
def test_statuses(tmp_path, script, options, status, printed):
    (tmp_path / "main.py").write_text(script)
    result = subprocess.run(COMMAND + options, cwd=tmp_path, capture_output=True, text=True)
    assert printed in result.stdout + result.stderr
    assert result.returncode == status, result.stdout + result.stderr


def test_ctrl_c_completes_the_outputs(tmp_path):
    (tmp_path / "main.py").write_text("log = open('log', 'w'); log.write('a'); print(flush=True)"
                                      + STUBBORN % "time.sleep(0.001)")
    with subprocess.Popen(COMMAND + ["--vcd", "out.vcd", "--png", "out.png"], cwd=tmp_path,
                          stdout=subprocess.PIPE, text=True) as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert "interrupted" in process.stdout.read()
    assert process.returncode == 130
    assert (tmp_path / "log").read_text() == "a"
    assert "$enddefinitions" in (tmp_path / "out.vcd").read_text()
    assert (tmp_path / "out.png").read_bytes().startswith(b"\x89PNG")
