/* The STM32F3, of RM0316. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40021000
#define PWR 0x40007000

static const struct routing pwr = {.pins = {"PA0 PC13 PE6"}};
static const struct routing adc1 = {
    .pins = {"- PA0 PA1 PA2 PA3 PF4 PC0 PC1 PC2 PC3 PF2 PB0 PB1 PB13 PB11 PA7 TS - VREFINT",
             "@01,02?6,02?8,18 - - - - - PA4 - - - - PA6"},
    .dma = {"DMA1.1"}};
static const struct routing adc1_f37 = {.pins = {USUAL_ADC_PINS " TS VREFINT"}, .dma = {"DMA1.1"}};
static const struct routing adc2 = {
    .pins = {"- PA4 PA5 PA6 PA7 PC4 PC0 PC1 PC2 PC3 PF2 PC5 PB2 PB12 PB14 PB15 - - VREFINT",
             "@0??d,0??e,98 - - - - - - - - - - - - - - PB11"},
    .dma = {"DMA1.2 DMA1.4 DMA2.1 DMA2.3"}};
static const struct routing adc3 = {
    .pins = {"- PB1 PE9 PE13 - PB13 PE8 PD10 PD11 PD12 PD13 PD14 PB0 PE7 PE10 PE11 PE12 - VREFINT"},
    .dma = {"DMA2.5"}};
static const struct routing adc4 = {
    .pins = {"- PE14 PE15 PB12 PB14 PB15 PE8 PD10 PD11 PD12 PD13 PD14 PD8 PD9 - - - - VREFINT"},
    .dma = {"DMA2.2 DMA2.4"}};
static const struct routing i2c1 = {.pins = {"PA15:4 PB6:4 PB8:4", "PA14:4 PB7:4 PB9:4"},
                                    .dma = {"DMA1.3 DMA1.5 DMA1.7", "DMA1.2 DMA1.4 DMA1.6"}};
static const struct routing i2c2 = {.pins = {"PA9:4 PF1:4 PF6:4", "PA10:4 PF0:4 PF7:4"},
                                    .dma = {"DMA1.5", "DMA1.4"}};
static const struct routing i2c3 = {.pins = {"PA8:3", "PB5:8 PC9:3"}, .dma = {"DMA1.2", "DMA1.1"}};
static const struct routing spi1 = {
    .pins = {"PA5:5 PA12:6 PB3:5 PC7:5", "PA7:5 PB0:5 PB5:5 PC9:5 PF6:5",
             "PA6:5 PA13:6 PB4:5 PC8:5", "PA4:5 PA11:6 PA15:5 PC6:5"},
    .dma = {"DMA1.2 DMA1.4 DMA1.6", "DMA1.3 DMA1.5 DMA1.7"}};
static const struct routing spi2 = {
    .pins = {"PA8:5 PB8:5 PB10:5 PB13:5 PD7:5 PD8:5 PF1:5 PF9:5 PF10:5",
             "PB15:5 PC3:5 PD4:5 @7 PA10:5 @0,1,9 PA11:5", "PA9:5 PB14:5 PC2:5 PD3:5 @0,1,9 PA10:5",
             "PB9:5 PB12:5 PD6:5 PD15:6 PF0:5 @7 PA11:5"},
    .dma = {"DMA1.4", "DMA1.5"}};
static const struct routing spi3 = {
    .pins = {"PA1:6 PB3:6 PC10:6", "PA3:6 PB5:6 PC12:6", "PA2:6 PB4:6 PC11:6", "PA4:6 PA15:6"},
    .dma = {"DMA1.2 DMA2.1", "DMA1.3 DMA2.2"}};
static const struct routing spi4 = {
    .pins = {"PE2:5 PE12:5", "PE6:5 PE14:5", "PE5:5 PE13:5", "PE3:5 PE4:5 PE11:5"},
    .dma = {"DMA2.4", "DMA2.5"}};
static const struct routing usart1 = {.dma = {"DMA1.5", "DMA1.4"}};
static const struct routing usart2 = {.dma = {"DMA1.6", "DMA1.7"}};
static const struct routing usart3 = {.dma = {"DMA1.3", "DMA1.2"}};
static const struct routing uart4 = {.dma = {"DMA2.3", "DMA2.5"}};

static const struct peripheral_config peripherals[] = {
    {ALWAYS_ON("RCC", &rcc_v1, RCC)},
    {"PWR", &pwr_v1, PWR, APB1, {0x1C, 28}, IRQ(NO_IRQ), .routing = &pwr},
    {ALWAYS_ON("IWDG", &iwdg_v1, 0x40003000)},
    {"CRC", &crc_v1, 0x40023000, AHB, {0x14, 6}, IRQ(NO_IRQ)},
    {ALWAYS_ON("FLASH", &flash_v1, 0x40022000)},
    {ALWAYS_ON("EXTI", &exti_v1, 0x40010400)},
    {"SYSCFG", &syscfg_v1, 0x40010000, APB2, {0x18, 0}, IRQ(NO_IRQ)},
    {"RTC", &rtc_v2, 0x40002800, AHB, {0, 0}, IRQS(3, 41)},
    {"DMA1", &dma_channels, 0x40020000, AHB, {0x14, 0}, IRQ(NO_IRQ)},
    {"DMA2", &dma_channels, 0x40020400, AHB, {0x14, 1}, IRQ(NO_IRQ)},
    {"ADC1", &adc_sr_v1, 0x40012400, APB2, {0x18, 9}, IRQ(18), .routing = &adc1_f37, .parts = "7"},
    {"ADC1", &adc_sqr_v1, 0x50000000, AHB, {0x14, 28}, IRQ(18), .routing = &adc1},
    {"ADC2", &adc_sqr_v1, 0x50000100, AHB, {0x14, 28}, IRQ(18), .routing = &adc2},
    {"ADC3", &adc_sqr_v1, 0x50000400, AHB, {0x14, 29}, IRQ(47), .routing = &adc3},
    {"ADC4", &adc_sqr_v1, 0x50000500, AHB, {0x14, 29}, IRQ(61), .routing = &adc4},
    {"TIM2", &tim_32_bit, 0x40000000, APB1, {0x1C, 0}, IRQ(28), {0x30, 24}, &tim_f3},
    {"TIM3", &tim_16_bit, 0x40000400, APB1, {0x1C, 1}, IRQ(29), {0x30, 25}, &tim_f3},
    {"TIM4", &tim_16_bit, 0x40000800, APB1, {0x1C, 2}, IRQ(30), {0x30, 25}, &tim_f3},
    {"I2C1", &i2c_v2, 0x40005400, APB1, {0x1C, 21}, IRQS(31, 32), {0x30, 4}, &i2c_f0, &i2c1},
    {"I2C2", &i2c_v2, 0x40005800, APB1, {0x1C, 22}, IRQS(33, 34), {0x30, 5}, &i2c_f0, &i2c2},
    {"SPI1", &spi_v2, 0x40013000, APB2, {0x18, 12}, IRQ(35), .routing = &spi1},
    {"SPI2", &spi_v2, 0x40003800, APB1, {0x1C, 14}, IRQ(36), .routing = &spi2},
    {"USART1", &uart_v2, 0x40013800, APB2, {0x18, 14}, IRQ(37), {0x30, 0}, &uart_f0, &usart1},
    {"USART2", &uart_v2, 0x40004400, APB1, {0x1C, 17}, IRQ(38), {0x30, 16}, &uart_f0, &usart2},
    {"USART3", &uart_v2, 0x40004800, APB1, {0x1C, 18}, IRQ(39), {0x30, 18}, &uart_f0, &usart3},
    {"WWDG", &wwdg_v1, 0x40002C00, APB1, {0x1C, 11}, IRQ(0)},
    {"SPI3", &spi_v2, 0x40003C00, APB1, {0x1C, 15}, IRQ(51), .routing = &spi3},
    {"UART4", &uart_v2, 0x40004C00, APB1, {0x1C, 19}, IRQ(52), {0x30, 20}, &uart_f0, &uart4},
    {"UART5", &uart_v2, 0x40005000, APB1, {0x1C, 20}, IRQ(53), {0x30, 22}, &uart_f0},
    {"TIM6", &tim_16_bit, 0x40001000, APB1, {0x1C, 4}, IRQ(54)},
    {"TIM7", &tim_16_bit, 0x40001400, APB1, {0x1C, 5}, IRQ(55)},
    {"TIM1", &tim_16_bit, 0x40012C00, APB2, {0x18, 11}, IRQS(25, 27), {0x30, 8}, &tim_f3},
    {"TIM8", &tim_16_bit, 0x40013400, APB2, {0x18, 13}, IRQS(44, 46), {0x30, 9}, &tim_f3},
    {"TIM15", &tim_16_bit, 0x40014000, APB2, {0x18, 16}, IRQ(24), {0x30, 10}, &tim_f3},
    {"TIM16", &tim_16_bit, 0x40014400, APB2, {0x18, 17}, IRQ(25), {0x30, 11}, &tim_f3},
    {"TIM17", &tim_16_bit, 0x40014800, APB2, {0x18, 18}, IRQ(26), {0x30, 13}, &tim_f3},
    {"I2C3", &i2c_v2, 0x40007800, APB1, {0x1C, 30}, IRQS(72, 73), {0x30, 6}, &i2c_f0, &i2c3},
    {"SPI4", &spi_v2, 0x40013C00, APB2, {0x18, 15}, IRQ(84), .routing = &spi4},
    {"TIM20", &tim_16_bit, 0x40015000, APB2, {0x18, 20}, IRQS(78, 80), {0x30, 15}, &tim_f3},
    {"TIM5", &tim_32_bit, 0x40000C00, APB1, {0x1C, 3}, IRQ(50)},
    {"TIM12", &tim_16_bit, 0x40001800, APB1, {0x1C, 6}, IRQ(43)},
    {"TIM13", &tim_16_bit, 0x40001C00, APB1, {0x1C, 7}, IRQ(44)},
    {"TIM14", &tim_16_bit, 0x40002000, APB1, {0x1C, 8}, IRQ(45)},
    {"TIM18", &tim_16_bit, 0x40009C00, APB1, {0x1C, 9}, IRQ(27)},
    {"TIM19", &tim_16_bit, 0x40015C00, APB2, {0x18, 19}, IRQ(78)},
    {0},
};

const struct stm32_family stm32f3 = {
    .name = "stm32f3",
    .cortex = CORTEX_M4,
    .max_hertz = MEGAHERTZ(72),
    .flash_bytes = KIB(512),
    .flash_page_bytes = KIB(2),
    .ram_bytes = KIB(64),
    .other_ram = {0x10000000, KIB(16)},
    .rcc = &rcc_f0,
    .ports = {&gpio_v2, 0x48000000, "ABCDEFGH", 0x14, {17, 18, 19, 20, 21, 22, 23, 16}},
    .moder = {0xA8000000, 0x280},
    .ospeedr = {0x0C000000, 0xC0},
    .pupdr = {0x64000000, 0x100},
    .exti_irqs = {6, 7, 8, 9, 10, 23, 23, 23, 23, 23, 40, 40, 40, 40, 40, 40},
    .rtc_lines = {20, 17},
    .dma_irqs = {{11, 12, 13, 14, 15, 16, 17}, {56, 57, 58, 59, 60}},
    .signature = {{0x1FFFF7AC, 0x1FFFF7B0, 0x1FFFF7B4}, 0x1FFFF7CC},
    .calibration = {0x1FFFF7BA, {0x1FFFF7B8, 0x1FFFF7C2}, 110, 3300, 12},
    .peripherals = peripherals,
    .status_flags = {{RCC, BIT(1) | BIT(17) | BIT(25), RCC, 0}, /* CR's RDY bits */
                     {RCC + 0x20, BIT(1), RCC + 0x20, 0},       /* LSERDY */
                     {RCC + 0x24, BIT(1), RCC + 0x24, 0},       /* LSIRDY */
                     {0x40022000, BIT(5), 0x40022000, 4},       /* PRFTBS */
                     {PWR + 0x04, BIT(3), ALWAYS_1, 0}},        /* VREFINTRDYF */
    .reset_values = {{RCC, 0x83},                               /* CR */
                     {RCC + 0x14, 0x14},                        /* AHBENR */
                     {0x40010400, 0x1F800000},                  /* EXTI_IMR1 */
                     {0xE000E01C, 9000},                        /* SYST_CALIB */
                     {0x40022000, 0x30},                        /* FLASH_ACR */
                     {0x40022020, 0xFFFFFFFF},                  /* FLASH_WRPR */
                     {0xE0042000, 0x10036422}},                 /* DBGMCU_IDCODE */
};
