/*
 * Every host lights an element, writes its byte a second time, and looks before the meter has seen
 * that. If the second write has cleared the element, no host may pass on the old picture. Python's
 * turn is in tests/frontends/python/test_looks.py.
 */
#include "tests/frontends/stm32/build.h"

#define BOARD "chip pca8561a\n device 48\n"
#define TRAFFIC                                                                                    \
    "i2c write 38 02 01 00 01\n wait 100ms\n i2c write 38 04 %02X\n i2c write 48 01 60\n"
#define MARK "within 1s expect registers 48 01 60\n"
#define TWO_WRITES "$SOURCE/tests/firmware/two_writes.c"

/* `command` runs t.scn, which begins with `start`. */
static void check_looks(const char *command, const char *start, unsigned second)
{
    static const char *const looks[][2] = {{"", "[too-early]"}, {"within 50ms", "failed"}};
    for (size_t i = 0; i < COUNT_OF(looks); i++) {
        write_file("t.scn", text_of(BOARD "%s %s expect on COM0/SEG0\n", start, looks[i][0]));
        const struct outcome outcome = shell("%s </dev/null", command);
        if (second)
            assert_lacks(outcome.err, looks[i][1]);
        else
            assert_contains(outcome.err, looks[i][1]);
        assert_int_equal(outcome.status, !second);
    }
}

TEST(a_scenario)
{
    for (unsigned second = 0; second < 2; second++)
        check_looks("segsim run t.scn --strict", text_of(TRAFFIC, second), second);
}

TEST(the_library)
{
    for (uint8_t second = 0; second < 2; second++) {
        play(BOARD "i2c write 38 02 01 00 01\n wait 100ms\n");
        segsim_i2c_transfer(board, 0x38, (const uint8_t[]){4, second}, 2, NULL, 0);
        assert_true(segsim_needs_settling(board));
        assert_int_equal(segsim_is_lit(board, "COM0/SEG0"), second);
        play_on("expect %s COM0/SEG0\n", second ? "on" : "off");
        assert_false(segsim_needs_settling(board));
    }
}

TEST(an_avr)
{
    for (unsigned second = 0; second < 2; second++) {
        run("avr-gcc -mmcu=atmega328p -DF_CPU=16000000UL -DSECOND=%u -Os " TWO_WRITES " -o f.elf",
            second);
        check_looks("segsim avr f.elf --wire scl=PD6,sda=PD7 --strict --scenario t.scn", MARK,
                    second);
    }
}

TEST(an_stm32)
{
    for (unsigned second = 0; second < 2; second++) {
        build("F4", text_of("-DSECOND=%u " TWO_WRITES, second));
        check_looks(
            "segsim stm32 f.elf --mcu stm32f4 --wire scl=PB6,sda=PB7 --strict --scenario t.scn",
            MARK, second);
    }
}

TEST(a_linux_program)
{
    for (unsigned second = 0; second < 2; second++) {
        write_file("p.sh", text_of("i2ctransfer -y 1 w4@0x38 2 1 0 1; sleep 0.1\n"
                                   "i2ctransfer -y 1 w2@0x38 4 %u w2@0x48 1 0x60\n",
                                   second));
        check_looks("segsim exec --strict --scenario t.scn -- sh p.sh", MARK, second);
    }
}

TEST(a_capture)
{
    for (unsigned second = 0; second < 2; second++) {
        write_file("c.scn", text_of(BOARD TRAFFIC "wait 100ms\n", second));
        run("segsim run c.scn --vcd c.vcd");
        check_looks("segsim replay c.vcd --strict --scenario t.scn", MARK, second);
    }
}

RUN_TESTS(T(a_scenario), T(the_library), T(an_avr), T(an_stm32), T(a_linux_program), T(a_capture))
