/* What the window's files share. */
#ifndef FRONTENDS_WINDOW_STATE_H
#define FRONTENDS_WINDOW_STATE_H

#include "frontends/window/notices.h"
#include "frontends/window/screen.h"
#include "frontends/window/view.h"
#include "support/wall_clock.h"

#include <segsim/window.h>

struct segsim_window {
    struct window_view view;
    struct screen screen;
    struct watched_scenarios watched;
    segsim_panel *given; /* screenshots are of this one */
    segsim_panel *tiled; /* shown in its place, or NULL */
    bool owns_given;
    /* Repeats a reply on the terminal, where it can be copied. May be NULL. */
    void (*tell)(void *context, const char *line);
    void *tell_context;

    int mouse_x, mouse_y; /* in pixels */
    bool mouse_is_down, has_dragged;
    bool closed, needs_painting, glass_is_changing;
    struct error failed_save; /* the first, or empty */
    struct text shown;        /* view_summarise(), as last painted */

    /* Real time and board time at one moment, from which the board's pace is measured. */
    int64_t start_wall_ns, start_ns;
    int64_t until_ns; /* how far the board may run */
    int64_t updated_wall_ns, notices_wall_ns;
};

static inline void window_restart_pace(segsim_window *window)
{
    window->start_wall_ns = wall_clock_ns();
    window->start_ns = window->until_ns = segsim_now(window->view.board);
}

/* keyboard.c */
void keyboard_take_event(segsim_window *window, const SDL_KeyboardEvent *event);
/* mouse.c. It ignores other events, and returns whether to paint again. */
bool mouse_take_event(segsim_window *window, const SDL_Event *event);

#endif
