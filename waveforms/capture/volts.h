/*
 * Makes levels of an oscilloscope's samples. The thresholds depend on the whole capture, which may
 * come through a pipe, so the samples wait in a temporary file.
 */
#ifndef WAVEFORMS_CAPTURE_VOLTS_H
#define WAVEFORMS_CAPTURE_VOLTS_H

#include "waveforms/capture/reader.h"

struct volts_wire {
    float least, most;
    bool is_analog; /* it has had a value other than 0 and 1 */
    double low, high;
    double falls_at, rises_at;
};

/* All zero has no samples yet. */
struct volts {
    FILE *store;
    uint64_t count, taken;
    int64_t first_ns, last_ns;
    struct volts_wire wires[CAPTURE_MAX_SELECTED];
    uint64_t high;
};

bool volts_add(const struct capture *capture, struct volts *volts,
               const struct volts_sample *sample, struct error *error);
/* After the last sample: chooses the thresholds and the resolution, and tells them. */
bool volts_choose_thresholds(struct capture *capture, struct volts *volts, struct error *error);
/* The levels of the next sample, while `taken` is less than `count`. */
bool volts_next(const struct capture *capture, struct volts *volts, struct capture_step *step,
                struct error *error);
void volts_free(struct volts *volts);

#endif
