/* A chip as users describe one: "PART[,key=value...]", where spaces may stand for commas. */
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

/* An option's key, and its values, default first, with what they mean. */
const char *description_option_key(unsigned option);
const char *description_option_help(unsigned option);

#endif
