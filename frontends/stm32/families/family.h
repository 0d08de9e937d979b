/*
 * The table that describes an STM32 family. It has the peripherals and pins of all the family's
 * parts together, and tells the parts apart only where they contradict each other.
 *
 * Parts are named by how their order codes go on after the family's name, with "?" for any
 * character: "05,0??8" means the STM32F105, and all of the STM32F10x with 64 KiB of flash.
 */
#ifndef FRONTENDS_STM32_FAMILIES_FAMILY_H
#define FRONTENDS_STM32_FAMILIES_FAMILY_H

#include "frontends/stm32/families/routing.h"
#include "frontends/stm32/families/versions.h"
#include "support/fields.h"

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
    CLOCK_LSI,
    CLOCK_PLL /* its output for the timers */
};

/* The clock that each value of a field such as I2C1SEL selects. */
struct clock_mux {
    unsigned count;
    enum kernel_clock inputs[8];
};

enum {
    MAX_PORTS = 11,
    NO_IRQ = 255,
    /* In place of a status flag's source */
    ALWAYS_0 = 0,
    ALWAYS_1 = 1,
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
    const char *parts; /* or NULL. For these, the row hides a later one of the same name. */
};

/* These are designated initializers, so a row may leave out the members that follow. */
#define IRQS(first, second) .irqs = {first, second}
#define IRQ(only) IRQS(only, NO_IRQ)
#define ALWAYS_ON(name, version, base) name, version, base, IRQ(NO_IRQ)

/*
 * Status bits that copy bits of the register at `source`, as HSERDY copies HSEON. The lowest one
 * copies `source_bit`, and the others copy from the same distance.
 */
struct status_flag {
    uint32_t address, mask;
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
    uint32_t sysclk, hsi;
    unsigned rtc_hse_divider;
    bool uses_hse;
    uint32_t msik, timer_pll;
};

/* The masks of the register that controls the backup domain: BDCR, or else CSR. */
struct backup_control {
    uint32_t lseon, rtcsel, rtcen;
    uint32_t reset, cleared_by_reset; /* BDRST or RTCRST, and the bits that it clears */
};

struct rcc_layout {
    /* `rcc` is indexed by offset / 4. */
    struct clock_tree (*tree)(const uint32_t *rcc, uint32_t hse);
    struct clock_switch {
        uint8_t cfgr, width; /* SW is at bit 0, and SWS is next to it */
        uint8_t ready[5];    /* the bit of CR that each value of SW waits for */
    } sw;
    struct rcc_bit prescalers[BUS_COUNT]; /* HPRE, and each APB's PPRE */
    struct rcc_bit stopwuck, rmvf, systicksel;
    struct {
        struct rcc_bit on;
        uint32_t hertz;
    } lsi;
    struct {
        uint8_t offset;
        const struct backup_control *masks;
    } bdcr;
    uint8_t reset_distance; /* from a reset register to its enable register */
    struct {
        uint8_t enable, reset;
        uint32_t mask; /* the peripherals that it can reset */
    } ahb;             /* where the AHB's two registers are at another distance */
};

/* Parts that differ from the rest of their family. A member that is 0 changes nothing. */
struct subfamily {
    const char *parts;
    uint32_t ram_bytes, flash_page_bytes;
    unsigned cal_celsius;
    uint8_t dma2_irqs[16];
    bool lacks_cselr;
};

struct stm32_family {
    const char *name;
    enum cortex cortex;
    uint32_t max_hertz, flash_bytes, flash_page_bytes, ram_bytes, eeprom_bytes;
    struct address_range other_ram;
    bool hides_wait_states; /* it has a cache before the flash */
    bool flash_erases_to_zero;
    bool has_swj_cfg;             /* the debugger's pins are no GPIOs until AFIO_MAPR frees them */
    bool has_vectors_by_mem_mode; /* without VTOR, SYSCFG's MEM_MODE can move them to the RAM */
    const struct rcc_layout *rcc;

    struct port_table {
        const struct peripheral_version *version;
        uint32_t base;
        const char *letters;                    /* in the order of their addresses */
        uint8_t enable, enable_bits[MAX_PORTS]; /* the offset of RCC's register, and its bits */
    } ports;
    uint32_t moder[3], ospeedr[3], pupdr[3]; /* at a reset, of port A, port B and the others */

    bool exticr_has_h_after_e; /* EXTICR counts the ports A to E, H, F, G */
    uint8_t exti_irqs[16];
    uint8_t rtc_lines[2]; /* of EXTI, for the wake-up timer and the alarms; 0 if direct */
    uint8_t dma_irqs[2][16];
    uint32_t dmamux;
    bool has_cselr;

    /* The addresses of what the factory has programmed, and how it measured. */
    struct signature {
        uint32_t uid[3], flash_size;
    } signature;
    struct calibration {
        uint32_t vrefint_cal, ts_cal[2];
        unsigned celsius, millivolts, bits; /* at TS_CAL2; VDDA; the ADC's resolution */
    } calibration;
    uint32_t factory_copy_below;     /* some parts have all of it lower by this much */
    double sensor_v25, sensor_slope; /* without TS_CAL: the data sheet's volts, and volts per K */

    /* Each list ends with a row of zeros. */
    const struct peripheral_config *peripherals;
    struct status_flag status_flags[24];
    struct register_value reset_values[20];
    struct subfamily subfamilies[3];
};

#endif
