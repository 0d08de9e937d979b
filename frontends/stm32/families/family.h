/*
 * The table that describes an STM32 family. It has the peripherals and pins of all the family's
 * parts together, so it does not model which of them a given part or package lacks.
 */
#ifndef FRONTENDS_STM32_FAMILIES_FAMILY_H
#define FRONTENDS_STM32_FAMILIES_FAMILY_H

#include "frontends/mcu/gpio.h"
#include "frontends/stm32/families/fields.h"
#include "frontends/stm32/families/versions.h"

#define KIB(n) ((uint32_t)(n) << 10)
#define MEGAHERTZ(n) ((uint32_t)(n)*1000000)

enum cortex {
    CORTEX_M0,
    CORTEX_M0_PLUS,
    CORTEX_M3,
    CORTEX_M4,
    CORTEX_M33
};

enum peripheral_bus {
    AHB,
    APB1,
    APB2,
    APB3,
    BUS_COUNT
};

/* A bit of RCC, or the lowest bit of a field. An offset of 0 means that there is none. */
struct rcc_bit {
    uint8_t offset, bit;
};

enum kernel_clock {
    CLOCK_BUS,
    CLOCK_SYSCLK,
    CLOCK_HSI,
    CLOCK_MSIK,
    CLOCK_LSE,
    CLOCK_LSI
};

/* The clock that each value of a field such as I2C1SEL selects. */
struct clock_mux {
    unsigned count;
    enum kernel_clock inputs[8];
};

enum bus_signal {
    SIGNAL_CLOCK, /* SCL or SCK */
    SIGNAL_OUT,   /* SDA or MOSI */
    SIGNAL_IN,    /* MISO */
    SIGNAL_NSS,
    SIGNAL_COUNT
};

enum {
    MAX_PORTS = 11,
    NO_IRQ = 255,
    NO_SELECTION = 255, /* the DMA controller has neither CHSEL nor CSELR */
    /* In place of a port, for an ADC's internal channels */
    VREFINT = 1,
    VSENSE = 2,
    /* In place of a status flag's source */
    ALWAYS_0 = 0,
    ALWAYS_1 = 1,
};

/* How a peripheral reaches pins and DMA. Each list ends with a row of zeros. */
struct routing {
    struct pin_choice {
        char port;
        uint8_t pin, function; /* the AF number; with gpio_v1, the value of the remap bit */
    } pins[SIGNAL_COUNT][10];
    uint32_t remap; /* its bit in AFIO_MAPR */
    struct dma_choice {
        uint8_t controller, channel, selection; /* DMA1 is 1; the value of CHSEL or CSELR */
    } dma[2][4];                                /* to receive, and to send */
    uint8_t requests[2]; /* in place of `dma`: its numbers at DMAMUX or GPDMA */
    struct adc_inputs {
        uint8_t first, last; /* channels, which are on consecutive pins from this one */
        char port;
        uint8_t pin;
    } adc_inputs[12];
};

/* One peripheral of a family. */
struct peripheral_config {
    const char *name;
    const struct peripheral_version *version;
    uint32_t base;
    enum peripheral_bus bus;
    struct rcc_bit enable;
    uint8_t irqs[2]; /* an I2C's event and error; a timer's update and compare */
    struct rcc_bit clock_select;
    const struct clock_mux *clock_mux; /* NULL if it runs on its bus's clock */
    const struct routing *routing;
};

/* These are designated initializers, so a row may leave out the members that follow. */
#define IRQS(first, second) .irqs = {first, second}
#define IRQ(only) IRQS(only, NO_IRQ)
#define ALWAYS_ON(name, version, base) name, version, base, IRQ(NO_IRQ)

/* A status bit that copies a bit of the register at `source`, as HSERDY copies HSEON. */
struct status_flag {
    uint32_t address, bit;
    uint32_t source, source_bit;
};

struct register_value {
    uint32_t address, value;
};

struct address_range {
    uint32_t base, size;
};

/* What RCC's registers select. The clocks are in hertz. */
struct clock_tree {
    uint32_t sysclk, hsi, msik;
    unsigned hpre, ppre[3]; /* as RCC codes them */
    unsigned rtc_hse_divider;
    bool uses_hse;
};

/* The masks of the register that controls the backup domain: BDCR, or else CSR. */
struct backup_control {
    uint32_t lseon, rtcsel, rtcen;
    uint32_t reset, cleared_by_reset; /* BDRST or RTCRST, and the bits that it clears */
};

struct rcc_layout {
    /* `rcc` is indexed by offset / 4. */
    struct clock_tree (*tree)(const uint32_t *rcc, uint32_t hse);
    uint8_t cfgr, sw_width; /* SW is at bit 0, and SWS is next to it */
    uint8_t ready[5];       /* the bit of CR that each value of SW waits for */
    struct rcc_bit stopwuck, lsion, rmvf, systicksel;
    uint8_t bdcr;
    const struct backup_control *backup;
    uint8_t reset_distance; /* from an APB's reset register to its enable register */
    uint32_t hsi, lsi;
};

/* Parts that differ from the rest of their family. A member that is 0 changes nothing. */
struct subfamily {
    const char *first, *last; /* their order codes begin with these, or sort between them */
    uint32_t max_flash_bytes; /* larger parts are not among them */
    uint32_t ram_bytes, flash_page_bytes;
    const struct peripheral_version *rtc;
};

struct stm32_family {
    const char *name;
    enum cortex cortex;
    uint32_t max_hertz, flash_bytes, flash_page_bytes, ram_bytes, eeprom_bytes;
    struct address_range other_ram;
    bool hides_wait_states; /* it has a cache before the flash */
    bool flash_erases_to_zero;
    bool has_vectors_by_mem_mode; /* without VTOR, SYSCFG's MEM_MODE can move them to the RAM */
    const struct rcc_layout *rcc;
    struct gpio wakeup_pins[8];

    const struct peripheral_version *gpio;
    uint32_t gpio_base;
    uint32_t moder[3];   /* at a reset, of port A, port B and the others */
    uint8_t gpio_enable; /* the offset of RCC's enable register */
    struct port_config {
        char letter;
        uint8_t enable_bit;
    } ports[MAX_PORTS + 1]; /* in the order of their addresses */

    bool exticr_has_h_after_e; /* EXTICR counts the ports A to E, H, F, G */
    uint8_t exti_irqs[16];
    uint8_t rtc_lines[2]; /* of EXTI, for the wake-up timer and the alarms; 0 if direct */
    uint8_t dma_irqs[2][16];
    uint32_t dmamux;
    bool has_cselr;

    /* The addresses of what the factory has programmed, and how it measured. */
    uint32_t uid[3], flash_size, vrefint_cal, ts_cal[2];
    uint32_t factory_copy_below;          /* some parts have all of it lower by this much */
    unsigned cal_millivolts, cal_celsius; /* VDDA, and the temperature of TS_CAL2 */
    bool has_14_bit_calibration;          /* and not 12 */
    double sensor_v25, sensor_slope; /* without TS_CAL: the data sheet's volts, and volts per K */

    /* Each list ends with a row of zeros. */
    const struct peripheral_config *peripherals;
    const struct status_flag *status_flags;
    const struct register_value *reset_values;
    struct subfamily subfamilies[5];
};

#endif
