/* Measures the rows of <segsim/sweep.h>. */
#ifndef SIM_SWEEP_SWEEP_H
#define SIM_SWEEP_SWEEP_H

#include "sim/sweep/table.h"

/* Adds the rows of one chip, described as for segsim_add_chip(). */
bool sweep_chip(struct sweep *sweep, const char *description, struct error *error);
void sweep_free(struct sweep *sweep);

#endif
