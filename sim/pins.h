/* The board's wires, supplies and clock, as something outside the chips drives and reads them. */
#ifndef SIM_PINS_H
#define SIM_PINS_H

#include "sim/board.h"

enum pin_name {
    PIN_SCL,
    PIN_SDA,
    PIN_SCK, /* the SPI clock; also called scl on a board without I2C */
    PIN_SDIO,
    PIN_MOSI, /* SDIO through a resistor, as a 4-wire controller is connected */
    PIN_CE,
    PIN_RST,
    PIN_CLK,
    PIN_SYNC,
    PIN_VDD,
    PIN_VLCD,
    PIN_GP0,
    PIN_COUNT = PIN_GP0 + MAX_GPOS,
};

#define ALL_DEVICES UINT8_MAX

struct pin {
    uint8_t name;
    uint8_t device; /* RST, CLK, SYNC and the supplies may be on ALL_DEVICES */
};

enum pin_use {
    PIN_TO_DRIVE,
    PIN_TO_READ,
    PIN_TO_SUPPLY,
};

#define CLOCK_RANGE ((struct range){QUANTITY_FREQUENCY, HERTZ(1) / 10, CLOCK_MAX_MILLIHZ})

bool pins_find(struct segsim_board *board, const char *name, enum pin_use use, struct pin *pin);
/* As scenarios and --wire spell it. */
const char *pin_word(enum pin_name name);
bool device_has_pin(const struct device *device, enum pin_name name);
/* NULL if no chip has the pin. */
const struct device *pins_first_device(const struct segsim_board *board, enum pin_name name);
bool pin_is_on_a_bus(struct pin pin);

void pins_drive(struct segsim_board *board, struct pin pin, enum logic level);
enum logic pins_read(const struct segsim_board *board, struct pin pin);
void pins_supply(struct segsim_board *board, struct pin pin, int32_t uv);
/* 0 takes the clock away. */
void pins_set_clock(struct segsim_board *board, int64_t millihz);
bool pins_are_clocked_by_edges(const struct segsim_board *board);
/* The pins have been as they are for nobody knows how long, so no pulse is timed from now. */
void pins_forget_edges(struct segsim_board *board);
/* Gives each CLK input the board's clock, or else that of the first chip that drives CLK. */
void pins_route_clock(struct segsim_board *board);

#endif
