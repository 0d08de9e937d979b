/*
 * An element's COM, its SEG and their difference, triggered on the start of the drive period. The
 * traces are the very samples that the meter integrates.
 */
#ifndef FRONTENDS_PANEL_CHARTS_SCOPE_H
#define FRONTENDS_PANEL_CHARTS_SCOPE_H

#include "frontends/panel/face.h"

enum {
    SCOPE_HEIGHT = 250,
    SCOPE_GROUND = 0x15171A, /* the colour that it is made to be seen on */
};

struct scope {
    segsim_board *board;
    int element;
    bool sweeps; /* it follows the outputs slot by slot, as it can while time is slow */
};

void scope_paint(const struct scope *scope, cairo_t *cr, struct box box);
/* The levels that it shows, as a string. */
void scope_summarise(const struct scope *scope, struct text *text);
/* The element's label, pins, bit and voltages. `brief` cuts a long label, so that the rest fits. */
void scope_caption(segsim_board *board, int element, bool brief, struct text *text);

#endif
