/* The STM32U5, of RM0456, with TrustZone off. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x46020C00
#define PWR 0x46020800

static const struct routing pwr = {
    .pins = {LIST(PA(0), PA(4), PE(6), PA(2), PC(5), PB(5), PB(15), PF(2)),
             LIST(PB(2), PC(13), PA(1), PB(1), PA(3), PA(5), PA(6), PA(7)),
             LIST(PE(4), PE(5), PB(6), PB(7), PB(8), PE(7), PE(8), PB(10))}};
static const struct routing adc1 = {
    .pins = {LIST(VREFINT, PC(0), PC(1), PC(2), PC(3), PA(0), PA(1), PA(2), PA(3), PA(4), PA(5),
                  PA(6), PA(7), PC(4), PC(5), PB(0), PB(1), PB(2), NONE, TS)},
    .dma = {LIST(REQUEST(0))}};
static const struct routing adc2 = {
    .pins = {LIST(VREFINT, PC(0), PC(1), PC(2), PC(3), PA(0), PA(1), PA(2), PA(3), PA(4), PA(5),
                  PA(6), PA(7), PC(4), PC(5), PB(0), PB(1), PB(2), NONE, TS)},
    .dma = {LIST(REQUEST(123))}};
static const struct routing adc4 = {
    .pins = {LIST(VREFINT, PC(0), PC(1), PC(2), PC(3), PF(14), PF(15), PG(0), PG(1), PA(4), PA(5),
                  PA(6), NONE, TS, NONE, PD(11), PD(12), PD(13), PB(0), PB(1), PA(7), NONE, PC(4),
                  PC(5))},
    .dma = {LIST(REQUEST(1))}};
static const struct routing i2c1 = {
    .pins = {LIST(PB(6, 4), PB(8, 4), PG(14, 4)), LIST(PB(3, 4), PB(7, 4), PB(9, 4), PG(13, 4))},
    .dma = {LIST(REQUEST(12)), LIST(REQUEST(13))}};
static const struct routing i2c2 = {.pins = {LIST(PB(10, 4), PB(13, 4), PF(1, 4), PH(4, 4)),
                                             LIST(PB(11, 4), PB(14, 4), PF(0, 4), PH(5, 4))},
                                    .dma = {LIST(REQUEST(15)), LIST(REQUEST(16))}};
static const struct routing i2c3 = {.pins = {LIST(PA(7, 4), PC(0, 4), PG(7, 4), PH(7, 4)),
                                             LIST(PB(4, 4), PC(1, 4), PG(8, 4), PH(8, 4))},
                                    .dma = {LIST(REQUEST(18)), LIST(REQUEST(19))}};
static const struct routing i2c4 = {.pins = {LIST(PB(6, 5), PB(10, 3), PD(12, 4), PF(14, 4)),
                                             LIST(PB(7, 5), PB(11, 3), PD(13, 4), PF(15, 4))},
                                    .dma = {LIST(REQUEST(21)), LIST(REQUEST(22))}};
static const struct routing i2c5 = {
    .pins = {LIST(PD(1, 4), PH(5, 2), PJ(2, 4)), LIST(PD(0, 4), PH(4, 2), PJ(1, 4))},
    .dma = {LIST(REQUEST(115)), LIST(REQUEST(116))}};
static const struct routing i2c6 = {
    .pins = {LIST(PD(1, 2), PF(1, 2), PJ(10, 2)), LIST(PD(0, 2), PF(0, 2), PJ(9, 2))},
    .dma = {LIST(REQUEST(118)), LIST(REQUEST(119))}};
static const struct routing spi1 = {
    .pins = {LIST(PA(1, 5), PA(5, 5), PB(3, 5), PE(13, 5), PG(2, 5)),
             LIST(PA(7, 5), PA(12, 5), PB(5, 5), PE(15, 5), PG(4, 5)),
             LIST(PA(6, 5), PA(11, 5), PB(4, 5), PE(14, 5), PG(3, 5)),
             LIST(PA(4, 5), PA(15, 5), PB(0, 5), PE(12, 5), PG(5, 5))},
    .dma = {LIST(REQUEST(6)), LIST(REQUEST(7))}};
static const struct routing spi2 = {
    .pins = {LIST(PA(9, 3), PB(10, 5), PB(13, 5), PD(1, 5), PD(3, 3), PI(1, 5)),
             LIST(PB(15, 5), PC(1, 3), PC(3, 5), PD(4, 5), PI(3, 5)),
             LIST(PB(14, 5), PC(2, 5), PD(3, 5), PI(2, 5)),
             LIST(PB(9, 5), PB(12, 5), PD(0, 5), PI(0, 5))},
    .dma = {LIST(REQUEST(8)), LIST(REQUEST(9))}};
static const struct routing spi3 = {
    .pins = {LIST(PB(3, 6), PC(10, 6), PG(9, 6)), LIST(PB(5, 6), PC(12, 6), PD(6, 5), PG(11, 6)),
             LIST(PB(4, 6), PC(11, 6), PG(10, 6)), LIST(PA(4, 6), PA(15, 6), PG(12, 6))},
    .dma = {LIST(REQUEST(10)), LIST(REQUEST(11))}};
static const struct routing usart1 = {.dma = {LIST(REQUEST(24)), LIST(REQUEST(25))}};
static const struct routing usart2 = {.dma = {LIST(REQUEST(26)), LIST(REQUEST(27))}};
static const struct routing usart3 = {.dma = {LIST(REQUEST(28)), LIST(REQUEST(29))}};
static const struct routing uart4 = {.dma = {LIST(REQUEST(30)), LIST(REQUEST(31))}};
static const struct routing uart5 = {.dma = {LIST(REQUEST(32)), LIST(REQUEST(33))}};
static const struct routing usart6 = {.dma = {LIST(REQUEST(121)), LIST(REQUEST(122))}};
static const struct routing lpuart1 = {.dma = {LIST(REQUEST(34)), LIST(REQUEST(35))}};

static const struct peripheral_config peripherals[] = {
    {ALWAYS_ON("RCC", &rcc_v1, RCC)},
    {"PWR", &pwr_v3, PWR, AHB, {0x94, 2}, IRQ(NO_IRQ), .routing = &pwr},
    {ALWAYS_ON("IWDG", &iwdg_v2, 0x40003000)},
    {"CRC", &crc_v1, 0x40023000, AHB, {0x88, 12}, IRQ(NO_IRQ)},
    {ALWAYS_ON("FLASH", &flash_v5, 0x40022000)},
    {ALWAYS_ON("EXTI", &exti_v2, 0x46022000)},
    {"SYSCFG", &syscfg_v1, 0x46000400, APB3, {0xA8, 1}, IRQ(NO_IRQ)},
    {"RTC", &rtc_v4, 0x46007800, APB3, {0xA8, 21}, IRQS(2, 2)},
    {"GPDMA1", &gpdma, 0x40020000, AHB, {0x88, 0}, IRQ(NO_IRQ)},
    {"ADC1", &adc_sqr_v2, 0x42028000, AHB, {0x8C, 10}, IRQ(37), .routing = &adc1},
    {"ADC2", &adc_sqr_v2, 0x42028100, AHB, {0x8C, 10}, IRQ(37), .routing = &adc2},
    {"ADC4", &adc_chselr_v3, 0x46021000, AHB, {0x94, 5}, IRQ(113), .routing = &adc4},
    {"WWDG", &wwdg_v1, 0x40002C00, APB1, {0x9C, 11}, IRQ(0)},
    {"TIM1", &tim_16_bit, 0x40012C00, APB2, {0xA4, 11}, IRQS(42, 44)},
    {"TIM2", &tim_32_bit, 0x40000000, APB1, {0x9C, 0}, IRQ(45)},
    {"TIM3", &tim_32_bit, 0x40000400, APB1, {0x9C, 1}, IRQ(46)},
    {"TIM4", &tim_32_bit, 0x40000800, APB1, {0x9C, 2}, IRQ(47)},
    {"TIM5", &tim_32_bit, 0x40000C00, APB1, {0x9C, 3}, IRQ(48)},
    {"TIM6", &tim_16_bit, 0x40001000, APB1, {0x9C, 4}, IRQ(49)},
    {"TIM7", &tim_16_bit, 0x40001400, APB1, {0x9C, 5}, IRQ(50)},
    {"TIM8", &tim_16_bit, 0x40013400, APB2, {0xA4, 13}, IRQS(52, 54)},
    {"TIM15", &tim_16_bit, 0x40014000, APB2, {0xA4, 16}, IRQ(69)},
    {"TIM16", &tim_16_bit, 0x40014400, APB2, {0xA4, 17}, IRQ(70)},
    {"TIM17", &tim_16_bit, 0x40014800, APB2, {0xA4, 18}, IRQ(71)},
    {"I2C1", &i2c_v2, 0x40005400, APB1, {0x9C, 21}, IRQS(55, 56), {0xE0, 10}, &i2c_spi_u5, &i2c1},
    {"I2C2", &i2c_v2, 0x40005800, APB1, {0x9C, 22}, IRQS(57, 58), {0xE0, 12}, &i2c_spi_u5, &i2c2},
    {"I2C3", &i2c_v2, 0x46002800, APB3, {0xA8, 7}, IRQS(88, 89), {0xE8, 6}, &i2c_spi_u5, &i2c3},
    {"I2C4", &i2c_v2, 0x40008400, APB1, {0xA0, 1}, IRQS(101, 100), {0xE0, 14}, &i2c_spi_u5, &i2c4},
    {"I2C5", &i2c_v2, 0x40009800, APB1, {0xA0, 6}, IRQS(128, 127), {0xE4, 24}, &i2c_spi_u5, &i2c5},
    {"I2C6", &i2c_v2, 0x40009C00, APB1, {0xA0, 7}, IRQS(130, 129), {0xE4, 26}, &i2c_spi_u5, &i2c6},
    {"SPI1", &spi_v3, 0x40013000, APB2, {0xA4, 12}, IRQ(59), {0xE0, 20}, &i2c_spi_u5, &spi1},
    {"SPI2", &spi_v3, 0x40003800, APB1, {0x9C, 14}, IRQ(60), {0xE0, 16}, &i2c_spi_u5, &spi2},
    {"SPI3", &spi_v3_limited, 0x46002000, APB3, {0xA8, 5}, IRQ(99), {0xE8, 3}, &i2c_spi_u5, &spi3},
    {"USART1", &uart_v2, 0x40013800, APB2, {0xA4, 14}, IRQ(61), {0xE0, 0}, &uart_l0, &usart1},
    {"USART2", &uart_v2, 0x40004400, APB1, {0x9C, 17}, IRQ(62), {0xE0, 2}, &uart_l0, &usart2},
    {"USART3", &uart_v2, 0x40004800, APB1, {0x9C, 18}, IRQ(63), {0xE0, 4}, &uart_l0, &usart3},
    {"UART4", &uart_v2, 0x40004C00, APB1, {0x9C, 19}, IRQ(64), {0xE0, 6}, &uart_l0, &uart4},
    {"UART5", &uart_v2, 0x40005000, APB1, {0x9C, 20}, IRQ(65), {0xE0, 8}, &uart_l0, &uart5},
    {"USART6", &uart_v2, 0x40006400, APB1, {0x9C, 25}, IRQ(126), {0xE4, 16}, &uart_l0, &usart6},
    {"LPUART1", &lpuart_v2, 0x46002400, APB3, {0xA8, 6}, IRQ(66), {0xE8, 0}, &lpuart_u5, &lpuart1},
    {"LPTIM1", &lptim_v2, 0x46004400, APB3, {0xA8, 11}, IRQ(67), {0xE8, 10}, &lptim_u5},
    {"LPTIM2", &lptim_v2, 0x40009400, APB1, {0xA0, 5}, IRQ(68), {0xE0, 18}, &lptim_l0},
    {"LPTIM3", &lptim_v2, 0x46004800, APB3, {0xA8, 12}, IRQ(98), {0xE8, 8}, &lptim_u5},
    {"LPTIM4", &lptim_v2, 0x46004C00, APB3, {0xA8, 13}, IRQ(110), {0xE8, 8}, &lptim_u5},
    {0},
};

const struct stm32_family stm32u5 = {
    .name = "stm32u5",
    .cortex = CORTEX_M33,
    .max_hertz = MEGAHERTZ(160),
    .flash_bytes = KIB(4096),
    .flash_page_bytes = KIB(8),
    .ram_bytes = KIB(3008),
    .other_ram = {0x28000000, KIB(16)},
    .hides_wait_states = true,
    .rcc = &rcc_u5,
    .ports = {&gpio_v2, 0x42020000, "ABCDEFGHIJ", 0x8C, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9}},
    .moder = {0xABFFFFFF, 0xFFFFFEBF, 0xFFFFFFFF},
    .ospeedr = {0x0C000000, 0xC0},
    .pupdr = {0x64000000, 0x100},
    .exti_irqs = {11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26},
    .dma_irqs = {{29, 30, 31, 32, 33, 34, 35, 36, 80, 81, 82, 83, 84, 85, 86, 87}},
    .signature = {{0x0BFA0700, 0x0BFA0704, 0x0BFA0708}, 0x0BFA07A0},
    .calibration = {0x0BFA07A5, {0x0BFA0710, 0x0BFA0742}, 130, 3000, 14},
    .peripherals = peripherals,
    .status_flags = {{RCC, BIT(2) | BIT(10), RCC, 0},           /* MSISRDY, HSIRDY */
                     {RCC, BIT(5) | BIT(13) | BIT(15), RCC, 4}, /* MSIKRDY, HSI48RDY, SHSIRDY */
                     {RCC, BIT(17) | BIT(25) | BIT(27) | BIT(29), RCC, 16}, /* HSERDY, PLLxRDY */
                     {RCC + 0xF0, BIT(1) | BIT(27), RCC + 0xF0, 0},         /* LSERDY, LSIRDY */
                     {RCC + 0xF0, BIT(11), RCC + 0xF0, 7},                  /* LSESYSRDY */
                     {PWR + 0x0C, BITS(15, 14), ALWAYS_1, 0},               /* BOOSTRDY, VOSRDY */
                     {PWR + 0x3C, BIT(1), PWR + 0x08, 1},                   /* REGS */
                     {PWR + 0x3C, BIT(15) | BITS(27, 24), ALWAYS_1, 0},     /* ACTVOSRDY, VDDxRDY */
                     {PWR + 0x3C, BITS(17, 16), PWR + 0x0C, 16},            /* ACTVOS */
                     {0x40030400, BIT(1), ALWAYS_0, 0},                     /* ICACHE's CACHEINV */
                     {0x40030404, BIT(1), ALWAYS_1, 0},                     /* ICACHE's BSYENDF */
                     {0x40031400, BIT(1) | BIT(11), ALWAYS_0, 0}, /* DCACHE's CACHEINV, STARTCMD */
                     {0x40031404, BIT(1) | BIT(4), ALWAYS_1, 0},  /* DCACHE's BSYENDF, CMDENDF */
                     {0x46007400, BIT(3), 0x46007400, 0},         /* VREFBUF's VRR */
                     {0x420C0804, BIT(0), ALWAYS_1, 0}},          /* RNG's DRDY */
    .reset_values = {{RCC, 0x35},                                 /* CR */
                     {0xE000E01C, 1000},                          /* SYST_CALIB */
                     {RCC + 0x08, 0x44000000},                    /* ICSCR1 */
                     {RCC + 0x34, 0x01010280},                    /* PLL1DIVR */
                     {RCC + 0xF4, 0x4400},                        /* CSR */
                     {0x40022040, 0x1FEFF8AA},                    /* FLASH_OPTR */
                     {0x40030400, 0x4},                           /* ICACHE_CR */
                     {0x420C0808, 0x5E651A17},                    /* RNG_DR */
                     {0xE0044000, 0x20016482}},                   /* DBGMCU_IDCODE */
    /* Before the U59x the RAM is a quarter, which makes the search for idle loops quicker. */
    .subfamilies = {{"3,4,7,8", .ram_bytes = KIB(768)}},
};
