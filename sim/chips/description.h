/* Chips and parts in words. Users describe a chip as "PART[,key=value...]", or with spaces. */
#ifndef SIM_CHIPS_DESCRIPTION_H
#define SIM_CHIPS_DESCRIPTION_H

#include "core/chip.h"
#include "support/error.h"
#include "support/text.h"

/* The name stays empty if none is given. */
bool description_parse(const char *description, struct chip_config *config, struct error *error);
/* Writes what follows `chip` in a scenario that makes this chip, with its present supplies. */
void description_write(const struct chip *chip, struct text *description);
/* The keys that a part takes beyond name, vdd and vlcd; NULL past the last. */
const char *description_key(const struct part *part, size_t index);
/* For `segsim list PART`: lines of a heading, a tab and a text. An empty heading continues one. */
void datasheet_write(const struct chip *chip, struct text *text);

#endif
