/* What a failed expectation suggests, and what the log says of the glass. */
#include "tests/kit/kit.h"
#include "tests/sim/diagnosis/boards.h"

#define ON_STATIC(bytes) STATIC "i2c write 38 C9 E0 00 " bytes "\n"

static const char *failure_after(const char *traffic)
{
    return failures_of(text_of("%s wait 200ms\n expect text \"1234\"\n", traffic));
}

TEST(the_correction_that_would_match_is_named)
{
    static const char *const cases[][2] = {
        {ON_STATIC("06 5B 4F 66"), "match with the bits of each byte reversed"},
        {ON_STATIC("06 AD 2F 66"), "match with the nibbles of each byte swapped"},
        {ON_STATIC("9F 25 0D 99"), "match with every bit inverted"},
        {ON_STATIC("66 F2 DA 60"), "match with the order of the characters reversed"},
        {ON_STATIC("00 " STATIC_1234), "match with the data shifted 1 byte earlier"},
        {ON_STATIC("30 6D 79 33 00"), "match with the data shifted 1 column earlier"},
        {ON_STATIC("00 00 00 00") "i2c write 38 FA 00 " STATIC_1234 "\n",
         "match with the other bank"},
        {STATIC "i2c write 38 C8 E0 00 " STATIC_1234 "\n", "with the drive mode set to static"},
        {STATIC "i2c write 38 00 " STATIC_1234 "\n i2c write 38 49\n",
         "with the drive mode set before the data"},
        {QUAD "i2c write 38 02 01 00 68 00 00 FE 00 00 A6 00 00 14\n",
         "match with the COMs reversed"},
        {QUAD "i2c write 38 02 01\n i2c write 38 04 0A " QUAD_1234 "\n",
         "match without the length byte"},
        {QUAD "i2c write 38 02 01\n i2c write 38 " QUAD_1234 "\n",
         "with the data aimed at the RAM"},
        {QUAD "i2c write 38 02 01\n i2c write 38 00 " QUAD_1234 "\n",
         "sent to the first address of the RAM"},
        {QUAD "i2c write 38 02 01 00 06 5B 4F 66\n", "'segsim encode' gives the bytes"},
        {QUAD SHOW_1234 "supply vlcd 5.5V\n", "the RAM holds that picture"},
        {ON_STATIC("01 02 03 04"), "the chip has no font"},
        {ON_STATIC("31 32 33 34"), "the chip has no font"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_contains(failure_after(cases[i][0]), cases[i][1]);
}

TEST(elements_get_the_same_help)
{
    assert_contains(failures_of(ON_STATIC("06 00 00 00") "wait 200ms\n expect lit 1B 1C\n"),
                    "match with the bits of each byte reversed");
}

TEST(nothing_is_suggested_for_another_text_a_blank_one_or_a_right_ram)
{
    assert_lacks(failure_after(ON_STATIC("60 DA F2 FE")), "would match");
    assert_lacks(failures_of(ON_STATIC("60 00 00 00") "wait 200ms\n expect text \"\"\n"),
                 "would match");
    assert_lacks(failure_after(QUAD "i2c write 38 04 " QUAD_1234 "\n"), "would match");
}

TEST(a_failure_on_a_blank_glass_in_mid_run_says_why)
{
    assert_contains(
        failures_of(QUAD "i2c write 38 02 01\n wait 99ms\n expect text 1234\n" SHOW_1234),
        "its RAM was never written");
}

TEST(the_log_says_what_a_write_changed_and_what_the_glass_then_reads)
{
    write_file("t.scn", STATIC "i2c write 38 C1 E0 00 60 00 00 00\n i2c write 38 49\n i2c write 38 "
                               "49\n i2c write 38 00 DA\n");
    assert_string_equal(run("segsim run t.scn --log | grep -o '= .*'"),
                        "= on: 1B 1C; the glass would read \"1\", but the display is off\n= the "
                        "glass reads \"1\"\n= on: 1A 1D 1E 1G; off: 1C; the glass reads \"2\"");
}

RUN_TESTS(T(the_correction_that_would_match_is_named), T(elements_get_the_same_help),
          T(nothing_is_suggested_for_another_text_a_blank_one_or_a_right_ram),
          T(a_failure_on_a_blank_glass_in_mid_run_says_why),
          T(the_log_says_what_a_write_changed_and_what_the_glass_then_reads))
