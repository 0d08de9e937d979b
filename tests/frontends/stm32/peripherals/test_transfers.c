/* The DMA controllers, and which requests come to them. */
#include "tests/frontends/stm32/peripherals/rig.h"

#define DMA1 0x40020000
#define COPY (RAM + 0x10)

TEST(dma_channels_widen_bytes_and_flag_half_and_whole)
{
    open_mcu("stm32f103");
    under_test(&dma_channels, DMA1);
    put(RAM, 0x44332211);
    put(DMA1 + 0x20, 2);
    put(DMA1 + 0x24, RAM);
    put(DMA1 + 0x28, COPY);
    put(DMA1 + 0x1C, 0x44C3);
    assert_int_equal(get(COPY), 0x00220011);
    assert_int_equal(get(DMA1), 0x70);
    assert_true(irq_is_high(12));
    put(DMA1 + 0x04, 0x10);
    assert_false(irq_is_high(12));
}

TEST(dma_streams_switch_themselves_off_at_the_end)
{
    open_mcu("stm32f407");
    const uint32_t dma = under_test(&dma_streams, 0x40026400);
    put(RAM, 0x44332211);
    put(dma + 0x8C, 3); /* stream 5 */
    put(dma + 0x90, RAM);
    put(dma + 0x94, COPY);
    put(dma + 0x88, 0x691);
    assert_int_equal(get(COPY), 0x332211);
    assert_int_equal(get(dma + 0x88), 0x690);
    assert_int_equal(get(dma + 0x04), 0xC00);
    assert_true(irq_is_high(68));
}

TEST(gpdma_follows_its_linked_list)
{
    open_mcu("stm32u575zi");
    const uint32_t channel = under_test(&gpdma, DMA1) + 0xD0;
    put(RAM, 0x44332211);
    put(RAM + 0x20, 1); /* the next item: BR1, SAR and LLR */
    put(RAM + 0x24, RAM);
    put(RAM + 0x28, 0);
    put(channel, 0x20000000);
    put(channel + 0x40, 0x80008);
    put(channel + 0x44, 0x200);
    put(channel + 0x48, 2);
    put(channel + 0x4C, RAM + 2);
    put(channel + 0x50, COPY);
    put(channel + 0x7C, 0x30010000 | (RAM + 0x20) % 0x10000);
    put(channel + 0x14, 0x101);
    assert_int_equal(get(COPY), 0x114433);
    assert_int_equal(get(channel + 0x10) & 0x101, 0x101);
    assert_true(irq_is_high(30));
}

TEST(channel_5_of_dma2_has_its_own_irq_in_the_connectivity_line)
{
    static const char *const mcus[] = {"stm32f103ze", "stm32f105rc", "stm32f107vc"};
    for (size_t i = 0; i < COUNT_OF(mcus); i++) {
        open_mcu(mcus[i]);
        const uint32_t dma = clocked(0x40020400);
        put(dma + 0x5C, 1);
        put(dma + 0x60, RAM);
        put(dma + 0x64, COPY);
        put(dma + 0x58, 0x4003);
        assert_int_equal(irq_is_high(59), i == 0);
        assert_int_equal(irq_is_high(60), i != 0);
    }
}

/* Each of these makes a peripheral ask for DMA, and returns its data register. */

static uint32_t spi_sends(uint32_t spi)
{
    put(spi, 0x344);
    set_bits(spi + 0x04, 2);
    return spi + 0x0C;
}

static uint32_t uart_sends(uint32_t uart)
{
    put(uart + 0x08, 0x80);
    put(uart, 9);
    return uart + 0x28;
}

static uint32_t i2c_sends(uint32_t i2c)
{
    set_function(i2c == 0x40005400 ? "PB6" : "PC0", i2c == 0x40005400 ? 1 : 7, true);
    set_function(i2c == 0x40005400 ? "PB7" : "PC1", i2c == 0x40005400 ? 1 : 7, true);
    put(i2c + 0x10, 0x0F13);
    put(i2c, 0x4001);
    put(i2c + 0x04, 0x02012070);
    return i2c + 0x28;
}

static uint32_t adc_converts(uint32_t adc)
{
    put(adc + 0x28, 1);
    put(adc + 0x0C, 1);
    put(adc + 0x08, 5);
    return adc + 0x40;
}

TEST(a_request_comes_only_to_its_channels)
{
    static const struct {
        const char *mcu;
        uint32_t (*asks)(uint32_t base);
        uint32_t base, channel, cselr, dmamux;
        bool comes;
    } cases[] = {
        {"stm32l073rz", i2c_sends, 0x40007800, 2, 14, 0, true},
        {"stm32l073rz", i2c_sends, 0x40007800, 4, 14, 0, true},
        {"stm32l073rz", i2c_sends, 0x40007800, 6, 14, 0, false},
        {"stm32l010f4", i2c_sends, 0x40005400, 4, 6, 0, true},
        {"stm32l010f4", i2c_sends, 0x40005400, 5, 6, 0, false},
        {"stm32l010f4", spi_sends, 0x40013000, 5, 1, 0, true},
        {"stm32l010f4", spi_sends, 0x40013000, 5, 2, 0, false},
        {"stm32l4r5zi", spi_sends, 0x40013000, 1, 0, 11, true},
        {"stm32l4r5zi", spi_sends, 0x40013000, 1, 0, 12, false},
        {"stm32l4r5zi", spi_sends, 0x40013000, 3, 1, 0, false},
        {"stm32l4p5ze", spi_sends, 0x40013000, 1, 0, 12, true},
        {"stm32l4p5ze", spi_sends, 0x40013000, 1, 0, 11, false},
        {"stm32l476rg", spi_sends, 0x40013000, 1, 0, 11, false},
        {"stm32l4", spi_sends, 0x40013000, 1, 0, 12, true},
        {"stm32l4", spi_sends, 0x40013000, 3, 1, 0, true},
        {"stm32g071rb", uart_sends, 0x40004400, 1, 0, 53, true},
        {"stm32g071rb", uart_sends, 0x40004400, 1, 0, 52, false},
        {"stm32f303re", uart_sends, 0x40004400, 7, 0, 0, true},
        {"stm32f303re", uart_sends, 0x40004400, 6, 0, 0, false},
        {"stm32f051r8", adc_converts, 0x40012400, 2, 0, 0, true},
        {"stm32f051r8", adc_converts, 0x40012400, 3, 0, 0, false},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        open_mcu(cases[i].mcu);
        const uint32_t n = cases[i].channel - 1;
        const uint32_t ccr = clocked(DMA1) + 0x08 + 0x14 * n;
        put(DMA1 + 0xA8, cases[i].cselr << 4 * n);
        put(0x40020800 + 4 * n, cases[i].dmamux);
        put(ccr + 0x04, 1);
        put(ccr + 0x08, cases[i].asks(clocked(cases[i].base)));
        put(ccr + 0x0C, RAM);
        put(ccr, cases[i].asks == adc_converts ? 1 : 0x11);
        pass_us(1000);
        if (get(ccr + 0x04) != !cases[i].comes)
            fail_msg("case %zu", i);
        if (!cases[i].comes)
            assert_contains(soc->setup_fault, "does not come to");
    }
}

RUN_TESTS(T(dma_channels_widen_bytes_and_flag_half_and_whole),
          T(dma_streams_switch_themselves_off_at_the_end), T(gpdma_follows_its_linked_list),
          T(channel_5_of_dma2_has_its_own_irq_in_the_connectivity_line),
          T(a_request_comes_only_to_its_channels))
