"""smbus2, and the older smbus. Every bus number is the board's bus, at the board's speed."""

import contextlib
import errno
from collections.abc import Iterable, Iterator

from ..buses import I2C
from ..errors import Error
from . import bus_access
from .mcu import current, guarded, real

I2C_M_RD = 1
I2C_SMBUS_BLOCK_MAX = 32
EREMOTEIO = 121  # Linux's, which errno lacks elsewhere


class i2c_msg:
    def __init__(self, addr: int, flags: int, data: bytes) -> None:
        self.addr, self.flags, self.buf = addr, flags, data

    @staticmethod
    def read(address: int, length: int) -> "i2c_msg":
        return i2c_msg(address, I2C_M_RD, bytes(length))

    @staticmethod
    def write(address: int, buf: str | Iterable[int]) -> "i2c_msg":
        return i2c_msg(address, 0, buf.encode("latin-1") if isinstance(buf, str) else bytes(buf))

    def __len__(self) -> int:
        return len(self.buf)

    len = property(__len__)

    def __iter__(self) -> Iterator[int]:
        return iter(self.buf)

    def __bytes__(self) -> bytes:
        return self.buf


def _low_bytes(values: Iterable[int]) -> bytes:
    """The real one stores them in C's bytes, so that ~mask is fine."""
    return bytes(value & 0xFF for value in values)


def _block_length(length: int) -> int:
    if length > I2C_SMBUS_BLOCK_MAX:
        raise real(ValueError(f"Data length cannot exceed {I2C_SMBUS_BLOCK_MAX} bytes"))
    return length


@guarded
class SMBus:
    def __init__(self, bus: int | str | None = None, force: bool = False) -> None:
        self._is_open = bus is not None
        self._last_address = -2

    def __enter__(self) -> "SMBus":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def open(self, bus: int | str) -> None:
        self._is_open = True

    def close(self) -> None:
        self._is_open = False

    def enable_pec(self, enable: bool = True) -> None:
        if enable:
            current().refuse("packet error checking is not modelled here; segsim exec has it")

    pec = property(lambda _: 0, enable_pec)

    def _bus(self, is_probe: bool = False) -> contextlib.AbstractContextManager[I2C]:
        if not self._is_open:
            raise Error("the bus is not open")
        return bus_access.i2c(None, is_probe=is_probe, no_address=errno.ENXIO, no_data=EREMOTEIO)

    def _transfer(self, address: int, data: Iterable[int], count: int = 0) -> bytes:
        with self._bus() as bus:
            return bus.transfer(address, _low_bytes(data), count)

    def _read_counted(self, address: int, data: list[int]) -> list[int]:
        """Writes, and then reads a block whose first byte is its length."""
        with self._bus() as bus:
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
        self._last_address = i2c_addr
        with self._bus(is_probe=True) as bus:
            bus.write(i2c_addr, b"")

    def read_byte(self, i2c_addr: int, force: bool | None = None) -> int:
        # A scan reads from one address after the other, and begins no later than 08h.
        is_probe = i2c_addr <= 0x08 or i2c_addr == self._last_address + 1
        self._last_address = i2c_addr
        with self._bus(is_probe) as bus:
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

    def read_i2c_block_data(self, i2c_addr: int, register: int, length: int = I2C_SMBUS_BLOCK_MAX,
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
        with self._bus() as bus:
            for message in i2c_msgs:
                if message.flags & I2C_M_RD:
                    message.buf = bus.read(message.addr, message.len, stop=False)
                else:
                    bus.write(message.addr, message.buf, stop=False)
            bus.stop()
