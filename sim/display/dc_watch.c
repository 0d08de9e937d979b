#include "sim/display/dc_watch.h"

#include <math.h>

#define LIMIT_VOLTS 0.05
/* A frame that is cut short leaves a little charge. It takes this many in a second to be DC. */
#define MIN_FRAGMENTS 4

static void follow(struct dc_cell *cell, double volts, int64_t now_ns)
{
    const int8_t sign = (int8_t)((volts > LIMIT_VOLTS) - (volts < -LIMIT_VOLTS));
    *cell = (struct dc_cell){(float)volts, sign, sign == cell->sign ? cell->since_ns : now_ns};
}

void dc_watch_read(struct dc_watch *watch, const struct readings *readings,
                   const uint64_t wired[MAX_COMS], int64_t now_ns)
{
    int64_t oldest_ns = NEVER;
    for (unsigned com = 0; com < MAX_COMS; com++) {
        for (unsigned seg = 0; seg < MAX_SEGS; seg++) {
            struct dc_cell *cell = &watch->cells[com][seg];
            follow(cell, bit(wired[com], seg) ? readings->at[com][seg].dc : 0, now_ns);
            if (cell->sign)
                oldest_ns = earlier(oldest_ns, cell->since_ns);
        }
    }
    watch->stressed &= oldest_ns != NEVER;
    watch->lasting_due_ns = oldest_ns == NEVER || watch->stressed ? NEVER : oldest_ns + DC_LIMIT_NS;
}

void dc_watch_add_fragment(struct dc_watch *watch, const struct meter_span *span)
{
    if (watch->fragments++ == 0) {
        memset(watch->charge, 0, sizeof watch->charge);
        watch->first_fragment_ns = span->start_ns;
        watch->fragments_due_ns = span->start_ns + DC_LIMIT_NS;
    }
    meter_add_charge(span, watch->charge);
}

void dc_watch_skip(struct dc_watch *watch, int64_t duration_ns)
{
    for (unsigned i = 0; i < MAX_COMS * MAX_SEGS; i++)
        watch->cells[i / MAX_SEGS][i % MAX_SEGS].since_ns += duration_ns;
    if (watch->lasting_due_ns != NEVER)
        watch->lasting_due_ns += duration_ns;
}

static bool find_lasting(struct dc_watch *watch, int64_t now_ns, struct dc_stress *stress)
{
    watch->stressed = true;
    watch->lasting_due_ns = NEVER;
    for (unsigned i = 0; i < MAX_COMS * MAX_SEGS; i++) {
        const struct dc_cell *cell = &watch->cells[i / MAX_SEGS][i % MAX_SEGS];
        *stress = (struct dc_stress){false, i / MAX_SEGS, i % MAX_SEGS, cell->volts};
        if (cell->sign && now_ns - cell->since_ns >= DC_LIMIT_NS)
            return true;
    }
    return false;
}

static bool find_added_up(struct dc_watch *watch, const uint64_t wired[MAX_COMS], int64_t now_ns,
                          struct dc_stress *stress)
{
    const bool is_repeated = watch->fragments >= MIN_FRAGMENTS;
    watch->fragments = 0;
    watch->fragments_due_ns = NEVER;
    for (unsigned i = 0; is_repeated && i < MAX_COMS * MAX_SEGS; i++) {
        *stress = (struct dc_stress){true, i / MAX_SEGS, i % MAX_SEGS,
                                     watch->charge[i / MAX_SEGS][i % MAX_SEGS] /
                                         (double)(now_ns - watch->first_fragment_ns)};
        if (fabs(stress->volts) > LIMIT_VOLTS && bit(wired[stress->com], stress->seg))
            return true;
    }
    return false;
}

bool dc_watch_run(struct dc_watch *watch, const uint64_t wired[MAX_COMS], int64_t now_ns,
                  struct dc_stress *stress)
{
    return watch->lasting_due_ns <= now_ns ? find_lasting(watch, now_ns, stress)
                                           : find_added_up(watch, wired, now_ns, stress);
}
