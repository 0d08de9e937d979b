"""A MicroPython script: it shows TEST, and switches the display off and on each half second."""

from machine import I2C, Pin
from utime import sleep_ms

reset = Pin(4, Pin.OUT, value=0)
sleep_ms(1)
reset.on()
sleep_ms(2)
i2c = I2C(0, freq=400_000)
print("found", i2c.scan())
i2c.writeto_mem(0x38, 0x04, bytes.fromhex("46 64 00 90 09 00 30 06 00 18 81 00"))
while True:
    for control in (b"\x01", b"\x00"):
        i2c.writeto_mem(0x38, 0x02, control)
        sleep_ms(500)
