/*
 * The rows of the parts beyond the first eight, and what their stand-ins do otherwise.
 *
 * What is known of each stand-in comes from:
 * - PCF85176, PCA85176: the PCF8576D's sheet, which names them as its replacements, and a
 *   distributor's listing.
 * - PCF85162, PCA85162: the same for the PCF8562, and the first page of their own sheet.
 * - PCF8576C: drivers that serve both it and the PCF8576.
 * - PCF8566: the sheet of its clone, the BL55066, and a Linux driver.
 * - PCF8551: drivers, for the address and the registers.
 * - PCF8536, PCF8545: Table 24 of the PCA8561's sheet, and a driver for the PCF8545.
 * - BU9792: the sheet of its clone, the GNV1792S, and a capture.
 * - CS1621: the sheet of a module that has it, for the command format.
 * - TM1621D: notes on its pins.
 */
#include "core/spi_target.h"
#include "tests/core/probe.h"

#define STRAPS " a0 a1 a2 sa0 osc"

static const struct {
    const char *name, *sheet, *keys, *pins;
    unsigned coms, segs;
    double vdd_min, vdd_max, vlcd_min, vlcd_max;
} rows[] = {
    {"pcf8576", "", STRAPS " corner", " sda sync", 4, 40, 2, 9, 2, 9},
    {"ht1621", "", " xtal", " ce rd irq bz bzb", 4, 32, 2.4, 5.2, 0, 5.2},
    {"tm1621", "", " xtal", " ce rd irq bz bzb", 4, 32, 2.4, 5.2, 0, 5.2},
    {"ht1622", "", " corner", " ce rd irq bz bzb", 8, 32, 2.7, 5.2, 0, 5.2},
    {"bu9796a", "", " pore corner package", " sda", 4, 20, 2.5, 5.5, 2.4, 5.5},
    {"bu9795a", "", " corner package", " ce inh", 4, 35, 2.5, 5.5, 2.4, 5.5},
    {"stm32lcd", "", " segs", "", 8, 52, 1.65, 3.6, 2.5, 3.6},
    {"pcf85176", "pcf8576d", STRAPS " corner", " sda sync", 4, 40, 1.8, 5.5, 2.5, 6.5},
    {"pca85176", "pcf8576d", STRAPS " corner", " sda sync", 4, 40, 1.8, 5.5, 2.5, 6.5},
    {"pcf85162", "pcf8562", STRAPS " wrap corner", " sda sync", 4, 32, 1.8, 5.5, 2.5, 6.5},
    {"pca85162", "pcf8562", STRAPS " wrap corner", " sda sync", 4, 32, 1.8, 5.5, 2.5, 6.5},
    {"pcf8576c", "pcf8576", STRAPS " corner", " sda sync", 4, 40, 2, 9, 2, 9},
    {"pcf8566", "pcf8576", STRAPS " corner", " sda sync", 4, 24, 2, 9, 2, 9},
    {"pcf8551a", "pcf8553", " a0 a1 pore first_nack corner", " sda rst", 4, 36, 1.8, 5.5, 1.8, 5.5},
    {"pcf8551b", "pcf8553", " pore corner", " ce rst", 4, 36, 1.8, 5.5, 1.8, 5.5},
    {"pcf8551", "pcf8553", " a0 a1 ifs pore first_nack corner", " sda rst", 4, 36, 1.8, 5.5, 1.8,
     5.5},
    {"pcf8536at", "pca8536at", " a0 corner", " sda rst gp0 gp5", 8, 44, 1.8, 5.5, 2.5, 9},
    {"pcf8536bt", "pca8536bt", " corner", " ce rst gp0 gp5", 8, 44, 1.8, 5.5, 2.5, 9},
    {"pcf8545att", "pca8536at", " a0 corner", " sda rst", 8, 44, 1.8, 5.5, 2.5, 5.5},
    {"pcf8545btt", "pca8536bt", " corner", " ce rst", 8, 44, 1.8, 5.5, 2.5, 5.5},
    {"bu9792", "bu9796a", " pore corner", " sda", 4, 36, 2.5, 5.5, 2.4, 5.5},
    {"cs1621", "ht1621", " xtal", " ce rd irq bz bzb", 4, 32, 2.4, 5.2, 0, 5.2},
    {"tm1621d", "tm1621", " xtal package", " ce rd irq bz bzb", 4, 32, 2.4, 5.2, 0, 5.2},
};

TEST(each_further_part_has_its_outputs_pins_keys_and_sheet)
{
    static const char *const all_pins[] = {"sda", "ce", "rst", "sync", "rd", "inh",
                                           "irq", "bz", "bzb", "gp0",  "gp5"};
    assert_int_equal(part_count, 8 + COUNT_OF(rows));
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const char *keys = "";
        const char *pins = "";
        play("chip %s\n", rows[i].name);
        for (size_t n = 0; segsim_list_detail(SEGSIM_LIST_PARTS, 8 + i, n); n++)
            keys = text_of("%s %s", keys, segsim_list_detail(SEGSIM_LIST_PARTS, 8 + i, n));
        for (size_t n = 0; n < COUNT_OF(all_pins); n++)
            if (segsim_get_pin(board, all_pins[n]) != SEGSIM_ERROR)
                pins = text_of("%s %s", pins, all_pins[n]);
        assert_string_equal(keys, rows[i].keys);
        assert_string_equal(pins, rows[i].pins);
        assert_int_equal(first_chip()->part->coms, rows[i].coms);
        assert_int_equal(first_chip()->part->segs, rows[i].segs);
        assert_int_equal(segsim_get_pin(board, "gp6"), SEGSIM_ERROR);
        const char *sheet = segsim_chip_string(board, 0, SEGSIM_CHIP_STANDS_IN_FOR);
        assert_string_equal(sheet ? sheet : "", rows[i].sheet);
        assert_contains(segsim_list_summary(SEGSIM_LIST_PARTS, 8 + i), rows[i].sheet);
    }
}

static void check_supply(const char *part, const char *key, double volts, bool in_range)
{
    play("chip %s %s=%.6fV\n", part, key, volts);
    assert_raised(text_equal(key, "vdd") ? "V_DD was set" : "V_LCD was set", !in_range);
}

/* PCF8576 section 10, page 5 of the HT1621 and HT1622, BU9796A page 4 and BU9795A page 6. */
TEST(each_further_supply_range_is_checked_to_the_microvolt)
{
    for (size_t i = 0; i < 2 * COUNT_OF(rows); i++) {
        const double excess = (double)(i % 2) * 1e-6;
        check_supply(rows[i / 2].name, "vdd", rows[i / 2].vdd_min - excess, excess == 0);
        check_supply(rows[i / 2].name, "vdd", rows[i / 2].vdd_max + excess, excess == 0);
        check_supply(rows[i / 2].name, "vlcd", rows[i / 2].vlcd_max + excess, excess == 0);
        if (rows[i / 2].vlcd_min > 0)
            check_supply(rows[i / 2].name, "vlcd", rows[i / 2].vlcd_min - excess, excess == 0);
    }
    for (int below = 0; below < 2; below++) {
        play("chip pcf8576 vlcd=%.6fV\n wait 1ms\n i2c write 38 48\n wait 50ms\n",
             3 - below * 1e-6);
        assert_raised("supply-range", below);
    }
}

TEST(vlcd_may_not_exceed_vdd_at_holtek_and_rohm_and_goes_with_vdd_where_it_hangs_from_it)
{
    static const char *const ons[] = {"i2c write 38 48",
                                      "bits 100 00000001 0 00000011 0",
                                      "bits 100 00000001 0 00000011 0",
                                      "bits 100 00000001 0 00000011 0",
                                      "i2c write 3E 48",
                                      "spi write 48"};
    for (size_t i = 0; i < COUNT_OF(ons); i++) {
        play("chip %s vdd=4V vlcd=4V\n wait 1ms\n %s\n", rows[i].name, ons[i]);
        assert_true(first_chip()->drive.enabled);
        assert_string_equal(findings(), "");
        play_on("supply vlcd 4.000001V\n wait 1us\n");
        assert_raised("warning supply-range: V_LCD is 4 V, above V_DD", i > 0);
        play_on("supply vdd off\n wait 1us\n");
        assert_raised("has V_LCD without V_DD", i >= 1 && i <= 3);
        assert_raised("with the display on", false);
    }
    play("chip pcf8576\n wait 990us\n i2c write 38 48 expect nack\n");
}

TEST(the_stand_ins_of_the_pcf8562_family_keep_their_relatives_pointer_and_clock)
{
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        if (!strstr(rows[i].pins, "sync"))
            continue;
        play("chip %s\n wait 1ms\n i2c write %s C8 20\n wait 100ms\n expect frame %s within "
             "0.01Hz\n",
             rows[i].name, rows[i].segs == 24 ? "3E" : "38",
             rows[i].vdd_max == 9 ? "69.44Hz" : "77.08Hz");
        assert_raised("20h is not a command", rows[i].segs < 40);
    }
}

TEST(the_pcf8566_is_at_3eh_or_3fh_and_overflows_at_24)
{
    play("chip pcf8566 sa0=1\n chip pcf8566 name=b sa0=1 a0=1 osc=1\n wait 1ms\n i2c write 3F 17 "
         "18 expect ack\n");
    assert_int_equal(segsim_ram(board, 0, 3, 23), 1);
    assert_string_equal(ram_of(1, 1), "1 0 0 0");
    play_on("expect no-findings\n i2c write 3E 00 expect nack\n");
}

TEST(the_pcf8551_has_its_rows_at_04h_09h_0eh_and_13h)
{
    play("chip pcf8551a\n i2c write 38 04 01\n i2c write 38 09 02\n i2c write 38 0E 04\n i2c write "
         "38 13 08 00 00 00 FF\n"
         "i2c write 38 17 read 1 expect 0F\n i2c write 38 01 FC\n i2c write 38 01 read 1 expect "
         "0C\n");
    assert_string_equal(ram_of(0, 4), "1000 0100 0010 0001");
}

TEST(the_pcf8545_has_no_pwm)
{
    static const char *const bytes[] = {"00 15", "00 CF", "00 EF", "00 41",
                                        "00 61", "00 71", "40 10"};
    for (size_t i = 0; i < 2 * COUNT_OF(bytes); i++) {
        play("chip %s\n i2c write 38 00 16\n wait 1ms\n i2c write 38 00 F0 18 02 07 21 80 50\n",
             i % 2 ? "pcf8545att" : "pcf8536at");
        assert_string_equal(findings(), "");
        check_contains(log_of(text_of("i2c write 38 %s\n", bytes[i / 2])), "write-PWM-data",
                       i == 12, __FILE__, __LINE__);
        assert_raised("warning unknown-command", i % 2);
    }
}

TEST(a_supply_that_is_not_given_keeps_vlcd_at_or_below_vdd)
{
    static const struct {
        const char *chip;
        int32_t vdd_mv, vlcd_mv;
    } cases[] = {{"ht1621 vdd=3V", 3000, 3000},   {"ht1621 vdd=5V", 5000, 3300},
                 {"bu9796a vlcd=5V", 5000, 5000}, {"bu9796a vlcd=3V", 3300, 3000},
                 {"ht1621 vdd=0V", 0, 3300},      {"ht1621 vdd=3V vlcd=4V", 3000, 4000},
                 {"pcf8562 vdd=3V", 3000, 3300},  {"pcf8562 vlcd=5V", 3300, 5000}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        play("chip %s\n", cases[i].chip);
        assert_int_equal(first_chip()->vdd_uv, MILLIVOLTS(cases[i].vdd_mv));
        assert_int_equal(first_chip()->vlcd_uv, MILLIVOLTS(cases[i].vlcd_mv));
    }
}

TEST(a_part_has_its_own_packages)
{
    assert_contains(error_of("chip bu9796a package=fv\n"), "package is fs or muv, not 'fv'");
    assert_contains(error_of("chip bu9795a package=fs\n"), "package is kv, fv or guw, not 'fs'");
}

TEST(a_part_without_power_has_its_slowest_limits)
{
    static const char *const names[] = {"ht1621", "ht1622", "tm1621"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        play("chip %s vdd=0V vlcd=0V\n bits 100 00000001 0\n", names[i]);
        assert_raised("warning no-power", true);
        assert_int_equal(spi_limits_of(first_chip())->low.min_ns,
                         500000000 / (i < 2 ? 150000 : 300000));
    }
}

TEST(too_fast_a_clock_changes_the_advice_on_data_but_not_its_limits)
{
    for (int i = 0; i < 2; i++) {
        play("chip %s\n", i ? "ht1622" : "bu9795a");
        const struct spi_limits *limits = spi_limits_of(first_chip());
        assert_int_equal(limits->fast_clock_setup.min_ns, i ? 60 : 20);
        assert_int_equal(limits->fast_clock_hold.min_ns, i ? 500 : 50);
    }
}

TEST(the_tm1621d_has_seg9_to_seg22_and_cannot_be_read)
{
    static const char write_and_read[] =
        "bits 101 001001 0000\n bits 110 001001 read 4 expect 0000\n";
    assert_string_equal(failures_of(text_of("chip cs1621\n %s", write_and_read)), "");
    assert_string_not_equal(failures_of(text_of("chip tm1621d\n %s", write_and_read)), "");
    assert_int_equal(chip_segs(first_chip()), 0x7FFE00);
}

TEST(an_unknown_part_is_offered_the_one_with_its_number)
{
    assert_contains(error_of("chip tm1622\n"), "the nearest is ht1622");
    assert_contains(error_of("chip tn1621\n"), "the nearest is tm1621");
}

/* HT1621 page 6: WR is low for at least 3.34 us at 3 V, and 1.67 us at 5 V. */
TEST(a_limit_that_a_higher_vdd_would_clear_says_so)
{
    static const char *const cases[][2] = {
        {"vdd=3V", "250kHz"}, {"vdd=3V", "1MHz"}, {"vdd=5V", "1MHz"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        play("chip ht1621 %s\n spi speed %s\n spi write 80 20\n", cases[i][0], cases[i][1]);
        assert_raised("bus-timing", true);
        assert_raised("With a V_DD of 4.5 V or more this is allowed", i == 0);
    }
}

RUN_TESTS(T(the_tm1621d_has_seg9_to_seg22_and_cannot_be_read),
          T(an_unknown_part_is_offered_the_one_with_its_number),
          T(a_limit_that_a_higher_vdd_would_clear_says_so),
          T(each_further_part_has_its_outputs_pins_keys_and_sheet),
          T(each_further_supply_range_is_checked_to_the_microvolt),
          T(vlcd_may_not_exceed_vdd_at_holtek_and_rohm_and_goes_with_vdd_where_it_hangs_from_it),
          T(the_stand_ins_of_the_pcf8562_family_keep_their_relatives_pointer_and_clock),
          T(the_pcf8566_is_at_3eh_or_3fh_and_overflows_at_24),
          T(the_pcf8551_has_its_rows_at_04h_09h_0eh_and_13h), T(the_pcf8545_has_no_pwm),
          T(a_supply_that_is_not_given_keeps_vlcd_at_or_below_vdd), T(a_part_has_its_own_packages),
          T(a_part_without_power_has_its_slowest_limits),
          T(too_fast_a_clock_changes_the_advice_on_data_but_not_its_limits))
