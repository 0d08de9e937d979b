/* When each link between the supplies and the liquid last changed, and what changed it. */
#ifndef SIM_DIAGNOSIS_BLANK_HISTORY_H
#define SIM_DIAGNOSIS_BLANK_HISTORY_H

#include "sim/display/scene.h"
#include "sim/findings/findings.h"
#include "support/text.h"

enum link {
    LINK_POWERED,
    LINK_IN_RESET,
    LINK_ENABLED,
    LINK_LACKS_CLOCK,
    LINK_BANK,
    LINK_BLINKS,
    LINK_DRIVE,    /* V_LCD, the mode and the bias */
    LINK_FILLED,   /* some bit of the RAM is on */
    LINK_ON_GLASS, /* some bit that the glass shows is on */
    LINK_COUNT,
};

struct turn {
    int64_t value;
    bool has_turned;
    int64_t time_ns;
    int64_t lasted_ns; /* the value before */
    struct last_action last_action;
};

struct chip_blank_history {
    struct turn turns[LINK_COUNT];
    uint64_t shown[MAX_COMS]; /* the RAM's bits that the glass shows */
    /* How many of them are on: at the last rise, and now. */
    unsigned peak, on;
    int64_t risen_ns, dipped_ns; /* dipped_ns is NEVER outside a dip */
    unsigned dropouts;
};

struct blank_history {
    struct listener listener;
    const struct scene *scene;
    struct findings *findings;
    struct chip_blank_history chips[MAX_CHIPS];
};

void blank_history_init(struct blank_history *blank_history, const struct scene *scene,
                        struct findings *findings);
/* Takes up what an open transfer has stored so far. */
void blank_history_catch_up(struct blank_history *blank_history);
/* "by 10h in the transfer 02 10" */
void blank_history_tell_last_action(struct text *text, const struct last_action *last_action,
                                    bool by_one_byte);

#endif
