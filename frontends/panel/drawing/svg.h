/* The automatic drawing as SVG with named shapes, which a user can edit and load as artwork. */
#ifndef FRONTENDS_PANEL_DRAWING_SVG_H
#define FRONTENDS_PANEL_DRAWING_SVG_H

#include "frontends/panel/drawing/drawing.h"

void svg_write_drawing(const struct drawing *drawing, segsim_board *board, FILE *stream);
/* As the content of an element, or the value of an attribute in double quotes. */
void svg_write_escaped(const char *text, FILE *stream);

#endif
