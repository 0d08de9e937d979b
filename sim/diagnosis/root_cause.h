/*
 * Looks for the one cause behind a chip's findings. It keeps each chip's transfers, and when there
 * is trouble it tries them again on a copy of the chip, mended in each of the usual ways.
 */
#ifndef SIM_DIAGNOSIS_ROOT_CAUSE_H
#define SIM_DIAGNOSIS_ROOT_CAUSE_H

#include "sim/diagnosis/gaps.h"
#include "sim/diagnosis/journal.h"

struct chip_record {
    struct journal journal;
    struct gaps gaps;
    bool in_transfer;
};

struct root_cause {
    struct listener listener;
    const struct scene *scene;
    struct findings *findings;
    struct chip_record *chip_records[MAX_CHIPS]; /* NULL until the chip is spoken to */
};

void root_cause_init(struct root_cause *root_cause, const struct scene *scene,
                     struct findings *findings);
void root_cause_free(struct root_cause *root_cause);
/* Raises as notes the causes that are plain to see, though no warning has come of them. */
void root_cause_conclude(const struct root_cause *root_cause, unsigned chip);
/* NULL if the chip has had no bytes. */
const struct journal *root_cause_journal(const struct root_cause *root_cause, unsigned chip);

#endif
