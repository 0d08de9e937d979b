/* RCC, PWR, EXTI, GPIO, CRC, the watchdogs, the flash controllers, and the core's registers. */
#include "frontends/stm32/peripherals/system/flash.h"
#include "frontends/stm32/peripherals/system/pwr.h"
#include "tests/frontends/stm32/peripherals/rig.h"

TEST(rcc_switches_to_a_pll_only_once_that_is_on)
{
    open_mcu("stm32f407vg");
    const uint32_t rcc = under_test(&rcc_v1, 0x40023800);
    assert_int_equal(get(rcc), 0x83);
    put(rcc + 0x04, 0x07405408); /* HSE of 8 MHz / 8 * 336 / 2 */
    put(rcc + 0x08, 0x9402);
    assert_int_equal(get(rcc + 0x08) & 0xC, 0);
    set_bits(rcc, 0x01010000);
    assert_int_equal(get(rcc), 0x03030083);
    assert_int_equal(get(rcc + 0x08) & 0xC, 8);
    assert_int_equal(soc->clocks.buses[AHB], 168000000);
    assert_int_equal(soc->clocks.buses[APB1], 42000000);
    assert_int_equal(soc->clocks.buses[APB2], 84000000);
}

TEST(rcc_resets_a_peripheral_on_any_bus_by_its_own_bit)
{
    static const struct {
        const char *mcu;
        uint32_t address, rstr, bit;
        bool resets;
    } cases[] = {
        {"stm32f4", 0x40020814, 0x40023810, 2, true},  /* GPIOC_ODR */
        {"stm32f1", 0x4001100C, 0x4002100C, 4, true},  /* GPIOC_ODR */
        {"stm32f0", 0x48000814, 0x40021028, 19, true}, /* GPIOC_ODR */
        {"stm32f0", 0x48000814, 0x40021008, 19, false},
        {"stm32f0", 0x40023004, 0x40021028, 6, false},  /* CRC_IDR: there is no CRCRST */
        {"stm32l4", 0x40020010, 0x40021028, 0, true},   /* DMA1_CPAR1 */
        {"stm32l4", 0x40000028, 0x40021038, 0, true},   /* TIM2_PSC */
        {"stm32f1", 0x40007000, 0x40021010, 28, true},  /* PWR_CR */
        {"stm32l4", 0x40007008, 0x40021038, 28, false}, /* PWR_CR3 */
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        open_mcu(cases[i].mcu);
        put(clocked(cases[i].address), 1);
        put(cases[i].rstr, BIT(cases[i].bit + 1));
        assert_int_equal(get(cases[i].address), 1);
        put(cases[i].rstr, BIT(cases[i].bit));
        assert_int_equal(get(cases[i].address), !cases[i].resets);
    }
}

TEST(pwr_v1_flags_a_rise_of_an_enabled_pin_until_cwuf)
{
    open_mcu("stm32f103");
    const uint32_t pwr = under_test(&pwr_v1, 0x40007000);
    drive("PA0", SEGSIM_HIGH);
    drive("PA0", SEGSIM_LOW);
    put(pwr + 0x04, 0x100);
    assert_int_equal(get(pwr + 0x04), 0x100);
    drive("PA0", SEGSIM_HIGH);
    assert_int_equal(get(pwr + 0x04), 0x101);
    assert_false(pwr_selects_standby(soc));
    put(pwr, 6);
    assert_int_equal(get(pwr + 0x04), 0x100);
    assert_true(pwr_selects_standby(soc));
}

TEST(pwr_v2_flags_the_edge_that_cr4_selects)
{
    open_mcu("stm32l476rg");
    const uint32_t pwr = under_test(&pwr_v2, 0x40007000);
    put(pwr + 0x08, 2);
    put(pwr + 0x0C, 2);
    drive("PC13", SEGSIM_HIGH);
    assert_int_equal(get(pwr + 0x10), 0);
    drive("PC13", SEGSIM_LOW);
    assert_int_equal(get(pwr + 0x10), 2);
    put(pwr + 0x18, 2);
    assert_int_equal(get(pwr + 0x10), 0);
}

TEST(pwr_v3_wakes_by_the_pin_that_wucr3_selects)
{
    static const char *const wkup2[] = {"PA4", "PC13", "PE5"};
    for (unsigned wusel = 0; wusel < 3; wusel++) {
        for (unsigned pin = 0; pin < 3; pin++) {
            open_board("stm32u575zi", "pca8561a", NULL);
            const uint32_t pwr = under_test(&pwr_v3, 0x46020800);
            put(pwr + 0x14, 2);
            put(pwr + 0x1C, wusel << 2);
            soc->is_in_standby = true;
            drive(wkup2[pin], SEGSIM_HIGH);
            assert_int_equal(get(pwr + 0x44), pin == wusel ? 2 : 0);
            assert_int_equal(soc->reset, pin == wusel ? RESET_STANDBY : RESET_NONE);
        }
    }
}

TEST(exti_v1_takes_a_line_from_the_port_that_syscfg_selects)
{
    open_mcu("stm32f411ce");
    const uint32_t exti = under_test(&exti_v1, 0x40013C00);
    put(under_test(&syscfg_v1, 0x40013800) + 0x0C, 0x20); /* PC5 */
    put(exti, 0x20);
    put(exti + 0x08, 0x20);
    drive("PB5", SEGSIM_HIGH);
    assert_false(irq_is_high(23));
    drive("PC5", SEGSIM_HIGH);
    assert_int_equal(get(exti + 0x14), 0x20);
    assert_true(irq_is_high(23));
    put(exti + 0x14, 0x20);
    drive("PC5", SEGSIM_LOW);
    assert_false(irq_is_high(23));
}

TEST(exti_v2_keeps_falling_edges_apart)
{
    open_mcu("stm32g071rb");
    const uint32_t exti = under_test(&exti_v2, 0x40021800);
    put(clocked(0x50000400), 0);
    put(exti + 0x60, 0x10000); /* PB2 */
    put(exti + 0x80, 4);
    put(exti + 0x04, 4);
    drive("PB2", SEGSIM_HIGH);
    assert_false(irq_is_high(6));
    drive("PB2", SEGSIM_LOW);
    assert_int_equal(get(exti + 0x0C), 0);
    assert_int_equal(get(exti + 0x10), 4);
    assert_true(irq_is_high(6));
}

TEST(gpio_v1_pulls_the_way_that_odr_says)
{
    open_mcu("stm32f103");
    const uint32_t port = under_test(&gpio_v1, 0x40011000);
    assert_int_equal(get(port), 0x44444444);
    put(port, 0x44444428); /* PC0 with a pull, and PC1 an output */
    put(port + 0x10, 3);
    assert_int_equal(get(port + 0x08), 3);
    put(port + 0x14, 1);
    assert_int_equal(get(port + 0x08), 2);
}

TEST(gpio_v2_lets_set_win_in_bsrr_and_reads_an_analog_pin_as_0)
{
    open_mcu("stm32l4");
    const uint32_t port = under_test(&gpio_v2, 0x48000800);
    put(port, 0xFFFFFFF5);
    put(port + 0x18, 0x00030005);
    assert_int_equal(get(port + 0x14), 5);
    assert_int_equal(get(port + 0x10), 1);
    put(port + 0x28, 1);
    assert_int_equal(get(port + 0x10), 0);
}

TEST(crc_gives_the_catalogued_check_values)
{
    static const struct {
        uint32_t cr, pol, init, check;
    } cases[] = {{0x01, 0x04C11DB7, UINT32_MAX, 0x0376E6E7}, /* CRC-32/MPEG-2 */
                 {0xA1, 0x04C11DB7, UINT32_MAX, 0x340BC6D9}, /* CRC-32/JAMCRC */
                 {0x09, 0x1021, 0, 0x31C3}};                 /* CRC-16/XMODEM */
    open_mcu("stm32l4");
    const uint32_t crc = under_test(&crc_v1, 0x40023000);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        put(crc + 0x14, cases[i].pol);
        put(crc + 0x10, cases[i].init);
        put(crc + 0x08, cases[i].cr);
        for (uint32_t digit = '1'; digit <= '9'; digit++)
            put_sized(crc, 1, digit);
        assert_int_equal(get(crc), cases[i].check);
    }
}

static void check_iwdg(uint32_t iwdg, uint32_t pr, int64_t timeout_us)
{
    put(iwdg + 0x08, 5);
    assert_int_equal(get(iwdg + 0x08), 0xFFF);
    put(iwdg, 0xCCCC);
    put(iwdg, 0x5555);
    put(iwdg + 0x04, pr);
    put(iwdg + 0x08, 9);
    put(iwdg, 0xAAAA);
    pass_us(timeout_us - 10);
    assert_int_equal(soc->reset, RESET_NONE);
    pass_us(20);
    assert_int_equal(soc->reset, RESET_IWDG);
}

TEST(iwdg_v1_divides_by_at_most_256)
{
    open_mcu("stm32f1");
    check_iwdg(under_test(&iwdg_v1, 0x40003000), 7, 64000); /* 10 * 256 / 40 kHz */
}

TEST(iwdg_v2_divides_by_up_to_1024)
{
    open_mcu("stm32u5");
    check_iwdg(under_test(&iwdg_v2, 0x40003000), 8, 320000); /* 10 * 1024 / 32 kHz */
}

TEST(wwdg_warns_at_40h_and_resets_after_it_or_outside_its_window)
{
    open_mcu("stm32f0");
    const uint32_t wwdg = under_test(&wwdg_v1, 0x40002C00);
    put(wwdg + 0x04, 0x27F);
    put(wwdg, 0xC2);
    pass_us(1000); /* a count takes 4096 / 8 MHz */
    assert_false(irq_is_high(0));
    pass_us(500);
    assert_true(irq_is_high(0) && !soc->reset);
    pass_us(50);
    assert_int_equal(soc->reset, RESET_WWDG);

    open_mcu("stm32f0");
    put(clocked(wwdg) + 0x04, 0x50);
    put(wwdg, 0xD1);
    assert_int_equal(soc->reset, RESET_NONE);
    put(wwdg, 0xD1);
    assert_int_equal(soc->reset, RESET_WWDG);
}

/* Unlocks the flash, and checks that a start with those bits of CR erases just that range. */
static void check_erase(uint32_t keyr, uint32_t cr, uint32_t bits, uint32_t first, uint32_t size)
{
    const uint32_t words[] = {first - 4, first, first + size - 4, first + size};
    put(cr, 1);
    assert_false(flash_program(soc, first, 4, 0));
    put(keyr, 0x45670123);
    put(keyr, 0xCDEF89AB);
    put(cr, 1);
    for (size_t i = 0; i < COUNT_OF(words); i++)
        assert_true(flash_program(soc, words[i], 4, 0));
    put(cr, bits);
    for (size_t i = 0; i < COUNT_OF(words); i++)
        assert_int_equal(get(words[i]), i == 1 || i == 2 ? UINT32_MAX : 0);
}

TEST(flash_v1_erases_the_parts_page_around_ar)
{
    static const struct {
        const char *mcu;
        uint32_t first, size;
    } cases[] = {{"stm32f103cb", 0x08002400, 1024}, {"stm32f103rc", 0x08002000, 2048},
                 {"stm32f105rb", 0x08002000, 2048}, {"stm32f107vb", 0x08002000, 2048},
                 {"stm32f070c6", 0x08002400, 1024}, {"stm32f070cb", 0x08002000, 2048},
                 {"stm32f072c8", 0x08002000, 2048}, {"stm32f051r8", 0x08002400, 1024},
                 {"stm32f030cc", 0x08002000, 2048}, {"stm32f103", 0x08002400, 1024}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        open_mcu(cases[i].mcu);
        const uint32_t flash = under_test(&flash_v1, 0x40022000);
        put(flash + 0x14, 0x08002410);
        check_erase(flash + 0x04, flash + 0x10, 0x42, cases[i].first, cases[i].size);
        assert_int_equal(get(flash + 0x0C), 0x20);
        assert_int_equal(strstr(text_chars(&notes), "a guess") != NULL, i + 1 == COUNT_OF(cases));
    }
}

TEST(flash_v2_erases_sectors_of_three_sizes)
{
    static const uint32_t sectors[][3] = {
        {1, 0x08004000, 0x4000}, {4, 0x08010000, 0x10000}, {6, 0x08040000, 0x20000}};
    for (size_t i = 0; i < COUNT_OF(sectors); i++) {
        open_mcu("stm32f407vg");
        const uint32_t flash = under_test(&flash_v2, 0x40023C00);
        check_erase(flash + 0x04, flash + 0x10, 0x10002 | sectors[i][0] << 3, sectors[i][1],
                    sectors[i][2]);
    }
}

TEST(flash_v3_erases_the_parts_page_in_the_second_bank)
{
    open_mcu("stm32l476rg");
    const uint32_t flash = under_test(&flash_v3, 0x40022000);
    check_erase(flash + 0x08, flash + 0x14, 0x1081A, 0x08081800, 2048);
    open_mcu("stm32l4r5zi");
    check_erase(flash + 0x08, flash + 0x14, 0x1081A, 0x08103000, 4096);
}

TEST(flash_v4_has_bker_at_bit_13)
{
    open_mcu("stm32g0b1re");
    const uint32_t flash = under_test(&flash_v4, 0x40022000);
    check_erase(flash + 0x08, flash + 0x14, 0x1201A, 0x08041800, 2048);
}

TEST(flash_v5_erases_pages_of_8_kib)
{
    open_mcu("stm32u575zi");
    const uint32_t flash = under_test(&flash_v5, 0x40022000);
    check_erase(flash + 0x08, flash + 0x28, 0x1081A, 0x08106000, 8192);
}

TEST(flash_pecr_unlocks_the_eeprom_before_the_program)
{
    open_mcu("stm32l073rz");
    const uint32_t flash = under_test(&flash_pecr, 0x40022000);
    assert_false(flash_program(soc, 0x08080000, 4, 7));
    put(flash + 0x0C, 0x89ABCDEF);
    put(flash + 0x0C, 0x02030405);
    assert_true(flash_program(soc, 0x08080000, 4, 7));
    assert_int_equal(get(0x08080000), 7);
    assert_false(flash_program(soc, 0x0800107C, 4, 7));
    put(flash + 0x10, 0x8C9DAEBF);
    put(flash + 0x10, 0x13141516);
    assert_true(flash_program(soc, 0x0800107C, 4, 7) && flash_program(soc, 0x08001080, 4, 7));
    put(flash + 0x04, 0x208);
    assert_true(flash_program(soc, 0x08001000, 4, 0));
    assert_int_equal(get(0x0800107C), 0);
    assert_int_equal(get(0x08001080), 7);
}

TEST(systick_sets_countflag_each_period_until_it_is_read)
{
    open_mcu("stm32f1");
    const uint32_t systick = under_test(&arm_systick, 0xE000E010);
    put(systick + 0x04, 7999);
    put(systick + 0x08, 0);
    put(systick, 5);
    pass_us(990);
    assert_int_equal(get(systick), 5);
    pass_us(20);
    assert_int_equal(get(systick), 0x10005);
    assert_int_equal(get(systick), 5);
}

TEST(scb_names_its_core_and_resets_only_with_the_key)
{
    open_mcu("stm32f4");
    const uint32_t cpuid = under_test(&arm_scb, 0xE000ED00);
    assert_int_equal(get(cpuid) & 0xFF00FFF0, 0x4100C240);
    put(cpuid + 0x0C, 4);
    assert_int_equal(soc->reset, RESET_NONE);
    put(cpuid + 0x0C, 0x05FA0004);
    assert_int_equal(soc->reset, RESET_SOFTWARE);
}

TEST(dwt_counts_cycles_while_it_is_enabled)
{
    open_mcu("stm32f4");
    const uint32_t dwt = under_test(&arm_dwt, 0xE0001000);
    put(0xE000EDFC, 1 << 24);
    soc->schedule.cycles += 50;
    set_bits(dwt, 1);
    soc->schedule.cycles += 100;
    assert_int_equal(get(dwt + 0x04), 100);
}

TEST(itm_prints_port_0_only)
{
    open_mcu("stm32f4");
    const uint32_t itm = under_test(&arm_itm, 0xE0000000);
    assert_int_equal(get(itm), 1);
    put_sized(itm, 1, 'a');
    put_sized(itm + 0x04, 1, 'b');
    assert_string_equal(text_chars(&printed), "a");
}

RUN_TESTS(T(rcc_switches_to_a_pll_only_once_that_is_on),
          T(rcc_resets_a_peripheral_on_any_bus_by_its_own_bit),
          T(pwr_v1_flags_a_rise_of_an_enabled_pin_until_cwuf),
          T(pwr_v2_flags_the_edge_that_cr4_selects), T(pwr_v3_wakes_by_the_pin_that_wucr3_selects),
          T(exti_v1_takes_a_line_from_the_port_that_syscfg_selects),
          T(exti_v2_keeps_falling_edges_apart), T(gpio_v1_pulls_the_way_that_odr_says),
          T(gpio_v2_lets_set_win_in_bsrr_and_reads_an_analog_pin_as_0),
          T(crc_gives_the_catalogued_check_values), T(iwdg_v1_divides_by_at_most_256),
          T(iwdg_v2_divides_by_up_to_1024),
          T(wwdg_warns_at_40h_and_resets_after_it_or_outside_its_window),
          T(flash_v1_erases_the_parts_page_around_ar), T(flash_v2_erases_sectors_of_three_sizes),
          T(flash_v3_erases_the_parts_page_in_the_second_bank), T(flash_v4_has_bker_at_bit_13),
          T(flash_v5_erases_pages_of_8_kib), T(flash_pecr_unlocks_the_eeprom_before_the_program),
          T(systick_sets_countflag_each_period_until_it_is_read),
          T(scb_names_its_core_and_resets_only_with_the_key),
          T(dwt_counts_cycles_while_it_is_enabled), T(itm_prints_port_0_only))
