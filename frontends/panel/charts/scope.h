/*
 * An element's COM, its SEG and their difference, triggered on the start of the drive period. The
 * traces are the same samples that the meter integrates.
 */
#ifndef FRONTENDS_PANEL_CHARTS_SCOPE_H
#define FRONTENDS_PANEL_CHARTS_SCOPE_H

#include "frontends/panel/paint.h"

enum {
    SCOPE_HEIGHT = 250,
    SCOPE_BACKGROUND = 0x15171A, /* the caller paints it */
    SCOPE_COM_COLOUR = 0xF2D43C,
    SCOPE_SEG_COLOUR = 0x4CD470,
    SCOPE_ACROSS_COLOUR = 0xFF7A2E,
};

struct scope {
    segsim_board *board;
    int element;
    bool is_live; /* also draw the period in progress, which is of use while time is slow */
};

void scope_paint(const struct scope *scope, cairo_t *cr, struct box box);
/* The levels that it shows, as a string. */
void scope_summarise(const struct scope *scope, struct text *text);
/* The element's label, pins, bit and voltages. `brief` cuts a long label, so that the rest fits. */
void scope_caption(segsim_board *board, int element, bool brief, struct text *text);

#endif
