/* The STM32F0, of RM0091 and RM0360. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40021000
#define PWR 0x40007000

static const struct routing pwr = {
    .pins = {LIST(PA(0), PC(13), PE(6), PA(2), PC(5), PB(5), PB(15), PF(2))}};
static const struct routing adc1 = {
    .pins = {LIST(USUAL_ADC_PINS, TS, VREFINT)},
    .dma = {LIST(DMA1_CH(1, ANY), DMA1_CH(2, ANY), ONLY_ON("30?c,9"), DMA2_CH(5, ANY))}};
static const struct routing i2c1 = {
    .pins = {LIST(PA(9, 4), PB(6, 1), PB(8, 1), PF(1, 1), ONLY_ON("3??4,3??6,4"), PB(10, 1),
                  ONLY_ON("4,70?6"), PA(11, 5), ONLY_ON("4"), PB(13, 5), ONLY_ON("3??4,3??6"),
                  PF(6, 0)),
             LIST(PA(10, 4), PB(7, 1), PB(9, 1), PF(0, 1), ONLY_ON("3??4,3??6,4"), PB(11, 1),
                  ONLY_ON("4,70?6"), PA(12, 5), ONLY_ON("4"), PB(14, 5), ONLY_ON("3??4,3??6"),
                  PF(7, 0))},
    .dma = {LIST(DMA1_CH(3, ANY), DMA1_CH(7, ANY)), LIST(DMA1_CH(2, ANY), DMA1_CH(6, ANY))}};
static const struct routing i2c2 = {
    .pins = {LIST(PA(11, 5), PB(10, 1), PB(13, 5), ONLY_ON("30?8,5"), PF(6, 0)),
             LIST(PA(12, 5), PB(11, 1), PB(14, 5), ONLY_ON("30?8,5"), PF(7, 0))},
    .dma = {LIST(DMA1_CH(5, ANY), ONLY_ON("30?c,9"), DMA2_CH(2, ANY)),
            LIST(DMA1_CH(4, ANY), ONLY_ON("30?c,9"), DMA2_CH(1, ANY))}};
static const struct routing spi1 = {
    .pins = {LIST(PA(5, 0), PB(3, 0), PE(13, 1), ONLY_ON("3??4,3??6"), PB(13, 0)),
             LIST(PA(7, 0), PB(5, 0), PE(15, 1), ONLY_ON("3??4,3??6"), PB(15, 0)),
             LIST(PA(6, 0), PB(4, 0), PE(14, 1), ONLY_ON("3??4,3??6"), PB(14, 0)),
             LIST(PA(4, 0), PA(15, 0), PE(12, 1), ONLY_ON("3??4,3??6"), PB(12, 0))},
    .dma = {LIST(DMA1_CH(2, ANY), ONLY_ON("30?c,9"), DMA2_CH(3, ANY)),
            LIST(DMA1_CH(3, ANY), ONLY_ON("30?c,9"), DMA2_CH(4, ANY))}};
static const struct routing spi2 = {
    .pins = {LIST(PB(10, 5), PB(13, 0), PD(1, 1)), LIST(PB(15, 0), PC(3, 1), PD(4, 1)),
             LIST(PB(14, 0), PC(2, 1), PD(3, 1)), LIST(PB(9, 5), PB(12, 0), PD(0, 1))},
    .dma = {LIST(DMA1_CH(4, ANY), DMA1_CH(6, ANY)), LIST(DMA1_CH(5, ANY), DMA1_CH(7, ANY))}};
static const struct routing usart1 = {
    .dma = {LIST(DMA1_CH(3, ANY), DMA1_CH(5, ANY), ONLY_ON("30?c,9"), DMA1_CH(1, ANY),
                 DMA1_CH(6, ANY), DMA2_CH(2, ANY), DMA2_CH(3, ANY)),
            LIST(DMA1_CH(2, ANY), DMA1_CH(4, ANY), ONLY_ON("30?c,9"), DMA1_CH(7, ANY),
                 DMA2_CH(1, ANY), DMA2_CH(4, ANY), DMA2_CH(5, ANY))}};
static const struct routing usart2 = {
    .dma = {LIST(DMA1_CH(5, ANY), DMA1_CH(6, ANY), ONLY_ON("30?c,9"), DMA1_CH(1, ANY),
                 DMA1_CH(3, ANY), DMA2_CH(2, ANY), DMA2_CH(3, ANY)),
            LIST(DMA1_CH(4, ANY), DMA1_CH(7, ANY), ONLY_ON("30?c,9"), DMA1_CH(2, ANY),
                 DMA2_CH(1, ANY), DMA2_CH(4, ANY), DMA2_CH(5, ANY))}};
static const struct routing usart3 = {
    .dma = {LIST(DMA1_CH(3, ANY), DMA1_CH(6, ANY), ONLY_ON("30?c,9"), DMA1_CH(1, ANY),
                 DMA1_CH(5, ANY), DMA2_CH(2, ANY), DMA2_CH(3, ANY)),
            LIST(DMA1_CH(2, ANY), DMA1_CH(7, ANY), ONLY_ON("30?c,9"), DMA1_CH(4, ANY),
                 DMA2_CH(1, ANY), DMA2_CH(4, ANY), DMA2_CH(5, ANY))}};
static const struct routing usart4 = {
    .dma = {LIST(DMA1_CH(6, ANY), ONLY_ON("30?c,9"), DMA1_CH(1, ANY), DMA1_CH(3, ANY),
                 DMA1_CH(5, ANY), DMA2_CH(2, ANY), DMA2_CH(3, ANY)),
            LIST(DMA1_CH(7, ANY), ONLY_ON("30?c,9"), DMA1_CH(2, ANY), DMA1_CH(4, ANY),
                 DMA2_CH(1, ANY), DMA2_CH(4, ANY), DMA2_CH(5, ANY))}};
static const struct routing usart5 = {
    .dma = {LIST(ONLY_ON("30?c,9"), DMA1_CH(1, ANY), DMA1_CH(3, ANY), DMA1_CH(5, ANY),
                 DMA1_CH(6, ANY), DMA2_CH(2, ANY), DMA2_CH(3, ANY)),
            LIST(ONLY_ON("30?c,9"), DMA1_CH(2, ANY), DMA1_CH(4, ANY), DMA1_CH(7, ANY),
                 DMA2_CH(1, ANY), DMA2_CH(4, ANY), DMA2_CH(5, ANY))}};

static const struct peripheral_config peripherals[] = {
    {ALWAYS_ON("RCC", &rcc_v1, RCC)},
    {"PWR", &pwr_v1, PWR, APB1, {0x1C, 28}, IRQ(NO_IRQ), .routing = &pwr},
    {ALWAYS_ON("IWDG", &iwdg_v1, 0x40003000)},
    {"CRC", &crc_v1, 0x40023000, AHB, {0x14, 6}, IRQ(NO_IRQ)},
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
    {"USART1", &uart_v2, 0x40013800, APB1, {0x18, 14}, IRQ(27), {0x30, 0}, &uart_f0, &usart1},
    {"USART2", &uart_v2, 0x40004400, APB1, {0x1C, 17}, IRQ(28), {0x30, 16}, &uart_f0, &usart2},
    {"TIM1", &tim_16_bit, 0x40012C00, APB1, {0x18, 11}, IRQS(13, 14)},
    {"TIM14", &tim_16_bit, 0x40002000, APB1, {0x1C, 8}, IRQ(19)},
    {"TIM15", &tim_16_bit, 0x40014000, APB1, {0x18, 16}, IRQ(20)},
    {"TIM16", &tim_16_bit, 0x40014400, APB1, {0x18, 17}, IRQ(21)},
    {"TIM17", &tim_16_bit, 0x40014800, APB1, {0x18, 18}, IRQ(22)},
    {"USART3", &uart_v2, 0x40004800, APB1, {0x1C, 18}, IRQ(29), {0x30, 18}, &uart_f0, &usart3},
    {"USART4", &uart_v2, 0x40004C00, APB1, {0x1C, 19}, IRQ(29), .routing = &usart4},
    {"USART5", &uart_v2, 0x40005000, APB1, {0x1C, 20}, IRQ(29), .routing = &usart5},
    {"USART6", &uart_v2, 0x40011400, APB1, {0x18, 5}, IRQ(29), .routing = &usart5},
    {"USART7", &uart_v2, 0x40011800, APB1, {0x18, 6}, IRQ(29), .routing = &usart5},
    {"USART8", &uart_v2, 0x40011C00, APB1, {0x18, 7}, IRQ(29), .routing = &usart5},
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
    .ports = {&gpio_v2, 0x48000000, "ABCDEF", 0x14, {17, 18, 19, 20, 21, 22}},
    .moder = {0x28000000},
    .ospeedr = {0x0C000000},
    .pupdr = {0x24000000},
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
                     {RCC + 0x14, 0x14},                            /* AHBENR */
                     {RCC + 0x34, 0x80},                            /* CR2 */
                     {0x40010400, 0x7F840000},                      /* EXTI_IMR */
                     {0x40015800, 0x10006440},                      /* DBGMCU_IDCODE */
                     {0xE000E01C, 6000},                            /* SYST_CALIB */
                     {0x40022000, 0x30},                            /* FLASH_ACR */
                     {0x40022020, 0xFFFFFFFF}},                     /* FLASH_WRPR */
    .subfamilies = {{"3??4,3??6,3??8,4,5,70?6", .flash_page_bytes = KIB(1)}},
};
