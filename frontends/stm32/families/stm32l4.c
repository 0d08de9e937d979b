/* The STM32L4 and L4+, of RM0351, RM0394 and RM0432. */
#include "frontends/stm32/families/clock_trees.h"

#define RCC 0x40021000
#define PWR 0x40007000
#define PLUS "p,q,r,s" /* the L4+ */

static const struct routing pwr = {.pins = {"PA0 PC13 PE6 PA2 PC5"}};
static const struct routing adc1 = {
    .pins = {"VREFINT PC0 PC1 PC2 PC3 PA0 PA1 PA2 PA3 PA4 PA5 PA6 PA7 PC4 PC5 PB0 PB1 TS"},
    .dma = {"#5 DMA1.1:0 DMA2.3:0"}};
static const struct routing adc2 = {
    .pins = {"- PC0 PC1 PC2 PC3 PA0 PA1 PA2 PA3 PA4 PA5 PA6 PA7 PC4 PC5 PB0 PB1"},
    .dma = {"DMA1.2:0 DMA2.4:0 @p,q #6"}};
static const struct routing adc3 = {
    .pins = {"- PC0 PC1 PC2 PC3 - PF3 PF4 PF5 PF6 PF7 PF8 PF9 PF10 - - - TS"},
    .dma = {"DMA1.3:0 DMA2.5:0"}};
static const struct routing i2c1 = {
    .pins = {"PA9:4 PB6:4 PB8:4 PG14:4", "PA10:4 PB7:4 PB9:4 PG13:4"},
    .dma = {"DMA1.7:3 DMA2.6:5 @p,q #17 @r,s #16", "DMA1.6:3 DMA2.7:5 @p,q #18 @r,s #17"}};
static const struct routing i2c2 = {
    .pins = {"PB10:4 PB13:4 PF1:4 PH4:4", "PB11:4 PB14:4 PF0:4 PH5:4"},
    .dma = {"DMA1.5:3 @p,q #19 @r,s #18", "DMA1.4:3 @p,q #20 @r,s #19"}};
static const struct routing i2c3 = {
    .pins = {"PA7:4 PC0:4 PG7:4 PH7:4", "PB4:4 PC1:4 PC9:6 PG8:4 PH8:4"},
    .dma = {"DMA1.3:3 @p,q #21 @r,s #20", "DMA1.2:3 @p,q #22 @r,s #21"}};
static const struct routing i2c4 = {
    .pins = {"PB6:5 PB10:3 PC0:2 PD12:4 PF14:4", "PB7:5 PB11:3 PC1:2 PD13:4 PF15:4"},
    .dma = {"DMA2.1:0 @p,q #23 @r,s #22", "DMA2.2:0 @p,q #24 @r,s #23"}};
static const struct routing spi1 = {
    .pins = {"PA1:5 PA5:5 PB3:5 PE13:5 PG2:5", "PA7:5 PA12:5 PB5:5 PE15:5 PG4:5",
             "PA6:5 PA11:5 PB4:5 PE14:5 PG3:5", "PA4:5 PA15:5 PB0:5 PE12:5 PG5:5"},
    .dma = {"DMA1.2:1 DMA2.3:4 @p,q #11 @r,s #10", "DMA1.3:1 DMA2.4:4 @p,q #12 @r,s #11"}};
static const struct routing spi2 = {
    .pins = {"PA9:3 PB10:5 PB13:5 PD1:5 PD3:3 PI1:5", "PB15:5 PC1:3 PC3:5 PD4:5 PI3:5",
             "PB14:5 PC2:5 PD3:5 PI2:5", "PB9:5 PB12:5 PD0:5 PI0:5"},
    .dma = {"DMA1.4:1 @p,q #13 @r,s #12", "DMA1.5:1 @p,q #14 @r,s #13"}};
static const struct routing spi3 = {
    .pins = {"PB3:6 PC10:6 PG9:6", "PB5:6 PC12:6 PD6:5 PG11:6", "PB4:6 PC11:6 PG10:6",
             "PA4:6 PA15:6 PG12:6"},
    .dma = {"DMA2.1:3 @p,q #15 @r,s #14", "DMA2.2:3 @p,q #16 @r,s #15"}};
static const struct routing usart1 = {
    .dma = {"DMA1.5:2 DMA2.7:2 @p,q #25 @r,s #24", "DMA1.4:2 DMA2.6:2 @p,q #26 @r,s #25"}};
static const struct routing usart2 = {
    .dma = {"DMA1.6:2 @p,q #27 @r,s #26", "DMA1.7:2 @p,q #28 @r,s #27"}};
static const struct routing usart3 = {
    .dma = {"DMA1.3:2 @p,q #29 @r,s #28", "DMA1.2:2 @p,q #30 @r,s #29"}};
static const struct routing uart4 = {
    .dma = {"DMA2.5:2 @p,q #31 @r,s #30", "DMA2.3:2 @p,q #32 @r,s #31"}};
static const struct routing uart5 = {
    .dma = {"DMA2.2:2 @p,q #33 @r,s #32", "DMA2.1:2 @p,q #34 @r,s #33"}};
static const struct routing lpuart1 = {
    .dma = {"DMA2.7:4 @p,q #35 @r,s #34", "DMA2.6:4 @p,q #36 @r,s #35"}};

static const struct peripheral_config peripherals[] = {
    {ALWAYS_ON("RCC", &rcc_v1, RCC)},
    {"PWR", &pwr_v2, PWR, APB1, {0x58, 28}, IRQ(NO_IRQ), .routing = &pwr},
    {ALWAYS_ON("IWDG", &iwdg_v1, 0x40003000)},
    {"CRC", &crc_v1, 0x40023000, AHB, {0x48, 12}, IRQ(NO_IRQ)},
    {ALWAYS_ON("FLASH", &flash_v3, 0x40022000)},
    {ALWAYS_ON("EXTI", &exti_v1, 0x40010400)},
    {"SYSCFG", &syscfg_v1, 0x40010000, APB2, {0x60, 0}, IRQ(NO_IRQ)},
    {"RTC", &rtc_v3, 0x40002800, AHB, {0, 0}, IRQS(3, 41), .parts = "12,22,p,q"},
    {"RTC", &rtc_v2, 0x40002800, AHB, {0, 0}, IRQS(3, 41)},
    {"DMA1", &dma_channels, 0x40020000, AHB, {0x48, 0}, IRQ(NO_IRQ)},
    {"DMA2", &dma_channels, 0x40020400, AHB, {0x48, 1}, IRQ(NO_IRQ)},
    {"ADC1", &adc_sqr_v1, 0x50040000, AHB, {0x4C, 13}, IRQ(18), .routing = &adc1},
    {"ADC2", &adc_sqr_v1, 0x50040100, AHB, {0x4C, 13}, IRQ(18), .routing = &adc2},
    {"ADC3", &adc_sqr_v1, 0x50040200, AHB, {0x4C, 13}, IRQ(47), .routing = &adc3},
    {"TIM2", &tim_32_bit, 0x40000000, APB1, {0x58, 0}, IRQ(28)},
    {"TIM3", &tim_16_bit, 0x40000400, APB1, {0x58, 1}, IRQ(29)},
    {"TIM4", &tim_16_bit, 0x40000800, APB1, {0x58, 2}, IRQ(30)},
    {"I2C1", &i2c_v2, 0x40005400, APB1, {0x58, 21}, IRQS(31, 32), {0x88, 12}, &i2c_l0, &i2c1},
    {"I2C2", &i2c_v2, 0x40005800, APB1, {0x58, 22}, IRQS(33, 34), {0x88, 14}, &i2c_l0, &i2c2},
    {"SPI1", &spi_v2, 0x40013000, APB2, {0x60, 12}, IRQ(35), .routing = &spi1},
    {"SPI2", &spi_v2, 0x40003800, APB1, {0x58, 14}, IRQ(36), .routing = &spi2},
    {"USART1", &uart_v2, 0x40013800, APB2, {0x60, 14}, IRQ(37), {0x88, 0}, &uart_l0, &usart1},
    {"USART2", &uart_v2, 0x40004400, APB1, {0x58, 17}, IRQ(38), {0x88, 2}, &uart_l0, &usart2},
    {"USART3", &uart_v2, 0x40004800, APB1, {0x58, 18}, IRQ(39), {0x88, 4}, &uart_l0, &usart3},
    {"WWDG", &wwdg_v1, 0x40002C00, APB1, {0x58, 11}, IRQ(0)},
    {"SPI3", &spi_v2, 0x40003C00, APB1, {0x58, 15}, IRQ(51), .routing = &spi3},
    {"UART4", &uart_v2, 0x40004C00, APB1, {0x58, 19}, IRQ(52), {0x88, 6}, &uart_l0, &uart4},
    {"UART5", &uart_v2, 0x40005000, APB1, {0x58, 20}, IRQ(53), {0x88, 8}, &uart_l0, &uart5},
    {"TIM6", &tim_16_bit, 0x40001000, APB1, {0x58, 4}, IRQ(54)},
    {"TIM7", &tim_16_bit, 0x40001400, APB1, {0x58, 5}, IRQ(55)},
    {"TIM1", &tim_16_bit, 0x40012C00, APB2, {0x60, 11}, IRQS(25, 27)},
    {"TIM8", &tim_16_bit, 0x40013400, APB2, {0x60, 13}, IRQS(44, 46)},
    {"TIM15", &tim_16_bit, 0x40014000, APB2, {0x60, 16}, IRQ(24)},
    {"TIM16", &tim_16_bit, 0x40014400, APB2, {0x60, 17}, IRQ(25)},
    {"TIM17", &tim_16_bit, 0x40014800, APB2, {0x60, 18}, IRQ(26)},
    {"TIM5", &tim_32_bit, 0x40000C00, APB1, {0x58, 3}, IRQ(50)},
    {"I2C3", &i2c_v2, 0x40005C00, APB1, {0x58, 23}, IRQS(72, 73), {0x88, 16}, &i2c_l0, &i2c3},
    {"I2C4", &i2c_v2, 0x40008400, APB1, {0x5C, 1}, IRQS(84, 83), {0x9C, 0}, &i2c_l0, &i2c4, PLUS},
    {"I2C4", &i2c_v2, 0x40008400, APB1, {0x5C, 1}, IRQS(83, 84), {0x9C, 0}, &i2c_l0, &i2c4},
    {"LPUART1", &lpuart_v2, 0x40008000, APB1, {0x5C, 0}, IRQ(70), {0x88, 10}, &uart_l0, &lpuart1},
    {"LPTIM1", &lptim_v1, 0x40007C00, APB1, {0x58, 31}, IRQ(65), {0x88, 18}, &lptim_l0},
    {"LPTIM2", &lptim_v1, 0x40009400, APB1, {0x5C, 5}, IRQ(66), {0x88, 20}, &lptim_l0},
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
    .ports = {&gpio_v2, 0x48000000, "ABCDEFGHI", 0x4C, {0, 1, 2, 3, 4, 5, 6, 7, 8}},
    .moder = {0xABFFFFFF, 0xFFFFFEBF, 0xFFFFFFFF},
    .ospeedr = {0x0C000000},
    .pupdr = {0x64000000, 0x100},
    .exti_irqs = {6, 7, 8, 9, 10, 23, 23, 23, 23, 23, 40, 40, 40, 40, 40, 40},
    .rtc_lines = {20, 18},
    .dma_irqs = {{11, 12, 13, 14, 15, 16, 17}, {56, 57, 58, 59, 60, 68, 69}},
    .dmamux = 0x40020800,
    .has_cselr = true,
    .signature = {{0x1FFF7590, 0x1FFF7594, 0x1FFF7598}, 0x1FFF75E0},
    .calibration = {0x1FFF75AA, {0x1FFF75A8, 0x1FFF75CA}, 130, 3000, 12},
    .peripherals = peripherals,
    .status_flags = {{RCC, BIT(1) | BIT(17), RCC, 0},             /* MSIRDY, HSERDY */
                     {RCC, BIT(25) | BIT(27) | BIT(29), RCC, 24}, /* the PLLs' RDY */
                     {RCC, BIT(10), RCC, 8},                      /* HSIRDY */
                     {RCC + 0x90, BIT(1), RCC + 0x90, 0},         /* LSERDY */
                     {RCC + 0x94, BIT(1), RCC + 0x94, 0},         /* LSIRDY */
                     {RCC + 0x98, BIT(1), RCC + 0x98, 0},         /* HSI48RDY */
                     {PWR + 0x14, BIT(8), ALWAYS_1, 0},           /* REGLPS */
                     {PWR + 0x14, BIT(9), PWR, 14},               /* REGLPF */
                     {0x40010030, BIT(3), 0x40010030, 0},         /* VREFBUF's VRR */
                     {0x50060804, BIT(0), ALWAYS_1, 0}},          /* RNG's DRDY */
    .reset_values = {{RCC, 0x63},                                 /* CR */
                     {0xE000E01C, 0x4000270F},                    /* SYST_CALIB */
                     {RCC + 0x04, 0x10000000},                    /* ICSCR */
                     {RCC + 0x0C, 0x1000},                        /* PLLCFGR */
                     {RCC + 0x10, 0x1000},                        /* PLLSAI1CFGR */
                     {RCC + 0x14, 0x1000},                        /* PLLSAI2CFGR */
                     {RCC + 0x48, 0x100},                         /* AHB1ENR */
                     {RCC + 0x94, 0x600},                         /* CSR */
                     {PWR, 0x200},                                /* CR1 */
                     {PWR + 0x08, 0x8000},                        /* CR3 */
                     {0x40010400, 0xFF820000},                    /* EXTI_IMR1 */
                     {0x40022000, 0x600},                         /* FLASH_ACR */
                     {0x40022020, 0xFFEFF8AA},                    /* FLASH_OPTR */
                     {0x50060808, 0x5E651A17},                    /* RNG_DR */
                     {0xE0042000, 0x20016462}},                   /* DBGMCU_IDCODE */
    .subfamilies = {{"7,8", .cal_celsius = 110},
                    {PLUS, .flash_page_bytes = KIB(4), .lacks_cselr = true}},
};
