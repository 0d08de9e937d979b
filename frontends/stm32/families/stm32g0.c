/* The STM32G0, of RM0444. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40021000
#define PWR 0x40007000

static const struct routing adc1 = {.adc_inputs = {{0, 7, 'A', 0},
                                                   {8, 10, 'B', 0},
                                                   {11, 11, 'B', 10},
                                                   {12, 12, VSENSE, 0},
                                                   {13, 13, VREFINT, 0},
                                                   {15, 16, 'B', 11},
                                                   {17, 18, 'C', 4}}};
static const struct routing i2c1 = {
    .pins = {{{'A', 9, 6}, {'B', 6, 6}, {'B', 8, 6}}, {{'A', 10, 6}, {'B', 7, 6}, {'B', 9, 6}}},
    .requests = {10, 11}};
static const struct routing i2c2 = {
    .pins = {{{'A', 7, 8}, {'A', 9, 8}, {'A', 11, 6}, {'B', 3, 8}, {'B', 10, 6}, {'B', 13, 6}},
             {{'A', 6, 8}, {'A', 10, 8}, {'A', 12, 6}, {'B', 4, 8}, {'B', 11, 6}, {'B', 14, 6}}},
    .requests = {12, 13}};
static const struct routing spi1 = {
    .pins = {{{'A', 1, 0}, {'A', 5, 0}, {'B', 3, 0}, {'D', 8, 1}, {'E', 13, 0}},
             {{'A', 2, 0}, {'A', 7, 0}, {'A', 12, 0}, {'B', 5, 0}, {'D', 6, 1}, {'E', 15, 0}},
             {{'A', 6, 0}, {'A', 11, 0}, {'B', 4, 0}, {'D', 5, 1}, {'E', 14, 0}},
             {{'A', 4, 0}, {'A', 15, 0}, {'B', 0, 0}, {'D', 9, 1}, {'E', 12, 0}}},
    .requests = {16, 17}};
static const struct routing spi2 = {
    .pins = {{{'A', 0, 0}, {'B', 8, 1}, {'B', 10, 5}, {'B', 13, 0}, {'D', 1, 1}},
             {{'A', 4, 1},
              {'A', 10, 0},
              {'B', 7, 1},
              {'B', 11, 0},
              {'B', 15, 0},
              {'C', 3, 1},
              {'D', 4, 1}},
             {{'A', 3, 0},
              {'A', 9, 4},
              {'B', 2, 1},
              {'B', 6, 4},
              {'B', 14, 0},
              {'C', 2, 1},
              {'D', 3, 1}},
             {{'A', 8, 1}, {'B', 9, 5}, {'B', 12, 0}, {'D', 0, 1}}},
    .requests = {18, 19}};
static const struct routing spi3 = {.pins = {{{'B', 3, 9}, {'C', 10, 4}},
                                             {{'B', 5, 9}, {'C', 12, 4}},
                                             {{'B', 4, 9}, {'C', 11, 4}},
                                             {{'A', 4, 9}, {'A', 15, 9}}},
                                    .requests = {66, 67}};
static const struct routing i2c3 = {
    .pins = {{{'A', 7, 9}, {'B', 3, 6}, {'C', 0, 6}}, {{'A', 6, 9}, {'B', 4, 6}, {'C', 1, 6}}},
    .requests = {62, 63}};

static const struct peripheral_config peripherals[] = {
    {ALWAYS_ON("RCC", &rcc_v1, RCC)},
    {ALWAYS_ON("PWR", &pwr_v2, PWR)},
    {ALWAYS_ON("IWDG", &iwdg_v1, 0x40003000)},
    {ALWAYS_ON("CRC", &crc_v1, 0x40023000)},
    {ALWAYS_ON("FLASH", &flash_v4, 0x40022000)},
    {ALWAYS_ON("EXTI", &exti_v2, 0x40021800)},
    {"SYSCFG", &syscfg_v1, 0x40010000, APB1, {0x40, 0}, IRQ(NO_IRQ)},
    {"RTC", &rtc_v3, 0x40002800, AHB, {0, 0}, IRQS(2, 2)},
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
    {"USART1", &uart_v2, 0x40013800, APB1, {0x40, 14}, IRQ(27), {0x54, 0}, &uart_l0},
    {"USART2", &uart_v2, 0x40004400, APB1, {0x3C, 17}, IRQ(28), {0x54, 2}, &uart_l0},
    {"TIM1", &tim_16_bit, 0x40012C00, APB1, {0x40, 11}, IRQS(13, 14)},
    {"TIM4", &tim_16_bit, 0x40000800, APB1, {0x3C, 2}, IRQ(16)},
    {"TIM14", &tim_16_bit, 0x40002000, APB1, {0x40, 15}, IRQ(19)},
    {"TIM15", &tim_16_bit, 0x40014000, APB1, {0x40, 16}, IRQ(20)},
    {"TIM16", &tim_16_bit, 0x40014400, APB1, {0x40, 17}, IRQ(21)},
    {"TIM17", &tim_16_bit, 0x40014800, APB1, {0x40, 18}, IRQ(22)},
    {"SPI3", &spi_v2, 0x40003C00, APB1, {0x3C, 15}, IRQ(26), .routing = &spi3},
    {"I2C3", &i2c_v2, 0x40008800, APB1, {0x3C, 23}, IRQ(24), .routing = &i2c3},
    {"USART3", &uart_v2, 0x40004800, APB1, {0x3C, 18}, IRQ(29), {0x54, 4}, &uart_l0},
    {"USART4", &uart_v2, 0x40004C00, APB1, {0x3C, 19}, IRQ(29)},
    {"USART5", &uart_v2, 0x40005000, APB1, {0x3C, 8}, IRQ(29)},
    {"USART6", &uart_v2, 0x40013C00, APB1, {0x3C, 9}, IRQ(29)},
    {"LPUART1", &lpuart_v2, 0x40008000, APB1, {0x3C, 20}, IRQ(29), {0x54, 10}, &uart_l0},
    {"LPUART2", &lpuart_v2, 0x40008400, APB1, {0x3C, 7}, IRQ(28), {0x54, 8}, &uart_l0},
    {"LPTIM1", &lptim_v1, 0x40007C00, APB1, {0x3C, 31}, IRQ(17), {0x54, 18}, &lptim_l0},
    {"LPTIM2", &lptim_v1, 0x40009400, APB1, {0x3C, 30}, IRQ(18), {0x54, 20}, &lptim_l0},
    {0},
};

static const struct status_flag status_flags[] = {
    {RCC, 10, RCC, 8},              /* HSIRDY */
    {RCC, 17, RCC, 16},             /* HSERDY */
    {RCC, 23, RCC, 22},             /* HSI48RDY */
    {RCC, 25, RCC, 24},             /* PLLRDY */
    {RCC + 0x5C, 1, RCC + 0x5C, 0}, /* LSERDY */
    {RCC + 0x60, 1, RCC + 0x60, 0}, /* LSIRDY */
    {PWR + 0x14, 7, ALWAYS_1, 0},   /* FLASH_RDY */
    {PWR + 0x14, 8, ALWAYS_1, 0},   /* REGLPS */
    {PWR + 0x14, 9, PWR, 14},       /* REGLPF */
    {0x40010030, 3, 0x40010030, 0}, /* VREFBUF's VRR */
    {0x40025004, 0, ALWAYS_1, 0},   /* RNG's DRDY */
    {0},
};

static const struct register_value reset_values[] = {
    {RCC, 0x500},             /* CR */
    {RCC + 0x0C, 0x1000},     /* PLLCFGR */
    {PWR, 0x208},             /* CR1 */
    {0x40022020, 0xFFFFFEAA}, /* FLASH_OPTR */
    {0x40025008, 0x5E651A17}, /* RNG_DR */
    {0x40015800, 0x20006460}, /* DBG_IDCODE */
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
    .wakeup_pins = {{'A', 0}, {'C', 13}, {'E', 6}, {'A', 2}, {'C', 5}, {'B', 5}},
    .gpio = &gpio_v2,
    .gpio_base = 0x50000000,
    .moder = {0xEBFFFFFF, 0xFFFFFFFF, 0xFFFFFFFF},
    .gpio_enable = 0x34,
    .ports = {{'A', 0}, {'B', 1}, {'C', 2}, {'D', 3}, {'E', 4}, {'F', 5}},
    .exti_irqs = {5, 5, 6, 6, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7, 7},
    .dma_irqs = {{9, 10, 10, 11, 11, 11, 11}, {11, 11, 11, 11, 11}},
    .dmamux = 0x40020800,
    .uid = {0x1FFF7590, 0x1FFF7594, 0x1FFF7598},
    .flash_size = 0x1FFF75E0,
    .vrefint_cal = 0x1FFF75AA,
    .ts_cal = {0x1FFF75A8, 0x1FFF75CA},
    .cal_millivolts = 3000,
    .cal_celsius = 130,
    .peripherals = peripherals,
    .status_flags = status_flags,
    .reset_values = reset_values,
};
