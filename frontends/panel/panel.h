/*
 * Draws the glass with cairo, for the window and for PNG files alike. An element is as dark as the
 * liquid has become under its measured RMS.
 */
#ifndef FRONTENDS_PANEL_PANEL_H
#define FRONTENDS_PANEL_PANEL_H

#include "frontends/panel/paint.h"

/*
 * For a window, with the grids of many chips side by side. Pictures keep their one column, since
 * users have stored them as references. NULL if there is nothing to tile, or no memory.
 */
struct segsim_panel *panel_new_tiled(segsim_board *board);
segsim_board *panel_board(const struct segsim_panel *panel);

/* Its own size, in pixels at scale 1. That of the grid follows the drive mode. */
void panel_size(struct segsim_panel *panel, double *width, double *height);
/* Whether painting now would give another picture than last time. */
bool panel_has_changed(struct segsim_panel *panel);
/* Paints with its top left corner at the origin, which should lie on a whole pixel. */
void panel_paint(struct segsim_panel *panel, cairo_t *cr, double scale);
/* Later paintings show every element at this strength, 0 to 255; or as it is, with AS_MEASURED. */
#define AS_MEASURED (-1)
void panel_force_elements(struct segsim_panel *panel, int strength);
/* The element at a pixel of the last painting, or NO_ELEMENT. */
#define NO_ELEMENT (-1)
int panel_element_at(const struct segsim_panel *panel, int x, int y);
/* Paints the shapes of one element with the current source, as a highlight. */
void panel_mark(const struct segsim_panel *panel, cairo_t *cr, int element);

#endif
