/* The STM32F0, of RM0091 and RM0360. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40021000
#define PWR 0x40007000

static const struct unit units[] = {
    {ALWAYS_ON("RCC", KIND_RCC, RCC)},
    {ALWAYS_ON("PWR", KIND_PWR, PWR)},
    {ALWAYS_ON("IWDG", KIND_IWDG, 0x40003000)},
    {ALWAYS_ON("CRC", KIND_CRC, 0x40023000)},
    {ALWAYS_ON("FLASH", KIND_FLASH_F1, 0x40022000)},
    {ALWAYS_ON("EXTI", KIND_EXTI, 0x40010400)},
    {"SYSCFG", KIND_SYSCFG, 0x40010000, APB1, {0x18, 0}, IRQ(NO_IRQ), BUS_CLOCK},
    {"RTC", KIND_RTC_V2, 0x40002800, AHB, {0, 0}, IRQS(2, 2), BUS_CLOCK},
    {"DMA1", KIND_DMA_CHANNELS, 0x40020000, AHB, {0x14, 0}, IRQ(NO_IRQ), BUS_CLOCK},
    {"DMA2", KIND_DMA_CHANNELS, 0x40020400, AHB, {0x14, 1}, IRQ(NO_IRQ), BUS_CLOCK},
    {"ADC1", KIND_ADC_F0, 0x40012400, APB1, {0x18, 9}, IRQ(12), BUS_CLOCK},
    {"WWDG", KIND_WWDG, 0x40002C00, APB1, {0x1C, 11}, IRQ(0), BUS_CLOCK},
    {"TIM2", KIND_TIM32, 0x40000000, APB1, {0x1C, 0}, IRQ(15), BUS_CLOCK},
    {"TIM3", KIND_TIM16, 0x40000400, APB1, {0x1C, 1}, IRQ(16), BUS_CLOCK},
    {"TIM6", KIND_TIM16, 0x40001000, APB1, {0x1C, 4}, IRQ(17), BUS_CLOCK},
    {"TIM7", KIND_TIM16, 0x40001400, APB1, {0x1C, 5}, IRQ(18), BUS_CLOCK},
    {"I2C1", KIND_I2C_V2, 0x40005400, APB1, {0x1C, 21}, IRQ(23), {0x30, 4}, "HS"},
    {"I2C2", KIND_I2C_V2, 0x40005800, APB1, {0x1C, 22}, IRQ(24), BUS_CLOCK},
    {"SPI1", KIND_SPI_V2, 0x40013000, APB1, {0x18, 12}, IRQ(25), BUS_CLOCK},
    {"SPI2", KIND_SPI_V2, 0x40003800, APB1, {0x1C, 14}, IRQ(26), BUS_CLOCK},
    {"USART1", KIND_UART_V2, 0x40013800, APB1, {0x18, 14}, IRQ(27), {0x30, 0}, "BSEH"},
    {"USART2", KIND_UART_V2, 0x40004400, APB1, {0x1C, 17}, IRQ(28), {0x30, 16}, "BSEH"},
    {"TIM1", KIND_TIM16, 0x40012C00, APB1, {0x18, 11}, IRQS(13, 14), BUS_CLOCK},
    {"TIM14", KIND_TIM16, 0x40002000, APB1, {0x1C, 8}, IRQ(19), BUS_CLOCK},
    {"TIM15", KIND_TIM16, 0x40014000, APB1, {0x18, 16}, IRQ(20), BUS_CLOCK},
    {"TIM16", KIND_TIM16, 0x40014400, APB1, {0x18, 17}, IRQ(21), BUS_CLOCK},
    {"TIM17", KIND_TIM16, 0x40014800, APB1, {0x18, 18}, IRQ(22), BUS_CLOCK},
    {"USART3", KIND_UART_V2, 0x40004800, APB1, {0x1C, 18}, IRQ(29), {0x30, 18}, "BSEH"},
    {"USART4", KIND_UART_V2, 0x40004C00, APB1, {0x1C, 19}, IRQ(29), BUS_CLOCK},
    {"USART5", KIND_UART_V2, 0x40005000, APB1, {0x1C, 20}, IRQ(29), BUS_CLOCK},
    {"USART6", KIND_UART_V2, 0x40011400, APB1, {0x18, 5}, IRQ(29), BUS_CLOCK},
    {"USART7", KIND_UART_V2, 0x40011800, APB1, {0x18, 6}, IRQ(29), BUS_CLOCK},
    {"USART8", KIND_UART_V2, 0x40011C00, APB1, {0x18, 7}, IRQ(29), BUS_CLOCK},
    {0},
};

static const struct routing routings[] = {
    {"ADC1", {"A0 A1 A2 A3 A4 A5 A6 A7 B0 B1 C0 C1 C2 C3 C4 C5 ts vr"}, {NULL}},
    {"I2C1",
     {"A9:4 A11:5 B6:1 B8:1 B10:1 F1:1", "A10:4 A12:5 B7:1 B9:1 B11:1 F0:1"},
     {"1.3 1.7", "1.2 1.6"}},
    {"I2C2", {"A11:5 B10:1 B13:5", "A12:5 B11:1 B14:5"}, {"1.5 2.2", "1.4 2.1"}},
    {"SPI1",
     {"A5:0 B3:0 B13:0 E13:1", "A7:0 B5:0 B15:0 E15:1", "A6:0 B4:0 B14:0 E14:1",
      "A4:0 A15:0 B12:0 E12:1"},
     {"1.2 2.3", "1.3 2.4"}},
    {"SPI2",
     {"B10:5 B13:0 D1:1", "B15:0 C3:1 D4:1", "B14:0 C2:1 D3:1", "B9:5 B12:0 D0:1"},
     {"1.4 1.6", "1.5 1.7"}},
    {0},
};

static const struct follower followers[] = {
    /* HSI, HSE and the PLLs */
    {RCC, 1, RCC, 0},
    {RCC, 17, RCC, 16},
    {RCC, 25, RCC, 24},
    {RCC, 27, RCC, 26},
    {RCC, 29, RCC, 28},
    /* LSE */
    {RCC + 0x20, 1, RCC + 0x20, 0},
    /* LSI */
    {RCC + 0x24, 1, RCC + 0x24, 0},
    /* The prefetch buffer */
    {0x40022000, 5, 0x40022000, 4},
    /* HSI14 and HSI48 */
    {RCC + 0x34, 1, RCC + 0x34, 0},
    {RCC + 0x34, 17, RCC + 0x34, 16},
    /* VREFINT */
    {PWR + 0x04, 2, ALWAYS_1, 0},
    {0},
};

static const struct preset presets[] = {
    {RCC, 0x83},              /* CR */
    {0x40022000, 0x30},       /* FLASH_ACR */
    {0x40015800, 0x10006440}, /* DBGMCU_IDCODE */
    {0},
};

const struct stm32_family stm32f0 = {
    .name = "stm32f0",
    .cortex = CORTEX_M0,
    .most_hertz = MEGAHERTZ(48),
    .flash_bytes = KIB(256),
    .ram_bytes = KIB(32),
    .rcc = {.tree = clock_tree_f0,
            .cfgr = 0x04,
            .sw_bits = 2,
            .ready = {1, 17, 25, 1},
            .lse_on = {0x20, 0},
            .lsi_on = {0x24, 0},
            .rtcsel = {0x20, 8},
            .rmvf = {0x24, 24},
            .reset_distance = 0x0C,
            .hsi = MEGAHERTZ(8),
            .lsi = 40000},
    .pwr = PWR_F1,
    .wakeup_pins = "A0 C13 E6 A2 C5 B5 B15 F2",
    .gpio_base = 0x48000000,
    .moder = {0x28000000},
    .gpio_enable = {0x14, 17},
    .ports = "ABCDEF",
    .exti_irqs = {5, 5, 6, 6, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7},
    .rtc_lines = {20, 17},
    .dma_irqs = {{9, 10, 10, 11, 11, 11, 11}, {10, 10, 11, 11, 11}},
    .uid = 0x1FFFF7AC,
    .flash_size = 0x1FFFF7CC,
    .vrefint_cal = 0x1FFFF7BA,
    .ts_cal = {0x1FFFF7B8, 0x1FFFF7C2},
    .cal_millivolts = 3300,
    .cal_celsius = 110,
    .units = units,
    .routings = routings,
    .followers = followers,
    .presets = presets,
};
