/* The SYNC wire of a cascade. */
#ifndef SIM_BUS_CASCADE_H
#define SIM_BUS_CASCADE_H

#include "sim/chips/chips.h"

struct cascade {
    const struct chips *chips;
    bool aligned;    /* cleared by anything that may have put a chip out of step */
    int64_t sync_ns; /* when SYNC next realigns it */
};

/* The level of the SYNC wire at a chip. */
bool cascade_sync_is_high(const struct cascade *cascade, const struct chip *chip);
/* Lets a chip that asserts SYNC realign the rest, and sets sync_ns. */
void cascade_align(struct cascade *cascade);

#endif
