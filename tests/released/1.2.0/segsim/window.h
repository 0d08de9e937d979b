/*
 * libsegsim-window: the live panel and its pictures, for programs that use libsegsim. Errors are
 * those of the board, from segsim_error(). A NULL board, window or path is an error too. Call these
 * from one thread only, as SDL2 requires.
 */
#ifndef SEGSIM_WINDOW_H
#define SEGSIM_WINDOW_H

#include <segsim/picture.h>
#include <segsim/scenario.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A live window on a board. */
typedef struct segsim_window segsim_window;

/*
 * Opens a window on a board that has its chips and glass. Returns NULL after an error, as when
 * there is no display.
 */
SEGSIM_API segsim_window *segsim_window_open(segsim_board *board);
/*
 * Like segsim_advance(), but in real time, with the window drawn and its keys working. Returns 1,
 * or 0 once the user has closed the window, or SEGSIM_ERROR.
 */
SEGSIM_API int segsim_window_advance(segsim_window *window, int64_t nanoseconds);
/*
 * Like segsim_window_open(), on a panel. `tell` gets a line for each thing that the user asks for,
 * and may be NULL.
 */
SEGSIM_API segsim_window *segsim_window_show(segsim_panel *panel,
                                             void (*tell)(void *context, const char *line),
                                             void *context);
/*
 * For a program that runs the board itself. Draws, takes the user's input, and waits while the
 * board is ahead of real time or paused. Then gives the time up to which the board may run. Returns
 * as segsim_window_advance() does.
 */
SEGSIM_API int segsim_window_pace(segsim_window *window, int64_t *until_ns);

/* What the user has done with the window. */
enum segsim_window_state {
    SEGSIM_WINDOW_CLOSED,
    SEGSIM_WINDOW_OPEN,
    SEGSIM_WINDOW_RESTARTS /* the user has pressed R, which is told once */
};

/*
 * Like segsim_window_pace(), but returns within a fifth of a second, even if the board must not run
 * yet. Returns an enum segsim_window_state, or SEGSIM_ERROR.
 */
SEGSIM_API int segsim_window_poll(segsim_window *window, int64_t *until_ns);
/* The same while the board stands still, or there is no board. The window shows the message. */
SEGSIM_API int segsim_window_hold(segsim_window *window, const char *message);
/* Offers the key R. It is for the caller to start again, with a new board. */
SEGSIM_API int segsim_window_offer_restart(segsim_window *window);
/*
 * Shows the panel of another board, and forgets the scenarios. After NULL the earlier board may be
 * freed, and the window can only be held, given a panel or closed.
 */
SEGSIM_API int segsim_window_set_panel(segsim_window *window, segsim_panel *panel);

/*
 * Shows the failed expectations of a scenario, which must outlast the window. Up to eight scenarios
 * can be watched.
 */
SEGSIM_API int segsim_window_watch(segsim_window *window, const segsim_scenario *scenario);
/* Why a picture that the user asked for could not be saved, or NULL. */
SEGSIM_API const char *segsim_window_failure(const segsim_window *window);
/* Closes the window. Call it before the board is freed. NULL is ignored. */
SEGSIM_API void segsim_window_close(segsim_window *window);

/* Saves the panel as it looks now. Needs no display. */
SEGSIM_API int segsim_save_png(segsim_board *board, const char *path);

#ifdef __cplusplus
}
#endif

#endif
