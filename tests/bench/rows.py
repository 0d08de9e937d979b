"""The work that is measured. A row gives the range over its variants, whose files it makes here."""

from collections.abc import Iterator
from pathlib import Path

from measure import Work, Yardstick, run

# A row's title, and its variants. Each is built only when its turn has come.
Rows = dict[str, Iterator[Work]]

FIRMWARE = Path(__file__).resolve().parents[1] / "firmware"
WHOLE_RAM = "04 55 AA 01 55 AA 02 55 AA 01 55 AA 02"
YEAR_S = 365 * 86400
BARE_SIMAVR_S = 2
SIGROK = Yardstick("sigrok", "sigrok-cli -i capture.vcd -P i2c:scl=scl:sda=sda -A i2c=data-write")


def stm32(family: str, seconds: int, *flags: str) -> Iterator[Work]:
    core, part = {"F0": ("m0", "stm32f072"), "F4": ("m4", "stm32f407")}[family]
    folder = FIRMWARE / "stm32"
    run("arm-none-eabi-gcc", f"-mcpu=cortex-{core}", f"-D{family}", "-Os", *flags, "-ffreestanding",
        "-nostdlib", "-T", folder / "flash.ld", folder / "start.c", folder / "speed.c", "-lgcc",
        "-o", "speed.elf")
    # It writes every 100 ms, or after a delay that takes longer.
    yield Work(f"stm32 speed.elf --mcu {part} --chip pca8561a --for {seconds}s", 4 * seconds,
               seconds, variant=" ".join(flags))


def stm32_delays() -> Iterator[Work]:
    for delay in "in_a_register", "in_a_volatile", "nested":
        for level in "-O0", "-Os":
            yield from stm32("F4", 3, f"-DDELAY={delay}", level)


def build_avr(source: str, *flags: str) -> str:
    name = Path(source).stem
    if source.endswith(".ino"):
        run(FIRMWARE / "build-sketch.sh", name, "atmega328p", "standard", *flags)
    else:
        run("avr-gcc", "-mmcu=atmega328p", "-DF_CPU=16000000UL", "-Os", *flags, FIRMWARE / source,
            "-o", f"{name}.elf")
    return f"{name}.elf"


def avr(source: str, seconds: int, *macros: str, per_second: int = 9) -> Iterator[Work]:
    """A variant for each definition of a macro. Each makes at least `per_second` transfers."""
    for macro in macros:
        elf = build_avr(source, f"-D{macro}")
        simavr = Yardstick("simavr", f"bare-simavr {elf} {BARE_SIMAVR_S}", BARE_SIMAVR_S / seconds)
        transfers = max(1, per_second * seconds)
        yield Work(f"avr {elf} --chip pca8561a --for {seconds}s", transfers, seconds, simavr, macro)


def avr_busy_bus(board: str, source: str, *flags: str) -> Iterator[Work]:
    """Bare simavr has no chip to answer, so it would not do the same work."""
    yield Work(f"avr {build_avr(source, *flags)} --chip {board} --for 10s", 15_000, 10)


def avr_bit_banged() -> Iterator[Work]:
    for part, board in {"pca8561a": "pca8561a --wire scl=6,sda=7",
                        "ht1621": "ht1621,vdd=5V --wire wr=6,data=7,cs=8"}.items():
        elf = build_avr("busy_pins.ino", f"-DCHIP={part}")
        yield Work(f"avr {elf} --chip {board} --for 5s", 5000, 5)


def avr_waits() -> Iterator[Work]:
    for wait in "delay", "milliseconds", "tick", "flag", "uart":
        yield from avr("waits.c", 120, f"WAIT={wait}")
    yield from avr("waits.c", 120, "WAIT=pin", per_second=0)


def scenario(part: str, text: str, transfers: int, options: str = "",
             seconds: float = 0) -> Iterator[Work]:
    Path("work.scn").write_text(f"chip {part}\nwait 1ms\n{text}\n")
    yield Work(f"run work.scn {options}", transfers, seconds, variant=part)


def traffic(bus: str, transfer: str, count: int, options: str = "") -> Iterator[Work]:
    part, speed, write = {"i2c": ("pca8561a", "400kHz", "i2c write 38"),
                          "spi": ("pca8561b", "2MHz", "spi write")}[bus]
    text = (f"{bus} speed {speed}\n{write} 02 01\n{write} {WHOLE_RAM}\n"
            f"repeat {count}\n{write} {transfer}\nend")
    return scenario(part, text, count, options)


def display(seconds: int, options: str = "") -> Iterator[Work]:
    switch_on = "i2c write 38 02 01 00 55"
    return scenario("pca8561a", switch_on, 1, f"--for {seconds}s {options}", seconds)


def dumps() -> Iterator[Work]:
    yield from traffic("i2c", WHOLE_RAM, 50_000, "--vcd /dev/null")
    yield from display(7200, "--vcd /dev/null")


def idle_years() -> Iterator[Work]:
    """The display blinks, or PWM runs. The last variant dumps the year's last second."""
    pwm = "80 F0 80 CF 80 DF 80 70 C0 20 80 51 20 FF"
    for part, text in {
        "pca8561a": "i2c write 38 01 0C 01 06 FF FF",
        "pca8561b": "spi write 01 1C 01 06 FF FF",
        "pca8553": "i2c write 38 01 0C 01 06 FF FF",
        "pcf8576d": "i2c write 38 C8 F1 00 FF FF",
        "pca8536at": f"i2c write 38 00 16\nwait 1ms\ni2c write 38 {pwm}",
        "pca8536bt": f"spi write 20 00 16\nwait 1ms\nspi write 20 {pwm}",
    }.items():
        yield from scenario(part, f"{text}\nwait 365d", 1, seconds=YEAR_S)
    yield from display(YEAR_S, f"--vcd /dev/null --vcd-from {YEAR_S - 1}s")


def replay(count: int, yardstick: Yardstick | None = None) -> Iterator[Work]:
    """sigrok-cli expands a dump into samples, so this one has a coarse time step."""
    for recording in traffic("i2c", WHOLE_RAM, count, "--vcd capture.vcd --timescale 100ns"):
        run("segsim", *recording.arguments.split())
    yield Work("replay capture.vcd --chip pca8561a", count, yardstick=yardstick)


def firmware_rows() -> Rows:
    return {
        "STM32: counted delays": stm32_delays(),
        "STM32: waits on SysTick": stm32("F4", 30),
        "STM32: never waits": stm32("F0", 2),
        "AVR: `delay()`": avr("waits.ino", 20, "WAIT=in_delay"),
        "AVR: busy TWI": avr_busy_bus("pca8561a", "waits.c", "-DWAIT=nothing"),
        "AVR: busy `Wire`": avr_busy_bus("pca8561a", "waits.ino", "-DWAIT=show"),
        "AVR: busy SPI": avr_busy_bus("pca8561b --wire ce=PB2", "busy_spi.c"),
        "AVR: bit-banged bus": avr_bit_banged(),
        "AVR: polls `millis()`": avr("waits.ino", 30, "WAIT=in_while", "WAIT=in_loop"),
        "AVR: other waits": avr_waits(),
        "AVR: never waits": avr("busy.ino", 5, "PERIOD_MS=100", "PERIOD_MS=10"),
    }


def command_rows() -> Rows:
    return {
        "200,000 SPI writes": traffic("spi", WHOLE_RAM, 200_000),
        "200,000 I²C reads": traffic("i2c", f"04 read 12 expect {WHOLE_RAM[3:]}", 200_000),
        "200,000 I²C writes": traffic("i2c", WHOLE_RAM, 200_000),
        "Long dumps": dumps(),
        "Two minutes as FST": display(120, "--vcd work.fst"),
        "Starting": display(1),
        "An idle year": idle_years(),
        "Replaying 5,000 writes": replay(5000, SIGROK),
        "Replaying 50,000 writes": replay(50_000),
    }
