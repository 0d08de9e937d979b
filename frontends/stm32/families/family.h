/* A family is a table. It has the peripherals and pins of all its parts together. */
#ifndef FRONTENDS_STM32_FAMILIES_FAMILY_H
#define FRONTENDS_STM32_FAMILIES_FAMILY_H

#include "support/units.h"

#define KIB(n) ((uint32_t)(n) << 10)
#define MEGAHERTZ(n) ((uint32_t)(n)*1000000)

enum cortex {
    CORTEX_M0,
    CORTEX_M0_PLUS,
    CORTEX_M3,
    CORTEX_M4,
    CORTEX_M33
};

/* A version of a peripheral. */
enum kind {
    KIND_RCC,
    KIND_PWR,
    KIND_SYSCFG,
    KIND_EXTI,
    KIND_GPIO,
    KIND_GPIO_F1,
    KIND_FLASH_F1,
    KIND_FLASH_F4,
    KIND_FLASH_L4,
    KIND_FLASH_L0,
    KIND_I2C_V1,
    KIND_I2C_V2,
    KIND_SPI_V1,
    KIND_SPI_V2,
    KIND_SPI_V3,
    KIND_UART_V1,
    KIND_UART_V2,
    KIND_DMA_CHANNELS,
    KIND_DMA_STREAMS,
    KIND_GPDMA,
    KIND_TIM16,
    KIND_TIM32,
    KIND_LPTIM_V1,
    KIND_LPTIM_V2,
    KIND_RTC_V1,
    KIND_RTC_V2,
    KIND_RTC_V3,
    KIND_ADC_F1,
    KIND_ADC_F4,
    KIND_ADC_L1,
    KIND_ADC_F0,
    KIND_ADC_L4,
    KIND_IWDG,
    KIND_WWDG,
    KIND_CRC,
    KIND_SYSTICK,
    KIND_SCB,
    KIND_DWT,
    KIND_ITM,
    KIND_COUNT,
};

enum peripheral_bus {
    AHB,
    APB1,
    APB2,
    APB3,
    BUS_COUNT
};

/* A field of RCC, by its register's offset and its lowest bit. An offset of 0 is none. */
struct field {
    uint8_t at, bit;
};

enum {
    NO_IRQ = 255
};

/* One peripheral. */
struct unit {
    const char *name;
    enum kind kind;
    uint32_t base;
    enum peripheral_bus bus;
    struct field enable;
    uint8_t irqs[2]; /* events and errors of an I2C; update and compare of a timer */
    /* Its kernel clock, as a letter for each value of the field: the Bus, SYSCLK, HSI, Msik, lsE or
     * lsI. */
    struct field selector;
    const char *sources;
};

#define IRQS(first, second)                                                                        \
    {                                                                                              \
        first, second                                                                              \
    }
#define IRQ(only)                                                                                  \
    {                                                                                              \
        only, NO_IRQ                                                                               \
    }
#define BUS_CLOCK {0, 0}, NULL
#define ALWAYS_ON(name, kind, base) name, kind, base, AHB, {0, 0}, IRQ(NO_IRQ), BUS_CLOCK

enum signal {
    SIGNAL_CLOCK,
    SIGNAL_OUT,
    SIGNAL_IN,
    SIGNAL_NSS,
    SIGNAL_COUNT
};

/*
 * How a bus controller reaches pins and DMA. An ADC has one list, by channel, in which "vr" is
 * VREFINT, "ts" the temperature sensor, and "-" anything else.
 */
struct routing {
    const char *name;
    /* SCL and SDA, or SCK, MOSI, MISO and NSS. "B6:4" is PB6 in AF4; on the F1, with remap 4. */
    const char *pins[SIGNAL_COUNT];
    /* To receive and to send. "2.3:4" is channel or stream 3 of DMA2, with selection 4, and ":17"
     * is request 17 on any. */
    const char *dma[2];
};

enum {
    ALWAYS_0,
    ALWAYS_1
};

/* A status bit that follows a bit of the register at `source`, or else is ALWAYS_0 or ALWAYS_1. */
struct follower {
    uint32_t address, bit;
    uint32_t source, source_bit;
};

struct preset {
    uint32_t address, value;
};

struct clock_tree {
    uint32_t sysclk, hsi, msik;
    unsigned hpre, ppre[3]; /* as RCC codes them */
    bool uses_hse;
};

struct rcc_layout {
    /* `rcc` is indexed by offset / 4. SWS has followed SW. */
    struct clock_tree (*tree)(const uint32_t *rcc, uint32_t hse);
    uint8_t cfgr, sw_bits;
    uint8_t ready[5]; /* the bit of CR that each value of SW waits for */
    struct field stopwuck, lse_on, lsi_on, rtcsel, rmvf;
    uint8_t reset_distance; /* from an APB's reset register to its enable register */
    uint32_t hsi, lsi;
};

enum pwr_version {
    PWR_F1,
    PWR_L4,
    PWR_U5
};

struct stm32_family {
    const char *name;
    enum cortex cortex;
    uint32_t most_hertz, flash_bytes, ram_bytes, eeprom_bytes;
    struct preset other_ram; /* its address and size */
    bool hides_wait_states;  /* it has a cache before the flash */
    struct rcc_layout rcc;
    enum pwr_version pwr;
    const char *wakeup_pins;
    uint32_t gpio_base, moder[3];
    struct field gpio_enable; /* of port A */
    const char *ports;        /* their letters, in the order of their addresses */
    bool has_split_exti;      /* rising and falling edges have their own pending registers */
    uint8_t exti_irqs[16];
    uint8_t rtc_lines[2]; /* of EXTI, for the wake-up timer and the alarms; 0 if direct */
    uint8_t dma_irqs[2][16];
    uint32_t dmamux;
    bool has_cselr;
    uint32_t uid, flash_size, vrefint_cal, ts_cal[2];
    unsigned cal_millivolts, cal_celsius; /* VDDA, and the second point */
    /* Each ends with a row of zeros. */
    const struct unit *units;
    const struct routing *routings;
    const struct follower *followers;
    const struct preset *presets;
};

extern const struct stm32_family stm32f0, stm32f1, stm32f3, stm32f4, stm32g0, stm32l0, stm32l1,
    stm32l4, stm32u5;

#endif
