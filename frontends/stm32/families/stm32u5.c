/* The STM32U5, of RM0456, with TrustZone off. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x46020C00
#define PWR 0x46020800

static const struct unit units[] = {
    {ALWAYS_ON("RCC", KIND_RCC, RCC)},
    {ALWAYS_ON("PWR", KIND_PWR, PWR)},
    {ALWAYS_ON("IWDG", KIND_IWDG, 0x40003000)},
    {ALWAYS_ON("CRC", KIND_CRC, 0x40023000)},
    {ALWAYS_ON("FLASH", KIND_FLASH_L4, 0x40022000)},
    {ALWAYS_ON("EXTI", KIND_EXTI, 0x46022000)},
    {"SYSCFG", KIND_SYSCFG, 0x46000400, APB3, {0xA8, 1}, IRQ(NO_IRQ), BUS_CLOCK},
    {"RTC", KIND_RTC_V3, 0x46007800, AHB, {0, 0}, IRQS(2, 2), BUS_CLOCK},
    {"GPDMA1", KIND_GPDMA, 0x40020000, AHB, {0x88, 0}, IRQ(NO_IRQ), BUS_CLOCK},
    {"ADC1", KIND_ADC_L4, 0x42028000, AHB, {0x8C, 10}, IRQ(37), BUS_CLOCK},
    {"ADC4", KIND_ADC_F0, 0x46021000, AHB, {0x94, 5}, IRQ(113), BUS_CLOCK},
    {"WWDG", KIND_WWDG, 0x40002C00, APB1, {0x9C, 11}, IRQ(0), BUS_CLOCK},
    {"TIM1", KIND_TIM16, 0x40012C00, APB2, {0xA4, 11}, IRQS(42, 44), BUS_CLOCK},
    {"TIM2", KIND_TIM32, 0x40000000, APB1, {0x9C, 0}, IRQ(45), BUS_CLOCK},
    {"TIM3", KIND_TIM32, 0x40000400, APB1, {0x9C, 1}, IRQ(46), BUS_CLOCK},
    {"TIM4", KIND_TIM32, 0x40000800, APB1, {0x9C, 2}, IRQ(47), BUS_CLOCK},
    {"TIM5", KIND_TIM32, 0x40000C00, APB1, {0x9C, 3}, IRQ(48), BUS_CLOCK},
    {"TIM6", KIND_TIM16, 0x40001000, APB1, {0x9C, 4}, IRQ(49), BUS_CLOCK},
    {"TIM7", KIND_TIM16, 0x40001400, APB1, {0x9C, 5}, IRQ(50), BUS_CLOCK},
    {"TIM8", KIND_TIM16, 0x40013400, APB2, {0xA4, 13}, IRQS(52, 54), BUS_CLOCK},
    {"TIM15", KIND_TIM16, 0x40014000, APB2, {0xA4, 16}, IRQ(69), BUS_CLOCK},
    {"TIM16", KIND_TIM16, 0x40014400, APB2, {0xA4, 17}, IRQ(70), BUS_CLOCK},
    {"TIM17", KIND_TIM16, 0x40014800, APB2, {0xA4, 18}, IRQ(71), BUS_CLOCK},
    {"I2C1", KIND_I2C_V2, 0x40005400, APB1, {0x9C, 21}, IRQS(55, 56), {0xE0, 10}, "BSHM"},
    {"I2C2", KIND_I2C_V2, 0x40005800, APB1, {0x9C, 22}, IRQS(57, 58), {0xE0, 12}, "BSHM"},
    {"I2C3", KIND_I2C_V2, 0x46002800, APB3, {0xA8, 7}, IRQS(88, 89), {0xE8, 6}, "BSHM"},
    {"I2C4", KIND_I2C_V2, 0x40008400, APB1, {0xA0, 1}, IRQS(101, 100), {0xE0, 14}, "BSHM"},
    {"SPI1", KIND_SPI_V3, 0x40013000, APB2, {0xA4, 12}, IRQ(59), {0xE0, 20}, "BSHM"},
    {"SPI2", KIND_SPI_V3, 0x40003800, APB1, {0x9C, 14}, IRQ(60), {0xE0, 16}, "BSHM"},
    {"SPI3", KIND_SPI_V3, 0x46002000, APB3, {0xA8, 5}, IRQ(99), {0xE8, 3}, "BSHM"},
    {"USART1", KIND_UART_V2, 0x40013800, APB2, {0xA4, 14}, IRQ(61), {0xE0, 0}, "BSHE"},
    {"USART2", KIND_UART_V2, 0x40004400, APB1, {0x9C, 17}, IRQ(62), {0xE0, 2}, "BSHE"},
    {"USART3", KIND_UART_V2, 0x40004800, APB1, {0x9C, 18}, IRQ(63), {0xE0, 4}, "BSHE"},
    {"UART4", KIND_UART_V2, 0x40004C00, APB1, {0x9C, 19}, IRQ(64), {0xE0, 6}, "BSHE"},
    {"UART5", KIND_UART_V2, 0x40005000, APB1, {0x9C, 20}, IRQ(65), {0xE0, 8}, "BSHE"},
    {"LPUART1", KIND_UART_V2, 0x46002400, APB3, {0xA8, 6}, IRQ(66), {0xE8, 0}, "BSHEMMMM"},
    {"LPTIM1", KIND_LPTIM_V2, 0x46004400, APB3, {0xA8, 11}, IRQ(67), {0xE8, 10}, "MIHE"},
    {"LPTIM2", KIND_LPTIM_V2, 0x40009400, APB1, {0xA0, 5}, IRQ(68), {0xE0, 18}, "BIHE"},
    {"LPTIM3", KIND_LPTIM_V2, 0x46004800, APB3, {0xA8, 12}, IRQ(98), {0xE8, 8}, "MIHE"},
    {"LPTIM4", KIND_LPTIM_V2, 0x46004C00, APB3, {0xA8, 13}, IRQ(110), {0xE8, 8}, "MIHE"},
    {0},
};

static const struct routing routings[] = {
    {"ADC1", {"vr C0 C1 C2 C3 A0 A1 A2 A3 A4 A5 A6 A7 C4 C5 B0 B1 B2 - ts"}, {NULL}},
    {"ADC4", {"vr C0 C1 C2 C3 F14 F15 G0 G1 A4 A5 A6 - ts - D11 D12 D13 B0 B1 A7 - C4 C5"}, {NULL}},
    {"I2C1", {"B6:4 B8:4 G14:4", "B3:4 B7:4 B9:4 G13:4"}, {":12", ":13"}},
    {"I2C2", {"B10:4 B13:4 F1:4 H4:4", "B11:4 B14:4 F0:4 H5:4"}, {":15", ":16"}},
    {"I2C3", {"A7:4 C0:4 G7:4 H7:4", "B4:4 C1:4 G8:4 H8:4"}, {":18", ":19"}},
    {"I2C4", {"B6:5 B10:3 D12:4 F14:4", "B7:5 B11:3 D13:4 F15:4"}, {":21", ":22"}},
    {"SPI1",
     {"A1:5 A5:5 B3:5 E13:5 G2:5", "A7:5 A12:5 B5:5 E15:5 G4:5", "A6:5 A11:5 B4:5 E14:5 G3:5",
      "A4:5 A15:5 B0:5 E12:5 G5:5"},
     {":6", ":7"}},
    {"SPI2",
     {"A9:3 B10:5 B13:5 D1:5 D3:3 I1:5", "B15:5 C1:3 C3:5 D4:5 I3:5", "B14:5 C2:5 D3:5 I2:5",
      "B9:5 B12:5 D0:5 I0:5"},
     {":8", ":9"}},
    {"SPI3",
     {"B3:6 C10:6 G9:6", "B5:6 C12:6 D6:5 G11:6", "B4:6 C11:6 G10:6", "A4:6 A15:6 G12:6"},
     {":10", ":11"}},
    {0},
};

static const struct follower followers[] = {
    /* MSIS, MSIK, HSI16, HSI48, SHSI, HSE and the PLLs */
    {RCC, 2, RCC, 0},
    {RCC, 5, RCC, 4},
    {RCC, 10, RCC, 8},
    {RCC, 13, RCC, 12},
    {RCC, 15, RCC, 14},
    {RCC, 17, RCC, 16},
    {RCC, 25, RCC, 24},
    {RCC, 27, RCC, 26},
    {RCC, 29, RCC, 28},
    /* LSE, LSESYS and LSI */
    {RCC + 0xF0, 1, RCC + 0xF0, 0},
    {RCC + 0xF0, 11, RCC + 0xF0, 7},
    {RCC + 0xF0, 27, RCC + 0xF0, 26},
    /* BOOSTRDY and VOSRDY */
    {PWR + 0x0C, 14, ALWAYS_1, 0},
    {PWR + 0x0C, 15, ALWAYS_1, 0},
    /* The regulator, its range, and the other supplies */
    {PWR + 0x3C, 1, PWR + 0x08, 1},
    {PWR + 0x3C, 15, ALWAYS_1, 0},
    {PWR + 0x3C, 16, PWR + 0x0C, 16},
    {PWR + 0x3C, 17, PWR + 0x0C, 17},
    {PWR + 0x3C, 24, ALWAYS_1, 0},
    {PWR + 0x3C, 25, ALWAYS_1, 0},
    {PWR + 0x3C, 26, ALWAYS_1, 0},
    {PWR + 0x3C, 27, ALWAYS_1, 0},
    /* ICACHE is invalidated at once */
    {0x40030400, 1, ALWAYS_0, 0},
    /* Its BSYENDF */
    {0x40030404, 1, ALWAYS_1, 0},
    /* DCACHE too */
    {0x40031400, 1, ALWAYS_0, 0},
    {0x40031400, 11, ALWAYS_0, 0},
    /* Its BSYENDF and CMDENDF */
    {0x40031404, 1, ALWAYS_1, 0},
    {0x40031404, 4, ALWAYS_1, 0},
    /* VREFBUF */
    {0x46007400, 3, 0x46007400, 0},
    /* RNG has a number */
    {0x420C0804, 0, ALWAYS_1, 0},
    {0},
};

static const struct preset presets[] = {
    {RCC, 0x35},              /* CR */
    {RCC + 0x08, 0x44000000}, /* ICSCR1 */
    {RCC + 0x34, 0x01010280}, /* PLL1DIVR */
    {RCC + 0xF4, 0x4400},     /* CSR */
    {0x40022040, 0x1FEFF8AA}, /* FLASH_OPTR */
    {0x40030400, 0x4},        /* ICACHE_CR */
    {0x420C0808, 0x5E651A17}, /* RNG_DR */
    {0xE0044000, 0x20016482}, /* DBGMCU_IDCODE */
    {0},
};

const struct stm32_family stm32u5 = {
    .name = "stm32u5",
    .cortex = CORTEX_M33,
    .most_hertz = MEGAHERTZ(160),
    .flash_bytes = KIB(4096),
    .ram_bytes = KIB(3008),
    .other_ram = {0x28000000, KIB(16)},
    .hides_wait_states = true,
    .rcc = {.tree = clock_tree_u5,
            .cfgr = 0x1C,
            .sw_bits = 2,
            .ready = {2, 10, 17, 25},
            .stopwuck = {0x1C, 4},
            .lse_on = {0xF0, 0},
            .lsi_on = {0xF0, 26},
            .rtcsel = {0xF0, 8},
            .rmvf = {0xF4, 23},
            .reset_distance = 0x28,
            .hsi = MEGAHERTZ(16),
            .lsi = 32000},
    .pwr = PWR_U5,
    .wakeup_pins = "A0 A4 E6 A2 C5 B5 B15 F2",
    .gpio_base = 0x42020000,
    .moder = {0xABFFFFFF, 0xFFFFFEBF, 0xFFFFFFFF},
    .gpio_enable = {0x8C, 0},
    .ports = "ABCDEFGHIJ",
    .has_split_exti = true,
    .exti_irqs = {11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26},
    .dma_irqs = {{29, 30, 31, 32, 33, 34, 35, 36, 80, 81, 82, 83, 84, 85, 86, 87}},
    .uid = 0x0BFA0700,
    .flash_size = 0x0BFA07A0,
    .vrefint_cal = 0x0BFA07A5,
    .ts_cal = {0x0BFA0710, 0x0BFA0742},
    .cal_millivolts = 3000,
    .cal_celsius = 130,
    .units = units,
    .routings = routings,
    .followers = followers,
    .presets = presets,
};
