/*
 * Writes what happens on a board as a scenario: the traffic for its chips with the recorded answers
 * as expectations, the pauses between, RST and the external clock, and the final picture.
 */
#ifndef SIM_RECORD_TRANSCRIPT_H
#define SIM_RECORD_TRANSCRIPT_H

#include "sim/bus/pins.h"
#include "sim/diagnosis/monitor.h"
#include "sim/display/scene.h"

#include <stdio.h>

struct transcript;

/* `path` is where the stream will be kept, from where the glass is named. NULL without memory. */
struct transcript *transcript_open(const struct pins *pins, const struct scene *scene,
                                   const struct monitor *monitor, uint64_t seed, FILE *stream,
                                   const char *path);
/* Writes the final picture, if `complete`, and frees it. */
void transcript_close(struct transcript *transcript, bool complete);

/* Adds the statements that wait for a picture and check it; also for `shown`, if it reads so. */
void transcript_add_checks(const struct scene *scene, const char *shown, bool by_label,
                           struct text *text);

#endif
