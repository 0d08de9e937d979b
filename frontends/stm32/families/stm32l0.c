/* The STM32L0, of RM0367 and RM0377. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40021000
#define PWR 0x40007000

static const struct unit units[] = {
    {ALWAYS_ON("RCC", KIND_RCC, RCC)},
    {ALWAYS_ON("PWR", KIND_PWR, PWR)},
    {ALWAYS_ON("IWDG", KIND_IWDG, 0x40003000)},
    {ALWAYS_ON("CRC", KIND_CRC, 0x40023000)},
    {ALWAYS_ON("FLASH", KIND_FLASH_L0, 0x40022000)},
    {ALWAYS_ON("EXTI", KIND_EXTI, 0x40010400)},
    {"SYSCFG", KIND_SYSCFG, 0x40010000, APB2, {0x34, 0}, IRQ(NO_IRQ), BUS_CLOCK},
    {"RTC", KIND_RTC_V2, 0x40002800, AHB, {0, 0}, IRQS(2, 2), BUS_CLOCK},
    {"DMA1", KIND_DMA_CHANNELS, 0x40020000, AHB, {0x30, 0}, IRQ(NO_IRQ), BUS_CLOCK},
    {"ADC1", KIND_ADC_F0, 0x40012400, APB2, {0x34, 9}, IRQ(12), BUS_CLOCK},
    {"WWDG", KIND_WWDG, 0x40002C00, APB1, {0x38, 11}, IRQ(0), BUS_CLOCK},
    {"TIM2", KIND_TIM16, 0x40000000, APB1, {0x38, 0}, IRQ(15), BUS_CLOCK},
    {"TIM3", KIND_TIM16, 0x40000400, APB1, {0x38, 1}, IRQ(16), BUS_CLOCK},
    {"TIM6", KIND_TIM16, 0x40001000, APB1, {0x38, 4}, IRQ(17), BUS_CLOCK},
    {"TIM7", KIND_TIM16, 0x40001400, APB1, {0x38, 5}, IRQ(18), BUS_CLOCK},
    {"I2C1", KIND_I2C_V2, 0x40005400, APB1, {0x38, 21}, IRQ(23), {0x4C, 12}, "BSHH"},
    {"I2C2", KIND_I2C_V2, 0x40005800, APB1, {0x38, 22}, IRQ(24), BUS_CLOCK},
    {"SPI1", KIND_SPI_V1, 0x40013000, APB2, {0x34, 12}, IRQ(25), BUS_CLOCK},
    {"SPI2", KIND_SPI_V1, 0x40003800, APB1, {0x38, 14}, IRQ(26), BUS_CLOCK},
    {"USART1", KIND_UART_V2, 0x40013800, APB2, {0x34, 14}, IRQ(27), {0x4C, 0}, "BSHE"},
    {"USART2", KIND_UART_V2, 0x40004400, APB1, {0x38, 17}, IRQ(28), {0x4C, 2}, "BSHE"},
    {"USART4", KIND_UART_V2, 0x40004C00, APB1, {0x38, 19}, IRQ(14), BUS_CLOCK},
    {"USART5", KIND_UART_V2, 0x40005000, APB1, {0x38, 20}, IRQ(14), BUS_CLOCK},
    {"LPUART1", KIND_UART_V2, 0x40004800, APB1, {0x38, 18}, IRQ(29), {0x4C, 10}, "BSHE"},
    {"I2C3", KIND_I2C_V2, 0x40007800, APB1, {0x38, 30}, IRQ(21), {0x4C, 16}, "BSHH"},
    {"LPTIM1", KIND_LPTIM_V1, 0x40007C00, APB1, {0x38, 31}, IRQ(13), {0x4C, 18}, "BIHE"},
    {"TIM21", KIND_TIM16, 0x40010800, APB2, {0x34, 2}, IRQ(20), BUS_CLOCK},
    {"TIM22", KIND_TIM16, 0x40011400, APB2, {0x34, 5}, IRQ(22), BUS_CLOCK},
    {0},
};

static const struct routing routings[] = {
    {"ADC1", {"A0 A1 A2 A3 A4 A5 A6 A7 B0 B1 C0 C1 C2 C3 C4 C5 - vr ts"}, {NULL}},
    {"I2C1",
     {"A4:3 A9:1 A9:6 B6:1 B8:4", "A10:1 A10:6 A13:3 B7:1 B9:4"},
     {"1.3:6 1.7:6", "1.2:6 1.6:6"}},
    {"I2C2", {"B10:6 B13:5", "B11:6 B14:5"}, {"1.5:7", "1.4:7"}},
    {"SPI1",
     {"A5:0 A13:5 B3:0 B13:0 E13:2", "A7:0 A12:0 B1:1 B5:0 B15:0 E15:2",
      "A6:0 A11:0 A14:5 B0:1 B4:0 B14:0 E14:2", "A4:0 A15:0 B8:5 B12:0 E12:2"},
     {"1.2:1", "1.3:1"}},
    {"SPI2",
     {"B10:5 B13:0 D1:1", "B15:0 C3:2 D4:1", "B14:0 C2:2 D3:2", "B9:5 B12:0 D0:1"},
     {"1.4:2 1.6:2", "1.5:2 1.7:2"}},
    {"I2C3", {"A8:7 C0:7", "B4:7 C1:7 C9:7"}, {"1.5:14 1.7:14", "1.4:14 1.6:14"}},
    {0},
};

static const struct follower followers[] = {
    /* HSI16 and its divider, MSI, HSE and the PLL */
    {RCC, 2, RCC, 0},
    {RCC, 4, RCC, 3},
    {RCC, 9, RCC, 8},
    {RCC, 17, RCC, 16},
    {RCC, 25, RCC, 24},
    /* HSI48 */
    {RCC + 0x08, 1, RCC + 0x08, 0},
    /* LSI and LSE */
    {RCC + 0x50, 1, RCC + 0x50, 0},
    {RCC + 0x50, 9, RCC + 0x50, 8},
    /* VREFINT, and the low-power regulator */
    {PWR + 0x04, 3, ALWAYS_1, 0},
    {PWR + 0x04, 5, PWR, 14},
    /* VREFINT again, in SYSCFG_CFGR3 */
    {0x40010020, 30, ALWAYS_1, 0},
    /* RNG has a number */
    {0x40025004, 0, ALWAYS_1, 0},
    {0},
};

static const struct preset presets[] = {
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
    .most_hertz = MEGAHERTZ(32),
    .flash_bytes = KIB(192),
    .ram_bytes = KIB(20),
    .eeprom_bytes = KIB(6),
    .rcc = {.tree = clock_tree_l0,
            .cfgr = 0x0C,
            .sw_bits = 2,
            .ready = {9, 2, 17, 25},
            .stopwuck = {0x0C, 15},
            .lse_on = {0x50, 8},
            .lsi_on = {0x50, 0},
            .rtcsel = {0x50, 16},
            .rmvf = {0x50, 23},
            .reset_distance = 0x10,
            .hsi = MEGAHERTZ(16),
            .lsi = 37000},
    .pwr = PWR_F1,
    .wakeup_pins = "A0 C13 A2",
    .gpio_base = 0x50000000,
    .moder = {0xEBFFFCFF, 0xFFFFFFFF, 0xFFFFFFFF},
    .gpio_enable = {0x2C, 0},
    .ports = "ABCDEFGH",
    .exti_irqs = {5, 5, 6, 6, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7},
    .rtc_lines = {20, 17},
    .dma_irqs = {{9, 10, 10, 11, 11, 11, 11}},
    .has_cselr = true,
    .uid = 0x1FF80050,
    .flash_size = 0x1FF8007C,
    .vrefint_cal = 0x1FF80078,
    .ts_cal = {0x1FF8007A, 0x1FF8007E},
    .cal_millivolts = 3000,
    .cal_celsius = 130,
    .units = units,
    .routings = routings,
    .followers = followers,
    .presets = presets,
};
