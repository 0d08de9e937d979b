/* The outlines of slanted, bevelled characters of 7, 14 and 16 segments. */
#ifndef FRONTENDS_PANEL_DRAWING_STROKES_H
#define FRONTENDS_PANEL_DRAWING_STROKES_H

#include "frontends/panel/drawing/drawing.h"

#define CHARACTER_WIDTH 84.0
#define CHARACTER_HEIGHT 140.0
#define CHARACTER_PITCH 122.0

/* Fills an empty path with some strokes of the character whose top left corner is at (x, y). */
void strokes_outline(struct path *path, double x, double y, unsigned strokes,
                     bool has_inner_strokes);

#endif
