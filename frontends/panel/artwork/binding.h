/* Finds which shapes of an SVG document are elements or lights. */
#ifndef FRONTENDS_PANEL_ARTWORK_BINDING_H
#define FRONTENDS_PANEL_ARTWORK_BINDING_H

#include "frontends/panel/face.h"

#include <libxml/tree.h>

/* The id of the group around a piece, by its index. */
#define GROUP_ID_FORMAT "segsim-piece-%zu"

struct binding {
    struct face *face;
    segsim_board *board;
    const char *path; /* for messages */
    struct error *error;
    xmlNode **groups; /* one for each piece of the face; the caller frees the array */
    size_t capacity;
};

/* Adds a piece to the face for each bound shape, and wraps the shape in its group. */
bool art_bind(struct binding *binding, xmlDoc *document);
/* Once the pieces are measured: a shape that leaves no ink is as good as none. */
void art_list_unshaped(struct face *face, segsim_board *board);
void art_hide_shapes(const struct binding *binding);
/* Also shows what the author had hidden, as people do with layers while they draw. */
void art_show_shapes(const struct binding *binding);

#endif
