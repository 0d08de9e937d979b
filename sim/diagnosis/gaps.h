/* Bits of the RAM that the firmware believes to have written, and that its bytes never reached. */
#ifndef SIM_DIAGNOSIS_GAPS_H
#define SIM_DIAGNOSIS_GAPS_H

#include "sim/display/scene.h"
#include "sim/findings/findings.h"

struct gap {
    uint64_t columns;
    int64_t time_ns;
    size_t line;
};

struct gaps {
    struct gap skipped; /* whose third row a byte passed over, in 1:3 */
    uint64_t reached;   /* columns whose third row some byte has written in 1:3 */
    /*
     * The columns after the end of a transfer that filled Wire's 32-byte buffer: of the latest
     * transfer, and of an earlier one that the next transfer did not continue.
     */
    struct gap cut, abandoned;
};

/* At the end of a transfer to the chip. */
void gaps_follow(struct gaps *gaps, const struct chip *chip, size_t line);
/*
 * If the glass shows a gap, raises it as the root cause of the findings from index `from` on. A
 * warning is raised only if the gap's bits were never written at all.
 */
void gaps_raise_cause(const struct gaps *gaps, const struct display *display,
                      struct findings *findings, enum severity severity, size_t from);

#endif
