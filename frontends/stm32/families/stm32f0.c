/* The STM32F0, of RM0091 and RM0360. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40021000
#define PWR 0x40007000

static const struct routing adc1 = {
    .pins = {"PA0 PA1 PA2 PA3 PA4 PA5 PA6 PA7 PB0 PB1 PC0 PC1 PC2 PC3 PC4 PC5 TS VREFINT"}};
static const struct routing i2c1 = {
    .pins = {"PA9:4 PA11:5 PB6:1 PB8:1 PB10:1 PF1:1", "PA10:4 PA12:5 PB7:1 PB9:1 PB11:1 PF0:1"},
    .dma = {"DMA1.3 DMA1.7", "DMA1.2 DMA1.6"}};
static const struct routing i2c2 = {.pins = {"PA11:5 PB10:1 PB13:5", "PA12:5 PB11:1 PB14:5"},
                                    .dma = {"DMA1.5 DMA2.2", "DMA1.4 DMA2.1"}};
static const struct routing spi1 = {
    .pins = {"PA5:0 PB3:0 PB13:0 PE13:1", "PA7:0 PB5:0 PB15:0 PE15:1", "PA6:0 PB4:0 PB14:0 PE14:1",
             "PA4:0 PA15:0 PB12:0 PE12:1"},
    .dma = {"DMA1.2 DMA2.3", "DMA1.3 DMA2.4"}};
static const struct routing spi2 = {.pins = {"PB10:5 PB13:0 PD1:1", "PB15:0 PC3:1 PD4:1",
                                             "PB14:0 PC2:1 PD3:1", "PB9:5 PB12:0 PD0:1"},
                                    .dma = {"DMA1.4 DMA1.6", "DMA1.5 DMA1.7"}};

static const struct peripheral_config peripherals[] = {
    {ALWAYS_ON("RCC", &rcc_v1, RCC)},
    {ALWAYS_ON("PWR", &pwr_v1, PWR)},
    {ALWAYS_ON("IWDG", &iwdg_v1, 0x40003000)},
    {ALWAYS_ON("CRC", &crc_v1, 0x40023000)},
    {ALWAYS_ON("FLASH", &flash_v1, 0x40022000)},
    {ALWAYS_ON("EXTI", &exti_v1, 0x40010400)},
    {"SYSCFG", &syscfg_v1, 0x40010000, APB1, {0x18, 0}, IRQ(NO_IRQ)},
    {"RTC", &rtc_v2, 0x40002800, AHB, {0, 0}, IRQS(2, 2)},
    {"DMA1", &dma_channels, 0x40020000, AHB, {0x14, 0}, IRQ(NO_IRQ)},
    {"DMA2", &dma_channels, 0x40020400, AHB, {0x14, 1}, IRQ(NO_IRQ)},
    {"ADC1", &adc_chselr_v1, 0x40012400, APB1, {0x18, 9}, IRQ(12), .routing = &adc1},
    {"WWDG", &wwdg_v1, 0x40002C00, APB1, {0x1C, 11}, IRQ(0)},
    {"TIM2", &tim_32_bit, 0x40000000, APB1, {0x1C, 0}, IRQ(15)},
    {"TIM3", &tim_16_bit, 0x40000400, APB1, {0x1C, 1}, IRQ(16)},
    {"TIM6", &tim_16_bit, 0x40001000, APB1, {0x1C, 4}, IRQ(17)},
    {"TIM7", &tim_16_bit, 0x40001400, APB1, {0x1C, 5}, IRQ(18)},
    {"I2C1", &i2c_v2, 0x40005400, APB1, {0x1C, 21}, IRQ(23), {0x30, 4}, &i2c_f0, &i2c1},
    {"I2C2", &i2c_v2, 0x40005800, APB1, {0x1C, 22}, IRQ(24), .routing = &i2c2},
    {"SPI1", &spi_v2, 0x40013000, APB1, {0x18, 12}, IRQ(25), .routing = &spi1},
    {"SPI2", &spi_v2, 0x40003800, APB1, {0x1C, 14}, IRQ(26), .routing = &spi2},
    {"USART1", &uart_v2, 0x40013800, APB1, {0x18, 14}, IRQ(27), {0x30, 0}, &uart_f0},
    {"USART2", &uart_v2, 0x40004400, APB1, {0x1C, 17}, IRQ(28), {0x30, 16}, &uart_f0},
    {"TIM1", &tim_16_bit, 0x40012C00, APB1, {0x18, 11}, IRQS(13, 14)},
    {"TIM14", &tim_16_bit, 0x40002000, APB1, {0x1C, 8}, IRQ(19)},
    {"TIM15", &tim_16_bit, 0x40014000, APB1, {0x18, 16}, IRQ(20)},
    {"TIM16", &tim_16_bit, 0x40014400, APB1, {0x18, 17}, IRQ(21)},
    {"TIM17", &tim_16_bit, 0x40014800, APB1, {0x18, 18}, IRQ(22)},
    {"USART3", &uart_v2, 0x40004800, APB1, {0x1C, 18}, IRQ(29), {0x30, 18}, &uart_f0},
    {"USART4", &uart_v2, 0x40004C00, APB1, {0x1C, 19}, IRQ(29)},
    {"USART5", &uart_v2, 0x40005000, APB1, {0x1C, 20}, IRQ(29)},
    {"USART6", &uart_v2, 0x40011400, APB1, {0x18, 5}, IRQ(29)},
    {"USART7", &uart_v2, 0x40011800, APB1, {0x18, 6}, IRQ(29)},
    {"USART8", &uart_v2, 0x40011C00, APB1, {0x18, 7}, IRQ(29)},
    {0},
};

const struct stm32_family stm32f0 = {
    .name = "stm32f0",
    .cortex = CORTEX_M0,
    .max_hertz = MEGAHERTZ(48),
    .flash_bytes = KIB(256),
    .flash_page_bytes = KIB(2),
    .ram_bytes = KIB(32),
    .has_vectors_by_mem_mode = true,
    .rcc = &rcc_f0,
    .wakeup_pins =
        {{'A', 0}, {'C', 13}, {'E', 6}, {'A', 2}, {'C', 5}, {'B', 5}, {'B', 15}, {'F', 2}},
    .ports = {&gpio_v2, 0x48000000, "ABCDEF", 0x14, {17, 18, 19, 20, 21, 22}},
    .moder = {0x28000000},
    .exti_irqs = {5, 5, 6, 6, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7},
    .rtc_lines = {20, 17},
    .dma_irqs = {{9, 10, 10, 11, 11, 11, 11}, {10, 10, 11, 11, 11}},
    .signature = {{0x1FFFF7AC, 0x1FFFF7B0, 0x1FFFF7B4}, 0x1FFFF7CC},
    .calibration = {0x1FFFF7BA, {0x1FFFF7B8, 0x1FFFF7C2}, 110, 3300, 12},
    .peripherals = peripherals,
    .status_flags = {{RCC, BIT(1) | BIT(17) | BIT(25), RCC, 0},     /* CR's RDY bits */
                     {RCC + 0x20, BIT(1), RCC + 0x20, 0},           /* LSERDY */
                     {RCC + 0x24, BIT(1), RCC + 0x24, 0},           /* LSIRDY */
                     {0x40022000, BIT(5), 0x40022000, 4},           /* PRFTBS */
                     {RCC + 0x34, BIT(1) | BIT(17), RCC + 0x34, 0}, /* HSI14RDY, HSI48RDY */
                     {PWR + 0x04, BIT(2), ALWAYS_1, 0}},            /* VREFINTRDY */
    .reset_values = {{RCC, 0x83},                                   /* CR */
                     {0x40022000, 0x30},                            /* FLASH_ACR */
                     {0x40015800, 0x10006440}},                     /* DBGMCU_IDCODE */
    .subfamilies = {{"stm32f0", "stm32f0", .max_flash_bytes = KIB(64), .flash_page_bytes = KIB(1)},
                    {"stm32f07", "stm32f07", .flash_page_bytes = KIB(2)}},
};
