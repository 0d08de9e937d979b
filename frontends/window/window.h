/* The live panel in an SDL2 window. It never runs the board: it says how far the board may run. */
#ifndef FRONTENDS_WINDOW_WINDOW_H
#define FRONTENDS_WINDOW_WINDOW_H

#include "frontends/panel/panel.h"

#include <segsim/scenario.h>

struct window;

struct window_host {
    void *context;
    /* Repeats on the terminal what the user asked for, where it can be copied. May be NULL. */
    void (*tell)(void *context, const char *line);
};

struct window *window_open(struct segsim_panel *panel, const struct window_host *host,
                           struct error *error);
bool window_watch(struct window *window, const segsim_scenario *scenario, struct error *error);
/* Why a picture that the user asked for could not be saved, or NULL. The window stays open. */
const struct error *window_failed_save(const struct window *window);
void window_close(struct window *window);

/*
 * Draws, takes the user's input, and waits while the board is ahead of real time or paused. Then
 * gives the time up to which the board may run. False once the window has been closed.
 */
bool window_pace(struct window *window, int64_t *until_ns);

#endif
