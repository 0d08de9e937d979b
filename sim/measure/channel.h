/* One channel of an oscilloscope: its samples, and what has been found in them. */
#ifndef SIM_MEASURE_CHANNEL_H
#define SIM_MEASURE_CHANNEL_H

#include "support/error.h"

#include <segsim/measure.h>

#include <stddef.h>

enum {
    MAX_MEASURED_CHANNELS = 64,
    /* A period is looked at in this many places. */
    SHAPE_POINTS = 768,
    /* A step is the time for which the outputs hold a level. A period has two for each COM. */
    MAX_PERIOD_STEPS = 32,
};

/* The mean of the periods. Each array has running sums, so that any part is quickly averaged. */
struct mean_period {
    double volts[SHAPE_POINTS + 1];
    double variance[SHAPE_POINTS + 1]; /* from one period to another */
    double spread;                     /* the variance of all samples */
    double periods;                    /* that went into it */
};

/* An ideal waveform. Phases count periods from the first mark of struct periods. */
struct ideal_wave {
    double start;
    size_t count;
    double from[MAX_PERIOD_STEPS]; /* the phase of each step, after the start */
    double volts[MAX_PERIOD_STEPS];
};

struct scope_channel {
    char *name;
    enum segsim_role role;
    double *seconds;
    float *volts;
    size_t count, seconds_capacity, volts_capacity;
    double longest_gap;

    double low, high; /* without spikes */
    double noise;     /* RMS */
    double jumps;     /* the share of its samples that are far from the one before */
    struct mean_period shape;
    bool changes; /* from one period to another */
    double levels[MAX_PERIOD_STEPS];
    size_t level_count;
    double lowest_phase; /* at which a COM's lowest step begins */
    struct ideal_wave model;
};

bool channel_append(struct scope_channel *channel, double seconds, double volts,
                    struct error *error);
void channel_free(struct scope_channel *channel);
/* Finds `low`, `high`, `noise` and `jumps`. The functions from here on need two samples. */
bool channel_survey(struct scope_channel *channel, struct error *error);
/* The mean time between samples. */
double channel_interval(const struct scope_channel *channel);

/* The last of these rising times that is not after `time`, or else the first. */
size_t index_at(const double *times, size_t count, double time);
int compare_doubles(const void *a, const void *b);
/* The mean of an array of struct mean_period between two phases. */
double shape_mean(const double sums[SHAPE_POINTS + 1], double from, double to);
double ideal_wave_at(const struct ideal_wave *wave, double phase);
/* Sets *number to that of the pin, or to -1 if the name has none. */
enum segsim_role role_of_name(const char *name, int *number);

#endif
