/* An Arduino sketch that bit-bangs an HT1621. */
#include "tests/kit/kit.h"

#define AVR                                                                                        \
    "segsim avr ht1621.elf --chip ht1621,vdd=5V --glass $SOURCE/examples/ht1621.glass --for "      \
    "200ms "

/* HT1621 pages 9 to 11. */
TEST(a_sketch_bit_bangs_an_ht1621_and_reads_it_back)
{
    run("$SOURCE/tests/firmware/build-sketch.sh ht1621 atmega328p standard");
    run(AVR "--wire cs=13,wr=12,rd=11,data=7 --expect 'text 163.673' --expect no-findings");
    /* Without RD it reads the pull-up, and lights the top stroke and the right ones too. */
    run(AVR "--wire cs=13,wr=12,data=7 --expect 'text 163.873'");
}

TEST(missing_or_crossed_wires_get_the_ones_that_fit)
{
    static const char *const wrong[] = {"", "--wire cs=13,wr=7,rd=11,data=12",
                                        "--wire cs=11,wr=12,rd=13,data=7"};
    run("$SOURCE/tests/firmware/build-sketch.sh ht1621 atmega328p standard");
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        assert_contains(shell(AVR "%s", wrong[i]).err,
                        "--wire wr=PB4,data=PD7,cs=PB5,rd=PB3 [wrong-pins]");
    /* With the right wires, a display that is off has another cause. */
    assert_lacks(shell("segsim avr ht1621.elf --chip ht1621,vdd=5V --for 500us "
                       "--wire wr=PB4,data=PD7,cs=PB5,rd=PB3")
                     .err,
                 "wrong-pins");
}

RUN_TESTS(T(missing_or_crossed_wires_get_the_ones_that_fit),
          T(a_sketch_bit_bangs_an_ht1621_and_reads_it_back))
