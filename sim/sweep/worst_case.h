/*
 * The extremes of an element's RMS and DC, over all pictures and all errors of the inner levels.
 * V_SS and V_LCD are exact. Each level between them has an error of its own, which is the same on
 * every pin and throughout the period.
 */
#ifndef SIM_SWEEP_WORST_CASE_H
#define SIM_SWEEP_WORST_CASE_H

#include "core/scan.h"

/* The largest error of an inner level is the sum of these. */
struct level_error {
    double volts;
    double share; /* of V_LCD */
};

/* The levels on an element's two pins, and the share of a drive period that they last. */
struct level_pair {
    int com, seg;
    double share;
};

struct element_waveform {
    size_t count;
    struct level_pair pairs[4 * MAX_COMS];
};

/*
 * Each other element of the column adds its own term to the mean square and to the DC. So for any
 * errors, the extremes are in the pictures that have the rest of the column all off or all on.
 */
struct column_drive {
    struct element_waveform waveforms[2][2]; /* by whether the element is on, then the rest */
    size_t inner_count;
    int inner_levels[LEVEL_VLCD];
    struct level_error error;
};

struct worst_case {
    double von_min, voff_max, dc_max;
    double level_error; /* in volts */
};

/* Takes the waveforms of one drive period from the scan. */
void column_make(struct column_drive *column, const struct drive *drive, struct level_error error);
struct worst_case column_worst_case(const struct column_drive *column, double vlcd);
/* The lowest V_LCD whose V_on always reaches the threshold. */
double column_vlcd_min(const struct column_drive *column, double vth_on);
/* The highest V_LCD whose V_off never passes it. NAN in static drive, where V_off is 0. */
double column_vlcd_max(const struct column_drive *column, double vth_off);

#endif
