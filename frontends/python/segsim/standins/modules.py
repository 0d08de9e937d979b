"""Puts the stand-ins in place of the real modules, and takes them away again."""

import asyncio
import builtins
import contextlib
import importlib
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from types import ModuleType
from typing import Any

from ..board import Board
from ..errors import Error
from ..origins import is_firmware
from . import (board_pins, busio, clock, digitalio, event_loop, machine, microcontroller,
               micropython, smbus2)
from .calls import not_modelled
from .mcu import Halt, Mcu
from .wiring import Wires

# MicroPython also has these with a u in front.
SHARED = "array asyncio binascii collections errno hashlib heapq io json os random re struct sys"


def _module(name: str, **members: object) -> ModuleType:
    module = ModuleType(name)
    vars(module).update(members)
    return module


# Adafruit's libraries use these names in annotations, which CPython evaluates and boards do not.
_PIL = _module("circuitpython_typing.pil", Image=Any, PixelAccess=Any)
_TYPING = _module("circuitpython_typing", ReadableBuffer=Any, WriteableBuffer=Any, pil=_PIL)

STAND_INS: dict[str, ModuleType] = {
    "machine": machine, "umachine": machine, "micropython": micropython,
    "utime": _module("utime", **clock.UTIME), _TYPING.__name__: _TYPING, _PIL.__name__: _PIL,
    "board": board_pins, "busio": busio, "digitalio": digitalio, "microcontroller": microcontroller,
    "bitbangio": _module("bitbangio", I2C=busio.BitBangedI2C, SPI=busio.BitBangedSPI),
    "smbus2": smbus2, "smbus2.smbus2": smbus2, "smbus": _module("smbus", SMBus=smbus2.OlderSMBus),
    **{"u" + name: importlib.import_module(name) for name in SHARED.split()},
}


def _put(undo: contextlib.ExitStack, names: dict[str, Any], name: str, value: object) -> None:
    if name in names:
        undo.callback(names.__setitem__, name, names[name])
    else:
        remove: Callable[..., object] = names.pop
        undo.callback(remove, name, None)
    names[name] = value


def _substitutes() -> dict[int, object]:
    """By the id of the real thing, since not all that a module holds can be hashed."""
    substitutes: dict[int, object] = {id(getattr(time, name)): function
                                      for name, function in clock.REPLACED.items()}
    for module in sys.modules.keys() & {"smbus2", "smbus"}:
        original, stand_in = sys.modules[module], STAND_INS[module]
        substitutes[id(original)] = stand_in
        substitutes.update({id(getattr(original, name)): getattr(stand_in, name)
                            for name in ("SMBus", "i2c_msg")
                            if hasattr(original, name) and hasattr(stand_in, name)})
    return substitutes


def _rebind_earlier_imports(undo: contextlib.ExitStack) -> None:
    """A driver that is already imported would sleep in real time, and open a real bus."""
    substitutes = _substitutes()
    for module_name, module in list(sys.modules.items()):
        if (type(module) is ModuleType and is_firmware(module_name)
                and module_name.partition(".")[0] not in STAND_INS):
            for name, value in list(vars(module).items()):
                if id(value) in substitutes:
                    _put(undo, vars(module), name, substitutes[id(value)])


def _print_exception(error: BaseException, file: Any = None, /) -> None:
    traceback.print_exception(error, file=file or sys.stdout)


def _install(undo: contextlib.ExitStack, mcu: Mcu) -> None:
    _rebind_earlier_imports(undo)
    undo.enter_context(mcu.modules.in_force())
    for name, module in STAND_INS.items():
        _put(undo, sys.modules, name, module)
    for name, function in (clock.REPLACED | clock.ADDED).items():
        _put(undo, vars(time), name, function)
    # MicroPython's compiler knows these without an import.
    for name in ("ptr", "ptr8", "ptr16", "ptr32", "uint"):
        _put(undo, vars(builtins), name, not_modelled(f"viper's {name}"))
    _put(undo, vars(builtins), "const", micropython.const)
    _put(undo, vars(builtins), "micropython", micropython)
    _put(undo, vars(sys), "print_exception", _print_exception)
    for name, member in event_loop.ADDED.items():
        _put(undo, vars(asyncio), name, member)
    undo.callback(asyncio.set_event_loop_policy, asyncio.get_event_loop_policy())
    asyncio.set_event_loop_policy(event_loop.Policy())


@contextlib.contextmanager
def in_force(board: Board, wires: Wires | None = None) -> Iterator[Mcu]:
    """Within the block, the stand-ins can be imported, and talk to this board.

    It does without pytest what the fixture `segsim_board` does. `wires` joins pins of the chips to
    those of the microcontroller, as in {"ce": 5, "rst": "D9"}.
    """
    if Mcu.active:
        raise Error("the stand-ins already talk to a board; for a second one, use Board")
    mcu = Mcu(board, wires or {})
    # No interpreter starts as fast as a display driver does.
    mcu.handle.advance_to(mcu.handle.ask("ready_at"))
    with contextlib.ExitStack() as undo:
        _put(undo, vars(mcu.handle), "wait_hook", mcu.wait_until)
        undo.callback(setattr, Mcu, "active", None)
        Mcu.active = mcu
        _install(undo, mcu)
        yield mcu
        if mcu.handle.is_open:
            mcu.check_tasks()
            with contextlib.suppress(Halt):  # it is among the board's mistakes
                mcu.handle.run_scheduled()
