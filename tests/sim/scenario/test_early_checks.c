/* Expectations beside traffic that is not the scenario's own, for which a capture stands in. */
#include "tests/kit/kit.h"
#include "tests/sim/diagnosis/boards.h"

/* The first and the last line of the glass, which one drive period may catch at different times. */
#define TOP "COM0/SEG0"
#define BOTTOM "COM3/SEG0"
#define SHOW(top, bottom) "i2c write 38 04 " top " 00 00 00 00 00 00 00 00 " bottom "\n"
#define FAST "chip pca8561a\n i2c speed 400kHz\n i2c write 38 02 01\n"
#define PHASES 4

static void capture(const char *traffic)
{
    write_file("traffic.scn", traffic);
    run("segsim run traffic.scn --quiet --vcd c.vcd");
}

/* Its failures and warnings, which are none if it passes. */
static const char *beside(const char *scenario, const char *flags)
{
    write_file("t.scn", text_of("chip pca8561a\n device 48\n %s", scenario));
    const struct outcome outcome =
        shell("segsim replay c.vcd --scenario t.scn --strict --quiet %s", flags);
    assert_int_equal(outcome.status == 0, *outcome.err == '\0');
    return outcome.err;
}

TEST(a_last_watch_sees_the_findings_of_the_end)
{
    static const char *const spans[] = {"for", "within"};
    for (size_t i = 0; i < COUNT_OF(spans); i++) {
        const char *scenario =
            text_of(QUAD "i2c write 38 04 14\n %s 1s expect no-findings\n", spans[i]);
        assert_contains(failures_of(scenario), "never-enabled");
        play("%s i2c write 38 02 01\n", scenario);
    }
    play(QUAD "i2c write 38 04 14\n within 1s expect finding never-enabled\n");
}

TEST(within_takes_no_picture_that_is_half_old_and_half_new)
{
    for (unsigned phase = 0; phase < PHASES; phase++) {
        capture(text_of(FAST SHOW("01", "00") "wait %ums\n" SHOW("00", "01") "wait 100ms\n",
                        100 + 4 * phase));
        assert_contains(beside("wait 50ms\n within 1s expect on " TOP " " BOTTOM, ""), "failed");
        assert_string_equal(beside("wait 50ms\n within 1s expect lit " BOTTOM, ""), "");
    }
}

TEST(what_follows_a_within_finds_the_whole_picture)
{
    for (unsigned phase = 0; phase < PHASES; phase++) {
        capture(text_of(FAST "wait %ums\n" SHOW("01", "01") "wait 100ms\n", 100 + 4 * phase));
        assert_string_equal(beside("within 1s expect on " BOTTOM "\n expect on " TOP, ""), "");
    }
}

TEST(within_still_sees_a_flash_of_one_period)
{
    for (unsigned phase = 0; phase < PHASES; phase++) {
        capture(text_of(
            FAST "wait %ums\n" SHOW("01", "00") "wait 15.4ms\n" SHOW("00", "00") "wait 50ms\n",
            100 + 4 * phase));
        assert_string_equal(beside("within 1s expect on " TOP, ""), "");
    }
}

TEST(a_run_that_ends_before_the_first_picture_has_not_seen_a_blank_glass)
{
    capture(FAST SHOW("01", "01") "wait 100ms\n" SHOW("00", "00") "wait 100ms\n");
    assert_contains(beside("", "--for 10ms --expect 'lit none'"), "[too-early]");
    assert_contains(beside("wait 5ms\n within 50ms expect lit none", ""), "failed");
    assert_string_equal(beside("wait 10ms\n expect lit none\n wait 50ms\n expect on " TOP, ""), "");
    assert_string_equal(beside("", "--for 105ms --expect 'on " TOP "'"), "");
}

TEST(traffic_for_a_sensor_is_no_sign_that_the_display_has_been_set_up)
{
    capture("chip pca8561a\n device 48\n i2c write 48 01 60\n wait 20ms\n i2c write 38 02 01\n");
    assert_contains(beside("wait 5ms\n expect lit none", ""), "before the firmware had begun");
    assert_string_equal(beside("wait 5ms\n expect registers 48 01 60", ""), "");
    assert_string_equal(beside("wait 50ms\n expect lit none", ""), "");
}

TEST(a_last_input_must_have_had_time_to_arrive)
{
    const char *set = "wait 50ms\n set 48 00 19\n";
    capture(FAST SHOW("01", "00") "wait 200ms\n" SHOW("01", "00"));
    assert_contains(beside(text_of("%s expect on " TOP, set), ""), "could see the last input");
    assert_contains(beside(text_of("%s within 1s expect on " TOP, set), ""), "[too-early]");
    assert_string_equal(beside(text_of("%s for 50ms expect on " TOP, set), ""), "");
    assert_string_equal(beside(text_of("%s expect on " TOP "\n wait 1ms", set), ""), "");
    assert_string_equal(beside(text_of("%s expect registers 48 00 19", set), ""), "");
    assert_contains(beside(text_of("wait 1s\n %s for 50ms expect on " TOP, set), ""), "never saw");
    assert_contains(beside(text_of("wait 1s\n %s expect off " TOP, set), ""), "had ended before");
    assert_contains(beside("wait end\n set 48 00 19", ""), "t.scn:4: no firmware is left");
    play("chip pca8561a\n device 48\n wait end\n set 48 00 19\n expect lit none\n"
         "expect no-findings\n");
}

TEST(what_firmware_wrote_before_the_event_of_a_within_counts_as_written)
{
    const char *scenario = "within 1s expect registers 48 01 60\n expect on " TOP;
    for (unsigned stays = 0; stays < 2; stays++) {
        capture(text_of("device 48\n" FAST SHOW("01", "00") "wait 100ms\n" SHOW(
                            "%02u", "01") "i2c write 48 01 60\n wait 100ms\n" SHOW("00", "00"),
                        stays));
        assert_int_equal(strstr(beside(scenario, ""), "[too-early]") == NULL, stays);
    }
}

TEST(an_old_picture_beside_firmware_gets_a_note_and_a_mixed_one_a_warning)
{
    /* The write falls in the middle of the period that ends at about 125 ms. */
    capture(FAST SHOW("01", "00") "wait 117ms\n" SHOW("00", "01") "wait 100ms\n");
    assert_string_equal(beside("wait 120ms\n expect lit " TOP, "--json r.json"), "");
    assert_contains(run("cat r.json"), "which the glass still showed");
    assert_contains(beside("wait 120ms\n within 50ms expect lit " TOP, ""), "failed");
    assert_contains(beside("wait 130ms\n expect on " TOP " " BOTTOM, ""), "mixture");
    assert_string_equal(beside("wait 130ms\n expect on " BOTTOM, "--json r.json"), "");
    assert_lacks(run("cat r.json"), "too-early");
}

TEST(a_span_in_the_wrong_place_is_told_where_it_goes)
{
    assert_contains(error_of(QUAD "expect text 1 within 1s\n"), "put the time in front");
    assert_contains(error_of(QUAD "expect on 1A for 1s\n"), "put the time in front");
    assert_contains(error_of(QUAD "expect text 1 2\n"), "in double quotes");
    refused("only in a scenario", "segsim run --chip pca8561a --expect 'for 1s expect lit none'");
    write_file("for.glass", "SEG0 SEG1 SEG2\nCOM0 SET FOR 1H\n");
    play("chip pca8561a\n glass for.glass\n expect off SET FOR 1H\n");
}

TEST(a_file_in_the_wrong_place_is_told_where_it_goes)
{
    write_file("t.scn", QUAD "wait 1s\n expect text 1234\n");
    assert_contains(shell("segsim run t.scn").err, "segsim avr FIRMWARE --scenario FILE");
    write_file("t.scn", QUAD SHOW_1234 "wait 1s\n expect text 1\n");
    assert_lacks(shell("segsim run t.scn").err, "FIRMWARE");
    refused("not both 'c.vcd' and 't.scn'; a scenario goes after", "segsim replay c.vcd t.scn");
}

RUN_TESTS(T(a_last_watch_sees_the_findings_of_the_end),
          T(within_takes_no_picture_that_is_half_old_and_half_new),
          T(what_follows_a_within_finds_the_whole_picture),
          T(within_still_sees_a_flash_of_one_period),
          T(a_run_that_ends_before_the_first_picture_has_not_seen_a_blank_glass),
          T(traffic_for_a_sensor_is_no_sign_that_the_display_has_been_set_up),
          T(a_last_input_must_have_had_time_to_arrive),
          T(what_firmware_wrote_before_the_event_of_a_within_counts_as_written),
          T(an_old_picture_beside_firmware_gets_a_note_and_a_mixed_one_a_warning),
          T(a_span_in_the_wrong_place_is_told_where_it_goes),
          T(a_file_in_the_wrong_place_is_told_where_it_goes))
