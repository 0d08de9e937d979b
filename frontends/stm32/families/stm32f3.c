/* The STM32F3, of RM0316. The ADC of the F37x is not modelled. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40021000
#define PWR 0x40007000

static const struct routing adc1 = {.adc_inputs = {{1, 4, 'A', 0},
                                                   {5, 5, 'F', 4},
                                                   {6, 9, 'C', 0},
                                                   {10, 10, 'F', 2},
                                                   {11, 12, 'B', 0},
                                                   {13, 13, 'B', 13},
                                                   {14, 14, 'B', 11},
                                                   {15, 15, 'A', 7},
                                                   {16, 16, VSENSE, 0},
                                                   {18, 18, VREFINT, 0}}};
static const struct routing adc2 = {.adc_inputs = {{1, 4, 'A', 4},
                                                   {5, 5, 'C', 4},
                                                   {6, 9, 'C', 0},
                                                   {10, 10, 'F', 2},
                                                   {11, 11, 'C', 5},
                                                   {12, 12, 'B', 2},
                                                   {13, 13, 'B', 12},
                                                   {14, 15, 'B', 14},
                                                   {18, 18, VREFINT, 0}}};
static const struct routing adc3 = {.adc_inputs = {{1, 1, 'B', 1},
                                                   {2, 2, 'E', 9},
                                                   {3, 3, 'E', 13},
                                                   {5, 5, 'B', 13},
                                                   {6, 6, 'E', 8},
                                                   {7, 11, 'D', 10},
                                                   {12, 12, 'B', 0},
                                                   {13, 13, 'E', 7},
                                                   {14, 16, 'E', 10},
                                                   {18, 18, VREFINT, 0}}};
static const struct routing adc4 = {.adc_inputs = {{1, 2, 'E', 14},
                                                   {3, 3, 'B', 12},
                                                   {4, 5, 'B', 14},
                                                   {6, 6, 'E', 8},
                                                   {7, 11, 'D', 10},
                                                   {12, 13, 'D', 8},
                                                   {18, 18, VREFINT, 0}}};
static const struct routing i2c1 = {
    .pins = {{{'A', 15, 4}, {'B', 6, 4}, {'B', 8, 4}}, {{'A', 14, 4}, {'B', 7, 4}, {'B', 9, 4}}},
    .dma = {{{1, 7, NO_SELECTION}, {1, 3, NO_SELECTION}, {1, 5, NO_SELECTION}},
            {{1, 6, NO_SELECTION}, {1, 2, NO_SELECTION}, {1, 4, NO_SELECTION}}}};
static const struct routing i2c2 = {
    .pins = {{{'A', 9, 4}, {'F', 1, 4}, {'F', 6, 4}}, {{'A', 10, 4}, {'F', 0, 4}, {'F', 7, 4}}},
    .dma = {{{1, 5, NO_SELECTION}}, {{1, 4, NO_SELECTION}}}};
static const struct routing spi1 = {
    .pins = {{{'A', 5, 5}, {'A', 12, 6}, {'B', 3, 5}, {'C', 7, 5}},
             {{'A', 7, 5}, {'B', 0, 5}, {'B', 5, 5}, {'C', 9, 5}, {'F', 6, 5}},
             {{'A', 6, 5}, {'A', 13, 6}, {'B', 4, 5}, {'C', 8, 5}},
             {{'A', 4, 5}, {'A', 11, 6}, {'A', 15, 5}, {'C', 6, 5}}},
    .dma = {{{1, 2, NO_SELECTION}, {1, 4, NO_SELECTION}, {1, 6, NO_SELECTION}},
            {{1, 3, NO_SELECTION}, {1, 5, NO_SELECTION}, {1, 7, NO_SELECTION}}}};
static const struct routing spi2 = {
    .pins = {{{'A', 8, 5},
              {'B', 8, 5},
              {'B', 10, 5},
              {'B', 13, 5},
              {'D', 7, 5},
              {'D', 8, 5},
              {'F', 1, 5},
              {'F', 9, 5},
              {'F', 10, 5}},
             {{'A', 10, 5}, {'A', 11, 5}, {'B', 15, 5}, {'C', 3, 5}, {'D', 4, 5}},
             {{'A', 9, 5}, {'A', 10, 5}, {'B', 14, 5}, {'C', 2, 5}, {'D', 3, 5}},
             {{'A', 11, 5}, {'B', 9, 5}, {'B', 12, 5}, {'D', 6, 5}, {'D', 15, 6}, {'F', 0, 5}}},
    .dma = {{{1, 4, NO_SELECTION}}, {{1, 5, NO_SELECTION}}}};
static const struct routing spi3 = {.pins = {{{'A', 1, 6}, {'B', 3, 6}, {'C', 10, 6}},
                                             {{'A', 3, 6}, {'B', 5, 6}, {'C', 12, 6}},
                                             {{'A', 2, 6}, {'B', 4, 6}, {'C', 11, 6}},
                                             {{'A', 4, 6}, {'A', 15, 6}}},
                                    .dma = {{{2, 1, NO_SELECTION}, {1, 2, NO_SELECTION}},
                                            {{2, 2, NO_SELECTION}, {1, 3, NO_SELECTION}}}};
static const struct routing i2c3 = {.pins = {{{'A', 8, 3}}, {{'B', 5, 8}, {'C', 9, 3}}},
                                    .dma = {{{1, 2, NO_SELECTION}}, {{1, 1, NO_SELECTION}}}};
static const struct routing spi4 = {.pins = {{{'E', 2, 5}, {'E', 12, 5}},
                                             {{'E', 6, 5}, {'E', 14, 5}},
                                             {{'E', 5, 5}, {'E', 13, 5}},
                                             {{'E', 3, 5}, {'E', 4, 5}, {'E', 11, 5}}},
                                    .dma = {{{2, 4, NO_SELECTION}}, {{2, 5, NO_SELECTION}}}};

static const struct peripheral_config peripherals[] = {
    {ALWAYS_ON("RCC", &rcc_v1, RCC)},
    {ALWAYS_ON("PWR", &pwr_v1, PWR)},
    {ALWAYS_ON("IWDG", &iwdg_v1, 0x40003000)},
    {ALWAYS_ON("CRC", &crc_v1, 0x40023000)},
    {ALWAYS_ON("FLASH", &flash_v1, 0x40022000)},
    {ALWAYS_ON("EXTI", &exti_v1, 0x40010400)},
    {"SYSCFG", &syscfg_v1, 0x40010000, APB2, {0x18, 0}, IRQ(NO_IRQ)},
    {"RTC", &rtc_v2, 0x40002800, AHB, {0, 0}, IRQS(3, 41)},
    {"DMA1", &dma_channels, 0x40020000, AHB, {0x14, 0}, IRQ(NO_IRQ)},
    {"DMA2", &dma_channels, 0x40020400, AHB, {0x14, 1}, IRQ(NO_IRQ)},
    {"ADC1", &adc_sqr_v1, 0x50000000, AHB, {0x14, 28}, IRQ(18), .routing = &adc1},
    {"ADC2", &adc_sqr_v1, 0x50000100, AHB, {0x14, 28}, IRQ(18), .routing = &adc2},
    {"ADC3", &adc_sqr_v1, 0x50000400, AHB, {0x14, 29}, IRQ(47), .routing = &adc3},
    {"ADC4", &adc_sqr_v1, 0x50000500, AHB, {0x14, 29}, IRQ(61), .routing = &adc4},
    {"TIM2", &tim_32_bit, 0x40000000, APB1, {0x1C, 0}, IRQ(28)},
    {"TIM3", &tim_16_bit, 0x40000400, APB1, {0x1C, 1}, IRQ(29)},
    {"TIM4", &tim_16_bit, 0x40000800, APB1, {0x1C, 2}, IRQ(30)},
    {"I2C1", &i2c_v2, 0x40005400, APB1, {0x1C, 21}, IRQS(31, 32), {0x30, 4}, &i2c_f0, &i2c1},
    {"I2C2", &i2c_v2, 0x40005800, APB1, {0x1C, 22}, IRQS(33, 34), {0x30, 5}, &i2c_f0, &i2c2},
    {"SPI1", &spi_v2, 0x40013000, APB2, {0x18, 12}, IRQ(35), .routing = &spi1},
    {"SPI2", &spi_v2, 0x40003800, APB1, {0x1C, 14}, IRQ(36), .routing = &spi2},
    {"USART1", &uart_v2, 0x40013800, APB2, {0x18, 14}, IRQ(37), {0x30, 0}, &uart_f0},
    {"USART2", &uart_v2, 0x40004400, APB1, {0x1C, 17}, IRQ(38), {0x30, 16}, &uart_f0},
    {"USART3", &uart_v2, 0x40004800, APB1, {0x1C, 18}, IRQ(39), {0x30, 18}, &uart_f0},
    {"WWDG", &wwdg_v1, 0x40002C00, APB1, {0x1C, 11}, IRQ(0)},
    {"SPI3", &spi_v2, 0x40003C00, APB1, {0x1C, 15}, IRQ(51), .routing = &spi3},
    {"UART4", &uart_v2, 0x40004C00, APB1, {0x1C, 19}, IRQ(52)},
    {"UART5", &uart_v2, 0x40005000, APB1, {0x1C, 20}, IRQ(53)},
    {"TIM6", &tim_16_bit, 0x40001000, APB1, {0x1C, 4}, IRQ(54)},
    {"TIM7", &tim_16_bit, 0x40001400, APB1, {0x1C, 5}, IRQ(55)},
    {"TIM1", &tim_16_bit, 0x40012C00, APB2, {0x18, 11}, IRQS(25, 27)},
    {"TIM8", &tim_16_bit, 0x40013400, APB2, {0x18, 13}, IRQS(44, 46)},
    {"TIM15", &tim_16_bit, 0x40014000, APB2, {0x18, 16}, IRQ(24)},
    {"TIM16", &tim_16_bit, 0x40014400, APB2, {0x18, 17}, IRQ(25)},
    {"TIM17", &tim_16_bit, 0x40014800, APB2, {0x18, 18}, IRQ(26)},
    {"I2C3", &i2c_v2, 0x40007800, APB1, {0x1C, 30}, IRQS(72, 73), {0x30, 6}, &i2c_f0, &i2c3},
    {"SPI4", &spi_v2, 0x40013C00, APB2, {0x18, 15}, IRQ(84), .routing = &spi4},
    {"TIM20", &tim_16_bit, 0x40015000, APB2, {0x18, 20}, IRQS(78, 80)},
    {0},
};

static const struct status_flag status_flags[] = {
    {RCC, 1, RCC, 0},               /* HSIRDY */
    {RCC, 17, RCC, 16},             /* HSERDY */
    {RCC, 25, RCC, 24},             /* PLLRDY */
    {RCC, 27, RCC, 26},             /* PLL2RDY */
    {RCC, 29, RCC, 28},             /* PLL3RDY */
    {RCC + 0x20, 1, RCC + 0x20, 0}, /* LSERDY */
    {RCC + 0x24, 1, RCC + 0x24, 0}, /* LSIRDY */
    {0x40022000, 5, 0x40022000, 4}, /* PRFTBS */
    {PWR + 0x04, 3, ALWAYS_1, 0},   /* VREFINTRDYF */
    {0},
};

static const struct register_value reset_values[] = {
    {RCC, 0x83},              /* CR */
    {0x40022000, 0x30},       /* FLASH_ACR */
    {0xE0042000, 0x10036422}, /* DBGMCU_IDCODE */
    {0},
};

const struct stm32_family stm32f3 = {
    .name = "stm32f3",
    .cortex = CORTEX_M4,
    .max_hertz = MEGAHERTZ(72),
    .flash_bytes = KIB(512),
    .flash_page_bytes = KIB(2),
    .ram_bytes = KIB(64),
    .other_ram = {0x10000000, KIB(16)},
    .rcc = &rcc_f0,
    .wakeup_pins = {{'A', 0}, {'C', 13}, {'E', 6}},
    .gpio = &gpio_v2,
    .gpio_base = 0x48000000,
    .moder = {0xA8000000, 0x280},
    .gpio_enable = 0x14,
    .ports =
        {{'A', 17}, {'B', 18}, {'C', 19}, {'D', 20}, {'E', 21}, {'F', 22}, {'G', 23}, {'H', 16}},
    .exti_irqs = {6, 7, 8, 9, 10, 23, 23, 23, 23, 23, 40, 40, 40, 40, 40, 40},
    .rtc_lines = {20, 17},
    .dma_irqs = {{11, 12, 13, 14, 15, 16, 17}, {56, 57, 58, 59, 60}},
    .uid = {0x1FFFF7AC, 0x1FFFF7B0, 0x1FFFF7B4},
    .flash_size = 0x1FFFF7CC,
    .vrefint_cal = 0x1FFFF7BA,
    .ts_cal = {0x1FFFF7B8, 0x1FFFF7C2},
    .cal_millivolts = 3300,
    .cal_celsius = 110,
    .peripherals = peripherals,
    .status_flags = status_flags,
    .reset_values = reset_values,
};
