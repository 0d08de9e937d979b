/* Measures the rows of <segsim/sweep.h>. */
#ifndef SIM_SWEEP_SWEEP_H
#define SIM_SWEEP_SWEEP_H

#include "sim/display/liquid.h"

#include <segsim/sweep.h>

struct sweep_row {
    double numbers[SEGSIM_ROW_CELSIUS_STEPS + 1];
    const char *strings[SEGSIM_ROW_STANDS_IN_FOR + 1];
    struct liquid liquid;
};

/* From, to and step, in microvolts or thousandths of a degree. */
struct sweep_range {
    int64_t from, to, step;
};

struct sweep {
    struct sweep_range vlcd; /* a step of 0: the chip's own */
    struct sweep_range temperature;
    /* 0, 0 and -1 choose all. */
    unsigned mux;
    enum bias bias;
    int frame_inversion;
    const struct glass *glass; /* its liquid and capacitance are used, not its wiring */

    struct sweep_row *rows; /* the owner frees them */
    size_t count, capacity;
};

/* Adds the rows of one chip, described as for segsim_add_chip(). */
bool sweep_chip(struct sweep *sweep, const char *description, struct error *error);

#endif
