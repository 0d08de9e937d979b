"""The MicroPython twin of tests/firmware/pin_script.c. Its script is in $SCRIPT."""

import os

from machine import Pin

MODES = {"L": (Pin.OUT, None, 0), "H": (Pin.OUT, None, 1), "Z": (Pin.IN, None, None),
         "U": (Pin.IN, Pin.PULL_UP, None), "D": (Pin.IN, Pin.PULL_DOWN, None)}

for step in os.environ["SCRIPT"]:
    if step.isdigit():
        pin = Pin(int(step))
    elif step in MODES:
        mode, pull, value = MODES[step]
        pin.init(mode, pull, value=value)
    elif step in "lh":
        while pin.value() != (step == "h"):
            pass
