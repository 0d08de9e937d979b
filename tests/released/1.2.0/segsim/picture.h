/* libsegsim-window: pictures of a board, which need no display. Errors are those of the board. */
#ifndef SEGSIM_PICTURE_H
#define SEGSIM_PICTURE_H

#include <segsim/measure.h>
#include <segsim/scenario.h>
#include <segsim/sweep.h>

#include <stdio.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The glass as it is drawn: its artwork, or a drawing from its table. */
typedef struct segsim_panel segsim_panel;

/* Draws a board's glass. Returns NULL after an error. Close the panel before the board is freed. */
SEGSIM_API segsim_panel *segsim_panel_open(segsim_board *board);
/* Frees a panel. */
SEGSIM_API void segsim_panel_close(segsim_panel *panel);
/* The labels that the artwork has no visible shape for, as a list; or "". */
SEGSIM_API const char *segsim_panel_unshaped(const segsim_panel *panel);

/* Write the panel as it looks now, as PNG. */
SEGSIM_API int segsim_panel_write(segsim_panel *panel, FILE *stream);
SEGSIM_API int segsim_panel_save(segsim_panel *panel, const char *path);
/*
 * Compares with a PNG file; `tolerance` is the share of pixels that may differ. If more do, or
 * if any element is in the other state, it saves the other two pictures unless both are NULL, says
 * so as the board's error, and returns SEGSIM_DIFFERENT.
 */
SEGSIM_API int segsim_panel_compare(segsim_panel *panel, const char *path, double tolerance,
                                    const char *difference_path, const char *actual_path);
/* Answers a scenario's request for a picture, as a segsim_host does. */
SEGSIM_API int segsim_panel_serve(segsim_panel *panel, enum segsim_request request,
                                  const char *path, double tolerance);

/* Writes the drawing that is made from the glass's table, as SVG artwork for the same glass. */
SEGSIM_API int segsim_write_drawing(segsim_board *board, FILE *stream);
/* Gives the path of each file that the glass's artwork links to. */
SEGSIM_API int segsim_art_links(segsim_board *board, void (*visit)(void *context, const char *path),
                                void *context);
/* Writes the liquid's curve and the V_LCD that suits it, for one mode of a sweep, as PNG or SVG. */
SEGSIM_API int segsim_write_plot(const segsim_sweep *sweep, FILE *stream, int as_svg);
/*
 * Writes the scope's picture of the last drive period, for up to 64 elements of <segsim/glass.h>,
 * as PNG or SVG. With a count of 0 it takes the first that is lit and the first that is not.
 */
SEGSIM_API int segsim_write_scope(segsim_board *board, const int *elements, size_t count,
                                  FILE *stream, int as_svg);
/*
 * Writes each measured pair's samples over those of its model, as PNG or SVG. Errors are left in
 * the capture's board.
 */
SEGSIM_API int segsim_write_overlay(const segsim_capture *capture, FILE *stream, int as_svg);

#ifdef __cplusplus
}
#endif

#endif
