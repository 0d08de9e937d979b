/*
 * The PCF8562 and PCF8576D. Sections, tables and figures are those of the PCF8562 data sheet,
 * revision 8.
 */
#include "tests/core/probe.h"

#define CLEAR "i2c write 38 C0 E0 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00 00\n"
#define READY "chip pcf8562\n wait 1ms\n" CLEAR
#define CASCADE "chip pcf8576d name=a\n chip pcf8576d name=b a0=1 osc=1\n"

/*
 * Section 6.1. Revision 15 of the PCF8576D gives the same level for a disabled display, in note 3
 * of Table 11.
 */
TEST(power_on_puts_every_output_at_vlcd_over_random_ram)
{
    play("chip pcf8562 vlcd=5V\n wait 1ms\n expect lit none\n");
    assert_near(volts_on("BP0") + volts_on("BP3") + volts_on("S0") + volts_on("S31"), 20, 0);
    assert_contains(ram_of(0, 32), "1");
    play_on("i2c write 38 48\n wait 50ms\n i2c write 38 40\n expect rms BP0/S0 0V within 0V\n");
    assert_near(volts_on("BP1") + volts_on("S7"), 10, 0);
}

/* Section 6.1. */
TEST(traffic_in_the_first_millisecond_is_not_acknowledged)
{
    play("chip pcf8562\n wait 900us\n i2c write 38 48 expect nack\n"
         "i2c write 38 48 expect ack\n expect finding busy\n");
}

/* Section 7. */
TEST(sa0_chooses_the_address_and_reads_are_refused)
{
    play("chip pcf8562 sa0=1\n wait 1ms\n i2c write 38 40 expect nack\n"
         "i2c write 39 40 expect ack\n"
         "i2c read 39 1 expect nack\n expect finding write-only\n");
}

/* Sections 6.12 and 6.13. */
TEST(the_continuation_bit_chains_commands)
{
    play(READY "i2c write 38 C9 E0 83 F8 70 C0\n wait 50ms\n expect lit BP0/S3 BP0/S4\n"
               "expect no-findings\n");
    play(READY "i2c write 38 C9\n i2c write 38 80\n i2c write 38 59 80\n wait 50ms\n"
               "expect lit BP0/S0\n expect no-findings\n");
}

TEST(ram_fills_as_figure_12_shows)
{
    play(READY "i2c write 38 C1 00 B1 80\n");
    assert_string_equal(ram_of(0, 9), "101100011 000000000 000000000 000000000");
    play(READY "i2c write 38 C2 00 B1 80\n");
    assert_string_equal(ram_of(0, 5), "11001 01010 00000 00000");
    play(READY "i2c write 38 C0 00 B1 80\n");
    assert_string_equal(ram_of(0, 3), "101 000 100 110");
}

/* Which single bit of which byte lights each element, as the tables name them. */
static void check_filling(const char *const rows[3], bool rewriting)
{
    for (unsigned index = 0; index < 5 * 8; index++) {
        const char *name = text_of("%c%u", 'a' + index / 8, 7 - index % 8);
        const char *lit = "";
        play(READY "i2c write 38 CB 00\n");
        for (unsigned byte = 0; byte < 5; byte++) {
            /*
             * Table 7 moves the pointer so that each byte begins in the last column of the one
             * before.
             */
            const unsigned value = byte == index / 8 ? 0x80U >> index % 8 : 0;
            play_on("i2c write 38 %02X %02X\n", rewriting ? 2 * byte : 0x60, value);
        }
        for (unsigned cell = 0; cell < 30; cell++)
            if (strncmp(rows[cell / 10] + (size_t)cell % 10 * 3, name, 2) == 0)
                lit = text_of("%s BP%u/S%u", lit, cell / 10, cell % 10);
        play_on("wait 50ms\n");
        if (*lit)
            play_on("expect lit %s\n", lit);
    }
}

TEST(table_6_standard_filling_in_1_3_holds)
{
    check_filling((const char *const[]){"a7 a4 a1 b7 b4 b1 c7 c4 c1 d7",
                                        "a6 a3 a0 b6 b3 b0 c6 c3 c0 d6",
                                        "a5 a2 -- b5 b2 -- c5 c2 -- d5"},
                  false);
    play(READY "i2c write 38 00 FF FF\n i2c write 38 C3 00 00\n");
    assert_string_equal(ram_of(0, 4), "0001 0001 0011 1111");
}

TEST(table_7_entire_filling_by_rewriting_holds)
{
    check_filling((const char *const[]){"a7 a4 b7 b4 c7 c4 d7 d4 e7 e4",
                                        "a6 a3 b6 b3 c6 c3 d6 d3 e6 e3",
                                        "a5 a2 b5 b2 c5 c2 d5 d2 e5 e2"},
                  true);
}

/* Section 6.10.2. */
TEST(data_for_another_subaddress_is_refused_while_the_pointer_moves)
{
    play(READY "i2c write 38 E1 00 FF expect nack\n i2c write 38 E1 48 expect ack\n"
               "i2c write 38 60 80 expect ack\n wait 50ms\n"
               "expect lit BP0/S2\n expect finding no-subaddress\n");
    play("chip pcf8562 a0=1 a2=1\n wait 1ms\n i2c write 38 E5 00 FF expect ack\n"
         "i2c write 38 E4 00 FF expect nack\n");
}

/* Section 6.10.1. */
TEST(the_pointer_overflows_at_40_unless_wrap_is_32)
{
    const char *refill = text_of("i2c write 38 00 %s", repeated("FF ", 16));
    play(READY "i2c write 38 48\n %s expect ack\n %s expect ack\n expect no-findings\n", refill,
         refill);
    play_on("%s 00 00 00 00 expect ack\n i2c write 38 00 00 expect nack\n", refill);
    assert_contains(findings(), "note pointer-range: lcd took data for column 32");
    play("chip pcf8562 wrap=32\n wait 1ms\n %s expect ack\n %s expect nack\n", refill, refill);
}

TEST(the_subaddress_counter_steps_modulo_8)
{
    play("chip pcf8576d name=a\n chip pcf8576d name=h a0=1 a1=1 a2=1 osc=1\n wait 1ms\n"
         "i2c write 38 E7 26 00 5A expect ack\n");
    assert_string_equal(ram_of(0, 2), "01 10 01 10");
}

/* Section 6.10.2. */
TEST(a_byte_that_straddles_two_chips_is_acknowledged_by_the_second)
{
    play(CASCADE "wait 1ms\n i2c write 38 C1 25 AF expect ack\n");
    assert_int_equal(bits((unsigned)(board->chips.at[0]->ram[0] >> 32), 7, 5), 0x5);
    assert_int_equal(board->chips.at[1]->ram[0] & 0x1F, 0x1E);
    play("chip pcf8576d\n wait 1ms\n i2c write 38 C1 25 AF expect nack\n"
         "expect finding pointer-range\n");
    assert_int_equal(bits((unsigned)(board->chips.at[0]->ram[0] >> 32), 7, 5), 0x5);
}

/* The PCF8576D differs in this from section 6.10.1. */
TEST(the_pcf8576d_has_a_six_bit_pointer)
{
    play("chip pcf8576d\n wait 1ms\n i2c write 38 C8 26 81\n wait 50ms\n"
         "expect on BP0/S38 BP3/S39\n expect off BP1/S38\n");
    play_on("i2c write 38 E0 28 FF expect ack\n wait 50ms\n expect off BP1/S38\n"
            "expect finding pointer-range\n");
    play("chip pcf8562\n wait 1ms\n i2c write 38 26\n expect finding unknown-command\n");
}

/* Section 6.10.1. */
TEST(the_pointer_is_unknown_after_data_that_was_cut_off)
{
    const char *cut = text_of(BANG_START "%s" BANG_STOP, bang("01110000 1 00000000 1 101"));
    play(READY "i2c write 38 48\n %s i2c write 38 00 00\n expect no-findings\n", cut);
    play_on("%s i2c write 38 48 00\n", cut);
    assert_contains(findings(), "its pointer was unknown");
}

/* Sections 6.10.4 and 6.10.5. */
TEST(input_and_output_banks_are_independent)
{
    play(READY "i2c write 38 C9 FA 00 80\n i2c write 38 F8 00 40\n wait 50ms\n"
               "expect lit BP0/S1\n"
               "i2c write 38 79\n wait 50ms\n expect lit BP0/S0\n");
    assert_string_equal(ram_of(0, 2), "01 00 10 00");
    play(READY "i2c write 38 CA FB 00 60\n wait 50ms\n expect lit BP1/S0 BP0/S1\n");
    assert_string_equal(ram_of(0, 2), "00 00 01 10");
    play(READY "i2c write 38 C8 FB 00 80\n wait 50ms\n expect lit BP0/S0\n");
}

/* On the static glass, an element that is on has S0 and BP0 at opposite ends. */
static bool is_driven_on(const char *seg)
{
    return volts_on(seg) != volts_on("BP0");
}

TEST(table_8_blink_rates_hold_at_1536_hz)
{
    for (unsigned mode = 1; mode <= 3; mode++) {
        play("chip pcf8562 osc=1\n clock 1536Hz\n wait 1ms\n i2c write 38 C9 %02X 00 80\n",
             0xF0 + mode);
        const struct pulse_train blink = scope_pulses(is_driven_on, "S0", MILLISECONDS(1), 2);
        assert_near(blink.hertz, 4.0 / (1U << mode), 0.005);
        assert_near(blink.duty, 0.5, 0.005);
    }
    play(READY "i2c write 38 C9 F1 00 80\n wait 50ms\n");
    assert_near(scope_pulses(is_driven_on, "S0", MILLISECONDS(1), 4).hertz, 1850.0 / 768, 0.005);
}

/* Section 6.11. */
TEST(alternate_bank_blinking_swaps_banks_in_static_and_1_2_only)
{
    play(READY "i2c write 38 C9 00 C0\n i2c write 38 FA 00 A0\n i2c write 38 76\n wait 200ms\n"
               "expect lit BP0/S0 BP0/S1\n"
               "wait 415ms\n expect lit BP0/S0 BP0/S2\n wait 415ms\n expect lit BP0/S0 BP0/S1\n");
    play(READY "i2c write 38 C8 F6 00 A0\n wait 200ms\n expect lit BP0/S0 BP2/S0\n wait 415ms\n"
               "expect lit none\n");
}

/* Sections 6.5 and 6.6. */
TEST(the_frame_is_24_clocks_in_every_mode)
{
    for (unsigned m = 0; m < 4; m++) {
        play(READY "i2c write 38 %02X\n wait 50ms\n expect frame 77.083Hz within 0.001Hz\n",
             0x48 + m);
        assert_near(scope_pulses(output_is_at_vss, "BP0", 10000, 2).hertz, 1850.0 / 24, 0.1);
    }
    assert_near(scope_pulses(pin_is_high, "clk", 1000, 10).hertz, 1850, 1);
    play("chip pcf8562 corner=slow\n wait 1ms\n i2c write 38 48\n wait 50ms\n"
         "expect frame 60Hz within 0.001Hz\n");
    play("chip pcf8562 corner=fast\n wait 1ms\n i2c write 38 48\n wait 50ms\n"
         "expect frame 110Hz within 0.001Hz\n");
}

/* Sections 6.5 and 6.6. */
TEST(the_external_clock_must_lie_between_960_and_2640_hz)
{
    static const unsigned rates[] = {959, 960, 2640, 2641};
    for (size_t i = 0; i < COUNT_OF(rates); i++) {
        play("chip pcf8562 osc=1\n clock %uHz\n wait 1ms\n" CLEAR "i2c write 38 48\n wait 80ms\n",
             rates[i]);
        assert_int_equal(strstr(findings(), "f_clk(ext)") != NULL, i == 0 || i == 3);
    }
}

TEST(sync_is_low_for_one_clock_in_each_frame)
{
    play(READY);
    const struct pulse_train sync = scope_pulses(pin_is_high, "sync", 5000, 2);
    assert_near(sync.hertz, 1850.0 / 24, 0.1);
    assert_near(sync.duty, 23.0 / 24, 0.002);
}

#define ACROSS CASCADE "glass across.glass\n wait 1ms\n i2c write 38 C8 26 80 00 80 00\n"

static void write_glass_across(void)
{
    write_file("across.glass",
               "SEG38 b.SEG2\nCOM0 LEFT RIGHT\nCOM1 L1 R1\nCOM2 L2 R2\nCOM3 L3 R3\n");
}

TEST(one_glass_spans_a_cascade_on_the_backplanes_of_the_first_chip)
{
    write_glass_across();
    play(ACROSS "wait 50ms\n expect lit LEFT RIGHT\n expect rms b.COM0/SEG2 1.905V within 1mV\n"
                "expect no-findings\n");
    /* The second chip's own COMs would give it no DC; the first chip's do. */
    play_on("supply b.vlcd 4V\n wait 50ms\n expect dc RIGHT 0.35V within 1mV\n"
            "expect dc LEFT 0V within 1mV\n");
}

static unsigned samples_out_of_step(void)
{
    unsigned count = 0;
    for (int i = 0; i < 26; i++, segsim_advance(board, MICROSECONDS(500)))
        count += volts_on("a.BP0") != volts_on("b.BP0");
    return count;
}

/* Section 12.1. */
TEST(sync_realigns_a_chip_that_has_slipped)
{
    play(CASCADE "wait 1ms\n i2c write 38 48\n wait 52ms\n supply b.vdd 0\n supply b.vdd 3.3V\n"
                 "wait 1ms\n i2c write 38 48\n");
    assert_true(samples_out_of_step() > 0);
    assert_int_equal(samples_out_of_step(), 0);
}

TEST(a_pulse_on_sync_moves_the_frame)
{
    /*
     * SYNC is two clocks before the end of the frame, and BP0 is at V_SS for three clocks from
     * there.
     */
    play(READY "i2c write 38 48\n wait 17ms\n pin sync 0\n wait 1us\n pin sync 1\n");
    assert_false(output_is_at_vss("BP0"));
    play_on("wait 1200us\n");
    assert_true(output_is_at_vss("BP0"));
}

TEST(a_dead_chip_in_a_cascade_leaves_dc_on_its_share_of_the_glass)
{
    write_glass_across();
    play(ACROSS "wait 50ms\n supply b.vdd 0\n wait 2s\n expect dc RIGHT -1.65V within 1mV\n"
                "expect finding dc-stress\n");
}

/* Section 12.1. */
TEST(sixteen_chips_take_one_stream_of_data_for_each_address)
{
    const char *chips = "";
    for (unsigned i = 0; i < 16; i++)
        chips = text_of("%schip pcf8576d name=c%u a0=%u a1=%u a2=%u sa0=%u osc=%u\n", chips, i,
                        i & 1, i >> 1 & 1, i >> 2 & 1, i >> 3, i > 0);
    play("%s wait 1ms\n i2c speed 400kHz\n i2c write 38 00 %s 01 expect ack\n"
         "i2c write 39 00 80 %s expect ack\n"
         "i2c write 38 48\n i2c write 39 48\n wait 1d\n expect lit c7.BP3/S39 c8.BP0/S0\n"
         "expect frame c15 77.083Hz within 0.001Hz\n"
         "expect no-findings\n",
         chips, repeated("00 ", 159), repeated("00 ", 159));
}

TEST(a_cascade_blinks_as_one_across_its_two_addresses)
{
    play("chip pcf8562 name=a\n chip pcf8562 name=b sa0=1 osc=1\n wait 1ms\n"
         "i2c write 38 C9 F1 00 80\n wait 60ms\n i2c write 39 C9 F1 00 80\n wait 20ms\n");
    for (int i = 0; i < 200; i++, segsim_advance(board, MILLISECONDS(5)))
        assert_true(volts_on("a.S0") == volts_on("b.S0"));
}

TEST(a_real_driver_shows_8562)
{
    play("chip PCF8562TT/2,518\n glass lcd-s401c52tr\n wait 1ms\n i2c write 38 4D\n"
         "i2c write 38 00 FE B6 BE DA\n wait 50ms\n"
         "expect text \"8562\"\n expect no-findings\n");
}

TEST(bank_select_has_no_effect_in_1_3_and_1_4)
{
    play(READY "i2c write 38 CB FB 00 90\n wait end\n expect lit BP0/S0 BP0/S1\n");
    assert_string_equal(ram_of(0, 2), "11 00 00 00");
    play(READY "i2c write 38 C8 FB 00 88\n wait end\n expect lit BP0/S0 BP0/S1\n");
    assert_string_equal(ram_of(0, 2), "11 00 00 00");
}

/* Blinking mode 3 changes over every 1536 clocks, which here is every second from time 0. */
#define BLINKING(commands)                                                                         \
    "chip pcf8562 osc=1\n clock 1536Hz\n wait 1ms\n" CLEAR "i2c write 38 " commands "\n"

TEST(alternate_bank_blinking_exchanges_the_banks_whichever_is_selected)
{
    play(BLINKING("C9 00 80\n i2c write 38 FB F7 00 40") "wait 500ms\n expect lit BP0/S1\n"
                                                         "wait 1s\n expect lit BP0/S0\n");
    play(BLINKING("CA 00 40\n i2c write 38 FB F7 00 20") "wait 500ms\n expect lit BP0/S1\n"
                                                         "wait 1s\n expect lit BP1/S0\n");
}

TEST(in_1_3_alternate_bank_blinking_blanks)
{
    play(BLINKING("CB F7 00 A0") "wait 500ms\n expect lit BP0/S0 BP2/S0\n wait 1s\n"
                                 "expect lit none\n");
}

TEST(the_blink_keeps_to_the_clock_count_of_table_8)
{
    play(BLINKING("C9 F3 00 80"));
    for (unsigned second = 1; second <= 1000; second += 333) {
        segsim_advance(board, SECONDS(second) - 1 - segsim_now(board));
        assert_int_equal(is_driven_on("S0"), second % 2);
        segsim_advance(board, 1);
        assert_int_equal(is_driven_on("S0"), second % 2 == 0);
    }
}

TEST(each_subaddress_is_its_own_straps)
{
    for (unsigned pins = 0; pins < 8; pins++) {
        play("chip pcf8562 a0=%u a1=%u a2=%u\n wait 1ms\n", pins & 1, pins >> 1 & 1, pins >> 2);
        for (unsigned selected = 0; selected < 8; selected++)
            play_on("i2c write 38 %02X 00 00 expect %s\n", 0xE0 + selected,
                    selected == pins ? "ack" : "nack");
    }
}

TEST(the_pointer_overflows_after_exactly_its_last_column)
{
    for (unsigned wrap = 32; wrap <= 40; wrap += 8) {
        play("chip pcf8562 wrap=%u\n wait 1ms\n i2c write 38 C3 1C %s\n", wrap,
             wrap == 32 ? "00" : "00\n i2c write 38 40 00 00 00 00");
        assert_int_equal(inspect("pointer"), wrap - 1);
        play_on("i2c write 38 40 00\n");
        assert_int_equal(inspect("pointer"), 1);
        assert_int_equal(inspect("subaddress"), 1);
    }
}

TEST(data_for_a_pointer_out_of_range_changes_nothing)
{
    play("chip pcf8576d\n wait 1ms\n i2c write 38 05\n");
    const char *before = ram_of(0, 40);
    play_on("i2c write 38 28 00 FF expect ack\n");
    assert_string_equal(ram_of(0, 40), before);
    assert_int_equal(inspect("pointer"), 5);
}

RUN_TESTS(
    T(power_on_puts_every_output_at_vlcd_over_random_ram),
    T(traffic_in_the_first_millisecond_is_not_acknowledged),
    T(sa0_chooses_the_address_and_reads_are_refused), T(the_continuation_bit_chains_commands),
    T(ram_fills_as_figure_12_shows), T(table_6_standard_filling_in_1_3_holds),
    T(table_7_entire_filling_by_rewriting_holds),
    T(data_for_another_subaddress_is_refused_while_the_pointer_moves),
    T(the_pointer_overflows_at_40_unless_wrap_is_32), T(the_subaddress_counter_steps_modulo_8),
    T(a_byte_that_straddles_two_chips_is_acknowledged_by_the_second),
    T(the_pcf8576d_has_a_six_bit_pointer), T(the_pointer_is_unknown_after_data_that_was_cut_off),
    T(input_and_output_banks_are_independent), T(table_8_blink_rates_hold_at_1536_hz),
    T(alternate_bank_blinking_swaps_banks_in_static_and_1_2_only),
    T(the_frame_is_24_clocks_in_every_mode), T(the_external_clock_must_lie_between_960_and_2640_hz),
    T(sync_is_low_for_one_clock_in_each_frame),
    T(one_glass_spans_a_cascade_on_the_backplanes_of_the_first_chip),
    T(sync_realigns_a_chip_that_has_slipped), T(a_pulse_on_sync_moves_the_frame),
    T(a_dead_chip_in_a_cascade_leaves_dc_on_its_share_of_the_glass),
    T(sixteen_chips_take_one_stream_of_data_for_each_address),
    T(a_cascade_blinks_as_one_across_its_two_addresses), T(a_real_driver_shows_8562),
    T(bank_select_has_no_effect_in_1_3_and_1_4),
    T(alternate_bank_blinking_exchanges_the_banks_whichever_is_selected),
    T(in_1_3_alternate_bank_blinking_blanks), T(the_blink_keeps_to_the_clock_count_of_table_8),
    T(each_subaddress_is_its_own_straps), T(the_pointer_overflows_after_exactly_its_last_column),
    T(data_for_a_pointer_out_of_range_changes_nothing))
