/* What is wrong with the board now, in words: the most pressing first. */
#ifndef FRONTENDS_WINDOW_NOTICES_H
#define FRONTENDS_WINDOW_NOTICES_H

#include "frontends/common/board_error.h"

#include <segsim/scenario.h>

/* In the order in which they are shown. They are digits, since each begins a line of a string. */
enum notice_kind {
    NOTICE_BLANK_GLASS = '0',
    NOTICE_FAILURE,
    NOTICE_WARNING,
    NOTICE_NOTE,
    NOTICE_PAST, /* a finding that no longer holds */
};

enum {
    MAX_WATCHED_SCENARIOS = 8
};

struct watched_scenarios {
    const segsim_scenario *scenarios[MAX_WATCHED_SCENARIOS];
    size_t count;
};

/* Adds a line for each: its kind, then printable text. This is too slow to do for every picture. */
void notices_collect(segsim_board *board, const struct watched_scenarios *watched,
                     struct text *lines);

#endif
