/* The STM32L1, of RM0038. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40023800
#define PWR 0x40007000

static const struct unit units[] = {
    {ALWAYS_ON("RCC", KIND_RCC, RCC)},
    {ALWAYS_ON("PWR", KIND_PWR, PWR)},
    {ALWAYS_ON("IWDG", KIND_IWDG, 0x40003000)},
    {ALWAYS_ON("CRC", KIND_CRC, 0x40023000)},
    {ALWAYS_ON("FLASH", KIND_FLASH_L0, 0x40023C00)},
    {ALWAYS_ON("EXTI", KIND_EXTI, 0x40010400)},
    {"SYSCFG", KIND_SYSCFG, 0x40010000, APB2, {0x20, 0}, IRQ(NO_IRQ), BUS_CLOCK},
    {"RTC", KIND_RTC_V2, 0x40002800, AHB, {0, 0}, IRQS(3, 41), BUS_CLOCK},
    {"DMA1", KIND_DMA_CHANNELS, 0x40026000, AHB, {0x1C, 24}, IRQ(NO_IRQ), BUS_CLOCK},
    {"DMA2", KIND_DMA_CHANNELS, 0x40026400, AHB, {0x1C, 25}, IRQ(NO_IRQ), BUS_CLOCK},
    {"ADC1", KIND_ADC_L1, 0x40012400, APB2, {0x20, 9}, IRQ(18), BUS_CLOCK},
    {"TIM2", KIND_TIM16, 0x40000000, APB1, {0x24, 0}, IRQ(28), BUS_CLOCK},
    {"TIM3", KIND_TIM16, 0x40000400, APB1, {0x24, 1}, IRQ(29), BUS_CLOCK},
    {"TIM4", KIND_TIM16, 0x40000800, APB1, {0x24, 2}, IRQ(30), BUS_CLOCK},
    {"I2C1", KIND_I2C_V1, 0x40005400, APB1, {0x24, 21}, IRQS(31, 32), BUS_CLOCK},
    {"I2C2", KIND_I2C_V1, 0x40005800, APB1, {0x24, 22}, IRQS(33, 34), BUS_CLOCK},
    {"SPI1", KIND_SPI_V1, 0x40013000, APB2, {0x20, 12}, IRQ(35), BUS_CLOCK},
    {"SPI2", KIND_SPI_V1, 0x40003800, APB1, {0x24, 14}, IRQ(36), BUS_CLOCK},
    {"USART1", KIND_UART_V1, 0x40013800, APB2, {0x20, 14}, IRQ(37), BUS_CLOCK},
    {"USART2", KIND_UART_V1, 0x40004400, APB1, {0x24, 17}, IRQ(38), BUS_CLOCK},
    {"USART3", KIND_UART_V1, 0x40004800, APB1, {0x24, 18}, IRQ(39), BUS_CLOCK},
    {"WWDG", KIND_WWDG, 0x40002C00, APB1, {0x24, 11}, IRQ(0), BUS_CLOCK},
    {"TIM5", KIND_TIM32, 0x40000C00, APB1, {0x24, 3}, IRQ(46), BUS_CLOCK},
    {"TIM6", KIND_TIM16, 0x40001000, APB1, {0x24, 4}, IRQ(43), BUS_CLOCK},
    {"TIM7", KIND_TIM16, 0x40001400, APB1, {0x24, 5}, IRQ(44), BUS_CLOCK},
    {"SPI3", KIND_SPI_V1, 0x40003C00, APB1, {0x24, 15}, IRQ(47), BUS_CLOCK},
    {"UART4", KIND_UART_V1, 0x40004C00, APB1, {0x24, 19}, IRQ(48), BUS_CLOCK},
    {"UART5", KIND_UART_V1, 0x40005000, APB1, {0x24, 20}, IRQ(49), BUS_CLOCK},
    {"TIM9", KIND_TIM16, 0x40010800, APB2, {0x20, 2}, IRQ(25), BUS_CLOCK},
    {"TIM10", KIND_TIM16, 0x40010C00, APB2, {0x20, 3}, IRQ(26), BUS_CLOCK},
    {"TIM11", KIND_TIM16, 0x40011000, APB2, {0x20, 4}, IRQ(27), BUS_CLOCK},
    {0},
};

static const struct routing routings[] = {
    {"ADC1",
     {"A0 A1 A2 A3 A4 A5 A6 A7 B0 B1 C0 C1 C2 C3 C4 C5 ts vr B12 B13 B14 B15 E7 E8 E9 E10"},
     {NULL}},
    {"I2C1", {"B6:4 B8:4", "B7:4 B9:4"}, {"1.7", "1.6"}},
    {"I2C2", {"B10:4", "B11:4"}, {"1.5", "1.4"}},
    {"SPI1",
     {"A5:5 B3:5 E13:5", "A7:5 A12:5 B5:5 E15:5", "A6:5 A11:5 B4:5 E14:5", "A4:5 A15:5 E12:5"},
     {"1.2", "1.3"}},
    {"SPI2", {"B13:5 D1:5", "B15:5 D4:5", "B14:5 D3:5", "B12:5 D0:5"}, {"1.4", "1.5"}},
    {"SPI3", {"B3:6 C10:6", "B5:6 C12:6", "B4:6 C11:6", "A4:6 A15:6"}, {"2.1", "2.2"}},
    {0},
};

static const struct follower followers[] = {
    /* HSI, MSI, HSE and the PLL */
    {RCC, 1, RCC, 0},
    {RCC, 9, RCC, 8},
    {RCC, 17, RCC, 16},
    {RCC, 25, RCC, 24},
    /* LSI and LSE */
    {RCC + 0x34, 1, RCC + 0x34, 0},
    {RCC + 0x34, 9, RCC + 0x34, 8},
    /* VREFINT, and the low-power regulator */
    {PWR + 0x04, 3, ALWAYS_1, 0},
    {PWR + 0x04, 5, PWR, 14},
    /* ADONS1 */
    {0x40012700, 6, 0x40012408, 0},
    {0},
};

static const struct preset presets[] = {
    {RCC, 0x300},             /* CR */
    {RCC + 0x04, 0xB000},     /* ICSCR */
    {PWR, 0x1000},            /* CR */
    {0xE0042000, 0x10006437}, /* DBGMCU_IDCODE */
    {0},
};

const struct stm32_family stm32l1 = {
    .name = "stm32l1",
    .cortex = CORTEX_M3,
    .most_hertz = MEGAHERTZ(32),
    .flash_bytes = KIB(512),
    .ram_bytes = KIB(80),
    .eeprom_bytes = KIB(16),
    .rcc = {.tree = clock_tree_l1,
            .cfgr = 0x08,
            .sw_bits = 2,
            .ready = {9, 1, 17, 25},
            .lse_on = {0x34, 8},
            .lsi_on = {0x34, 0},
            .rtcsel = {0x34, 16},
            .rmvf = {0x34, 24},
            .reset_distance = 0x0C,
            .hsi = MEGAHERTZ(16),
            .lsi = 37000},
    .pwr = PWR_F1,
    .wakeup_pins = "A0 C13 E6",
    .gpio_base = 0x40020000,
    .moder = {0xA8000000, 0x280},
    .gpio_enable = {0x1C, 0},
    .ports = "ABCDEHFG",
    .exti_irqs = {6, 7, 8, 9, 10, 23, 23, 23, 23, 23, 40, 40, 40, 40, 40, 40},
    .rtc_lines = {20, 17},
    .dma_irqs = {{11, 12, 13, 14, 15, 16, 17}, {50, 51, 52, 53, 54}},
    .uid = 0x1FF800D0,
    .flash_size = 0x1FF800CC,
    .vrefint_cal = 0x1FF800F8,
    .ts_cal = {0x1FF800FA, 0x1FF800FE},
    .cal_millivolts = 3000,
    .cal_celsius = 110,
    .units = units,
    .routings = routings,
    .followers = followers,
    .presets = presets,
};
