/*
 * No look at the glass sees a stale or a mixed picture. Random changes are made to one digit, and
 * each verdict is checked against the test's own record of the RAM and the supply.
 */
#include "tests/sim/board/random_digit.h"

#include <segsim/mcu.h>

#include <math.h>

/* Under frame inversion at the usual 64 Hz. */
#define LONGEST_PERIOD_NS MICROSECONDS(31250)

static const char *const labels[] = {"1A", "1B", "1C", "1D", "1E", "1F", "1G"};

/* The data sheet's formulas for 1:4 with 1/3 bias. */
static double rms_of_1g(const struct truth *truth)
{
    return truth->is_enabled ? truth->vlcd / (bit(truth->ram, 6) ? sqrt(3) : 3) : 0;
}

static void send(unsigned ram)
{
    const uint8_t bytes[] = {4, ram & 3,      0, 0, ram >> 2 & 3, 0,
                             0, ram >> 4 & 3, 0, 0, ram >> 6 & 3};
    assert_int_equal(segsim_i2c_transfer(board, 0x38, bytes, sizeof bytes, NULL, 0), SEGSIM_OK);
}

static const char *lit_list(unsigned picture)
{
    const char *list = picture ? "lit" : "lit none";
    for (unsigned i = 0; i < COUNT_OF(labels); i++)
        if (bit(picture, i))
            list = text_of("%s %s", list, labels[i]);
    return list;
}

static const char *text_for(unsigned picture)
{
    for (unsigned i = 0; i < COUNT_OF(digits); i++)
        if (digits[i] == picture)
            return text_of("%u", i);
    return "";
}

static unsigned lit_now(void)
{
    unsigned picture = 0;
    for (unsigned i = 0; i < COUNT_OF(labels); i++)
        picture |= (unsigned)segsim_is_lit(board, labels[i]) << i;
    return picture;
}

TEST(the_c_calls_give_the_last_change_and_let_no_time_pass)
{
    struct text scenario = {0};
    write_glass();
    for (unsigned seed = 0; seed < 100; seed++) {
        struct truth truth;
        struct truth before;
        double rms = NAN;
        random_seed(seed);
        make_scenario(&scenario, &truth, &before, 70);
        play("%s", text_chars(&scenario));
        if (seed % 2)
            send(truth.ram = digits[random_below(COUNT_OF(digits))]);
        segsim_delay_to(board, segsim_now(board) + MICROSECONDS(random_below(30000)));
        const int64_t now_ns = segsim_now(board);
        assert_int_equal(lit_now(), picture_of(&truth));
        assert_int_equal(segsim_shows(board, text_for(picture_of(&before))),
                         picture_of(&before) == picture_of(&truth));
        segsim_measure(board, "1G", &rms, NULL);
        assert_near(rms, rms_of_1g(&truth), 1e-3);
        assert_int_equal(segsim_now(board), now_ns);
    }
    text_free(&scenario);
}

TEST(a_scenario_accepts_only_its_last_change)
{
    static const char *const spans[] = {"", "for 4ms", "within 4ms", "within 500ms"};
    struct text scenario = {0};
    unsigned verdicts[2] = {0};
    write_glass();
    for (unsigned seed = 0; seed < 400; seed++) {
        struct truth truth;
        struct truth before;
        random_seed(seed);
        make_scenario(&scenario, &truth, &before, 70);
        const struct truth *claim = random_below(3) ? &before : &truth;
        const unsigned kind = random_below(3);
        const unsigned span = random_below(COUNT_OF(spans));
        const bool has_time = random_below(4) == 0;
        text_add(&scenario, "wait %uus\n %s expect %s\n", has_time ? 400000 : random_below(20000),
                 spans[span],
                 kind == 0   ? lit_list(picture_of(claim))
                 : kind == 1 ? text_of("text \"%s\"", text_for(picture_of(claim)))
                             : text_of("rms 1G %.4fV within 2mV", rms_of_1g(claim)));
        const bool is_true = kind == 2 ? rms_of_1g(claim) == rms_of_1g(&truth)
                                       : picture_of(claim) == picture_of(&truth);
        const bool is_accepted =
            !*failures_of(text_chars(&scenario)) && !strstr(findings(), "warning too-early");
        if (is_accepted ? !is_true : is_true && (has_time || span == 3))
            fail_msg("seed %u was %s:\n%s", seed, is_accepted ? "accepted" : "refused",
                     text_chars(&scenario));
        verdicts[is_accepted]++;
    }
    assert_true(verdicts[0] > 50 && verdicts[1] > 50);
    text_free(&scenario);
}

TEST(the_end_of_a_run_is_no_wait_for_the_glass)
{
    write_glass();
    play(BOARD ENABLE "%s wait 100ms\n", write_of(digits[1]));
    send(digits[2]);
    segsim_finish(board);
    assert_string_equal(segsim_text(board), "2");
}

/* Returns how many of its expectations have failed. */
static int failures_after_a_write_of(unsigned digit, const char *text)
{
    write_glass();
    play(BOARD ENABLE "%s wait 100ms\n", write_of(digits[1]));
    send(digits[digit]);
    segsim_scenario *scenario = segsim_scenario_new(board);
    assert_int_equal(segsim_scenario_read(scenario, "t", text), SEGSIM_OK);
    const int failures = segsim_scenario_run(scenario);
    segsim_scenario_free(scenario);
    return failures;
}

TEST(a_scenario_knows_of_its_callers_last_write)
{
    for (unsigned digit = 1; digit <= 2; digit++) {
        assert_int_equal(failures_after_a_write_of(digit, "within 2ms expect text 1"), digit == 2);
        assert_int_equal(failures_after_a_write_of(digit, "wait 1ms\n expect text 1"), 0);
        assert_int_equal(strstr(findings(), "warning too-early") != NULL, digit == 2);
    }
}

/* Firmware, which writes when it likes. */

enum {
    WRITES = 6
};

struct firmware_run {
    unsigned pictures[WRITES];
    int64_t from_ns[WRITES + 1]; /* the last is the end of the run */
};

/* Whether the RAM held a picture for that long after a time. */
static bool stood(const struct firmware_run *run, unsigned picture, int64_t since_ns,
                  int64_t length_ns)
{
    for (unsigned i = 0; i < WRITES; i++)
        if (run->pictures[i] == picture &&
            run->from_ns[i + 1] - later(run->from_ns[i], since_ns) > length_ns)
            return true;
    return false;
}

static void run_beside(segsim_scenario *scenario, int64_t until_ns)
{
    while (segsim_scenario_number(scenario, SEGSIM_SCENARIO_HAS_STATEMENT) == 1 &&
           segsim_scenario_due(scenario) <= until_ns) {
        segsim_advance_to(board, segsim_scenario_due(scenario));
        assert_int_equal(segsim_scenario_step(scenario), SEGSIM_OK);
    }
    segsim_advance_to(board, until_ns);
}

/* Makes the writes beside the scenario, and returns whether that passed. */
static bool passes_beside(struct firmware_run *run, const char *text)
{
    segsim_set_traffic(board, SEGSIM_TRAFFIC_RUNNING);
    segsim_scenario *scenario = segsim_scenario_new(board);
    assert_int_equal(segsim_scenario_read(scenario, "t", text), SEGSIM_OK);
    for (unsigned i = 0; i <= WRITES; i++)
        run->from_ns[i] = 0;
    for (unsigned i = 0; i < WRITES; i++) {
        send(run->pictures[i]);
        run->from_ns[i] = segsim_now(board);
        const unsigned pause_us = i + 1 < WRITES ? 1000 + random_below(110000) : 500000;
        run_beside(scenario, segsim_now(board) + MICROSECONDS(pause_us));
        run->from_ns[i + 1] = segsim_now(board);
        assert_true(lit_now() == 0 ||
                    stood(run, lit_now(), segsim_now(board) - 2 * LONGEST_PERIOD_NS, -1));
    }
    segsim_scenario_end(scenario);
    const bool passed = segsim_scenario_failure(scenario, 0) == SEGSIM_ERROR;
    segsim_scenario_free(scenario);
    return passed && !strstr(findings(), "warning too-early");
}

static unsigned picture_in_history(size_t index)
{
    unsigned picture = 0;
    for (unsigned i = 0; i < COUNT_OF(labels); i++)
        picture |=
            (unsigned)segsim_history_is_lit(board, index, segsim_find_element(board, labels[i]))
            << i;
    return picture;
}

static void check_history(const struct firmware_run *run)
{
    bool is_listed[128] = {false};
    for (size_t i = 0; i < segsim_history_count(board); i++) {
        const int64_t since_ns = segsim_history_time(board, i) - 2 * LONGEST_PERIOD_NS;
        assert_true(stood(run, picture_in_history(i), since_ns, 0));
        is_listed[picture_in_history(i)] = true;
    }
    for (unsigned i = 0; i < WRITES; i++)
        assert_true(is_listed[run->pictures[i]] ||
                    !stood(run, run->pictures[i], 0, 2 * LONGEST_PERIOD_NS));
}

TEST(within_and_the_history_take_only_what_firmware_has_put_into_the_ram)
{
    unsigned verdicts[2] = {0};
    write_glass();
    for (unsigned seed = 0; seed < 150; seed++) {
        struct firmware_run run;
        random_seed(seed);
        for (unsigned i = 0; i < WRITES; i++)
            run.pictures[i] = 1 + random_below(127);
        /* A picture, or what a period reads if a write falls in it: old lines, and then new ones.
         */
        const unsigned first = random_below(WRITES - 1);
        const unsigned old_lines = (1U << 2 * random_below(4)) - 1;
        const unsigned claim =
            (run.pictures[first] & old_lines) | (run.pictures[first + 1] & ~old_lines);
        const unsigned wait_us = 40000 + random_below(150000);
        play(BOARD "i2c write 38 02 01 %02X\n", seed % 2);
        segsim_keep_history(board, 100, NULL, NULL);
        const int64_t begin_ns = segsim_now(board) + MICROSECONDS(wait_us);
        const bool passed = passes_beside(
            &run, text_of("wait %uus\n within 400ms expect %s", wait_us, lit_list(claim)));
        const bool must_pass = stood(&run, claim, begin_ns, 2 * LONGEST_PERIOD_NS) &&
                               run.from_ns[WRITES - 1] < begin_ns + MILLISECONDS(300);
        if (passed ? !stood(&run, claim, begin_ns, 0) : must_pass)
            fail_msg("seed %u was %s", seed, passed ? "accepted" : "refused");
        check_history(&run);
        verdicts[passed]++;
    }
    assert_true(verdicts[0] > 20 && verdicts[1] > 20);
}

/* Under frame inversion, an element that is on in one frame of two has V_LCD * sqrt(2) / 3. */
TEST(within_takes_no_voltage_that_is_half_old_and_half_new)
{
    write_glass();
    for (unsigned ms = 100; ms < 132; ms += 4) {
        for (unsigned is_whole = 0; is_whole < 2; is_whole++) {
            play(BOARD "i2c write 38 02 01 01\n wait %ums\n", ms);
            segsim_set_traffic(board, SEGSIM_TRAFFIC_RUNNING);
            segsim_scenario *scenario = segsim_scenario_new(board);
            segsim_scenario_read(scenario, "t",
                                 text_of("wait %ums\n within 300ms expect rms 1G %.3fV within 10mV",
                                         ms, 3.3 * sqrt(2 + is_whole) / 3));
            run_beside(scenario, segsim_now(board) + MILLISECONDS(64));
            send(digits[2]);
            run_beside(scenario, SECONDS(1));
            assert_int_equal(segsim_scenario_failure(scenario, 0) == SEGSIM_ERROR, is_whole);
            segsim_scenario_free(scenario);
        }
    }
}

/* The firmware shows 1, and then 2 from 1 s on. Returns the run's findings, or "failed". */
static const char *outcome_beside_a_tick(const char *text)
{
    write_glass();
    play("device 48\n" BOARD ENABLE "%s", write_of(digits[1]));
    segsim_set_mcu(board, NULL, NULL, NULL);
    segsim_add_button(board, "UP P1");
    segsim_set_traffic(board, SEGSIM_TRAFFIC_RUNNING);
    segsim_scenario *scenario = segsim_scenario_new(board);
    assert_int_equal(segsim_scenario_read(scenario, "t", text), SEGSIM_OK);
    run_beside(scenario, SECONDS(1));
    send(digits[2]);
    run_beside(scenario, SECONDS(2));
    const bool passed = segsim_scenario_failure(scenario, 0) == SEGSIM_ERROR;
    segsim_scenario_free(scenario);
    return passed ? findings() : "failed";
}

TEST(a_tick_before_a_look_gets_a_note_and_an_answer_to_an_input_a_warning)
{
    static const char *const cases[][2] = {
        {"wait 1002ms\n", "note too-early"},
        {"wait 500ms\n press UP\n wait 402ms\n", "note too-early"},
        {"wait 800ms\n press UP\n wait 102ms\n", "warning too-early"},
        {"wait 990ms\n pin P3 1\n wait 12ms\n", "warning too-early"},
        {"wait 900ms\n set 48 00 19\n wait 100ms\n for 2ms", "warning too-early"},
        {"wait 1001ms\n within 1ms", "failed"},
        {"wait 1001ms\n within 0s", "failed"},
        {"wait 999ms\n within 0s", ""},
        {"wait 999ms\n within 3ms", ""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *outcome = outcome_beside_a_tick(text_of("%s expect text 1", cases[i][0]));
        if (*cases[i][1])
            assert_contains(outcome, cases[i][1]);
        else
            assert_string_equal(outcome, "");
    }
    assert_string_equal(outcome_beside_a_tick("wait 800ms\n press UP\n wait 102ms\n expect on 1B"),
                        "");
}

TEST(a_gpio_that_is_wired_to_a_chip_is_the_scenarios_own_change)
{
    for (unsigned is_wired = 0; is_wired < 2; is_wired++) {
        write_glass();
        play(BOARD);
        segsim_set_mcu(board, NULL, NULL, NULL);
        segsim_wire(board, is_wired ? "vlcd=P1" : "");
        segsim_set_line(board, segsim_line(board, SEGSIM_MCU_GPIO, "P1"), SEGSIM_HIGH);
        play_on(ENABLE "%s wait 100ms\n", write_of(digits[1]));
        segsim_set_traffic(board, SEGSIM_TRAFFIC_RUNNING);
        segsim_scenario *scenario = segsim_scenario_new(board);
        segsim_scenario_read(scenario, "t", "wait 200ms\n pin P1 0\n expect text 1\n wait 1ms");
        run_beside(scenario, SECONDS(1));
        segsim_scenario_free(scenario);
        assert_int_equal(strstr(findings(), "warning too-early") != NULL, is_wired);
    }
}

TEST(a_picture_that_stood_between_two_writes_is_not_taken_for_a_mixture)
{
    write_glass();
    for (unsigned ms = 100; ms < 132; ms += 2) {
        play(BOARD "i2c write 38 02 01 01 01\n wait %ums\n%s wait 64ms\n%s wait 100ms\n", ms,
             write_of(0x14), write_of(0x44));
        assert_int_equal(segsim_history_count(board), 3);
        assert_int_equal(picture_in_history(1), 0x14);
        assert_int_equal(picture_in_history(2), 0x44);
    }
}

/* The two chips' periods end at different times, so either may be the first to read a write. */
TEST(the_history_does_not_mix_one_chips_old_picture_with_anothers_new)
{
    const char *show = "i2c write 38 04 %02u\n i2c write 39 04 %02u\n wait %ums\n";
    for (unsigned ms = 100; ms < 116; ms++) {
        const char *first = text_of(show, 1, 0, ms);
        play("chip pca8561a\n chip pca8561a name=right a0=1\n i2c speed 400kHz\n" ENABLE
             "wait 7ms\n i2c write 39 02 01\n%s%s",
             first, text_of(show, 0, 1, 100));
        assert_int_equal(segsim_history_count(board), 2);
    }
}

RUN_TESTS(T(the_history_does_not_mix_one_chips_old_picture_with_anothers_new),
          T(the_c_calls_give_the_last_change_and_let_no_time_pass),

          T(a_gpio_that_is_wired_to_a_chip_is_the_scenarios_own_change),
          T(the_end_of_a_run_is_no_wait_for_the_glass),
          T(a_scenario_knows_of_its_callers_last_write),
          T(within_takes_no_voltage_that_is_half_old_and_half_new),
          T(a_tick_before_a_look_gets_a_note_and_an_answer_to_an_input_a_warning),
          T(a_scenario_accepts_only_its_last_change),
          T(within_and_the_history_take_only_what_firmware_has_put_into_the_ram),
          T(a_picture_that_stood_between_two_writes_is_not_taken_for_a_mixture))
