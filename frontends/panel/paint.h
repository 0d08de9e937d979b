/* Colours, text and paths in cairo, for all pictures. */
#ifndef FRONTENDS_PANEL_PAINT_H
#define FRONTENDS_PANEL_PAINT_H

#include "frontends/panel/drawing/drawing.h"

#include <segsim/picture.h>

#include <cairo.h>

void set_source_rgb(cairo_t *cr, uint32_t rgb, double alpha);
void append_path(cairo_t *cr, const struct path *path);
void paint_shape(cairo_t *cr, const struct drawn_shape *shape);

/* The one typeface of all pictures, unhinted so that it is the same at every size. */
void set_font(cairo_t *cr, double size, bool bold);
double text_width(cairo_t *cr, const char *text);
/* `align` is 0 to start at x, 0.5 to centre there, and 1 to end there. Returns the width. */
double draw_text(cairo_t *cr, double x, double y, double align, const char *format, ...)
    PRINTF_LIKE(5);

/* layout_drawing() with that typeface. */
bool make_automatic_drawing(struct drawing *drawing, segsim_board *board);

/* Checks of the arguments of public functions. */
static inline bool has_chips(const segsim_board *board, struct error *error)
{
    return segsim_chip_count(board) > 0 || FAIL(error, "the board has no chip yet");
}

static inline bool is_given(const void *pointer, const char *what, struct error *error)
{
    return pointer || FAIL(error, "%s is NULL", what);
}

#endif
