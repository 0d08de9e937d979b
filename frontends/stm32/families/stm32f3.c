/* The STM32F3, of RM0316. The ADC of the F37x is not here. */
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
    {"SYSCFG", KIND_SYSCFG, 0x40010000, APB2, {0x18, 0}, IRQ(NO_IRQ), BUS_CLOCK},
    {"RTC", KIND_RTC_V2, 0x40002800, AHB, {0, 0}, IRQS(3, 41), BUS_CLOCK},
    {"DMA1", KIND_DMA_CHANNELS, 0x40020000, AHB, {0x14, 0}, IRQ(NO_IRQ), BUS_CLOCK},
    {"DMA2", KIND_DMA_CHANNELS, 0x40020400, AHB, {0x14, 1}, IRQ(NO_IRQ), BUS_CLOCK},
    {"ADC1", KIND_ADC_L4, 0x50000000, AHB, {0x14, 28}, IRQ(18), BUS_CLOCK},
    {"ADC2", KIND_ADC_L4, 0x50000100, AHB, {0x14, 28}, IRQ(18), BUS_CLOCK},
    {"ADC3", KIND_ADC_L4, 0x50000400, AHB, {0x14, 29}, IRQ(47), BUS_CLOCK},
    {"ADC4", KIND_ADC_L4, 0x50000500, AHB, {0x14, 29}, IRQ(61), BUS_CLOCK},
    {"TIM2", KIND_TIM32, 0x40000000, APB1, {0x1C, 0}, IRQ(28), BUS_CLOCK},
    {"TIM3", KIND_TIM16, 0x40000400, APB1, {0x1C, 1}, IRQ(29), BUS_CLOCK},
    {"TIM4", KIND_TIM16, 0x40000800, APB1, {0x1C, 2}, IRQ(30), BUS_CLOCK},
    {"I2C1", KIND_I2C_V2, 0x40005400, APB1, {0x1C, 21}, IRQS(31, 32), {0x30, 4}, "HS"},
    {"I2C2", KIND_I2C_V2, 0x40005800, APB1, {0x1C, 22}, IRQS(33, 34), {0x30, 5}, "HS"},
    {"SPI1", KIND_SPI_V2, 0x40013000, APB2, {0x18, 12}, IRQ(35), BUS_CLOCK},
    {"SPI2", KIND_SPI_V2, 0x40003800, APB1, {0x1C, 14}, IRQ(36), BUS_CLOCK},
    {"USART1", KIND_UART_V2, 0x40013800, APB2, {0x18, 14}, IRQ(37), {0x30, 0}, "BSEH"},
    {"USART2", KIND_UART_V2, 0x40004400, APB1, {0x1C, 17}, IRQ(38), {0x30, 16}, "BSEH"},
    {"USART3", KIND_UART_V2, 0x40004800, APB1, {0x1C, 18}, IRQ(39), {0x30, 18}, "BSEH"},
    {"WWDG", KIND_WWDG, 0x40002C00, APB1, {0x1C, 11}, IRQ(0), BUS_CLOCK},
    {"SPI3", KIND_SPI_V2, 0x40003C00, APB1, {0x1C, 15}, IRQ(51), BUS_CLOCK},
    {"UART4", KIND_UART_V2, 0x40004C00, APB1, {0x1C, 19}, IRQ(52), BUS_CLOCK},
    {"UART5", KIND_UART_V2, 0x40005000, APB1, {0x1C, 20}, IRQ(53), BUS_CLOCK},
    {"TIM6", KIND_TIM16, 0x40001000, APB1, {0x1C, 4}, IRQ(54), BUS_CLOCK},
    {"TIM7", KIND_TIM16, 0x40001400, APB1, {0x1C, 5}, IRQ(55), BUS_CLOCK},
    {"TIM1", KIND_TIM16, 0x40012C00, APB2, {0x18, 11}, IRQS(25, 27), BUS_CLOCK},
    {"TIM8", KIND_TIM16, 0x40013400, APB2, {0x18, 13}, IRQS(44, 46), BUS_CLOCK},
    {"TIM15", KIND_TIM16, 0x40014000, APB2, {0x18, 16}, IRQ(24), BUS_CLOCK},
    {"TIM16", KIND_TIM16, 0x40014400, APB2, {0x18, 17}, IRQ(25), BUS_CLOCK},
    {"TIM17", KIND_TIM16, 0x40014800, APB2, {0x18, 18}, IRQ(26), BUS_CLOCK},
    {"I2C3", KIND_I2C_V2, 0x40007800, APB1, {0x1C, 30}, IRQS(72, 73), {0x30, 6}, "HS"},
    {"SPI4", KIND_SPI_V2, 0x40013C00, APB2, {0x18, 15}, IRQ(84), BUS_CLOCK},
    {"TIM20", KIND_TIM16, 0x40015000, APB2, {0x18, 20}, IRQS(78, 80), BUS_CLOCK},
    {0},
};

static const struct routing routings[] = {
    {"ADC1", {"- A0 A1 A2 A3 F4 C0 C1 C2 C3 F2 B0 B1 B13 B11 A7 ts - vr"}, {NULL}},
    {"ADC2", {"- A4 A5 A6 A7 C4 C0 C1 C2 C3 F2 C5 B2 B12 B14 B15 - - vr"}, {NULL}},
    {"ADC3", {"- B1 E9 E13 - B13 E8 D10 D11 D12 D13 D14 B0 E7 E10 E11 E12 - vr"}, {NULL}},
    {"ADC4", {"- E14 E15 B12 B14 B15 E8 D10 D11 D12 D13 D14 D8 D9 - - - - vr"}, {NULL}},
    {"I2C1", {"A15:4 B6:4 B8:4", "A14:4 B7:4 B9:4"}, {"1.7 1.3 1.5", "1.6 1.2 1.4"}},
    {"I2C2", {"A9:4 F1:4 F6:4", "A10:4 F0:4 F7:4"}, {"1.5", "1.4"}},
    {"SPI1",
     {"A5:5 A12:6 B3:5 C7:5", "A7:5 B0:5 B5:5 C9:5 F6:5", "A6:5 A13:6 B4:5 C8:5",
      "A4:5 A11:6 A15:5 C6:5"},
     {"1.2 1.4 1.6", "1.3 1.5 1.7"}},
    {"SPI2",
     {"A8:5 B8:5 B10:5 B13:5 D7:5 D8:5 F1:5 F9:5 F10:5", "A10:5 A11:5 B15:5 C3:5 D4:5",
      "A9:5 A10:5 B14:5 C2:5 D3:5", "A11:5 B9:5 B12:5 D6:5 D15:6 F0:5"},
     {"1.4", "1.5"}},
    {"SPI3",
     {"A1:6 B3:6 C10:6", "A3:6 B5:6 C12:6", "A2:6 B4:6 C11:6", "A4:6 A15:6"},
     {"2.1 1.2", "2.2 1.3"}},
    {"I2C3", {"A8:3", "B5:8 C9:3"}, {"1.2", "1.1"}},
    {"SPI4", {"E2:5 E12:5", "E6:5 E14:5", "E5:5 E13:5", "E3:5 E4:5 E11:5"}, {"2.4", "2.5"}},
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
    /* VREFINT */
    {PWR + 0x04, 3, ALWAYS_1, 0},
    {0},
};

static const struct preset presets[] = {
    {RCC, 0x83},              /* CR */
    {0x40022000, 0x30},       /* FLASH_ACR */
    {0xE0042000, 0x10036422}, /* DBGMCU_IDCODE */
    {0},
};

const struct stm32_family stm32f3 = {
    .name = "stm32f3",
    .cortex = CORTEX_M4,
    .most_hertz = MEGAHERTZ(72),
    .flash_bytes = KIB(512),
    .ram_bytes = KIB(64),
    .other_ram = {0x10000000, KIB(16)},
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
    .wakeup_pins = "A0 C13 E6",
    .gpio_base = 0x48000000,
    .moder = {0xA8000000, 0x280},
    .gpio_enable = {0x14, 17},
    .ports = "ABCDEFGH",
    .exti_irqs = {6, 7, 8, 9, 10, 23, 23, 23, 23, 23, 40, 40, 40, 40, 40, 40},
    .rtc_lines = {20, 17},
    .dma_irqs = {{11, 12, 13, 14, 15, 16, 17}, {56, 57, 58, 59, 60}},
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
