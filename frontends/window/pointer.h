/* What the mouse does to the bench. Positions are in pixels. Each says whether to paint again. */
#ifndef FRONTENDS_WINDOW_POINTER_H
#define FRONTENDS_WINDOW_POINTER_H

#include "frontends/window/bench.h"

struct pointer {
    int x, y;
    bool is_down, has_dragged;
};

bool pointer_move(struct pointer *pointer, struct bench *bench, int x, int y);
bool pointer_press(struct pointer *pointer, struct bench *bench, int x, int y);
/* A press that was no drag is a click: it puts an element on the scope, or closes the scope. */
bool pointer_release(struct pointer *pointer, struct bench *bench);
/* It zooms the glass, or scrolls the notices. Away from the user is positive. */
bool pointer_turn_wheel(const struct pointer *pointer, struct bench *bench, int notches);

#endif
