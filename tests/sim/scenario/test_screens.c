/* `expect screen`, its updating, and the coverage. */
#include "tests/kit/kit.h"

#include <segsim/suite.h>

/* On this glass register 04h is COM0, with a bit for each SEG, and 07h is COM1. */
#define BOARD "chip pca8561a\nglass lcd-s401m16kr\n"
#define ON "i2c write 38 02 01\n"
#define ONE "i2c write 38 04 00 00 00 02 00 00 02 00 00 00\n"
#define SEVEN "i2c write 38 04 00 00 00 02 00 00 02 00 00 02\n"
#define SHOWS_ONE BOARD ON ONE "wait end\n"

static const char *content_of(const char *path)
{
    struct text text = {0};
    FILE *file = fopen(path, "rb");
    assert_non_null(file);
    text_add_file(&text, file, 4096);
    fclose(file);
    const char *content = text_of("%s", text_chars(&text));
    text_free(&text);
    return content;
}

/* Runs a scenario that updates, on a new board. Returns its error, its first failure, or "". */
static const char *update(segsim_suite *suite, const char *text)
{
    segsim_board *own = segsim_new(0);
    segsim_scenario *scenario = segsim_scenario_new(own);
    const char *outcome = "";
    segsim_scenario_set_updating(scenario, true);
    if (segsim_scenario_read(scenario, "u.scn", text) != SEGSIM_OK ||
        segsim_scenario_run(scenario) < 0)
        outcome = segsim_error(own);
    else if (segsim_suite_add_updates(suite, scenario) != SEGSIM_OK)
        outcome = segsim_suite_error(suite);
    else if (segsim_scenario_failure(scenario, 0) >= 0)
        outcome = segsim_expectation_string(scenario, (size_t)segsim_scenario_failure(scenario, 0),
                                            SEGSIM_EXPECTATION_MESSAGE);
    outcome = text_of("%s", outcome);
    segsim_scenario_free(scenario);
    segsim_free(own);
    return outcome;
}

static const char *update_and_write(const char *text)
{
    segsim_suite *suite = segsim_suite_new();
    const char *outcome = update(suite, text);
    assert_int_equal(segsim_suite_write_updates(suite), SEGSIM_OK);
    segsim_suite_free(suite);
    return outcome;
}

/* A scenario that expects the screens s0, s1 and so on. */
static const char *with_screens(unsigned count)
{
    struct text text = {0};
    for (unsigned i = 0; i < count; i++)
        text_add(&text, "expect screen s%u\n", i);
    const char *scenario = text_of(SHOWS_ONE "%s", text_chars(&text));
    text_free(&text);
    return scenario;
}

TEST(a_screen_holds_when_exactly_its_elements_are_lit)
{
    static const char *const same[] = {"1B 1C", "\xEF\xBB\xBF# one\r\n1c,\t1b // too\r\n\r\n",
                                       "1B-1C\n", "COM1/SEG1\n\"1B\"\n"};
    for (size_t i = 0; i < COUNT_OF(same); i++) {
        write_file("one.screen", same[i]);
        play(SHOWS_ONE "expect screen one\n expect screen one.screen\n expect no-findings\n");
    }
    write_file("one.screen", "1A 1B 1C\n");
    assert_contains(failures_of(SHOWS_ONE "expect screen one\n"),
                    "which reads \"7\", but the glass shows \"1\"; should be lit: 1A");
    write_file("one.screen", "1B 2COL\n");
    assert_contains(failures_of(SHOWS_ONE "expect screen one\n"),
                    "should be lit: 2COL; should be off: 1C");
    write_file("one.screen", "none\n");
    assert_contains(failures_of(SHOWS_ONE "expect screen one\n"), "should be off: 1B 1C");
}

TEST(a_missing_screen_fails_even_on_a_blank_glass_and_a_bad_one_is_refused)
{
    assert_contains(failures_of(BOARD "wait 1s\n expect screen gone\n"), "gone.screen is missing");
    write_file("bad.screen", "1B\n<<<<<<< HEAD\n");
    assert_contains(error_of(SHOWS_ONE "expect screen bad\n"),
                    "bad.screen:2: '<<<<<<<' is neither");
    assert_string_equal(update_and_write(SHOWS_ONE "expect screen bad\n"), "");
    play(SHOWS_ONE "expect screen bad\n");
}

TEST(a_screen_does_not_pass_quietly_on_the_old_picture)
{
    write_file("one.screen", "1B 1C\n");
    write_file("seven.screen", "1A 1B 1C\n");
    play(SHOWS_ONE SEVEN "expect screen one\n expect finding too-early\n");
    assert_contains(failures_of(SHOWS_ONE SEVEN "within 1s expect screen one\n"), "should be off");
    play(SHOWS_ONE SEVEN "within 1s expect screen seven\n for 1s expect screen seven\n"
                         "expect no-findings\n");
}

TEST(an_update_writes_a_line_for_each_character_and_icon)
{
    write_file("odd.glass", ",SEG0,SEG1,SEG2,SEG3\nCOM0,1C,1B,LOW BAT,S10\nCOM1,2A,NONE,#1,S9\n");
    const char *scenario = "chip pca8561a\nglass odd.glass\nwait 1s\nexpect screen new/blank\n" ON
                           "i2c write 38 04 0F 00 00 0F\nwithin 1s expect screen new/all\n";
    assert_string_equal(update_and_write(scenario), "");
    assert_contains(content_of("new/all.screen"),
                    "\n1B 1C\n2A\n\"#1\"\n\"LOW BAT\"\nNONE\nS9\nS10\n");
    play("%s", scenario);
}

TEST(an_update_stores_no_picture_that_is_on_its_way_out)
{
    write_file("kept.screen", "4A\n");
    for (int ms = 0; ms <= 70; ms += 5) {
        write_file("new.screen", "4A\n");
        const char *outcome =
            update_and_write(text_of(SHOWS_ONE SEVEN "wait %dms\nexpect screen new\n", ms));
        assert_contains(content_of("new.screen"), *outcome ? "4A\n" : "\n1A 1B 1C\n");
        assert_true(ms > 0 || *outcome);
        assert_true(ms < 70 || !*outcome);
    }
    assert_contains(update_and_write(SHOWS_ONE SEVEN "for 1s expect screen kept\n"),
                    "kept.screen is not updated, since the meter had not yet seen");
    assert_string_equal(content_of("kept.screen"), "4A\n");
    assert_string_equal(update_and_write(SHOWS_ONE "for 1s expect screen kept\n"), "");
    assert_contains(content_of("kept.screen"), "\n1B 1C\n");
}

TEST(two_pictures_for_one_file_are_an_error_and_two_equal_ones_are_not)
{
    const char *seven = BOARD ON SEVEN "wait end\nexpect screen ./both\n";
    assert_contains(update_and_write(SHOWS_ONE "expect screen both\n" SEVEN "wait end\n"
                                               "expect screen both\n"),
                    "u.scn:9: this needs another picture in both.screen than u.scn:6 does");
    for (int exists = 0; exists <= 1; exists++) {
        segsim_suite *suite = segsim_suite_new();
        assert_string_equal(update(suite, SHOWS_ONE "expect screen both\n"), "");
        assert_string_equal(update(suite, SHOWS_ONE "expect screen ./both\n"), "");
        assert_int_equal(segsim_suite_update(suite, 0) == NULL, exists);
        assert_null(segsim_suite_update(suite, 1));
        assert_contains(update(suite, seven), "needs another picture");
        segsim_suite_free(suite);
        write_file("both.screen", "1B 1C\n");
    }
}

static const char *labels(const segsim_suite *suite, enum segsim_coverage list)
{
    const char *all = "";
    for (size_t i = 0; segsim_coverage_label(suite, list, i); i++)
        all = text_of("%s%s ", all, segsim_coverage_label(suite, list, i));
    return all;
}

TEST(coverage_adds_up_over_boards_and_processes)
{
    segsim_suite *first = segsim_suite_new();
    segsim_suite *second = segsim_suite_new();
    write_file("three.glass", "SEG0 SEG1 SEG2\nCOM0 X Y Z\n");
    /* Neither the time before the display is enabled nor the time after counts as off. */
    play("chip pca8561a\nglass three.glass\nwait 1s\ni2c write 38 04 03\n" ON
         "wait 1s\ni2c write 38 02 00\nwait 1s\n");
    segsim_suite_add_coverage(first, board);
    assert_string_equal(labels(first, SEGSIM_COVERAGE_NEVER_OFF), "X Y ");
    play("chip pca8561a\nglass three.glass\n" ON "i2c write 38 04 01\nwait 1s\n");
    segsim_suite_add_coverage(second, board);
    assert_int_equal(segsim_suite_import(first, segsim_suite_export(second)), SEGSIM_OK);
    assert_string_equal(segsim_coverage_summary(first),
                        "1 of 3 elements were both lit and off; never lit: Z; never off: X");
    play_on("i2c write 38 03 04\nwait 1h\n");
    segsim_suite_add_coverage(first, board);
    assert_string_equal(labels(first, SEGSIM_COVERAGE_NEVER_OFF), "");
    assert_string_equal(labels(first, SEGSIM_COVERAGE_NEVER_LIT), "Z ");
    assert_int_equal(segsim_suite_import(first, "E58 3"), SEGSIM_ERROR);
    assert_false(segsim_suite_error_names_file(first));
    segsim_suite_free(first);
    segsim_suite_free(second);
}

TEST(an_update_may_add_over_a_thousand_screens_to_a_folder)
{
    assert_string_equal(update_and_write(with_screens(1100)), "");
    assert_string_equal(content_of("s1099.screen"), content_of("s0.screen"));
}

TEST(screens_are_limited_in_size_and_number)
{
    write_file("large.screen", repeated("none           \n", (1 << 16) + 1));
    assert_contains(error_of(BOARD "expect screen large\n"),
                    "large.screen:65537: the file is larger than the limit of 1 MiB");
    assert_contains(error_of(with_screens(10001)),
                    "test.scn:10006: the scenario has more screens and images than the limit");
}

RUN_TESTS(T(a_screen_holds_when_exactly_its_elements_are_lit),
          T(a_missing_screen_fails_even_on_a_blank_glass_and_a_bad_one_is_refused),
          T(a_screen_does_not_pass_quietly_on_the_old_picture),
          T(an_update_writes_a_line_for_each_character_and_icon),
          T(an_update_stores_no_picture_that_is_on_its_way_out),
          T(two_pictures_for_one_file_are_an_error_and_two_equal_ones_are_not),
          T(coverage_adds_up_over_boards_and_processes),
          T(an_update_may_add_over_a_thousand_screens_to_a_folder),
          T(screens_are_limited_in_size_and_number))
