/* The meter alone, on square waves whose integrals can be done by hand. */
#include "tests/kit/kit.h"
#include "waveforms/meter.h"

#include <math.h>

static struct meter meter;
static struct readings readings;

/* COM0 is selected and at 0 V; SEG0 is at 3 V if it is on, and else at 0 V. SEG1 is no output. */
static struct sample level(bool on)
{
    struct sample sample = {.com_vlcd_uv = 3000000, .seg_vlcd_uv = 3000000};
    sample.levels.coms = sample.levels.coms_selected = 1;
    sample.levels.segs = 1;
    sample.levels.segs_on = on;
    sample.levels.seg_level[1] = LEVEL_VLCD;
    return sample;
}

static void put(int64_t time_ns, bool on)
{
    const struct sample sample = level(on);
    meter_sample(&meter, time_ns, &sample);
}

static const struct meter_span *cut(int64_t time_ns, enum span_kind ended, bool scan_jumped)
{
    return meter_cut(&meter, time_ns, (struct meter_cut){ended, true, scan_jumped});
}

static void begin(int64_t period_ns)
{
    memset(&meter, 0, sizeof meter);
    meter_set_period(&meter, 0, period_ns);
    cut(0, SPAN_STILL, false);
}

static void assert_duty(double duty, int64_t from_ns)
{
    meter_read(&meter, &readings);
    assert_int_equal(meter_window(&meter, 0).from, from_ns);
    assert_near(readings.at[0][0].dc, 3 * duty, 1e-9);
    assert_near(readings.at[0][0].rms, 3 * sqrt(duty), 1e-9);
    assert_int_equal(readings.always_on[0], duty == 1);
    assert_int_equal(readings.ever_on[0], duty > 0);
}

TEST(a_period_of_more_samples_than_are_kept_loses_none)
{
    double charge[MAX_COMS][MAX_SEGS] = {{0}};
    begin(4000);
    for (int64_t time_ns = 0; time_ns < 3000; time_ns += 10)
        put(time_ns, time_ns % 20 == 0);
    put(3000, true);
    meter_add_charge(cut(4000, SPAN_PERIOD, false), charge);
    assert_duty(2500.0 / 4000, 0);
    assert_near(charge[0][0], 3 * 2500, 1e-6);
}

TEST(what_was_off_only_in_the_summed_part_is_not_always_on)
{
    begin(1000);
    put(0, false);
    for (int32_t i = 1; i <= 2 * METER_SAMPLES; i++) {
        struct sample sample = level(true);
        sample.com_vlcd_uv += i;
        meter_sample(&meter, 99 + i, &sample);
    }
    cut(1000, SPAN_PERIOD, false);
    assert_duty(0.9, 0);
}

/* Two spans of 600 ns, on and then off, where a period is 1000 ns. */
static void two_pieces(bool scan_jumped, bool cut_twice)
{
    begin(1000);
    put(0, true);
    cut(600, SPAN_PART, scan_jumped);
    if (cut_twice)
        cut(600, SPAN_PART, false);
    put(600, false);
    cut(1200, SPAN_PART, false);
}

TEST(pieces_of_one_scan_are_trimmed_to_a_period_and_those_of_two_are_not)
{
    two_pieces(false, false);
    assert_duty(0.4, 200);
    two_pieces(false, true);
    assert_duty(0.4, 200);
    two_pieces(true, false);
    assert_duty(0.5, 0);
    two_pieces(true, true);
    assert_duty(0.5, 0);
}

TEST(one_long_piece_is_taken_whole)
{
    begin(1000);
    put(0, true);
    put(300, false);
    cut(1200, SPAN_PART, false);
    assert_duty(0.25, 0);
}

TEST(when_spans_run_out_the_shortest_pair_is_joined)
{
    static const int64_t ends[] = {400, 800, 810, 820, 900, 950, 1000};
    begin(1000);
    put(0, true);
    for (size_t i = 0; i < COUNT_OF(ends); i++) {
        cut(ends[i], SPAN_PART, true);
        put(ends[i], i % 2);
    }
    assert_duty((400 + 10 + 80 + 50) / 1000.0, 0);
    assert_int_equal(meter_span(&meter, 5)->end_ns, 400);
    assert_int_equal(meter_span(&meter, 4)->end_ns, 800);
    assert_int_equal(meter_span(&meter, 3)->end_ns, 900);
}

TEST(a_square_wave_draws_c_v_f_and_no_wave_draws_nothing)
{
    const uint64_t wired[MAX_COMS] = {1};
    const struct sample off = level(false);
    const struct sample on = level(true);
    begin(1000);
    assert_near(meter_charging_current(&meter, wired), 0, 0);
    put(0, true);
    put(500, false);
    cut(1000, SPAN_PERIOD, false);
    assert_near(meter_charging_current(&meter, wired), 3 * 1e6, 1e-3);
    assert_near(sample_sourced_charge(&on, &off, wired), 0, 0);
}

TEST(a_pin_that_is_no_lcd_output_has_no_voltage_across_it)
{
    struct sample sample = level(true);
    assert_int_equal(sample_across(&sample, 0, 0), 3 * (int64_t)SAMPLE_UNITS_PER_VOLT);
    assert_int_equal(sample_across(&sample, 1, 0), 0);
}

RUN_TESTS(T(a_period_of_more_samples_than_are_kept_loses_none),
          T(what_was_off_only_in_the_summed_part_is_not_always_on),
          T(pieces_of_one_scan_are_trimmed_to_a_period_and_those_of_two_are_not),
          T(one_long_piece_is_taken_whole), T(when_spans_run_out_the_shortest_pair_is_joined),
          T(a_square_wave_draws_c_v_f_and_no_wave_draws_nothing),
          T(a_pin_that_is_no_lcd_output_has_no_voltage_across_it))
