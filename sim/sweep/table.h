/* A sweep's settings, and the rows, designs and notes that it has made. */
#ifndef SIM_SWEEP_TABLE_H
#define SIM_SWEEP_TABLE_H

#include "sim/display/liquid.h"
#include "sim/sweep/worst_case.h"
#include "support/text.h"

#include <segsim/sweep.h>

struct sweep_row {
    double numbers[SEGSIM_ROW_PASSED + 1];
    const char *strings[SEGSIM_ROW_CURRENT_CAVEAT + 1];
    struct liquid liquid;
    double vdd_floor, vdd_ceiling; /* the limits that V_DD sets on V_LCD */
};

struct sweep_design {
    double numbers[SEGSIM_DESIGN_SLOPED_VLCD_MAX + 1];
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
    int64_t frame_millihz;     /* 0: the rate after a reset */
    bool has_contrast;
    int contrast; /* -1: each step */
    unsigned dead_lines;
    bool worst_case, check, may_leave_out;
    bool has_level_error; /* in place of the data sheets' */
    struct level_error level_error;

    struct sweep_row *rows;
    size_t count, capacity;
    struct sweep_design *designs;
    size_t design_count, design_capacity;
    struct text notes;
    bool is_incomplete; /* some chip's rows are missing, after an error */
};

#endif
