/* The STM32G0, of RM0444. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40021000
#define PWR 0x40007000

static const struct unit units[] = {
    {ALWAYS_ON("RCC", KIND_RCC, RCC)},
    {ALWAYS_ON("PWR", KIND_PWR, PWR)},
    {ALWAYS_ON("IWDG", KIND_IWDG, 0x40003000)},
    {ALWAYS_ON("CRC", KIND_CRC, 0x40023000)},
    {ALWAYS_ON("FLASH", KIND_FLASH_L4, 0x40022000)},
    {ALWAYS_ON("EXTI", KIND_EXTI, 0x40021800)},
    {"SYSCFG", KIND_SYSCFG, 0x40010000, APB1, {0x40, 0}, IRQ(NO_IRQ), BUS_CLOCK},
    {"RTC", KIND_RTC_V3, 0x40002800, AHB, {0, 0}, IRQS(2, 2), BUS_CLOCK},
    {"DMA1", KIND_DMA_CHANNELS, 0x40020000, AHB, {0x38, 0}, IRQ(NO_IRQ), BUS_CLOCK},
    {"DMA2", KIND_DMA_CHANNELS, 0x40020400, AHB, {0x38, 1}, IRQ(NO_IRQ), BUS_CLOCK},
    {"ADC1", KIND_ADC_F0, 0x40012400, APB1, {0x40, 20}, IRQ(12), BUS_CLOCK},
    {"WWDG", KIND_WWDG, 0x40002C00, APB1, {0x3C, 11}, IRQ(0), BUS_CLOCK},
    {"TIM2", KIND_TIM32, 0x40000000, APB1, {0x3C, 0}, IRQ(15), BUS_CLOCK},
    {"TIM3", KIND_TIM16, 0x40000400, APB1, {0x3C, 1}, IRQ(16), BUS_CLOCK},
    {"TIM6", KIND_TIM16, 0x40001000, APB1, {0x3C, 4}, IRQ(17), BUS_CLOCK},
    {"TIM7", KIND_TIM16, 0x40001400, APB1, {0x3C, 5}, IRQ(18), BUS_CLOCK},
    {"I2C1", KIND_I2C_V2, 0x40005400, APB1, {0x3C, 21}, IRQ(23), {0x54, 12}, "BSHH"},
    {"I2C2", KIND_I2C_V2, 0x40005800, APB1, {0x3C, 22}, IRQ(24), {0x54, 14}, "BSHH"},
    {"SPI1", KIND_SPI_V2, 0x40013000, APB1, {0x40, 12}, IRQ(25), BUS_CLOCK},
    {"SPI2", KIND_SPI_V2, 0x40003800, APB1, {0x3C, 14}, IRQ(26), BUS_CLOCK},
    {"USART1", KIND_UART_V2, 0x40013800, APB1, {0x40, 14}, IRQ(27), {0x54, 0}, "BSHE"},
    {"USART2", KIND_UART_V2, 0x40004400, APB1, {0x3C, 17}, IRQ(28), {0x54, 2}, "BSHE"},
    {"TIM1", KIND_TIM16, 0x40012C00, APB1, {0x40, 11}, IRQS(13, 14), BUS_CLOCK},
    {"TIM4", KIND_TIM16, 0x40000800, APB1, {0x3C, 2}, IRQ(16), BUS_CLOCK},
    {"TIM14", KIND_TIM16, 0x40002000, APB1, {0x40, 15}, IRQ(19), BUS_CLOCK},
    {"TIM15", KIND_TIM16, 0x40014000, APB1, {0x40, 16}, IRQ(20), BUS_CLOCK},
    {"TIM16", KIND_TIM16, 0x40014400, APB1, {0x40, 17}, IRQ(21), BUS_CLOCK},
    {"TIM17", KIND_TIM16, 0x40014800, APB1, {0x40, 18}, IRQ(22), BUS_CLOCK},
    {"SPI3", KIND_SPI_V2, 0x40003C00, APB1, {0x3C, 15}, IRQ(26), BUS_CLOCK},
    {"I2C3", KIND_I2C_V2, 0x40008800, APB1, {0x3C, 23}, IRQ(24), BUS_CLOCK},
    {"USART3", KIND_UART_V2, 0x40004800, APB1, {0x3C, 18}, IRQ(29), {0x54, 4}, "BSHE"},
    {"USART4", KIND_UART_V2, 0x40004C00, APB1, {0x3C, 19}, IRQ(29), BUS_CLOCK},
    {"USART5", KIND_UART_V2, 0x40005000, APB1, {0x3C, 8}, IRQ(29), BUS_CLOCK},
    {"USART6", KIND_UART_V2, 0x40013C00, APB1, {0x3C, 9}, IRQ(29), BUS_CLOCK},
    {"LPUART1", KIND_UART_V2, 0x40008000, APB1, {0x3C, 20}, IRQ(29), {0x54, 10}, "BSHE"},
    {"LPUART2", KIND_UART_V2, 0x40008400, APB1, {0x3C, 7}, IRQ(28), {0x54, 8}, "BSHE"},
    {"LPTIM1", KIND_LPTIM_V1, 0x40007C00, APB1, {0x3C, 31}, IRQ(17), {0x54, 18}, "BIHE"},
    {"LPTIM2", KIND_LPTIM_V1, 0x40009400, APB1, {0x3C, 30}, IRQ(18), {0x54, 20}, "BIHE"},
    {0},
};

static const struct routing routings[] = {
    {"ADC1", {"A0 A1 A2 A3 A4 A5 A6 A7 B0 B1 B2 B10 ts vr - B11 B12 C4 C5"}, {NULL}},
    {"I2C1", {"A9:6 B6:6 B8:6", "A10:6 B7:6 B9:6"}, {":10", ":11"}},
    {"I2C2",
     {"A7:8 A9:8 A11:6 B3:8 B10:6 B13:6", "A6:8 A10:8 A12:6 B4:8 B11:6 B14:6"},
     {":12", ":13"}},
    {"SPI1",
     {"A1:0 A5:0 B3:0 D8:1 E13:0", "A2:0 A7:0 A12:0 B5:0 D6:1 E15:0", "A6:0 A11:0 B4:0 D5:1 E14:0",
      "A4:0 A15:0 B0:0 D9:1 E12:0"},
     {":16", ":17"}},
    {"SPI2",
     {"A0:0 B8:1 B10:5 B13:0 D1:1", "A4:1 A10:0 B7:1 B11:0 B15:0 C3:1 D4:1",
      "A3:0 A9:4 B2:1 B6:4 B14:0 C2:1 D3:1", "A8:1 B9:5 B12:0 D0:1"},
     {":18", ":19"}},
    {"SPI3", {"B3:9 C10:4", "B5:9 C12:4", "B4:9 C11:4", "A4:9 A15:9"}, {":66", ":67"}},
    {"I2C3", {"A7:9 B3:6 C0:6", "A6:9 B4:6 C1:6"}, {":62", ":63"}},
    {0},
};

static const struct follower followers[] = {
    /* HSI16, HSE, HSI48 and the PLL */
    {RCC, 10, RCC, 8},
    {RCC, 17, RCC, 16},
    {RCC, 23, RCC, 22},
    {RCC, 25, RCC, 24},
    /* LSE */
    {RCC + 0x5C, 1, RCC + 0x5C, 0},
    /* LSI */
    {RCC + 0x60, 1, RCC + 0x60, 0},
    /* FLASH_RDY, and the low-power regulator */
    {PWR + 0x14, 7, ALWAYS_1, 0},
    {PWR + 0x14, 8, ALWAYS_1, 0},
    {PWR + 0x14, 9, PWR, 14},
    /* VREFBUF */
    {0x40010030, 3, 0x40010030, 0},
    /* RNG has a number */
    {0x40025004, 0, ALWAYS_1, 0},
    {0},
};

static const struct preset presets[] = {
    {RCC, 0x500},             /* CR */
    {RCC + 0x0C, 0x1000},     /* PLLCFGR */
    {PWR, 0x208},             /* CR1 */
    {0x40022020, 0xFFFFFEAA}, /* FLASH_OPTR */
    {0x40025008, 0x5E651A17}, /* RNG_DR */
    {0x40015800, 0x20006460}, /* DBG_IDCODE */
    {0},
};

const struct stm32_family stm32g0 = {
    .name = "stm32g0",
    .cortex = CORTEX_M0_PLUS,
    .most_hertz = MEGAHERTZ(64),
    .flash_bytes = KIB(512),
    .ram_bytes = KIB(144),
    .rcc = {.tree = clock_tree_g0,
            .cfgr = 0x08,
            .sw_bits = 3,
            .ready = {10, 17, 25, 10, 10},
            .lse_on = {0x5C, 0},
            .lsi_on = {0x60, 0},
            .rtcsel = {0x5C, 8},
            .rmvf = {0x60, 23},
            .reset_distance = 0x10,
            .hsi = MEGAHERTZ(16),
            .lsi = 32000},
    .pwr = PWR_L4,
    .wakeup_pins = "A0 C13 E6 A2 C5 B5",
    .gpio_base = 0x50000000,
    .moder = {0xEBFFFFFF, 0xFFFFFFFF, 0xFFFFFFFF},
    .gpio_enable = {0x34, 0},
    .ports = "ABCDEF",
    .has_split_exti = true,
    .exti_irqs = {5, 5, 6, 6, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7},
    .dma_irqs = {{9, 10, 10, 11, 11, 11, 11}, {11, 11, 11, 11, 11}},
    .dmamux = 0x40020800,
    .uid = 0x1FFF7590,
    .flash_size = 0x1FFF75E0,
    .vrefint_cal = 0x1FFF75AA,
    .ts_cal = {0x1FFF75A8, 0x1FFF75CA},
    .cal_millivolts = 3000,
    .cal_celsius = 130,
    .units = units,
    .routings = routings,
    .followers = followers,
    .presets = presets,
};
