/*
 * Finds the drive mode whose waveforms, as core/scan.c makes them, are nearest to the shapes of the
 * channels, and says whether they fit. Each channel may have an offset of its own.
 */
#ifndef SIM_MEASURE_MODE_H
#define SIM_MEASURE_MODE_H

#include "core/drive.h"
#include "sim/measure/channel.h"

/* The part of a step in which a rounded edge has settled and the next has not begun. */
#define SETTLED_FROM 0.4
#define SETTLED_TO 0.85

struct mode_fit {
    unsigned mux;
    enum bias bias;
    bool frame_inversion;
    uint8_t seg_off_lift;
    bool is_mirrored; /* a selected COM is high first and then low */
    unsigned line;    /* of the reference COM */
    double start;     /* the phase at which that COM's lowest step begins */
    double vlcd;

    bool fits;
    /* The level that is furthest from its model. */
    const struct scope_channel *worst;
    double worst_volts;
};

/* Also fills in each channel's levels and model. The shapes must be known. */
struct mode_fit mode_find(struct scope_channel *const *channels, size_t count,
                          const struct scope_channel *reference);
/* Whether any part has so many backplanes. */
bool mode_has_mux(unsigned mux);

#endif
