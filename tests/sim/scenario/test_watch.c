/* `within`, `for`, and the history of the picture. */
#include "tests/kit/kit.h"
#include "tests/kit/random_traffic.h"
#include "tests/sim/diagnosis/boards.h"

#define BLINKING QUAD SHOW_1234 "i2c write 38 03 04\n" /* at 1 Hz */
#define PERIOD_S (1 / 64.0)

static double seconds(void)
{
    return (double)segsim_now(board) / 1e9;
}

TEST(within_goes_on_as_soon_as_it_holds)
{
    play(QUAD SHOW_1234 "within 1d expect text 1234\n");
    assert_near(seconds(), 1.75 * PERIOD_S, 0.8 * PERIOD_S);
    play(BLINKING "wait 100ms\n within 1d expect lit none\n");
    assert_near(seconds(), 0.5 + PERIOD_S, PERIOD_S);
    play("chip pcf8562 osc=1\n wait 1ms\n i2c write 38 48\n within 1d expect finding no-clock\n");
    assert_near(seconds(), 0.025, 0.015);
}

TEST(within_does_not_take_the_picture_from_before_a_write)
{
    assert_contains(failures_of(QUAD SHOW_1234 "wait 1s\n i2c write 38 04 " QUAD_ZEROS
                                               "\n within 1s expect text 1234\n"),
                    "after waiting for 1 s; the last pictures were \"1234\" at ");
}

TEST(for_takes_its_whole_time_and_fails_at_the_first_period_that_differs)
{
    play(QUAD SHOW_1234 "wait 100ms\n for 2s expect text 1234\n");
    assert_near(seconds(), 2.1, 0.002);
    const char *failure = failures_of(BLINKING "wait 100ms\n for 2s expect text 1234\n");
    assert_contains(failure, "into its 2 s, at 515.8");
    assert_contains(failure, "ms, \"\" at 515.8");
    assert_near(seconds(), 2.1, 0.002);
}

/* Stepped, any of these would outlast the test's time limit. */
TEST(a_century_of_either_is_skipped_like_a_wait)
{
    play(BLINKING "for 36000d expect off COM0/SEG17\n");
    assert_contains(failures_of(BLINKING "within 36000d expect text 8888\n"),
                    "the last pictures were");
    assert_near(seconds(), 36000.0 * 86400, 0.01);
    assert_near((double)segsim_history_time(board, segsim_history_count(board) - 1) / 1e9 -
                    (double)segsim_history_time(board, 0) / 1e9,
                2.5, 1e-3);
}

TEST(for_sees_one_period_and_one_edge_between_its_steps)
{
    static const char *const expectations[] = {"off COM0/SEG0", "pin ce 1", "no-findings"};
    for (size_t i = 0; i < COUNT_OF(expectations); i++) {
        play("chip pca8561b\n spi write 02 01\n wait 100ms\n");
        segsim_scenario *scenario = segsim_scenario_new(board);
        segsim_scenario_read(scenario, "t", text_of("for 1s expect %s", expectations[i]));
        segsim_scenario_step(scenario);
        play_on("spi write 04 01\n wait 15.7ms\n spi write 04 00\n spi write 1F\n");
        segsim_advance_to(board, segsim_scenario_due(scenario));
        assert_int_equal(segsim_scenario_run(scenario), 1);
        segsim_scenario_free(scenario);
    }
}

/* SYS EN, F1, CLR WDT, WDT EN and IRQ EN. The watchdog takes 4 x 2^18 cycles of 256 kHz. */
#define WATCHDOG "chip ht1621\n bits 100 00000001 0 10100000 0 00001110 0 00000111 0 10001000 0\n"

TEST(a_timers_pin_is_watched_edge_by_edge)
{
    play(WATCHDOG "within 1d expect pin irq 0\n");
    assert_near(seconds(), 4.096, 0.002);
    play(WATCHDOG "for 4.09s expect pin irq z\n");
    assert_contains(failures_of(WATCHDOG "within 4.09s expect pin irq 0\n"), "but it is z");
    assert_contains(failures_of(WATCHDOG "for 5s expect pin irq z\n"), "into its 5 s");
}

TEST(a_tone_a_clock_and_sync_are_watched_edge_by_edge)
{
    static const char *const cases[][3] = {
        {"chip ht1621\n bits 100 00000001 0\n", "bits 100 00001001 0\n", "bz"},
        {"chip pca8561a\n pin clk 0\n", "clock 1kHz\n", "clk"},
        {"chip pcf8562 osc=1\n wait 1ms\n", "clock 1536Hz\n", "sync"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *pin = cases[i][2];
        const int rest = i == 2;
        const char *running =
            text_of("%s %s within 30ms expect pin %s %d\n within 30ms expect pin %s %d\n",
                    cases[i][0], cases[i][1], pin, !rest, pin, rest);
        play("%s for 1d expect pin %s %d\n", cases[i][0], pin, rest);
        play("%s", running);
        assert_contains(failures_of(text_of("%s for 1d expect pin %s %d\n", running, pin, rest)),
                        "into its");
    }
}

TEST(watching_changes_no_reading)
{
    for (unsigned seed = 0; seed < 22; seed++) {
        const struct rig *rig = rig_for(seed);
        const char *scenario = text_of("%s %s %s\n", rig->board, rig->write, rig->on);
        double rms[2] = {0};
        for (unsigned i = 0; i < 2; i++) {
            play("%s wait 7ms\n %s\n", scenario,
                 i ? "for 3s expect dc COM0/SEG8 0V within 9V" : "wait 3s");
            segsim_measure(board, "COM0/SEG8", &rms[i], NULL);
        }
        assert_near(rms[1], rms[0], 1e-9);
    }
}

TEST(a_run_that_ends_first_fails_it)
{
    write_file("t.scn", QUAD SHOW_1234 "wait 100ms\n for 2s expect text 1234\n");
    const struct outcome outcome = shell("segsim run t.scn --for 1s");
    assert_int_equal(outcome.status, 1);
    assert_contains(outcome.err, "the run ended after 898.7");
    write_file("t.scn", QUAD SHOW_1234 "repeat 2\n within 2s expect text 1234\n end\n");
    assert_contains(run("segsim run t.scn --for 1s --strict"), "1 of 1 expectation met");
}

TEST(the_history_has_each_change_once_and_not_the_period_of_the_write)
{
    write_file("t.scn", QUAD SHOW_1234 "wait 108ms\n i2c write 38 04 00 00 00 06 00 00 06 00 00 "
                                       "00\n wait 108ms\n i2c write 38 02 00\n wait 1s\n");
    assert_string_equal(
        run("segsim run t.scn --history --json r.json | grep -o 'shows.*' | xargs -d '\\n'"),
        "shows \"1234\" shows \"Ir\" shows \"\"");
    assert_string_equal(run("jq -c '.history[1] | [(.time_s * 10 | floor), .lit]' r.json"),
                        "[1,[\"1C\",\"2E\",\"1B\",\"2G\"]]");
    assert_string_equal(run("segsim run t.scn --quiet --json - | jq 'has(\"history\")'"), "false");
}

TEST(the_report_keeps_the_last_ten_thousand_and_the_console_gets_all)
{
    write_file("t.scn", BLINKING "wait 6000s\n");
    assert_string_equal(run("segsim run t.scn --history | grep -c shows"), "12000");
    write_file("t.scn", BLINKING "wait 365d\n");
    assert_string_equal(run("segsim run t.scn --history --quiet --json - | jq -c '.history | "
                            "[length, (.[-1].time_s - .[0].time_s | round)]'"),
                        "[10000,5000]");
}

RUN_TESTS(T(within_goes_on_as_soon_as_it_holds),
          T(within_does_not_take_the_picture_from_before_a_write),
          T(for_takes_its_whole_time_and_fails_at_the_first_period_that_differs),
          T(a_century_of_either_is_skipped_like_a_wait),
          T(for_sees_one_period_and_one_edge_between_its_steps),
          T(a_timers_pin_is_watched_edge_by_edge),
          T(a_tone_a_clock_and_sync_are_watched_edge_by_edge), T(watching_changes_no_reading),
          T(a_run_that_ends_first_fails_it),
          T(the_history_has_each_change_once_and_not_the_period_of_the_write),
          T(the_report_keeps_the_last_ten_thousand_and_the_console_gets_all))
