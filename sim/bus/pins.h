/* The board's wires, supplies and clock, as something outside the chips drives and reads them. */
#ifndef SIM_BUS_PINS_H
#define SIM_BUS_PINS_H

#include "sim/bus/devices.h"
#include "sim/bus/i2c.h"
#include "sim/bus/pin_names.h"
#include "sim/bus/spi.h"

#define CLOCK_RANGE ((struct range){QUANTITY_FREQUENCY, HERTZ(1) / 10, CLOCK_MAX_MILLIHZ})

struct pins {
    struct timeline *time;
    const struct chips *chips;
    struct i2c i2c;
    struct devices devices;
    struct spi spi;
    bool is_in_step; /* of the cascade; cleared by anything that may have put a chip out of step */
    int64_t sync_ns; /* when SYNC next realigns it */
    struct clock generator; /* on CLK */
    bool clk_is_contended[MAX_CHIPS];
    enum logic clk_drives[MAX_CHIPS]; /* from outside, edge by edge */
};

void pins_init(struct pins *pins, struct timeline *time, const struct chips *chips);
/* Puts a new chip on its bus. */
void pins_connect(struct pins *pins, struct chip *chip);

void pins_drive(struct pins *pins, struct pin pin, enum logic level);
enum logic pins_read(const struct pins *pins, struct pin pin);
/* As pins_read(), for firmware, whose reads of the data line the chips check. */
enum logic pins_sample(const struct pins *pins, struct pin pin);
/* For a scenario that is the controller, and relies on the pin's level now. */
void pins_check_sample(const struct pins *pins, struct pin pin);
void pins_supply(struct pins *pins, struct pin pin, int32_t uv);
/* 0 takes the clock away. */
void pins_set_clock(struct pins *pins, int64_t millihz);
bool pins_are_clocked_by_edges(const struct pins *pins);
/* Treats the present levels as very old, so that no pulse width is measured from this moment. */
void pins_forget_edges(struct pins *pins);
/* Gives each CLK input the board's clock, or else that of the first chip that drives CLK. */
void pins_route_clock(struct pins *pins);
/* At the end of a run: reports pins that are left in a way that a data sheet rules out. */
void pins_conclude(const struct pins *pins);
/* Lets a chip that asserts SYNC realign the rest of its cascade, and sets sync_ns. */
void pins_align_cascade(struct pins *pins);

#endif
