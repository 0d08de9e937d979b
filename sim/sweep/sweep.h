/*
 * Measures a part's drive modes over V_LCD and temperature. Each row comes from a board of its own,
 * started over its bus like any other, and read by the meter.
 */
#ifndef SIM_SWEEP_SWEEP_H
#define SIM_SWEEP_SWEEP_H

#include "sim/display/liquid.h"

struct sweep_row {
    const struct part *part;
    struct mode mode;
    double vlcd, celsius;
    double von, voff;
    bool has_formula; /* else the two are the lowest V_on and the highest V_off */
    double dc;        /* the largest of any element */
    double frame_hz;
    double amperes; /* from V_LCD, with every other SEG on */
    struct liquid liquid;
    bool is_reset_mode; /* the one that the part starts in */
    size_t vlcd_steps, celsius_steps;
    double design_vlcd; /* the chip's own V_LCD, before the sweep changed it */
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
