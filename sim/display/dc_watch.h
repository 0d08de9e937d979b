/*
 * Watches one chip's elements for the DC that damages a liquid: more than 50 mV for a second. It
 * comes in two ways. Every reading may have it, or it may add up from frames that are cut short.
 */
#ifndef SIM_DISPLAY_DC_WATCH_H
#define SIM_DISPLAY_DC_WATCH_H

#include "waveforms/meter.h"

#define DC_LIMIT_NS SECONDS(1)

struct dc_stress {
    bool from_stops;
    unsigned com, seg;
    double volts;
};

/* At first it is all zero, but that both due times are NEVER. */
struct dc_watch {
    struct dc_cell {
        float volts;
        int8_t sign; /* 0 within the limit */
        int64_t since_ns;
    } cells[MAX_COMS][MAX_SEGS];
    int64_t lasting_due_ns;
    bool stressed; /* until every element is within the limit again */

    double charge[MAX_COMS][MAX_SEGS]; /* in volt-nanoseconds, of the fragments */
    unsigned fragments;
    int64_t first_fragment_ns;
    int64_t fragments_due_ns;
};

/* The meter has a new reading. */
void dc_watch_read(struct dc_watch *watch, const struct readings *readings,
                   const uint64_t wired[MAX_COMS], int64_t now_ns);
/* A span that has just ended was not from the start of one period to that of the next. */
void dc_watch_add_fragment(struct dc_watch *watch, const struct meter_span *span);
/* The readings of this much time are left out, and after it they go on as they would now. */
void dc_watch_skip(struct dc_watch *watch, int64_t duration_ns);
/* Call while it is due. True if it has found stress. */
bool dc_watch_run(struct dc_watch *watch, const uint64_t wired[MAX_COMS], int64_t now_ns,
                  struct dc_stress *stress);

static inline int64_t dc_watch_due_ns(const struct dc_watch *watch)
{
    return earlier(watch->lasting_due_ns, watch->fragments_due_ns);
}

#endif
