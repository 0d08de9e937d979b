/*
 * Decides which labels are strokes, dots and icons. 1A is always a stroke. A1, P1 or 1BC could also
 * be an icon, so it counts as a stroke only if the other labels form a character that lacks it.
 */
#ifndef SIM_GLASS_CLASSIFY_H
#define SIM_GLASS_CLASSIFY_H

#include "sim/glass/glass.h"

bool classify_labels(struct glass *glass, struct error *error);

#endif
