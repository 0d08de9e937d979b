/*
 * The PCA8561, PCA8553 and PCF8553. Sections and tables are those of the PCA8561 data sheet,
 * revision 4, unless another is named.
 */
#include "tests/kit/kit.h"

#define DEFAULTS "i2c write 38 01 read 15 expect 04 00 00 00 00 00 00 00 00 00 00 00 00 00 00\n"
#define FILLED "i2c write 38 01 1C 01 01 FF FF FF FF FF FF FF FF FF FF FF FF\n wait 100ms\n"

/* Section 8.3.2. */
TEST(power_on_reset_gives_the_starting_conditions)
{
    play("chip pca8561a\n" DEFAULTS
         "wait 100ms\n expect lit none\n expect frame 0Hz within 0Hz\n expect no-findings\n");
    assert_near(volts_on("COM0") + volts_on("COM3") + volts_on("SEG17"), 0, 0);
    assert_int_equal(segsim_get_pin(board, "clk"), SEGSIM_FLOATING);
}

/* Section 8.1. */
TEST(registers_read_back_without_their_ignored_bits)
{
    play("chip pca8561a\n i2c write 38 01 FC FF FF 11 22 FF 33 44 FE 55 66 FD 77 88 FC\n"
         "i2c write 38 00 read 17 expect 00 1C 1F 07 11 22 03 33 44 02 55 66 01 77 88 00 00\n");
}

TEST(each_register_bit_drives_the_element_of_table_10)
{
    play("chip pca8561a\n i2c write 38 02 01 00 01 00 00 80 00 00 00 01 00 00 00 02\n"
         "wait 50ms\n"
         "expect lit COM0/SEG0 COM1/SEG7 COM2/SEG8 COM3/SEG17\n");
}

/* Section 8.1. */
TEST(pointer_stops_at_10h)
{
    play("chip pca8561a\n i2c write 38 0F 01 2C 2C 2C expect ack\n"
         "i2c read 38 2 expect 00 00\n"
         "i2c write 38 0F read 3 expect 01 00 00\n expect finding pointer-range\n");
}

/* Section 11.1. */
TEST(a_transfer_with_a_bad_pointer_is_acknowledged_and_ignored)
{
    play("chip pca8561a\n i2c write 38 05 AA\n i2c write 38 05\n"
         "i2c write 38 10 FF expect ack\n"
         "i2c write 38 24 FF expect ack\n i2c read 38 1 expect AA\n"
         "i2c write 38 04 read 1 expect 00\n");
    play("chip pca8561b\n spi write 14 FF\n spi write 84 read 1 expect 00\n"
         "spi write 94 read 1\n expect finding pointer-range\n");
}

/* Section 11.1. */
TEST(a_read_goes_on_from_the_pointer)
{
    play("chip pca8561a\n i2c write 38 04 11 22 03\n i2c write 38 04\n"
         "i2c read 38 1 expect 11\n i2c read 38 2 expect 22 03\n");
}

/* Section 8.3.4. */
TEST(software_reset_clears_everything_and_the_next_byte_lands_in_00h)
{
    play("chip pca8561a\n" FILLED "i2c write 38 00 2C\n" DEFAULTS "expect lit none\n");
    play("chip pca8561a\n i2c write 38 00 2C 00 08\n i2c write 38 01 read 1 expect 08\n"
         "expect no-findings\n");
    play("chip pca8561a\n" FILLED "i2c write 38 00 2D\n expect on COM0/SEG0\n");
}

/* Section 8.3.3. */
TEST(the_rst_pin_resets_and_holds_the_chip)
{
    play("chip pca8561a\n" FILLED
         "pin rst 0\n expect lit none\n i2c write 38 02 01 expect nack\n pin rst 1\n" DEFAULTS);
    play("chip pca8561a\n pin rst 0\n wait 10us\n pin rst z\n expect no-findings\n");
    play("chip pca8561a\n pin rst 0\n wait 9999ns\n pin rst 1\n");
    assert_contains(findings(), "t_w(rst) was 9.999 us");
}

/* Section 8.3.2. */
TEST(without_por_the_registers_are_seeded_noise_until_a_reset)
{
    play("chip pca8561a pore=0\n");
    const char *noise = ram_of(0, 18);
    assert_contains(noise, "1");
    play("chip pca8561a pore=0\n wait 3s\n");
    assert_string_equal(ram_of(0, 18), noise);
    play_on("i2c write 38 00 2C\n" DEFAULTS "expect no-findings\n");
    play("chip pca8561a pore=0\n pin rst 0\n wait 10us\n pin rst 1\n" DEFAULTS
         "expect no-findings\n");
    play("chip pca8561a pore=0\n pin rst 0\n wait 1us\n pin rst 1\n i2c write 38 02 01\n"
         "expect finding not-reset\n");
}

TEST(rst_held_during_power_on_overrides_por)
{
    play("chip pca8561a pore=0 vdd=0 vlcd=0\n pin rst 0\n wait 1ms\n supply vdd 3.3V\n"
         "supply vlcd 3.3V\n wait 10us\n"
         "pin rst 1\n" DEFAULTS "expect no-findings\n");
}

/* Section 8.3.1. */
TEST(power_down_keeps_the_registers_and_the_bus)
{
    play("chip pca8561a\n" FILLED "i2c write 38 02 00\n expect rms COM0/SEG0 0V within 0V\n"
         "i2c write 38 04 read 1 expect FF\n i2c write 38 02 01\n wait 50ms\n"
         "expect on COM0/SEG0\n");
}

TEST(a_power_cycle_resets)
{
    play("chip pca8561a\n" FILLED "i2c write 38 02 00\n supply vdd 0V\n supply vlcd 0V\n wait 1ms\n"
         "supply vdd 3V\n wait 1ms\n supply vlcd 3V\n" DEFAULTS "expect no-findings\n");
    play("chip pca8561a vdd=0 vlcd=0\n i2c write 38 00 expect nack\n");
    assert_contains(findings(), "has no power");
}

/* Section 8.2.1. */
TEST(the_eight_frame_rates_hold_in_every_mode)
{
    for (unsigned i = 0; i < 8 * 4; i++) {
        const unsigned hertz = 32 * (i / 4 + 1);
        play("chip pca8561a\n i2c write 38 01 %02X %02X\n wait 100ms\n"
             "expect frame %uHz within 0.001Hz\n",
             i / 4 << 2, i % 4 << 2 | 1, hertz);
        assert_near(scope_pulses(output_is_at_vss, "COM0", 10000, 2).hertz, hertz, 0.002 * hertz);
    }
}

/* Section 8.2.1. */
TEST(the_oscillator_corners_are_42_and_86_hz)
{
    play("chip pca8561a corner=slow\n" TEST_TRAFFIC "expect frame 42Hz within 0.001Hz\n");
    play("chip pca8561a corner=fast\n" TEST_TRAFFIC "expect frame 86Hz within 0.001Hz\n");
}

/* Section 8.2.1. */
TEST(clk_puts_out_twice_the_frame_rate_times_the_lines)
{
    play("chip pca8561a\n i2c write 38 01 05\n");
    assert_int_equal(segsim_get_pin(board, "clk"), SEGSIM_LOW);
    play_on("i2c write 38 02 01\n");
    const struct pulse_train clk = scope_pulses(pin_is_high, "clk", 1000, 8);
    assert_near(clk.hertz, 512, 0.1);
    assert_near(clk.duty, 0.5, 0.002);
    play_on("i2c write 38 02 09\n");
    assert_near(scope_pulses(pin_is_high, "clk", 1000, 8).hertz, 256, 0.1);
}

TEST(clk_floats_until_it_is_enabled)
{
    play("chip pca8561a\n");
    assert_int_equal(segsim_get_pin(board, "clk"), SEGSIM_FLOATING);
    play_on("i2c write 38 01 05\n");
    assert_int_equal(segsim_get_pin(board, "clk"), SEGSIM_LOW);
}

/* Section 8.2.1. */
TEST(an_external_clock_sets_the_frame_rate)
{
    play("chip pca8561a\n clock 800Hz\n i2c write 38 01 06 01\n wait 50ms\n"
         "expect frame 100Hz within 0.001Hz\n"
         "clock 1600Hz\n wait 50ms\n expect frame 200Hz within 0.001Hz\n"
         "expect no-findings\n");
    play("chip pca8561a\n i2c write 38 01 06 01 00 01\n repeat 40\n pin clk 1\n wait 1ms\n"
         "pin clk 0\n wait 1ms\n end\n"
         "expect frame 62.5Hz within 0.001Hz\n expect lit COM0/SEG0\n expect no-findings\n");
}

TEST(a_chip_on_an_external_clock_follows_one_that_drives_clk)
{
    play("chip pca8561a\n chip pca8561a name=right a0=1\n i2c write 38 01 0D 01\n"
         "i2c write 39 01 02 01\n wait 50ms\n"
         "expect frame right 128Hz within 0.001Hz\n expect no-findings\n");
}

TEST(the_external_clock_limits_of_table_19_are_checked)
{
    play("chip pca8561a\n clock 4096Hz\n i2c write 38 01 06 01\n wait 10ms\n expect no-findings\n");
    play_on("clock 4097Hz\n");
    assert_contains(findings(), "f_clk(ext) was 4.097 kHz");
    play("chip pca8561a\n i2c write 38 01 06 01\n repeat 9\n pin clk 1\n wait 60us\n"
         "pin clk 0\n wait 1ms\n end\n expect no-findings\n");
    play_on("pin clk 1\n wait 59us\n pin clk 0\n wait 59us\n pin clk 1\n");
    assert_contains(findings(), "t_clk(H) was 59 us");
    assert_contains(findings(), "t_clk(L) was 59 us");
    assert_contains(findings(), "f_clk(ext)");
}

TEST(a_clock_given_edge_by_edge_may_start_before_it_is_selected)
{
    play("chip pca8561a\n pin clk 1\n wait 1ms\n pin clk 0\n i2c write 38 01 06 01\n wait 20ms\n "
         "expect no-findings\n"
         "wait 50ms\n expect finding no-clock\n");
}

/* Section 8.2.1. */
TEST(a_stopped_clock_freezes_the_outputs_at_dc)
{
    play("chip pca8561a vlcd=3V\n i2c write 38 01 06 01 00 01\n clock 512Hz\n wait 1001ms\n"
         "clock off\n"
         "expect dc COM0/SEG0 3V within 0V\n expect rms COM0/SEG1 1V within 0V\n wait 1d\n"
         "expect dc COM0/SEG0 3V within 0V\n"
         "clock 512Hz\n wait 50ms\n expect dc COM0/SEG0 0V within 0.01mV\n"
         "expect finding no-clock\n expect finding dc-stress\n");
    play("chip pca8561a\n i2c write 38 01 06 01\n repeat 40\n pin clk 1\n wait 1ms\n"
         "pin clk 0\n wait 1ms\n end\n wait 60ms\n"
         "expect frame 0Hz within 0Hz\n expect finding no-clock\n");
}

static bool element_is_lit(const char *element)
{
    return segsim_is_lit(board, element) == 1;
}

/* Section 8.2.3. */
TEST(blinking_has_the_three_rates_and_blanks_with_the_off_waveform)
{
    for (unsigned i = 0; i < 6; i++) {
        play("chip pca8561a\n i2c write 38 01 %02X 01 %02X 01\n wait 100ms\n", i % 2 ? 0x18 : 0x04,
             (i / 2 + 1) << 1 | i % 2);
        const struct pulse_train blink =
            scope_pulses(element_is_lit, "COM0/SEG0", MILLISECONDS(1), 2);
        assert_near(blink.hertz, 0.5 * (1U << i / 2), 0.005);
        assert_near(blink.duty, 0.5, 0.01);
    }
    play("chip pca8561a vlcd=3V\n i2c write 38 02 01 04 01\n wait 750ms\n"
         "expect rms COM0/SEG0 1V within 1mV\n expect no-findings\n");
}

/* Section 8.2.3. */
TEST(blinking_follows_an_external_clock)
{
    play("chip pca8561a\n clock 1024Hz\n i2c write 38 01 06 01 04 01\n wait 100ms\n");
    assert_near(scope_pulses(element_is_lit, "COM0/SEG0", MILLISECONDS(1), 2).hertz, 2, 0.01);
}

/* Section 16.2. */
TEST(the_first_access_can_go_unacknowledged)
{
    play("chip pca8561a first_nack=1\n i2c write 38 02 01 expect nack\n"
         "i2c write 38 02 01 expect ack\n expect no-findings\n");
    assert_contains(findings(), "send it again");
}

/* PCA8553 sections 8.1 and 8.4. */
TEST(the_pca8553_has_five_registers_for_each_com_and_stops_at_18h)
{
    play("chip pca8553\n i2c write 38 08 80 01\n i2c write 38 17 80 2C\n"
         "i2c write 38 02 01\n wait 50ms\n"
         "expect lit COM0/SEG39 COM1/SEG0 COM3/SEG39\n"
         "i2c write 38 17 read 2 expect 80 00\n expect finding pointer-range\n");
    play("chip pca8553 a0=1 a1=1\n i2c write 3B 17 01 expect ack\n i2c write 3B 02 01\n"
         "expect no-findings\n");
}

TEST(ifs_puts_the_pca8553_on_spi)
{
    play("chip PCA8553DTT/A ifs=1\n spi write 13 01\n spi write 02 01\n"
         "spi write 93 read 1 expect 01\n wait 50ms\n expect lit COM3/SEG0\n");
    assert_contains(error_of("chip pca8553 ifs=1\n i2c write 38 00\n"), "is on SPI");
    assert_contains(error_of("chip pca8553\n spi write 00\n"), "ifs=1 puts it on SPI");
}

/* The PCA8553 has three bits (its section 8.2), like the PCA8561. */
TEST(the_pcf8553_has_two_bits_of_frame_rate)
{
    play("chip pcf8553\n i2c write 38 01 0C 01\n wait 50ms\n"
         "expect frame 128Hz within 0.001Hz\n expect no-findings\n");
    play_on("i2c write 38 01 14\n wait 50ms\n expect frame 64Hz within 0.001Hz\n"
            "expect finding reserved-bits\n");
}

TEST(real_drivers_give_their_pictures)
{
    play(TEST_SCENARIO "expect text \"TEST\"\n expect no-findings\n");
    assert_string_equal(segsim_text(board), "TEST");
    play("chip PCA8561AHN\n glass lcd-s401m16kr\n i2c write 38 00 2C\n i2c write 38 00 00\n"
         "i2c write 38 01 04\n"
         "i2c write 38 02 01\n i2c write 38 03 00\n i2c write 38 04 14\n"
         "i2c write 38 07 A6\n i2c write 38 0A FE\n"
         "i2c write 38 0D 68\n wait 50ms\n expect text \"1234\"\n expect no-findings\n");
}

TEST(a_blink_begins_with_its_visible_half_in_the_even_frame_of_the_command)
{
    /* Static, with a frame of 20 ms from time 0. At 2 Hz a half is 16 frames. */
    for (unsigned frame = 4; frame <= 7; frame++) {
        play("chip pca8561a\n clock 100Hz\n i2c write 38 01 06 0D 00 01\n wait %ums\n"
             "i2c write 38 03 06\n",
             20 * frame);
        segsim_advance(board, MILLISECONDS(20 * (frame / 2 * 2 + 16)) - 1 - segsim_now(board));
        assert_true(volts_on("SEG0") != volts_on("COM0"));
        segsim_advance(board, 1);
        assert_true(volts_on("SEG0") == volts_on("COM0"));
    }
}

TEST(enabling_the_display_begins_the_blink_anew)
{
    play("chip pca8561a\n clock 100Hz\n i2c write 38 01 06 0D 06 01\n wait 500ms\n"
         "i2c write 38 02 0C\n i2c write 38 02 0D\n wait 310ms\n");
    assert_true(volts_on("SEG0") != volts_on("COM0"));
    play_on("wait 10ms\n");
    assert_true(volts_on("SEG0") == volts_on("COM0"));
}

TEST(only_coe_without_osc_drives_clk)
{
    for (unsigned bits = 0; bits < 4; bits++) {
        play("chip pca8561a\n i2c write 38 01 %02X 01\n", 4 + bits);
        assert_int_equal(segsim_get_pin(board, "clk") != SEGSIM_FLOATING, bits == 1);
    }
}

TEST(the_oscillator_starts_with_the_display)
{
    /* DE takes effect 20 us before the transfer is over. The first slot is 1953 us. */
    play("chip pca8561a vlcd=3V\n wait 1ms\n i2c write 38 02 01\n wait 1920us\n");
    assert_near(volts_on("COM0"), 0, 0);
    play_on("wait 20us\n");
    assert_near(volts_on("COM0"), 3, 0);
}

RUN_TESTS(T(power_on_reset_gives_the_starting_conditions),
          T(registers_read_back_without_their_ignored_bits),
          T(each_register_bit_drives_the_element_of_table_10), T(pointer_stops_at_10h),
          T(a_transfer_with_a_bad_pointer_is_acknowledged_and_ignored),
          T(a_read_goes_on_from_the_pointer),
          T(software_reset_clears_everything_and_the_next_byte_lands_in_00h),
          T(the_rst_pin_resets_and_holds_the_chip),
          T(without_por_the_registers_are_seeded_noise_until_a_reset),
          T(rst_held_during_power_on_overrides_por), T(power_down_keeps_the_registers_and_the_bus),
          T(a_power_cycle_resets), T(the_eight_frame_rates_hold_in_every_mode),
          T(the_oscillator_corners_are_42_and_86_hz),
          T(clk_puts_out_twice_the_frame_rate_times_the_lines), T(clk_floats_until_it_is_enabled),
          T(an_external_clock_sets_the_frame_rate),
          T(a_chip_on_an_external_clock_follows_one_that_drives_clk),
          T(the_external_clock_limits_of_table_19_are_checked),
          T(a_clock_given_edge_by_edge_may_start_before_it_is_selected),
          T(a_stopped_clock_freezes_the_outputs_at_dc),
          T(blinking_has_the_three_rates_and_blanks_with_the_off_waveform),
          T(blinking_follows_an_external_clock), T(the_first_access_can_go_unacknowledged),
          T(the_pca8553_has_five_registers_for_each_com_and_stops_at_18h),
          T(ifs_puts_the_pca8553_on_spi), T(the_pcf8553_has_two_bits_of_frame_rate),
          T(real_drivers_give_their_pictures),
          T(a_blink_begins_with_its_visible_half_in_the_even_frame_of_the_command),
          T(enabling_the_display_begins_the_blink_anew), T(only_coe_without_osc_drives_clk),
          T(the_oscillator_starts_with_the_display))
