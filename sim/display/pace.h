/*
 * The timing of one chip's share of a glass: which scan marks its drive periods, and after how many
 * frames its waveforms repeat. In a cascade the COMs come from another chip, with a scan of its
 * own.
 */
#ifndef SIM_DISPLAY_PACE_H
#define SIM_DISPLAY_PACE_H

#include "sim/chips/chips.h"

struct pace {
    const struct chip *chip; /* whose scan it is */
    const struct scan *scan;
    bool running;    /* any of the outputs move */
    int64_t next_ns; /* when one next may */
    struct scan borrowed;
};

/* Brings the chip up to date, and gives its SEGs against the COMs of `backplanes`. */
void pace_sample(struct pace *pace, struct chip *chip, const struct chip *backplanes,
                 struct sample *sample);

static inline bool pace_begins_period(const struct pace *pace)
{
    return pace->scan->slot == 0 && pace->scan->slot_began_ns == chip_now_ns(pace->chip) &&
           !(pace->chip->drive.frame_inversion && pace->scan->frame % 2);
}

/* Whole frames from the start of this one until a later time. */
int64_t pace_frames_until(const struct pace *pace, int64_t time_ns);
/* Rounded down. On a clock of single edges it is an estimate from the last two. */
int64_t pace_period_ns(const struct pace *pace);
/* The rate at which a clock of single edges would go on. */
int64_t pace_edge_millihz(const struct chip *chip);

/* Frames until SEGs and COMs are again in the same phase: one period, unless on two clocks. */
int64_t pace_beat_frames(const struct pace *pace, const struct chip *backplanes);
/* The same for everything, the blink included; NEVER if that is beyond any run. */
int64_t pace_cycle_frames(const struct pace *pace, const struct chip *backplanes);

#endif
