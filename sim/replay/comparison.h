/* Compares the answers in a recording with those that the modelled chips would have given. */
#ifndef SIM_REPLAY_COMPARISON_H
#define SIM_REPLAY_COMPARISON_H

#include "sim/chips/chips.h"
#include "sim/events/events.h"
#include "sim/findings/findings.h"

struct comparison {
    struct listener listener;
    struct findings *findings;
    const bool *reads_unrecorded;
    const struct chip *preset; /* one that was addressed before the recording, or NULL */
    bool has_traffic;          /* for any chip */
    bool has_answered[MAX_CHIPS];
    bool unanswered; /* the recorded chip took no part in the transfer under way */
};

/* While *reads_unrecorded, the recording lacks the wire that the chips answer on. */
void comparison_begin(struct comparison *comparison, const struct chips *chips,
                      struct events *events, struct findings *findings,
                      const bool *reads_unrecorded);
/* Raises a note if the chips were addressed only before the recording, by a preset. */
void comparison_end(const struct comparison *comparison);

#endif
