/*
 * Finds the drive periods in a capture. In every mode a COM is at its lowest level once in each
 * period, and once at its highest, so those moments mark the periods whatever the mode is.
 */
#ifndef SIM_MEASURE_PERIODS_H
#define SIM_MEASURE_PERIODS_H

#include "sim/measure/channel.h"

struct periods {
    double from, to; /* the time that all channels cover */
    double *marks;   /* the same moment of each period; the owner frees them */
    size_t count, capacity;
};

/* Takes this COM's marks if they are regular and more than there are. Fails only without memory. */
bool periods_find(struct periods *periods, struct scope_channel *com, struct error *error);

/* These need two marks. */
double periods_mean(const struct periods *periods);
/* Counted in periods from the first mark. It follows a clock that drifts. */
double periods_phase_at(const struct periods *periods, double seconds);
/* Fills in the channel's shape. */
void periods_average(const struct periods *periods, struct scope_channel *channel);

#endif
