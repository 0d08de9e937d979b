/* What the window shows, and what the user has asked of it. Nothing here knows SDL. */
#ifndef FRONTENDS_WINDOW_BENCH_H
#define FRONTENDS_WINDOW_BENCH_H

#include "frontends/panel/charts/scope.h"
#include "frontends/panel/panel.h"
#include "frontends/window/buttons.h"
#include "frontends/window/notice_board.h"
#include "frontends/window/viewport.h"

/* In points: pixels on a screen of ordinary density. */
enum {
    BENCH_MIN_WIDTH = 760,
    BENCH_CONTROLS_HEIGHT = 30,
    BENCH_TEXT_HEIGHT = 132, /* with the fewest rows of notices */
};

/* The window's bands from the top down, as the pixel row where each begins. The glass is first. */
struct bands {
    int controls; /* any scope is under these */
    int text;
};

struct bench {
    segsim_board *board;
    struct segsim_panel *panel;
    struct viewport viewport;
    struct notice_board notices;
    struct buttons buttons;

    bool paused;
    double speed;
    bool is_pointing, is_probing;
    int pointed, probed;
    char reply[128]; /* to the last key */

    /* In pixels, as last painted. */
    struct bands bands;
    int panel_x, panel_y;
};

/* The chip of an element. */
static inline size_t bench_chip_of(const struct bench *bench, int element)
{
    return segsim_element_uint(bench->board, element, SEGSIM_ELEMENT_CHIP);
}

/* Whether time is slow enough to follow the outputs slot by slot. */
static inline bool bench_is_slow(const struct bench *bench)
{
    return bench->paused || bench->speed < 0.1;
}

#endif
