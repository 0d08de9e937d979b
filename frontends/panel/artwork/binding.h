/* Finds which shapes of an SVG document are elements or lights. */
#ifndef FRONTENDS_PANEL_ARTWORK_BINDING_H
#define FRONTENDS_PANEL_ARTWORK_BINDING_H

#include "frontends/panel/drawing/drawing.h"

#include <libxml/tree.h>

/* The id of the group around a shape, by its index. */
#define GROUP_ID_FORMAT "segsim-shape-%zu"

struct binding {
    struct drawing *drawing;
    segsim_board *board;
    const char *path; /* for messages */
    struct error *error;
    xmlNode **groups; /* one for each shape of the drawing; the caller frees the array */
    size_t capacity;
};

/* Adds a shape to the drawing for each bound node, and wraps the node in a group. */
bool art_bind(struct binding *binding, xmlDoc *document);
/* Lists the elements with no visible shape. Call it once the shapes have their boxes. */
void art_list_unshaped(const struct drawing *drawing, segsim_board *board, struct text *labels);
void art_hide_shapes(const struct binding *binding);
/* Also shows what the author had hidden, as people do with layers while they draw. */
void art_show_shapes(const struct binding *binding);

#endif
