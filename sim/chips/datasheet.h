/* Describes a part for `segsim list PART`. Its decoder is probed for the addresses and modes. */
#ifndef SIM_CHIPS_DATASHEET_H
#define SIM_CHIPS_DATASHEET_H

#include "core/chip.h"
#include "support/text.h"

/* Each line is a heading, a tab and a text. An empty heading continues the one before. */
void datasheet_write(const struct chip *chip, struct text *text);

#endif
