/*
 * A copy of a display and its chips that runs on into the future, to show what the present state is
 * bound to lead to if nobody touches it. The board and its time stay as they are.
 */
#ifndef SIM_DISPLAY_LOOKAHEAD_H
#define SIM_DISPLAY_LOOKAHEAD_H

#include "sim/display/scene.h"

struct lookahead {
    struct observer observer;
    struct chip chip, backplanes;
    struct events events; /* of the copy alone */
    struct display display;
    /* A clock of single edges goes on at its last rate, which may not have been its usual one. */
    bool rate_is_guessed;
};

/* NULL without memory; else free() it. */
struct lookahead *lookahead_new(const struct display *display);
/* Runs until every kind of reading has come, and DC has had its time. */
void lookahead_run_out(struct lookahead *lookahead);

/* The half of a blink to hold: that of this period, that of the last, or the visible one. */
enum half {
    HALF_PRESENT,
    HALF_MEASURED,
    HALF_FIRST,
};

/* The scene as it will be once the meters have seen a period of the present state. */
struct next_scene {
    struct scene scene;
    struct lookahead *copies[MAX_CHIPS];
};

/* A display for whose copy there is no memory stays as it is. */
void next_scene_make(struct next_scene *next, const struct scene *scene, enum half half);
/* It may be all zero. */
void next_scene_free(struct next_scene *next);

#endif
