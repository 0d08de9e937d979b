/* Entries of the families' tables, each with a part, pin or bit beside it that must not do. */
#include "tests/frontends/stm32/peripherals/rig.h"

TEST(a_name_is_among_parts_or_is_too_short_to_tell)
{
    static const struct {
        const char *name;
        enum likelihood expected;
    } cases[] = {{"STM32F030CCT6", IS}, {"stm32f030c8", IS_NOT}, {"stm32f030", MAY_BE},
                 {"stm32f09", IS},      {"stm32f031", IS_NOT},   {"stm32f0", MAY_BE}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct stm32_part part;
        struct error error = {0};
        assert_true(part_find(cases[i].name, &part, &error));
        assert_int_equal(part_is_among(&part, "30?c,9"), cases[i].expected);
    }
}

TEST(a_peripheral_works_only_with_its_own_enable_bit)
{
    static const struct {
        const char *mcu;
        uint32_t address, enr, bit;
    } cases[] = {
        /* CRC_IDR */
        {"stm32f0", 0x40023004, 0x40021014, 6},
        {"stm32f1", 0x40023004, 0x40021014, 6},
        {"stm32f3", 0x40023004, 0x40021014, 6},
        {"stm32f4", 0x40023004, 0x40023830, 12},
        {"stm32g0", 0x40023004, 0x40021038, 12},
        {"stm32l0", 0x40023004, 0x40021030, 12},
        {"stm32l1", 0x40023004, 0x4002381C, 12},
        {"stm32l4", 0x40023004, 0x40021048, 12},
        {"stm32u5", 0x40023004, 0x46020C88, 12},
        /* PWR_CR */
        {"stm32f0", 0x40007000, 0x4002101C, 28},
        {"stm32f1", 0x40007000, 0x4002101C, 28},
        {"stm32f3", 0x40007000, 0x4002101C, 28},
        {"stm32f4", 0x40007000, 0x40023840, 28},
        {"stm32g0", 0x40007000, 0x4002103C, 28},
        {"stm32l0", 0x40007000, 0x40021038, 28},
        {"stm32l1", 0x40007000, 0x40023824, 28},
        {"stm32l4", 0x40007000, 0x40021058, 28},
        {"stm32u5", 0x46020800, 0x46020C94, 2},
        /* RTC_DR, which is 2101h after a reset */
        {"stm32g0", 0x40002804, 0x4002103C, 10},
        {"stm32u5", 0x46007804, 0x46020CA8, 21},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        open_mcu(cases[i].mcu);
        put(cases[i].enr, ~BIT(cases[i].bit));
        put(cases[i].address, 1);
        assert_int_equal(get(cases[i].address), 0);
        put(cases[i].enr, BIT(cases[i].bit));
        put(cases[i].address, 1);
        assert_int_equal(get(cases[i].address) & 1, 1);
    }
}

TEST(the_peripherals_of_a_few_parts_have_their_clocks_and_irqs)
{
    /* What to write for an interrupt: UIE and UG, or TXEIE */
    static const uint32_t tim[] = {0x0C, 1, 0x14, 1}, uart_sr[] = {0x08, 16, 0x0C, 0x2088},
                          uart_isr[] = {0x0C, 16, 0x00, 0x89};
    static const struct {
        const char *mcu;
        uint32_t base, enr, bit, irq;
        const uint32_t *writes;
    } cases[] = {{"stm32f373vc", 0x40000C00, 0x4002101C, 3, 50, tim},
                 {"stm32f373vc", 0x40001800, 0x4002101C, 6, 43, tim},
                 {"stm32f373vc", 0x40001C00, 0x4002101C, 7, 44, tim},
                 {"stm32f373vc", 0x40002000, 0x4002101C, 8, 45, tim},
                 {"stm32f373vc", 0x40009C00, 0x4002101C, 9, 27, tim},
                 {"stm32f373vc", 0x40015C00, 0x40021018, 19, 78, tim},
                 {"stm32f413zh", 0x40011800, 0x40023844, 6, 88, uart_sr},
                 {"stm32f413zh", 0x40011C00, 0x40023844, 7, 89, uart_sr},
                 {"stm32u595zj", 0x40006400, 0x46020C9C, 25, 126, uart_isr}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        open_mcu(cases[i].mcu);
        for (unsigned has_clock = 0; has_clock < 2; has_clock++) {
            put(cases[i].enr, has_clock ? BIT(cases[i].bit) : ~BIT(cases[i].bit));
            put(cases[i].base + cases[i].writes[0], cases[i].writes[1]);
            put(cases[i].base + cases[i].writes[2], cases[i].writes[3]);
            assert_int_equal(irq_is_high(cases[i].irq), has_clock);
        }
    }
}

TEST(i2c_is_on_the_pins_and_the_irq_of_its_part)
{
    static const struct {
        const char *mcu, *scl, *sda;
        uint32_t base, function, irq;
        bool reaches;
    } cases[] = {{"stm32f031c6", "PF6", "PF7", 0x40005400, 0, 23, true},
                 {"stm32f051r8", "PF6", "PF7", 0x40005400, 0, 23, false},
                 {"stm32f051r8", "PF6", "PF7", 0x40005800, 0, 24, true},
                 {"stm32f030r8", "PF6", "PF7", 0x40005800, 0, 24, true},
                 {"stm32f0", "PF6", "PF7", 0x40005800, 0, 24, true},
                 {"stm32f042c6", "PB13", "PB14", 0x40005400, 5, 23, true},
                 {"stm32f042c6", "PB13", "PB14", 0x40005400, 1, 23, false},
                 {"stm32f072rb", "PB13", "PB14", 0x40005400, 5, 23, false},
                 {"stm32f042c6", "PB10", "PB11", 0x40005400, 1, 23, true},
                 {"stm32f072rb", "PB10", "PB11", 0x40005400, 1, 23, false},
                 {"stm32l496zg", "PF14", "PF15", 0x40008400, 4, 83, true},
                 {"stm32l4r5zi", "PF14", "PF15", 0x40008400, 4, 84, true},
                 {"stm32l4p5ze", "PF14", "PF15", 0x40008400, 4, 84, true},
                 {"stm32u5a9nj", "PD1", "PD0", 0x40009800, 4, 128, true},
                 {"stm32u5a9nj", "PD1", "PD0", 0x40009C00, 2, 130, true},
                 {"stm32u5a9nj", "PD1", "PD0", 0x40009C00, 4, 130, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        open_mcu(cases[i].mcu);
        set_function(cases[i].scl, cases[i].function, true);
        set_function(cases[i].sda, cases[i].function, true);
        if (reaches_chip(clocked(cases[i].base)) != cases[i].reaches)
            fail_msg("case %zu", i);
        assert_false(irq_is_high(cases[i].irq));
        put(cases[i].base, 0x21); /* STOPIE */
        assert_true(irq_is_high(cases[i].irq));
    }
}

/* PB13 in AF0 is SPI1's SCK on the small parts, and SPI2's on the others. */
TEST(spi1_does_not_send_on_the_pins_of_spi2)
{
    static const struct {
        const char *mcu;
        bool has_own_pins, reaches;
    } cases[] = {{"stm32f031c6", false, true}, {"stm32f072rb", false, false},
                 {"stm32l031c6", false, true}, {"stm32l073rz", false, false},
                 {"stm32l0", false, true},     {"stm32l0", true, false}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        open_board(cases[i].mcu, "pca8561b", "sck=PB13,mosi=PB15,ce=PB12");
        set_function("PB13", 0, false);
        set_function("PB15", 0, false);
        if (cases[i].has_own_pins) {
            set_function("PA5", 0, false);
            set_function("PA7", 0, false);
        }
        put(clocked(0x40013000), 0x37C);
        put_sized(0x4001300C, 1, 0);
        assert_int_equal(soc->cpu->activity.spi.wired_bytes, cases[i].reaches);
    }
}

TEST(an_adc_channel_is_on_the_pin_of_its_part)
{
    static const struct {
        const char *mcu, *pin;
        uint32_t adc, channel;
        bool measures;
    } cases[] = {
        {"stm32g031k8", "PA11", 0x40012400, 15, true},
        {"stm32g031k8", "PA11", 0x40012400, 16, false},
        {"stm32g031k8", "PB7", 0x40012400, 11, true},
        {"stm32g030f6", "PA14", 0x40012400, 18, true},
        {"stm32g031c8", "PB11", 0x40012400, 15, true},
        {"stm32g071rb", "PA11", 0x40012400, 15, false},
        {"stm32g0", "PA11", 0x40012400, 15, true},
        {"stm32f302r8", "PA4", 0x50000000, 5, true},
        {"stm32f302r8", "PA6", 0x50000000, 10, true},
        {"stm32f303vc", "PA4", 0x50000000, 5, false},
        {"stm32f303re", "PB11", 0x50000100, 14, true},
        {"stm32f334r8", "PB11", 0x50000100, 14, false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        open_mcu(cases[i].mcu);
        const uint32_t adc = clocked(cases[i].adc);
        apply_volts(cases[i].pin, 3.3);
        if (adc < 0x50000000)
            put(adc + 0x28, BIT(cases[i].channel));
        else
            put(adc + 0x30, cases[i].channel << 6);
        if (convert_with_isr(adc) != (cases[i].measures ? 4095 : 0))
            fail_msg("case %zu", i);
        assert_string_equal(gaps(), "");
    }
}

TEST(the_f37x_has_the_adc_of_the_f1)
{
    open_mcu("stm32f373vc");
    put(0x40021018, 1 << 9);
    apply_volts("PB0", 3.3);
    assert_int_equal(convert_with_sr(0x40012400, 0x34, 1, 0x4C, 8), 4095);
    assert_int_equal(convert_with_sr(0x40012400, 0x34, 1, 0x4C, 9), 0);
    open_mcu("stm32f3");
    put(0x40012408, 1);
    assert_contains(gaps(), "the ADC of an F37x");
}

TEST(the_data_sheets_formula_gives_the_boards_temperature)
{
    static const struct {
        const char *mcu;
        double cal2_celsius;
    } cases[] = {
        {"stm32l476rg", 110}, {"stm32l486rg", 110}, {"stm32l452re", 130}, {"stm32l496zg", 130}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        open_mcu(cases[i].mcu);
        assert_int_equal(segsim_set_temperature(soc->board, 80), SEGSIM_OK);
        put(clocked(0x50040000) + 0x30, 17 << 6);
        const double at_3_volts = convert_with_isr(0x50040000) * 3.3 / 3.0;
        const double cal1 = soc_read(soc, 0x1FFF75A8, 2);
        const double cal2 = soc_read(soc, 0x1FFF75CA, 2);
        assert_near((cases[i].cal2_celsius - 30) / (cal2 - cal1) * (at_3_volts - cal1) + 30, 80, 1);
    }
}

TEST(the_debuggers_pins_have_their_modes_and_pulls_after_a_reset)
{
    static const struct {
        const char *mcu;
        uint32_t port_a, moder[2], pupdr[2];
    } cases[] = {{"stm32f0", 0x48000000, {0x28000000, 0}, {0x24000000, 0}},
                 {"stm32f3", 0x48000000, {0xA8000000, 0x280}, {0x64000000, 0x100}},
                 {"stm32f4", 0x40020000, {0xA8000000, 0x280}, {0x64000000, 0x100}},
                 {"stm32g0", 0x50000000, {0xEBFFFFFF, 0xFFFFFFFF}, {0x24000000, 0}},
                 {"stm32l0", 0x50000000, {0xEBFFFCFF, 0xFFFFFFFF}, {0x24000000, 0}},
                 {"stm32l1", 0x40020000, {0xA8000000, 0x280}, {0x64000000, 0x100}},
                 {"stm32l4", 0x48000000, {0xABFFFFFF, 0xFFFFFEBF}, {0x64000000, 0x100}},
                 {"stm32u5", 0x42020000, {0xABFFFFFF, 0xFFFFFEBF}, {0x64000000, 0x100}}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        open_mcu(cases[i].mcu);
        for (uint32_t n = 0; n < 2; n++) {
            const uint32_t port = clocked(cases[i].port_a + 0x400 * n);
            assert_int_equal(get(port), cases[i].moder[n]);
            assert_int_equal(get(port + 0x0C), cases[i].pupdr[n]);
        }
        assert_int_equal(get(clocked(cases[i].port_a + 0x800) + 0x0C), 0);
        assert_int_equal(get(cases[i].port_a + 0x10) & 0x6000, 0x2000); /* SWCLK and SWDIO */
    }
}

TEST(a_register_has_its_reset_value_and_not_its_neighbours)
{
    static const struct {
        const char *mcu;
        uint32_t address, value;
    } cases[] = {{"stm32f0", 0x40021034, 0x80},       /* RCC_CR2 */
                 {"stm32f1", 0x40021014, 0x14},       /* RCC_AHBENR */
                 {"stm32f1", 0x40022020, 0xFFFFFFFF}, /* FLASH_WRPR */
                 {"stm32f1", 0x40005420, 2},          /* I2C1_TRISE */
                 {"stm32f3", 0x40010400, 0x1F800000}, /* EXTI_IMR1 */
                 {"stm32f4", 0x40023884, 0x20003000}, /* RCC_PLLI2SCFGR */
                 {"stm32f4", 0x400260CC, 0x21},       /* DMA1_S7FCR */
                 {"stm32f4", 0x40020408, 0xC0},       /* GPIOB_OSPEEDR */
                 {"stm32g0", 0x40021880, 0xFFF80000}, /* EXTI_IMR1 */
                 {"stm32l0", 0x40013010, 7},          /* SPI1_CRCPR */
                 {"stm32l1", 0x4002381C, 0x8000},     /* RCC_AHBENR */
                 {"stm32l4", 0x40007008, 0x8000}};    /* PWR_CR3 */
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        open_mcu(cases[i].mcu);
        assert_int_equal(get(clocked(cases[i].address)), cases[i].value);
        assert_int_not_equal(get(cases[i].address + 4), cases[i].value);
    }
}

RUN_TESTS(T(a_register_has_its_reset_value_and_not_its_neighbours),
          T(a_name_is_among_parts_or_is_too_short_to_tell),
          T(a_peripheral_works_only_with_its_own_enable_bit),
          T(the_peripherals_of_a_few_parts_have_their_clocks_and_irqs),
          T(i2c_is_on_the_pins_and_the_irq_of_its_part), T(spi1_does_not_send_on_the_pins_of_spi2),
          T(an_adc_channel_is_on_the_pin_of_its_part), T(the_f37x_has_the_adc_of_the_f1),
          T(the_data_sheets_formula_gives_the_boards_temperature),
          T(the_debuggers_pins_have_their_modes_and_pulls_after_a_reset))
