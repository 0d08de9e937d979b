/* A run's pictures and its window. */
#ifndef FRONTENDS_CLI_PICTURES_H
#define FRONTENDS_CLI_PICTURES_H

#include "frontends/cli/options.h"
#include "frontends/report/run.h"

#include <segsim/outputs.h>
#include <segsim/window.h>

/* Set `job` and `run`, and leave the rest zero. */
struct pictures {
    struct job *job; /* for the web page, whose window acts on the whole session */
    const struct run *run;
    segsim_panel *panel;
    segsim_window *window;
    struct error failed_save; /* in the window; it fails the run once that is over */
};

/* Fails if the flags or the scenarios ask for pictures that cannot be made. */
bool pictures_prepare(struct pictures *pictures, const struct options *options,
                      struct error *error);
/*
 * Loads any artwork, so that a bad file is found before the run. Drawing may start threads, after
 * which a forked process could not draw.
 */
bool pictures_load_artwork(struct pictures *pictures, struct error *error);
/* Protects the files that artwork links to. */
bool pictures_protect_links(segsim_outputs *outputs, segsim_board *board, struct error *error);
/* Answers `screenshot` and `expect image`. Its context is a struct pictures. */
segsim_host pictures_serve;
/* Either stream may be NULL. */
bool pictures_write(struct pictures *pictures, FILE *png, FILE *svg, struct error *error);
/* The file of --scope. */
bool pictures_write_scope(struct pictures *pictures, const struct options *options, FILE *stream,
                          struct error *error);
bool pictures_write_plot(const segsim_sweep *sweep, FILE *stream, const char *path,
                         struct error *error);
bool pictures_write_overlay(const segsim_capture *capture, FILE *stream, const char *path,
                            struct error *error);
void pictures_free(struct pictures *pictures);

/* What the user asks for in the window is repeated on `console`. */
bool pictures_open_window(struct pictures *pictures, FILE *console, bool offers_restart,
                          struct error *error);
/* Lowers *until_ns to the time up to which a window lets the board run, which may have passed. */
enum segsim_window_state pictures_poll_window(struct pictures *pictures, int64_t *until_ns);
/* Serves an open window for a moment, while the board stands still. */
enum segsim_window_state pictures_hold_window(struct pictures *pictures, const char *message);
/* A window that is kept stays on the screen without a board, and serves the next run. */
void pictures_close_window(struct pictures *pictures, bool keeps_it);

bool kept_window_is_open(void);
enum segsim_window_state kept_window_hold(const char *message);
void kept_window_close(void);

#endif
