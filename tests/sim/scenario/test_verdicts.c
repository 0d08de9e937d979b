/* No expectation holds by default, and none fails on what is right. */
#include "tests/kit/kit.h"

#define A "chip pca8561a\n"
#define DIGITS A "glass lcd-s401m16kr\n"
#define WRITE_1234 "i2c write 38 04 14 00 00 A6 00 00 FE 00 00 68\n"
#define WRITE_ALL "i2c write 38 04 FF 00 00 FF 00 00 FF 00 00 FF\n"
#define ENABLE "i2c write 38 02 01\n"
#define SHOWN DIGITS WRITE_1234 ENABLE "wait end\n"
#define F62 "chip pcf8562\n glass lcd-s401m16kr\n wait 1ms\n"
#define A36 "chip pca8536at\n i2c write 38 00 16\n wait 1ms\n"

static bool raises(const char *scenario, const char *id)
{
    play("%s", scenario);
    segsim_finish(board);
    return strstr(findings(), text_of("warning %s:", id)) != NULL;
}

TEST(an_expectation_that_holds_on_the_old_picture_is_too_early)
{
    static const char *const stale[] = {
        "text \"1234\"",
        "off 1A",
        "lit 1B 1C 2A 2B 2D 2E 2G 3A 3B 3C 3D 3G 4B 4C 4F 4G",
        "rms 1A 1.1V within 1mV",
    };
    for (size_t i = 0; i < COUNT_OF(stale); i++) {
        assert_true(
            raises(text_of(SHOWN WRITE_ALL "wait 1ms\n expect %s\n", stale[i]), "too-early"));
        assert_false(raises(text_of(SHOWN WRITE_1234 "expect %s\n", stale[i]), "too-early"));
    }
    assert_true(raises(SHOWN "i2c write 38 01 08\n expect frame 64Hz within 1Hz\n", "too-early"));
    assert_true(raises(SHOWN "supply vlcd 2V\n expect text \"1234\"\n", "too-early"));
    assert_false(raises(SHOWN WRITE_ALL "expect on 1B\n", "too-early"));
}

TEST(a_glass_that_has_not_been_measured_yet_is_not_blank)
{
    assert_true(raises(DIGITS WRITE_ALL ENABLE "wait 10ms\n expect lit none\n", "too-early"));
    assert_true(raises(DIGITS WRITE_ALL ENABLE "wait 10ms\n expect text \"\"\n", "too-early"));
    assert_contains(failures_of(DIGITS WRITE_ALL ENABLE "expect lit none\n expect no-findings\n"),
                    "has raised too-early");
    assert_false(raises(DIGITS ENABLE "expect lit none\n", "too-early"));
    assert_false(raises(SHOWN "i2c write 38 02 00\n expect lit none\n", "too-early"));
}

TEST(a_blink_that_turns_just_after_a_write_is_not_the_writes_doing)
{
    for (unsigned ms = 470; ms < 512; ms += 3)
        assert_false(
            raises(text_of(DIGITS WRITE_1234 "i2c write 38 02 01 04\n wait %ums\n" WRITE_1234
                                             "expect text \"1234\"\n",
                           ms),
                   "too-early"));
    assert_true(raises(DIGITS WRITE_1234 "i2c write 38 02 01 04\n wait 700ms\n i2c write 38 03 00\n"
                                         "expect lit none\n",
                       "too-early"));
}

TEST(the_last_expectations_see_what_the_final_state_is_bound_to_raise)
{
    write_file("two.glass", "SEG0 right.SEG0\nCOM0 A B\n");
    const char *cascade = "chip pcf8576d\n chip pcf8576d name=right sa0=1 osc=1\n glass two.glass\n"
                          "wait 1ms\n i2c write 38 C9 00 FF\n";
    assert_contains(failures_of(text_of("%s expect no-findings\n", cascade)), "dc-stress");
    play("%s i2c write 39 C9 00 FF\n expect no-findings\n", cascade);
    assert_contains(failures_of(F62 "i2c write 38 CD 00 00\n expect no-findings\n"),
                    "mux-mismatch");
    assert_contains(failures_of(F62 "i2c write 38 48\n expect no-findings\n"), "undefined-ram");
    assert_contains(findings(), "(foreseen when the run ended at 1.2");
    play(F62 "i2c write 38 4D\n i2c write 38 C8 00 00 00 00 00\n expect no-findings\n");
    assert_true(raises("chip pca8561a vlcd=2V\n glass lcd-s401m16kr voltage=3V\n" WRITE_ALL ENABLE,
                       "low-contrast"));
}

TEST(the_last_round_of_a_last_loop_sees_the_end_too)
{
    assert_contains(failures_of(A "repeat 2\n i2c write 38 04 01\n expect no-findings\n end\n"),
                    "never-enabled");
    play(A "repeat 2\n i2c write 38 04 01\n expect no-findings\n end\n" ENABLE);
}

TEST(a_finding_from_the_lookahead_is_not_counted_again_when_it_happens)
{
    play(F62 "i2c write 38 48\n expect finding undefined-ram\n");
    segsim_advance(board, SECONDS(2));
    assert_int_equal(segsim_finding_count(board), 1);
    assert_int_equal(board->findings.entries[0].count, 1);
}

TEST(a_clock_of_single_edges_is_taken_to_go_on)
{
    play(A "i2c write 38 01 06 01\n repeat 50\n pin clk 1\n wait 1ms\n pin clk 0\n wait 1ms\n end\n"
           "wait 20ms\n pin clk 1\n expect no-findings\n");
}

TEST(a_wrong_mode_is_found_though_gating_never_leaves_it_a_whole_period)
{
    const char *gated = F62 "repeat 20\n i2c write 38 C%d 00 00 00 00 00\n i2c write 38 4%X\n"
                            "wait 9ms\n end\n i2c write 38 40\n";
    assert_true(raises(text_of(gated, 3, 0xB), "mux-mismatch"));
    assert_false(raises(text_of(gated, 0, 0x8), "mux-mismatch"));
}

TEST(charge_from_cut_frames_is_judged_a_second_later_whatever_else_happens)
{
    const char *stops = A "i2c write 38 01 00 0C 00 FF\n repeat %d\n i2c write 38 02 0D\n"
                          "wait 15ms\n i2c write 38 02 0C\n end\n wait 10s\n";
    assert_true(raises(text_of(stops, 4), "dc-stress"));
    assert_contains(findings(), "at 1.0008 s");
    assert_false(raises(text_of(stops, 3), "dc-stress"));
}

TEST(what_is_not_there_meets_no_expectation)
{
    static const char *const cases[][3] = {
        {A "wait end\n expect text \"\"\n", "no characters", DIGITS "expect text \"\"\n"},
        {A "glass dots.glass\n expect text \"\"\n", "no characters", A "expect lit none\n"},
        {A36 "expect duty GP0 0% within 0%\n", "GP0 is an LCD segment",
         A36 "i2c write 38 00 C2\n expect duty GP0 0% within 0%\n"},
        {"chip pca8561b vdd=0 vlcd=0\n spi write 82 read 2 expect 00 00\n", "SDIO floated",
         "chip pca8561b\n spi write 82 read 2 expect 00 00\n"},
        {"chip pca8536bt\n spi write A0 read 1 expect 00\n", "SDIO floated",
         "chip pca8536bt\n spi write A0 read 1\n"},
        {A36 "i2c write 38 00 03 51\n wait end\n expect off COM4/SEG0\n", "COM4 is no LCD output",
         A36 "i2c write 38 00 03\n expect off COM4/SEG0\n"},
        {A36 "i2c write 38 00 C2 51\n wait end\n expect dc COM0/SEG0 0V within 1mV\n",
         "SEG0 is no LCD output",
         A36 "i2c write 38 00 C2 51\n wait end\n expect dc COM0/SEG1 0V within 1mV\n"},
    };
    write_file("dots.glass", "SEG0 SEG1\nCOM0 1R1C1 1R1C2\n");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_contains(failures_of(cases[i][0]), cases[i][1]);
        assert_string_equal(failures_of(cases[i][2]), "");
    }
}

TEST(exact_text_minds_colons_and_leading_blanks)
{
    const char *colon =
        DIGITS "i2c write 38 04 94 00 00 A6 00 00 FE 00 00 68\n" ENABLE "wait end\n";
    const char *blank =
        DIGITS "i2c write 38 04 14 00 00 A4 00 00 FC 00 00 68\n" ENABLE "wait end\n";
    play("%s expect text \"1234\"\n expect text exactly \"12:34\"\n", colon);
    assert_int_equal(segsim_shows_exactly(board, "1234"), 0);
    assert_int_equal(segsim_shows_exactly(board, "12:34"), 1);
    assert_contains(failures_of(text_of("%s expect text exactly \"1234\"\n", colon)), "\"12:34\"");
    play("%s expect text \"234\"\n expect text exactly \" 234\"\n", blank);
    assert_contains(failures_of(text_of("%s expect text exactly \"234\"\n", blank)), "\" 234\"");
    assert_contains(failures_of(SHOWN "expect text exactly\n"), "expected text \"exactly\"");
}

TEST(allowed_findings_are_notes)
{
    play("chip pca8561a vlcd=6V\n allow no-ack, SUPPLY-RANGE\n i2c write 39 00\n i2c write 39 00\n"
         "expect no-findings\n expect finding no-ack\n");
    assert_contains(findings(), "note supply-range");
    assert_int_equal(segsim_finding_count(board), 2);
    assert_contains(failures_of("allow busy\n" A "i2c write 39 00\n expect no-findings\n"),
                    "no-ack");
    assert_contains(error_of(A "allow no-acks\n"), "test.scn:2: unknown finding 'no-acks'");
    assert_contains(error_of(A "wait 1s\n allow no-ack\n"), "comes before all other statements");
}

TEST(a_rated_voltage_catches_a_wrong_vlcd)
{
    static const char *const glasses[] = {"lcd-s401m16kr voltage=3V", "\"one.glass\" Voltage = 3 V",
                                          "rated.glass", "cells.glass"};
    const char *table = "SEG0 SEG1\nCOM0 A B\nCOM1 C D\nCOM2 E F\nCOM3 G H\n";
    write_file("one.glass", text_of("Voltage: 5 V, 1/4 duty\n%s", table));
    write_file("rated.glass", text_of("voltage = 3V\n%s", table));
    write_file("cells.glass", text_of("voltage,3V,\n%s", table));
    for (size_t i = 0; i < COUNT_OF(glasses); i++) {
        const char *scenario =
            "chip pca8561a vlcd=%s\n glass %s\n i2c write 38 02 01 00 01\n wait end\n";
        assert_true(raises(text_of(scenario, "1.9V", glasses[i]), "low-contrast"));
        play_on("expect lit none\n");
        assert_true(raises(text_of(scenario, "5V", glasses[i]), "ghosting"));
        assert_string_equal(failures_of(text_of(scenario, "3V", glasses[i])), "");
        play_on("expect lit COM0/SEG0\n expect no-findings\n");
    }
    play("chip pca8561a vlcd=1.9V\n glass one.glass\n i2c write 38 02 01 00 01\n wait end\n"
         "expect lit A\n expect no-findings\n");
    assert_contains(error_of(A "glass grid voltage=3A\n"), "test.scn:2: ");
}

TEST(a_transfer_that_passes_a_hundred_years_is_an_error)
{
    assert_contains(error_of(A "wait 36525d\n i2c write 38 00\n"), "test.scn:3: simulated time");
    assert_contains(error_of("chip pca8561b\n wait 36525d\n spi write 00\n"), "100 years");
    play(A "wait 36524d\n i2c write 38 00\n");
}

RUN_TESTS(T(an_expectation_that_holds_on_the_old_picture_is_too_early),
          T(a_glass_that_has_not_been_measured_yet_is_not_blank),
          T(a_blink_that_turns_just_after_a_write_is_not_the_writes_doing),
          T(the_last_expectations_see_what_the_final_state_is_bound_to_raise),
          T(the_last_round_of_a_last_loop_sees_the_end_too),
          T(a_finding_from_the_lookahead_is_not_counted_again_when_it_happens),
          T(a_clock_of_single_edges_is_taken_to_go_on),
          T(a_wrong_mode_is_found_though_gating_never_leaves_it_a_whole_period),
          T(charge_from_cut_frames_is_judged_a_second_later_whatever_else_happens),
          T(what_is_not_there_meets_no_expectation), T(exact_text_minds_colons_and_leading_blanks),
          T(allowed_findings_are_notes), T(a_rated_voltage_catches_a_wrong_vlcd),
          T(a_transfer_that_passes_a_hundred_years_is_an_error))
