/* The STM32G0, of RM0444. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40021000
#define PWR 0x40007000

static const struct routing pwr = {
    .pins = {LIST(PA(0), PC(13), PE(6), PA(2), PC(5), PB(5)), LIST(NONE, PA(4))}};
static const struct routing adc1 = {
    .pins = {LIST(PA(0), PA(1), PA(2), PA(3), PA(4), PA(5), PA(6), PA(7), PB(0), PB(1), PB(2),
                  PB(10), TS, VREFINT, NONE, PB(11), PB(12), PC(4), PC(5)),
             LIST(ONLY_ON("3,4,5,6"), NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE,
                  NONE, PB(7), NONE, NONE, NONE, PA(11), PA(12), PA(13), PA(14))},
    .dma = {LIST(REQUEST(5))}};
static const struct routing i2c1 = {
    .pins = {LIST(PA(9, 6), PB(6, 6), PB(8, 6)), LIST(PA(10, 6), PB(7, 6), PB(9, 6))},
    .dma = {LIST(REQUEST(10)), LIST(REQUEST(11))}};
static const struct routing i2c2 = {
    .pins = {LIST(PA(7, 8), PA(9, 8), PA(11, 6), PB(3, 8), PB(10, 6), PB(13, 6)),
             LIST(PA(6, 8), PA(10, 8), PA(12, 6), PB(4, 8), PB(11, 6), PB(14, 6))},
    .dma = {LIST(REQUEST(12)), LIST(REQUEST(13))}};
static const struct routing i2c3 = {
    .pins = {LIST(PA(7, 9), PB(3, 6), PC(0, 6)), LIST(PA(6, 9), PB(4, 6), PC(1, 6))},
    .dma = {LIST(REQUEST(62)), LIST(REQUEST(63))}};
static const struct routing spi1 = {
    .pins = {LIST(PA(1, 0), PA(5, 0), PB(3, 0), PD(8, 1), PE(13, 0)),
             LIST(PA(2, 0), PA(7, 0), PA(12, 0), PB(5, 0), PD(6, 1), PE(15, 0)),
             LIST(PA(6, 0), PA(11, 0), PB(4, 0), PD(5, 1), PE(14, 0)),
             LIST(PA(4, 0), PA(15, 0), PB(0, 0), PD(9, 1), PE(12, 0))},
    .dma = {LIST(REQUEST(16)), LIST(REQUEST(17))}};
static const struct routing spi2 = {
    .pins = {LIST(PA(0, 0), PB(8, 1), PB(10, 5), PB(13, 0), PD(1, 1)),
             LIST(PA(4, 1), PA(10, 0), PB(7, 1), PB(11, 0), PB(15, 0), PC(3, 1), PD(4, 1)),
             LIST(PA(3, 0), PA(9, 4), PB(2, 1), PB(6, 4), PB(14, 0), PC(2, 1), PD(3, 1)),
             LIST(PA(8, 1), PB(9, 5), PB(12, 0), PD(0, 1))},
    .dma = {LIST(REQUEST(18)), LIST(REQUEST(19))}};
static const struct routing spi3 = {.pins = {LIST(PB(3, 9), PC(10, 4)), LIST(PB(5, 9), PC(12, 4)),
                                             LIST(PB(4, 9), PC(11, 4)), LIST(PA(4, 9), PA(15, 9))},
                                    .dma = {LIST(REQUEST(66)), LIST(REQUEST(67))}};
static const struct routing usart1 = {.dma = {LIST(REQUEST(50)), LIST(REQUEST(51))}};
static const struct routing usart2 = {.dma = {LIST(REQUEST(52)), LIST(REQUEST(53))}};
static const struct routing usart3 = {.dma = {LIST(REQUEST(54)), LIST(REQUEST(55))}};
static const struct routing usart4 = {.dma = {LIST(REQUEST(56)), LIST(REQUEST(57))}};
static const struct routing usart5 = {.dma = {LIST(REQUEST(74)), LIST(REQUEST(75))}};
static const struct routing usart6 = {.dma = {LIST(REQUEST(76)), LIST(REQUEST(77))}};
static const struct routing lpuart1 = {.dma = {LIST(REQUEST(14)), LIST(REQUEST(15))}};
static const struct routing lpuart2 = {.dma = {LIST(REQUEST(64)), LIST(REQUEST(65))}};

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
