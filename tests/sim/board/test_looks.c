/*
 * No look at the glass sees a stale or a mixed picture. Random changes are made to one digit, and
 * each verdict is checked against the test's own record of the RAM and the supply.
 */
#include "tests/kit/kit.h"

#include <segsim/traffic.h>

#include <math.h>

#define BOARD "chip pca8561a\n glass digit.glass voltage=3.3V\n i2c speed 400kHz\n"
#define ENABLE "i2c write 38 02 01\n"
/* Under frame inversion at the usual 64 Hz. */
#define LONGEST_PERIOD_NS MICROSECONDS(31250)

/* A picture has a bit for each of these. Each COM carries two. */
static const char *const labels[] = {"1A", "1B", "1C", "1D", "1E", "1F", "1G"};
static const unsigned digits[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};

struct truth {
    unsigned ram;
    bool is_enabled;
    double vlcd;
};

static void write_glass(void)
{
    write_file("digit.glass", "SEG0 SEG1\nCOM0 1A 1B\nCOM1 1C 1D\nCOM2 1E 1F\nCOM3 1G BAT\n");
}

/* 2 V gives an element that is on 1.15 V, which is far below this glass's threshold. */
static unsigned picture_of(const struct truth *truth)
{
    return truth->is_enabled && truth->vlcd > 3 ? truth->ram : 0;
}

/* The data sheet's formulas for 1:4 with 1/3 bias. */
static double rms_of_1g(const struct truth *truth)
{
    return truth->is_enabled ? truth->vlcd / (bit(truth->ram, 6) ? sqrt(3) : 3) : 0;
}

static const char *write_of(unsigned ram)
{
    return text_of("i2c write 38 04 %02X 00 00 %02X 00 00 %02X 00 00 %02X\n", ram & 3, ram >> 2 & 3,
                   ram >> 4 & 3, ram >> 6);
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

static const char *random_change(struct truth *truth)
{
    switch (random_below(10)) {
    case 0:
        truth->is_enabled = !truth->is_enabled;
        return text_of("i2c write 38 02 %02X\n", truth->is_enabled);
    case 1:
    case 2:
        truth->vlcd = truth->vlcd > 3 ? 2 : 3.3;
        return text_of("supply vlcd %gV\n", truth->vlcd);
    case 3:
        truth->ram = 0;
        truth->is_enabled = true;
        return "pin rst 0\n wait 20us\n pin rst 1\n wait 1ms\n" ENABLE;
    case 4:
        return text_of("temperature %uC\n", 10 + random_below(30));
    case 5:
        return random_below(2)
                   ? text_of("clock %uHz\n i2c write 38 01 06\n", 1024U << random_below(3))
                   : text_of("i2c write 38 03 %02X\n", random_below(2));
    default:
        truth->ram = digits[random_below(COUNT_OF(digits))];
        return write_of(truth->ram);
    }
}

/* A settled digit and then some changes, at random phases. `before` is a state on the way. */
static void make_scenario(struct text *scenario, struct truth *truth, struct truth *before)
{
    *truth = (struct truth){digits[random_below(COUNT_OF(digits))], true, 3.3};
    *before = *truth;
    text_clear(scenario);
    text_add(scenario, BOARD "%s" ENABLE "wait 70ms\n", write_of(truth->ram));
    for (unsigned left = 1 + random_below(3); left > 0; left--) {
        if (random_below(2))
            *before = *truth;
        text_add(scenario, "wait %uus\n", random_below(20000));
        text_add(scenario, "%s", random_change(truth));
    }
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
        make_scenario(&scenario, &truth, &before);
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
        make_scenario(&scenario, &truth, &before);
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
          T(a_scenario_accepts_only_its_last_change),
          T(within_and_the_history_take_only_what_firmware_has_put_into_the_ram),
          T(a_picture_that_stood_between_two_writes_is_not_taken_for_a_mixture))
