/* The meter is the integral of the pins, whatever is done to them. */
#include "tests/kit/dump_meter.h"
#include "tests/kit/random_traffic.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#define DIGITS "chip pca8561a\n glass lcd-s401m16kr\n i2c speed 400kHz\n"
#define WRITE_1234 "i2c write 38 04 14 00 00 A6 00 00 FE 00 00 68\n"
#define ON_VOLTS (3.3 / sqrt(3))

static struct window_ns window_of(unsigned chip)
{
    return meter_window(&board->scene.displays[chip]->meter, segsim_now(board));
}

static double rms_of(const char *element)
{
    double rms = NAN;
    assert_int_equal(segsim_measure(board, element, &rms, NULL), SEGSIM_OK);
    return rms;
}

struct probe {
    char chip[8];
    unsigned com, seg;
    struct window_ns window;
    double rms, dc;
};

/* The COMs of a cascade's glass are those of its first chip, which is named lcd. */
static void compare_with_dump(const struct probe *probe, unsigned seed)
{
    const struct scope_reading dumped = dump_meter_across(
        text_of("lcd.COM%u", probe->com), text_of("%s.SEG%u", probe->chip, probe->seg),
        probe->window.from, probe->window.to);
    if (fabs(probe->rms - dumped.rms) > 1e-3 || fabs(probe->dc - dumped.dc) > 1e-3)
        fail_msg("seed %u, %s.COM%u/SEG%u from %" PRId64 " to %" PRId64
                 " ns: %f and %f V, but the dump has %f and %f",
                 seed, probe->chip, probe->com, probe->seg, probe->window.from, probe->window.to,
                 probe->rms, probe->dc, dumped.rms, dumped.dc);
}

/* On pins that are LCD outputs in every mode. */
static struct probe random_probe(void)
{
    const struct chip *chip = board->chips.at[random_below(board->chips.count)];
    struct probe probe = {.com = random_below(4)};
    probe.seg = 6 + random_below(12);
    probe.window = window_of(chip->index);
    text_copy(probe.chip, sizeof probe.chip, chip->name);
    segsim_measure(board, text_of("%s.COM%u/SEG%u", probe.chip, probe.com, probe.seg), &probe.rms,
                   &probe.dc);
    return probe;
}

/* From the clock and the settings, as the data sheets have it; 0 if it does not run. */
static double period_ns(void)
{
    const struct chip *chip = board->chips.at[0];
    const double hertz = (double)clock_millihz(&chip->scan.counter.clock) / 1000;
    const unsigned cycles = chip->drive.frame_cycles * (chip->drive.frame_inversion ? 2 : 1);
    return chip->drive.enabled && hertz > 0 ? 1e9 * cycles / hertz : 0;
}

static void check_window(double *shortest_period_ns, unsigned seed)
{
    const struct window_ns window = window_of(0);
    const double now_ns = (double)segsim_now(board);
    const double period = period_ns();
    /* Just after the rate has fallen, a period is still one of the old rate. */
    *shortest_period_ns = period > 0 ? fmin(*shortest_period_ns, period) : *shortest_period_ns;
    if (!board->chips.at[0]->drive.enabled)
        assert_int_equal(window.from, window.to);
    const bool too_short = (double)(window.to - window.from) < *shortest_period_ns * 0.9999;
    if (period > 0 &&
        ((too_short && window.from > 0) || now_ns - (double)window.to > period * 1.0001))
        fail_msg("seed %u at %.0f ns: the window is %" PRId64 " to %" PRId64 ", and a period %.0f",
                 seed, now_ns, window.from, window.to, period);
    if (period > 0 && fabs((double)(window.to - window.from) - period) < 3)
        *shortest_period_ns = period;
}

TEST(every_reading_is_the_integral_of_the_dump_over_a_recent_period_or_more)
{
    for (unsigned seed = 0; seed < 66; seed++) {
        const struct rig *rig = rig_for(seed);
        struct probe probes[240];
        const char *wait = strstr(rig->board, "wait");
        const char *start_up = wait ? wait : rig->board + strlen(rig->board);
        double shortest_period_ns = INFINITY;
        play("%.*s", (int)(start_up - rig->board), rig->board);
        assert_int_equal(segsim_attach_dump(board, "random.vcd"), SEGSIM_OK);
        play_on("%s", start_up);
        for (size_t i = 0; i < COUNT_OF(probes); i++) {
            if (i % 6 == 0)
                play_on("%s", random_action(rig));
            check_window(&shortest_period_ns, seed);
            segsim_advance(board, random_pause_ns(200) / 4);
            check_window(&shortest_period_ns, seed);
            probes[i] = random_probe();
            segsim_advance(board, 1);
        }
        assert_int_equal(segsim_finish(board), SEGSIM_OK);
        dump_meter_load("random.vcd");
        for (size_t i = 0; i < COUNT_OF(probes); i++)
            compare_with_dump(&probes[i], seed);
    }
}

TEST(a_display_that_is_switched_off_round_each_refill_reads_as_lit)
{
    play("chip pcf8562\n glass lcd-s401m16kr\n i2c speed 400kHz\n wait 1ms\n");
    for (unsigned round = 0; round < 50; round++) {
        play_on("i2c write 38 C0 E0 00 FF FF FF FF\n i2c write 38 48\n wait %uus\n",
                9000 + round * 97);
        /* It is off for 2 % of the time, which may fall on the element's own line. */
        if (round > 1)
            assert_near(rms_of("COM0/SEG0"), ON_VOLTS - 0.06, 0.061);
    }
    play_on("expect frame 77.08Hz within 0.01Hz\n i2c write 38 40\n expect rms 1A 0V within 0V\n");
}

TEST(text_stays_readable_while_each_refill_restarts_the_scan)
{
    for (unsigned on_ms = 16; on_ms < 33; on_ms++) {
        play(DIGITS WRITE_1234
             "i2c write 38 02 01\n wait 20ms\n repeat 3\n i2c write 38 02 00\n" WRITE_1234
             "i2c write 38 02 01\n repeat %u\n wait 1ms\n expect text \"1234\"\n end\n end\n",
             on_ms);
        assert_lacks(findings(), "too-early");
    }
}

TEST(lines_that_a_restarted_scan_never_reaches_stay_clear_in_the_liquid_too)
{
    play(DIGITS "i2c write 38 04 01 00 00 01 00 00 01 00 00 01\n repeat 100\n i2c write 38 02 00\n"
                "i2c write 38 02 01\n wait 7ms\n end\n");
    /* Two lines of four share all the time, as in 1:2. */
    assert_near(rms_of("COM0/SEG0"), 3.3 * sqrt(5.0 / 9), 0.1);
    assert_near(rms_of("COM3/SEG0"), 1.1, 0.02);
    assert_near(display_darkness(board->scene.displays[0], 0, 0), 1, 0.03);
    assert_near(display_darkness(board->scene.displays[0], 3, 0), 0, 0.1);
}

TEST(gating_faster_than_the_meter_has_spans_for_still_gives_the_true_share)
{
    play("chip pcf8562\n i2c speed 400kHz\n wait 1ms\n i2c write 38 00 FF\n repeat 400\n"
         "i2c write 38 41\n wait 100us\n i2c write 38 49\n wait 100us\n end\n");
    /* Static drive for half of the time. */
    assert_near(rms_of("COM0/SEG0"), 3.3 / sqrt(2), 0.03);
    assert_in_range(window_of(0).to - window_of(0).from, 12972972, 2 * 12972972);
}

TEST(steady_drive_is_read_over_its_last_whole_period_and_still_outputs_at_an_instant)
{
    play("chip pca8561a\n wait 1s\n i2c write 38 02 01 00 01\n");
    const int64_t enabled_ns = window_of(0).to;
    assert_int_equal(window_of(0).from, enabled_ns - 15625000);
    segsim_advance(board, 0);
    assert_near(rms_of("COM0/SEG0"), 0, 0);
    play_on("wait 100ms\n");
    assert_int_equal(window_of(0).from, enabled_ns + INT64_C(5) * 15625000);
    assert_int_equal(window_of(0).to, enabled_ns + INT64_C(6) * 15625000);
    play_on("i2c write 38 02 00\n");
    assert_int_equal(window_of(0).from, segsim_now(board));
    assert_int_equal(window_of(0).to, segsim_now(board));
}

#define TWO_CLOCKS                                                                                 \
    "chip pcf8576d\n chip pcf8576d name=b a0=1 osc=1\n glass across.glass\n clock %s\n wait 1ms\n" \
    "i2c write 38 E0 1E FF\n i2c write 38 E1 00 F0 0F\n i2c write 38 48\n"

TEST(a_cascade_on_two_clocks_has_no_lasting_dc_and_a_year_of_it_can_be_skipped)
{
    rig_for(0);
    play(TWO_CLOCKS "wait 365d\n", "1536Hz");
    const double first = rms_of("b.COM0/SEG0");
    assert_lacks(findings(), "dc-stress");
    play_on("wait 32ms\n");
    assert_true(fabs(rms_of("b.COM0/SEG0") - first) > 0.01);
    /* 1850 and 1536 Hz, in frames of 24 cycles, meet again every 12 s. */
    play(TWO_CLOCKS "wait 12s\n", "1536Hz");
    assert_near(rms_of("b.COM0/SEG0"), first, 1e-5);
}

RUN_TESTS(T(a_display_that_is_switched_off_round_each_refill_reads_as_lit),
          T(text_stays_readable_while_each_refill_restarts_the_scan),
          T(lines_that_a_restarted_scan_never_reaches_stay_clear_in_the_liquid_too),
          T(gating_faster_than_the_meter_has_spans_for_still_gives_the_true_share),
          T(steady_drive_is_read_over_its_last_whole_period_and_still_outputs_at_an_instant),
          T(a_cascade_on_two_clocks_has_no_lasting_dc_and_a_year_of_it_can_be_skipped),
          T(every_reading_is_the_integral_of_the_dump_over_a_recent_period_or_more))
