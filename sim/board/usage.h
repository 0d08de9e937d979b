/* What a run has cost the battery: the chips' charge, and the time that the CPU was awake. */
#ifndef SIM_BOARD_USAGE_H
#define SIM_BOARD_USAGE_H

#include "sim/display/scene.h"

/* Totals since time 0, or over a span. */
struct usage {
    int64_t ns, asleep_ns;
    double coulombs;
};

struct usage_log {
    bool has_cpu; /* which tells when it sleeps */
    bool is_asleep;
    int64_t changed_ns, asleep_ns; /* when it last fell asleep or woke, and its sleep until then */
    int64_t stopped_ns;            /* when the firmware was stopped from outside, or NEVER */

    bool has_waited;
    struct usage wait_from, wait_to; /* the last `wait` of a scenario */
};

/* The CPU's time may be a few cycles ahead of the board's. */
void usage_note_sleep(struct usage_log *log, bool is_asleep, int64_t time_ns);
struct usage usage_so_far(const struct usage_log *log, const struct scene *scene, int64_t now_ns);
/* From 0 to 1, for as long as the firmware has run. NAN without a CPU. */
double usage_share_awake(const struct usage_log *log, int64_t now_ns);

#endif
