/* Common mistakes that make a chip misread a transfer, each with a function that corrects it. */
#ifndef SIM_DIAGNOSIS_MISREADINGS_H
#define SIM_DIAGNOSIS_MISREADINGS_H

#include "sim/diagnosis/journal.h"

struct misreading {
    enum finding_id id; /* FINDING_COUNT for one that only an expected picture can confirm */
    /* The pattern is unlikely to be chance, so it gets a note even if it caused no warning. */
    bool is_distinctive;
    transfer_corrector *correct;
    const char *what;   /* after the chip's name */
    const char *advice; /* before the corrected bytes */
    const char *hint;   /* after "it would match" */
};

/* Those with no finding come last. A row with no function ends the table. */
extern const struct misreading misreadings[];

#endif
