/* Notes that tell the user what was guessed or ignored in a glass file. */
#ifndef SIM_GLASS_NOTES_H
#define SIM_GLASS_NOTES_H

#include "sim/glass/glass.h"

/* Of a column that is passed over. */
bool notes_add_ignored_column(struct glass *glass, size_t line, const char *heading,
                              struct error *error);
bool notes_add_guesses(struct glass *glass, struct error *error);

#endif
