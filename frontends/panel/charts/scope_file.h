/* The scope for several elements, one under another, as a PNG or SVG file. */
#ifndef FRONTENDS_PANEL_CHARTS_SCOPE_FILE_H
#define FRONTENDS_PANEL_CHARTS_SCOPE_FILE_H

#include "frontends/common/board_error.h"

/* With a count of 0, it takes the first element that is lit and the first that is not. */
bool scope_write(segsim_board *board, const int *elements, size_t count, FILE *stream, bool as_svg,
                 struct error *error);

#endif
