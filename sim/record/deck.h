/* The last drive period and the glass, as a deck for ngspice. docs/spice.md describes it. */
#ifndef SIM_RECORD_DECK_H
#define SIM_RECORD_DECK_H

#include "sim/display/scene.h"

/* `probes` are the names of the elements to measure. It is NULL, or ends with NULL. */
bool deck_write(const struct scene *scene, const char *const *probes, struct text *deck,
                struct error *error);

#endif
