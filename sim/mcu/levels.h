/*
 * The electrical rules of a GPIO, for every host: what reaches the chips' pins, and what the GPIO
 * reads. The strongest source wins: the pin's own output, a driver outside, the wire to a chip, a
 * resistor outside, and last the pin's own pull-up or pull-down.
 */
#ifndef SIM_MCU_LEVELS_H
#define SIM_MCU_LEVELS_H

#include "sim/mcu/state.h"

/* Switches the supplies, drives the chips' pins, and finds the level of each resolved line. */
void levels_update(struct mcu *mcu);
enum logic line_level(const struct line *line);
/* Left alone, the line keeps its level until then. `bus_due_ns` is that of the bus wires. */
int64_t line_due_ns(const struct mcu *mcu, const struct line *line, int64_t bus_due_ns);

#endif
