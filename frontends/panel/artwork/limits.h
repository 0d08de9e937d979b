/* Refuses artwork that would take too much memory or stack to draw. */
#ifndef FRONTENDS_PANEL_ARTWORK_LIMITS_H
#define FRONTENDS_PANEL_ARTWORK_LIMITS_H

#include "frontends/panel/artwork/document.h"

bool art_check_limits(xmlDoc *document, struct error *error);

#endif
