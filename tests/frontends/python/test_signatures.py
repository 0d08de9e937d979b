"""The stand-ins take and refuse what the real modules do.

The results are from MicroPython's extmod/ and ports/, CircuitPython's shared-bindings/, and the
installed smbus2.
"""

import array
import errno
import inspect

import pytest
import smbus2 as real_smbus2

from segsim.standins import Misuse, run_for

PRELUDE = """
import asyncio, bitbangio, board, busio, machine, micropython, time, utime
from digitalio import DigitalInOut, Direction
from machine import *
from smbus2 import SMBus, i2c_msg

def locked(bus):
    bus.try_lock()
    return bus

def released(thing):
    thing.deinit()
    return thing

def output(pin):
    pin.direction = Direction.OUTPUT
    return pin

def fill_queue(count):
    disable_irq()
    for _ in range(count):
        micropython.schedule(print, 0)
"""


@pytest.fixture
def board(segsim_board):
    return segsim_board("pca8561a", devices="48")


@pytest.fixture
def evaluate(board):
    names = {"__name__": "firmware", "array": array}
    exec(PRELUDE, names)
    return lambda expression: eval(expression, names)


@pytest.mark.parametrize("wrong, error, right", [
    ("I2C(0).writeto(0x48, b'a', stop=True)", TypeError, "I2C(0).writeto(0x48, b'a', True)"),
    ("I2C(0).readfrom(0x48, nbytes=1)", TypeError, "I2C(0).readfrom(0x48, 1)"),
    ("I2C(0).writevto(0x48, iter([b'a']))", TypeError, "I2C(0).writevto(0x48, (b'a',))"),
    ("I2C(0).readfrom_mem(0x48, 0, 1, addrsize=12)", ValueError,
     "I2C(0).readfrom_mem(0x48, 0, 1, addrsize=16)"),
    ("I2C(0, freq=4e5)", TypeError, "I2C(0, 400_000)"),
    ("SPI(0, 1e6)", TypeError, "SPI(0, 10**6).init(baudrate=-1)"),
    ("SoftSPI(sck=1, mosi=2)", ValueError, "SoftSPI(sck=1, mosi=2, miso=3)"),
    ("Pin(1.0)", ValueError, "Pin(1, Pin.ALT, alt=Pin.ALT_I2C)"),
    ("Pin(1, 9)", ValueError, "Pin.board.X1.irq(print, priority=1, wake=SLEEP).flags()"),
    ("Pin(1).value(x=1)", TypeError, "Pin(1, Pin.OUT, drive=Pin.DRIVE_2, hold=False).value(1)"),
    ("ADC(Pin(1), atten=4)", ValueError, "ADC(Pin(1), atten=ADC.ATTN_11DB).width(12)"),
    ("Timer(period=0.5)", TypeError, "Timer(freq=0.5).init(callback=None)"),
    ("lightsleep(0.5)", TypeError, "lightsleep(1)"),
    ("time.ticks_add(0, 2**29)", OverflowError, "time.ticks_add(0, 2**29 - 1)"),
    ("time.ticks_add(0, -2**29)", OverflowError, "time.ticks_add(0, 1 - 2**29)"),
    ("utime.mktime((2000, 1, 1, 0, 0, 0))", TypeError, "utime.mktime((2000, 13, 1) + (0,) * 5)"),
    ("fill_queue(9)", RuntimeError, "fill_queue(8)"),
    ("DigitalInOut(5)", TypeError, "DigitalInOut(board.D5)"),
    ("DigitalInOut(board.D5), DigitalInOut(board.D5)", ValueError,
     "released(DigitalInOut(board.D5)), DigitalInOut(board.D5)"),
    ("board.I2C(), busio.I2C(board.SCL, board.SDA)", ValueError,
     "released(board.I2C()), board.I2C().try_lock()"),
    ("released(DigitalInOut(board.D5)).value", ValueError,
     "released(DigitalInOut(board.D5)).deinit()"),
    ("released(board.I2C()).try_lock()", ValueError, "board.I2C().try_lock()"),
    ("DigitalInOut(board.D5).drive_mode", AttributeError, "DigitalInOut(board.D5).pull"),
    ("output(DigitalInOut(board.D5)).pull", AttributeError,
     "output(DigitalInOut(board.D5)).drive_mode"),
    ("locked(board.I2C()).writeto(0x48, b'a', stop=False)", TypeError,
     "locked(board.I2C()).writeto(0x48, b'a', end=1)"),
    ("locked(board.I2C()).readfrom_into(0x48, bytearray(1), end=0)", ValueError,
     "locked(board.I2C()).readfrom_into(0x48, bytearray(1), end=1)"),
    ("busio.SPI(board.SCK)", ValueError, "busio.SPI(board.SCK, MISO=board.MISO)"),
    ("locked(board.SPI()).configure(phase=2)", ValueError,
     "locked(board.SPI()).configure(phase=1)"),
    ("SMBus(1).read_byte(0x80)", OSError, "SMBus('/dev/i2c-1').read_byte(0x48)"),
    ("SMBus(1.0)", TypeError, "SMBus().funcs"),
    ("SMBus(1).i2c_rdwr(*[i2c_msg.read(0x48, 1)] * 43)", OSError,
     "SMBus(1).i2c_rdwr(*[i2c_msg.read(0x48, 1)] * 42)"),
], ids=lambda value: str(value)[:30])
@pytest.mark.parametrize("is_wrong", [True, False])
def test_a_wrong_call_and_the_nearest_right_one(board, evaluate, wrong, error, right, is_wrong):
    if is_wrong:
        with pytest.raises(error):
            evaluate(wrong)
    else:
        evaluate(right)
    assert board.mistakes == board.findings == []


@pytest.mark.parametrize("expression", [
    "mem32[0x40000000]", "RTC().datetime()", "UART(0, invert=UART.INV_TX)", "ptr8(b'a')",
    "micropython.asm_thumb(print)", "SMBus(1).fd", "Pin(1).irq(print, Pin.WAKE_LOW)",
    "SMBus(1).i2c_rdwr(i2c_msg(0x48, 0x4000))"])
def test_what_is_not_modelled_ends_the_run(board, evaluate, expression):
    with pytest.raises(Misuse, match="modelled"):
        evaluate(expression)
    board.mistakes.clear()


@pytest.mark.parametrize("expression", [
    "Pin(1, Pin.ALT, alt=Pin.ALT_PWM)", "ADC(ADC.CORE_TEMP).read_u16()", "micropython.heap_lock()",
    "I2C(1, timingr=0x10805E89)"])
def test_what_is_taken_but_has_no_effect_gets_a_note(board, evaluate, expression):
    evaluate(expression)
    assert [(each.id, each.is_warning) for each in board.findings] == [("not-modelled", False)]
    assert "not-modelled" not in board.why


@pytest.mark.parametrize("expression, result", [
    ("ADC(Pin(26), atten=ADC.ATTN_6DB).read()", 2048),
    ("ADC(Pin(26)).read_uv()", 1_100_000),
    ("Signal(Pin(1, Pin.OUT), invert=True).off() or Pin(1).value()", 1),
    ("time_pulse_us(Pin(1, Pin.IN, Pin.PULL_DOWN), 1, 50)", -2),
    ("time_pulse_us(Pin(1, Pin.IN, Pin.PULL_UP), 1, 50)", -1),
    ("Pin(1, Pin.OUT, value=1, hold=True).off() or Pin(1).value()", 1),
    ("Pin(1).irq(print, Pin.IRQ_RISING) and Pin(1).irq().trigger() == Pin.IRQ_RISING", True),
    ("freq(80_000_000) or freq()", 80_000_000),
    ("(Pin(1) == Pin(1), board.D1 is board.D1)", (True, True)),
    ("-time.ticks_ms() + (utime.sleep(0.0109) or time.ticks_ms())", 10),
    ("locked(board.I2C()).writeto(0x48, array.array('H', [9, 0x700]), start=1)"
     "or SMBus(1).read_byte_data(0x48, 0)", 7),
])
def test_results(board, evaluate, expression, result):
    board.run("analog GPIO26 1.1V")
    assert evaluate(expression) == result


@pytest.mark.parametrize("module, hertz", [("busio", 100_000), ("bitbangio", 400_000)])
def test_the_default_speed_of_i2c(board, evaluate, module, hertz):
    bus, began = evaluate(f"locked({module}.I2C(board.SCL, board.SDA))"), board.now
    bus.writeto(0x48, bytes(99))
    assert board.now - began == pytest.approx(100 * 9 / hertz, rel=0.02)


def test_each_run_for_may_take_the_pins_again(board, evaluate):
    for _ in range(2):
        run_for(0.01, lambda: evaluate("DigitalInOut(board.D5), locked(board.I2C()).probe(0x48)"))
    assert board.findings == []


def test_micropythons_asyncio(board):
    import asyncio
    from machine import Timer
    flag, times = asyncio.ThreadSafeFlag(), []

    async def count():
        while True:
            await asyncio.wait_for_ms(flag.wait(), 150)
            times.append(board.now)

    def main():
        Timer(period=100, callback=lambda _: flag.set())
        asyncio.create_task(count())
        asyncio.get_event_loop().run_forever()

    run_for(0.35, main)
    assert times == pytest.approx([0.1, 0.2, 0.3], abs=0.005)


def describe(module):
    """What a driver can see of smbus2 without a bus."""
    message = module.i2c_msg.write(0x48, "ab")
    methods = {name: [(each.name, each.default)
                      for each in inspect.signature(method).parameters.values()]
               for name, method in inspect.getmembers(module.SMBus, inspect.isfunction)
               if not name.startswith("_")}
    flags = {name: int(flag) for name, flag in module.I2cFunc.__members__.items()}
    return (methods, flags, message.buf[0], message.len, list(message), bytes(message),
            str(message), repr(message))


def test_smbus2_looks_like_the_real_one(segsim_board):
    expected = describe(real_smbus2)
    segsim_board("pca8561a")
    import smbus2
    assert describe(smbus2) == expected
    with pytest.raises(OSError) as caught:
        smbus2.SMBus(1).i2c_rdwr()
    assert caught.value.errno == errno.EINVAL
