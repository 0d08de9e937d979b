/* After a failed expectation: finds the common mistakes that would explain the wrong picture. */
#ifndef SIM_DIAGNOSIS_RAM_HINTS_H
#define SIM_DIAGNOSIS_RAM_HINTS_H

#include "sim/diagnosis/root_cause.h"
#include "support/text.h"

typedef bool picture_test(const void *context, const struct scene *supposed);

/*
 * If the RAM fails the test, but passes once a common mistake is undone, adds "; it would match
 * with ...". Returns false if the RAM is wrong in some other way.
 */
bool ram_hints_suggest(const struct root_cause *root_cause, picture_test *test, const void *context,
                       struct text *text);
/* Whether a chip was sent these characters as ASCII or as digit values, as if it had a font. */
bool ram_hints_were_characters_sent(const struct root_cause *root_cause, const char *characters);

#endif
