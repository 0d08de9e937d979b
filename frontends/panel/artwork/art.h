/* The user's SVG artwork, painted by librsvg one shape at a time. */
#ifndef FRONTENDS_PANEL_ARTWORK_ART_H
#define FRONTENDS_PANEL_ARTWORK_ART_H

#include "frontends/panel/drawing/drawing.h"

#include <librsvg/rsvg.h>

/* In place of a shape's index: all that is not bound. */
#define ART_BACKGROUND SIZE_MAX

struct art {
    RsvgHandle *background, *shapes;
    /* The document's own size, since one without a viewBox does not scale to another. */
    RsvgRectangle viewport;
    double x_scale, y_scale; /* from that to the size of the drawing */
    struct text unshaped_labels;
};

/* Also adds the bound shapes to `drawing`. Both start as all zero; free them even if it fails. */
bool art_load(struct art *art, struct drawing *drawing, segsim_board *board, struct error *error);
/* `cause` may be NULL. */
bool art_paint(const struct art *art, size_t shape, cairo_t *cr, GError **cause);
void art_free(struct art *art);

#endif
