/* The board's buttons, in a row under the glass. */
#ifndef FRONTENDS_WINDOW_BUTTONS_H
#define FRONTENDS_WINDOW_BUTTONS_H

#include "frontends/panel/paint.h"

enum {
    MAX_SHOWN_BUTTONS = 16
};

enum button_holder {
    HELD_BY_MOUSE = 1,
    HELD_BY_KEY = 2,
};

/* All zero at first. */
struct buttons {
    struct box row; /* in points, as last laid out */
    struct button_state {
        unsigned holders; /* a bit for each enum button_holder */
        unsigned queued;  /* presses that the board has yet to get */
        bool is_pressed;
        int64_t changed_ns;
    } at[MAX_SHOWN_BUTTONS];
};

/* These two return a button, or -1. A button with no key of its own has its number as key. */
int buttons_at(const struct buttons *buttons, const segsim_board *board, double x, double y);
int buttons_of_key(const segsim_board *board, int key);
void buttons_press(struct buttons *buttons, int button, enum button_holder holder);
/* A button of -1 is all that the holder has pressed. */
void buttons_release(struct buttons *buttons, int button, enum button_holder holder);
/* Passes presses on to the board, each for long enough that firmware takes it for one. */
void buttons_update(struct buttons *buttons, segsim_board *board);
/* Returns where they end. */
double buttons_paint(const struct buttons *buttons, const segsim_board *board, cairo_t *cr);

#endif
