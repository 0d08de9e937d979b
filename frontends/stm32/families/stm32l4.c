/* The STM32L4 and L4+, of RM0351, RM0394 and RM0432. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40021000
#define PWR 0x40007000

static const struct unit units[] = {
    {ALWAYS_ON("RCC", KIND_RCC, RCC)},
    {ALWAYS_ON("PWR", KIND_PWR, PWR)},
    {ALWAYS_ON("IWDG", KIND_IWDG, 0x40003000)},
    {ALWAYS_ON("CRC", KIND_CRC, 0x40023000)},
    {ALWAYS_ON("FLASH", KIND_FLASH_L4, 0x40022000)},
    {ALWAYS_ON("EXTI", KIND_EXTI, 0x40010400)},
    {"SYSCFG", KIND_SYSCFG, 0x40010000, APB2, {0x60, 0}, IRQ(NO_IRQ), BUS_CLOCK},
    {"RTC", KIND_RTC_V2, 0x40002800, AHB, {0, 0}, IRQS(3, 41), BUS_CLOCK},
    {"DMA1", KIND_DMA_CHANNELS, 0x40020000, AHB, {0x48, 0}, IRQ(NO_IRQ), BUS_CLOCK},
    {"DMA2", KIND_DMA_CHANNELS, 0x40020400, AHB, {0x48, 1}, IRQ(NO_IRQ), BUS_CLOCK},
    {"ADC1", KIND_ADC_L4, 0x50040000, AHB, {0x4C, 13}, IRQ(18), BUS_CLOCK},
    {"ADC2", KIND_ADC_L4, 0x50040100, AHB, {0x4C, 13}, IRQ(18), BUS_CLOCK},
    {"ADC3", KIND_ADC_L4, 0x50040200, AHB, {0x4C, 13}, IRQ(47), BUS_CLOCK},
    {"TIM2", KIND_TIM32, 0x40000000, APB1, {0x58, 0}, IRQ(28), BUS_CLOCK},
    {"TIM3", KIND_TIM16, 0x40000400, APB1, {0x58, 1}, IRQ(29), BUS_CLOCK},
    {"TIM4", KIND_TIM16, 0x40000800, APB1, {0x58, 2}, IRQ(30), BUS_CLOCK},
    {"I2C1", KIND_I2C_V2, 0x40005400, APB1, {0x58, 21}, IRQS(31, 32), {0x88, 12}, "BSHH"},
    {"I2C2", KIND_I2C_V2, 0x40005800, APB1, {0x58, 22}, IRQS(33, 34), {0x88, 14}, "BSHH"},
    {"SPI1", KIND_SPI_V2, 0x40013000, APB2, {0x60, 12}, IRQ(35), BUS_CLOCK},
    {"SPI2", KIND_SPI_V2, 0x40003800, APB1, {0x58, 14}, IRQ(36), BUS_CLOCK},
    {"USART1", KIND_UART_V2, 0x40013800, APB2, {0x60, 14}, IRQ(37), {0x88, 0}, "BSHE"},
    {"USART2", KIND_UART_V2, 0x40004400, APB1, {0x58, 17}, IRQ(38), {0x88, 2}, "BSHE"},
    {"USART3", KIND_UART_V2, 0x40004800, APB1, {0x58, 18}, IRQ(39), {0x88, 4}, "BSHE"},
    {"WWDG", KIND_WWDG, 0x40002C00, APB1, {0x58, 11}, IRQ(0), BUS_CLOCK},
    {"SPI3", KIND_SPI_V2, 0x40003C00, APB1, {0x58, 15}, IRQ(51), BUS_CLOCK},
    {"UART4", KIND_UART_V2, 0x40004C00, APB1, {0x58, 19}, IRQ(52), {0x88, 6}, "BSHE"},
    {"UART5", KIND_UART_V2, 0x40005000, APB1, {0x58, 20}, IRQ(53), {0x88, 8}, "BSHE"},
    {"TIM6", KIND_TIM16, 0x40001000, APB1, {0x58, 4}, IRQ(54), BUS_CLOCK},
    {"TIM7", KIND_TIM16, 0x40001400, APB1, {0x58, 5}, IRQ(55), BUS_CLOCK},
    {"TIM1", KIND_TIM16, 0x40012C00, APB2, {0x60, 11}, IRQS(25, 27), BUS_CLOCK},
    {"TIM8", KIND_TIM16, 0x40013400, APB2, {0x60, 13}, IRQS(44, 46), BUS_CLOCK},
    {"TIM15", KIND_TIM16, 0x40014000, APB2, {0x60, 16}, IRQ(24), BUS_CLOCK},
    {"TIM16", KIND_TIM16, 0x40014400, APB2, {0x60, 17}, IRQ(25), BUS_CLOCK},
    {"TIM17", KIND_TIM16, 0x40014800, APB2, {0x60, 18}, IRQ(26), BUS_CLOCK},
    {"TIM5", KIND_TIM32, 0x40000C00, APB1, {0x58, 3}, IRQ(50), BUS_CLOCK},
    {"I2C3", KIND_I2C_V2, 0x40005C00, APB1, {0x58, 23}, IRQS(72, 73), {0x88, 16}, "BSHH"},
    {"I2C4", KIND_I2C_V2, 0x40008400, APB1, {0x5C, 1}, IRQS(83, 84), {0x9C, 0}, "BSHH"},
    {"LPUART1", KIND_UART_V2, 0x40008000, APB1, {0x5C, 0}, IRQ(70), {0x88, 10}, "BSHE"},
    {"LPTIM1", KIND_LPTIM_V1, 0x40007C00, APB1, {0x58, 31}, IRQ(65), {0x88, 18}, "BIHE"},
    {"LPTIM2", KIND_LPTIM_V1, 0x40009400, APB1, {0x5C, 5}, IRQ(66), {0x88, 20}, "BIHE"},
    {0},
};

static const struct routing routings[] = {
    {"ADC1", {"vr C0 C1 C2 C3 A0 A1 A2 A3 A4 A5 A6 A7 C4 C5 B0 B1 ts"}, {NULL}},
    {"ADC2", {"vr C0 C1 C2 C3 A0 A1 A2 A3 A4 A5 A6 A7 C4 C5 B0 B1 ts"}, {NULL}},
    {"ADC3", {"- C0 C1 C2 C3 - F3 F4 F5 F6 F7 F8 F9 F10 - - - ts"}, {NULL}},
    {"I2C1", {"A9:4 B6:4 B8:4 G14:4", "A10:4 B7:4 B9:4 G13:4"}, {"1.7:3 2.6:5", "1.6:3 2.7:5"}},
    {"I2C2", {"B10:4 B13:4 F1:4 H4:4", "B11:4 B14:4 F0:4 H5:4"}, {"1.5:3", "1.4:3"}},
    {"SPI1",
     {"A1:5 A5:5 B3:5 E13:5 G2:5", "A7:5 A12:5 B5:5 E15:5 G4:5", "A6:5 A11:5 B4:5 E14:5 G3:5",
      "A4:5 A15:5 B0:5 E12:5 G5:5"},
     {"1.2:1 2.3:4", "1.3:1 2.4:4"}},
    {"SPI2",
     {"A9:3 B10:5 B13:5 D1:5 D3:3 I1:5", "B15:5 C1:3 C3:5 D4:5 I3:5", "B14:5 C2:5 D3:5 I2:5",
      "B9:5 B12:5 D0:5 I0:5"},
     {"1.4:1", "1.5:1"}},
    {"SPI3",
     {"B3:6 C10:6 G9:6", "B5:6 C12:6 D6:5 G11:6", "B4:6 C11:6 G10:6", "A4:6 A15:6 G12:6"},
     {"2.1:3", "2.2:3"}},
    {"I2C3", {"A7:4 C0:4 G7:4 H7:4", "B4:4 C1:4 C9:6 G8:4 H8:4"}, {"1.3:3", "1.2:3"}},
    {"I2C4", {"B6:5 B10:3 C0:2 D12:4 F14:4", "B7:5 B11:3 C1:2 D13:4 F15:4"}, {"2.1:0", "2.2:0"}},
    {0},
};

static const struct follower followers[] = {
    /* MSI, HSI16, HSE and the PLLs */
    {RCC, 1, RCC, 0},
    {RCC, 10, RCC, 8},
    {RCC, 17, RCC, 16},
    {RCC, 25, RCC, 24},
    {RCC, 27, RCC, 26},
    {RCC, 29, RCC, 28},
    /* LSE */
    {RCC + 0x90, 1, RCC + 0x90, 0},
    /* LSI */
    {RCC + 0x94, 1, RCC + 0x94, 0},
    /* HSI48 */
    {RCC + 0x98, 1, RCC + 0x98, 0},
    /* The low-power regulator */
    {PWR + 0x14, 8, ALWAYS_1, 0},
    {PWR + 0x14, 9, PWR, 14},
    /* VREFBUF */
    {0x40010030, 3, 0x40010030, 0},
    /* RNG has a number */
    {0x50060804, 0, ALWAYS_1, 0},
    {0},
};

static const struct preset presets[] = {
    {RCC, 0x63},              /* CR */
    {RCC + 0x04, 0x10000000}, /* ICSCR */
    {RCC + 0x0C, 0x1000},     /* PLLCFGR */
    {RCC + 0x94, 0x600},      /* CSR */
    {PWR, 0x200},             /* CR1 */
    {0x40022000, 0x600},      /* FLASH_ACR */
    {0x40022020, 0xFFEFF8AA}, /* FLASH_OPTR */
    {0x50060808, 0x5E651A17}, /* RNG_DR */
    {0xE0042000, 0x20016462}, /* DBGMCU_IDCODE */
    {0},
};

const struct stm32_family stm32l4 = {
    .name = "stm32l4",
    .cortex = CORTEX_M4,
    .most_hertz = MEGAHERTZ(120),
    .flash_bytes = KIB(2048),
    .ram_bytes = KIB(640),
    .other_ram = {0x10000000, KIB(64)},
    .hides_wait_states = true,
    .rcc = {.tree = clock_tree_l4,
            .cfgr = 0x08,
            .sw_bits = 2,
            .ready = {1, 10, 17, 25},
            .stopwuck = {0x08, 15},
            .lse_on = {0x90, 0},
            .lsi_on = {0x94, 0},
            .rtcsel = {0x90, 8},
            .rmvf = {0x94, 23},
            .reset_distance = 0x20,
            .hsi = MEGAHERTZ(16),
            .lsi = 32000},
    .pwr = PWR_L4,
    .wakeup_pins = "A0 C13 E6 A2 C5",
    .gpio_base = 0x48000000,
    .moder = {0xABFFFFFF, 0xFFFFFEBF, 0xFFFFFFFF},
    .gpio_enable = {0x4C, 0},
    .ports = "ABCDEFGHI",
    .exti_irqs = {6, 7, 8, 9, 10, 23, 23, 23, 23, 23, 40, 40, 40, 40, 40, 40},
    .rtc_lines = {20, 18},
    .dma_irqs = {{11, 12, 13, 14, 15, 16, 17}, {56, 57, 58, 59, 60, 68, 69}},
    .dmamux = 0x40020800,
    .has_cselr = true,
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
