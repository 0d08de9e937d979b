/*
 * What a panel looks like with everything on: a background, and pieces that come and go. It is made
 * from SVG artwork (art.c) or drawn from the glass table (drawing.c).
 */
#ifndef FRONTENDS_PANEL_FACE_H
#define FRONTENDS_PANEL_FACE_H

#include "frontends/common/board_error.h"

#include <cairo.h>

enum piece_kind {
    PIECE_BACKGROUND,
    PIECE_BACKLIT, /* background that the backlight shines through */
    PIECE_ELEMENT,
    PIECE_LED,
};

struct box {
    double left, top, right, bottom;
};

struct piece {
    enum piece_kind kind;
    int element;
    size_t light;
    struct box box;

    /* Drawn pieces only: an outline, filled from one colour at its top to another at its foot. */
    cairo_path_t *path;
    uint32_t top_rgb, bottom_rgb;
};

struct face {
    double width, height;
    struct piece *pieces;
    size_t count, capacity;
    bool out_of_memory;
    /* NULL for a drawing. A piece of SIZE_MAX is the background. */
    struct art *art;
    void (*paint_art)(const struct face *face, size_t piece, cairo_t *cr);
    void (*free_art)(struct art *art);
    struct text unshaped_labels;
};

/* Returns a zeroed piece at the end, or NULL. */
struct piece *face_add(struct face *face, enum piece_kind kind);
void face_free(struct face *face);
void face_paint_background(const struct face *face, cairo_t *cr);
void face_paint_piece(const struct face *face, size_t index, cairo_t *cr);

void set_source_rgb(cairo_t *cr, uint32_t rgb, double alpha);
/* The one typeface of all pictures, unhinted so that it is the same at every size. */
void set_font(cairo_t *cr, double size, bool bold);
void rounded_rectangle(cairo_t *cr, double x, double y, double width, double height, double radius);

#endif
