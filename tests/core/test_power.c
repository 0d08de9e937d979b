/* Power-on, the order of the supplies, and the reset pin. */
#include "tests/core/probe.h"

#define PCA8561_ON "chip pca8561a\n i2c write 38 02 01\n"
#define PCA8536_UP "chip pca8536at\n i2c write 38 00 16\n wait 1ms\n"

TEST(a_chip_is_powered_from_1_3_v)
{
    play("chip pca8561a vdd=1.3V\n i2c write 38 00 expect ack\n");
    play("chip pca8561a vdd=1.299999V\n i2c write 38 00 expect nack\n");
    play(PCA8561_ON "supply vdd 1.3V\n supply vdd 3V\n i2c write 38 02 read 1 expect 01\n");
    assert_lacks(findings(), "lost power");
    play(PCA8561_ON "supply vdd 1.299999V\n supply vdd 3V\n i2c write 38 02 read 1 expect 00\n");
    assert_contains(findings(), "lost power with the display on");
}

TEST(losing_power_with_the_display_on_matters_while_there_is_any_vlcd)
{
    play(PCA8561_ON "supply vlcd 0.000001V\n");
    assert_lacks(findings(), "lost power");
    play_on("supply vlcd 0V\n");
    assert_contains(findings(), "warning supply-order: lcd lost power with the display on");
    play("chip pca8561a vlcd=0V\n i2c write 38 02 01\n supply vdd 0V\n");
    assert_lacks(findings(), "lost power");
}

TEST(only_the_pca8536_asks_for_power_down_before_its_supplies_go)
{
    static const struct {
        const char *scenario;
        bool noted;
    } cases[] = {
        {PCA8536_UP "supply vdd 0V\n", true},
        {PCA8536_UP "supply vlcd 0V\n", true},
        {PCA8536_UP "supply vlcd 5V\n", false},
        {PCA8536_UP "i2c write 38 00 52\n supply vdd 0V\n", false},
        {"chip pca8536at vlcd=0V\n supply vdd 0V\n", false},
        {PCA8536_UP "supply vlcd 0.000001V\n supply vdd 0V\n", true},
        {"chip pcf8562\n supply vdd 0V\n", false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        play("%s", cases[i].scenario);
        assert_raised("note supply-order: lcd lost power outside power-down", cases[i].noted);
    }
}

TEST(only_the_pca8561_may_be_used_before_vlcd_comes)
{
    static const char *const chips[] = {"pca8561a", "pcf8562", "pca8536at"};
    for (size_t i = 0; i < 2 * COUNT_OF(chips); i++) {
        play("chip %s vlcd=%zuV\n wait 1ms\n i2c write 38\n", chips[i / 2], i % 2 * 4);
        assert_raised("used with V_DD but no V_LCD", i / 2 > 0 && i % 2 == 0);
    }
}

TEST(without_vdd_every_output_is_at_0_v)
{
    play("chip pcf8562\n wait 1ms\n i2c write 38 48\n supply vdd 0V\n wait 1ms\n");
    for (int i = 0; i < 60; i++, segsim_advance(board, MICROSECONDS(250))) {
        assert_near(volts_on("BP0") + volts_on("BP3") + volts_on("S0"), 0, 0);
        assert_int_equal(segsim_get_pin(board, "clk"), SEGSIM_FLOATING);
        assert_true(pin_is_high("sync"));
    }
    assert_contains(findings(), "has V_LCD without V_DD");
}

TEST(under_reset_the_pca8536_lets_go_of_its_pins)
{
    play(PCA8536_UP "i2c write 38 00 F0 1A CE 61 51\n pin rst 0\n wait 1ms\n");
    assert_near(volts_on("BP0") + volts_on("BP1") + volts_on("S9"), 0, 0);
    assert_int_equal(segsim_get_pin(board, "gp0"), SEGSIM_FLOATING);
    assert_int_equal(segsim_get_pin(board, "gp1"), SEGSIM_FLOATING);
    assert_int_equal(segsim_get_pin(board, "oscclk"), SEGSIM_FLOATING);
}

/* A START that long after the scenario's end, and the address. */
static bool answers_after(const char *scenario, unsigned wait_ns)
{
    play("%s wait %uns\n pin sda 0\n wait 2us\n pin scl 0\n wait 1us\n %s pin sda 1\n wait 1us\n",
         scenario, wait_ns, bang("01110000"));
    return !pin_is_high("sda");
}

TEST(the_waits_after_power_on_and_reset_are_checked_at_start_to_the_nanosecond)
{
    static const char pcf8562[] = "chip pcf8562 vdd=0V vlcd=0V\n wait 5ms\n supply vdd 3V\n"
                                  "supply vlcd 3V\n";
    static const char pca8536[] = "chip pca8536at\n pin rst 0\n wait 5ms\n pin rst 1\n";
    assert_true(answers_after(pcf8562, 1000000));
    assert_false(answers_after(pcf8562, 999999));
    assert_contains(findings(), "came 1 ns too early");
    assert_contains(findings(), "wait 1 ms after power-on");
    assert_true(answers_after(pca8536, 1000000));
    assert_false(answers_after(pca8536, 999999));
    assert_contains(findings(), "wait 1 ms after a reset");
    assert_true(answers_after("chip pca8536at\n", 0));
    assert_true(answers_after("chip pca8561a\n pin rst 0\n wait 5ms\n pin rst 1\n", 0));
}

TEST(a_chip_that_was_busy_for_one_byte_ignores_the_rest_of_the_transfer)
{
    play("chip pca8536at\n" BANG_START "%s wait 2ms\n", bang("01110000 1 00000000 1 00010110 1"
                                                             "11110000 1"));
    assert_contains(log_of(text_of("%s" BANG_STOP, bang("11110000 1"))), "> F0 NACK\n");
}

TEST(a_reset_pulse_counts_from_the_data_sheets_width)
{
    static const struct {
        const char *chip, *traffic;
        unsigned width_ns;
    } pulses[] = {{"pca8561a pore=0", "02 00", 10000}, {"pca8536at", "00 F0", 400}};
    for (size_t i = 0; i < 2 * COUNT_OF(pulses); i++) {
        const unsigned short_by = i % 2;
        play(
            "chip %s\n wait 1ms\n pin rst 0\n wait %uns\n pin rst 1\n wait 1ms\n i2c write 38 %s\n",
            pulses[i / 2].chip, pulses[i / 2].width_ns - short_by, pulses[i / 2].traffic);
        assert_raised("t_w(rst)", short_by);
        assert_raised("not-reset", short_by);
    }
}

TEST(a_power_cycle_needs_a_new_reset)
{
    play(PCA8536_UP "supply vdd 0V\n supply vdd 3V\n i2c write 38 00 F0\n");
    assert_contains(findings(), "not-reset");
}

TEST(the_first_access_after_each_power_on_can_be_lost_but_not_on_spi)
{
    play("chip pca8561a first_nack=1\n i2c write 38 expect nack\n i2c write 38 expect ack\n"
         "supply vdd 0V\n supply vdd 3V\n i2c write 38 expect nack\n i2c write 38 expect ack\n");
    play("chip pca8553 first_nack=1 ifs=1\n spi write 04 5A\n spi write 84 read 1 expect 5A\n");
}

TEST(noise_is_splitmix64)
{
    struct chip chip = {.noise = 1234567};
    assert_int_equal(chip_noise(&chip), UINT64_C(6457827717110365317));
    assert_int_equal(chip_noise(&chip), UINT64_C(3203168211198807973));
    assert_int_equal(chip_noise(&chip), UINT64_C(9817491932198370423));
}

TEST(without_por_any_bit_that_exists_may_start_either_way)
{
    static const uint8_t existing[15] = {0x1F, 0x1F, 0x07, 0xFF, 0xFF, 0x03, 0xFF, 0xFF,
                                         0x03, 0xFF, 0xFF, 0x03, 0xFF, 0xFF, 0x03};
    uint8_t ever_set[15] = {0};
    uint8_t ever_clear[15] = {0};
    unsigned pointers = 0;
    for (unsigned seed = 0; seed < 100; seed++) {
        uint8_t read[15];
        play_seeded(seed, "chip pca8561a pore=0\n");
        assert_in_range(inspect("pointer"), 0x00, 0x0F);
        pointers |= 1U << inspect("pointer");
        segsim_i2c_transfer(board, 0x38, (const uint8_t[]){0x01}, 1, read, sizeof read);
        for (size_t i = 0; i < sizeof read; i++) {
            ever_set[i] |= read[i];
            ever_clear[i] |= existing[i] & ~read[i];
        }
    }
    assert_memory_equal(ever_set, existing, sizeof existing);
    assert_memory_equal(ever_clear, existing, sizeof existing);
    assert_int_equal(pointers, 0xFFFF);
}

TEST(what_noise_switches_on_is_not_blamed_on_the_firmware)
{
    for (unsigned seed = 0; seed < 20; seed++) {
        play_seeded(seed, "chip pca8561a pore=0\n wait 20ms\n supply vlcd 0V\n supply vdd 0V\n");
        assert_lacks(findings(), "no-clock");
        assert_lacks(findings(), "supply-order");
    }
}

TEST(every_bit_of_ram_is_undefined_until_it_is_written)
{
    play("chip pcf8562\n wait 1ms\n i2c write 38 C8 01 %s\n wait 50ms\n", repeated("00 ", 16));
    assert_contains(findings(), "never written is shown, from SEG0 on");
    play("chip pcf8576d\n wait 1ms\n i2c write 38 CB 00 %s\n wait 50ms\n", repeated("00 ", 14));
    assert_contains(findings(), "never written is shown, from SEG2 on");
}

TEST(vdd_may_be_on_without_vlcd_for_a_second_from_when_vlcd_went)
{
    play("chip pcf8562\n wait 5s\n supply vlcd 0V\n wait 400ms\n supply vdd 3V\n"
         "wait 599999999ns\n");
    assert_lacks(findings(), "supply-order");
    play_on("wait 1ns\n");
    assert_contains(findings(), "is left with V_DD but no V_LCD");
    play("chip pca8561a vlcd=0V\n chip pcf8562 name=b sa0=1 vdd=0V vlcd=0V\n wait 5s\n");
    assert_lacks(findings(), "supply-order");
}

TEST(only_on_spi_does_a_chip_without_power_raise_a_finding_of_its_own)
{
    play("chip pca8561b vdd=0V vlcd=0V\n spi write 00\n");
    assert_contains(findings(), "no-power");
    play("chip pca8561a vdd=0V vlcd=0V\n i2c write 38 00\n");
    assert_lacks(findings(), "no-power");
}

RUN_TESTS(T(a_chip_is_powered_from_1_3_v),
          T(losing_power_with_the_display_on_matters_while_there_is_any_vlcd),
          T(only_the_pca8536_asks_for_power_down_before_its_supplies_go),
          T(only_the_pca8561_may_be_used_before_vlcd_comes), T(without_vdd_every_output_is_at_0_v),
          T(under_reset_the_pca8536_lets_go_of_its_pins),
          T(the_waits_after_power_on_and_reset_are_checked_at_start_to_the_nanosecond),
          T(a_chip_that_was_busy_for_one_byte_ignores_the_rest_of_the_transfer),
          T(a_reset_pulse_counts_from_the_data_sheets_width), T(a_power_cycle_needs_a_new_reset),
          T(the_first_access_after_each_power_on_can_be_lost_but_not_on_spi),
          T(noise_is_splitmix64), T(without_por_any_bit_that_exists_may_start_either_way),
          T(what_noise_switches_on_is_not_blamed_on_the_firmware),
          T(every_bit_of_ram_is_undefined_until_it_is_written),
          T(vdd_may_be_on_without_vlcd_for_a_second_from_when_vlcd_went),
          T(only_on_spi_does_a_chip_without_power_raise_a_finding_of_its_own))
