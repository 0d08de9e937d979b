/* The CLK and SYNC pins, and the limits on an external clock. */
#include "tests/core/probe.h"

/* Each is enabled on an external clock, which has yet to come. */
#define PCA8561 "chip pca8561a\n i2c write 38 01 06 01\n"
#define PCF8562 "chip pcf8562 osc=1\n wait 1ms\n i2c write 38 48\n"
#define PCA8536(commands)                                                                          \
    "chip pca8536at\n i2c write 38 00 16\n wait 1ms\n i2c write 38 00 F0 " commands "\n"

/* Table 19 of the PCA8561, Table 18 of the PCF8562 and Table 44 of the PCA8536. */
static const struct {
    const char *chip;
    double min_hz, max_hz;
    unsigned pulse_ns;
} limits[] = {
    {PCA8561, 0, 4096, 60000},
    {PCF8562, 960, 2640, 60000},
    {PCA8536("19 51"), 0, 250000, 33000},
    {PCA8536("1D 51"), 0, 250000, 0},
};

static const char *pulses(unsigned count, unsigned high_ns, unsigned low_ns)
{
    return text_of("repeat %u\n pin clk 1\n wait %uns\n pin clk 0\n wait %uns\n end\n", count,
                   high_ns, low_ns);
}

TEST(the_frequency_of_an_external_clock_is_checked_to_the_millihertz)
{
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        for (int past = 0; past < 2; past++) {
            const bool has_min = limits[i].min_hz > 0;
            play("%s clock %.3fHz\n", limits[i].chip, limits[i].max_hz + past * 0.001);
            assert_raised("f_clk(ext)", past);
            assert_raised("allows at most", past);
            play("%s clock %.3fHz\n", limits[i].chip,
                 has_min ? limits[i].min_hz - past * 0.001 : 0.1);
            assert_raised("f_clk(ext)", past && has_min);
        }
    }
}

TEST(its_high_and_low_times_are_checked_to_the_nanosecond)
{
    for (size_t i = 0; i < COUNT_OF(limits); i++) {
        for (unsigned short_by = 0; short_by < 2 && short_by <= limits[i].pulse_ns; short_by++) {
            play("%s %s", limits[i].chip, pulses(2, limits[i].pulse_ns - short_by, 500000));
            assert_raised("t_clk(H)", short_by);
            assert_raised("t_clk(L)", false);
            play("%s %s", limits[i].chip, pulses(2, 500000, limits[i].pulse_ns - short_by));
            assert_raised("t_clk(H)", false);
            assert_raised("t_clk(L)", short_by);
        }
    }
}

TEST(a_square_wave_is_high_and_low_for_half_its_period)
{
    play(PCA8536("19 51") "clock 15151Hz\n");
    assert_lacks(findings(), "bus-timing");
    play_on("clock 20kHz\n");
    assert_contains(findings(), "t_clk(H) was 25 us");
    assert_contains(findings(), "t_clk(L) was 25 us");
}

/* 2640 Hz has a period of 378 787.9 ns, and 960 Hz one of 1 041 666.7 ns. */
TEST(the_period_between_single_edges_may_be_rounded_either_way)
{
    static const unsigned periods_ns[] = {378786, 378787, 1041667, 1041668};
    for (size_t i = 0; i < COUNT_OF(periods_ns); i++) {
        play(PCF8562 "%s", pulses(2, 100000, periods_ns[i] - 100000));
        assert_raised("allows at most 2.64 kHz", i == 0);
        assert_raised("needs at least 960 Hz", i == 3);
    }
    play(PCF8562 "%s", pulses(2, 0, 0));
    assert_contains(findings(), "allows at most 2.64 kHz");
}

TEST(only_rising_edges_give_the_period)
{
    play(PCF8562 "%s %s", pulses(1, 100000, 400000), pulses(1, 800000, 0));
    assert_lacks(findings(), "bus-timing");
}

TEST(a_clock_is_checked_only_from_when_it_is_needed)
{
    play("chip pca8561a\n %s clock 10kHz\n i2c write 38 02 01\n", pulses(3, 1000, 1000));
    assert_lacks(findings(), "bus-timing");
    play_on("i2c write 38 01 06\n");
    assert_contains(findings(), "f_clk(ext) was 10 kHz");
    play(PCA8536("1D") "clock 251kHz\n");
    assert_lacks(findings(), "bus-timing");
    play_on("i2c write 38 00 C3\n");
    assert_contains(findings(), "f_clk(ext) was 251 kHz");
}

static void check_missed_after(int64_t wait_ns)
{
    segsim_advance(board, wait_ns - 1);
    assert_lacks(findings(), "no-clock");
    segsim_advance(board, 1);
    assert_contains(findings(), "no-clock");
}

TEST(a_clock_may_be_missing_for_10_ms)
{
    play(PCA8561 "clock 512Hz\n wait 1s\n clock off\n");
    check_missed_after(MILLISECONDS(10));
    assert_contains(findings(), "lcd is enabled on an external clock");
    assert_contains(findings(), "or the glass sees DC");
    play(PCA8536("1D C3") "clock 230kHz\n wait 1s\n clock off\n");
    check_missed_after(MILLISECONDS(10));
    assert_contains(findings(), "lcd has PWM on an external clock");
    assert_lacks(findings(), "or the glass sees DC");
}

TEST(single_edges_may_pause_for_50_ms_or_four_periods_of_up_to_a_second)
{
    static const unsigned rows_ms[][2] = {{2, 50}, {20, 80}, {1000, 4000}, {1500, 4000}};
    for (size_t i = 0; i < COUNT_OF(rows_ms); i++) {
        /* A pause is no finding until the display is enabled, just after the last edge. */
        play("chip pca8561a\n pin clk 1\n wait %ums\n pin clk 0\n wait 1ms\n pin clk 1\n",
             rows_ms[i][0] - 1);
        const int64_t edge_ns = segsim_now(board);
        play_on("i2c write 38 01 06 01\n");
        check_missed_after(edge_ns + MILLISECONDS(rows_ms[i][1]) - segsim_now(board));
    }
    play(PCA8561 "pin clk 1\n");
    check_missed_after(MILLISECONDS(50));
}

TEST(a_clock_whose_edges_have_stopped_is_reported_when_it_is_next_needed)
{
    play("chip pca8561a\n %s wait 1s\n i2c write 38 01 06 01\n", pulses(2, 1000000, 1000000));
    assert_lacks(findings(), "no-clock");
    play_on("wait 10ms\n");
    assert_contains(findings(), "no-clock");
}

TEST(the_end_of_a_run_reports_a_clock_that_never_began_but_not_one_between_edges)
{
    for (unsigned count = 0; count < 2; count++) {
        play(PCA8561 "%s", count ? pulses(count, 1000000, 1000000) : "");
        segsim_finish(board);
        assert_raised("no-clock", count == 0);
    }
}

TEST(a_clock_so_slow_that_a_level_stands_for_a_second_is_dc)
{
    play(PCA8561 "wait 5ms\n clock 1.001Hz\n");
    assert_lacks(findings(), "dc-stress");
    play_on("clock 1Hz\n");
    assert_contains(findings(), "with a clock of 1 Hz, each level of lcd lasts 1 s");
    play(PCF8562 "clock 1.5Hz\n");
    assert_contains(findings(), "each level of lcd lasts 2 s");
    play(PCA8536("1D C3") "clock 1Hz\n");
    assert_lacks(findings(), "dc-stress");
}

TEST(the_scan_steps_on_rising_edges_of_an_external_clock_only)
{
    play("chip pca8561a vlcd=3V\n i2c write 38 01 06 01\n pin clk 0\n wait 1ms\n");
    assert_near(volts_on("COM0"), 0, 0);
    play_on("pin clk 1\n wait 1ms\n pin clk 1\n");
    assert_near(volts_on("COM0"), 3, 0);
    play_on("pin clk 0\n wait 1ms\n");
    assert_near(volts_on("COM0"), 3, 0);
    play("chip pca8561a vlcd=3V\n i2c write 38 02 01\n %s", pulses(3, 100000, 100000));
    assert_near(volts_on("COM0"), 0, 0);
}

TEST(pwm_counts_rising_edges_of_an_external_clock_only)
{
    /* One step of 14 clocks is high, and the other 127 are low. */
    play(PCA8536("1D C3") "i2c write 38 40 01\n %s", pulses(13, 2000, 2000));
    assert_true(pin_is_high("gp0"));
    play_on("pin clk 1\n");
    assert_false(pin_is_high("gp0"));
    play(PCA8536("C3") "i2c write 38 40 40\n %s", pulses(64 * 14, 0, 0));
    assert_true(pin_is_high("gp0"));
}

TEST(a_chip_is_clocked_by_its_oscillator_a_square_wave_or_single_edges)
{
    static const struct {
        const char *scenario;
        bool clocked;
    } cases[] = {
        {"chip pca8561a\n", false},
        {"chip pca8561a\n pin clk 1\n", false},
        {"chip pca8561a\n i2c write 38 02 01\n", true},
        {PCA8561, false},
        {PCA8561 "clock 512Hz\n", true},
        {PCA8561 "clock 512Hz\n clock off\n", false},
        {PCA8561 "pin clk 1\n", true},
        {PCA8561 "pin clk 1\n wait 50ms\n", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        play("%s", cases[i].scenario);
        assert_int_equal(chip_is_clocked(first_chip()), cases[i].clocked);
    }
}

/* Table 21: a chip that is clocked by OSCCLK sees 230 kHz / q. */
TEST(a_follower_gets_the_divided_clock)
{
    play("chip pca8536at\n chip pcf8562 name=b sa0=1 osc=1\n wait 1ms\n i2c write 38 00 1A\n"
         "i2c write 39 48\n");
    assert_contains(findings(), "f_clk(ext) was 9.5833 kHz");
    play_on("i2c write 38 00 20\n wait 50ms\n expect frame b 119.792Hz within 0.001Hz\n");
}

/*
 * Figure 24 of the PCF8576D has SYNC low for one clock, 22 clocks after BP0 has gone to V_SS. Here
 * a clock is 1 ms and the frame begins at time 0.
 */
TEST(sync_is_low_two_clocks_before_the_end_of_the_frame)
{
    for (unsigned m = 0; m < 4; m++) {
        play("chip pcf8562 osc=1\n clock 1kHz\n wait 1ms\n i2c write 38 %02X\n", 0x48 + m);
        for (unsigned clock = 23; clock < 3 * 24; clock++) {
            segsim_advance(board, MICROSECONDS(1000 * clock + 250) - segsim_now(board));
            assert_int_equal(pin_is_high("sync"), clock % 24 != 22);
            assert_int_equal(output_is_at_vss("BP0"), clock % 24 < 12 / (m ? m : 4));
        }
    }
}

TEST(a_chip_knows_when_its_sync_next_changes)
{
    static const unsigned changes_ms[] = {22, 23, 46, 47};
    play("chip pcf8562 osc=1\n clock 1kHz\n");
    for (size_t i = 0; i < COUNT_OF(changes_ms); i++) {
        for (; segsim_now(board) < MILLISECONDS(changes_ms[i]); segsim_advance(board, 500000))
            assert_int_equal(chip_next_sync_change_ns(first_chip()), MILLISECONDS(changes_ms[i]));
    }
    play("chip pca8561a\n i2c write 38 02 01\n");
    assert_int_equal(chip_next_sync_change_ns(first_chip()), NEVER);
    assert_false(chip_asserts_sync(first_chip()));
}

TEST(a_pause_that_counted_as_a_missing_clock_is_no_period)
{
    play(PCF8562 "%s wait 1s\n %s", pulses(2, 250000, 250000), pulses(2, 250000, 250000));
    assert_contains(findings(), "no-clock");
    assert_lacks(findings(), "f_clk(ext)");
}

TEST(sync_must_be_low_for_1_us_and_be_let_go_within_25_ms)
{
    static const unsigned widths_ns[] = {999, 1000, 24999999, 25000000};
    for (size_t i = 0; i < COUNT_OF(widths_ns); i++) {
        play("chip pcf8562\n wait 5ms\n pin sync 0\n wait 500ns\n pin sync 0\n wait %uns\n"
             "pin sync z\n wait 1s\n",
             widths_ns[i] - 500);
        assert_raised("t_SYNC_NL", i == 0);
        assert_raised("SYNC of lcd is held low", i == 3);
    }
    play("chip pcf8562 vdd=0V vlcd=0V\n pin sync 0\n pin sync 1\n pin sync 0\n wait 1s\n");
    assert_string_equal(findings(), "");
}

RUN_TESTS(T(the_frequency_of_an_external_clock_is_checked_to_the_millihertz),
          T(its_high_and_low_times_are_checked_to_the_nanosecond),
          T(a_square_wave_is_high_and_low_for_half_its_period),
          T(the_period_between_single_edges_may_be_rounded_either_way),
          T(only_rising_edges_give_the_period), T(a_clock_is_checked_only_from_when_it_is_needed),
          T(a_clock_may_be_missing_for_10_ms),
          T(single_edges_may_pause_for_50_ms_or_four_periods_of_up_to_a_second),
          T(a_clock_whose_edges_have_stopped_is_reported_when_it_is_next_needed),
          T(the_end_of_a_run_reports_a_clock_that_never_began_but_not_one_between_edges),
          T(a_clock_so_slow_that_a_level_stands_for_a_second_is_dc),
          T(the_scan_steps_on_rising_edges_of_an_external_clock_only),
          T(pwm_counts_rising_edges_of_an_external_clock_only),
          T(a_chip_is_clocked_by_its_oscillator_a_square_wave_or_single_edges),
          T(a_follower_gets_the_divided_clock),
          T(sync_is_low_two_clocks_before_the_end_of_the_frame),
          T(a_chip_knows_when_its_sync_next_changes),
          T(a_pause_that_counted_as_a_missing_clock_is_no_period),
          T(sync_must_be_low_for_1_us_and_be_let_go_within_25_ms))
