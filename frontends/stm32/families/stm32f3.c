/* The STM32F3, of RM0316. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40021000
#define PWR 0x40007000

static const struct routing pwr = {.pins = {LIST(PA(0), PC(13), PE(6))}};
static const struct routing adc1 = {
    .pins = {LIST(NONE, PA(0), PA(1), PA(2), PA(3), PF(4), PC(0), PC(1), PC(2), PC(3), PF(2), PB(0),
                  PB(1), PB(13), PB(11), PA(7), TS, NONE, VREFINT),
             LIST(ONLY_ON("01,02?6,02?8,18"), NONE, NONE, NONE, NONE, NONE, PA(4), NONE, NONE, NONE,
                  NONE, PA(6))},
    .dma = {LIST(DMA1_CH(1, ANY))}};
static const struct routing adc1_f37 = {.pins = {LIST(USUAL_ADC_PINS, TS, VREFINT)},
                                        .dma = {LIST(DMA1_CH(1, ANY))}};
static const struct routing adc2 = {
    .pins = {LIST(NONE, PA(4), PA(5), PA(6), PA(7), PC(4), PC(0), PC(1), PC(2), PC(3), PF(2), PC(5),
                  PB(2), PB(12), PB(14), PB(15), NONE, NONE, VREFINT),
             LIST(ONLY_ON("0??d,0??e,98"), NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE,
                  NONE, NONE, NONE, NONE, NONE, PB(11))},
    .dma = {LIST(DMA1_CH(2, ANY), DMA1_CH(4, ANY), DMA2_CH(1, ANY), DMA2_CH(3, ANY))}};
static const struct routing adc3 = {
    .pins = {LIST(NONE, PB(1), PE(9), PE(13), NONE, PB(13), PE(8), PD(10), PD(11), PD(12), PD(13),
                  PD(14), PB(0), PE(7), PE(10), PE(11), PE(12), NONE, VREFINT)},
    .dma = {LIST(DMA2_CH(5, ANY))}};
static const struct routing adc4 = {
    .pins = {LIST(NONE, PE(14), PE(15), PB(12), PB(14), PB(15), PE(8), PD(10), PD(11), PD(12),
                  PD(13), PD(14), PD(8), PD(9), NONE, NONE, NONE, NONE, VREFINT)},
    .dma = {LIST(DMA2_CH(2, ANY), DMA2_CH(4, ANY))}};
static const struct routing i2c1 = {
    .pins = {LIST(PA(15, 4), PB(6, 4), PB(8, 4)), LIST(PA(14, 4), PB(7, 4), PB(9, 4))},
    .dma = {LIST(DMA1_CH(3, ANY), DMA1_CH(5, ANY), DMA1_CH(7, ANY)),
            LIST(DMA1_CH(2, ANY), DMA1_CH(4, ANY), DMA1_CH(6, ANY))}};
static const struct routing i2c2 = {
    .pins = {LIST(PA(9, 4), PF(1, 4), PF(6, 4)), LIST(PA(10, 4), PF(0, 4), PF(7, 4))},
    .dma = {LIST(DMA1_CH(5, ANY)), LIST(DMA1_CH(4, ANY))}};
static const struct routing i2c3 = {.pins = {LIST(PA(8, 3)), LIST(PB(5, 8), PC(9, 3))},
                                    .dma = {LIST(DMA1_CH(2, ANY)), LIST(DMA1_CH(1, ANY))}};
static const struct routing spi1 = {
    .pins = {LIST(PA(5, 5), PA(12, 6), PB(3, 5), PC(7, 5)),
             LIST(PA(7, 5), PB(0, 5), PB(5, 5), PC(9, 5), PF(6, 5)),
             LIST(PA(6, 5), PA(13, 6), PB(4, 5), PC(8, 5)),
             LIST(PA(4, 5), PA(11, 6), PA(15, 5), PC(6, 5))},
    .dma = {LIST(DMA1_CH(2, ANY), DMA1_CH(4, ANY), DMA1_CH(6, ANY)),
            LIST(DMA1_CH(3, ANY), DMA1_CH(5, ANY), DMA1_CH(7, ANY))}};
static const struct routing spi2 = {
    .pins = {LIST(PA(8, 5), PB(8, 5), PB(10, 5), PB(13, 5), PD(7, 5), PD(8, 5), PF(1, 5), PF(9, 5),
                  PF(10, 5)),
             LIST(PB(15, 5), PC(3, 5), PD(4, 5), ONLY_ON("7"), PA(10, 5), ONLY_ON("0,1,9"),
                  PA(11, 5)),
             LIST(PA(9, 5), PB(14, 5), PC(2, 5), PD(3, 5), ONLY_ON("0,1,9"), PA(10, 5)),
             LIST(PB(9, 5), PB(12, 5), PD(6, 5), PD(15, 6), PF(0, 5), ONLY_ON("7"), PA(11, 5))},
    .dma = {LIST(DMA1_CH(4, ANY)), LIST(DMA1_CH(5, ANY))}};
static const struct routing spi3 = {
    .pins = {LIST(PA(1, 6), PB(3, 6), PC(10, 6)), LIST(PA(3, 6), PB(5, 6), PC(12, 6)),
             LIST(PA(2, 6), PB(4, 6), PC(11, 6)), LIST(PA(4, 6), PA(15, 6))},
    .dma = {LIST(DMA1_CH(2, ANY), DMA2_CH(1, ANY)), LIST(DMA1_CH(3, ANY), DMA2_CH(2, ANY))}};
static const struct routing spi4 = {.pins = {LIST(PE(2, 5), PE(12, 5)), LIST(PE(6, 5), PE(14, 5)),
                                             LIST(PE(5, 5), PE(13, 5)),
                                             LIST(PE(3, 5), PE(4, 5), PE(11, 5))},
                                    .dma = {LIST(DMA2_CH(4, ANY)), LIST(DMA2_CH(5, ANY))}};
static const struct routing usart1 = {.dma = {LIST(DMA1_CH(5, ANY)), LIST(DMA1_CH(4, ANY))}};
static const struct routing usart2 = {.dma = {LIST(DMA1_CH(6, ANY)), LIST(DMA1_CH(7, ANY))}};
static const struct routing usart3 = {.dma = {LIST(DMA1_CH(3, ANY)), LIST(DMA1_CH(2, ANY))}};
static const struct routing uart4 = {.dma = {LIST(DMA2_CH(3, ANY)), LIST(DMA2_CH(5, ANY))}};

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
