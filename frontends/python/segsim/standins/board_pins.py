"""CircuitPython's `board`, which has a pin of any name in capitals."""

from dataclasses import dataclass

from . import busio
from .mcu import current

board_id = "segsim"


@dataclass(frozen=True)
class Pin:
    name: str


def I2C() -> object:
    singletons = current().singletons
    return singletons.get("i2c") or singletons.setdefault("i2c", busio.I2C(Pin("SCL"), Pin("SDA")))


def SPI() -> object:
    singletons = current().singletons
    return singletons.get("spi") or singletons.setdefault("spi", busio.SPI(Pin("SCK")))


STEMMA_I2C = I2C


def __getattr__(name: str) -> Pin:
    if not name.isupper():
        raise AttributeError(f"module 'board' has no attribute '{name}'")
    return Pin(name)


__all__ = "I2C SPI STEMMA_I2C SCL SDA SCK MOSI MISO LED".split()
__all__ += [f"{prefix}{number}" for prefix in ("A", "D", "GP", "IO") for number in range(50)]
