/* The STM32G0, of RM0444. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40021000
#define PWR 0x40007000

static const struct routing pwr = {.pins = {"PA0 PC13 PE6 PA2 PC5 PB5", "- PA4"}};
static const struct routing adc1 = {
    .pins = {"PA0 PA1 PA2 PA3 PA4 PA5 PA6 PA7 PB0 PB1 PB2 PB10 TS VREFINT - PB11 PB12 PC4 PC5",
             "@3,4,5,6 - - - - - - - - - - - PB7 - - - PA11 PA12 PA13 PA14"},
    .dma = {"#5"}};
static const struct routing i2c1 = {.pins = {"PA9:6 PB6:6 PB8:6", "PA10:6 PB7:6 PB9:6"},
                                    .dma = {"#10", "#11"}};
static const struct routing i2c2 = {
    .pins = {"PA7:8 PA9:8 PA11:6 PB3:8 PB10:6 PB13:6", "PA6:8 PA10:8 PA12:6 PB4:8 PB11:6 PB14:6"},
    .dma = {"#12", "#13"}};
static const struct routing i2c3 = {.pins = {"PA7:9 PB3:6 PC0:6", "PA6:9 PB4:6 PC1:6"},
                                    .dma = {"#62", "#63"}};
static const struct routing spi1 = {
    .pins = {"PA1:0 PA5:0 PB3:0 PD8:1 PE13:0", "PA2:0 PA7:0 PA12:0 PB5:0 PD6:1 PE15:0",
             "PA6:0 PA11:0 PB4:0 PD5:1 PE14:0", "PA4:0 PA15:0 PB0:0 PD9:1 PE12:0"},
    .dma = {"#16", "#17"}};
static const struct routing spi2 = {
    .pins = {"PA0:0 PB8:1 PB10:5 PB13:0 PD1:1", "PA4:1 PA10:0 PB7:1 PB11:0 PB15:0 PC3:1 PD4:1",
             "PA3:0 PA9:4 PB2:1 PB6:4 PB14:0 PC2:1 PD3:1", "PA8:1 PB9:5 PB12:0 PD0:1"},
    .dma = {"#18", "#19"}};
static const struct routing spi3 = {
    .pins = {"PB3:9 PC10:4", "PB5:9 PC12:4", "PB4:9 PC11:4", "PA4:9 PA15:9"},
    .dma = {"#66", "#67"}};
static const struct routing usart1 = {.dma = {"#50", "#51"}};
static const struct routing usart2 = {.dma = {"#52", "#53"}};
static const struct routing usart3 = {.dma = {"#54", "#55"}};
static const struct routing usart4 = {.dma = {"#56", "#57"}};
static const struct routing usart5 = {.dma = {"#74", "#75"}};
static const struct routing usart6 = {.dma = {"#76", "#77"}};
static const struct routing lpuart1 = {.dma = {"#14", "#15"}};
static const struct routing lpuart2 = {.dma = {"#64", "#65"}};

static const struct peripheral_config peripherals[] = {
    {ALWAYS_ON("RCC", &rcc_v1, RCC)},
    {"PWR", &pwr_v2, PWR, APB1, {0x3C, 28}, IRQ(NO_IRQ), .routing = &pwr},
    {ALWAYS_ON("IWDG", &iwdg_v1, 0x40003000)},
    {"CRC", &crc_v1, 0x40023000, AHB, {0x38, 12}, IRQ(NO_IRQ)},
    {ALWAYS_ON("FLASH", &flash_v4, 0x40022000)},
    {ALWAYS_ON("EXTI", &exti_v2, 0x40021800)},
    {"SYSCFG", &syscfg_v1, 0x40010000, APB1, {0x40, 0}, IRQ(NO_IRQ)},
    {"RTC", &rtc_v3, 0x40002800, APB1, {0x3C, 10}, IRQS(2, 2)},
    {"DMA1", &dma_channels, 0x40020000, AHB, {0x38, 0}, IRQ(NO_IRQ)},
    {"DMA2", &dma_channels, 0x40020400, AHB, {0x38, 1}, IRQ(NO_IRQ)},
    {"ADC1", &adc_chselr_v2, 0x40012400, APB1, {0x40, 20}, IRQ(12), .routing = &adc1},
    {"WWDG", &wwdg_v1, 0x40002C00, APB1, {0x3C, 11}, IRQ(0)},
    {"TIM2", &tim_32_bit, 0x40000000, APB1, {0x3C, 0}, IRQ(15)},
    {"TIM3", &tim_16_bit, 0x40000400, APB1, {0x3C, 1}, IRQ(16)},
    {"TIM6", &tim_16_bit, 0x40001000, APB1, {0x3C, 4}, IRQ(17)},
    {"TIM7", &tim_16_bit, 0x40001400, APB1, {0x3C, 5}, IRQ(18)},
    {"I2C1", &i2c_v2, 0x40005400, APB1, {0x3C, 21}, IRQ(23), {0x54, 12}, &i2c_l0, &i2c1},
    {"I2C2", &i2c_v2, 0x40005800, APB1, {0x3C, 22}, IRQ(24), {0x54, 14}, &i2c_l0, &i2c2},
    {"SPI1", &spi_v2, 0x40013000, APB1, {0x40, 12}, IRQ(25), .routing = &spi1},
    {"SPI2", &spi_v2, 0x40003800, APB1, {0x3C, 14}, IRQ(26), .routing = &spi2},
    {"USART1", &uart_v2, 0x40013800, APB1, {0x40, 14}, IRQ(27), {0x54, 0}, &uart_l0, &usart1},
    {"USART2", &uart_v2, 0x40004400, APB1, {0x3C, 17}, IRQ(28), {0x54, 2}, &uart_l0, &usart2},
    {"TIM1", &tim_16_bit, 0x40012C00, APB1, {0x40, 11}, IRQS(13, 14), {0x54, 22}, &tim_f3},
    {"TIM4", &tim_16_bit, 0x40000800, APB1, {0x3C, 2}, IRQ(16)},
    {"TIM14", &tim_16_bit, 0x40002000, APB1, {0x40, 15}, IRQ(19)},
    {"TIM15", &tim_16_bit, 0x40014000, APB1, {0x40, 16}, IRQ(20), {0x54, 24}, &tim_f3},
    {"TIM16", &tim_16_bit, 0x40014400, APB1, {0x40, 17}, IRQ(21)},
    {"TIM17", &tim_16_bit, 0x40014800, APB1, {0x40, 18}, IRQ(22)},
    {"SPI3", &spi_v2, 0x40003C00, APB1, {0x3C, 15}, IRQ(26), .routing = &spi3},
    {"I2C3", &i2c_v2, 0x40008800, APB1, {0x3C, 23}, IRQ(24), .routing = &i2c3},
    {"USART3", &uart_v2, 0x40004800, APB1, {0x3C, 18}, IRQ(29), {0x54, 4}, &uart_l0, &usart3},
    {"USART4", &uart_v2, 0x40004C00, APB1, {0x3C, 19}, IRQ(29), .routing = &usart4},
    {"USART5", &uart_v2, 0x40005000, APB1, {0x3C, 8}, IRQ(29), .routing = &usart5},
    {"USART6", &uart_v2, 0x40013C00, APB1, {0x3C, 9}, IRQ(29), .routing = &usart6},
    {"LPUART1", &lpuart_v2, 0x40008000, APB1, {0x3C, 20}, IRQ(29), {0x54, 10}, &uart_l0, &lpuart1},
    {"LPUART2", &lpuart_v2, 0x40008400, APB1, {0x3C, 7}, IRQ(28), {0x54, 8}, &uart_l0, &lpuart2},
    {"LPTIM1", &lptim_v1, 0x40007C00, APB1, {0x3C, 31}, IRQ(17), {0x54, 18}, &lptim_l0},
    {"LPTIM2", &lptim_v1, 0x40009400, APB1, {0x3C, 30}, IRQ(18), {0x54, 20}, &lptim_l0},
    {0},
};

const struct stm32_family stm32g0 = {
    .name = "stm32g0",
    .cortex = CORTEX_M0_PLUS,
    .max_hertz = MEGAHERTZ(64),
    .flash_bytes = KIB(512),
    .flash_page_bytes = KIB(2),
    .ram_bytes = KIB(144),
    .rcc = &rcc_g0,
    .ports = {&gpio_v2, 0x50000000, "ABCDEF", 0x34, {0, 1, 2, 3, 4, 5}},
    .moder = {0xEBFFFFFF, 0xFFFFFFFF, 0xFFFFFFFF},
    .ospeedr = {0x0C000000},
    .pupdr = {0x24000000},
    .exti_irqs = {5, 5, 6, 6, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7},
    .dma_irqs = {{9, 10, 10, 11, 11, 11, 11}, {11, 11, 11, 11, 11}},
    .dmamux = 0x40020800,
    .signature = {{0x1FFF7590, 0x1FFF7594, 0x1FFF7598}, 0x1FFF75E0},
    .calibration = {0x1FFF75AA, {0x1FFF75A8, 0x1FFF75CA}, 130, 3000, 12},
    .peripherals = peripherals,
    .status_flags = {{RCC, BIT(10), RCC, 8},                      /* HSIRDY */
                     {RCC, BIT(17) | BIT(23) | BIT(25), RCC, 16}, /* CR's RDY bits */
                     {RCC + 0x5C, BIT(1), RCC + 0x5C, 0},         /* LSERDY */
                     {RCC + 0x60, BIT(1), RCC + 0x60, 0},         /* LSIRDY */
                     {PWR + 0x14, BITS(8, 7), ALWAYS_1, 0},       /* FLASH_RDY, REGLPS */
                     {PWR + 0x14, BIT(9), PWR, 14},               /* REGLPF */
                     {0x40010030, BIT(3), 0x40010030, 0},         /* VREFBUF's VRR */
                     {0x40025004, BIT(0), ALWAYS_1, 0}},          /* RNG's DRDY */
    .reset_values = {{RCC, 0x500},                                /* CR */
                     {0xE000E01C, 1000},                          /* SYST_CALIB */
                     {RCC + 0x0C, 0x1000},                        /* PLLCFGR */
                     {RCC + 0x38, 0x100},                         /* AHBENR */
                     {PWR, 0x208},                                /* CR1 */
                     {PWR + 0x08, 0x8000},                        /* CR3 */
                     {0x40015800, 0x20006460},                    /* DBG_IDCODE */
                     {0x40021880, 0xFFF80000},                    /* EXTI_IMR1 */
                     {0x40022000, 0x600},                         /* FLASH_ACR */
                     {0x40022020, 0xFFFFFEAA},                    /* FLASH_OPTR */
                     {0x40025008, 0x5E651A17}},                   /* RNG_DR */
};
