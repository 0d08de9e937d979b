/* The STM32L1, of RM0038. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40023800
#define PWR 0x40007000

static const struct routing adc1 = {.adc_inputs = {{0, 7, 'A', 0},
                                                   {8, 9, 'B', 0},
                                                   {10, 15, 'C', 0},
                                                   {16, 16, VSENSE, 0},
                                                   {17, 17, VREFINT, 0},
                                                   {18, 21, 'B', 12},
                                                   {22, 25, 'E', 7}}};
static const struct routing i2c1 = {
    .pins = {{{'B', 6, 4}, {'B', 8, 4}}, {{'B', 7, 4}, {'B', 9, 4}}},
    .dma = {{{1, 7, NO_SELECTION}}, {{1, 6, NO_SELECTION}}}};
static const struct routing i2c2 = {.pins = {{{'B', 10, 4}}, {{'B', 11, 4}}},
                                    .dma = {{{1, 5, NO_SELECTION}}, {{1, 4, NO_SELECTION}}}};
static const struct routing spi1 = {.pins = {{{'A', 5, 5}, {'B', 3, 5}, {'E', 13, 5}},
                                             {{'A', 7, 5}, {'A', 12, 5}, {'B', 5, 5}, {'E', 15, 5}},
                                             {{'A', 6, 5}, {'A', 11, 5}, {'B', 4, 5}, {'E', 14, 5}},
                                             {{'A', 4, 5}, {'A', 15, 5}, {'E', 12, 5}}},
                                    .dma = {{{1, 2, NO_SELECTION}}, {{1, 3, NO_SELECTION}}}};
static const struct routing spi2 = {.pins = {{{'B', 13, 5}, {'D', 1, 5}},
                                             {{'B', 15, 5}, {'D', 4, 5}},
                                             {{'B', 14, 5}, {'D', 3, 5}},
                                             {{'B', 12, 5}, {'D', 0, 5}}},
                                    .dma = {{{1, 4, NO_SELECTION}}, {{1, 5, NO_SELECTION}}}};
static const struct routing spi3 = {.pins = {{{'B', 3, 6}, {'C', 10, 6}},
                                             {{'B', 5, 6}, {'C', 12, 6}},
                                             {{'B', 4, 6}, {'C', 11, 6}},
                                             {{'A', 4, 6}, {'A', 15, 6}}},
                                    .dma = {{{2, 1, NO_SELECTION}}, {{2, 2, NO_SELECTION}}}};

static const struct peripheral_config peripherals[] = {
    {ALWAYS_ON("RCC", &rcc_v1, RCC)},
    {ALWAYS_ON("PWR", &pwr_v1, PWR)},
    {ALWAYS_ON("IWDG", &iwdg_v1, 0x40003000)},
    {ALWAYS_ON("CRC", &crc_v1, 0x40023000)},
    {ALWAYS_ON("FLASH", &flash_pecr, 0x40023C00)},
    {ALWAYS_ON("EXTI", &exti_v1, 0x40010400)},
    {"SYSCFG", &syscfg_v1, 0x40010000, APB2, {0x20, 0}, IRQ(NO_IRQ)},
    {"RTC", &rtc_v2, 0x40002800, AHB, {0, 0}, IRQS(3, 41)},
    {"DMA1", &dma_channels, 0x40026000, AHB, {0x1C, 24}, IRQ(NO_IRQ)},
    {"DMA2", &dma_channels, 0x40026400, AHB, {0x1C, 25}, IRQ(NO_IRQ)},
    {"ADC1", &adc_sr_v3, 0x40012400, APB2, {0x20, 9}, IRQ(18), .routing = &adc1},
    {"TIM2", &tim_16_bit, 0x40000000, APB1, {0x24, 0}, IRQ(28)},
    {"TIM3", &tim_16_bit, 0x40000400, APB1, {0x24, 1}, IRQ(29)},
    {"TIM4", &tim_16_bit, 0x40000800, APB1, {0x24, 2}, IRQ(30)},
    {"I2C1", &i2c_v1, 0x40005400, APB1, {0x24, 21}, IRQS(31, 32), .routing = &i2c1},
    {"I2C2", &i2c_v1, 0x40005800, APB1, {0x24, 22}, IRQS(33, 34), .routing = &i2c2},
    {"SPI1", &spi_v1, 0x40013000, APB2, {0x20, 12}, IRQ(35), .routing = &spi1},
    {"SPI2", &spi_v1, 0x40003800, APB1, {0x24, 14}, IRQ(36), .routing = &spi2},
    {"USART1", &uart_v1, 0x40013800, APB2, {0x20, 14}, IRQ(37)},
    {"USART2", &uart_v1, 0x40004400, APB1, {0x24, 17}, IRQ(38)},
    {"USART3", &uart_v1, 0x40004800, APB1, {0x24, 18}, IRQ(39)},
    {"WWDG", &wwdg_v1, 0x40002C00, APB1, {0x24, 11}, IRQ(0)},
    {"TIM5", &tim_32_bit, 0x40000C00, APB1, {0x24, 3}, IRQ(46)},
    {"TIM6", &tim_16_bit, 0x40001000, APB1, {0x24, 4}, IRQ(43)},
    {"TIM7", &tim_16_bit, 0x40001400, APB1, {0x24, 5}, IRQ(44)},
    {"SPI3", &spi_v1, 0x40003C00, APB1, {0x24, 15}, IRQ(47), .routing = &spi3},
    {"UART4", &uart_v1, 0x40004C00, APB1, {0x24, 19}, IRQ(48)},
    {"UART5", &uart_v1, 0x40005000, APB1, {0x24, 20}, IRQ(49)},
    {"TIM9", &tim_16_bit, 0x40010800, APB2, {0x20, 2}, IRQ(25)},
    {"TIM10", &tim_16_bit, 0x40010C00, APB2, {0x20, 3}, IRQ(26)},
    {"TIM11", &tim_16_bit, 0x40011000, APB2, {0x20, 4}, IRQ(27)},
    {0},
};

static const struct status_flag status_flags[] = {
    {RCC, 1, RCC, 0},               /* HSIRDY */
    {RCC, 9, RCC, 8},               /* MSIRDY */
    {RCC, 17, RCC, 16},             /* HSERDY */
    {RCC, 25, RCC, 24},             /* PLLRDY */
    {RCC + 0x34, 1, RCC + 0x34, 0}, /* LSIRDY */
    {RCC + 0x34, 9, RCC + 0x34, 8}, /* LSERDY */
    {PWR + 0x04, 3, ALWAYS_1, 0},   /* VREFINTRDYF */
    {PWR + 0x04, 5, PWR, 14},       /* REGLPF */
    {0x40012700, 6, 0x40012408, 0}, /* ADC's ADONS1 */
    {0},
};

static const struct register_value reset_values[] = {
    {RCC, 0x300},             /* CR */
    {RCC + 0x04, 0xB000},     /* ICSCR */
    {PWR, 0x1000},            /* CR */
    {0xE0042000, 0x10006437}, /* DBGMCU_IDCODE */
    {0},
};

const struct stm32_family stm32l1 = {
    .name = "stm32l1",
    .cortex = CORTEX_M3,
    .max_hertz = MEGAHERTZ(32),
    .flash_bytes = KIB(512),
    .flash_page_bytes = 256,
    .ram_bytes = KIB(80),
    .eeprom_bytes = KIB(16),
    .flash_erases_to_zero = true,
    .rcc = &rcc_l1,
    .wakeup_pins = {{'A', 0}, {'C', 13}, {'E', 6}},
    .gpio = &gpio_v2,
    .gpio_base = 0x40020000,
    .moder = {0xA8000000, 0x280},
    .gpio_enable = 0x1C,
    .ports = {{'A', 0}, {'B', 1}, {'C', 2}, {'D', 3}, {'E', 4}, {'H', 5}, {'F', 6}, {'G', 7}},
    .exticr_has_h_after_e = true,
    .exti_irqs = {6, 7, 8, 9, 10, 23, 23, 23, 23, 23, 40, 40, 40, 40, 40, 40},
    .rtc_lines = {20, 17},
    .dma_irqs = {{11, 12, 13, 14, 15, 16, 17}, {50, 51, 52, 53, 54}},
    .uid = {0x1FF800D0, 0x1FF800D4, 0x1FF800E4},
    .flash_size = 0x1FF800CC,
    .vrefint_cal = 0x1FF800F8,
    .ts_cal = {0x1FF800FA, 0x1FF800FE},
    .factory_copy_below = 0x80,
    .cal_millivolts = 3000,
    .cal_celsius = 110,
    .peripherals = peripherals,
    .status_flags = status_flags,
    .reset_values = reset_values,
};
