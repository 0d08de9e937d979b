/* For each link of the chain in blank.h: when it last changed, and what changed it. */
#ifndef SIM_DIAGNOSIS_BLANK_HISTORY_H
#define SIM_DIAGNOSIS_BLANK_HISTORY_H

#include "sim/diagnosis/root_cause.h"

enum link {
    LINK_CONSTANT, /* for conditions that have been broken from the start */
    LINK_POWERED,
    LINK_IN_RESET,
    LINK_ENABLED,
    LINK_LACKS_CLOCK,
    LINK_BANK,
    LINK_BLINKS,
    LINK_MODE,     /* no link itself, but it tells what else a byte has set */
    LINK_DRIVE,    /* V_LCD, the mode and the bias */
    LINK_FILLED,   /* some bit of the RAM is on */
    LINK_ON_GLASS, /* some bit that the glass shows is on */
    LINK_COUNT,
};

struct link_state {
    int64_t value;
    bool has_changed;
    int64_t time_ns;
    int64_t lasted_ns; /* how long the previous value lasted */
    struct last_action last_action;
};

struct chip_blank_history {
    struct link_state links[LINK_COUNT];
    uint64_t shown[MAX_COMS]; /* the RAM's bits that the glass shows */
    /* How many of them are on: at the last rise, and now. */
    unsigned peak, on;
    int64_t risen_ns, dipped_ns; /* dipped_ns is NEVER outside a dip */
    unsigned dropouts;
};

struct blank_history {
    struct listener listener;
    const struct root_cause *root_cause;
    const struct scene *scene;
    struct findings *findings;
    /* When the latest check of the picture asked for a blank glass and found it; or LONG_AGO. */
    int64_t meant_ns;
    struct chip_blank_history chips[MAX_CHIPS];
};

void blank_history_init(struct blank_history *history, const struct root_cause *root_cause);
/* Updates the history with what an open transfer has written to the RAM so far. */
void blank_history_catch_up(struct blank_history *history);

#endif
