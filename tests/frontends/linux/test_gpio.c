/* Unmodified programs on GPIO lines, and on the other devices of the I2C bus. */
#include "tests/frontends/linux/gpiod.h"

#define I2C "segsim exec --quiet --chip pca8561a --glass pca8561-ard "
#define SPI "segsim exec --quiet --chip pca8561b --glass pca8561-ard "
#define BESIDE "segsim exec --quiet --scenario t.scn "
#define SHOWS_TEST "--strict --expect 'text TEST' "
#define PYTHON "/usr/bin/python3 "
#define BIT_BANG "-- " GPIO_PYTHON "$SOURCE/tests/programs/bit_bang.py "
#define SEND_TEST "i2ctransfer -y 1 w15@0x38 2 1 0 0x46 0x64 0 0x90 9 0 0x30 6 0 0x18 0x81 0"

TEST(gpiodetect_and_gpioinfo_find_the_chip)
{
    assert_contains(run(I2C "-- gpiodetect"), "gpiochip0 [segsim] (64 lines)");
    assert_contains(run(I2C "--wire rst=GPIO200 -- " GPIO "info 4"), "gpiochip4 - 201 lines");
    /* Version 1 says that a line is unused, and version 2 says nothing of it. */
    assert_contains(run(I2C "-- sh -c '" GPIO "set 0 17=1; gpioinfo' | "
                            "sed -E 's/unused|active-high//g' | xargs"),
                    "line 17: GPIO17 output line 18: GPIO18 input line 19");
}

TEST(the_chip_is_in_listings_and_in_sysfs_and_behind_links)
{
    assert_string_equal(run("ln -s /dev/gpiochip2 link && " I2C
                            "-- sh -c 'ls /dev | grep -cx gpiochip0; "
                            "ls | grep -c gpiochip; stat -Lc %%F,%%Hr:%%Lr link; "
                            "cat /sys/bus/gpio/devices/gpiochip2/dev; " GPIO
                            "get /dev/..$PWD/link --bias=pull-up 3'"),
                        "1\n0\ncharacter special file,124:2\n124:2\n1");
    /* As libgpiod 2 asks. */
    assert_string_equal(run(I2C "-- " PYTHON "-c \"import ctypes\nf = ctypes.CDLL(None).realpath\n"
                                "f.restype = ctypes.c_char_p\n"
                                "print(f(b'/sys/dev/char/124:0/subsystem', None).decode())\""),
                        "/sys/bus/gpio");
}

TEST(gpioset_resets_the_chip)
{
    assert_string_equal(
        run(I2C "--wire rst=GPIO17 -- sh -c 'i2cset -y 1 0x38 4 7; " GPIO "set 0 18=0; "
                "i2cget -y 1 0x38 4; " GPIO "set 0 17=0; i2cget -y 1 0x38 4 || echo held; " GPIO
                "set 0 --active-low 17=0; sleep 0.01; i2cget -y 1 0x38 4'"),
        "0x07\nheld\n0x00");
}

TEST(a_gpio_switches_the_supply)
{
    run(I2C "--wire vdd=GPIO4,vlcd=GPIO4 " SHOWS_TEST "-- sh -c '" GPIO
            "set 0 4=1; sleep 0.01; " SEND_TEST "'");
    assert_contains(shell(I2C "--wire vdd=GPIO4 -- " SEND_TEST).err, "No such device or address");
}

TEST(gpioget_reads_buttons_pins_and_biases)
{
    write_file("t.scn", "chip pca8561a\n button UP GPIO5\n button DOWN gpio6 pressed=1\n"
                        "button BARE GPIO7 resistor=0\n pin GPIO8 0\n pin GPIO9 1\n");
    assert_string_equal(run(BESIDE "-- sh -c '" GPIO "get 0 5 6 7 8 9; " GPIO
                                   "get 0 --active-low 5 6 7 8 9; " GPIO
                                   "get 0 --bias=pull-up 5 6 7 8 9'"),
                        "1 0 0 0 1\n0 1 1 1 0\n1 0 1 0 1");
}

TEST(a_scenario_checks_what_the_program_drives)
{
    write_file("t.scn", "chip pca8561a\n wait end\n expect pin GPIO5 1\n expect pin GPIO6 z\n");
    run(BESIDE "-- sh -c '" GPIO "set 0 5=1; " GPIO "set 0 --drive=open-drain 6=1'");
    assert_int_equal(shell(BESIDE "-- " GPIO "set 0 5=1 6=1").status, 1);
    assert_int_equal(shell(BESIDE "-- " GPIO "set 0 5=0").status, 1);
}

/* Its bias shows the scenario that it is listening. */
TEST(gpiomon_waits_while_the_scenario_goes_on)
{
    write_file("t.scn", "chip pca8561a\n button B GPIO6 resistor=0\n"
                        "within 600s expect pin GPIO6 1\n press B\n");
    /* A falling edge is 0 in version 1, and 2 in version 2. */
    assert_string_equal(
        run(BESIDE "-- " GPIO "mon 0 --bias=pull-up --num-events=2 --format=%%o:%%e 6 | tr 2 0"),
        "6:0\n6:1");
    assert_string_equal(run(I2C "--for 200ms --json - -- " GPIO "mon 0 6 | jq .time_s"), "0.2");
}

TEST(python_gpiod_answers_a_button)
{
    write_file("t.scn", "chip pca8561a\n glass pca8561-ard\n button B GPIO6\n"
                        "within 600s expect pin GPIO5 1\n for 50ms expect lit none\n press B\n"
                        "within 600s expect text TEST\n");
    run(BESIDE "--strict -- " GPIO_PYTHON "-c \"import gpio_lines, smbus2\n"
               "button = gpio_lines.request('GPIO6', falling_edges=True)\n"
               "ready = gpio_lines.request('GPIO5', level=1)\n"
               "assert button.falls_within(600)\n"
               "smbus2.SMBus(1).write_i2c_block_data(0x38, 2, bytes.fromhex('01 00 " TEST_RAM
               "'))\"");
}

TEST(bit_banged_i2c_raises_no_warning)
{
    assert_string_equal(run(I2C "--wire sda=GPIO2,scl=GPIO3 " SHOWS_TEST BIT_BANG "i2c"),
                        "[70, 100]");
    assert_contains(shell(I2C "--wire sda=GPIO2,scl=GPIO3 " BIT_BANG "push-pull").err,
                    "no acknowledge");
}

TEST(bit_banged_spi_raises_no_warning)
{
    assert_string_equal(
        run(SPI "--wire ce=GPIO8,miso=GPIO9,mosi=GPIO10,sck=GPIO11 " SHOWS_TEST BIT_BANG "spi"),
        "[70, 100]");
}

TEST(a_gpio_takes_the_place_of_spidevs_chip_select)
{
    assert_string_equal(run(SPI "--wire ce=GPIO25 " SHOWS_TEST BIT_BANG "mode0"), "[70, 100]");
    assert_string_equal(run(SPI "--wire ce=GPIO25 " SHOWS_TEST BIT_BANG "mode3"), "[70, 100]");
    assert_string_equal(run(SPI "--wire ce=GPIO25 --expect 'lit none' " BIT_BANG "unselected"),
                        "[0, 0]");
}

TEST(lines_that_lead_nowhere_get_a_note)
{
    const char *err =
        shell("segsim exec --chip pca8561a -- sh -c '" GPIO "set 0 17=1; " GPIO "get 0 6'").err;
    assert_contains(err, "drives GPIO17, which is wired to nothing");
    assert_contains(err, "reads GPIO6, which floats");
    assert_lacks(shell("segsim exec --chip pca8561a --wire rst=GPIO17 --button B,GPIO6 -- "
                       "sh -c '" GPIO "set 0 17=1; " GPIO "get 0 6'")
                     .err,
                 "GPIO");
}

TEST(what_a_linux_program_lacks_is_refused)
{
    static const char *const cases[][2] = {
        {"analog A0 1V", "t.scn:2: a Linux program has no analog input"},
        {"serial \"x\"", "no serial port"},
        {"expect serial \"x\"", "no serial port"},
        {"stub 40000000 1", "nothing to stub"},
        {"button B PD2", "'PD2' is no line of /dev/gpiochipN"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_file("t.scn", text_of("chip pca8561a\n%s\n", cases[i][0]));
        refused(cases[i][1], BESIDE "-- true");
    }
    refused("they are GPIO0 to GPIO255", I2C "--wire rst=GPIO256 -- true");
    refused("GPIO2 is wired to two pins", I2C "--wire scl=GPIO2,sda=GPIO2 -- true");
}

TEST(other_devices_answer_whatever_bus_the_chip_is_on)
{
    static const char *const boards[][2] = {{"pca8561a", "38 48"}, {"pca8561b", "48"}};
    for (size_t i = 0; i < COUNT_OF(boards); i++) {
        write_file("t.scn", text_of("chip %s\n device 48 name=sensor\n set sensor 00 19 80\n"
                                    "wait end\n expect registers sensor 02 60\n",
                                    boards[i][0]));
        assert_string_equal(run("segsim exec --quiet --chip %s --device 48 -- i2cdetect -y 1 | "
                                "cut -c5- | tail -n +2 | tr -d - | xargs",
                                boards[i][0]),
                            boards[i][1]);
        assert_string_equal(run(BESIDE "-- sh -c \"i2cget -y 1 0x48 0 w && " PYTHON
                                       "-c 'import smbus2; bus = smbus2.SMBus(1); "
                                       "bus.write_byte_data(0x48, 2, 0x60); "
                                       "print(bus.read_byte_data(0x48, 1))'\""),
                            "0x8019\n128");
    }
}

RUN_TESTS(T(gpiodetect_and_gpioinfo_find_the_chip),
          T(the_chip_is_in_listings_and_in_sysfs_and_behind_links), T(gpioset_resets_the_chip),
          T(a_gpio_switches_the_supply), T(gpioget_reads_buttons_pins_and_biases),
          T(a_scenario_checks_what_the_program_drives), T(gpiomon_waits_while_the_scenario_goes_on),
          T(python_gpiod_answers_a_button), T(bit_banged_i2c_raises_no_warning),
          T(bit_banged_spi_raises_no_warning), T(a_gpio_takes_the_place_of_spidevs_chip_select),
          T(lines_that_lead_nowhere_get_a_note), T(what_a_linux_program_lacks_is_refused),
          T(other_devices_answer_whatever_bus_the_chip_is_on))
