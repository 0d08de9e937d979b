/*
 * The HT1621, TM1621 and HT1622: commands, RAM, clocks, and the pins of the timer and the tone.
 * Pages are those of revision 1.30 of the HT1621 data sheet and revision 2.70 of the HT1622's.
 */
#include "tests/core/holtek.h"

static void assert_frame(double hertz)
{
    play_on("wait 200ms\n expect frame %.4fHz within 0.002Hz\n", hertz);
}

static const char *summary_of_ht1621(unsigned code)
{
    static const char *const first[] = {"SYS DIS",   "SYS EN",    "LCD OFF",  "LCD ON",
                                        "TIMER DIS", "WDT DIS",   "TIMER EN", "WDT EN",
                                        "TONE OFF",  "TONE ON",   NULL,       NULL,
                                        "CLR TIMER", "CLR TIMER", "CLR WDT",  "CLR WDT"};
    static const char *const clocks[] = {NULL, "XTAL 32K", "RC 256K", "EXT 256K"};
    if (code < 0x20)
        return code < 0x10 ? first[code] : clocks[code / 4 % 4];
    if (code < 0x40)
        return code < 0x2C ? text_of("BIAS 1/%u, %u commons", 2 + code % 2, code / 4 - 6) : NULL;
    if (code < 0x80)
        return code < 0x60 ? "TONE 4K" : "TONE 2K";
    if (code < 0xC0)
        return code >= 0xA0 ? text_of("F%u", 1U << code % 8) : code & 8 ? "IRQ EN" : "IRQ DIS";
    return code == 0xE0 ? "TEST" : code == 0xE3 ? "NORMAL" : NULL;
}

static const char *summary_of_ht1622(unsigned code)
{
    if (code == 0x09 || code == 0x0C || code == 0x0E || (code >= 0x14 && code < 0x18) ||
        (code >= 0x20 && code < 0x40) || code >> 4 == 7 || (code >> 5 == 5 && (code & 8)))
        return NULL;
    return code >> 3 == 3 ? (code & 4 ? "EXT 32K" : "RC 32K") : summary_of_ht1621(code);
}

/* HT1621 pages 12 and 13; HT1622 pages 12 and 13. */
TEST(every_code_is_what_the_command_summary_says)
{
    for (unsigned i = 0; i < 512; i++) {
        const unsigned code = i % 256;
        const char *name = (i < 256 ? summary_of_ht1621 : summary_of_ht1622)(code);
        play("chip %s\n wait 1ms\n", i < 256 ? "ht1621" : "ht1622");
        assert_contains(
            log_of(text_of("bits 100 %s %u\n", binary(code, 8), code % 2)),
            text_of("> %s %u  %s\n", binary(code, 8), code % 2, name ? name : "not a command"));
        assert_raised(text_of("warning unknown-command: %02Xh is not a command", code), !name);
        assert_raised("is the maker's test mode", code == 0xE0);
    }
}

/* HT1621 pages 12 and 13; HT1622 pages 12 and 13. */
TEST(each_command_changes_its_own_setting_and_no_other)
{
    static const char *const names[] = {"SYS_EN", "LCD_ON", "TIMER_EN",
                                        "WDT_EN", "IRQ_EN", "TONE_ON"};
    static const char *const rows[][3] = {
        {"ht1621", "E3", "000000"},       {"ht1621", "01", "100000"},
        {"ht1621", "03", "010000"},       {"ht1621", "01 03 02", "100000"},
        {"ht1621", "01 03 00", "000000"}, {"ht1621", "01 03 1C 00", "110000"},
        {"ht1621", "06", "001000"},       {"ht1621", "06 04", "000000"},
        {"ht1621", "06 07", "000100"},    {"ht1621", "07 06", "001000"},
        {"ht1621", "07 04", "000100"},    {"ht1621", "07 05", "000000"},
        {"ht1621", "06 05", "000000"},    {"ht1622", "06 07", "001100"},
        {"ht1622", "07 06 05", "001000"}, {"ht1622", "06 07 04", "000100"},
        {"ht1621", "88", "000010"},       {"ht1621", "88 80", "000000"},
        {"ht1621", "09 60", "000001"},    {"ht1621", "09 08", "000000"},
        {"ht1621", "40", "000000"},       {"ht1622", "40", "000001"},
        {"ht1622", "60 08", "000000"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        start(rows[i][0], rows[i][1]);
        for (size_t n = 0; n < COUNT_OF(names); n++)
            if (inspect(names[n]) != (unsigned)(rows[i][2][n] - '0'))
                fail_msg("%s after %s: %s", rows[i][0], rows[i][1], names[n]);
        assert_int_equal(inspect("BIAS_COM"), 0);
    }
}

/* HT1621 page 7; HT1622 page 6. */
TEST(the_display_needs_both_sys_en_and_lcd_on)
{
    start("ht1621", "29 03");
    play_on("bits 101 000000 1000\n wait 100ms\n expect lit none\n");
    assert_contains(segsim_why(board), "its oscillator is off; send SYS EN (01h)");
    assert_near(volts_on("COM0") + volts_on("COM1") + volts_on("SEG0"), 0, 0);
    play_on("%s wait 100ms\n expect lit COM0/SEG0\n", commands("01"));
    play_on("%s wait 100ms\n expect lit none\n", commands("02"));
    assert_contains(segsim_why(board), "disabled by the command 02h at ");
    assert_contains(segsim_why(board), "again, send SYS EN (01h) and LCD ON (03h)");
    play_on("%s supply vdd off\n supply vdd 3.3V\n wait 100ms\n expect lit none\n", commands("03"));
    assert_int_equal(inspect("SYS_EN") + inspect("LCD_ON") + inspect("BIAS_COM"), 0);
}

/* HT1621 page 8; HT1622 page 1. */
TEST(bias_and_com_sets_the_mode_and_a_frame_is_one_lcd_clock_for_each_com)
{
    for (unsigned code = 0x20; code < 0x2C; code++) {
        const unsigned coms = code / 4 - 6;
        start("ht1621", text_of("%X 01 03", code));
        assert_frame(256000.0 / 1024 / coms);
        assert_int_equal(inspect("BIAS_COM"), code);
        assert_int_equal(first_chip()->drive.mux, coms);
        assert_int_equal(first_chip()->drive.coms, (1 << coms) - 1);
        assert_int_equal(first_chip()->drive.bias, 2 + code % 2);
        assert_false(first_chip()->drive.frame_inversion);
        assert_string_equal(findings(), "");
    }
    start("ht1621", "29 2D");
    assert_int_equal(inspect("BIAS_COM"), 0x29);
}

TEST(a_display_whose_bias_was_never_set_is_a_warning)
{
    start("ht1621", "01 03");
    assert_frame(62.5);
    assert_int_equal(first_chip()->drive.bias, BIAS_THIRD);
    assert_raised("warning not-reset: lcd is on, but its duty and bias were never set", true);
}

/* HT1621 page 7. */
TEST(the_three_clock_sources_of_the_ht1621_give_their_frame_rates)
{
    start("ht1621", "29 14 01 03");
    assert_frame(64);
    play_on("clock 204800Hz\n %s", commands("1C"));
    assert_frame(50);
    send("18");
    assert_frame(62.5);
    start("ht1621 xtal=0", "29 01");
    play_on("clock 25600Hz\n %s", commands("14 03"));
    assert_frame(50);
    send("00");
    assert_frame(50);
    assert_string_equal(findings(), "");
    start("ht1621 xtal=0", "29 14 01 03");
    play_on("wait 20ms\n expect finding no-clock\n");
}

/* HT1622 page 1. */
TEST(the_ht1622_is_1_8_with_a_quarter_bias_at_64_hz)
{
    start("ht1622", "01 03");
    assert_frame(64);
    /* One slot in eight has all of V_LCD or half, and the others a quarter. */
    play_on("bits 101 000001 0001\n wait 100ms\n expect rms COM7/SEG0 1.399V within 1mV\n"
            "expect rms COM6/SEG0 0.967V within 1mV\n clock 25600Hz\n %s",
            commands("1C"));
    assert_frame(50);
    assert_string_equal(findings(), "");
    start("ht1622 corner=slow", "01 03");
    assert_frame(48);
    start("ht1622 corner=fast", "01 03");
    assert_frame(80);
}

/* HT1621 page 7; HT1622 page 8. */
TEST(nibbles_fill_the_ram_from_d0_and_the_address_counts_on)
{
    start("ht1621", "29");
    assert_contains(log_of("bits 101 000001 1000 0110 0001\n"),
                    "> 101         WRITE\n                  > 000001      address 1\n"
                    "                  > 1000        address 1: SEG1, COM0 to COM3\n");
    assert_string_equal(ram_of(0, 5), "01000 00100 00100 00010");
    assert_int_equal(inspect("address"), 4);
    assert_string_equal(words_of(first_chip()->part->family->locate(first_chip(), 3, 7)),
                        "address 7, bit D3");
    start("ht1622", "01");
    assert_contains(log_of("bits 101 111111 0100 1000 0001 0010\n"),
                    "address 63: SEG31, COM4 to COM7");
    assert_string_equal(ram_of(0, 2), "10 00 01 00 00 00 00 10");
    assert_int_equal(segsim_ram(board, 0, 5, 31), 1);
    assert_string_equal(words_of(first_chip()->part->family->locate(first_chip(), 6, 7)),
                        "address 15, bit D2");
    assert_string_equal(findings(), "");
}

/* HT1621 page 7. */
TEST(the_ht1621_has_no_ram_above_address_31)
{
    start("ht1621", "29");
    play_on("bits 101 011111 1111\n");
    assert_string_equal(findings(), "");
    assert_contains(log_of("bits 101 100000 0000\n"), "address 32 has no RAM");
    assert_raised("note pointer-range: lcd has no RAM above address 31", true);
    assert_raised("warning", false);
    play_on("bits 101 100000 0001\n");
    assert_raised("warning pointer-range", true);
    assert_string_equal(ram_of(0, 1), "0 0 0 0");
    play_on("bits 110 100000 read 4 expect 0000\n");
    assert_int_equal(first_chip()->part->family->peek(first_chip()), 0);
    start("ht1621", "29");
    play_on("bits 110 100000 read 4 expect 0000\n");
    assert_raised("warning pointer-range", true);
}

/* HT1621 pages 9 to 11; HT1622 pages 9 to 11. */
TEST(reads_count_on_and_read_modify_write_steps_with_the_write)
{
    start("ht1622", "01");
    play_on("bits 101 000011 1000 0110 1101\n bits 110 000011 read 14 expect 1000 0110 1101 00\n"
            "bits 101 000011 read 4 expect 1000 write 0011 read 8 expect 0110 0110 write 0101\n"
            "bits 101 000011 read 2 write 0011 read 4 expect 0101\n");
    assert_contains(log_of("bits 110 000011 read 12 expect 0011 0101 1101\n"),
                    "READ\n                  > 000011      address 3\n                  < 0011     "
                    "   address 3: SEG1");
    assert_contains(log_of("bits 110 000101 read 4\n"), "< 1101 ");
    assert_string_equal(findings(), "");
    play("chip ht1621\n bits 101 000000 0000\n bits 110 000001 read 4\n");
    assert_raised("note undefined-ram: RAM of lcd was read before it was written", true);
}

/* HT1621 pages 9 to 11; HT1622 pages 9 to 11. */
TEST(a_transfer_with_no_id_is_ignored)
{
    for (unsigned id = 0; id < 8; id++) {
        const bool is_id = id >= 4 && id <= 6;
        start("ht1621", "29");
        const char *log = log_of(text_of("bits %s 00000001 0 00000\n", binary(id, 3)));
        check_contains(log, "no ID\n                  > 00000001    ignored", !is_id, __FILE__,
                       __LINE__);
        assert_raised(text_of("warning unknown-command: lcd ignored a transfer that began with %s",
                              binary(id, 3)),
                      !is_id);
        assert_raised("ignored data after the ID 110", id == 6);
        assert_raised("cut-transfer", false);
        assert_int_equal(first_chip()->history.has_ignored, id != 4 && id != 5);
        assert_int_equal(inspect("SYS_EN"), id == 4);
        assert_string_equal(ram_of(0, 2), id == 5 ? "00 10 00 00" : "00 00 00 00");
    }
}

TEST(padding_to_whole_bytes_is_harmless_but_a_word_that_is_cut_is_dropped)
{
    static const char *const rows[][2] = {
        {"10", NULL},
        {"100", NULL},
        {"100 00000001 0 0000000", NULL},
        {"101 000000 1111 000", NULL},
        {"100 00000001", "a command, since CS rose after 8 of its 9 bits"},
        {"100 0", "a command, since CS rose after 1 of its 9 bits"},
        {"100 00000001 0 00000011", "a command, since CS rose after 8 of its 9 bits"},
        {"101 00000", "an address, since CS rose after 5 of its 6 bits"},
        {"101 000000 111", "a nibble, since CS rose after 3 of its 4 bits"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        start("ht1621", "29");
        play_on("bits %s\n", rows[i][0]);
        assert_raised(rows[i][1] ? text_of("warning cut-transfer: lcd dropped %s", rows[i][1])
                                 : "warning",
                      rows[i][1] != NULL);
        assert_int_equal(inspect("LCD_ON"), 0);
    }
    play("chip ht1621\n spi speed 150kHz\n spi write 85 20\n spi write 80 20\n spi write 80 60\n"
         "spi write A0 40%s\n spi write A1 00\n wait 100ms\n expect on COM0/SEG0\n expect off "
         "COM1/SEG0\n",
         repeated(" 00", 15));
    assert_raised("warning", false);
}

static bool irq_is_low(const char *name)
{
    return segsim_get_pin(board, name) == SEGSIM_LOW;
}

/* HT1621 pages 7 and 8; HT1622 page 8. */
TEST(the_time_base_runs_on_irq_at_1_to_128_hz)
{
    for (unsigned n = 0; n < 9; n++) {
        start(n % 2 ? "ht1622" : "ht1621",
              text_of("%s 01 %X 06 88", n % 2 ? "18" : "14", n < 8 ? 0xA0 + n : 0xE3));
        const unsigned hertz = n < 8 ? 1U << n : 128;
        const struct pulse_train train = scope_pulses(irq_is_low, "irq", 1000000 / hertz, 2);
        assert_near(train.hertz / hertz, 1, 0.002);
        assert_near(train.duty, 0.5, 0.002);
    }
    start("ht1621", "01 06 88");
    assert_near(scope_pulses(irq_is_low, "irq", 10000, 2).hertz, 32000.0 / 256, 0.2);
    static const char *const stops[] = {"80", "04", "00"};
    for (size_t i = 0; i < COUNT_OF(stops); i++) {
        start("ht1622", "01 A0 06 88 0D");
        play_on(
            "wait 499ms\n expect pin irq z\n wait 2ms\n expect pin irq 0\n %s expect pin irq z\n",
            commands(stops[i]));
    }
}

static void assert_times_out_in(unsigned ms)
{
    play_on(
        "wait %ums\n expect pin irq z\n wait 4ms\n expect pin irq 0\n wait 9s\n expect pin irq 0\n",
        ms - 2);
}

/* HT1621 pages 7 and 8; HT1622 page 8. */
TEST(the_wdt_pulls_irq_low_after_four_periods_until_it_is_cleared)
{
    start("ht1621", "14 01 A0 0E 07 88");
    assert_times_out_in(4000);
    play_on("%s expect pin irq 0\n %s wait 250ms\n", commands("0C"), commands("0F"));
    send("0F");
    assert_times_out_in(4000);
    /* CLR TIMER loses the half period in hand, but not the two that the WDT has counted. */
    play_on("%s wait 2500ms\n %s", commands("0E"), commands("0D"));
    assert_times_out_in(2000);
    play_on("%s wait 1500ms\n %s", commands("0E"), commands("A1"));
    assert_times_out_in(1250);
    /* The HT1622's CLR WDT leaves the time base running. */
    start("ht1622", "01 A0 0D 07 88");
    play_on("wait 250ms\n %s", commands("0F"));
    assert_times_out_in(3750);
}

/* HT1621 page 8; HT1622 pages 8 and 9. */
TEST(the_tone_is_2_or_4_khz_on_bz_and_its_inverse)
{
    static const struct {
        const char *chip, *codes;
        double hertz;
    } rows[] = {{"ht1621", "01 09", 4000},
                {"ht1621", "01 60 09", 2000},
                {"ht1621", "14 01 60 40 09", 4096},
                {"ht1622", "01 40", 4096},
                {"ht1622", "01 60", 2048}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        start(rows[i].chip, rows[i].codes);
        const struct pulse_train train = scope_pulses(pin_is_high, "bz", 250, 4);
        assert_near(train.hertz, rows[i].hertz, 2);
        assert_near(train.duty, 0.5, 0.002);
        for (unsigned n = 0; n < 16; n++) {
            assert_true(n < 8 ? pin_is_high("bz") != pin_is_high("bzb")
                              : irq_is_low("bz") && irq_is_low("bzb"));
            play_on("wait 70us\n %s", n == 7 ? commands(i % 2 ? "08" : "00") : "");
        }
    }
}

static int timer_pins(void)
{
    return segsim_get_pin(board, "irq") * 4 + segsim_get_pin(board, "bz");
}

TEST(the_dump_is_told_of_each_change_of_irq_and_bz_and_of_no_other_time)
{
    static const char *const codes[] = {"01 09", "01 06 88", "01 A6 06 88 60 09"};
    for (size_t i = 0; i < COUNT_OF(codes); i++) {
        start("ht1621", codes[i]);
        for (unsigned n = 0; n < 80; n++) {
            const int64_t next_ns = first_chip()->part->family->next_output_change_ns(first_chip());
            const int before = timer_pins();
            segsim_advance_to(board, next_ns - 1);
            assert_int_equal(timer_pins(), before);
            segsim_advance_to(board, next_ns);
            assert_int_not_equal(timer_pins(), before);
        }
    }
    start("ht1621", "01 06");
    assert_int_equal(first_chip()->part->family->next_output_change_ns(first_chip()), NEVER);
}

TEST(a_glass_on_com0_and_com2_needs_three_commons)
{
    write_file("gap.glass", "S0 S1\nCOM0 A B\nCOM2 C D\n");
    for (int coms = 2; coms <= 3; coms++) {
        play("chip ht1621\n glass gap.glass\n bits 101 000000 0010 0000\n %s wait 100ms\n",
             commands(coms == 2 ? "21 01 03" : "25 01 03"));
        assert_raised("mux-mismatch", coms == 2);
        assert_int_equal(segsim_is_lit(board, "C"), coms == 3);
    }
}

TEST(the_demo_of_an_ht1622_library_lights_the_whole_glass)
{
    play("chip ht1622\n wait 1ms\n bits 100 00000001 1\n bits 100 00011000 1\n bits 100 00000010 "
         "1\n");
    for (unsigned i = 0; i < 128; i++)
        play_on("bits 101 %s %s\n %s", binary(i % 64, 6), i < 64 ? "0000" : "1111",
                i == 63 ? "bits 100 00000011 1\n" : "");
    segsim_settle(board);
    for (unsigned i = 0; i < 256; i++)
        assert_int_equal(segsim_is_lit(board, text_of("COM%u/SEG%u", i % 8, i / 8)), 1);
    assert_string_equal(findings(), "");
}

TEST(a_display_that_counts_on_a_crystal_gets_a_note)
{
    start("ht1621", "29 14 01 18 03");
    assert_string_equal(findings(), "");
    send("14");
    assert_raised("note no-clock: lcd is enabled on XTAL 32K", true);
}

TEST(the_oscillator_runs_only_while_it_is_the_source)
{
    static const struct {
        const char *chip, *codes;
        int64_t hertz;
    } rows[] = {{"ht1621", "01", 256000},
                {"ht1621", "14 01", 32768},
                {"ht1621", "18", 0},
                {"ht1621", "01 1C", 0},
                {"ht1622", "01", 32768}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        start(rows[i].chip, rows[i].codes);
        assert_int_equal(first_chip()->drive.oscillator_millihz, HERTZ(rows[i].hertz));
        assert_lacks(segsim_why(board), "has had LCD ON");
    }
    assert_int_equal(first_chip()->drive.frame_cycles, 32768 / 64);
}

static int64_t advance_to_next_change(void)
{
    segsim_advance_to(board, first_chip()->part->family->next_output_change_ns(first_chip()));
    return segsim_now(board);
}

TEST(the_wdt_times_out_on_the_very_clock)
{
    start("ht1621", "01 A8 07 88");
    play_on("wait 1s\n %s", commands("0E"));
    const int64_t cleared_ns = first_chip()->history.last.time_ns;
    for (int half = 1; half <= 8; half++) {
        /* A half period is 2^17 clocks, and CLR WDT came inside one of them. */
        assert_in_range(cleared_ns + half * MILLISECONDS(512) - advance_to_next_change(), 0, 3906);
        assert_int_equal(irq_is_low("irq"), half == 8);
    }
}

TEST(the_tone_begins_with_bz_low)
{
    start("ht1621", "09 01");
    assert_true(irq_is_low("bz"));
    advance_to_next_change();
    assert_true(pin_is_high("bz"));
}

RUN_TESTS(T(every_code_is_what_the_command_summary_says),
          T(each_command_changes_its_own_setting_and_no_other),
          T(the_display_needs_both_sys_en_and_lcd_on),
          T(bias_and_com_sets_the_mode_and_a_frame_is_one_lcd_clock_for_each_com),
          T(a_display_whose_bias_was_never_set_is_a_warning),
          T(the_three_clock_sources_of_the_ht1621_give_their_frame_rates),
          T(the_ht1622_is_1_8_with_a_quarter_bias_at_64_hz),
          T(nibbles_fill_the_ram_from_d0_and_the_address_counts_on),
          T(the_ht1621_has_no_ram_above_address_31),
          T(reads_count_on_and_read_modify_write_steps_with_the_write),
          T(a_transfer_with_no_id_is_ignored),
          T(padding_to_whole_bytes_is_harmless_but_a_word_that_is_cut_is_dropped),
          T(the_time_base_runs_on_irq_at_1_to_128_hz),
          T(the_wdt_pulls_irq_low_after_four_periods_until_it_is_cleared),
          T(the_tone_is_2_or_4_khz_on_bz_and_its_inverse),
          T(the_dump_is_told_of_each_change_of_irq_and_bz_and_of_no_other_time),
          T(a_glass_on_com0_and_com2_needs_three_commons),
          T(the_demo_of_an_ht1622_library_lights_the_whole_glass),
          T(a_display_that_counts_on_a_crystal_gets_a_note),
          T(the_oscillator_runs_only_while_it_is_the_source),
          T(the_wdt_times_out_on_the_very_clock), T(the_tone_begins_with_bz_low))
