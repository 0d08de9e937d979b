/* SVG artwork as a face. */
#ifndef FRONTENDS_PANEL_ARTWORK_ART_H
#define FRONTENDS_PANEL_ARTWORK_ART_H

#include "frontends/panel/face.h"

bool art_load(struct face *face, segsim_board *board, struct error *error);

#endif
