/* Makes each shape of the artwork quick to reach, and changes no pixel. */
#ifndef FRONTENDS_PANEL_ARTWORK_REGROUP_H
#define FRONTENDS_PANEL_ARTWORK_REGROUP_H

#include "frontends/panel/artwork/document.h"

void art_regroup(xmlDoc *document);

#endif
