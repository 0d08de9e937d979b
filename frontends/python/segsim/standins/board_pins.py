"""CircuitPython's `board`, which has a pin of any name in capitals."""

from . import busio
from .calls import not_modelled
from .mcu import current
from .microcontroller import Pin, pin_named

board_id = "segsim"
UART = not_modelled("board.UART")


def _shared(kind: type, *pins: str) -> object:
    """The same bus at each call, until its deinit()."""
    singletons = current().singletons
    if not getattr(singletons.get(kind.__name__), "_names", None):
        singletons[kind.__name__] = kind(*map(pin_named, pins))
    return singletons[kind.__name__]


def I2C() -> object:
    return _shared(busio.I2C, "SCL", "SDA")


def SPI() -> object:
    return _shared(busio.SPI, "SCK", "MOSI", "MISO")


STEMMA_I2C = I2C


def __getattr__(name: str) -> Pin:
    if not name.isupper():
        raise AttributeError(f"module 'board' has no attribute '{name}'")
    return pin_named(name)


__all__ = "I2C SPI UART STEMMA_I2C SCL SDA SCK MOSI MISO LED".split()
__all__ += [f"{prefix}{number}" for prefix in ("A", "D", "GP", "IO") for number in range(50)]
