/* The I2C and SPI controllers, and the UARTs. */
#include "tests/frontends/stm32/peripherals/rig.h"

#define I2C1 0x40005400
#define SPI1 0x40013000

static void address_with_v1(uint8_t byte)
{
    put(I2C1, 0x101);
    pass_us(20);
    assert_int_equal(get(I2C1 + 0x14), 1); /* SB */
    put(I2C1 + 0x10, byte);
    pass_us(100);
}

TEST(i2c_v1_clears_addr_by_sr1_and_then_sr2)
{
    open_mcu("stm32f411ce");
    under_test(&i2c_v1, I2C1);
    set_function("PB6", 4, true);
    set_function("PB7", 4, true);
    put(I2C1 + 0x1C, 80); /* 100 kHz */
    address_with_v1(0x70);
    assert_int_equal(get(I2C1 + 0x18), 7);
    assert_int_equal(get(I2C1 + 0x14), 0x82);
    get(I2C1 + 0x18);
    put(I2C1 + 0x10, 2);
    pass_us(85);
    assert_int_equal(get(I2C1 + 0x14), 0x80);
    pass_us(10);
    assert_int_equal(get(I2C1 + 0x14), 0x84); /* BTF */
    address_with_v1(0x72);
    assert_int_equal(get(I2C1 + 0x14), 0x400); /* AF */
}

TEST(i2c_v2_counts_its_bytes_and_reads_back)
{
    open_mcu("stm32f072rb");
    under_test(&i2c_v2, I2C1);
    set_function("PB6", 1, true);
    set_function("PB7", 1, true);
    assert_true(reaches_chip(I2C1));
    put(I2C1 + 0x1C, 0x20);
    put(I2C1 + 0x04, 0x02022070);
    for (unsigned i = 0; i < 2; i++) {
        pass_us(200);
        assert_int_equal(get(I2C1 + 0x18), 0x8003); /* BUSY, TXIS and TXE */
        put(I2C1 + 0x28, i ? 0x5A : 4);
    }
    pass_us(200);
    assert_int_equal(get(I2C1 + 0x18), 0x21);
    put(I2C1 + 0x1C, 0x20);
    put(I2C1 + 0x28, 4);
    put(I2C1 + 0x04, 0x00012070);
    pass_us(300);
    assert_int_equal(get(I2C1 + 0x18), 0x8041); /* TC */
    put(I2C1 + 0x04, 0x02012470);
    pass_us(300);
    assert_int_equal(get(I2C1 + 0x24), 0x5A);
}

TEST(spi_v1_sends_one_frame_for_each_write_and_overruns)
{
    open_mcu("stm32f103");
    under_test(&spi_v1, SPI1);
    put(SPI1, 0x354); /* 8 MHz / 8 */
    put_sized(SPI1 + 0x0C, 2, 0x1234);
    pass_ns(7900);
    assert_int_equal(get(SPI1 + 0x08), 0x82);
    pass_ns(200);
    assert_int_equal(get(SPI1 + 0x08), 3);
    put(SPI1 + 0x0C, 0);
    pass_us(10);
    assert_int_equal(get(SPI1 + 0x08), 0x43);
}

TEST(spi_v2_packs_two_frames_into_a_half_word)
{
    open_mcu("stm32f072rb");
    under_test(&spi_v2, SPI1);
    assert_int_equal(get(SPI1 + 0x04), 0x700);
    put(SPI1, 0x354);
    put_sized(SPI1 + 0x0C, 2, 0x1234);
    pass_ns(15900);
    assert_int_equal(get(SPI1 + 0x08), 0x282); /* a byte received, which is no RXNE yet */
    pass_ns(200);
    assert_int_equal(get(SPI1 + 0x08), 0x403);
}

/* Returns how many bytes the FIFO takes, and checks that EOT follows the last of TSIZE. */
static unsigned fill_and_send(uint32_t spi)
{
    unsigned count = 0;
    put(spi + 0x04, 17);
    put(spi + 0x08, 0x10000007); /* 4 MHz / 4 */
    put(spi + 0x0C, 0x04420000);
    put(spi, 0x1001);
    for (; get(spi + 0x14) & 2; count++)
        put_sized(spi + 0x20, 1, count);
    set_bits(spi, 0x200);
    pass_us(200);
    assert_int_equal(get(spi + 0x14) & 0xFFFF0008, (17 - count) << 16);
    for (unsigned i = count; i < 17; i++)
        put_sized(spi + 0x20, 1, i);
    pass_us(100);
    assert_int_equal(get(spi + 0x14), 0x101A); /* TXC, TXTF, EOT and TXP */
    return count;
}

TEST(spi_v3_has_a_fifo_of_16_bytes)
{
    open_mcu("stm32u575zi");
    assert_int_equal(fill_and_send(under_test(&spi_v3, SPI1)), 16);
}

TEST(spi_v3_limited_has_one_of_8)
{
    open_mcu("stm32u575zi");
    assert_int_equal(fill_and_send(under_test(&spi_v3_limited, 0x46002000)), 8);
}

/* Ten bits at 10 kBd end with TC. */
static void check_frame(uint32_t tdr, uint32_t status)
{
    put(tdr, 'a');
    assert_string_equal(text_chars(&printed), "a");
    pass_us(990);
    assert_int_equal(get(status) & 0xC0, 0x80);
    pass_us(20);
    assert_int_equal(get(status) & 0xC0, 0xC0);
}

TEST(uart_v1_sends_only_when_enabled_and_receives)
{
    open_mcu("stm32f103");
    const uint32_t uart = under_test(&uart_v1, 0x40013800);
    put(uart + 0x08, 800);
    put(uart + 0x0C, 0x2C);
    put(uart + 0x04, 'x');
    segsim_serial_send(soc->board, "b", 1);
    put(uart + 0x0C, 0x202C);
    check_frame(uart + 0x04, uart);
    assert_true(irq_is_high(37));
    assert_int_equal(get(uart + 0x04), 'b');
    assert_false(irq_is_high(37));
}

TEST(uart_v2_runs_on_the_clock_that_rcc_selects)
{
    static const struct {
        const char *mcu;
        uint32_t base, selector, value, brr;
    } cases[] = {{"stm32l452re", 0x40004400, 0x40021088, 0, 400},        /* PCLK of 4 MHz */
                 {"stm32l452re", 0x40004400, 0x40021088, 2 << 2, 1600},  /* HSI16 */
                 {"stm32u5a9nj", 0x40006400, 0x46020CE4, 2 << 16, 1600}, /* USART6 */
                 {"stm32f303re", 0x40004C00, 0x40021030, 3 << 20, 800},  /* UART4 on HSI */
                 {"stm32f303re", 0x40005000, 0x40021030, 3 << 22, 800},  /* UART5 on HSI */
                 {"stm32f303re", 0x40005000, 0x40021030, 3 << 20, 400}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        open_mcu(cases[i].mcu);
        const uint32_t uart = under_test(&uart_v2, cases[i].base);
        if (strstr(cases[i].mcu, "f3"))
            put(0x40021004, 0x400); /* PCLK1 is half of HSI */
        put(cases[i].selector, cases[i].value);
        put(uart + 0x0C, cases[i].brr);
        put(uart, 9);
        assert_int_equal(get(uart + 0x1C), 0x2000C0); /* TEACK */
        check_frame(uart + 0x28, uart + 0x1C);
    }
}

TEST(lpuart_v2_has_256_times_the_divider_in_brr)
{
    open_mcu("stm32l452re");
    const uint32_t uart = under_test(&lpuart_v2, 0x40008000);
    put(uart + 0x0C, 256 * 400);
    put(uart, 9);
    check_frame(uart + 0x28, uart + 0x1C);
}

RUN_TESTS(T(i2c_v1_clears_addr_by_sr1_and_then_sr2), T(i2c_v2_counts_its_bytes_and_reads_back),
          T(spi_v1_sends_one_frame_for_each_write_and_overruns),
          T(spi_v2_packs_two_frames_into_a_half_word), T(spi_v3_has_a_fifo_of_16_bytes),
          T(spi_v3_limited_has_one_of_8), T(uart_v1_sends_only_when_enabled_and_receives),
          T(uart_v2_runs_on_the_clock_that_rcc_selects),
          T(lpuart_v2_has_256_times_the_divider_in_brr))
