/* The addresses that artwork refers to. */
#ifndef FRONTENDS_PANEL_ARTWORK_LINKS_H
#define FRONTENDS_PANEL_ARTWORK_LINKS_H

#include "frontends/panel/artwork/document.h"

/* Calls `visit` with each address in an element's attributes or style sheet. */
typedef void link_visitor(void *context, const char *address, bool is_href);
void art_visit_links(const xmlNode *element, link_visitor *visit, void *context);

/* Adds the path of each file that artwork links to, with its closing NUL. */
void art_list_links(const char *art, struct text *paths);

#endif
