/* TIM, LPTIM, the RTC and the ADC. */
#include "tests/frontends/stm32/peripherals/rig.h"

/* Counts at a thousandth of its clock. */
static void start_timer(uint32_t tim, uint32_t arr)
{
    put(tim + 0x28, 999);
    put(tim + 0x2C, arr);
    put(tim + 0x14, 1);
    put(tim + 0x10, 0);
    put(tim + 0x0C, 1);
    put(tim, 1);
}

TEST(tim_16_bit_updates_after_arr_plus_1_counts)
{
    open_mcu("stm32f103");
    const uint32_t tim = under_test(&tim_16_bit, 0x40000000);
    assert_int_equal(get(tim + 0x2C), 0xFFFF);
    start_timer(tim, 79);
    pass_us(9990);
    assert_int_equal(get(tim + 0x24), 79);
    assert_false(irq_is_high(28));
    pass_us(20);
    assert_true(irq_is_high(28));
}

TEST(tim_32_bit_counts_past_16_bits)
{
    open_mcu("stm32f407");
    const uint32_t tim = under_test(&tim_32_bit, 0x40000000);
    assert_int_equal(get(tim + 0x2C), UINT32_MAX);
    put(tim, 1);
    pass_us(10000);
    assert_int_equal(get(tim + 0x24), 160000);
}

static void check_counts_in_10_ms(uint32_t tim, uint32_t selector, unsigned bit, uint32_t on_bus,
                                  uint32_t on_pll)
{
    for (unsigned selects = 0; selects < 2; selects++) {
        put(selector, selects ? BIT(bit) : ~BIT(bit));
        start_timer(clocked(tim), 0xFFFF);
        pass_us(10000);
        assert_near(get(tim + 0x24), selects ? on_pll : on_bus, 1);
    }
}

TEST(a_timer_runs_on_the_pll_that_rcc_selects_for_it)
{
    static const uint32_t f3_timers[][2] = {{0x40012C00, 8},  {0x40013400, 9},  {0x40014000, 10},
                                            {0x40014400, 11}, {0x40014800, 13}, {0x40015000, 15},
                                            {0x40000000, 24}, {0x40000400, 25}, {0x40000800, 25}};
    open_mcu("stm32f303re");
    set_bits(0x40021000, 1 << 24);
    put(0x40021004, 14 << 18 | 2); /* 4 MHz * 16 */
    for (size_t i = 0; i < COUNT_OF(f3_timers); i++)
        check_counts_in_10_ms(f3_timers[i][0], 0x40021030, f3_timers[i][1], 640, 1280);
    open_mcu("stm32g071rb");
    put(0x4002100C, 0x03001002); /* 16 MHz * 16 / 2 at Q */
    set_bits(0x40021000, 1 << 24);
    check_counts_in_10_ms(0x40012C00, 0x40021054, 22, 160, 1280);
    check_counts_in_10_ms(0x40014000, 0x40021054, 24, 160, 1280);
}

/* On an LSI of 32 kHz, with a period of 1 ms. */
static void start_lptim(uint32_t lptim, uint32_t ier)
{
    put(lptim + 0x10, 1);
    put(lptim + 0x08, ier);
    put(lptim + 0x18, 31);
    assert_int_equal(get(lptim) & 0x10, 0);
    pass_us(100);
    assert_int_equal(get(lptim) & 0x10, 0x10); /* ARROK */
    put(lptim + 0x10, 5);
}

TEST(lptim_v1_matches_arr_on_the_lsi)
{
    open_mcu("stm32l452re");
    const uint32_t lptim = under_test(&lptim_v1, 0x40007C00);
    set_bits(0x40021094, 1);
    put(0x40021088, 1 << 18);
    start_lptim(lptim, 2);
    pass_us(900);
    assert_false(irq_is_high(65));
    pass_us(100);
    assert_true(irq_is_high(65));
}

TEST(the_lptim_of_the_f410_has_the_hsi_before_the_lsi)
{
    for (uint32_t selection = 1; selection <= 2; selection++) {
        open_mcu("stm32f410rb");
        put(0x40023840, 1 << 9);
        set_bits(0x40023874, 1);
        put(0x40023894, selection << 30);
        put(0x40002408, 2);
        put(0x40002410, 1);
        put(0x40002418, 999);
        put(0x40002410, 5);
        pass_us(1000);
        assert_int_equal(irq_is_high(97), selection == 1);
    }
}

TEST(lptim_v2_updates_after_its_repetitions)
{
    open_mcu("stm32u575zi");
    const uint32_t lptim = under_test(&lptim_v2, 0x46004400);
    set_bits(0x46020CF0, 1 << 26);
    put(0x46020CE8, 1 << 10);
    put(lptim + 0x28, 2);
    start_lptim(lptim, 0x80);
    assert_int_equal(get(lptim) & 0x01000100, 0x01000100); /* DIEROK and REPOK */
    pass_us(2900);
    assert_false(irq_is_high(67));
    pass_us(200);
    assert_true(irq_is_high(67));
}

static void start_lse_for_rtc(uint32_t bdcr)
{
    set_bits(clocked(soc->pwr->config.base), 0x100);
    put(bdcr, 0x8101);
}

TEST(rtc_v1_counts_seconds_and_is_set_only_under_cnf)
{
    open_mcu("stm32f103");
    const uint32_t rtc = under_test(&rtc_v1, 0x40002800);
    start_lse_for_rtc(0x40021020);
    put(rtc + 0x1C, 5);
    assert_int_equal(get(rtc + 0x1C), 0);
    put(rtc + 0x04, 0x10);
    put(rtc + 0x0C, 0x7FFF);
    put(rtc + 0x1C, 0xFFFF);
    put(rtc + 0x04, 0);
    put(rtc, 1);
    pass_us(999000);
    assert_false(irq_is_high(3));
    pass_us(2000);
    assert_true(irq_is_high(3));
    assert_int_equal(get(rtc + 0x18) << 16 | get(rtc + 0x1C), 0x10000);
}

static void unlock_rtc(uint32_t rtc)
{
    put(rtc + 0x24, 0xCA);
    put(rtc + 0x24, 0x53);
}

TEST(rtc_v2_has_a_leap_day_and_needs_its_key)
{
    open_mcu("stm32f411ce");
    const uint32_t rtc = under_test(&rtc_v2, 0x40002800);
    start_lse_for_rtc(0x40023870);
    put(rtc + 0x0C, 0x80);
    assert_int_equal(get(rtc + 0x0C) & 0x40, 0);
    unlock_rtc(rtc);
    put(rtc + 0x0C, 0x80);
    put(rtc, 0x235959);
    put(rtc + 0x04, 0x246228); /* Wednesday, 28 February 2024 */
    put(rtc + 0x0C, 0);
    pass_us(1001000);
    assert_int_equal(get(rtc), 0);
    assert_int_equal(get(rtc + 0x04), 0x248229);
}

/* Whether the wake-up timer ends after 2048 counts of 32768 Hz / 16, and SCR clears that. */
static bool wakes_after_a_second(uint32_t rtc, unsigned irq)
{
    put(rtc + 0x14, 2047);
    put(rtc + 0x18, 0x4400);
    pass_us(999000);
    assert_int_equal(get(rtc + 0x50), 0);
    pass_us(2000);
    const bool wakes = get(rtc + 0x50) == 4 && irq_is_high(irq);
    put(rtc + 0x5C, 4);
    assert_false(irq_is_high(irq));
    return wakes;
}

TEST(rtc_v3_guards_its_wake_up_timer_with_the_key)
{
    open_mcu("stm32g071rb");
    const uint32_t rtc = under_test(&rtc_v3, 0x40002800);
    start_lse_for_rtc(0x4002105C);
    assert_false(wakes_after_a_second(rtc, 2));
    unlock_rtc(rtc);
    assert_true(wakes_after_a_second(rtc, 2));
}

TEST(the_rtc_ends_standby_only_with_eiwul)
{
    for (uint32_t eiwul = 0; eiwul < 2; eiwul++) {
        open_mcu("stm32g071rb");
        start_lse_for_rtc(0x4002105C);
        put(0x40007008, eiwul << 15);
        unlock_rtc(clocked(0x40002800));
        soc->is_in_standby = true;
        assert_true(wakes_after_a_second(0x40002800, 2));
        assert_int_equal(soc->reset, eiwul ? RESET_STANDBY : RESET_NONE);
    }
}

TEST(rtc_v4_needs_no_key_to_wake_and_sets_wuf7_if_wucr3_selects_it)
{
    for (uint32_t wusel = 2; wusel <= 3; wusel++) {
        open_mcu("stm32u575zi");
        const uint32_t rtc = under_test(&rtc_v4, 0x46007800);
        start_lse_for_rtc(0x46020CF0);
        put(0x46020814, 0x40);
        put(0x4602081C, wusel << 12);
        assert_true(wakes_after_a_second(rtc, 2));
        assert_int_equal(get(0x46020844), wusel == 3 ? 0x40 : 0);
    }
}

/* 1.1 V is a third of VDDA: 1365 of 12 bits, 85 of 8, and 5461 of 14. */

TEST(adc_sr_v1_starts_when_adon_is_set_again)
{
    open_mcu("stm32f103");
    const uint32_t adc = under_test(&adc_sr_v1, 0x40012400);
    apply_volts("PB1", 1.1);
    put(adc + 0x08, 1);
    pass_us(30);
    assert_int_equal(get(adc), 0);
    assert_int_equal(convert_with_sr(adc, 0x34, 1, 0x4C, 9), 1365);
    assert_near(convert_with_sr(adc, 0x34, 1, 0x4C, 17), 1.2 / 3.3 * 4095, 20);
}

TEST(adc_sr_v2_has_a_resolution_and_an_interrupt)
{
    open_mcu("stm32f407");
    const uint32_t adc = under_test(&adc_sr_v2, 0x40012000);
    apply_volts("PC5", 1.1);
    put(adc + 0x04, 0x02000020);
    assert_int_equal(convert_with_sr(adc, 0x34, 0x40000001, 0x4C, 15), 85);
    assert_false(irq_is_high(18));
    put(adc + 0x08, 0x40000001);
    pass_us(30);
    assert_true(irq_is_high(18));
}

TEST(adc_sr_v3_has_32_channels_and_a_second_bank)
{
    static const struct {
        const char *pin;
        unsigned channel;
        uint32_t adc_cfg, result;
    } cases[] = {{"PF6", 27, 0, 1365}, {"PF10", 31, 4, 1365}, {"PF10", 30, 0, 0},
                 {"PB2", 0, 4, 1365},  {"PB2", 0, 0, 0},      {"PA0", 0, 4, 0},
                 {"PG4", 12, 4, 1365}, {"PA4", 4, 4, 1365}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        open_mcu("stm32l152ze");
        const uint32_t adc = under_test(&adc_sr_v3, 0x40012400);
        apply_volts(cases[i].pin, 1.1);
        assert_int_equal(
            convert_with_sr(adc, 0x40, 0x40000001 | cases[i].adc_cfg, 0x58, cases[i].channel),
            cases[i].result);
    }
}

TEST(adc_chselr_v1_scans_backward_with_scandir)
{
    open_mcu("stm32f051");
    const uint32_t adc = under_test(&adc_chselr_v1, 0x40012400);
    apply_volts("PA1", 1.1);
    apply_volts("PA3", 3.3);
    put(adc + 0x28, 0xA);
    put(adc + 0x0C, 4);
    put(adc + 0x08, 1);
    put(adc + 0x08, 4);
    pass_us(30);
    assert_int_equal(get(adc) & 0xC, 4);
    assert_int_equal(get(adc + 0x40), 4095);
    pass_us(30);
    assert_int_equal(get(adc) & 0xC, 0xC);
    assert_int_equal(get(adc + 0x40), 1365);
}

TEST(adc_chselr_v2_takes_a_list_of_channels_and_sets_ccrdy)
{
    open_mcu("stm32g071rb");
    const uint32_t adc = under_test(&adc_chselr_v2, 0x40012400);
    apply_volts("PB2", 1.1);
    put(adc + 0x0C, 1 << 21);
    put(adc + 0x28, 0xFA);
    assert_int_equal(get(adc), 0x2000);
    assert_int_equal(convert_with_isr(adc), 1365);
}

TEST(adc_chselr_v3_has_res_at_bit_2_and_sets_ldordy)
{
    open_mcu("stm32u575zi");
    const uint32_t adc = under_test(&adc_chselr_v3, 0x46021000);
    apply_volts("PA4", 1.1);
    put(adc + 0x08, 1 << 28);
    assert_int_equal(get(adc), 0x1000);
    put(adc + 0x0C, 8);
    put(adc + 0x28, 1 << 9);
    assert_int_equal(convert_with_isr(adc), 85);
}

TEST(adc_sqr_v1_oversamples)
{
    open_mcu("stm32l452re");
    const uint32_t adc = under_test(&adc_sqr_v1, 0x50040000);
    apply_volts("PA0", 1.1);
    put(adc + 0x30, 5 << 6);
    assert_int_equal(convert_with_isr(adc), 1365);
    put(adc + 0x10, 0x4D); /* 16 samples, shifted by 2 */
    assert_int_equal(convert_with_isr(adc), 4 * 1365);
}

TEST(adc_sqr_v2_has_14_bits)
{
    open_mcu("stm32u5a9nj");
    apply_volts("PC0", 1.1);
    for (uint32_t adc = 0x42028000; adc <= 0x42028100; adc += 0x100) {
        put(under_test(&adc_sqr_v2, adc) + 0x30, 1 << 6);
        assert_int_equal(convert_with_isr(adc), 5461);
    }
}

RUN_TESTS(
    T(the_rtc_ends_standby_only_with_eiwul), T(tim_16_bit_updates_after_arr_plus_1_counts),
    T(tim_32_bit_counts_past_16_bits), T(a_timer_runs_on_the_pll_that_rcc_selects_for_it),
    T(lptim_v1_matches_arr_on_the_lsi), T(the_lptim_of_the_f410_has_the_hsi_before_the_lsi),
    T(lptim_v2_updates_after_its_repetitions), T(rtc_v1_counts_seconds_and_is_set_only_under_cnf),
    T(rtc_v2_has_a_leap_day_and_needs_its_key), T(rtc_v3_guards_its_wake_up_timer_with_the_key),
    T(rtc_v4_needs_no_key_to_wake_and_sets_wuf7_if_wucr3_selects_it),
    T(adc_sr_v1_starts_when_adon_is_set_again), T(adc_sr_v2_has_a_resolution_and_an_interrupt),
    T(adc_sr_v3_has_32_channels_and_a_second_bank), T(adc_chselr_v1_scans_backward_with_scandir),
    T(adc_chselr_v2_takes_a_list_of_channels_and_sets_ccrdy),
    T(adc_chselr_v3_has_res_at_bit_2_and_sets_ldordy), T(adc_sqr_v1_oversamples),
    T(adc_sqr_v2_has_14_bits))
