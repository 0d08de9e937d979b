/* The STM32U5, of RM0456, with TrustZone off. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x46020C00
#define PWR 0x46020800

static const struct routing adc1 = {.adc_inputs = {{0, 0, VREFINT, 0},
                                                   {1, 4, 'C', 0},
                                                   {5, 12, 'A', 0},
                                                   {13, 14, 'C', 4},
                                                   {15, 17, 'B', 0},
                                                   {19, 19, VSENSE, 0}}};
static const struct routing adc4 = {.adc_inputs = {{0, 0, VREFINT, 0},
                                                   {1, 4, 'C', 0},
                                                   {5, 6, 'F', 14},
                                                   {7, 8, 'G', 0},
                                                   {9, 11, 'A', 4},
                                                   {13, 13, VSENSE, 0},
                                                   {15, 17, 'D', 11},
                                                   {18, 19, 'B', 0},
                                                   {20, 20, 'A', 7},
                                                   {22, 23, 'C', 4}}};
static const struct routing i2c1 = {.pins = {{{'B', 6, 4}, {'B', 8, 4}, {'G', 14, 4}},
                                             {{'B', 3, 4}, {'B', 7, 4}, {'B', 9, 4}, {'G', 13, 4}}},
                                    .requests = {12, 13}};
static const struct routing i2c2 = {
    .pins = {{{'B', 10, 4}, {'B', 13, 4}, {'F', 1, 4}, {'H', 4, 4}},
             {{'B', 11, 4}, {'B', 14, 4}, {'F', 0, 4}, {'H', 5, 4}}},
    .requests = {15, 16}};
static const struct routing i2c3 = {.pins = {{{'A', 7, 4}, {'C', 0, 4}, {'G', 7, 4}, {'H', 7, 4}},
                                             {{'B', 4, 4}, {'C', 1, 4}, {'G', 8, 4}, {'H', 8, 4}}},
                                    .requests = {18, 19}};
static const struct routing i2c4 = {
    .pins = {{{'B', 6, 5}, {'B', 10, 3}, {'D', 12, 4}, {'F', 14, 4}},
             {{'B', 7, 5}, {'B', 11, 3}, {'D', 13, 4}, {'F', 15, 4}}},
    .requests = {21, 22}};
static const struct routing spi1 = {
    .pins = {{{'A', 1, 5}, {'A', 5, 5}, {'B', 3, 5}, {'E', 13, 5}, {'G', 2, 5}},
             {{'A', 7, 5}, {'A', 12, 5}, {'B', 5, 5}, {'E', 15, 5}, {'G', 4, 5}},
             {{'A', 6, 5}, {'A', 11, 5}, {'B', 4, 5}, {'E', 14, 5}, {'G', 3, 5}},
             {{'A', 4, 5}, {'A', 15, 5}, {'B', 0, 5}, {'E', 12, 5}, {'G', 5, 5}}},
    .requests = {6, 7}};
static const struct routing spi2 = {
    .pins = {{{'A', 9, 3}, {'B', 10, 5}, {'B', 13, 5}, {'D', 1, 5}, {'D', 3, 3}, {'I', 1, 5}},
             {{'B', 15, 5}, {'C', 1, 3}, {'C', 3, 5}, {'D', 4, 5}, {'I', 3, 5}},
             {{'B', 14, 5}, {'C', 2, 5}, {'D', 3, 5}, {'I', 2, 5}},
             {{'B', 9, 5}, {'B', 12, 5}, {'D', 0, 5}, {'I', 0, 5}}},
    .requests = {8, 9}};
static const struct routing spi3 = {.pins = {{{'B', 3, 6}, {'C', 10, 6}, {'G', 9, 6}},
                                             {{'B', 5, 6}, {'C', 12, 6}, {'D', 6, 5}, {'G', 11, 6}},
                                             {{'B', 4, 6}, {'C', 11, 6}, {'G', 10, 6}},
                                             {{'A', 4, 6}, {'A', 15, 6}, {'G', 12, 6}}},
                                    .requests = {10, 11}};

static const struct peripheral_config peripherals[] = {
    {ALWAYS_ON("RCC", &rcc_v1, RCC)},
    {ALWAYS_ON("PWR", &pwr_v3, PWR)},
    {ALWAYS_ON("IWDG", &iwdg_v2, 0x40003000)},
    {ALWAYS_ON("CRC", &crc_v1, 0x40023000)},
    {ALWAYS_ON("FLASH", &flash_v5, 0x40022000)},
    {ALWAYS_ON("EXTI", &exti_v2, 0x46022000)},
    {"SYSCFG", &syscfg_v1, 0x46000400, APB3, {0xA8, 1}, IRQ(NO_IRQ)},
    {"RTC", &rtc_v4, 0x46007800, AHB, {0, 0}, IRQS(2, 2)},
    {"GPDMA1", &gpdma, 0x40020000, AHB, {0x88, 0}, IRQ(NO_IRQ)},
    {"ADC1", &adc_sqr_v2, 0x42028000, AHB, {0x8C, 10}, IRQ(37), .routing = &adc1},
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
    {"SPI1", &spi_v3, 0x40013000, APB2, {0xA4, 12}, IRQ(59), {0xE0, 20}, &i2c_spi_u5, &spi1},
    {"SPI2", &spi_v3, 0x40003800, APB1, {0x9C, 14}, IRQ(60), {0xE0, 16}, &i2c_spi_u5, &spi2},
    {"SPI3", &spi_v3_limited, 0x46002000, APB3, {0xA8, 5}, IRQ(99), {0xE8, 3}, &i2c_spi_u5, &spi3},
    {"USART1", &uart_v2, 0x40013800, APB2, {0xA4, 14}, IRQ(61), {0xE0, 0}, &uart_l0},
    {"USART2", &uart_v2, 0x40004400, APB1, {0x9C, 17}, IRQ(62), {0xE0, 2}, &uart_l0},
    {"USART3", &uart_v2, 0x40004800, APB1, {0x9C, 18}, IRQ(63), {0xE0, 4}, &uart_l0},
    {"UART4", &uart_v2, 0x40004C00, APB1, {0x9C, 19}, IRQ(64), {0xE0, 6}, &uart_l0},
    {"UART5", &uart_v2, 0x40005000, APB1, {0x9C, 20}, IRQ(65), {0xE0, 8}, &uart_l0},
    {"LPUART1", &lpuart_v2, 0x46002400, APB3, {0xA8, 6}, IRQ(66), {0xE8, 0}, &lpuart_u5},
    {"LPTIM1", &lptim_v2, 0x46004400, APB3, {0xA8, 11}, IRQ(67), {0xE8, 10}, &lptim_u5},
    {"LPTIM2", &lptim_v2, 0x40009400, APB1, {0xA0, 5}, IRQ(68), {0xE0, 18}, &lptim_l0},
    {"LPTIM3", &lptim_v2, 0x46004800, APB3, {0xA8, 12}, IRQ(98), {0xE8, 8}, &lptim_u5},
    {"LPTIM4", &lptim_v2, 0x46004C00, APB3, {0xA8, 13}, IRQ(110), {0xE8, 8}, &lptim_u5},
    {0},
};

static const struct status_flag status_flags[] = {
    {RCC, 2, RCC, 0},                 /* MSISRDY */
    {RCC, 5, RCC, 4},                 /* MSIKRDY */
    {RCC, 10, RCC, 8},                /* HSIRDY */
    {RCC, 13, RCC, 12},               /* HSI48RDY */
    {RCC, 15, RCC, 14},               /* SHSIRDY */
    {RCC, 17, RCC, 16},               /* HSERDY */
    {RCC, 25, RCC, 24},               /* PLL1RDY */
    {RCC, 27, RCC, 26},               /* PLL2RDY */
    {RCC, 29, RCC, 28},               /* PLL3RDY */
    {RCC + 0xF0, 1, RCC + 0xF0, 0},   /* LSERDY */
    {RCC + 0xF0, 11, RCC + 0xF0, 7},  /* LSESYSRDY */
    {RCC + 0xF0, 27, RCC + 0xF0, 26}, /* LSIRDY */
    {PWR + 0x0C, 14, ALWAYS_1, 0},    /* BOOSTRDY */
    {PWR + 0x0C, 15, ALWAYS_1, 0},    /* VOSRDY */
    {PWR + 0x3C, 1, PWR + 0x08, 1},   /* REGS */
    {PWR + 0x3C, 15, ALWAYS_1, 0},    /* ACTVOSRDY */
    {PWR + 0x3C, 16, PWR + 0x0C, 16}, /* ACTVOS */
    {PWR + 0x3C, 17, PWR + 0x0C, 17}, /* ACTVOS */
    {PWR + 0x3C, 24, ALWAYS_1, 0},    /* VDDUSBRDY */
    {PWR + 0x3C, 25, ALWAYS_1, 0},    /* VDDIO2RDY */
    {PWR + 0x3C, 26, ALWAYS_1, 0},    /* VDDA1RDY */
    {PWR + 0x3C, 27, ALWAYS_1, 0},    /* VDDA2RDY */
    {0x40030400, 1, ALWAYS_0, 0},     /* ICACHE's CACHEINV */
    {0x40030404, 1, ALWAYS_1, 0},     /* ICACHE's BSYENDF */
    {0x40031400, 1, ALWAYS_0, 0},     /* DCACHE's CACHEINV */
    {0x40031400, 11, ALWAYS_0, 0},    /* DCACHE's STARTCMD */
    {0x40031404, 1, ALWAYS_1, 0},     /* DCACHE's BSYENDF */
    {0x40031404, 4, ALWAYS_1, 0},     /* DCACHE's CMDENDF */
    {0x46007400, 3, 0x46007400, 0},   /* VREFBUF's VRR */
    {0x420C0804, 0, ALWAYS_1, 0},     /* RNG's DRDY */
    {0},
};

static const struct register_value reset_values[] = {
    {RCC, 0x35},              /* CR */
    {RCC + 0x08, 0x44000000}, /* ICSCR1 */
    {RCC + 0x34, 0x01010280}, /* PLL1DIVR */
    {RCC + 0xF4, 0x4400},     /* CSR */
    {0x40022040, 0x1FEFF8AA}, /* FLASH_OPTR */
    {0x40030400, 0x4},        /* ICACHE_CR */
    {0x420C0808, 0x5E651A17}, /* RNG_DR */
    {0xE0044000, 0x20016482}, /* DBGMCU_IDCODE */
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
    .wakeup_pins =
        {{'A', 0}, {'A', 4}, {'E', 6}, {'A', 2}, {'C', 5}, {'B', 5}, {'B', 15}, {'F', 2}},
    .gpio = &gpio_v2,
    .gpio_base = 0x42020000,
    .moder = {0xABFFFFFF, 0xFFFFFEBF, 0xFFFFFFFF},
    .gpio_enable = 0x8C,
    .ports = {{'A', 0},
              {'B', 1},
              {'C', 2},
              {'D', 3},
              {'E', 4},
              {'F', 5},
              {'G', 6},
              {'H', 7},
              {'I', 8},
              {'J', 9}},
    .exti_irqs = {11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26},
    .dma_irqs = {{29, 30, 31, 32, 33, 34, 35, 36, 80, 81, 82, 83, 84, 85, 86, 87}},
    .uid = {0x0BFA0700, 0x0BFA0704, 0x0BFA0708},
    .flash_size = 0x0BFA07A0,
    .vrefint_cal = 0x0BFA07A5,
    .ts_cal = {0x0BFA0710, 0x0BFA0742},
    .cal_millivolts = 3000,
    .cal_celsius = 130,
    .has_14_bit_calibration = true,
    .peripherals = peripherals,
    .status_flags = status_flags,
    .reset_values = reset_values,
    /* Before the U59x the RAM is a quarter, which makes the search for idle loops quicker. */
    .subfamilies = {{"stm32u50", "stm32u58", .ram_bytes = KIB(768)}},
};
