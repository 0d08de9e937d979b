/*
 * What the PCF8576 has beyond the PCF8562's decoder, and a real PCF8576D on an oscilloscope.
 * Sections and tables are those of Philips's PCF8576 data sheet of 2001.
 */
#include "tests/core/probe.h"

/* Sections 6.5 and 6.6. */
TEST(lp_chooses_the_oscillator_and_2880_or_480_clocks_to_a_frame)
{
    static const struct {
        const char *keys;
        double normal_hz, saving_hz;
    } rows[] = {{"", 200000, 31000},
                {"corner=slow", 125000, 21000},
                {"corner=fast", 288000, 48000},
                {"osc=1\n clock 150kHz", 150000, 150000}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        play("chip pcf8576 %s\n wait 1ms\n", rows[i].keys);
        assert_contains(log_of("i2c write 38 48\n"), "mode-set: C=0 LP=0 E=1");
        play_on("wait 200ms\n expect frame %.3fHz within 0.002Hz\n", rows[i].normal_hz / 2880);
        assert_near((double)first_chip()->scan.counter.clock.source_millihz,
                    rows[i].normal_hz * 1000, 0);
        assert_contains(log_of("i2c write 38 58\n"), "mode-set: C=0 LP=1 E=1");
        play_on("wait 200ms\n expect frame %.3fHz within 0.002Hz\n", rows[i].saving_hz / 480);
        assert_near((double)first_chip()->scan.counter.clock.source_millihz,
                    rows[i].saving_hz * 1000, 0);
        assert_raised("bus-timing", false);
    }
    play("chip pcf8576d\n wait 1ms\n i2c write 38 58\n");
    assert_int_equal(inspect("mode_set"), 0x08);
}

TEST(table_3_of_the_pcf8576_gives_the_blink_rates)
{
    for (unsigned i = 0; i < 6; i++) {
        play("chip pcf8576\n wait 1ms\n i2c write 38 %s %X\n", i < 3 ? "C8" : "D8", 0x71 + i % 3);
        assert_int_equal(2 * first_chip()->drive.blink_frames * first_chip()->drive.frame_cycles,
                         (i < 3 ? 92160U : 15360U) << i % 3);
    }
}

/* Sections 6.5 and 6.6. */
TEST(an_external_clock_of_the_pcf8576_needs_pulses_of_1_us)
{
    for (unsigned hertz = 500000; hertz <= 500001; hertz++) {
        play("chip pcf8576 osc=1\n clock %uHz\n wait 1ms\n i2c write 38 48\n", hertz);
        assert_raised("bus-timing", hertz > 500000);
        assert_raised("f_clk(ext)", hertz > 500000);
    }
    play("chip pcf8576 osc=1\n clock 501kHz\n wait 1ms\n i2c write 38 48\n");
    assert_raised("t_clk(H)", true);
    play("chip pcf8576 osc=1\n clock 0.5Hz\n wait 1ms\n i2c write 38 48\n");
    assert_raised("f_clk(ext)", false);
}

/* Sections 10 and 11. */
TEST(each_standard_mode_limit_is_checked_to_the_nanosecond)
{
    static const char traffic[] =
        "chip pcf8576\n wait 1ms\n repeat 2\n pin sda 0\n wait %dns\n pin scl 0\n wait 9us\n pin "
        "sda 1\n wait %dns\n"
        "pin scl 1\n wait %dns\n pin scl 0\n wait %dns\n pin scl 1\n wait %dns\n pin sda 0\n wait "
        "9us\n pin scl 0\n"
        "wait 9us\n pin scl 1\n wait %dns\n pin sda 1\n wait %dns\n end\n";
    static const struct {
        const char *name;
        int which, high_ns, low_ns;
    } rows[] = {{"t_HD;STA", 0, 5000, 5000},   {"t_SU;DAT", 1, 5000, 5000},
                {"t_HIGH", 2, 4000, 9000},     {"t_LOW", 3, 9000, 4700},
                {"to 100 kHz", 3, 5000, 5000}, {"t_SU;STA", 4, 5000, 5000},
                {"t_SU;STO", 5, 5000, 5000},   {"t_BUF", 6, 5000, 5000}};
    for (size_t i = 0; i < 2 * COUNT_OF(rows); i++) {
        int t[] = {4000, 250, rows[i / 2].high_ns, rows[i / 2].low_ns, 4700, 4000, 4700};
        t[rows[i / 2].which] -= (int)(i % 2);
        play(traffic, t[0], t[1], t[2], t[3], t[4], t[5], t[6]);
        assert_raised(i % 2 ? rows[i / 2].name : "bus-timing", i % 2);
    }
}

/* Sections 10 and 11. */
TEST(a_pcf8576_limits_the_whole_bus_while_it_has_power)
{
    static const char traffic[] = "chip pcf8576 name=old sa0=1\n chip pca8561a\n %s\n i2c write 38 "
                                  "01 read 1\n i2c write 38 01 04\n";
    play(traffic, "");
    assert_string_equal(findings(), "");
    play(traffic, "i2c speed 400kHz");
    assert_raised("old needs at least 10 us", true);
    assert_raised("old needs at least 4 us: wait between rising SCL and SDA", true);
    play("chip pca8561a\n chip pcf8576 name=old sa0=1\n i2c speed 400kHz\n i2c write 38 01 04\n");
    assert_raised("old needs at least 10 us", true);
    play(traffic, "supply old.vdd off\n i2c speed 400kHz");
    assert_string_equal(findings(), "");
}

static bool sync_is_low(const char *pin)
{
    return !pin_is_high(pin);
}

/* Section 7.10. */
TEST(a_cascade_of_pcf8576_stays_in_step_through_a_change_of_lp)
{
    write_file("two.glass", "S0 b.S0\nCOM0 A B\nCOM1 C D\nCOM2 E F\nCOM3 G H\n");
    play("chip pcf8576\n chip pcf8576 name=b a0=1 osc=1\n glass two.glass\n wait 1ms\n");
    assert_near(volts_on("COM0"), 3.3, 1e-6);
    play_on("i2c write 38 00 80%s 40 expect ack\n i2c write 38 48\n wait 57ms\n i2c write 38 58\n "
            "wait end\n"
            "expect lit A D\n expect rms D 1.905V within 1mV\n",
            repeated(" 00", 19));
    const struct pulse_train train = scope_pulses(sync_is_low, "sync", 4000, 2);
    assert_near(train.hertz, 31000.0 / 480, 0.05);
    /* It came in the last slot, in which COM3 is high. */
    assert_near(volts_on("COM3"), 3.3, 1e-6);
    assert_string_equal(findings(), "");
}

/*
 * TobiasKaiser/PCF8576_ATtiny_Test has this traffic, and the picture that the volts are read from.
 * The picture does not name its pins; COM0 and SEG3 fit, among others. Its frame rate of 81 Hz is
 * within the data sheet's range.
 */
TEST(a_real_pcf8576d_has_the_same_levels_on_an_oscilloscope)
{
    static const double com[] = {0.0, 3.3, 2.2, 1.1, 2.2, 1.1, 2.3, 1.1};
    static const double seg[] = {1.1, 2.2, 3.3, 0.0, 3.3, 0.0, 1.1, 2.2};
    static const char traffic[] =
        "chip pcf8576d corner=%s\n wait 1ms\n i2c write 38 48 expect ack\n i2c write 38 E0 00 27 "
        "16 90 81 26 "
        "81 16 05 4E 86 18 46 10 00 00 00 00 20 86 46 expect ack\n wait 100ms\n";
    play(traffic, "typical");
    segsim_advance_to(board, segsim_next_slot(board, 0, segsim_now(board), 1));
    for (size_t slot = 0; slot < COUNT_OF(com); slot++) {
        assert_near(volts_on("COM0"), com[slot], 0.1001);
        assert_near(volts_on("SEG3"), seg[slot], 0.1001);
        segsim_advance_to(board, segsim_next_slot(board, 0, segsim_now(board), 0));
    }
    play_on("expect no-findings\n");
    /* Its frame of 12.4 ms lies between the typical and the fastest. */
    assert_true(segsim_chip_number(board, 0, SEGSIM_CHIP_FRAME_HZ) < 1 / 0.0124);
    play(traffic, "fast");
    assert_true(segsim_chip_number(board, 0, SEGSIM_CHIP_FRAME_HZ) > 1 / 0.0124);
}

TEST(sync_falls_after_22_of_the_24_parts_of_a_frame)
{
    play("chip pcf8576\n");
    segsim_advance_to(board, MICROSECONDS(14400) * 22 / 24 - 5000);
    assert_true(pin_is_high("sync"));
    segsim_advance(board, 7000);
    assert_false(pin_is_high("sync"));
}

TEST(only_static_and_1_2_have_a_second_bank)
{
    for (unsigned mux = 1; mux <= 4; mux++) {
        play("chip pcf8576\n wait 1ms\n i2c write 38 %X\n", 0x40 + mux % 4);
        assert_int_equal(first_chip()->drive.has_banks, mux <= 2);
        for (unsigned banks = 0; banks < 4; banks++) {
            play_on("i2c write 38 %X\n", 0x78 + banks);
            assert_int_equal(first_chip()->drive.fills_other_bank,
                             mux <= 2 && (banks == 1 || banks == 2));
        }
    }
}

RUN_TESTS(T(lp_chooses_the_oscillator_and_2880_or_480_clocks_to_a_frame),
          T(table_3_of_the_pcf8576_gives_the_blink_rates),
          T(an_external_clock_of_the_pcf8576_needs_pulses_of_1_us),
          T(each_standard_mode_limit_is_checked_to_the_nanosecond),
          T(a_pcf8576_limits_the_whole_bus_while_it_has_power),
          T(a_cascade_of_pcf8576_stays_in_step_through_a_change_of_lp),
          T(a_real_pcf8576d_has_the_same_levels_on_an_oscilloscope),
          T(sync_falls_after_22_of_the_24_parts_of_a_frame),
          T(only_static_and_1_2_have_a_second_bank))
