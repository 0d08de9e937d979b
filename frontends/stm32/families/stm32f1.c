/* The STM32F1, of RM0008 and RM0041. */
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
    {"AFIO", KIND_SYSCFG, 0x40010000, APB2, {0x18, 0}, IRQ(NO_IRQ), BUS_CLOCK},
    {"RTC", KIND_RTC_V1, 0x40002800, AHB, {0, 0}, IRQS(3, 41), BUS_CLOCK},
    {"DMA1", KIND_DMA_CHANNELS, 0x40020000, AHB, {0x14, 0}, IRQ(NO_IRQ), BUS_CLOCK},
    {"DMA2", KIND_DMA_CHANNELS, 0x40020400, AHB, {0x14, 1}, IRQ(NO_IRQ), BUS_CLOCK},
    {"ADC1", KIND_ADC_F1, 0x40012400, APB2, {0x18, 9}, IRQ(18), BUS_CLOCK},
    {"ADC2", KIND_ADC_F1, 0x40012800, APB2, {0x18, 10}, IRQ(18), BUS_CLOCK},
    {"ADC3", KIND_ADC_F1, 0x40013C00, APB2, {0x18, 15}, IRQ(47), BUS_CLOCK},
    {"TIM2", KIND_TIM16, 0x40000000, APB1, {0x1C, 0}, IRQ(28), BUS_CLOCK},
    {"TIM3", KIND_TIM16, 0x40000400, APB1, {0x1C, 1}, IRQ(29), BUS_CLOCK},
    {"TIM4", KIND_TIM16, 0x40000800, APB1, {0x1C, 2}, IRQ(30), BUS_CLOCK},
    {"I2C1", KIND_I2C_V1, 0x40005400, APB1, {0x1C, 21}, IRQS(31, 32), BUS_CLOCK},
    {"I2C2", KIND_I2C_V1, 0x40005800, APB1, {0x1C, 22}, IRQS(33, 34), BUS_CLOCK},
    {"SPI1", KIND_SPI_V1, 0x40013000, APB2, {0x18, 12}, IRQ(35), BUS_CLOCK},
    {"SPI2", KIND_SPI_V1, 0x40003800, APB1, {0x1C, 14}, IRQ(36), BUS_CLOCK},
    {"USART1", KIND_UART_V1, 0x40013800, APB2, {0x18, 14}, IRQ(37), BUS_CLOCK},
    {"USART2", KIND_UART_V1, 0x40004400, APB1, {0x1C, 17}, IRQ(38), BUS_CLOCK},
    {"USART3", KIND_UART_V1, 0x40004800, APB1, {0x1C, 18}, IRQ(39), BUS_CLOCK},
    {"WWDG", KIND_WWDG, 0x40002C00, APB1, {0x1C, 11}, IRQ(0), BUS_CLOCK},
    {"SPI3", KIND_SPI_V1, 0x40003C00, APB1, {0x1C, 15}, IRQ(51), BUS_CLOCK},
    {"UART4", KIND_UART_V1, 0x40004C00, APB1, {0x1C, 19}, IRQ(52), BUS_CLOCK},
    {"UART5", KIND_UART_V1, 0x40005000, APB1, {0x1C, 20}, IRQ(53), BUS_CLOCK},
    {"TIM6", KIND_TIM16, 0x40001000, APB1, {0x1C, 4}, IRQ(54), BUS_CLOCK},
    {"TIM7", KIND_TIM16, 0x40001400, APB1, {0x1C, 5}, IRQ(55), BUS_CLOCK},
    {"TIM1", KIND_TIM16, 0x40012C00, APB2, {0x18, 11}, IRQS(25, 27), BUS_CLOCK},
    {"TIM8", KIND_TIM16, 0x40013400, APB2, {0x18, 13}, IRQS(44, 46), BUS_CLOCK},
    {"TIM15", KIND_TIM16, 0x40014000, APB2, {0x18, 16}, IRQ(24), BUS_CLOCK},
    {"TIM16", KIND_TIM16, 0x40014400, APB2, {0x18, 17}, IRQ(25), BUS_CLOCK},
    {"TIM17", KIND_TIM16, 0x40014800, APB2, {0x18, 18}, IRQ(26), BUS_CLOCK},
    {"TIM5", KIND_TIM16, 0x40000C00, APB1, {0x1C, 3}, IRQ(50), BUS_CLOCK},
    {"TIM12", KIND_TIM16, 0x40001800, APB1, {0x1C, 6}, IRQ(43), BUS_CLOCK},
    {"TIM13", KIND_TIM16, 0x40001C00, APB1, {0x1C, 7}, IRQ(44), BUS_CLOCK},
    {"TIM14", KIND_TIM16, 0x40002000, APB1, {0x1C, 8}, IRQ(45), BUS_CLOCK},
    {"TIM9", KIND_TIM16, 0x40014C00, APB2, {0x18, 19}, IRQ(24), BUS_CLOCK},
    {"TIM10", KIND_TIM16, 0x40015000, APB2, {0x18, 20}, IRQ(25), BUS_CLOCK},
    {"TIM11", KIND_TIM16, 0x40015400, APB2, {0x18, 21}, IRQ(26), BUS_CLOCK},
    {0},
};

static const struct routing routings[] = {
    {"ADC1", {"A0 A1 A2 A3 A4 A5 A6 A7 B0 B1 C0 C1 C2 C3 C4 C5 ts vr"}, {NULL}},
    {"ADC2", {"A0 A1 A2 A3 A4 A5 A6 A7 B0 B1 C0 C1 C2 C3 C4 C5 ts vr"}, {NULL}},
    {"ADC3", {"A0 A1 A2 A3 F6 F7 F8 F9 F10 - C0 C1 C2 C3"}, {NULL}},
    {"I2C1", {"B6:0 B8:1", "B7:0 B9:1"}, {"1.7", "1.6"}},
    {"I2C2", {"B10:0", "B11:0"}, {"1.5", "1.4"}},
    {"SPI1", {"A5:0 B3:1", "A7:0 B5:1", "A6:0 B4:1", "A4:0 A15:1"}, {"1.2", "1.3"}},
    {"SPI2", {"B13:0", "B15:0", "B14:0", "B12:0"}, {"1.4", "1.5"}},
    {"SPI3", {"B3:0 C10:1", "B5:0 C12:1", "B4:0 C11:1", "A15:0 A4:1"}, {"2.1", "2.2"}},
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
    {0},
};

static const struct preset presets[] = {
    {RCC, 0x83},              /* CR */
    {0x40022000, 0x30},       /* FLASH_ACR */
    {0xE0042000, 0x20036410}, /* DBGMCU_IDCODE */
    {0},
};

const struct stm32_family stm32f1 = {
    .name = "stm32f1",
    .cortex = CORTEX_M3,
    .most_hertz = MEGAHERTZ(72),
    .flash_bytes = KIB(1024),
    .ram_bytes = KIB(96),
    .rcc = {.tree = clock_tree_f1,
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
    .wakeup_pins = "A0",
    .gpio_base = 0x40010800,
    .moder = {0x44444444, 0x44444444, 0x44444444},
    .gpio_enable = {0x18, 2},
    .ports = "ABCDEFG",
    .exti_irqs = {6, 7, 8, 9, 10, 23, 23, 23, 23, 23, 40, 40, 40, 40, 40, 40},
    .rtc_lines = {0, 17},
    .dma_irqs = {{11, 12, 13, 14, 15, 16, 17}, {56, 57, 58, 59, 59}},
    .uid = 0x1FFFF7E8,
    .flash_size = 0x1FFFF7E0,
    .cal_millivolts = 3300,
    .units = units,
    .routings = routings,
    .followers = followers,
    .presets = presets,
};
