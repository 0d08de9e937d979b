/*
 * What a sweep needs beyond the waveforms: the levels' tolerance and the liquid's thresholds. A
 * figure that is assumed gets a note, and is an error where a check would rest on it.
 */
#ifndef SIM_SWEEP_ASSUMPTIONS_H
#define SIM_SWEEP_ASSUMPTIONS_H

#include "core/part.h"
#include "sim/sweep/table.h"

/* Adds a line, unless the notes already have it. */
void sweep_note(struct sweep *sweep, const char *format, ...) PRINTF_LIKE(2);
/* Whether there is a glass or a threshold to find a V_LCD for. */
bool sweep_has_liquid(const struct sweep *sweep);
bool assume_thresholds(struct sweep *sweep, struct error *error);
bool assume_level_error(struct sweep *sweep, const struct part *part,
                        struct level_error *level_error, struct error *error);

#endif
