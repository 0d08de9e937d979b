/* A GPIO that is wired to the board follows the same rules on every host. */
#include "tests/hosts/hosts.h"

#define SPI "--chip pca8561b "

TEST(a_pull_up_moves_sck_and_neither_data_nor_a_supply)
{
    for (enum host host = 0; host < HOST_COUNT; host++) {
        load_script(host, "4U 5U 6U");
        assert_status(
            host,
            SPI "--wire sck=${P}4,sdio=${P}5,vlcd=${P}6 --expect 'pin sck 1' --expect 'pin sdio z'",
            0);
        assert_contains(run_on(host, SPI "--wire vdd=${P}6 2>&1").out, "lost its V_DD");
        assert_status(host, SPI "--wire sck=${P}7 --expect 'pin sck 0'", 0);
    }
}

/* An AVR has no pull-downs. */
TEST(a_pull_down_moves_rst_and_ce_and_no_i2c_wire)
{
    for (enum host host = STM32; host < HOST_COUNT; host++) {
        load_script(host, "4D 5D");
        assert_status(host, SPI "--wire rst=${P}4 --expect 'pin rst 0'", 0);
        assert_status(host, SPI "--wire ce=${P}4 --expect 'pin ce 0'", 0);
        assert_status(
            host,
            "--chip pca8561a --wire scl=${P}4,sda=${P}5 --expect 'pin scl 1' --expect 'pin sda 1'",
            0);
    }
}

TEST(a_button_on_a_wire_moves_the_chips_pin_and_the_gpio)
{
    write_file("t.scn", "wait 50ms\n expect pin rst 1\n pin PIN 0\n expect pin rst 0\n pin PIN z\n"
                        "expect pin rst 1\n pin PIN 0\n within 5s expect pin OUT 1\n");
    for (enum host host = 0; host < PYTHON; host++) {
        load_script(host, "4Z 5L 4l 5H");
        assert_status(
            host,
            SPI
            "--wire rst=${P}4 --button B,${P}4 --scenario <(sed s/PIN/${P}4/\\;s/OUT/${P}5/ t.scn)",
            0);
    }
    /* Its command takes no buttons. */
    write_file("t.py", "import segsim, segsim.standins\n"
                       "board = segsim.Board('pca8561b', buttons='B,GPIO4')\n"
                       "with segsim.standins.in_force(board, {'rst': 4}):\n"
                       "    from machine import Pin\n"
                       "    for pressed in True, False:\n"
                       "        board.press('B', pressed)\n"
                       "        print(board.pin('rst'), Pin(4, Pin.IN).value())\n");
    assert_string_equal(run(WITH_THE_PACKAGE " t.py"), "0 0\n1 1");
}

TEST(a_button_on_a_default_wire_is_refused_with_its_line)
{
    for (enum host host = 0; host <= STM32; host++) {
        load_script(host, "");
        write_file("t.scn", text_of("\nbutton B %s\nchip pca8561b\n", host == AVR ? "PB0" : "PA4"));
        const struct outcome outcome = run_on(host, "--scenario t.scn");
        assert_int_equal(outcome.status, 2);
        assert_contains(outcome.err, "t.scn:2: P");
        assert_contains(outcome.err, "is wired to the display's ce");
        assert_status(host, "--scenario t.scn --wire ce=${P}4", 0);
    }
}

TEST(the_same_wires_are_refused)
{
    static const char *const cases[][2] = {
        {"ce=${P}4,rst=${P}4", "is wired to two pins"},
        {"vdd=${P}4,lcd.vdd=${P}5", "lcd.vdd is wired twice"},
        {"ce=${P}4,cs=${P}5", "cs is wired twice"},
        {"left.vdd=${P}4", "no chip is named 'left'"},
    };
    for (enum host host = 0; host < HOST_COUNT; host++) {
        load_script(host, "4H");
        for (size_t i = 0; i < COUNT_OF(cases); i++) {
            const struct outcome outcome = run_on(host, text_of(SPI "--wire %s", cases[i][0]));
            assert_int_equal(outcome.status, 2);
            assert_contains(outcome.err, cases[i][1]);
        }
        assert_status(host, SPI "--wire vdd=${P}4,rst=${P}4 --expect 'pin rst 1'", 0);
    }
}

/* A START and the address 38h, with SCL on pin 4 and SDA on pin 5. SDA is left for the answer. */
#define ADDRESS "4Z 5Z 5L 4L 4Z4L 5Z 4Z4L 4Z4L 4Z4L 5L 4Z4L 4Z4L 4Z4L 4Z4L"
#define I2C_WIRES "--wire scl=${P}4,sda=${P}5,rst=${P}6 "

TEST(a_pin_that_drives_reads_its_own_level)
{
    for (enum host host = 0; host < HOST_COUNT; host++) {
        load_script(host, ADDRESS " 5Z l H h 6L");
        assert_status(host, "--chip pca8561a " I2C_WIRES "--for 5s --expect 'pin rst 0'", 0);
    }
}

/* The PCA8536 lets SDA go once SCL has been low for 25 ms: the first note to its Table 45. */
TEST(a_loop_that_polls_a_wire_sees_the_chip_let_it_go)
{
    for (enum host host = 0; host < HOST_COUNT; host++) {
        load_script(host, ADDRESS " 5Z l h 6L");
        const char *options = "--chip pca8536at " I2C_WIRES "--expect 'pin rst 0'";
        assert_status(host, text_of("%s --expect 'finding bus-timeout' --vcd skipped.vcd", options),
                      0);
        if (host == LINUX) /* its time follows the wall clock */
            continue;
        assert_status(host, text_of("%s --for 25ms", options), 1);
        assert_status(host, text_of("%s --for 27ms", options), 0);
        assert_status(host, text_of("%s --no-skip --vcd stepped.vcd", options), 0);
        run("cmp skipped.vcd stepped.vcd");
    }
}

RUN_TESTS(T(a_pull_up_moves_sck_and_neither_data_nor_a_supply),
          T(a_pull_down_moves_rst_and_ce_and_no_i2c_wire),
          T(a_button_on_a_wire_moves_the_chips_pin_and_the_gpio),
          T(a_button_on_a_default_wire_is_refused_with_its_line), T(the_same_wires_are_refused),
          T(a_pin_that_drives_reads_its_own_level),
          T(a_loop_that_polls_a_wire_sees_the_chip_let_it_go))
