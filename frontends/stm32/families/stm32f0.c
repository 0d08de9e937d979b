/* The STM32F0, of RM0091 and RM0360. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40021000
#define PWR 0x40007000

static const struct routing adc1 = {.adc_inputs = {{0, 7, 'A', 0},
                                                   {8, 9, 'B', 0},
                                                   {10, 15, 'C', 0},
                                                   {16, 16, VSENSE, 0},
                                                   {17, 17, VREFINT, 0}}};
static const struct routing i2c1 = {
    .pins = {{{'A', 9, 4}, {'A', 11, 5}, {'B', 6, 1}, {'B', 8, 1}, {'B', 10, 1}, {'F', 1, 1}},
             {{'A', 10, 4}, {'A', 12, 5}, {'B', 7, 1}, {'B', 9, 1}, {'B', 11, 1}, {'F', 0, 1}}},
    .dma = {{{1, 3, NO_SELECTION}, {1, 7, NO_SELECTION}},
            {{1, 2, NO_SELECTION}, {1, 6, NO_SELECTION}}}};
static const struct routing i2c2 = {.pins = {{{'A', 11, 5}, {'B', 10, 1}, {'B', 13, 5}},
                                             {{'A', 12, 5}, {'B', 11, 1}, {'B', 14, 5}}},
                                    .dma = {{{1, 5, NO_SELECTION}, {2, 2, NO_SELECTION}},
                                            {{1, 4, NO_SELECTION}, {2, 1, NO_SELECTION}}}};
static const struct routing spi1 = {
    .pins = {{{'A', 5, 0}, {'B', 3, 0}, {'B', 13, 0}, {'E', 13, 1}},
             {{'A', 7, 0}, {'B', 5, 0}, {'B', 15, 0}, {'E', 15, 1}},
             {{'A', 6, 0}, {'B', 4, 0}, {'B', 14, 0}, {'E', 14, 1}},
             {{'A', 4, 0}, {'A', 15, 0}, {'B', 12, 0}, {'E', 12, 1}}},
    .dma = {{{1, 2, NO_SELECTION}, {2, 3, NO_SELECTION}},
            {{1, 3, NO_SELECTION}, {2, 4, NO_SELECTION}}}};
static const struct routing spi2 = {.pins = {{{'B', 10, 5}, {'B', 13, 0}, {'D', 1, 1}},
                                             {{'B', 15, 0}, {'C', 3, 1}, {'D', 4, 1}},
                                             {{'B', 14, 0}, {'C', 2, 1}, {'D', 3, 1}},
                                             {{'B', 9, 5}, {'B', 12, 0}, {'D', 0, 1}}},
                                    .dma = {{{1, 4, NO_SELECTION}, {1, 6, NO_SELECTION}},
                                            {{1, 5, NO_SELECTION}, {1, 7, NO_SELECTION}}}};

static const struct peripheral_config peripherals[] = {
    {ALWAYS_ON("RCC", &rcc_v1, RCC)},
    {ALWAYS_ON("PWR", &pwr_v1, PWR)},
    {ALWAYS_ON("IWDG", &iwdg_v1, 0x40003000)},
    {ALWAYS_ON("CRC", &crc_v1, 0x40023000)},
    {ALWAYS_ON("FLASH", &flash_v1, 0x40022000)},
    {ALWAYS_ON("EXTI", &exti_v1, 0x40010400)},
    {"SYSCFG", &syscfg_v1, 0x40010000, APB1, {0x18, 0}, IRQ(NO_IRQ)},
    {"RTC", &rtc_v2, 0x40002800, AHB, {0, 0}, IRQS(2, 2)},
    {"DMA1", &dma_channels, 0x40020000, AHB, {0x14, 0}, IRQ(NO_IRQ)},
    {"DMA2", &dma_channels, 0x40020400, AHB, {0x14, 1}, IRQ(NO_IRQ)},
    {"ADC1", &adc_chselr_v1, 0x40012400, APB1, {0x18, 9}, IRQ(12), .routing = &adc1},
    {"WWDG", &wwdg_v1, 0x40002C00, APB1, {0x1C, 11}, IRQ(0)},
    {"TIM2", &tim_32_bit, 0x40000000, APB1, {0x1C, 0}, IRQ(15)},
    {"TIM3", &tim_16_bit, 0x40000400, APB1, {0x1C, 1}, IRQ(16)},
    {"TIM6", &tim_16_bit, 0x40001000, APB1, {0x1C, 4}, IRQ(17)},
    {"TIM7", &tim_16_bit, 0x40001400, APB1, {0x1C, 5}, IRQ(18)},
    {"I2C1", &i2c_v2, 0x40005400, APB1, {0x1C, 21}, IRQ(23), {0x30, 4}, &i2c_f0, &i2c1},
    {"I2C2", &i2c_v2, 0x40005800, APB1, {0x1C, 22}, IRQ(24), .routing = &i2c2},
    {"SPI1", &spi_v2, 0x40013000, APB1, {0x18, 12}, IRQ(25), .routing = &spi1},
    {"SPI2", &spi_v2, 0x40003800, APB1, {0x1C, 14}, IRQ(26), .routing = &spi2},
    {"USART1", &uart_v2, 0x40013800, APB1, {0x18, 14}, IRQ(27), {0x30, 0}, &uart_f0},
    {"USART2", &uart_v2, 0x40004400, APB1, {0x1C, 17}, IRQ(28), {0x30, 16}, &uart_f0},
    {"TIM1", &tim_16_bit, 0x40012C00, APB1, {0x18, 11}, IRQS(13, 14)},
    {"TIM14", &tim_16_bit, 0x40002000, APB1, {0x1C, 8}, IRQ(19)},
    {"TIM15", &tim_16_bit, 0x40014000, APB1, {0x18, 16}, IRQ(20)},
    {"TIM16", &tim_16_bit, 0x40014400, APB1, {0x18, 17}, IRQ(21)},
    {"TIM17", &tim_16_bit, 0x40014800, APB1, {0x18, 18}, IRQ(22)},
    {"USART3", &uart_v2, 0x40004800, APB1, {0x1C, 18}, IRQ(29), {0x30, 18}, &uart_f0},
    {"USART4", &uart_v2, 0x40004C00, APB1, {0x1C, 19}, IRQ(29)},
    {"USART5", &uart_v2, 0x40005000, APB1, {0x1C, 20}, IRQ(29)},
    {"USART6", &uart_v2, 0x40011400, APB1, {0x18, 5}, IRQ(29)},
    {"USART7", &uart_v2, 0x40011800, APB1, {0x18, 6}, IRQ(29)},
    {"USART8", &uart_v2, 0x40011C00, APB1, {0x18, 7}, IRQ(29)},
    {0},
};

static const struct status_flag status_flags[] = {
    {RCC, 1, RCC, 0},                 /* HSIRDY */
    {RCC, 17, RCC, 16},               /* HSERDY */
    {RCC, 25, RCC, 24},               /* PLLRDY */
    {RCC, 27, RCC, 26},               /* PLL2RDY */
    {RCC, 29, RCC, 28},               /* PLL3RDY */
    {RCC + 0x20, 1, RCC + 0x20, 0},   /* LSERDY */
    {RCC + 0x24, 1, RCC + 0x24, 0},   /* LSIRDY */
    {0x40022000, 5, 0x40022000, 4},   /* PRFTBS */
    {RCC + 0x34, 1, RCC + 0x34, 0},   /* HSI14RDY */
    {RCC + 0x34, 17, RCC + 0x34, 16}, /* HSI48RDY */
    {PWR + 0x04, 2, ALWAYS_1, 0},     /* VREFINTRDY */
    {0},
};

static const struct register_value reset_values[] = {
    {RCC, 0x83},              /* CR */
    {0x40022000, 0x30},       /* FLASH_ACR */
    {0x40015800, 0x10006440}, /* DBGMCU_IDCODE */
    {0},
};

const struct stm32_family stm32f0 = {
    .name = "stm32f0",
    .cortex = CORTEX_M0,
    .max_hertz = MEGAHERTZ(48),
    .flash_bytes = KIB(256),
    .flash_page_bytes = KIB(2),
    .ram_bytes = KIB(32),
    .has_vectors_by_mem_mode = true,
    .rcc = &rcc_f0,
    .wakeup_pins =
        {{'A', 0}, {'C', 13}, {'E', 6}, {'A', 2}, {'C', 5}, {'B', 5}, {'B', 15}, {'F', 2}},
    .gpio = &gpio_v2,
    .gpio_base = 0x48000000,
    .moder = {0x28000000},
    .gpio_enable = 0x14,
    .ports = {{'A', 17}, {'B', 18}, {'C', 19}, {'D', 20}, {'E', 21}, {'F', 22}},
    .exti_irqs = {5, 5, 6, 6, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7},
    .rtc_lines = {20, 17},
    .dma_irqs = {{9, 10, 10, 11, 11, 11, 11}, {10, 10, 11, 11, 11}},
    .uid = {0x1FFFF7AC, 0x1FFFF7B0, 0x1FFFF7B4},
    .flash_size = 0x1FFFF7CC,
    .vrefint_cal = 0x1FFFF7BA,
    .ts_cal = {0x1FFFF7B8, 0x1FFFF7C2},
    .cal_millivolts = 3300,
    .cal_celsius = 110,
    .peripherals = peripherals,
    .status_flags = status_flags,
    .reset_values = reset_values,
    .subfamilies = {{"stm32f0", "stm32f0", .max_flash_bytes = KIB(64), .flash_page_bytes = KIB(1)},
                    {"stm32f07", "stm32f07", .flash_page_bytes = KIB(2)}},
};
