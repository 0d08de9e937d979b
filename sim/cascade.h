/*
 * Chips with a SYNC pin that run from one clock are a cascade: those strapped for an external
 * clock, and the first that has its own. They share SYNC, and a glass across them has its
 * backplanes on the first.
 */
#ifndef SIM_CASCADE_H
#define SIM_CASCADE_H

#include "sim/board.h"

bool cascade_has(const struct segsim_board *board, const struct device *device);
/* The level of the SYNC wire at a chip. */
bool cascade_sync_is_high(const struct segsim_board *board, const struct device *device);
/* Lets a chip that asserts SYNC realign the rest, and sets board->sync_ns. */
void cascade_align(struct segsim_board *board);

#endif
