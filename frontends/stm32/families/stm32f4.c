/* The STM32F4, of RM0090 and its relatives. FMPI2C is not modelled. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40023800
#define PWR 0x40007000

static const struct routing adc1 = {.adc_inputs = {{0, 7, 'A', 0},
                                                   {8, 9, 'B', 0},
                                                   {10, 15, 'C', 0},
                                                   {16, 16, VSENSE, 0},
                                                   {17, 17, VREFINT, 0},
                                                   {18, 18, VSENSE, 0}}};
static const struct routing adc3 = {
    .adc_inputs = {
        {0, 3, 'A', 0}, {4, 8, 'F', 6}, {9, 9, 'F', 3}, {10, 13, 'C', 0}, {14, 15, 'F', 4}}};
static const struct routing i2c1 = {
    .pins = {{{'B', 6, 4}, {'B', 8, 4}}, {{'B', 7, 4}, {'B', 9, 4}}},
    .dma = {{{1, 0, 1}, {1, 5, 1}}, {{1, 6, 1}, {1, 7, 1}, {1, 1, 0}}}};
static const struct routing i2c2 = {.pins = {{{'B', 10, 4}, {'F', 1, 4}, {'H', 4, 4}},
                                             {{'B', 3, 4},
                                              {'B', 3, 9},
                                              {'B', 9, 9},
                                              {'B', 11, 4},
                                              {'C', 12, 4},
                                              {'F', 0, 4},
                                              {'H', 5, 4}}},
                                    .dma = {{{1, 2, 7}, {1, 3, 7}}, {{1, 7, 7}}}};
static const struct routing spi1 = {
    .pins = {{{'A', 5, 5}, {'B', 3, 5}},
             {{'A', 7, 5}, {'B', 5, 5}},
             {{'A', 6, 5}, {'B', 4, 5}},
             {{'A', 4, 5}, {'A', 15, 5}}},
    .dma = {{{2, 0, 3}, {2, 2, 3}}, {{2, 3, 3}, {2, 5, 3}, {2, 2, 2}}}};
static const struct routing spi2 = {
    .pins = {{{'A', 9, 5}, {'B', 10, 5}, {'B', 13, 5}, {'C', 7, 5}, {'D', 3, 5}, {'I', 1, 5}},
             {{'A', 10, 5}, {'B', 15, 5}, {'C', 1, 5}, {'C', 1, 7}, {'C', 3, 5}, {'I', 3, 5}},
             {{'A', 12, 5}, {'B', 14, 5}, {'C', 2, 5}, {'I', 2, 5}},
             {{'A', 11, 5}, {'B', 4, 7}, {'B', 9, 5}, {'B', 12, 5}, {'D', 1, 7}, {'I', 0, 5}}},
    .dma = {{{1, 3, 0}}, {{1, 4, 0}}}};
static const struct routing spi3 = {.pins = {{{'B', 3, 6}, {'B', 12, 7}, {'C', 10, 6}},
                                             {{'B', 0, 7},
                                              {'B', 2, 7},
                                              {'B', 5, 6},
                                              {'C', 1, 5},
                                              {'C', 12, 6},
                                              {'D', 0, 6},
                                              {'D', 6, 5}},
                                             {{'B', 4, 6}, {'C', 11, 6}},
                                             {{'A', 4, 6}, {'A', 15, 6}}},
                                    .dma = {{{1, 0, 0}, {1, 2, 0}}, {{1, 5, 0}, {1, 7, 0}}}};
static const struct routing i2c3 = {
    .pins = {{{'A', 8, 4}, {'H', 7, 4}},
             {{'B', 4, 4}, {'B', 4, 9}, {'B', 8, 9}, {'C', 9, 4}, {'H', 8, 4}}},
    .dma = {{{1, 2, 3}, {1, 1, 1}}, {{1, 4, 3}, {1, 5, 6}}}};
static const struct routing spi4 = {
    .pins = {{{'B', 13, 6}, {'E', 2, 5}, {'E', 12, 5}, {'G', 11, 6}},
             {{'A', 1, 5}, {'E', 6, 5}, {'E', 14, 5}, {'G', 13, 6}},
             {{'A', 11, 6}, {'D', 0, 5}, {'E', 5, 5}, {'E', 13, 5}, {'G', 12, 6}},
             {{'B', 12, 6}, {'E', 4, 5}, {'E', 11, 5}, {'G', 14, 6}}},
    .dma = {{{2, 0, 4}, {2, 3, 5}, {2, 4, 4}}, {{2, 1, 4}, {2, 4, 5}}}};
static const struct routing spi5 = {
    .pins = {{{'B', 0, 6}, {'E', 2, 6}, {'E', 12, 6}, {'F', 7, 5}, {'H', 6, 5}},
             {{'A', 10, 6}, {'B', 8, 6}, {'E', 6, 6}, {'E', 14, 6}, {'F', 9, 5}, {'F', 11, 5}},
             {{'A', 12, 6}, {'E', 5, 6}, {'E', 13, 6}, {'F', 8, 5}, {'H', 7, 5}},
             {{'B', 1, 6}, {'E', 4, 6}, {'E', 11, 6}, {'F', 6, 5}, {'H', 5, 5}}},
    .dma = {{{2, 3, 2}, {2, 5, 7}}, {{2, 4, 2}, {2, 6, 7}, {2, 5, 5}}}};
static const struct routing spi6 = {
    .pins = {{{'G', 13, 5}}, {{'G', 14, 5}}, {{'G', 12, 5}}, {{'G', 8, 5}}},
    .dma = {{{2, 6, 1}}, {{2, 5, 1}}}};

static const struct peripheral_config peripherals[] = {
    {ALWAYS_ON("RCC", &rcc_v1, RCC)},
    {ALWAYS_ON("PWR", &pwr_v1, PWR)},
    {ALWAYS_ON("IWDG", &iwdg_v1, 0x40003000)},
    {ALWAYS_ON("CRC", &crc_v1, 0x40023000)},
    {ALWAYS_ON("FLASH", &flash_v2, 0x40023C00)},
    {ALWAYS_ON("EXTI", &exti_v1, 0x40013C00)},
    {"SYSCFG", &syscfg_v1, 0x40013800, APB2, {0x44, 14}, IRQ(NO_IRQ)},
    {"RTC", &rtc_v2, 0x40002800, AHB, {0, 0}, IRQS(3, 41)},
    {"DMA1", &dma_streams, 0x40026000, AHB, {0x30, 21}, IRQ(NO_IRQ)},
    {"DMA2", &dma_streams, 0x40026400, AHB, {0x30, 22}, IRQ(NO_IRQ)},
    {"ADC1", &adc_sr_v2, 0x40012000, APB2, {0x44, 8}, IRQ(18), .routing = &adc1},
    {"ADC2", &adc_sr_v2, 0x40012100, APB2, {0x44, 9}, IRQ(18), .routing = &adc1},
    {"ADC3", &adc_sr_v2, 0x40012200, APB2, {0x44, 10}, IRQ(18), .routing = &adc3},
    {"TIM2", &tim_32_bit, 0x40000000, APB1, {0x40, 0}, IRQ(28)},
    {"TIM3", &tim_16_bit, 0x40000400, APB1, {0x40, 1}, IRQ(29)},
    {"TIM4", &tim_16_bit, 0x40000800, APB1, {0x40, 2}, IRQ(30)},
    {"I2C1", &i2c_v1, 0x40005400, APB1, {0x40, 21}, IRQS(31, 32), .routing = &i2c1},
    {"I2C2", &i2c_v1, 0x40005800, APB1, {0x40, 22}, IRQS(33, 34), .routing = &i2c2},
    {"SPI1", &spi_v1, 0x40013000, APB2, {0x44, 12}, IRQ(35), .routing = &spi1},
    {"SPI2", &spi_v1, 0x40003800, APB1, {0x40, 14}, IRQ(36), .routing = &spi2},
    {"USART1", &uart_v1, 0x40011000, APB2, {0x44, 4}, IRQ(37)},
    {"USART2", &uart_v1, 0x40004400, APB1, {0x40, 17}, IRQ(38)},
    {"USART3", &uart_v1, 0x40004800, APB1, {0x40, 18}, IRQ(39)},
    {"WWDG", &wwdg_v1, 0x40002C00, APB1, {0x40, 11}, IRQ(0)},
    {"SPI3", &spi_v1, 0x40003C00, APB1, {0x40, 15}, IRQ(51), .routing = &spi3},
    {"UART4", &uart_v1, 0x40004C00, APB1, {0x40, 19}, IRQ(52)},
    {"UART5", &uart_v1, 0x40005000, APB1, {0x40, 20}, IRQ(53)},
    {"UART7", &uart_v1, 0x40007800, APB1, {0x40, 30}, IRQ(82)},
    {"UART8", &uart_v1, 0x40007C00, APB1, {0x40, 31}, IRQ(83)},
    {"TIM5", &tim_32_bit, 0x40000C00, APB1, {0x40, 3}, IRQ(50)},
    {"TIM6", &tim_16_bit, 0x40001000, APB1, {0x40, 4}, IRQ(54)},
    {"TIM7", &tim_16_bit, 0x40001400, APB1, {0x40, 5}, IRQ(55)},
    {"TIM12", &tim_16_bit, 0x40001800, APB1, {0x40, 6}, IRQ(43)},
    {"TIM13", &tim_16_bit, 0x40001C00, APB1, {0x40, 7}, IRQ(44)},
    {"TIM14", &tim_16_bit, 0x40002000, APB1, {0x40, 8}, IRQ(45)},
    {"I2C3", &i2c_v1, 0x40005C00, APB1, {0x40, 23}, IRQS(72, 73), .routing = &i2c3},
    {"TIM1", &tim_16_bit, 0x40010000, APB2, {0x44, 0}, IRQS(25, 27)},
    {"TIM8", &tim_16_bit, 0x40010400, APB2, {0x44, 1}, IRQS(44, 46)},
    {"USART6", &uart_v1, 0x40011400, APB2, {0x44, 5}, IRQ(71)},
    {"SPI4", &spi_v1, 0x40013400, APB2, {0x44, 13}, IRQ(84), .routing = &spi4},
    {"SPI5", &spi_v1, 0x40015000, APB2, {0x44, 20}, IRQ(85), .routing = &spi5},
    {"SPI6", &spi_v1, 0x40015400, APB2, {0x44, 21}, IRQ(86), .routing = &spi6},
    {"TIM9", &tim_16_bit, 0x40014000, APB2, {0x44, 16}, IRQ(24)},
    {"TIM10", &tim_16_bit, 0x40014400, APB2, {0x44, 17}, IRQ(25)},
    {"TIM11", &tim_16_bit, 0x40014800, APB2, {0x44, 18}, IRQ(26)},
    {0},
};

static const struct status_flag status_flags[] = {
    {RCC, 1, RCC, 0},               /* HSIRDY */
    {RCC, 17, RCC, 16},             /* HSERDY */
    {RCC, 25, RCC, 24},             /* PLLRDY */
    {RCC, 27, RCC, 26},             /* PLLI2SRDY */
    {RCC, 29, RCC, 28},             /* PLLSAIRDY */
    {RCC + 0x70, 1, RCC + 0x70, 0}, /* LSERDY */
    {RCC + 0x74, 1, RCC + 0x74, 0}, /* LSIRDY */
    {PWR + 0x04, 14, ALWAYS_1, 0},  /* VOSRDY */
    {PWR + 0x04, 16, PWR, 16},      /* ODRDY */
    {PWR + 0x04, 17, PWR, 17},      /* ODSWRDY */
    {PWR + 0x04, 3, PWR + 0x04, 9}, /* BRR */
    {0x50060804, 0, ALWAYS_1, 0},   /* RNG's DRDY */
    {0},
};

static const struct register_value reset_values[] = {
    {RCC, 0x83},              /* CR */
    {RCC + 0x04, 0x24003010}, /* PLLCFGR */
    {PWR, 0x4000},            /* CR */
    {0x40023C14, 0x0FFFAAED}, /* FLASH_OPTCR */
    {0x50060808, 0x5E651A17}, /* RNG_DR */
    {0xE0042000, 0x10076413}, /* DBGMCU_IDCODE */
    {0},
};

const struct stm32_family stm32f4 = {
    .name = "stm32f4",
    .cortex = CORTEX_M4,
    .max_hertz = MEGAHERTZ(180),
    .flash_bytes = KIB(2048),
    .ram_bytes = KIB(320),
    .other_ram = {0x10000000, KIB(64)},
    .hides_wait_states = true,
    .rcc = &rcc_f4,
    .wakeup_pins = {{'A', 0}},
    .gpio = &gpio_v2,
    .gpio_base = 0x40020000,
    .moder = {0xA8000000, 0x280},
    .gpio_enable = 0x30,
    .ports = {{'A', 0},
              {'B', 1},
              {'C', 2},
              {'D', 3},
              {'E', 4},
              {'F', 5},
              {'G', 6},
              {'H', 7},
              {'I', 8},
              {'J', 9},
              {'K', 10}},
    .exti_irqs = {6, 7, 8, 9, 10, 23, 23, 23, 23, 23, 40, 40, 40, 40, 40, 40},
    .rtc_lines = {22, 17},
    .dma_irqs = {{11, 12, 13, 14, 15, 16, 17, 47}, {56, 57, 58, 59, 60, 68, 69, 70}},
    .uid = {0x1FFF7A10, 0x1FFF7A14, 0x1FFF7A18},
    .flash_size = 0x1FFF7A22,
    .vrefint_cal = 0x1FFF7A2A,
    .ts_cal = {0x1FFF7A2C, 0x1FFF7A2E},
    .cal_millivolts = 3300,
    .cal_celsius = 110,
    .peripherals = peripherals,
    .status_flags = status_flags,
    .reset_values = reset_values,
};
