/* <segsim/window.h> */
#include "frontends/window/window.h"
#include "support/quantity.h"

#include <segsim/window.h>

#include <stdlib.h>

struct segsim_window {
    segsim_board *board;
    segsim_panel *own_panel; /* or NULL */
    struct window *window;
};

segsim_window *segsim_window_show(segsim_panel *panel,
                                  void (*tell)(void *context, const char *line), void *context)
{
    struct error error;
    if (!panel)
        return NULL;
    segsim_window *window = calloc(1, sizeof *window);
    if (!window)
        error_set(&error, "out of memory");
    else if ((window->window = window_open(panel, &(struct window_host){context, tell}, &error)))
        return window->board = panel_board(panel), window;
    result_of(false, panel_board(panel), &error);
    free(window);
    return NULL;
}

segsim_window *segsim_window_open(segsim_board *board)
{
    segsim_panel *panel = segsim_panel_open(board);
    segsim_window *window = segsim_window_show(panel, NULL, NULL);
    if (window)
        window->own_panel = panel;
    else
        segsim_panel_close(panel);
    return window;
}

int segsim_window_pace(segsim_window *window, int64_t *until_ns)
{
    return window && until_ns ? window_pace(window->window, until_ns) : SEGSIM_ERROR;
}

int segsim_window_advance(segsim_window *window, int64_t nanoseconds)
{
    if (!window)
        return SEGSIM_ERROR;
    segsim_board *board = window->board;
    if (nanoseconds < 0 || nanoseconds > MAX_DURATION_NS - segsim_now(board))
        return segsim_advance(board, nanoseconds);
    const int64_t end_ns = segsim_now(board) + nanoseconds;
    do {
        int64_t until_ns = 0;
        if (!window_pace(window->window, &until_ns))
            return 0;
        segsim_advance_to(board, earlier(until_ns, end_ns));
    } while (segsim_now(board) < end_ns);
    return 1;
}

int segsim_window_watch(segsim_window *window, const segsim_scenario *scenario)
{
    struct error error;
    if (!window)
        return SEGSIM_ERROR;
    return result_of(window_watch(window->window, scenario, &error), window->board, &error);
}

const char *segsim_window_failure(const segsim_window *window)
{
    const struct error *failure = window ? window_failed_save(window->window) : NULL;
    return failure ? failure->text : NULL;
}

void segsim_window_close(segsim_window *window)
{
    if (!window)
        return;
    window_close(window->window);
    segsim_panel_close(window->own_panel);
    free(window);
}

int segsim_save_png(segsim_board *board, const char *path)
{
    segsim_panel *panel = segsim_panel_open(board);
    const int result = segsim_panel_save(panel, path);
    segsim_panel_close(panel);
    return result;
}
