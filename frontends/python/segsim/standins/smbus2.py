"""smbus2, and the older smbus. Every bus number is the board's bus, at the board's speed."""

import contextlib
import ctypes
import enum
import errno
import os
from collections.abc import Iterable, Iterator

from ..buses import I2C
from ..errors import Error
from . import bus_access
from .calls import guarded, real
from .mcu import current

__version__ = "0.4.2"
__all__ = ["SMBus", "i2c_msg", "I2cFunc"]

I2C_M_RD = 1
I2C_SMBUS_BLOCK_MAX = 32
EREMOTEIO = 121  # Linux's, which errno lacks elsewhere
MAX_MESSAGES, MAX_BYTES = 42, 8192  # of i2c-dev


class I2cFunc(enum.IntFlag):
    """The bits of <linux/i2c.h>."""

    I2C, ADDR_10BIT, PROTOCOL_MANGLING, SMBUS_PEC, NOSTART, SLAVE = (1 << n for n in range(6))
    (SMBUS_BLOCK_PROC_CALL, SMBUS_QUICK, SMBUS_READ_BYTE, SMBUS_WRITE_BYTE, SMBUS_READ_BYTE_DATA,
     SMBUS_WRITE_BYTE_DATA, SMBUS_READ_WORD_DATA, SMBUS_WRITE_WORD_DATA, SMBUS_PROC_CALL,
     SMBUS_READ_BLOCK_DATA, SMBUS_WRITE_BLOCK_DATA, SMBUS_READ_I2C_BLOCK, SMBUS_WRITE_I2C_BLOCK,
     SMBUS_HOST_NOTIFY) = (1 << n for n in range(15, 29))
    SMBUS_BYTE, SMBUS_BYTE_DATA, SMBUS_WORD_DATA = 3 << 17, 3 << 19, 3 << 21
    SMBUS_BLOCK_DATA, SMBUS_I2C_BLOCK = 3 << 24, 3 << 26
    SMBUS_EMUL = 0x0EFF0008


# Those of an adapter that does plain I2C, as under segsim exec.
FUNCTIONS = (I2cFunc.I2C | I2cFunc.SMBUS_EMUL | I2cFunc.SMBUS_READ_BLOCK_DATA
             | I2cFunc.SMBUS_BLOCK_PROC_CALL)


class i2c_msg(ctypes.Structure):
    """The kernel's struct, since drivers use its fields."""

    _fields_ = [*((name, ctypes.c_uint16) for name in ("addr", "flags", "len")),
                ("buf", ctypes.POINTER(ctypes.c_char))]

    @staticmethod
    def read(address: int, length: int) -> "i2c_msg":
        return i2c_msg(address, I2C_M_RD, length, ctypes.create_string_buffer(length))

    @staticmethod
    def write(address: int, buf: str | Iterable[int]) -> "i2c_msg":
        data = buf.encode("latin-1") if isinstance(buf, str) else bytes(buf)
        return i2c_msg(address, 0, len(data), ctypes.create_string_buffer(data))

    def __len__(self) -> int:
        return int(self.len)

    def __bytes__(self) -> bytes:
        return bytes(self.buf[:self.len])

    def __iter__(self) -> Iterator[int]:
        return iter(bytes(self))

    def __str__(self) -> str:
        return bytes(self).decode(errors="ignore")

    def __repr__(self) -> str:
        return f"i2c_msg({self.addr},{self.flags},{bytes(self)!r})"


def _require(condition: bool) -> None:
    if not condition:
        raise real(OSError(errno.EINVAL, os.strerror(errno.EINVAL)))


def _low_bytes(values: Iterable[int]) -> bytes:
    """The real one stores them in C's bytes, so that ~mask is fine."""
    return bytes(value & 0xFF for value in values)


def _block_length(length: int) -> int:
    if length > I2C_SMBUS_BLOCK_MAX:
        raise real(ValueError(f"Data length cannot exceed {I2C_SMBUS_BLOCK_MAX} bytes"))
    return length


@guarded
class SMBus:
    _is_open = False

    def __init__(self, bus: int | str | None = None, force: bool = False) -> None:
        self.funcs = I2cFunc(0)
        self.address: int | None = None
        self.force = force
        if bus is not None:
            self.open(bus)

    def __enter__(self) -> "SMBus":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def open(self, bus: int | str) -> None:
        if not isinstance(bus, (int, str)):
            raise real(TypeError(f"Unexpected type(bus)={type(bus)}"))
        self._is_open, self.funcs = True, FUNCTIONS

    @property
    def fd(self) -> None:
        if self._is_open:
            current().refuse("SMBus.fd is not modelled here; segsim exec has it")

    def close(self) -> None:
        self._is_open = False

    def enable_pec(self, enable: bool = True) -> None:
        if enable:
            current().refuse("packet error checking is not modelled here; segsim exec has it")

    pec = property(lambda _: 0, enable_pec)

    def _bus(self, address: int | None,
             is_probe: bool = False) -> contextlib.AbstractContextManager[I2C]:
        if not self._is_open:
            raise Error("the bus is not open")
        if address is not None:
            _require(0 <= address <= 0x7F)
            self.address = address
        return bus_access.i2c(None, is_probe=is_probe, no_address=errno.ENXIO, no_data=EREMOTEIO)

    def _transfer(self, address: int, data: Iterable[int], count: int = 0) -> bytes:
        with self._bus(address) as bus:
            return bus.transfer(address, _low_bytes(data), count)

    def _read_counted(self, address: int, data: list[int]) -> list[int]:
        """Writes, and then reads a block whose first byte is its length."""
        with self._bus(address) as bus:
            bus.write(address, _low_bytes(data), stop=False)
            bus.read(address, 0, stop=False)
            count = bus.receive(True)
            is_valid = 1 <= count <= I2C_SMBUS_BLOCK_MAX
            block = [bus.receive(left > 1) for left in range(count if is_valid else 1, 0, -1)]
            bus.stop()
        if not is_valid:
            raise real(OSError(errno.EPROTO, "Protocol error"))
        return block

    def write_quick(self, i2c_addr: int, force: bool | None = None) -> None:
        with self._bus(i2c_addr, is_probe=True) as bus:
            bus.write(i2c_addr, b"")

    def read_byte(self, i2c_addr: int, force: bool | None = None) -> int:
        # A scan reads from one address after the other, and begins no later than 08h.
        is_probe = i2c_addr <= 0x08 or i2c_addr - 1 == self.address
        with self._bus(i2c_addr, is_probe) as bus:
            return bus.read(i2c_addr, 1)[0]

    def write_byte(self, i2c_addr: int, value: int, force: bool | None = None) -> None:
        self._transfer(i2c_addr, [value])

    def read_byte_data(self, i2c_addr: int, register: int, force: bool | None = None) -> int:
        return self._transfer(i2c_addr, [register], 1)[0]

    def write_byte_data(self, i2c_addr: int, register: int, value: int,
                        force: bool | None = None) -> None:
        self._transfer(i2c_addr, [register, value])

    def read_word_data(self, i2c_addr: int, register: int, force: bool | None = None) -> int:
        return int.from_bytes(self._transfer(i2c_addr, [register], 2), "little")

    def write_word_data(self, i2c_addr: int, register: int, value: int,
                        force: bool | None = None) -> None:
        self._transfer(i2c_addr, [register, value, value >> 8])

    def process_call(self, i2c_addr: int, register: int, value: int,
                     force: bool | None = None) -> int:
        return int.from_bytes(self._transfer(i2c_addr, [register, value, value >> 8], 2), "little")

    def read_i2c_block_data(self, i2c_addr: int, register: int, length: int,
                            force: bool | None = None) -> list[int]:
        return list(self._transfer(i2c_addr, [register], _block_length(length)))

    def write_i2c_block_data(self, i2c_addr: int, register: int, data: list[int],
                             force: bool | None = None) -> None:
        _block_length(len(data))
        self._transfer(i2c_addr, [register, *data])

    def read_block_data(self, i2c_addr: int, register: int, force: bool | None = None) -> list[int]:
        return self._read_counted(i2c_addr, [register])

    def write_block_data(self, i2c_addr: int, register: int, data: list[int],
                         force: bool | None = None) -> None:
        self._transfer(i2c_addr, [register, _block_length(len(data)), *data])

    def block_process_call(self, i2c_addr: int, register: int, data: list[int],
                           force: bool | None = None) -> list[int]:
        return self._read_counted(i2c_addr, [register, _block_length(len(data)), *data])

    def i2c_rdwr(self, *i2c_msgs: i2c_msg) -> None:
        _require(1 <= len(i2c_msgs) <= MAX_MESSAGES
                 and all(message.len <= MAX_BYTES for message in i2c_msgs))
        if any(message.flags & ~I2C_M_RD for message in i2c_msgs):
            raise Error("no flag but I2C_M_RD is modelled here; segsim exec has more")
        with self._bus(None, is_probe=not any(message.len for message in i2c_msgs)) as bus:
            for message in i2c_msgs:
                if message.flags:
                    data = bus.read(message.addr, message.len, stop=False)
                    ctypes.memmove(message.buf, data, len(data))
                else:
                    bus.write(message.addr, bytes(message), stop=False)
            bus.stop()


class OlderSMBus(SMBus):
    """That of the module `smbus`, whose block reads need no length."""

    def read_i2c_block_data(self, i2c_addr: int, register: int, length: int = I2C_SMBUS_BLOCK_MAX,
                            force: bool | None = None) -> list[int]:
        return super().read_i2c_block_data(i2c_addr, register, length)
