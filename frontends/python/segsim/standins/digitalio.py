"""CircuitPython's `digitalio`."""

import enum

from .calls import guarded, real
from .mcu import current
from .microcontroller import Pin, PinUser, pin_named
from .wiring import Port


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
class DigitalInOut(PinUser):
    def __init__(self, pin: object) -> None:
        self._claim(pin=pin)
        self.switch_to_input()

    def deinit(self) -> None:
        if self._names:
            self.switch_to_input()
        super().deinit()

    def _give_up_pin(self) -> Pin:
        pin = pin_named(self._name)
        self._in_use.discard(pin.name)
        return pin

    @property
    def _name(self) -> str:
        return self._require_pins()[0]

    @property
    def _port(self) -> Port:
        return current().wiring.port(self._name)

    def _port_as(self, direction: Direction, refusal: str) -> Port:
        if self.direction is not direction:
            raise AttributeError(f"{refusal} when direction is {self.direction.name.lower()}.")
        return self._port

    def switch_to_output(self, value: object = False,
                         drive_mode: DriveMode = DriveMode.PUSH_PULL) -> None:
        port = self._port
        current().begin_call()
        port.is_output, port.latch, port.pull = True, int(bool(value)), None
        port.open_drain = drive_mode is DriveMode.OPEN_DRAIN
        current().wiring.apply(self._name)

    def switch_to_input(self, pull: Pull | None = None) -> None:
        port = self._port
        if not (pull is None or isinstance(pull, Pull)):
            raise real(ValueError("Invalid pull"))
        current().begin_call()
        port.is_output, port.pull = False, None if pull is None else pull.value
        current().wiring.apply(self._name)

    @property
    def direction(self) -> Direction:
        return Direction.OUTPUT if self._port.is_output else Direction.INPUT

    @direction.setter
    def direction(self, direction: Direction) -> None:
        if not isinstance(direction, Direction):
            raise ValueError("Invalid direction")
        if direction is Direction.OUTPUT:
            self.switch_to_output()
        else:
            self.switch_to_input()

    @property
    def value(self) -> bool:
        current().poll()
        return bool(current().wiring.level(self._name))

    @value.setter
    def value(self, value: object) -> None:
        self._port_as(Direction.OUTPUT, "Cannot set value")
        self.switch_to_output(value, self.drive_mode)

    @property
    def drive_mode(self) -> DriveMode:
        port = self._port_as(Direction.OUTPUT, "Drive mode not used")
        return DriveMode.OPEN_DRAIN if port.open_drain else DriveMode.PUSH_PULL

    @drive_mode.setter
    def drive_mode(self, drive_mode: DriveMode) -> None:
        port = self._port_as(Direction.OUTPUT, "Drive mode not used")
        self.switch_to_output(port.latch, drive_mode)

    @property
    def pull(self) -> Pull | None:
        port = self._port_as(Direction.INPUT, "Pull not used")
        return None if port.pull is None else Pull(port.pull)

    @pull.setter
    def pull(self, pull: Pull | None) -> None:
        self._port_as(Direction.INPUT, "Pull not used")
        self.switch_to_input(pull)
