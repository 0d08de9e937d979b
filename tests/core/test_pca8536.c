/* The PCA8536. Sections and tables are those of its data sheet, revision 3. */
#include "tests/core/probe.h"

#define INITIALIZED "chip pca8536at\n i2c speed 400kHz\n i2c write 38 00 16\n wait 1ms\n"
#define CLEARED                                                                                    \
    INITIALIZED "i2c write 38 00 F0\n repeat 40\n i2c write 38 20 00\n end\n"                      \
                "i2c write 38 80 02 80 A8 20 00 00\n i2c write 38 80 03 80 AA 20 00\n i2c write "  \
                "38 00 00 80\n"

/* The OTP register. */
enum {
    NOT_REQUESTED,
    PENDING,
    DONE
};

/* Section 7.2.3. */
TEST(the_recommended_start_up_raises_no_warning)
{
    play(INITIALIZED "i2c write 38 00 F0\n wait 30ms\n i2c write 38 00 00 04 2E 80\n"
                     "i2c write 38 20 %s\n i2c write 38 00 51\n wait 50ms\n"
                     "expect on BP0/S0 BP7/S39\n expect off BP1/S0\n",
         repeated("81 ", 40));
    assert_string_equal(findings(), "");
}

TEST(a_real_pcf8545_driver_gives_its_picture)
{
    write_file("digits.glass",
               "S0 S1\nBP0 1A 2A\nBP1 1B 2B\nBP2 1F 2F\nBP3 1G 2G\nBP4 1E 2E\nBP5 1C 2C\n"
               "BP6 1D 2D\nBP7 BELL DOT\n");
    play("chip PCA8536BT/Q900/1\n glass digits.glass\n spi write 20 00 16\n wait 2ms\n"
         "spi write 20 80 F0 80 50 80 01 80 07 80 2E 80 18 00 80\n spi write 20 00 80\n"
         "spi write 20 20 75 DA %s\n spi write 20 00 51\n"
         "wait 50ms\n expect text \"42\"\n expect on BELL\n expect off DOT\n"
         "expect no-findings\n",
         repeated("00 ", 38));
}

TEST(a_reset_restores_table_29_and_leaves_the_ram)
{
    static const char *const resets[] = {"i2c write 38 00 16\n",
                                         "pin rst 0\n wait 400ns\n pin rst 1\n"};
    for (size_t i = 0; i < COUNT_OF(resets); i++) {
        play(CLEARED
             "i2c write 38 20 80\n i2c write 38 00 03 07 20 C3 15 1A 5D\n i2c write 38 40 10\n"
             " %s wait 1ms\n",
             resets[i]);
        assert_near(volts_on("BP0") + volts_on("S0"), 0, 0);
        assert_int_equal(segsim_get_pin(board, "gp0"), SEGSIM_FLOATING);
        assert_int_equal(segsim_get_pin(board, "oscclk"), SEGSIM_FLOATING);
        play_on("i2c write 38 00 F0 51\n wait 50ms\n expect lit BP0/S0\n"
                "expect frame 199.7Hz within 0.05Hz\n"
                "expect rms BP0/S0 1.399V within 2mV\n i2c write 38 00 C3\n"
                "expect duty GP0 0%% within 0%%\n expect no-findings\n");
    }
    play(INITIALIZED "pin rst 0\n wait 399ns\n pin rst 1\n expect finding bus-timing\n");
}

/* Sections 7.1.1, 7.2.1 and 7.2.2. */
TEST(traffic_within_a_millisecond_of_initialize_is_ignored)
{
    play("chip pca8536at\n i2c write 38 00 16 F0 expect nack\n wait 700us\n"
         "i2c write 38 00 F0 expect nack\n wait 200us\n"
         "i2c write 38 00 F0 expect ack\n expect finding busy\n");
    play("chip pca8536bt\n spi write 20 00 16\n spi write 20 00 51\n wait 50ms\n"
         "expect lit none\n expect finding busy\n");
}

/* Section 8.1. */
TEST(control_bytes_mix_commands_ram_and_pwm)
{
    play(CLEARED "i2c write 38 80 85 A0 80 80 51 C0 40 9F C3 3F 40 20\n wait 50ms\n"
                 "expect lit BP0/S5 BP1/S6 BP2/S7\n"
                 "expect duty GP0 50%% within 0%%\n expect no-findings\n");
    play_on("i2c write 38 60 50\n wait 50ms\n expect on BP0/S5\n expect finding unknown-command\n");
}

TEST(exactly_the_opcodes_of_table_4_are_commands)
{
    for (unsigned byte = 0; byte < 256; byte++) {
        const bool unused = (byte >= 0x08 && byte <= 0x13) || byte == 0x17 ||
                            (byte >= 0x37 && byte <= 0x3F) || (byte >= 0x78 && byte <= 0x7F) ||
                            byte >= 0xF1;
        play(INITIALIZED "i2c write 38 00 %02X\n", byte);
        assert_int_equal(strstr(findings(), "unknown-command") != NULL, unused);
    }
}

/* Sections 7.1.12, 7.1.14 and 7.9. */
TEST(ram_fills_down_each_column)
{
    play(CLEARED "i2c write 38 20 B1 40\n");
    assert_string_equal(ram_of(0, 2), "10 01 10 10 00 00 00 10");
    play(CLEARED "i2c write 38 80 03 20 B1 40\n");
    assert_string_equal(ram_of(0, 4), "1000 0010 1000 1100");
    /* a7 to a2; a1 a0 b7 to b4; b3 to b0 c7 c6; c5 to c0. */
    play(CLEARED "i2c write 38 80 02 20 86 92 61\n");
    assert_string_equal(ram_of(0, 4), "1101 0000 0110 0000 0000 1111");
    play_on("i2c write 38 20 01\n i2c write 38 80 84 20 80\n");
    assert_string_equal(ram_of(0, 6), "110110 000000 011000 000000 000000 111100");
}

/* Sections 7.1.12, 7.1.14 and 7.9. */
TEST(what_spills_over_the_ram_is_discarded)
{
    static const struct {
        unsigned m, pointer, fitting_bytes;
        const char *last;
    } cases[] = {{0, 0, 40, "BP7/S39"}, {2, 0, 32, "BP5/S41"}, {2, 39, 3, "BP5/S41"},
                 {2, 40, 2, "BP5/S41"}, {2, 41, 1, "BP5/S41"}, {3, 0, 22, "BP3/S43"},
                 {3, 43, 1, "BP3/S43"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        play(CLEARED
             "i2c write 38 00 %02X %02X 51\n i2c write 38 20 %s\n wait 20ms\n expect on %s\n"
             "expect no-findings\n",
             cases[i].m, 0x80 + cases[i].pointer, repeated("FF ", cases[i].fitting_bytes),
             cases[i].last);
        const char *before = ram_of(0, 44);
        play_on("i2c write 38 20 5A expect ack\n expect finding pointer-range\n");
        assert_string_equal(ram_of(0, 44), before);
    }
}

/* Sections 7.1.12, 7.1.14 and 7.9. */
TEST(a_pointer_out_of_range_stops_data_until_a_valid_one)
{
    play(CLEARED "i2c write 38 80 A8 20 FF\n i2c write 38 00 51\n wait 20ms\n expect lit none\n"
                 "i2c write 38 80 A7 20 01\n wait 20ms\n expect lit BP7/S39\n"
                 "expect finding pointer-range\n");
    play(CLEARED "i2c write 38 80 C3 80 76 40 40\n expect duty GP0 0%% within 0%%\n"
                 "i2c write 38 80 70 40 40\n"
                 "expect duty GP0 50%% within 0%%\n expect finding pointer-range\n");
    play(CLEARED BANG_START "%s" BANG_STOP "i2c write 38 20 00\n",
         bang("01110000 1 00100000 1 101"));
    assert_contains(findings(), "its pointer was unknown");
}

/* Where Table 21 prints 228.3 Hz, its own formula gives 228.2 Hz. */
TEST(table_21_frame_and_clock_rates_hold)
{
    static const double rows[23][2] = {
        {59.9, 2875},   {70.5, 3382},   {79.9, 3833},   {90.4, 4340},   {99.8, 4792},
        {108.9, 5227},  {119.8, 5750},  {129.5, 6216},  {140.9, 6765},  {149.7, 7188},
        {159.7, 7667},  {171.1, 8214},  {177.5, 8519},  {191.7, 9200},  {199.7, 9583},
        {208.3, 10000}, {217.8, 10455}, {228.3, 10952}, {239.6, 11500}, {252.2, 12105},
        {266.2, 12778}, {281.9, 13529}, {299.5, 14375},
    };
    for (unsigned fd = 0; fd < COUNT_OF(rows); fd++) {
        /* The table has 228.3 Hz for q = 21, where its own 10 952 Hz / 48 is 228.17 Hz. */
        const double tolerance = fd == 17 ? 0.15 : 0.07;
        play(INITIALIZED
             "i2c write 38 00 %02X %02X 1A 51\n wait 50ms\n expect frame %gHz within %gHz\n",
             0x20 + fd, fd % 4, rows[fd][0], tolerance);
        assert_near(scope_pulses(output_is_at_vss, "BP0", 1000, 4).hertz, rows[fd][0], tolerance);
        assert_near(scope_pulses(pin_is_high, "oscclk", 200, 100).hertz, rows[fd][1], 1);
    }
}

TEST(table_23_pwm_rates_hold)
{
    static const double rows[16] = {59.9,  69.1,  81.7,  89.8,  99.8,  112.3, 119.8, 128.3,
                                    138.2, 149.7, 163.4, 179.7, 199.7, 224.6, 256.7, 299.5};
    for (unsigned fp = 0; fp < COUNT_OF(rows); fp++) {
        play(INITIALIZED "i2c write 38 80 %02X 80 C3 40 40\n", 0x40 + fp);
        assert_near(scope_pulses(pin_is_high, "gp0", 1000, 4).hertz, rows[fp], 0.08);
    }
}

TEST(table_33_duty_cycles_hold_and_inversion_complements_them)
{
    static const double rows[][2] = {{1, 0.78}, {2, 1.56}, {126, 98.4}, {127, 99.2}};
    for (size_t i = 0; i < 2 * COUNT_OF(rows); i++) {
        play(INITIALIZED "i2c write 38 80 %02zX 80 EC 80 75 40 %02X\n", 0x14 + i % 2,
             (unsigned)rows[i / 2][0]);
        assert_near(scope_pulses(pin_is_high, "gp5", 500, 1).duty * 100,
                    i % 2 ? 100 - rows[i / 2][1] : rows[i / 2][1], 0.05);
    }
    play(INITIALIZED "i2c write 38 00 C3\n");
    for (int i = 0; i < 400; i++, segsim_advance(board, 25000))
        assert_false(pin_is_high("gp0"));
}

/* Sections 7.1.13, 7.1.15 and 7.10. */
TEST(the_pwm_pointer_wraps_round)
{
    play(INITIALIZED "i2c write 38 00 CF DF EF 74\n i2c write 38 40 40 20 10\n"
                     "expect duty GP4 50%% within 0%%\n"
                     "expect duty GP5 25%% within 0%%\n expect duty GP0 12.5%% within 0%%\n"
                     "expect duty GP1 0%% within 0%%\n");
}

/* Sections 7.1.6, 7.1.11 and 7.8. */
TEST(static_outputs_replace_segments_whatever_the_display_does)
{
    play(CLEARED "i2c write 38 20 FF FF FF\n i2c write 38 00 C9 EA 62 6C\n");
    assert_int_equal(segsim_get_pin(board, "gp0"), SEGSIM_FLOATING);
    assert_true(pin_is_high("gp1") && pin_is_high("gp5"));
    assert_int_equal(segsim_get_pin(board, "gp4"), SEGSIM_LOW);
    play_on("i2c write 38 00 51\n wait 20ms\n expect on BP0/S0 BP0/S2\n");
    assert_near(volts_on("S1"), 0, 0);
}

TEST(table_9_power_down_holds)
{
    play(CLEARED "i2c write 38 20 00 00 FF\n i2c write 38 00 1A CB 63 51\n i2c write 38 40 01\n"
                 "wait 40ms\n i2c write 38 00 53\n");
    for (int i = 0; i < 200; i++, segsim_advance(board, 50000)) {
        assert_near(volts_on("BP0") + volts_on("S2"), 0, 0);
        assert_true(pin_is_high("oscclk") && pin_is_high("gp0") && pin_is_high("gp1"));
    }
    play_on("i2c write 38 00 51\n wait 20ms\n expect on BP0/S2\n"
            "expect duty GP0 0.78%% within 0.01%%\n");
}

TEST(tables_11_and_14_oscclk_hold)
{
    static const struct {
        unsigned oscillator_control, mode_settings;
        int level;
    } rows[] = {{0x18, 0x52, SEGSIM_FLOATING}, {0x1A, 0x52, SEGSIM_HIGH},
                {0x1C, 0x50, SEGSIM_FLOATING}, {0x19, 0x50, SEGSIM_FLOATING},
                {0x1B, 0x50, SEGSIM_FLOATING}, {0x1F, 0x52, SEGSIM_FLOATING}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        play(INITIALIZED "i2c write 38 00 %02X %02X\n", rows[i].oscillator_control,
             rows[i].mode_settings);
        assert_int_equal(segsim_get_pin(board, "oscclk"), rows[i].level);
    }
    play(CLEARED "clock 9600Hz\n i2c write 38 00 1B 20 51\n wait 50ms\n"
                 "expect frame 200Hz within 0.001Hz\n expect no-findings\n");
    play(CLEARED "clock 230kHz\n i2c write 38 00 1D 24 51\n wait 50ms\n"
                 "expect frame 99.8Hz within 0.05Hz\n expect no-findings\n");
    play_on("i2c write 38 00 19\n");
    assert_contains(findings(), "t_clk(H)");
    play(CLEARED "clock 251kHz\n i2c write 38 00 1D 51\n expect finding bus-timing\n");
}

TEST(table_13_pwm_takes_the_oscillator_or_a_fast_external_clock)
{
    play(INITIALIZED "i2c write 38 80 19 80 C3 40 40\n");
    assert_near(scope_pulses(pin_is_high, "gp0", 1000, 2).hertz, 128.3, 0.1);
    play_on("clock 115kHz\n i2c write 38 00 1D\n");
    assert_near(scope_pulses(pin_is_high, "gp0", 1000, 2).hertz, 128.3 / 2, 0.1);
    play_on("clock off\n");
    const bool frozen = pin_is_high("gp0");
    play_on("wait 1s\n expect duty GP0 %d%% within 0%%\n repeat 896\n pin clk 1\n wait 2us\n"
            "pin clk 0\n wait 2us\n end\n",
            100 * frozen);
    assert_int_equal(pin_is_high("gp0"), !frozen);
}

/* Section 7.1.2. */
TEST(otp_refresh_takes_30_ms_and_waits_for_a_clock)
{
    play(INITIALIZED);
    assert_int_equal(inspect("OTP"), NOT_REQUESTED);
    play_on("i2c write 38 00 F0\n wait 29ms\n");
    assert_int_equal(inspect("OTP"), PENDING);
    play_on("wait 1ms\n");
    assert_int_equal(inspect("OTP"), DONE);
    play(INITIALIZED "i2c write 38 00 F0 19\n wait 1s\n");
    assert_int_equal(inspect("OTP"), PENDING);
    play_on("clock 9600Hz\n wait 31ms\n i2c write 38 00 51\n");
    assert_int_equal(inspect("OTP"), DONE);
    assert_lacks(findings(), "otp-missing");
    play(INITIALIZED "i2c write 38 00 F0 52\n");
    assert_contains(findings(), "note busy: lcd was powered down during its OTP refresh");
}

/* Section 7.1.4. */
TEST(backplane_swap_moves_signals_between_pins_and_not_in_ram)
{
    static const struct {
        const char *commands, *pins;
    } rows[] = {{"51", "BP0 BP4 BP7 S32 S35 S39"},
                {"59", "S32 S36 S39 BP7 BP4 BP0"},
                {"03 51", "BP0 S43 S40 S32 S35 S39"},
                {"02 59", "S32 S36 S39 S40 BP4 BP0"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        write_file(
            "swap.scn",
            text_of(
                CLEARED
                "i2c write 38 80 A0 20 80\n i2c write 38 00 %s\n wait 20ms\n expect lit BP0/S32\n",
                rows[i].commands));
        assert_string_equal(
            run("segsim run swap.scn --json - | jq -r '.chips[0].package_pins | "
                "[.\"12\", .\"16\", .\"19\", .\"32\", .\"35\", .\"39\"] | join(\" \")'; "
                "exit $PIPESTATUS"),
            rows[i].pins);
    }
}

/* Section 8.2. */
TEST(the_status_read_gives_54h_and_a0)
{
    play("chip pca8536at\n i2c read 38 1 expect 54\n i2c read 39 1 expect nack\n");
    play("chip pca8536at a0=1\n i2c read 39 2 expect 55 55\n expect no-findings\n");
}

/* Section 8.3. */
TEST(spi_transfers_need_subaddress_1)
{
    play("chip pca8536bt\n spi write 3F 00 16\n wait 1ms\n spi write 40 00 C2 61\n"
         "spi write A0 00 C2 61\n"
         "expect finding no-subaddress\n expect finding write-only\n");
    assert_int_equal(segsim_get_pin(board, "gp0"), SEGSIM_FLOATING);
    play_on("spi write 20 00 C2 61\n expect duty GP0 100%% within 0%%\n");
}

/* Section 8.2. */
TEST(a_line_held_low_for_25_ms_resets_the_bus_interface)
{
    const char *begun =
        text_of(INITIALIZED BANG_START "%s pin sda 1\n", bang("01110000 1 00000000"));
    play("%s wait 24ms\n %s" BANG_STOP "expect duty GP0 100%% within 0%%\n expect no-findings\n",
         begun, bang("1 11000010 1 01100001 1"));
    play("%s wait 25ms\n", begun);
    assert_true(pin_is_high("sda"));
    play_on("%s" BANG_STOP "i2c read 38 1 expect 54\n expect finding bus-timeout\n",
            bang("1 11000010 1 01100001 1"));
    assert_int_equal(segsim_get_pin(board, "gp0"), SEGSIM_FLOATING);
    play(INITIALIZED "pin sda 0\n wait 1d\n");
    assert_contains(findings(), "SDA was held low for 25 ms");
    play(INITIALIZED BANG_START "%s wait 65ms\n", bang("10000000 0"));
    assert_lacks(findings(), "bus-timeout");
}

TEST(the_oscillator_corners_are_those_of_table_44)
{
    play("chip pca8536at corner=slow\n i2c write 38 00 1A\n");
    assert_near(scope_pulses(pin_is_high, "oscclk", 500, 50).hertz, 7800, 20);
    play("chip pca8536at corner=fast\n i2c write 38 00 1A\n");
    assert_near(scope_pulses(pin_is_high, "oscclk", 500, 50).hertz, 11040, 25);
}

TEST(a_change_of_multiplex_rate_restarts_the_column_at_bp0)
{
    /* In 1:6 a byte leaves the pointer at BP2 of the next column. */
    play(CLEARED "i2c write 38 80 02 A0 00 80 03 20 80\n");
    assert_string_equal(ram_of(0, 2), "01 00 00 00");
    play(CLEARED "i2c write 38 80 02 A0 00 80 02 20 80\n");
    assert_string_equal(ram_of(0, 2), "00 00 01 00 00 00");
}

TEST(a_byte_that_spills_leaves_the_pointer_at_the_end)
{
    play(INITIALIZED "i2c write 38 80 03 80 AB 20 FF\n");
    assert_int_equal(inspect("DP"), 44);
    assert_int_equal(first_chip()->ram[0] >> 44, 0);
}

TEST(each_output_has_its_own_mode_and_static_bit)
{
    for (unsigned i = 0; i < 6 * 4; i++) {
        const unsigned channel = i / 4;
        const unsigned mode = i % 4;
        const unsigned all_but_it = 0x60 + channel / 3 * 8 + (7 ^ 1U << channel % 3);
        play(INITIALIZED "i2c write 38 00 67 6F %02X %02X\n", all_but_it,
             0xC0 + channel / 2 * 0x10 + (mode << channel % 2 * 2));
        for (unsigned other = 0; other < 6; other++)
            assert_int_equal(segsim_get_pin(board, text_of("gp%u", other)),
                             other == channel && mode >= 2 ? SEGSIM_LOW : SEGSIM_FLOATING);
        play_on("i2c write 38 00 CA DA EA\n");
        for (unsigned other = 0; other < 6; other++)
            assert_int_equal(pin_is_high(text_of("gp%u", other)), other != channel);
    }
}

TEST(an_output_that_is_a_gpo_has_no_lcd_waveform)
{
    play(CLEARED "i2c write 38 00 C2 E8 51\n");
    for (int i = 0; i < 20; i++, segsim_advance(board, MICROSECONDS(300)))
        for (unsigned seg = 0; seg <= 6; seg++)
            assert_int_equal(output_is_at_vss(text_of("S%u", seg)), seg == 0 || seg == 5);
}

TEST(otp_refresh_takes_30_ms_of_whichever_clock_runs)
{
    static const struct {
        const char *command;
        unsigned cycles;
    } clocks[] = {{"19", 9600 * 30 / 1000}, {"1D", 230000 * 30 / 1000}};
    for (size_t i = 0; i < COUNT_OF(clocks); i++) {
        play(INITIALIZED
             "wait 5ms\n i2c write 38 00 %s F0\n repeat %u\n pin clk 1\n pin clk 0\n end\n",
             clocks[i].command, clocks[i].cycles - 1);
        assert_int_equal(inspect("OTP"), PENDING);
        play_on("pin clk 1\n");
        assert_int_equal(inspect("OTP"), DONE);
        play_on("i2c write 38 00 18 19 1D\n");
        assert_int_equal(inspect("OTP"), DONE);
    }
}

TEST(an_otp_refresh_begins_again_only_when_its_clock_changes_in_kind)
{
    play(INITIALIZED "i2c write 38 00 F0\n wait 20ms\n i2c write 38 00 1A\n wait 11ms\n"
                     "i2c write 38 00 52\n");
    assert_string_equal(findings(), "");
    play(INITIALIZED "i2c write 38 00 19 51\n");
    assert_contains(findings(), "otp-missing");
}

RUN_TESTS(T(the_recommended_start_up_raises_no_warning), T(a_real_pcf8545_driver_gives_its_picture),
          T(a_reset_restores_table_29_and_leaves_the_ram),
          T(traffic_within_a_millisecond_of_initialize_is_ignored),
          T(control_bytes_mix_commands_ram_and_pwm), T(exactly_the_opcodes_of_table_4_are_commands),
          T(ram_fills_down_each_column), T(what_spills_over_the_ram_is_discarded),
          T(a_pointer_out_of_range_stops_data_until_a_valid_one),
          T(table_21_frame_and_clock_rates_hold), T(table_23_pwm_rates_hold),
          T(table_33_duty_cycles_hold_and_inversion_complements_them),
          T(the_pwm_pointer_wraps_round),
          T(static_outputs_replace_segments_whatever_the_display_does), T(table_9_power_down_holds),
          T(tables_11_and_14_oscclk_hold),
          T(table_13_pwm_takes_the_oscillator_or_a_fast_external_clock),
          T(otp_refresh_takes_30_ms_and_waits_for_a_clock),
          T(backplane_swap_moves_signals_between_pins_and_not_in_ram),
          T(the_status_read_gives_54h_and_a0), T(spi_transfers_need_subaddress_1),
          T(a_line_held_low_for_25_ms_resets_the_bus_interface),
          T(the_oscillator_corners_are_those_of_table_44),
          T(a_change_of_multiplex_rate_restarts_the_column_at_bp0),
          T(a_byte_that_spills_leaves_the_pointer_at_the_end),
          T(each_output_has_its_own_mode_and_static_bit),
          T(an_output_that_is_a_gpo_has_no_lcd_waveform),
          T(otp_refresh_takes_30_ms_of_whichever_clock_runs),
          T(an_otp_refresh_begins_again_only_when_its_clock_changes_in_kind))
