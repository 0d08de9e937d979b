/* The artwork as XML, before librsvg sees it. */
#ifndef FRONTENDS_PANEL_ARTWORK_DOCUMENT_H
#define FRONTENDS_PANEL_ARTWORK_DOCUMENT_H

#include "support/error.h"
#include "support/text.h"

#include <libxml/tree.h>

/* librsvg takes over 2 kB for each, in each of two copies. */
#define MAX_ART_ELEMENTS 100000
#define ART_OUT_OF_MEMORY "drawing the artwork takes more memory than the limit of this process"
#define TOO_MANY_ELEMENTS "the artwork has more than the limit of %d elements"

/* NULL with an error, which names the file unless it could not be read. */
xmlDoc *art_read(const char *path, struct error *error);
/* The next in document order, or NULL after the last under `root`. */
xmlNode *xml_next(xmlNode *node, const xmlNode *root);
/* The same, but past the node's children. */
xmlNode *xml_skip(xmlNode *node, const xmlNode *root);

static inline bool xml_is(const xmlNode *node, const char *name)
{
    return node->type == XML_ELEMENT_NODE && xmlStrEqual(node->name, BAD_CAST name);
}

/* limits.c: refuses artwork that would take too much memory or stack to draw. */
bool art_check_limits(xmlDoc *document, struct error *error);

/* regroup.c: makes each shape quick for librsvg to reach, and changes no pixel. */
void art_regroup(xmlDoc *document);

/* links.c: calls `visit` with each address in an element's attributes or style sheet. */
typedef void link_visitor(void *context, const char *address, bool is_href);
void art_visit_links(const xmlNode *element, link_visitor *visit, void *context);
/* Gives the path of each file that artwork links to. False if memory ran out. */
bool art_list_links(const char *art, void (*visit)(void *context, const char *path), void *context);

#endif
