/* Formats a phrase from a chip's model. core/observer.h describes the placeholders. */
#ifndef SIM_FINDINGS_PHRASE_H
#define SIM_FINDINGS_PHRASE_H

#include "core/observer.h"
#include "support/text.h"

void phrase_write(struct text *text, const struct phrase *phrase, const char *chip_name);

#endif
