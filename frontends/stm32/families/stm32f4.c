/* The STM32F4, of RM0090 and its relatives. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40023800
#define PWR 0x40007000

static const struct routing pwr = {.pins = {LIST(PA(0))}};
static const struct routing adc1 = {.pins = {LIST(USUAL_ADC_PINS, TS, VREFINT, TS)},
                                    .dma = {LIST(DMA2_CH(0, 0), DMA2_CH(4, 0))}};
static const struct routing adc2 = {.pins = {LIST(USUAL_ADC_PINS)},
                                    .dma = {LIST(DMA2_CH(2, 1), DMA2_CH(3, 1))}};
static const struct routing adc3 = {
    .pins = {LIST(PA(0), PA(1), PA(2), PA(3), PF(6), PF(7), PF(8), PF(9), PF(10), PF(3), PC(0),
                  PC(1), PC(2), PC(3), PF(4), PF(5))},
    .dma = {LIST(DMA2_CH(0, 2), DMA2_CH(1, 2))}};
static const struct routing i2c1 = {
    .pins = {LIST(PB(6, 4), PB(8, 4)), LIST(PB(7, 4), PB(9, 4))},
    .dma = {LIST(DMA1_CH(0, 1), DMA1_CH(5, 1)), LIST(DMA1_CH(1, 0), DMA1_CH(6, 1), DMA1_CH(7, 1))}};
static const struct routing i2c2 = {
    .pins = {LIST(PB(10, 4), PF(1, 4), PH(4, 4)),
             LIST(PB(3, 4), PB(3, 9), PB(9, 9), PB(11, 4), PC(12, 4), PF(0, 4), PH(5, 4))},
    .dma = {LIST(DMA1_CH(2, 7), DMA1_CH(3, 7)), LIST(DMA1_CH(7, 7))}};
static const struct routing i2c3 = {
    .pins = {LIST(PA(8, 4), PH(7, 4)), LIST(PB(4, 4), PB(4, 9), PB(8, 9), PC(9, 4), PH(8, 4))},
    .dma = {LIST(DMA1_CH(1, 1), DMA1_CH(2, 3)), LIST(DMA1_CH(4, 3), DMA1_CH(5, 6))}};
static const struct routing spi1 = {
    .pins = {LIST(PA(5, 5), PB(3, 5)), LIST(PA(7, 5), PB(5, 5)), LIST(PA(6, 5), PB(4, 5)),
             LIST(PA(4, 5), PA(15, 5))},
    .dma = {LIST(DMA2_CH(0, 3), DMA2_CH(2, 3)), LIST(DMA2_CH(2, 2), DMA2_CH(3, 3), DMA2_CH(5, 3))}};
static const struct routing spi2 = {
    .pins = {LIST(PA(9, 5), PB(10, 5), PB(13, 5), PC(7, 5), PD(3, 5), PI(1, 5)),
             LIST(PA(10, 5), PB(15, 5), PC(1, 7), PC(3, 5), PI(3, 5), ONLY_ON("69,79"), PC(1, 5)),
             LIST(PA(12, 5), PB(14, 5), PC(2, 5), PI(2, 5)),
             LIST(PA(11, 5), PB(4, 7), PB(9, 5), PB(12, 5), PD(1, 7), PI(0, 5))},
    .dma = {LIST(DMA1_CH(3, 0)), LIST(DMA1_CH(4, 0))}};
static const struct routing spi3 = {
    .pins = {LIST(PB(3, 6), PB(12, 7), PC(10, 6)),
             LIST(PB(0, 7), PB(2, 7), PB(5, 6), PC(12, 6), PD(0, 6), PD(6, 5), ONLY_ON("46"),
                  PC(1, 5)),
             LIST(PB(4, 6), PC(11, 6)), LIST(PA(4, 6), PA(15, 6))},
    .dma = {LIST(DMA1_CH(0, 0), DMA1_CH(2, 0)), LIST(DMA1_CH(5, 0), DMA1_CH(7, 0))}};
static const struct routing spi4 = {
    .pins = {LIST(PB(13, 6), PE(2, 5), PE(12, 5), PG(11, 6)),
             LIST(PA(1, 5), PE(6, 5), PE(14, 5), PG(13, 6)),
             LIST(PA(11, 6), PD(0, 5), PE(5, 5), PE(13, 5), PG(12, 6)),
             LIST(PB(12, 6), PE(4, 5), PE(11, 5), PG(14, 6))},
    .dma = {LIST(DMA2_CH(0, 4), DMA2_CH(3, 5), DMA2_CH(4, 4)), LIST(DMA2_CH(1, 4), DMA2_CH(4, 5))}};
static const struct routing spi5 = {
    .pins = {LIST(PB(0, 6), PE(2, 6), PE(12, 6), PF(7, 5), PH(6, 5)),
             LIST(PA(10, 6), PB(8, 6), PE(6, 6), PE(14, 6), PF(9, 5), PF(11, 5)),
             LIST(PA(12, 6), PE(5, 6), PE(13, 6), PF(8, 5), PH(7, 5)),
             LIST(PB(1, 6), PE(4, 6), PE(11, 6), PF(6, 5), PH(5, 5))},
    .dma = {LIST(DMA2_CH(3, 2), DMA2_CH(5, 7)), LIST(DMA2_CH(4, 2), DMA2_CH(5, 5), DMA2_CH(6, 7))}};
static const struct routing spi6 = {
    .pins = {LIST(PG(13, 5)), LIST(PG(14, 5)), LIST(PG(12, 5)), LIST(PG(8, 5))},
    .dma = {LIST(DMA2_CH(6, 1)), LIST(DMA2_CH(5, 1))}};
static const struct routing usart1 = {
    .dma = {LIST(DMA2_CH(2, 4), DMA2_CH(5, 4)), LIST(DMA2_CH(7, 4))}};
static const struct routing usart2 = {
    .dma = {LIST(DMA1_CH(5, 4), DMA1_CH(7, 6)), LIST(DMA1_CH(6, 4))}};
static const struct routing usart3 = {
    .dma = {LIST(DMA1_CH(1, 4)), LIST(DMA1_CH(3, 4), DMA1_CH(4, 7))}};
static const struct routing uart4 = {.dma = {LIST(DMA1_CH(2, 4)), LIST(DMA1_CH(4, 4))}};
static const struct routing uart5 = {
    .dma = {LIST(DMA1_CH(0, 4)), LIST(DMA1_CH(7, 4), DMA1_CH(7, 8))}};
static const struct routing usart6 = {
    .dma = {LIST(DMA2_CH(1, 5), DMA2_CH(2, 5)), LIST(DMA2_CH(6, 5), DMA2_CH(7, 5))}};
static const struct routing uart7 = {.dma = {LIST(DMA1_CH(3, 5)), LIST(DMA1_CH(1, 5))}};
static const struct routing uart8 = {.dma = {LIST(DMA1_CH(6, 5)), LIST(DMA1_CH(0, 5))}};
static const struct routing uart9 = {.dma = {LIST(DMA2_CH(7, 0)), LIST(DMA2_CH(0, 1))}};
static const struct routing uart10 = {
    .dma = {LIST(DMA2_CH(0, 5), DMA2_CH(3, 9)), LIST(DMA2_CH(5, 9), DMA2_CH(7, 6))}};

static const struct peripheral_config peripherals[] = {
    {ALWAYS_ON("RCC", &rcc_v1, RCC)},
    {"PWR", &pwr_v1, PWR, APB1, {0x40, 28}, IRQ(NO_IRQ), .routing = &pwr},
    {ALWAYS_ON("IWDG", &iwdg_v1, 0x40003000)},
    {"CRC", &crc_v1, 0x40023000, AHB, {0x30, 12}, IRQ(NO_IRQ)},
    {ALWAYS_ON("FLASH", &flash_v2, 0x40023C00)},
    {ALWAYS_ON("EXTI", &exti_v1, 0x40013C00)},
    {"SYSCFG", &syscfg_v1, 0x40013800, APB2, {0x44, 14}, IRQ(NO_IRQ)},
    {"RTC", &rtc_v2, 0x40002800, AHB, {0, 0}, IRQS(3, 41)},
    {"DMA1", &dma_streams, 0x40026000, AHB, {0x30, 21}, IRQ(NO_IRQ)},
    {"DMA2", &dma_streams, 0x40026400, AHB, {0x30, 22}, IRQ(NO_IRQ)},
    {"ADC1", &adc_sr_v2, 0x40012000, APB2, {0x44, 8}, IRQ(18), .routing = &adc1},
    {"ADC2", &adc_sr_v2, 0x40012100, APB2, {0x44, 9}, IRQ(18), .routing = &adc2},
    {"ADC3", &adc_sr_v2, 0x40012200, APB2, {0x44, 10}, IRQ(18), .routing = &adc3},
    {"TIM2", &tim_32_bit, 0x40000000, APB1, {0x40, 0}, IRQ(28)},
    {"TIM3", &tim_16_bit, 0x40000400, APB1, {0x40, 1}, IRQ(29)},
    {"TIM4", &tim_16_bit, 0x40000800, APB1, {0x40, 2}, IRQ(30)},
    {"I2C1", &i2c_v1, 0x40005400, APB1, {0x40, 21}, IRQS(31, 32), .routing = &i2c1},
    {"I2C2", &i2c_v1, 0x40005800, APB1, {0x40, 22}, IRQS(33, 34), .routing = &i2c2},
    {"SPI1", &spi_v1, 0x40013000, APB2, {0x44, 12}, IRQ(35), .routing = &spi1},
    {"SPI2", &spi_v1, 0x40003800, APB1, {0x40, 14}, IRQ(36), .routing = &spi2},
    {"USART1", &uart_v1, 0x40011000, APB2, {0x44, 4}, IRQ(37), .routing = &usart1},
    {"USART2", &uart_v1, 0x40004400, APB1, {0x40, 17}, IRQ(38), .routing = &usart2},
    {"USART3", &uart_v1, 0x40004800, APB1, {0x40, 18}, IRQ(39), .routing = &usart3},
    {"WWDG", &wwdg_v1, 0x40002C00, APB1, {0x40, 11}, IRQ(0)},
    {"SPI3", &spi_v1, 0x40003C00, APB1, {0x40, 15}, IRQ(51), .routing = &spi3},
    {"UART4", &uart_v1, 0x40004C00, APB1, {0x40, 19}, IRQ(52), .routing = &uart4},
    {"UART5", &uart_v1, 0x40005000, APB1, {0x40, 20}, IRQ(53), .routing = &uart5},
    {"UART7", &uart_v1, 0x40007800, APB1, {0x40, 30}, IRQ(82), .routing = &uart7},
    {"UART8", &uart_v1, 0x40007C00, APB1, {0x40, 31}, IRQ(83), .routing = &uart8},
    {"TIM5", &tim_32_bit, 0x40000C00, APB1, {0x40, 3}, IRQ(50)},
    {"TIM6", &tim_16_bit, 0x40001000, APB1, {0x40, 4}, IRQ(54)},
    {"TIM7", &tim_16_bit, 0x40001400, APB1, {0x40, 5}, IRQ(55)},
    {"TIM12", &tim_16_bit, 0x40001800, APB1, {0x40, 6}, IRQ(43)},
    {"TIM13", &tim_16_bit, 0x40001C00, APB1, {0x40, 7}, IRQ(44)},
    {"TIM14", &tim_16_bit, 0x40002000, APB1, {0x40, 8}, IRQ(45)},
    {"I2C3", &i2c_v1, 0x40005C00, APB1, {0x40, 23}, IRQS(72, 73), .routing = &i2c3},
    {"TIM1", &tim_16_bit, 0x40010000, APB2, {0x44, 0}, IRQS(25, 27)},
    {"TIM8", &tim_16_bit, 0x40010400, APB2, {0x44, 1}, IRQS(44, 46)},
    {"USART6", &uart_v1, 0x40011400, APB2, {0x44, 5}, IRQ(71), .routing = &usart6},
    {"SPI4", &spi_v1, 0x40013400, APB2, {0x44, 13}, IRQ(84), .routing = &spi4},
    {"SPI5", &spi_v1, 0x40015000, APB2, {0x44, 20}, IRQ(85), .routing = &spi5},
    {"SPI6", &spi_v1, 0x40015400, APB2, {0x44, 21}, IRQ(86), .routing = &spi6},
    {"TIM9", &tim_16_bit, 0x40014000, APB2, {0x44, 16}, IRQ(24)},
    {"TIM10", &tim_16_bit, 0x40014400, APB2, {0x44, 17}, IRQ(25)},
    {"TIM11", &tim_16_bit, 0x40014800, APB2, {0x44, 18}, IRQ(26)},
    {"UART9", &uart_v1, 0x40011800, APB2, {0x44, 6}, IRQ(88), .routing = &uart9},
    {"UART10", &uart_v1, 0x40011C00, APB2, {0x44, 7}, IRQ(89), .routing = &uart10},
    {"LPTIM1", &lptim_v1, 0x40002400, APB1, {0x40, 9}, IRQ(97), {0x94, 30}, &lptim_f4},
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
    .ports = {&gpio_v2, 0x40020000, "ABCDEFGHIJK", 0x30, {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10}},
    .moder = {0xA8000000, 0x280},
    .ospeedr = {0x0C000000, 0xC0},
    .pupdr = {0x64000000, 0x100},
    .exti_irqs = {6, 7, 8, 9, 10, 23, 23, 23, 23, 23, 40, 40, 40, 40, 40, 40},
    .rtc_lines = {22, 17},
    .dma_irqs = {{11, 12, 13, 14, 15, 16, 17, 47}, {56, 57, 58, 59, 60, 68, 69, 70}},
    .signature = {{0x1FFF7A10, 0x1FFF7A14, 0x1FFF7A18}, 0x1FFF7A22},
    .calibration = {0x1FFF7A2A, {0x1FFF7A2C, 0x1FFF7A2E}, 110, 3300, 12},
    .peripherals = peripherals,
    .status_flags = {{RCC, BIT(1) | BIT(17), RCC, 0},             /* HSIRDY, HSERDY */
                     {RCC, BIT(25) | BIT(27) | BIT(29), RCC, 24}, /* the PLLs' RDY */
                     {RCC + 0x70, BIT(1), RCC + 0x70, 0},         /* LSERDY */
                     {RCC + 0x74, BIT(1), RCC + 0x74, 0},         /* LSIRDY */
                     {PWR + 0x04, BIT(14), ALWAYS_1, 0},          /* VOSRDY */
                     {PWR + 0x04, BITS(17, 16), PWR, 16},         /* ODRDY, ODSWRDY */
                     {PWR + 0x04, BIT(3), PWR + 0x04, 9},         /* BRR */
                     {0x50060804, BIT(0), ALWAYS_1, 0}},          /* RNG's DRDY */
    .reset_values = {{RCC, 0x83},                                 /* CR */
                     {0xE000E01C, 18750},                         /* SYST_CALIB */
                     {RCC + 0x04, 0x24003010},                    /* PLLCFGR */
                     {RCC + 0x30, 0x100000},                      /* AHB1ENR */
                     {RCC + 0x84, 0x20003000},                    /* PLLI2SCFGR */
                     {PWR, 0x4000},                               /* CR */
                     {0x40023C14, 0x0FFFAAED},                    /* FLASH_OPTCR */
                     {0x50060808, 0x5E651A17},                    /* RNG_DR */
                     {0xE0042000, 0x10076413}},                   /* DBGMCU_IDCODE */
};
