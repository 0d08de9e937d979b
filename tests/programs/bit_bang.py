"""Shows TEST on a PCA8561 through gpiod, with no delays, and prints two bytes read back."""
import sys

from gpio_lines import request

TEST = bytes.fromhex("02 01 00 46 64 00 90 09 00 30 06 00 18 81 00")


def i2c(open_drain):
    sda, scl = (request(line, level=1, open_drain=open_drain) for line in (2, 3))

    def clock(bit):
        sda.set(bit)
        scl.set(1)
        seen = sda.get()
        scl.set(0)
        return seen

    def frame(byte, last_bit):
        return sum(clock(byte >> i & 1) << i for i in range(7, -1, -1)), clock(last_bit)

    def start_and_send(data):
        for line, value in (sda, 1), (scl, 1), (sda, 0), (scl, 0):
            line.set(value)
        if any(frame(byte, 1)[1] for byte in data):
            sys.exit("no acknowledge")

    start_and_send(b"\x70" + TEST)
    start_and_send(b"\x70\x04")
    start_and_send(b"\x71")
    print([frame(0xFF, 0)[0], frame(0xFF, 1)[0]])
    for line, value in (sda, 0), (scl, 1), (sda, 1):
        line.set(value)


def spi():
    """MOSI changes in the call that lowers SCK."""
    ce, miso, both = request(8, level=1), request(9), request(10, 11, level=0)

    def clock(bit):
        both.set(bit, 0)
        both.set(bit, 1)
        return miso.get()

    for data in TEST, b"\x84\0\0":
        ce.set(0)
        seen = [sum(clock(byte >> i & 1) << i for i in range(7, -1, -1)) for byte in data]
        both.set(0, 0)
        ce.set(1)
    print(seen[1:])


def beside_spidev(mode, selected):
    import spidev

    ce, bus = request(25, level=1), spidev.SpiDev(0, 0)
    bus.mode = mode
    for data in TEST, b"\x84\0\0":
        ce.set(selected)
        seen = bus.xfer2(list(data))
        ce.set(1)
    print(seen[1:])


{
    "i2c": lambda: i2c(open_drain=True),
    "push-pull": lambda: i2c(open_drain=False),
    "spi": spi,
    "mode0": lambda: beside_spidev(0, 0),
    "mode3": lambda: beside_spidev(3, 0),
    "unselected": lambda: beside_spidev(0, 1),
}[sys.argv[1]]()
