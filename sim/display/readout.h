/* Reads the characters of the glass back as text, from the elements that measure as lit. */
#ifndef SIM_DISPLAY_READOUT_H
#define SIM_DISPLAY_READOUT_H

#include "sim/display/scene.h"
#include "support/text.h"

void readout_text(const struct scene *scene, struct text *text);
/* The same in quotes, for a message. */
void readout_quoted(const struct scene *scene, struct text *text);
/* Unless `exactly`, a colon or leading blanks that were not asked for are ignored. */
bool readout_matches(const struct scene *scene, const char *expected, bool exactly);

#endif
