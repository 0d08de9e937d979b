/* The state behind <segsim/measure.h>. */
#ifndef SIM_MEASURE_MEASUREMENT_H
#define SIM_MEASURE_MEASUREMENT_H

#include "sim/measure/mode.h"
#include "sim/measure/periods.h"
#include "support/text.h"

struct measured_pair {
    size_t com, seg;
    double rms, dc;
    int element;     /* of the board, after a comparison */
    bool is_guessed; /* nothing has named the element */
    double model_rms;
};

/* What is said of the capture, and of the board that it is compared with. */
struct drive_summary {
    double frame_hz, vlcd;
    unsigned mux; /* 0 if there is no mode */
    enum bias bias;
    bool frame_inversion;
    char name[48];
};

struct measurement {
    struct scope_channel *channels[MAX_MEASURED_CHANNELS];
    size_t channel_count;

    bool has_run, is_compared;
    struct periods periods;
    struct drive_summary measured, model;
    struct measured_pair pairs[MAX_MEASURED_CHANNELS * MAX_MEASURED_CHANNELS / 4];
    size_t pair_count;
    struct text notes, differences;
};

bool measurement_run(struct measurement *measurement, struct error *error);
void measurement_free(struct measurement *measurement);
void drive_summary_name(struct drive_summary *summary);

#endif
