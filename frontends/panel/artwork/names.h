/* Which element or light an SVG node stands for, by its names or its attributes. */
#ifndef FRONTENDS_PANEL_ARTWORK_NAMES_H
#define FRONTENDS_PANEL_ARTWORK_NAMES_H

#include "frontends/panel/drawing/drawing.h"

#include <libxml/tree.h>

enum name_match {
    MATCH_NONE,
    MATCH_EXACT,
    MATCH_ALTERED, /* by an editor, to make a valid id or to name a copy */
};

/* By its id, its title or an editor's own attribute. Sets the shape's kind, and element or light.
 */
enum name_match names_match(segsim_board *board, const xmlNode *node, struct drawn_shape *shape);
/* Whether it has data-com or data-seg. It is then an error if they name no element. */
bool names_outputs(const xmlNode *node);
bool names_match_outputs(segsim_board *board, const xmlNode *node, struct drawn_shape *shape,
                         struct error *error);
/* For a node with no match: fails if its id, such as COM0_SEG30, can only be meant to bind. */
bool names_check_unbound(const xmlNode *node, struct error *error);

#endif
