/*
 * The BU9796A and BU9795A, and the BU9792 that stands in beside them. Pages are those of revision
 * 004 of the BU9796A data sheet and revision 003 of the BU9795A's.
 */
#include "tests/core/probe.h"

#include <segsim/why.h>

#include <math.h>
#include <stdlib.h>

static const char *write_to(const char *chip)
{
    return strstr(chip, "9795") ? "spi write" : "i2c write 3E";
}

/* With a clear RAM and its address at 00h, after these bytes. */
static void start(const char *chip, const char *bytes)
{
    play("chip %s\n wait 100us\n %s 00%s\n %s 00\n %s %s\n", chip, write_to(chip),
         repeated(" 00", 18), write_to(chip), write_to(chip), bytes);
}

static const char *summary_of(unsigned code, bool has_bit_5)
{
    static const char *const rates[] = {"80", "71", "64", "53"};
    static const char *const powers[] = {"power save 1", "power save 2", "normal", "high power"};
    static const char *const blinks[] = {"off", "0.5 Hz", "1 Hz", "2 Hz"};
    const unsigned c = code / 128;
    code %= 128;
    if (code < 0x20)
        return text_of("ADSET: C=%u P=%02Xh", c, code);
    if (code < 0x40)
        return text_of("DISCTL: C=%u FR=%s Hz, %s inversion, SR=%s", c, rates[code / 8 % 4],
                       code & 4 ? "frame" : "line", powers[code % 4]);
    if (code < 0x60)
        return text_of("MODESET: C=%u display %s, 1/%d bias", c, code & 8 ? "on" : "off",
                       code & 4 ? 2 : 3);
    if (code >= 0x68 && code < 0x70)
        return text_of("ICSET: C=%u %s%s", c,
                       code & 2   ? "software reset"
                       : code & 1 ? "external clock"
                                  : "internal clock",
                       code % 8 / 2 == 2 && has_bit_5 ? ", address MSB 1" : "");
    if (code >= 0x70 && code < 0x78)
        return text_of("BLKCTL: C=%u %s", c, blinks[code % 4]);
    return code >= 0x7C ? text_of("APCTL: C=%u APON=%u APOFF=%u", c, code / 2 % 2, code % 2)
                        : "not a command";
}

/* BU9796A pages 13 to 15; BU9795A pages 16 to 20. */
TEST(every_byte_is_the_command_that_the_sheets_say)
{
    for (unsigned i = 0; i < 512; i++) {
        const char *chip = i < 256 ? "bu9796a" : "bu9795a";
        const char *summary = summary_of(i % 256, i >= 256);
        play("chip %s\n wait 100us\n", chip);
        assert_contains(log_of(text_of("%s %02X\n", write_to(chip), i % 256)),
                        text_of("  %s\n", summary));
        /* On SPI some of them are a command with its bits reversed, and are named so. */
        if (i < 256 || *summary == 'n')
            assert_raised(i < 256 ? "warning unknown-command" : "warning", *summary == 'n');
    }
}

static const char *registers(void)
{
    return text_of("%02X %02X %02X %02X %02X %02X", inspect("address"), inspect("DISCTL"),
                   inspect("MODESET"), inspect("ICSET"), inspect("BLKCTL"), inspect("APCTL"));
}

/* BU9796A pages 12 and 19; BU9795A pages 15 and 24. */
TEST(a_reset_restores_every_register_and_keeps_the_ram)
{
    play("chip bu9795a\n");
    assert_string_equal(registers(), "00 02 00 00 00 00");
    play("chip bu9796a\n wait 100us\n i2c write 3E ED\n");
    assert_string_equal(registers(), "00 02 00 01 00 00");
    start("bu9795a", "BF DF F7 FF 01 90");
    play_on("spi write ED\n");
    assert_string_equal(registers(), "03 1F 0C 05 03 03");
    play_on("spi write EF\n");
    assert_string_equal(registers(), "00 02 00 00 00 00");
    assert_false(first_chip()->drive.enabled);
    assert_string_equal(ram_of(0, 3), "010 000 000 010");
    play_on("spi write 6A 40\n");
    assert_string_equal(ram_of(0, 3), "000 100 000 000");
}

/* BU9796A pages 12 and 19; BU9795A pages 15 and 24. */
TEST(without_a_power_on_reset_the_registers_are_random_until_icset)
{
    unsigned seen[6] = {0};
    for (uint64_t seed = 0; seed < 32; seed++) {
        play_seeded(seed, "chip bu9796a pore=0\n");
        assert_true(inspect("address") < 20);
        for (unsigned i = 0; i < COUNT_OF(seen); i++)
            seen[i] |= (unsigned)segsim_register(board, 0, i);
        assert_int_equal(first_chip()->drive.enabled, inspect("MODESET") >= 8);
        play_on("wait 100us\n i2c write 3E %s\n", seed % 2 ? "EA C0" : "C0 EA");
        assert_raised("warning not-reset", seed % 2 == 0);
    }
    assert_memory_equal(seen, ((unsigned[]){0x1F, 0x1F, 0x0C, 0x01, 0x03, 0x03}), sizeof seen);
}

/* BU9796A pages 10 and 11; BU9795A pages 12 to 14. */
TEST(data_fills_the_ram_by_the_nibble_and_the_address_returns_to_0)
{
    static const struct {
        const char *chip, *to_last;
        unsigned last;
    } rows[] = {{"bu9796a", "13", 19}, {"bu9795a", "EC 02", 34}, {"bu9792", "EC 03", 35}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        start(rows[i].chip, text_of("%s 48", rows[i].to_last));
        assert_contains(log_of(text_of("%s 70 31\n", write_to(rows[i].chip))),
                        "display data for SEG1; display data for SEG2\n");
        assert_string_equal(ram_of(0, 4), "1000 0000 0100 0110");
        assert_int_equal(segsim_ram(board, 0, 1, rows[i].last), 1);
        assert_int_equal(segsim_chip_number(board, 0, SEGSIM_CHIP_RAM_COLUMNS), rows[i].last + 1);
        assert_string_equal(findings(), "");
    }
    assert_string_equal(words_of(first_chip()->part->family->locate(first_chip(), 1, 17)),
                        "DDRAM address 11h, row 1 (byte 8, bit 2)");
}

/* BU9796A pages 13 to 15; BU9795A pages 16 to 20. */
TEST(an_invalid_address_becomes_0_and_bit_5_waits_for_adset)
{
    start("bu9796a", "05");
    play_on("i2c write 3E 14\n");
    assert_int_equal(inspect("address"), 0);
    assert_raised("warning pointer-range: ADSET gave address 14h, which lcd takes as 00h", true);
    assert_raised("its addresses end at 13h\n", true);
    start("bu9796a", "EC 05");
    assert_int_equal(inspect("address"), 5);
    start("bu9795a", "C8 9F EC");
    assert_int_equal(inspect("address"), 0x1F);
    play_on("spi write 01\n spi write 02\n expect no-findings\n");
    assert_int_equal(inspect("address"), 0x22);
    play_on("spi write 03\n");
    assert_int_equal(inspect("address"), 0);
    assert_raised("end at 22h, and bit 5 stays", true);
}

/* BU9796A pages 10 and 11; BU9795A pages 12 to 14. */
TEST(half_a_byte_of_data_counts_but_part_of_a_command_does_not)
{
    for (int count = 1; count < 8; count++) {
        const char *rest = text_of("%.*s", count, "1011010");
        start("bu9795a", "00");
        check_contains(log_of(text_of("bits 00000001 %s\n", rest)), "display data for SEG1",
                       count >= 4, __FILE__, __LINE__);
        play_on("bits %.*s\n", count, "0100100");
        assert_string_equal(ram_of(0, 3), count >= 4 ? "010 000 010 010" : "000 000 000 000");
        assert_string_equal(registers(), count >= 4 ? "02 02 00 00 00 00" : "01 02 00 00 00 00");
        start("bu9796a", "00");
        play_on(BANG_START "%s" BANG_STOP, bang(text_of("01111100 1 00000001 1 %s", rest)));
        assert_string_equal(ram_of(0, 3), count >= 4 ? "010 000 010 010" : "000 000 000 000");
    }
}

/* BU9796A page 5; BU9795A pages 7 and 19. */
TEST(disctl_divides_the_clock_by_512_576_648_or_768)
{
    static const double dividers[] = {512, 576, 648, 768};
    for (unsigned fr = 0; fr < 4; fr++) {
        start("bu9796a", text_of("%X C8", 0xA2 + 8 * fr));
        play_on("wait 200ms\n expect frame %.3fHz within 0.002Hz\n clock 50kHz\n i2c write 3E E9\n "
                "wait 200ms\n"
                "expect frame %.3fHz within 0.002Hz\n expect no-findings\n",
                80 * 512 / dividers[fr], 50000 / dividers[fr]);
        assert_near(first_chip()->drive.frame_cycles, dividers[fr], 0);
    }
    start("bu9796a corner=slow", "C8");
    play_on("wait 200ms\n expect frame 56Hz within 0.002Hz\n");
    start("bu9795a corner=fast", "C8");
    play_on("wait 200ms\n expect frame 104Hz within 0.002Hz\n");
}

/* BU9796A page 5. */
TEST(the_bu9796a_takes_an_external_clock_of_15_to_300_khz)
{
    static const unsigned clocks[] = {14999, 15000, 300000, 300001};
    for (unsigned i = 0; i < 8; i++) {
        const char *chip = i < 4 ? "bu9796a" : "bu9795a";
        start(chip, "E9");
        play_on("clock %uHz\n %s C8\n", clocks[i % 4], write_to(chip));
        assert_raised("bus-timing", i == 0 || i == 3);
    }
}

/*
 * BU9796A pages 16 and 17; BU9795A pages 21 and 22. Figures 16 to 19, in sixths: COM0, and SEG0
 * with only that COM on.
 */
TEST(both_biases_follow_the_figures_in_both_inversions)
{
    static const char *const rows[][3] = {{"A2 C8", "0642424206424242", "6024242460242424"},
                                          {"A6 C8", "0044444466222222", "6622222200444444"},
                                          {"A2 CC", "0633333306333333", "6033333360333333"},
                                          {"A6 CC", "0033333366333333", "6633333300333333"}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        start("bu9796a vlcd=3V", text_of("%s 00 80", rows[i][0]));
        segsim_advance_to(board, MILLISECONDS(100) + 1000);
        for (unsigned slot = 0; slot < 16; slot++) {
            assert_near(volts_on("COM0"), (rows[i][1][slot] - '0') * 0.5, 1e-6);
            assert_near(volts_on("SEG0"), (rows[i][2][slot] - '0') * 0.5, 1e-6);
            segsim_advance(board, 1562500);
        }
    }
}

/*
 * BU9796A pages 16 and 17; BU9795A pages 21 and 22. Each other element that is on adds a slot at
 * half of V_LCD.
 */
TEST(with_half_bias_rms_depends_on_the_rest_of_the_column)
{
    start("bu9796a vlcd=3V", "CC 00 8C EF");
    segsim_settle(board);
    for (unsigned seg = 0; seg < 5; seg++) {
        const double others = seg < 4 ? seg : 0;
        play_on("expect rms COM0/SEG%u %.4fV within 1mV\n expect dc COM0/SEG%u 0V within 1mV\n",
                seg, 3 * sqrt(((seg < 4 ? 1 : 0.25) + others / 4) / 4), seg);
    }
    play_on("expect rms COM3/SEG2 1.5V within 1mV\n");
}

/* BU9796A pages 13 to 15; BU9795A pages 16 to 20. */
TEST(blkctl_gives_half_one_and_two_hertz)
{
    /* Even counts of frames, as near as they come to a half of the period. */
    static const unsigned frames[4][4] = {
        {0, 80, 40, 20}, {0, 72, 36, 18}, {0, 64, 32, 16}, {0, 54, 26, 14}};
    for (unsigned i = 0; i < 16; i++) {
        start("bu9796a", text_of("%X %X", 0xA2 + i / 4 * 8, 0xF0 + i % 4));
        assert_int_equal(first_chip()->drive.blink_frames, frames[i / 4][i % 4]);
    }
    start("bu9796a", "FE F2 C8");
    play_on("wait 400ms\n expect on COM0/SEG0\n wait 500ms\n expect lit none\n wait 500ms\n expect "
            "on COM0/SEG0\n");
}

/* BU9796A pages 13 to 15; BU9795A pages 16 to 20. */
TEST(apctl_overrides_the_ram_and_off_wins)
{
    start("bu9796a", "C8 00 80");
    play_on("i2c write 3E FE\n wait 50ms\n expect on COM0/SEG0 COM1/SEG0 COM3/SEG19\n");
    for (int apctl = 0xFD; apctl <= 0xFF; apctl += 2) {
        play_on("i2c write 3E %X\n wait 50ms\n expect lit none\n expect rms COM0/SEG0 1.1V within "
                "1mV\n",
                apctl);
        assert_string_equal(segsim_blank_cause(board), "disabled");
        assert_contains(segsim_why(board), "switched off by APCTL");
    }
    play_on("i2c write 3E FC\n wait 50ms\n expect lit COM0/SEG0\n expect no-findings\n");
    start("bu9796a", "FE");
    play_on("wait 50ms\n expect lit none\n i2c write 3E FD\n");
    assert_contains(segsim_why(board), "send MODESET with P3 (08h) set");
    play("chip bu9796a\n wait 1ms\n i2c write 3E FE C8\n wait 100ms\n expect no-findings\n");
}

static bool outputs_rest(void)
{
    return volts_on("COM0") + volts_on("COM1") + volts_on("SEG0") == 0;
}

/* BU9796A pages 13 to 15; BU9795A pages 16 to 20. */
TEST(display_off_comes_after_one_frame_with_every_pixel_off)
{
    start("bu9795a", "C8 00 F0");
    play_on("wait 50ms\n spi write C0\n");
    for (unsigned i = 0; i < 31; i++) {
        play_on("wait 392us\n spi write A2\n");
        assert_true(!outputs_rest() && fabs(volts_on("SEG0") - 1.65) < 0.6);
    }
    play_on("wait 50us\n");
    assert_true(outputs_rest());
    play_on("spi write C0\n");
    assert_true(outputs_rest());
    play_on("spi write C8\n wait 50ms\n spi write C0\n wait 5ms\n spi write C8\n wait 50ms\n "
            "expect on COM0/SEG0\n");
    /* Firmware may stop its clock as soon as it has said so. */
    play_on("clock 40kHz\n spi write E9\n wait 50ms\n spi write C0\n clock off\n wait 50ms\n "
            "expect no-findings\n");
    assert_true(outputs_rest());
    play_on("spi write E8 C8\n wait 5ms\n spi write C0\n supply vdd off\n");
    assert_true(outputs_rest());
}

/* BU9795A pages 2 to 5. */
TEST(inhb_blanks_the_bu9795a_at_once_and_leaves_its_settings)
{
    start("bu9795a", "00 80");
    play_on("expect pin inhb 1\n pin inhb 0\n expect pin inh 0\n spi write C8\n wait 50ms\n expect "
            "lit none\n");
    assert_contains(segsim_why(board), "low level on INHb; drive INHb high");
    play_on("pin inhb z\n wait 50ms\n expect lit COM0/SEG0\n pin inhb 0\n");
    assert_true(outputs_rest() && first_chip()->history.was_enabled);
    play_on("supply vdd off\n pin inhb 1\n");
    assert_true(outputs_rest());
}

/* The cautions on page 28 of the BU9795A. */
TEST(a_bu9795a_that_is_off_has_dc_on_com1_to_com3_unless_its_vlcd_pin_is_grounded)
{
    start("bu9795a vdd=5V vlcd=3V", "C8");
    play_on("wait 2s\n");
    assert_string_equal(findings(), "");
    play_on("spi write C0\n wait 2s\n expect dc COM0/SEG0 0V within 1mV\n expect dc COM1/SEG0 2V "
            "within 1mV\n"
            "expect dc COM3/SEG34 2V within 1mV\n");
    assert_raised("holds COM1 to COM3 at V_SS", true);
    play_on("supply vdd 1V\n");
    assert_true(outputs_rest());
    play("chip bu9795a\n chip bu9796a name=b vdd=5V vlcd=3V\n wait 2s\n expect no-findings\n");
}

/* BU9796A pages 13 to 15; BU9795A pages 16 to 20. */
TEST(the_power_modes_scale_the_current_and_the_highest_needs_3_v)
{
    static const double factors[] = {0.5, 0.67, 1, 1.8};
    double microamperes[4];
    for (unsigned sr = 0; sr < 4; sr++) {
        start("bu9795a vlcd=2.999999V", text_of("%X C8", 0xA0 + sr));
        segsim_settle(board);
        microamperes[sr] = lcd_microamperes();
        assert_near(microamperes[sr] - microamperes[0], 20 * (factors[sr] - 0.5), 1e-3);
        assert_raised("warning supply-range: lcd is in high power mode", sr == 3);
    }
    assert_near((microamperes[3] - microamperes[0]) / 1.3, 20, 1e-4);
    for (int i = 0; i < 2; i++) {
        start(i ? "bu9795a vlcd=3V" : "bu9796a vlcd=2.5V", "A3 C8");
        play_on("wait 100ms\n expect no-findings\n");
    }
}

/* BU9796A pages 2 and 3; BU9795A pages 2 to 5. */
TEST(the_smaller_packages_leave_out_outputs_but_no_addresses)
{
    static const struct {
        const char *chip;
        uint64_t segs;
    } rows[] = {{"BU9796AFS-E2", 0xFFFFF},          {"BU9796AMUV", 0xFFF},
                {"BU9795AKV", 0x7FFFFFFFF},         {"BU9795AKS2", 0x7FFFFFFFF},
                {"bu9795a package=fv", 0x7FFFFFF0}, {"BU9795AGUW-E2", 0x1FFFFFFFC}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        start(rows[i].chip, "13 FF");
        assert_int_equal(first_chip()->drive.segs, rows[i].segs);
        assert_int_equal(first_chip()->drive.coms, 0xF);
        assert_int_equal(segsim_ram(board, 0, 0, 19), 1);
    }
}

/* BU9796A pages 6 and 9. */
TEST(the_bu9796a_is_write_only_at_3eh_from_100_us_on)
{
    play("chip bu9796a\n i2c speed 400kHz\n wait 90us\n i2c write 3E C8 expect nack\n");
    assert_raised("wait 100 us after power-on", true);
    play("chip bu9796a\n wait 100us\n i2c speed 400kHz\n i2c write 3E C0 expect ack\n");
    assert_string_equal(findings(), "");
    play_on(
        "i2c write 3F C8 expect nack\n i2c read 3E 1 expect nack\n expect finding write-only\n");
    assert_raised("address pins", false);
}

/* BU9795A pages 7 and 11. */
TEST(each_time_of_the_bu9795a_is_checked_to_the_nanosecond)
{
    static const char traffic[] =
        "chip bu9795a\n wait 1ms\n pin sd 0\n repeat 2\n pin csb 0\n wait %dns\n pin scl 1\n wait "
        "%dns\n pin scl 0\n"
        "wait %dns\n pin scl 1\n wait %dns\n pin sd 1\n wait 300ns\n pin scl 0\n wait 300ns\n pin "
        "sd 0\n wait %dns\n"
        "pin scl 1\n wait %dns\n pin csb 1\n pin scl 0\n wait %dns\n end\n";
    static const struct {
        const char *name;
        int which, high_ns, low_ns;
    } rows[] = {{"t_CSS", 0, 200, 200},  {"t_SHW", 1, 100, 400}, {"t_SLW", 2, 400, 100},
                {"t_SCYC", 2, 200, 200}, {"t_SDH", 3, 200, 200}, {"t_SDS", 4, 200, 200},
                {"t_CSH", 5, 200, 200},  {"t_CHW", 6, 200, 200}};
    for (size_t i = 0; i < 2 * COUNT_OF(rows); i++) {
        int t[] = {50, rows[i / 2].high_ns, rows[i / 2].low_ns, 50, 20, 50, 50};
        t[rows[i / 2].which] -= (int)(i % 2);
        play(traffic, t[0], t[1], t[2], t[3], t[4], t[5], t[6]);
        assert_raised(i % 2 ? rows[i / 2].name : "bus-timing", i % 2);
    }
    for (int mode = 0; mode <= 3; mode += 3) {
        play("chip bu9795a\n wait 1ms\n");
        segsim_set_spi_mode(board, mode);
        play_on("spi write C8\n");
        assert_raised("note bus-timing: CSB of lcd rose while SCL was high", mode == 3);
        assert_int_equal(inspect("MODESET"), 8);
    }
}

TEST(the_capture_reads_as_the_thermometers_sensor_did)
{
    play("chip bu9792\n glass %s/examples/bu9792.glass\n wait 1ms\n i2c write 3E EA BE F0 FC\n"
         "i2c write 3E E8 00 DF AC EE BF DE 4F FA FF 00 FF EF 70 00 00 00 00 00 00\n i2c write 3E "
         "C8\n wait end\n",
         getenv("SOURCE"));
    assert_string_equal(segsim_text(board), "24.431.5");
    assert_raised("warning", false);
}

/* From a CGDK2-2 thermometer, as published on pvvx.github.io. */
TEST(the_capture_of_a_real_bu9792_raises_no_warning)
{
    static const char picture[] = "DF AC EE BF DE 4F FA FF 00 FF EF 70 00 00 00 00 00 00";
    play("chip bu9792afuv\n wait 1ms\n i2c write 3E EA BE F0 FC expect ack\n i2c write 3E E8 00%s "
         "expect ack\n"
         "i2c write 3E C8 expect ack\n wait 1s\n i2c write 3E E8 00 %s expect ack\n i2c write 3E "
         "C8 expect ack\n wait end\n",
         repeated(" 00", 18), picture);
    for (unsigned i = 0; i < 144; i++) {
        const unsigned long byte = strtoul(picture + (size_t)i / 8 * 3, NULL, 16);
        assert_int_equal(segsim_is_lit(board, text_of("COM%u/SEG%u", i % 4, i / 4)),
                         bit(byte, 7 - i % 8));
    }
    segsim_finish(board);
    assert_raised("flicker", false);
    assert_raised("warning", false);
    /* 768 clocks to a frame: 50 Hz, the slowest rate of page 13, and just below. */
    for (unsigned too_slow = 0; too_slow < 2; too_slow++) {
        start("bu9796a", "E9 BE");
        play_on("clock %uHz\n i2c write 3E C8\n wait 1s\n", too_slow ? 38300 : 38400);
        assert_raised("flicker", too_slow);
    }
}

/* The usual case is the 18th byte for the BU9795A's 35 addresses. */
TEST(a_transfer_that_wraps_onto_its_own_data_gets_a_note)
{
    for (unsigned last = 0; last < 16; last++) {
        start("bu9795a", text_of("00 90%s F%X", repeated(" 00", 16), last));
        assert_raised("note pointer-range: a transfer wrapped round the RAM of lcd and changed "
                      "its own data for SEG0",
                      last != 9);
        assert_raised("the RAM has 35 addresses", last != 9);
    }
    for (unsigned first = 0; first < 2; first++) {
        start("bu9796a", text_of("00 %u0%s 80", first, repeated(" 00", 9)));
        assert_raised("pointer-range", first);
    }
}

TEST(all_pixels_on_is_a_picture_that_blinks)
{
    start("bu9796a", "FE F2 C8");
    play_on("wait 900ms\n");
    assert_string_equal(segsim_blank_cause(board), "blinking");
}

TEST(a_reset_stops_the_outputs_without_a_last_frame)
{
    start("bu9795a", "C8 00 F0");
    play_on("wait 50ms\n spi write EA\n");
    assert_true(outputs_rest());
}

TEST(commands_that_change_nothing_do_not_put_off_the_wait_for_a_clock)
{
    start("bu9795a", "E9 C8");
    play_on("repeat 3\n wait 4ms\n spi write C8\n end\n");
    assert_raised("warning no-clock", true);
}

TEST(a_read_on_spi_is_told_that_the_bu9795a_has_none)
{
    start("bu9795a", "00 read 1");
    assert_raised("nobody drives at", true);
    assert_raised("it cannot be read", true);
}

TEST(a_first_call_to_00h_may_make_the_stop_that_the_sheet_asks_for)
{
    play("chip bu9796a\n wait 100us\n i2c write 00\n");
    assert_contains(findings(), "note no-ack");
    assert_lacks(findings(), "warning");
    play_on("i2c write 00 48\n");
    assert_contains(findings(), "warning no-ack");
    play("chip pcf8562\n wait 1ms\n i2c write 00\n");
    assert_contains(findings(), "warning no-ack");
}

RUN_TESTS(T(a_first_call_to_00h_may_make_the_stop_that_the_sheet_asks_for),
          T(the_capture_reads_as_the_thermometers_sensor_did),
          T(every_byte_is_the_command_that_the_sheets_say),
          T(a_reset_restores_every_register_and_keeps_the_ram),
          T(without_a_power_on_reset_the_registers_are_random_until_icset),
          T(data_fills_the_ram_by_the_nibble_and_the_address_returns_to_0),
          T(an_invalid_address_becomes_0_and_bit_5_waits_for_adset),
          T(half_a_byte_of_data_counts_but_part_of_a_command_does_not),
          T(disctl_divides_the_clock_by_512_576_648_or_768),
          T(the_bu9796a_takes_an_external_clock_of_15_to_300_khz),
          T(both_biases_follow_the_figures_in_both_inversions),
          T(with_half_bias_rms_depends_on_the_rest_of_the_column),
          T(blkctl_gives_half_one_and_two_hertz), T(apctl_overrides_the_ram_and_off_wins),
          T(display_off_comes_after_one_frame_with_every_pixel_off),
          T(inhb_blanks_the_bu9795a_at_once_and_leaves_its_settings),
          T(a_bu9795a_that_is_off_has_dc_on_com1_to_com3_unless_its_vlcd_pin_is_grounded),
          T(the_power_modes_scale_the_current_and_the_highest_needs_3_v),
          T(the_smaller_packages_leave_out_outputs_but_no_addresses),
          T(the_bu9796a_is_write_only_at_3eh_from_100_us_on),
          T(each_time_of_the_bu9795a_is_checked_to_the_nanosecond),
          T(the_capture_of_a_real_bu9792_raises_no_warning),
          T(a_transfer_that_wraps_onto_its_own_data_gets_a_note),
          T(all_pixels_on_is_a_picture_that_blinks),
          T(a_reset_stops_the_outputs_without_a_last_frame),
          T(commands_that_change_nothing_do_not_put_off_the_wait_for_a_clock),
          T(a_read_on_spi_is_told_that_the_bu9795a_has_none))
