/* Describes a glass for `segsim list GLASS`, so that users can see how its table was read. */
#ifndef SIM_GLASS_SUMMARY_H
#define SIM_GLASS_SUMMARY_H

#include "sim/glass/glass.h"
#include "support/text.h"

/* Each line is a heading, a tab and a text. An empty heading continues the one before. */
void summary_write(const struct glass *glass, struct text *text);

#endif
