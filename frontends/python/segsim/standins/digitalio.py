"""CircuitPython's `digitalio`."""

import enum

from .mcu import current, guarded
from .wiring import Port, pin_name


class Direction(enum.Enum):
    INPUT = enum.auto()
    OUTPUT = enum.auto()


class DriveMode(enum.Enum):
    PUSH_PULL = enum.auto()
    OPEN_DRAIN = enum.auto()


class Pull(enum.Enum):
    DOWN = 0
    UP = 1


@guarded
class DigitalInOut:
    def __init__(self, pin: object) -> None:
        self._name = pin_name(pin)
        self.switch_to_input()

    def __enter__(self) -> "DigitalInOut":
        return self

    def __exit__(self, *exception: object) -> None:
        self.deinit()

    def deinit(self) -> None:
        self.switch_to_input()

    @property
    def _port(self) -> Port:
        return current().wiring.port(self._name)

    def switch_to_output(self, value: object = False,
                         drive_mode: DriveMode = DriveMode.PUSH_PULL) -> None:
        current().begin_call()
        port = self._port
        port.is_output, port.latch, port.pull = True, int(bool(value)), None
        port.open_drain = DriveMode(drive_mode) is DriveMode.OPEN_DRAIN
        current().wiring.apply(self._name)

    def switch_to_input(self, pull: Pull | None = None) -> None:
        current().begin_call()
        self._port.is_output = False
        self._port.pull = None if pull is None else pull.value
        current().wiring.apply(self._name)

    @property
    def direction(self) -> Direction:
        return Direction.OUTPUT if self._port.is_output else Direction.INPUT

    @direction.setter
    def direction(self, direction: Direction) -> None:
        if Direction(direction) is Direction.OUTPUT:
            self.switch_to_output()
        else:
            self.switch_to_input()

    @property
    def value(self) -> bool:
        current().poll()
        return bool(current().wiring.level(self._name))

    @value.setter
    def value(self, value: object) -> None:
        if not self._port.is_output:
            raise AttributeError("Cannot set value when direction is input.")
        self.switch_to_output(value, self.drive_mode)

    @property
    def drive_mode(self) -> DriveMode:
        return DriveMode.OPEN_DRAIN if self._port.open_drain else DriveMode.PUSH_PULL

    @drive_mode.setter
    def drive_mode(self, drive_mode: DriveMode) -> None:
        if not self._port.is_output:
            raise AttributeError("Drive mode not used when direction is input.")
        self.switch_to_output(self._port.latch, drive_mode)

    @property
    def pull(self) -> Pull | None:
        return None if self._port.pull is None else Pull(self._port.pull)

    @pull.setter
    def pull(self, pull: Pull | None) -> None:
        if self._port.is_output:
            raise AttributeError("Pull not used when direction is output.")
        self.switch_to_input(pull)
