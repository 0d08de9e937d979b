/* What goes into a SPICE deck: which pins, over which time, and under which names. */
#ifndef SIM_RECORD_DECK_PLAN_H
#define SIM_RECORD_DECK_PLAN_H

#include "sim/display/scene.h"
#include "sim/record/signals.h"

/* Lower-case letters, digits and '_'. SPICE ignores case, and gives most other signs a meaning. */
struct spice_name {
    char text[96];
};

struct deck_chip {
    /* Its last drive period. NULL while its outputs stand still. */
    const struct meter_span *period;
    /* When that period begins in the deck's time. The waveforms repeat before and after it. */
    int64_t measured_from_ns;
    uint64_t coms, segs; /* the pins that are in the deck */
    struct spice_name name;
};

struct deck_plan {
    const struct scene *scene;
    struct deck_chip chips[MAX_CHIPS];
    size_t probe_count;
    struct element probes[MAX_PROBES];
    struct spice_name probe_names[MAX_PROBES];
};

/* `plan` is zeroed. `probes` is NULL, or ends with NULL. */
bool deck_plan_make(struct deck_plan *plan, const struct scene *scene, const char *const *probes,
                    struct error *error);

/* Whether an element is on the glass, and between two LCD outputs. */
static inline bool deck_has(const struct scene *scene, struct element element)
{
    return scene_has(scene, element) && scene_drives(scene, element);
}

/* The chip whose COM pins go to the elements of this one. */
static inline unsigned deck_com_chip(const struct scene *scene, unsigned chip)
{
    return scene->displays[chip]->wiring.backplanes->index;
}

static inline int64_t deck_period_ns(const struct deck_chip *chip)
{
    return chip->period->end_ns - chip->period->start_ns;
}

#endif
