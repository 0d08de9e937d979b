/* The STM32F4, of RM0090 and its relatives. FMPI2C is not here. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40023800
#define PWR 0x40007000

static const struct unit units[] = {
    {ALWAYS_ON("RCC", KIND_RCC, RCC)},
    {ALWAYS_ON("PWR", KIND_PWR, PWR)},
    {ALWAYS_ON("IWDG", KIND_IWDG, 0x40003000)},
    {ALWAYS_ON("CRC", KIND_CRC, 0x40023000)},
    {ALWAYS_ON("FLASH", KIND_FLASH_F4, 0x40023C00)},
    {ALWAYS_ON("EXTI", KIND_EXTI, 0x40013C00)},
    {"SYSCFG", KIND_SYSCFG, 0x40013800, APB2, {0x44, 14}, IRQ(NO_IRQ), BUS_CLOCK},
    {"RTC", KIND_RTC_V2, 0x40002800, AHB, {0, 0}, IRQS(3, 41), BUS_CLOCK},
    {"DMA1", KIND_DMA_STREAMS, 0x40026000, AHB, {0x30, 21}, IRQ(NO_IRQ), BUS_CLOCK},
    {"DMA2", KIND_DMA_STREAMS, 0x40026400, AHB, {0x30, 22}, IRQ(NO_IRQ), BUS_CLOCK},
    {"ADC1", KIND_ADC_F4, 0x40012000, APB2, {0x44, 8}, IRQ(18), BUS_CLOCK},
    {"ADC2", KIND_ADC_F4, 0x40012100, APB2, {0x44, 9}, IRQ(18), BUS_CLOCK},
    {"ADC3", KIND_ADC_F4, 0x40012200, APB2, {0x44, 10}, IRQ(18), BUS_CLOCK},
    {"TIM2", KIND_TIM32, 0x40000000, APB1, {0x40, 0}, IRQ(28), BUS_CLOCK},
    {"TIM3", KIND_TIM16, 0x40000400, APB1, {0x40, 1}, IRQ(29), BUS_CLOCK},
    {"TIM4", KIND_TIM16, 0x40000800, APB1, {0x40, 2}, IRQ(30), BUS_CLOCK},
    {"I2C1", KIND_I2C_V1, 0x40005400, APB1, {0x40, 21}, IRQS(31, 32), BUS_CLOCK},
    {"I2C2", KIND_I2C_V1, 0x40005800, APB1, {0x40, 22}, IRQS(33, 34), BUS_CLOCK},
    {"SPI1", KIND_SPI_V1, 0x40013000, APB2, {0x44, 12}, IRQ(35), BUS_CLOCK},
    {"SPI2", KIND_SPI_V1, 0x40003800, APB1, {0x40, 14}, IRQ(36), BUS_CLOCK},
    {"USART1", KIND_UART_V1, 0x40011000, APB2, {0x44, 4}, IRQ(37), BUS_CLOCK},
    {"USART2", KIND_UART_V1, 0x40004400, APB1, {0x40, 17}, IRQ(38), BUS_CLOCK},
    {"USART3", KIND_UART_V1, 0x40004800, APB1, {0x40, 18}, IRQ(39), BUS_CLOCK},
    {"WWDG", KIND_WWDG, 0x40002C00, APB1, {0x40, 11}, IRQ(0), BUS_CLOCK},
    {"SPI3", KIND_SPI_V1, 0x40003C00, APB1, {0x40, 15}, IRQ(51), BUS_CLOCK},
    {"UART4", KIND_UART_V1, 0x40004C00, APB1, {0x40, 19}, IRQ(52), BUS_CLOCK},
    {"UART5", KIND_UART_V1, 0x40005000, APB1, {0x40, 20}, IRQ(53), BUS_CLOCK},
    {"UART7", KIND_UART_V1, 0x40007800, APB1, {0x40, 30}, IRQ(82), BUS_CLOCK},
    {"UART8", KIND_UART_V1, 0x40007C00, APB1, {0x40, 31}, IRQ(83), BUS_CLOCK},
    {"TIM5", KIND_TIM32, 0x40000C00, APB1, {0x40, 3}, IRQ(50), BUS_CLOCK},
    {"TIM6", KIND_TIM16, 0x40001000, APB1, {0x40, 4}, IRQ(54), BUS_CLOCK},
    {"TIM7", KIND_TIM16, 0x40001400, APB1, {0x40, 5}, IRQ(55), BUS_CLOCK},
    {"TIM12", KIND_TIM16, 0x40001800, APB1, {0x40, 6}, IRQ(43), BUS_CLOCK},
    {"TIM13", KIND_TIM16, 0x40001C00, APB1, {0x40, 7}, IRQ(44), BUS_CLOCK},
    {"TIM14", KIND_TIM16, 0x40002000, APB1, {0x40, 8}, IRQ(45), BUS_CLOCK},
    {"I2C3", KIND_I2C_V1, 0x40005C00, APB1, {0x40, 23}, IRQS(72, 73), BUS_CLOCK},
    {"TIM1", KIND_TIM16, 0x40010000, APB2, {0x44, 0}, IRQS(25, 27), BUS_CLOCK},
    {"TIM8", KIND_TIM16, 0x40010400, APB2, {0x44, 1}, IRQS(44, 46), BUS_CLOCK},
    {"USART6", KIND_UART_V1, 0x40011400, APB2, {0x44, 5}, IRQ(71), BUS_CLOCK},
    {"SPI4", KIND_SPI_V1, 0x40013400, APB2, {0x44, 13}, IRQ(84), BUS_CLOCK},
    {"SPI5", KIND_SPI_V1, 0x40015000, APB2, {0x44, 20}, IRQ(85), BUS_CLOCK},
    {"SPI6", KIND_SPI_V1, 0x40015400, APB2, {0x44, 21}, IRQ(86), BUS_CLOCK},
    {"TIM9", KIND_TIM16, 0x40014000, APB2, {0x44, 16}, IRQ(24), BUS_CLOCK},
    {"TIM10", KIND_TIM16, 0x40014400, APB2, {0x44, 17}, IRQ(25), BUS_CLOCK},
    {"TIM11", KIND_TIM16, 0x40014800, APB2, {0x44, 18}, IRQ(26), BUS_CLOCK},
    {0},
};

static const struct routing routings[] = {
    {"ADC1", {"A0 A1 A2 A3 A4 A5 A6 A7 B0 B1 C0 C1 C2 C3 C4 C5 ts vr ts"}, {NULL}},
    {"ADC2", {"A0 A1 A2 A3 A4 A5 A6 A7 B0 B1 C0 C1 C2 C3 C4 C5 ts vr ts"}, {NULL}},
    {"ADC3", {"A0 A1 A2 A3 F6 F7 F8 F9 F10 F3 C0 C1 C2 C3 F4 F5"}, {NULL}},
    {"I2C1", {"B6:4 B8:4", "B7:4 B9:4"}, {"1.0:1 1.5:1", "1.6:1 1.7:1 1.1:0"}},
    {"I2C2", {"B10:4 F1:4 H4:4", "B3:4 B3:9 B9:9 B11:4 C12:4 F0:4 H5:4"}, {"1.2:7 1.3:7", "1.7:7"}},
    {"SPI1",
     {"A5:5 B3:5", "A7:5 B5:5", "A6:5 B4:5", "A4:5 A15:5"},
     {"2.0:3 2.2:3", "2.3:3 2.5:3 2.2:2"}},
    {"SPI2",
     {"A9:5 B10:5 B13:5 C7:5 D3:5 I1:5", "A10:5 B15:5 C1:5 C1:7 C3:5 I3:5", "A12:5 B14:5 C2:5 I2:5",
      "A11:5 B4:7 B9:5 B12:5 D1:7 I0:5"},
     {"1.3:0", "1.4:0"}},
    {"SPI3",
     {"B3:6 B12:7 C10:6", "B0:7 B2:7 B5:6 C1:5 C12:6 D0:6 D6:5", "B4:6 C11:6", "A4:6 A15:6"},
     {"1.0:0 1.2:0", "1.5:0 1.7:0"}},
    {"I2C3", {"A8:4 H7:4", "B4:4 B4:9 B8:9 C9:4 H8:4"}, {"1.2:3 1.1:1", "1.4:3 1.5:6"}},
    {"SPI4",
     {"B13:6 E2:5 E12:5 G11:6", "A1:5 E6:5 E14:5 G13:6", "A11:6 D0:5 E5:5 E13:5 G12:6",
      "B12:6 E4:5 E11:5 G14:6"},
     {"2.0:4 2.3:5 2.4:4", "2.1:4 2.4:5"}},
    {"SPI5",
     {"B0:6 E2:6 E12:6 F7:5 H6:5", "A10:6 B8:6 E6:6 E14:6 F9:5 F11:5", "A12:6 E5:6 E13:6 F8:5 H7:5",
      "B1:6 E4:6 E11:6 F6:5 H5:5"},
     {"2.3:2 2.5:7", "2.4:2 2.6:7 2.5:5"}},
    {"SPI6", {"G13:5", "G14:5", "G12:5", "G8:5"}, {"2.6:1", "2.5:1"}},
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
    {RCC + 0x70, 1, RCC + 0x70, 0},
    /* LSI */
    {RCC + 0x74, 1, RCC + 0x74, 0},
    /* VOSRDY, over-drive and the backup regulator */
    {PWR + 0x04, 14, ALWAYS_1, 0},
    {PWR + 0x04, 16, PWR, 16},
    {PWR + 0x04, 17, PWR, 17},
    {PWR + 0x04, 3, PWR + 0x04, 9},
    /* RNG has a number */
    {0x50060804, 0, ALWAYS_1, 0},
    {0},
};

static const struct preset presets[] = {
    {RCC, 0x83},              /* CR */
    {RCC + 0x04, 0x24003010}, /* PLLCFGR */
    {PWR, 0x4000},            /* CR */
    {0x40023C14, 0x0FFFAAED}, /* FLASH_OPTCR */
    {0x50060808, 0x5E651A17}, /* RNG_DR */
    {0xE0042000, 0x10076413}, /* DBGMCU_IDCODE */
    {0},
};

const struct stm32_family stm32f4 = {
    .name = "stm32f4",
    .cortex = CORTEX_M4,
    .most_hertz = MEGAHERTZ(180),
    .flash_bytes = KIB(2048),
    .ram_bytes = KIB(320),
    .other_ram = {0x10000000, KIB(64)},
    .hides_wait_states = true,
    .rcc = {.tree = clock_tree_f4,
            .cfgr = 0x08,
            .sw_bits = 2,
            .ready = {1, 17, 25, 25},
            .lse_on = {0x70, 0},
            .lsi_on = {0x74, 0},
            .rtcsel = {0x70, 8},
            .rmvf = {0x74, 24},
            .reset_distance = 0x20,
            .hsi = MEGAHERTZ(16),
            .lsi = 32000},
    .pwr = PWR_F1,
    .wakeup_pins = "A0",
    .gpio_base = 0x40020000,
    .moder = {0xA8000000, 0x280},
    .gpio_enable = {0x30, 0},
    .ports = "ABCDEFGHIJK",
    .exti_irqs = {6, 7, 8, 9, 10, 23, 23, 23, 23, 23, 40, 40, 40, 40, 40, 40},
    .rtc_lines = {22, 17},
    .dma_irqs = {{11, 12, 13, 14, 15, 16, 17, 47}, {56, 57, 58, 59, 60, 68, 69, 70}},
    .uid = 0x1FFF7A10,
    .flash_size = 0x1FFF7A22,
    .vrefint_cal = 0x1FFF7A2A,
    .ts_cal = {0x1FFF7A2C, 0x1FFF7A2E},
    .cal_millivolts = 3300,
    .cal_celsius = 110,
    .units = units,
    .routings = routings,
    .followers = followers,
    .presets = presets,
};
