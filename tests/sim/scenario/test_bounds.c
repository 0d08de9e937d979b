/* `above`, `below` and sets of elements. At 3.3 V in 1:4, V_on is 1.905 V and V_off 1.1 V. */
#include "tests/kit/kit.h"
#include "tests/sim/diagnosis/boards.h"

#define SHOWN QUAD SHOW_1234 "wait 100ms\n"
#define GRID "chip pca8561a\n i2c write 38 04 01\n i2c write 38 02 01\n wait 100ms\n"

TEST(bounds_hold_on_one_side_of_the_voltage)
{
    play(GRID "expect rms COM0/SEG0 above 1.9V\n expect rms COM0/SEG0 below 1.91V\n"
              "expect rms all-on above 1.9V\n expect rms all-off below 1.11V\n"
              "expect rms all above 1.09V\n expect rms all-off 1.1V within 1mV\n"
              "expect dc all below 1mV\n expect dc ALL 0V within 1mV\n expect no-findings\n");
    assert_contains(failures_of(GRID "expect rms COM0/SEG0 above 1.91V\n"),
                    "expected an RMS above 1.91 V, but measured 1.9053 V across COM0/SEG0");
    assert_contains(failures_of(GRID "expect rms all below 1.9V\n"),
                    "across COM0/SEG0, the worst of 'all'; it fails on 1 of 72");
    assert_contains(failures_of(GRID "expect rms all-off 1.2V within 50mV\n"), "on 71 of 71");
    assert_contains(failures_of(GRID "expect rms all-off below 1.1V\n"), "measured 1.1 V");
}

TEST(a_bound_on_dc_takes_either_sign)
{
    for (int ms = 100; ms < 116; ms += 2)
        assert_contains(
            failures_of(text_of("chip pca8561a\n clock 4096Hz\n i2c write 38 01 06 01 00 01\n"
                                "wait %dms\n clock off\n wait 1s\n"
                                "expect dc COM0/SEG0 below 50mV\n",
                                ms)),
            "expected a DC below");
}

TEST(an_empty_set_fails_and_the_ram_decides_while_the_display_is_off)
{
    assert_contains(failures_of(GRID "i2c write 38 04 00\n wait end\n expect rms all-on below 9V"),
                    "'all-on' has nothing to measure");
    play(GRID "i2c write 38 02 00\n wait end\n expect rms all-on below 1mV\n");
    assert_contains(failures_of(GRID "i2c write 38 02 00\n wait end\n expect rms all-on above 1V"),
                    "the display is disabled");
}

TEST(a_set_is_never_measured_on_an_old_picture_or_a_mixture)
{
    /* With frame inversion, the period of a write has voltages between V_off and V_on, and DC. */
    for (int ms = 0; ms < 64; ms += 5)
        play(GRID "i2c write 38 03 01\n wait %dms\n i2c write 38 04 02\n"
                  "expect rms all-off below 1.11V\n expect dc all below 1mV\n"
                  "for 100ms expect rms all-on above 1.9V\n expect no-findings\n",
             200 + ms);
    assert_contains(failures_of(GRID "i2c write 38 04 00\n within 1s expect rms all-on above 1V"),
                    "has nothing to measure");
    play(SHOWN "supply vlcd 3V\n expect rms all-on above 1.9V\n expect finding too-early\n");
    assert_contains(failures_of(SHOWN "supply vlcd 3V\n within 1s expect rms all-on above 1.9V\n"),
                    "measured 1.732");
    assert_contains(failures_of(SHOWN "supply vlcd 3V\n for 1s expect rms all-on above 1.9V\n"),
                    "into its 1 s");
    play(QUAD SHOW_1234 "within 1s expect rms all-on above 1.9V\n expect text 1234\n");
}

TEST(a_label_wins_over_a_set_and_a_doubtful_bound_is_refused)
{
    write_file("all.glass", "SEG0 SEG1\nCOM0 ALL BAT\n");
    play("chip pca8561a\n glass all.glass\n i2c write 38 02 01 00 01\n wait 100ms\n"
         "expect rms all above 1.9V\n expect rms all-off below 1.2V\n");
    assert_contains(error_of(GRID "expect dc all below 50"), "needs a unit");
    assert_contains(error_of(GRID "expect dc all above -1V"), "outside the range");
    assert_contains(error_of(GRID "expect rms all over 1V"), "'above', 'below' or a voltage");
}

RUN_TESTS(T(bounds_hold_on_one_side_of_the_voltage), T(a_bound_on_dc_takes_either_sign),
          T(an_empty_set_fails_and_the_ram_decides_while_the_display_is_off),
          T(a_set_is_never_measured_on_an_old_picture_or_a_mixture),
          T(a_label_wins_over_a_set_and_a_doubtful_bound_is_refused))
