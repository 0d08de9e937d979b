/* Tries the usual slips on the RAM, and says which of them would give the picture that was
 * expected. */
#ifndef SIM_DIAGNOSIS_RAM_HINTS_H
#define SIM_DIAGNOSIS_RAM_HINTS_H

#include "sim/diagnosis/root_cause.h"
#include "support/text.h"

typedef bool picture_test(const void *context, const struct scene *supposed);

/* Adds "; it would match with ..." if the RAM as it is fails the test, and a slip passes it.
 * Returns false if the RAM is wrong in some other way. */
bool ram_hints_suggest(const struct root_cause *root_cause, picture_test *test, const void *context,
                       struct text *text);
/* Whether a chip was sent these very characters, or the values of these digits, as if it had a
 * font. */
bool ram_hints_were_characters_sent(const struct root_cause *root_cause, const char *characters);

#endif
