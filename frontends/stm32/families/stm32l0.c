/* The STM32L0, of RM0367 and RM0377. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40021000
#define PWR 0x40007000

static const struct routing adc1 = {.adc_inputs = {{0, 7, 'A', 0},
                                                   {8, 9, 'B', 0},
                                                   {10, 15, 'C', 0},
                                                   {17, 17, VREFINT, 0},
                                                   {18, 18, VSENSE, 0}}};
static const struct routing i2c1 = {
    .pins = {{{'A', 4, 3}, {'A', 9, 1}, {'A', 9, 6}, {'B', 6, 1}, {'B', 8, 4}},
             {{'A', 10, 1}, {'A', 10, 6}, {'A', 13, 3}, {'B', 7, 1}, {'B', 9, 4}}},
    .dma = {{{1, 3, 6}, {1, 7, 6}}, {{1, 2, 6}, {1, 6, 6}}}};
static const struct routing i2c2 = {
    .pins = {{{'B', 10, 6}, {'B', 13, 5}}, {{'B', 11, 6}, {'B', 14, 5}}},
    .dma = {{{1, 5, 7}}, {{1, 4, 7}}}};
static const struct routing spi1 = {
    .pins = {{{'A', 5, 0}, {'A', 13, 5}, {'B', 3, 0}, {'B', 13, 0}, {'E', 13, 2}},
             {{'A', 7, 0}, {'A', 12, 0}, {'B', 1, 1}, {'B', 5, 0}, {'B', 15, 0}, {'E', 15, 2}},
             {{'A', 6, 0},
              {'A', 11, 0},
              {'A', 14, 5},
              {'B', 0, 1},
              {'B', 4, 0},
              {'B', 14, 0},
              {'E', 14, 2}},
             {{'A', 4, 0}, {'A', 15, 0}, {'B', 8, 5}, {'B', 12, 0}, {'E', 12, 2}}},
    .dma = {{{1, 2, 1}}, {{1, 3, 1}}}};
static const struct routing spi2 = {.pins = {{{'B', 10, 5}, {'B', 13, 0}, {'D', 1, 1}},
                                             {{'B', 15, 0}, {'C', 3, 2}, {'D', 4, 1}},
                                             {{'B', 14, 0}, {'C', 2, 2}, {'D', 3, 2}},
                                             {{'B', 9, 5}, {'B', 12, 0}, {'D', 0, 1}}},
                                    .dma = {{{1, 4, 2}, {1, 6, 2}}, {{1, 5, 2}, {1, 7, 2}}}};
static const struct routing i2c3 = {
    .pins = {{{'A', 8, 7}, {'C', 0, 7}}, {{'B', 4, 7}, {'C', 1, 7}, {'C', 9, 7}}},
    .dma = {{{1, 5, 14}, {1, 7, 14}}, {{1, 4, 14}, {1, 6, 14}}}};

static const struct peripheral_config peripherals[] = {
    {ALWAYS_ON("RCC", &rcc_v1, RCC)},
    {ALWAYS_ON("PWR", &pwr_v1, PWR)},
    {ALWAYS_ON("IWDG", &iwdg_v1, 0x40003000)},
    {ALWAYS_ON("CRC", &crc_v1, 0x40023000)},
    {ALWAYS_ON("FLASH", &flash_pecr, 0x40022000)},
    {ALWAYS_ON("EXTI", &exti_v1, 0x40010400)},
    {"SYSCFG", &syscfg_v1, 0x40010000, APB2, {0x34, 0}, IRQ(NO_IRQ)},
    {"RTC", &rtc_v2, 0x40002800, AHB, {0, 0}, IRQS(2, 2)},
    {"DMA1", &dma_channels, 0x40020000, AHB, {0x30, 0}, IRQ(NO_IRQ)},
    {"ADC1", &adc_chselr_v1, 0x40012400, APB2, {0x34, 9}, IRQ(12), .routing = &adc1},
    {"WWDG", &wwdg_v1, 0x40002C00, APB1, {0x38, 11}, IRQ(0)},
    {"TIM2", &tim_16_bit, 0x40000000, APB1, {0x38, 0}, IRQ(15)},
    {"TIM3", &tim_16_bit, 0x40000400, APB1, {0x38, 1}, IRQ(16)},
    {"TIM6", &tim_16_bit, 0x40001000, APB1, {0x38, 4}, IRQ(17)},
    {"TIM7", &tim_16_bit, 0x40001400, APB1, {0x38, 5}, IRQ(18)},
    {"I2C1", &i2c_v2, 0x40005400, APB1, {0x38, 21}, IRQ(23), {0x4C, 12}, &i2c_l0, &i2c1},
    {"I2C2", &i2c_v2, 0x40005800, APB1, {0x38, 22}, IRQ(24), .routing = &i2c2},
    {"SPI1", &spi_v1, 0x40013000, APB2, {0x34, 12}, IRQ(25), .routing = &spi1},
    {"SPI2", &spi_v1, 0x40003800, APB1, {0x38, 14}, IRQ(26), .routing = &spi2},
    {"USART1", &uart_v2, 0x40013800, APB2, {0x34, 14}, IRQ(27), {0x4C, 0}, &uart_l0},
    {"USART2", &uart_v2, 0x40004400, APB1, {0x38, 17}, IRQ(28), {0x4C, 2}, &uart_l0},
    {"USART4", &uart_v2, 0x40004C00, APB1, {0x38, 19}, IRQ(14)},
    {"USART5", &uart_v2, 0x40005000, APB1, {0x38, 20}, IRQ(14)},
    {"LPUART1", &lpuart_v2, 0x40004800, APB1, {0x38, 18}, IRQ(29), {0x4C, 10}, &uart_l0},
    {"I2C3", &i2c_v2, 0x40007800, APB1, {0x38, 30}, IRQ(21), {0x4C, 16}, &i2c_l0, &i2c3},
    {"LPTIM1", &lptim_v1, 0x40007C00, APB1, {0x38, 31}, IRQ(13), {0x4C, 18}, &lptim_l0},
    {"TIM21", &tim_16_bit, 0x40010800, APB2, {0x34, 2}, IRQ(20)},
    {"TIM22", &tim_16_bit, 0x40011400, APB2, {0x34, 5}, IRQ(22)},
    {0},
};

static const struct status_flag status_flags[] = {
    {RCC, 2, RCC, 0},               /* HSI16RDYF */
    {RCC, 4, RCC, 3},               /* HSI16DIVF */
    {RCC, 9, RCC, 8},               /* MSIRDY */
    {RCC, 17, RCC, 16},             /* HSERDY */
    {RCC, 25, RCC, 24},             /* PLLRDY */
    {RCC + 0x08, 1, RCC + 0x08, 0}, /* HSI48RDY */
    {RCC + 0x50, 1, RCC + 0x50, 0}, /* LSIRDY */
    {RCC + 0x50, 9, RCC + 0x50, 8}, /* LSERDY */
    {PWR + 0x04, 3, ALWAYS_1, 0},   /* VREFINTRDYF */
    {PWR + 0x04, 5, PWR, 14},       /* REGLPF */
    {0x40010020, 30, ALWAYS_1, 0},  /* SYSCFG's VREFINT_RDYF */
    {0x40025004, 0, ALWAYS_1, 0},   /* RNG's DRDY */
    {0},
};

static const struct register_value reset_values[] = {
    {RCC, 0x300},             /* CR */
    {RCC + 0x04, 0xB000},     /* ICSCR */
    {PWR, 0x1000},            /* CR */
    {0x40025008, 0x5E651A17}, /* RNG_DR */
    {0x40015800, 0x20086447}, /* DBG_IDCODE */
    {0},
};

const struct stm32_family stm32l0 = {
    .name = "stm32l0",
    .cortex = CORTEX_M0_PLUS,
    .max_hertz = MEGAHERTZ(32),
    .flash_bytes = KIB(192),
    .flash_page_bytes = 128,
    .ram_bytes = KIB(20),
    .eeprom_bytes = KIB(6),
    .flash_erases_to_zero = true,
    .rcc = &rcc_l0,
    .wakeup_pins = {{'A', 0}, {'C', 13}, {'A', 2}},
    .gpio = &gpio_v2,
    .gpio_base = 0x50000000,
    .moder = {0xEBFFFCFF, 0xFFFFFFFF, 0xFFFFFFFF},
    .gpio_enable = 0x2C,
    .ports = {{'A', 0}, {'B', 1}, {'C', 2}, {'D', 3}, {'E', 4}, {'F', 5}, {'G', 6}, {'H', 7}},
    .exticr_has_h_after_e = true,
    .exti_irqs = {5, 5, 6, 6, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7},
    .rtc_lines = {20, 17},
    .dma_irqs = {{9, 10, 10, 11, 11, 11, 11}},
    .has_cselr = true,
    .uid = {0x1FF80050, 0x1FF80054, 0x1FF80064},
    .flash_size = 0x1FF8007C,
    .vrefint_cal = 0x1FF80078,
    .ts_cal = {0x1FF8007A, 0x1FF8007E},
    .cal_millivolts = 3000,
    .cal_celsius = 130,
    .peripherals = peripherals,
    .status_flags = status_flags,
    .reset_values = reset_values,
};
