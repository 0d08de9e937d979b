/* Sets the grids of many chips side by side, since one tall column makes poor use of a screen. */
#ifndef FRONTENDS_PANEL_DRAWING_TILES_H
#define FRONTENDS_PANEL_DRAWING_TILES_H

#include "frontends/panel/drawing/drawing.h"

/*
 * For a drawing of the grid glass. That is a frame, which ends with the backlit shape, and then for
 * each chip its labels and its elements.
 */
void tiles_arrange(struct drawing *drawing);

#endif
