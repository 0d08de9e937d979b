/* The waveforms, against the data sheets' figures and tables, at the pins and in the meter. */
#include "tests/kit/kit.h"

/* Display_ctrl_1 with DE set. */
enum {
    STATIC = 0x0D,
    MUX2_HALF = 0x0B,
    MUX2_THIRD = 0x09,
    MUX3_HALF = 0x07,
    MUX3_THIRD = 0x05,
    MUX4_HALF = 0x03,
    MUX4_THIRD = 0x01,
};

/* The outputs slot by slot in sixths of V_LCD, with SEG0 on for COM0 alone and SEG1 off. */
static const char *sequence(const char *output, unsigned ctrl_1, bool frame_inversion)
{
    const unsigned slots = 2 * (4 - bits(ctrl_1, 3, 2));
    const char *levels = "";
    play("chip pca8561a vlcd=3V\n i2c write 38 03 %02X 01\n i2c write 38 02 %02X\n wait 100us\n",
         frame_inversion, ctrl_1);
    for (unsigned slot = 0; slot < slots * (frame_inversion ? 2 : 1); slot++) {
        levels = text_of("%s%.0f", levels, volts_on(output) * 2);
        segsim_advance(board, SECONDS(1) / 64 / slots);
    }
    return levels;
}

/* PCA8561 sections 8.2.3 and 9.2.2; PCF8562 sections 6.4, 6.8 and 6.9. */
TEST(line_inversion_follows_the_figures_slot_by_slot)
{
    static const struct {
        unsigned ctrl_1;
        const char *com0, *com1, *seg0, *seg1;
    } figures[] = {
        {STATIC, "06", "06", "60", "06"},
        {MUX2_HALF, "0633", "3306", "6006", "0606"},
        {MUX2_THIRD, "0642", "4206", "6024", "2424"},
        {MUX3_HALF, "063333", "330633", "600606", "060606"},
        {MUX3_THIRD, "064242", "420642", "602424", "242424"},
        {MUX4_HALF, "06333333", "33063333", "60060606", "06060606"},
        {MUX4_THIRD, "06424242", "42064242", "60242424", "24242424"},
    };
    for (size_t i = 0; i < COUNT_OF(figures); i++) {
        assert_string_equal(sequence("COM0", figures[i].ctrl_1, false), figures[i].com0);
        assert_string_equal(sequence("COM1", figures[i].ctrl_1, false), figures[i].com1);
        assert_string_equal(sequence("SEG0", figures[i].ctrl_1, false), figures[i].seg0);
        assert_string_equal(sequence("SEG1", figures[i].ctrl_1, false), figures[i].seg1);
    }
}

/* PCA8561 sections 8.2.3 and 9.2.2. */
TEST(frame_inversion_holds_each_polarity_for_a_frame)
{
    assert_string_equal(sequence("COM0", MUX4_THIRD, true), "0044444466222222");
    assert_string_equal(sequence("COM3", MUX4_THIRD, true), "4444440022222266");
    assert_string_equal(sequence("SEG0", MUX4_THIRD, true), "6622222200444444");
    assert_string_equal(sequence("COM1", MUX2_HALF, true), "33003366");
    assert_string_equal(sequence("SEG0", STATIC, true), "6600");
}

/* PCA8561 section 9.3; PCF8562 sections 6.4, 6.8 and 6.9. */
TEST(unused_backplanes_repeat_used_ones)
{
    assert_string_equal(sequence("COM2", MUX3_THIRD, false), "424206");
    assert_string_equal(sequence("COM3", MUX3_THIRD, false), "420642");
    assert_string_equal(sequence("COM2", MUX2_THIRD, false), "0642");
    assert_string_equal(sequence("COM3", MUX2_THIRD, false), "4206");
    assert_string_equal(sequence("COM2", STATIC, false), "06");
    assert_string_equal(sequence("COM3", STATIC, false), "06");
}

/* COM0/SEG0 is on and COM0/SEG1 off, at a V_LCD of 5 V. */
static void check_row(double voff, double von, double discrimination, double period_s)
{
    const struct scope_reading on = scope_across("COM0", "SEG0", period_s);
    const struct scope_reading off = scope_across("COM0", "SEG1", period_s);
    double rms = 0;
    double dc = 1;
    assert_near(on.rms / 5, von, 0.001);
    assert_near(off.rms / 5, voff, 0.001);
    assert_near(on.dc, 0, 1e-9);
    assert_near(off.dc, 0, 1e-9);
    if (discrimination > 0)
        /* Table 31 divides figures that it has rounded: 0.545 / 0.331 for 1.6475. */
        assert_near(on.rms / off.rms, discrimination, 0.002);
    for (int is_on = 0; is_on < 2; is_on++) {
        segsim_measure(board, is_on ? "COM0/SEG0" : "COM0/SEG1", &rms, &dc);
        assert_near(rms / 5, is_on ? von : voff, 0.001);
        assert_near(dc, 0, 1e-5);
    }
}

/* Table 12, and from the text under it V_LCD = 2.449 and 2.309 V_off with D = 1.732 and 1.528. */
static const struct {
    unsigned ctrl_1, mode_set;
    double voff, von, discrimination;
} table_12[] = {
    {STATIC, 0x49, 0, 1, 0},
    {MUX2_HALF, 0x4E, 0.354, 0.791, 2.236},
    {MUX2_THIRD, 0x4A, 0.333, 0.745, 2.236},
    {MUX3_THIRD, 0x4B, 0.333, 0.638, 1.915},
    {MUX4_THIRD, 0x48, 0.333, 0.577, 1.732},
    {MUX3_HALF, 0x4F, 1 / 2.449, 1.732 / 2.449, 1.732},
    {MUX4_HALF, 0x4C, 1 / 2.309, 1.528 / 2.309, 1.528},
};

TEST(table_12_of_the_pca8561_and_pca8553_holds_in_both_inversions)
{
    static const char *const parts_with_it[] = {"pca8561a", "pca8553", "pcf8553"};
    for (size_t i = 0; i < COUNT_OF(table_12) * 2 * COUNT_OF(parts_with_it); i++) {
        const size_t row = i / 2 % COUNT_OF(table_12);
        play("chip %s vlcd=5V\n i2c write 38 02 %02X %02zX 01\n wait 100ms\n",
             parts_with_it[i / 2 / COUNT_OF(table_12)], table_12[row].ctrl_1, i % 2);
        check_row(table_12[row].voff, table_12[row].von, table_12[row].discrimination,
                  (double)(1 + i % 2) / 64);
    }
}

TEST(table_5_of_the_pcf8562_holds)
{
    for (size_t row = 0; row < COUNT_OF(table_12); row++) {
        play("chip pcf8562 vlcd=5V\n wait 1ms\n i2c write 38 %02X 80\n wait 100ms\n",
             table_12[row].mode_set);
        check_row(table_12[row].voff, table_12[row].von, table_12[row].discrimination, 24.0 / 1850);
    }
}

/* Where Table 31 prints a D of 1.646, its own formula gives 1.648. */
TEST(table_31_of_the_pca8536_holds_in_both_inversions)
{
    static const struct {
        unsigned m, b;
        double voff, von, discrimination;
    } rows[] = {
        {3, 6, 0.433, 0.661, 1.527}, {3, 7, 0.333, 0.577, 1.732}, {3, 4, 0.331, 0.545, 1.646},
        {2, 6, 0.456, 0.612, 1.341}, {2, 7, 0.333, 0.509, 1.527}, {2, 5, 0.306, 0.467, 1.527},
        {0, 6, 0.467, 0.586, 1.254}, {1, 7, 0.333, 0.471, 1.414}, {0, 4, 0.293, 0.424, 1.447},
    };
    for (size_t i = 0; i < 2 * COUNT_OF(rows); i++) {
        play("chip pca8536at vlcd=5V\n i2c write 38 00 16\n wait 1ms\n"
             "i2c write 38 00 F0 %02X %02X %02X\n"
             "i2c write 38 20 80 00\n wait 100ms\n",
             rows[i / 2].m, rows[i / 2].b, i % 2 ? 0x55 : 0x51);
        check_row(rows[i / 2].voff, rows[i / 2].von, rows[i / 2].discrimination,
                  (double)(1 + i % 2) * 48 * 24 / 230000);
    }
}

/* PCF8562 section 6.7. */
TEST(a_write_in_mid_line_leaves_no_dc)
{
    play("chip pca8561a\n i2c write 38 02 01\n wait 1ms\n i2c write 38 04 01\n"
         "i2c write 38 02 01\n wait 16ms\n"
         "expect frame 64Hz within 0.001Hz\n expect dc COM0/SEG0 0V within 0.01mV\n"
         "expect lit none\n"
         "wait 16ms\n expect lit COM0/SEG0\n");
}

TEST(a_spare_backplane_belongs_to_the_line_that_it_repeats)
{
    static const char *const lines[] = {
        [1] = "0000", [2] = "0101", [3] = "0121", [4] = "0123", [6] = "012345", [8] = "01234567"};
    for (unsigned mux = 1; mux <= 8; mux++)
        for (unsigned com = 0; lines[mux] && lines[mux][com]; com++)
            assert_int_equal(scan_line_of_com(&(struct drive){.mux = mux}, com),
                             lines[mux][com] - '0');
}

TEST(a_change_of_mode_stays_at_the_same_fraction_of_the_frame)
{
    /* Six clocks into the eight of 1:4, and so three into the four of 1:2. */
    play("chip pca8561a vlcd=3V\n clock 100Hz\n i2c write 38 01 06 01\n wait 60ms\n"
         "i2c write 38 02 09\n");
    assert_near(volts_on("COM1"), 3, 0);
    play_on("wait 10ms\n");
    assert_near(volts_on("COM0"), 0, 0);
}

TEST(enabling_the_display_in_mid_line_shows_the_ram_as_it_is_then)
{
    /* The PCF8562 scans while it is disabled. Here a line lasts for a second. */
    for (unsigned on = 0; on < 2; on++) {
        play("chip pcf8562 osc=1 vlcd=3V\n clock 24Hz\n wait 1ms\n i2c write 38 C1 00 %02X\n"
             "wait 1s\n i2c write 38 00 %02X\n i2c write 38 49\n",
             !on << 7, on << 7);
        assert_near(volts_on("S0"), 3 * on, 0);
    }
}

TEST(an_output_that_the_mode_leaves_out_is_at_0_v)
{
    play("chip pca8536at\n i2c write 38 00 03 C2 51\n");
    for (int i = 0; i < 20; i++, segsim_advance(board, MICROSECONDS(300)))
        assert_near(volts_on("BP4") + volts_on("BP7") + volts_on("S0"), 0, 0);
    play_on("i2c write 38 00 00\n");
    for (int i = 0; i < 20; i++, segsim_advance(board, MICROSECONDS(300)))
        assert_near(volts_on("S40") + volts_on("S43"), 0, 0);
}

TEST(a_scan_says_when_frames_begin_and_how_many_are_left_of_a_blink)
{
    static const uint64_t ram[MAX_COMS];
    const struct drive drive = {.mux = 2, .frame_cycles = 4, .blink_frames = 8};
    struct scan scan = {.counter = {clock_start(0, HERTZ(1000)), 0}};
    scan_restart(&scan, &drive, 0);
    scan.blink_start = 2;
    scan_place(&scan, &drive, ram, 0, 0);
    for (int64_t ms = 9; ms < 200; ms += 7) {
        scan_advance(&scan, &drive, ram, MILLISECONDS(ms) + 1);
        assert_int_equal(scan.slot_began_ns, MILLISECONDS(ms));
        assert_int_equal(scan_position(&scan, &drive, MILLISECONDS(ms)), ms % 4);
        assert_int_equal(scan_frame_ns(&scan, &drive, 3), MILLISECONDS(ms / 4 * 4 + 12));
        assert_int_equal(scan_frames_to_blink(&scan, &drive), 8 - (ms / 4 - 2) % 8);
    }
}

TEST(a_backplane_that_the_mode_leaves_out_still_has_a_line_of_the_mode)
{
    assert_in_range(scan_line_of_com(&(struct drive){.mux = 4}, 7), 0, 3);
}

TEST(only_a_slot_that_ran_from_its_start_has_a_beginning)
{
    static const uint64_t ram[MAX_COMS];
    struct drive drive = {.mux = 2, .frame_cycles = 8, .source = SOURCE_OSCILLATOR};
    struct scan scan = {.counter = {clock_start(500, HERTZ(1000)), 0}};
    scan_restart(&scan, &drive, 500);
    scan_place(&scan, &drive, ram, 500, 1);
    assert_int_equal(scan.slot_began_ns, 500);
    scan_place(&scan, &drive, ram, 500, 2);
    assert_int_equal(scan.slot_began_ns, LONG_AGO);
    drive.source = SOURCE_PIN;
    scan_restart(&scan, &drive, 500);
    assert_int_equal(scan.slot_began_ns, LONG_AGO);
}

TEST(a_disabled_display_selects_nothing)
{
    const struct drive drive = {.idle_level = 12, .segs = 0xFF, .coms = 0xF, .mux = 4};
    struct levels levels;
    scan_levels(&(struct scan){.latch = 0xFF}, &drive, &levels);
    assert_int_equal(levels.segs_on | levels.coms_selected, 0);
    assert_int_equal(levels_seg(&levels, 7) + levels_com(&levels, 3), 24);
}

TEST(levels_have_no_padding_to_upset_a_comparison_as_bytes)
{
    struct levels levels;
    assert_int_equal(sizeof levels, sizeof levels.segs + sizeof levels.segs_on +
                                        sizeof levels.coms + sizeof levels.coms_selected +
                                        sizeof levels.seg_level + sizeof levels.com_level);
}

TEST(a_command_in_mid_line_does_not_latch_any_line_again)
{
    /* A slot is 10 ms. The write sets SEG0 in every row. */
    for (unsigned slot = 0; slot < 8; slot++) {
        play("chip pca8561a vlcd=3V\n clock 100Hz\n i2c write 38 01 06 01\n wait %ums\n"
             "i2c write 38 04 01 00 00 01 00 00 01 00 00 01\n i2c write 38 02 01\n",
             10 * slot);
        assert_near(volts_on("SEG0"), volts_on("SEG1"), 0);
    }
}

RUN_TESTS(T(line_inversion_follows_the_figures_slot_by_slot),
          T(frame_inversion_holds_each_polarity_for_a_frame), T(unused_backplanes_repeat_used_ones),
          T(table_12_of_the_pca8561_and_pca8553_holds_in_both_inversions),
          T(table_5_of_the_pcf8562_holds), T(table_31_of_the_pca8536_holds_in_both_inversions),
          T(a_write_in_mid_line_leaves_no_dc),
          T(a_spare_backplane_belongs_to_the_line_that_it_repeats),
          T(a_change_of_mode_stays_at_the_same_fraction_of_the_frame),
          T(enabling_the_display_in_mid_line_shows_the_ram_as_it_is_then),
          T(an_output_that_the_mode_leaves_out_is_at_0_v),
          T(a_scan_says_when_frames_begin_and_how_many_are_left_of_a_blink),
          T(a_backplane_that_the_mode_leaves_out_still_has_a_line_of_the_mode),
          T(only_a_slot_that_ran_from_its_start_has_a_beginning),
          T(a_disabled_display_selects_nothing),
          T(levels_have_no_padding_to_upset_a_comparison_as_bytes),
          T(a_command_in_mid_line_does_not_latch_any_line_again))
