/* The STM32L4 and L4+, of RM0351, RM0394 and RM0432. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40021000
#define PWR 0x40007000

static const struct routing adc1 = {.adc_inputs = {{0, 0, VREFINT, 0},
                                                   {1, 4, 'C', 0},
                                                   {5, 12, 'A', 0},
                                                   {13, 14, 'C', 4},
                                                   {15, 16, 'B', 0},
                                                   {17, 17, VSENSE, 0}}};
static const struct routing adc3 = {
    .adc_inputs = {{1, 4, 'C', 0}, {6, 13, 'F', 3}, {17, 17, VSENSE, 0}}};
static const struct routing i2c1 = {
    .pins = {{{'A', 9, 4}, {'B', 6, 4}, {'B', 8, 4}, {'G', 14, 4}},
             {{'A', 10, 4}, {'B', 7, 4}, {'B', 9, 4}, {'G', 13, 4}}},
    .dma = {{{1, 7, 3}, {2, 6, 5}}, {{1, 6, 3}, {2, 7, 5}}}};
static const struct routing i2c2 = {
    .pins = {{{'B', 10, 4}, {'B', 13, 4}, {'F', 1, 4}, {'H', 4, 4}},
             {{'B', 11, 4}, {'B', 14, 4}, {'F', 0, 4}, {'H', 5, 4}}},
    .dma = {{{1, 5, 3}}, {{1, 4, 3}}}};
static const struct routing spi1 = {
    .pins = {{{'A', 1, 5}, {'A', 5, 5}, {'B', 3, 5}, {'E', 13, 5}, {'G', 2, 5}},
             {{'A', 7, 5}, {'A', 12, 5}, {'B', 5, 5}, {'E', 15, 5}, {'G', 4, 5}},
             {{'A', 6, 5}, {'A', 11, 5}, {'B', 4, 5}, {'E', 14, 5}, {'G', 3, 5}},
             {{'A', 4, 5}, {'A', 15, 5}, {'B', 0, 5}, {'E', 12, 5}, {'G', 5, 5}}},
    .dma = {{{1, 2, 1}, {2, 3, 4}}, {{1, 3, 1}, {2, 4, 4}}}};
static const struct routing spi2 = {
    .pins = {{{'A', 9, 3}, {'B', 10, 5}, {'B', 13, 5}, {'D', 1, 5}, {'D', 3, 3}, {'I', 1, 5}},
             {{'B', 15, 5}, {'C', 1, 3}, {'C', 3, 5}, {'D', 4, 5}, {'I', 3, 5}},
             {{'B', 14, 5}, {'C', 2, 5}, {'D', 3, 5}, {'I', 2, 5}},
             {{'B', 9, 5}, {'B', 12, 5}, {'D', 0, 5}, {'I', 0, 5}}},
    .dma = {{{1, 4, 1}}, {{1, 5, 1}}}};
static const struct routing spi3 = {.pins = {{{'B', 3, 6}, {'C', 10, 6}, {'G', 9, 6}},
                                             {{'B', 5, 6}, {'C', 12, 6}, {'D', 6, 5}, {'G', 11, 6}},
                                             {{'B', 4, 6}, {'C', 11, 6}, {'G', 10, 6}},
                                             {{'A', 4, 6}, {'A', 15, 6}, {'G', 12, 6}}},
                                    .dma = {{{2, 1, 3}}, {{2, 2, 3}}}};
static const struct routing i2c3 = {
    .pins = {{{'A', 7, 4}, {'C', 0, 4}, {'G', 7, 4}, {'H', 7, 4}},
             {{'B', 4, 4}, {'C', 1, 4}, {'C', 9, 6}, {'G', 8, 4}, {'H', 8, 4}}},
    .dma = {{{1, 3, 3}}, {{1, 2, 3}}}};
static const struct routing i2c4 = {
    .pins = {{{'B', 6, 5}, {'B', 10, 3}, {'C', 0, 2}, {'D', 12, 4}, {'F', 14, 4}},
             {{'B', 7, 5}, {'B', 11, 3}, {'C', 1, 2}, {'D', 13, 4}, {'F', 15, 4}}},
    .dma = {{{2, 1, 0}}, {{2, 2, 0}}}};

static const struct peripheral_config peripherals[] = {
    {ALWAYS_ON("RCC", &rcc_v1, RCC)},
    {ALWAYS_ON("PWR", &pwr_v2, PWR)},
    {ALWAYS_ON("IWDG", &iwdg_v1, 0x40003000)},
    {ALWAYS_ON("CRC", &crc_v1, 0x40023000)},
    {ALWAYS_ON("FLASH", &flash_v3, 0x40022000)},
    {ALWAYS_ON("EXTI", &exti_v1, 0x40010400)},
    {"SYSCFG", &syscfg_v1, 0x40010000, APB2, {0x60, 0}, IRQ(NO_IRQ)},
    {"RTC", &rtc_v2, 0x40002800, AHB, {0, 0}, IRQS(3, 41)},
    {"DMA1", &dma_channels, 0x40020000, AHB, {0x48, 0}, IRQ(NO_IRQ)},
    {"DMA2", &dma_channels, 0x40020400, AHB, {0x48, 1}, IRQ(NO_IRQ)},
    {"ADC1", &adc_sqr_v1, 0x50040000, AHB, {0x4C, 13}, IRQ(18), .routing = &adc1},
    {"ADC2", &adc_sqr_v1, 0x50040100, AHB, {0x4C, 13}, IRQ(18), .routing = &adc1},
    {"ADC3", &adc_sqr_v1, 0x50040200, AHB, {0x4C, 13}, IRQ(47), .routing = &adc3},
    {"TIM2", &tim_32_bit, 0x40000000, APB1, {0x58, 0}, IRQ(28)},
    {"TIM3", &tim_16_bit, 0x40000400, APB1, {0x58, 1}, IRQ(29)},
    {"TIM4", &tim_16_bit, 0x40000800, APB1, {0x58, 2}, IRQ(30)},
    {"I2C1", &i2c_v2, 0x40005400, APB1, {0x58, 21}, IRQS(31, 32), {0x88, 12}, &i2c_l0, &i2c1},
    {"I2C2", &i2c_v2, 0x40005800, APB1, {0x58, 22}, IRQS(33, 34), {0x88, 14}, &i2c_l0, &i2c2},
    {"SPI1", &spi_v2, 0x40013000, APB2, {0x60, 12}, IRQ(35), .routing = &spi1},
    {"SPI2", &spi_v2, 0x40003800, APB1, {0x58, 14}, IRQ(36), .routing = &spi2},
    {"USART1", &uart_v2, 0x40013800, APB2, {0x60, 14}, IRQ(37), {0x88, 0}, &uart_l0},
    {"USART2", &uart_v2, 0x40004400, APB1, {0x58, 17}, IRQ(38), {0x88, 2}, &uart_l0},
    {"USART3", &uart_v2, 0x40004800, APB1, {0x58, 18}, IRQ(39), {0x88, 4}, &uart_l0},
    {"WWDG", &wwdg_v1, 0x40002C00, APB1, {0x58, 11}, IRQ(0)},
    {"SPI3", &spi_v2, 0x40003C00, APB1, {0x58, 15}, IRQ(51), .routing = &spi3},
    {"UART4", &uart_v2, 0x40004C00, APB1, {0x58, 19}, IRQ(52), {0x88, 6}, &uart_l0},
    {"UART5", &uart_v2, 0x40005000, APB1, {0x58, 20}, IRQ(53), {0x88, 8}, &uart_l0},
    {"TIM6", &tim_16_bit, 0x40001000, APB1, {0x58, 4}, IRQ(54)},
    {"TIM7", &tim_16_bit, 0x40001400, APB1, {0x58, 5}, IRQ(55)},
    {"TIM1", &tim_16_bit, 0x40012C00, APB2, {0x60, 11}, IRQS(25, 27)},
    {"TIM8", &tim_16_bit, 0x40013400, APB2, {0x60, 13}, IRQS(44, 46)},
    {"TIM15", &tim_16_bit, 0x40014000, APB2, {0x60, 16}, IRQ(24)},
    {"TIM16", &tim_16_bit, 0x40014400, APB2, {0x60, 17}, IRQ(25)},
    {"TIM17", &tim_16_bit, 0x40014800, APB2, {0x60, 18}, IRQ(26)},
    {"TIM5", &tim_32_bit, 0x40000C00, APB1, {0x58, 3}, IRQ(50)},
    {"I2C3", &i2c_v2, 0x40005C00, APB1, {0x58, 23}, IRQS(72, 73), {0x88, 16}, &i2c_l0, &i2c3},
    {"I2C4", &i2c_v2, 0x40008400, APB1, {0x5C, 1}, IRQS(83, 84), {0x9C, 0}, &i2c_l0, &i2c4},
    {"LPUART1", &lpuart_v2, 0x40008000, APB1, {0x5C, 0}, IRQ(70), {0x88, 10}, &uart_l0},
    {"LPTIM1", &lptim_v1, 0x40007C00, APB1, {0x58, 31}, IRQ(65), {0x88, 18}, &lptim_l0},
    {"LPTIM2", &lptim_v1, 0x40009400, APB1, {0x5C, 5}, IRQ(66), {0x88, 20}, &lptim_l0},
    {0},
};

static const struct status_flag status_flags[] = {
    {RCC, 1, RCC, 0},               /* MSIRDY */
    {RCC, 10, RCC, 8},              /* HSIRDY */
    {RCC, 17, RCC, 16},             /* HSERDY */
    {RCC, 25, RCC, 24},             /* PLLRDY */
    {RCC, 27, RCC, 26},             /* PLLSAI1RDY */
    {RCC, 29, RCC, 28},             /* PLLSAI2RDY */
    {RCC + 0x90, 1, RCC + 0x90, 0}, /* LSERDY */
    {RCC + 0x94, 1, RCC + 0x94, 0}, /* LSIRDY */
    {RCC + 0x98, 1, RCC + 0x98, 0}, /* HSI48RDY */
    {PWR + 0x14, 8, ALWAYS_1, 0},   /* REGLPS */
    {PWR + 0x14, 9, PWR, 14},       /* REGLPF */
    {0x40010030, 3, 0x40010030, 0}, /* VREFBUF's VRR */
    {0x50060804, 0, ALWAYS_1, 0},   /* RNG's DRDY */
    {0},
};

static const struct register_value reset_values[] = {
    {RCC, 0x63},              /* CR */
    {RCC + 0x04, 0x10000000}, /* ICSCR */
    {RCC + 0x0C, 0x1000},     /* PLLCFGR */
    {RCC + 0x94, 0x600},      /* CSR */
    {PWR, 0x200},             /* CR1 */
    {0x40022000, 0x600},      /* FLASH_ACR */
    {0x40022020, 0xFFEFF8AA}, /* FLASH_OPTR */
    {0x50060808, 0x5E651A17}, /* RNG_DR */
    {0xE0042000, 0x20016462}, /* DBGMCU_IDCODE */
    {0},
};

const struct stm32_family stm32l4 = {
    .name = "stm32l4",
    .cortex = CORTEX_M4,
    .max_hertz = MEGAHERTZ(120),
    .flash_bytes = KIB(2048),
    .flash_page_bytes = KIB(2),
    .ram_bytes = KIB(640),
    .other_ram = {0x10000000, KIB(64)},
    .hides_wait_states = true,
    .rcc = &rcc_l4,
    .wakeup_pins = {{'A', 0}, {'C', 13}, {'E', 6}, {'A', 2}, {'C', 5}},
    .gpio = &gpio_v2,
    .gpio_base = 0x48000000,
    .moder = {0xABFFFFFF, 0xFFFFFEBF, 0xFFFFFFFF},
    .gpio_enable = 0x4C,
    .ports =
        {{'A', 0}, {'B', 1}, {'C', 2}, {'D', 3}, {'E', 4}, {'F', 5}, {'G', 6}, {'H', 7}, {'I', 8}},
    .exti_irqs = {6, 7, 8, 9, 10, 23, 23, 23, 23, 23, 40, 40, 40, 40, 40, 40},
    .rtc_lines = {20, 18},
    .dma_irqs = {{11, 12, 13, 14, 15, 16, 17}, {56, 57, 58, 59, 60, 68, 69}},
    .dmamux = 0x40020800,
    .has_cselr = true,
    .uid = {0x1FFF7590, 0x1FFF7594, 0x1FFF7598},
    .flash_size = 0x1FFF75E0,
    .vrefint_cal = 0x1FFF75AA,
    .ts_cal = {0x1FFF75A8, 0x1FFF75CA},
    .cal_millivolts = 3000,
    .cal_celsius = 130,
    .peripherals = peripherals,
    .status_flags = status_flags,
    .reset_values = reset_values,
    .subfamilies = {{"stm32l412", "stm32l412", .rtc = &rtc_v3},
                    {"stm32l422", "stm32l422", .rtc = &rtc_v3},
                    {"stm32l4p5", "stm32l4p5", .rtc = &rtc_v3},
                    {"stm32l4q5", "stm32l4q5", .rtc = &rtc_v3}},
};
