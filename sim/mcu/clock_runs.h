/*
 * A microcontroller's bus controller gives the board the edges of a byte as a list. Where they form
 * a run of equal clocks, they can take the fast path of the board's own controller.
 */
#ifndef SIM_MCU_CLOCK_RUNS_H
#define SIM_MCU_CLOCK_RUNS_H

#include "sim/bus/pins.h"

/*
 * Call at the time of the first of these edges, before it is played. Takes the bus through as many
 * whole clocks as it can, and shifts the bits that they sample into `*sampled`. Returns the number
 * of their edges.
 */
size_t clock_runs_skip(struct pins *pins, const struct segsim_edge *edges, size_t count,
                       uint32_t *sampled);

#endif
