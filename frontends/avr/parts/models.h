/* Which AVRs load, and as which of simavr's cores. */
#ifndef FRONTENDS_AVR_PARTS_MODELS_H
#define FRONTENDS_AVR_PARTS_MODELS_H

/* simavr's name for a part, or NULL for one that it is known to crash on. */
const char *models_core_of(const char *mcu);
/* For `segsim list mcus`. */
void models_list(void (*row)(const char *name, const char *summary));

#endif
