/*
 * Looks for the one cause behind a chip's findings. It records each chip's transfers. After a
 * warning it replays them on a copy of the chip, once with each correction of misreadings.c, and
 * reports the first that helps.
 */
#ifndef SIM_DIAGNOSIS_ROOT_CAUSE_H
#define SIM_DIAGNOSIS_ROOT_CAUSE_H

#include "sim/diagnosis/journal.h"
#include "sim/display/scene.h"
#include "sim/findings/findings.h"

struct root_cause {
    const struct scene *scene;
    struct findings *findings;
    struct chip_record *records[MAX_CHIPS]; /* NULL until the chip is spoken to */
};

void root_cause_init(struct root_cause *root_cause, const struct scene *scene,
                     struct findings *findings);
void root_cause_free(struct root_cause *root_cause);
void root_cause_take_event(struct root_cause *root_cause, const struct bus_event *event);
/* At the end of a run: raises as notes the mistakes that are evident but caused no warning. */
void root_cause_conclude(const struct root_cause *root_cause, unsigned chip);
/* Whether the chip has had transfers, but none that would set it up, reset it or switch it off. */
bool root_cause_saw_no_set_up(const struct root_cause *root_cause, unsigned chip);
/* NULL if the chip has had no bytes. */
const struct journal *root_cause_journal(const struct root_cause *root_cause, unsigned chip);

#endif
