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

/* names.c */
enum name_match {
    MATCH_NONE,
    MATCH_EXACT,
    MATCH_ALTERED, /* by an editor, to make a valid id or to name a copy */
};

/* By id, title or an editor's own attribute. Sets the shape's kind, and its element or light. */
enum name_match names_match(segsim_board *board, const xmlNode *node, struct drawn_shape *shape);
/* Whether it has data-com or data-seg. It is then an error if they name no element. */
bool names_outputs(const xmlNode *node);
bool names_match_outputs(segsim_board *board, const xmlNode *node, struct drawn_shape *shape,
                         struct error *error);
/* For a node with no match: fails if its id, such as COM0_SEG30, can only be meant to bind. */
bool names_check_unbound(const xmlNode *node, struct error *error);

#endif
