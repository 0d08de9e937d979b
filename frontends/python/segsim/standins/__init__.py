"""Stand-ins for the modules of MicroPython, CircuitPython and smbus2, on a simulated board."""

from .firmware import run_for
from .mcu import Crash, Mcu, Misuse
from .modules import in_force

Bench = Mcu  # its name in release 1.1.0
__all__ = ["Bench", "Crash", "Mcu", "Misuse", "in_force", "run_for"]
