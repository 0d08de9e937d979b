/* The board's buttons, in a row under the glass. */
#ifndef FRONTENDS_WINDOW_BUTTONS_H
#define FRONTENDS_WINDOW_BUTTONS_H

#include "frontends/panel/face.h"

enum {
    MAX_SHOWN_BUTTONS = 16
};

enum hand {
    HAND_MOUSE = 1,
    HAND_KEY = 2,
};

/* All zero at first. */
struct buttons {
    struct box row; /* in points, as last laid out */
    struct button_state {
        unsigned hands; /* that hold it */
        unsigned owed;  /* presses that the board has yet to get */
        bool is_pressed;
        int64_t changed_ns;
    } at[MAX_SHOWN_BUTTONS];
};

/* These two return a button, or -1. One that names no key has its number. */
int buttons_at(const struct buttons *buttons, const segsim_board *board, double x, double y);
int buttons_of_key(const segsim_board *board, int key);
void buttons_hold(struct buttons *buttons, int button, enum hand hand);
/* A button of -1 is any that the hand holds. */
void buttons_let_go(struct buttons *buttons, int button, enum hand hand);
/* Passes presses on to the board, each for long enough that firmware takes it for one. */
void buttons_tend(struct buttons *buttons, segsim_board *board);
/* Returns where they end. */
double buttons_paint(const struct buttons *buttons, const segsim_board *board, cairo_t *cr);

#endif
