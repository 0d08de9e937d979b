/*
 * Writes what happens on a board as a scenario: the traffic for its chips with the recorded answers
 * as expectations, the pauses between, RST and the external clock, and the final picture.
 */
#ifndef SIM_SCENARIO_TRANSCRIPT_H
#define SIM_SCENARIO_TRANSCRIPT_H

#include "sim/board.h"

#include <stdio.h>

struct transcript;

/* `path` is where the stream will be kept, from where the glass is named. NULL without memory. */
struct transcript *transcript_begin(struct segsim_board *board, FILE *stream, const char *path);
void transcript_end(struct transcript *transcript);
void transcript_free(struct transcript *transcript);

#endif
