/* The logic pins and supplies of the chips, and their names. */
#ifndef SIM_BUS_PIN_NAMES_H
#define SIM_BUS_PIN_NAMES_H

#include "sim/chips/chips.h"

#include <segsim/traffic.h>

/* Those that can be driven are enum segsim_pin. */
enum pin_name {
    PIN_SCL = SEGSIM_PIN_SCL,
    PIN_SDA = SEGSIM_PIN_SDA,
    PIN_SCK = SEGSIM_PIN_SCK,
    PIN_SDIO = SEGSIM_PIN_SDIO,
    PIN_MOSI = SEGSIM_PIN_MOSI,
    PIN_CE = SEGSIM_PIN_CE,
    PIN_RST = SEGSIM_PIN_RST,
    PIN_CLK = SEGSIM_PIN_CLK,
    PIN_SYNC = SEGSIM_PIN_SYNC,
    PIN_RD = SEGSIM_PIN_RD,
    PIN_INH = SEGSIM_PIN_INH,
    PIN_VDD,
    PIN_VLCD,
    /* Outputs. The first three are in the order of enum timer_pin. */
    PIN_IRQ,
    PIN_BZ,
    PIN_BZB,
    PIN_GP0,
    PIN_COUNT = PIN_GP0 + MAX_GPOS,
};

struct pin {
    uint8_t name;
    uint8_t chip; /* those after CE may be on SEGSIM_ALL_CHIPS */
};

enum pin_use {
    PIN_TO_DRIVE,
    PIN_TO_READ,
    PIN_TO_SUPPLY,
};

bool pin_find(const struct chips *chips, const char *name, enum pin_use use, struct pin *pin,
              struct error *error);
/* Whether a name is a chip pin's, or has the form CHIP.PIN. The board need not have that pin. */
bool pin_name_is_for_a_chip(const char *name);
/* As scenarios and --wire spell it. */
const char *pin_word(enum pin_name name);
bool chip_has_pin(const struct chip *chip, enum pin_name name);
/* NULL if no chip has the pin. With only other devices on I2C, SCL and SDA give the first chip. */
const struct chip *pin_first_chip(const struct chips *chips, enum pin_name name);
bool pin_is_on_a_bus(struct pin pin);

static inline bool pin_is_spi_data(struct pin pin)
{
    return pin.name == PIN_SDIO || pin.name == PIN_MOSI;
}

#endif
