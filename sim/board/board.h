/* Makes a board, joins its parts, and ends its run. Errors are left in the board. */
#ifndef SIM_BOARD_BOARD_H
#define SIM_BOARD_BOARD_H

#include "sim/board/time.h"

/* NULL without memory. */
struct segsim_board *board_new(uint64_t seed);
void board_free(struct segsim_board *board);

bool board_add_chip(struct segsim_board *board, const char *description);
/* Takes the glass over, even on failure. A glass of NULL is a failure already described. */
bool board_set_glass(struct segsim_board *board, struct glass *glass);
void board_set_temperature(struct segsim_board *board, double celsius);
bool board_allow(struct segsim_board *board, const char *id);
/* NULL with an error. */
struct device *board_add_device(struct segsim_board *board, const char *description);

/* Raises the findings of the end, once. */
void board_conclude(struct segsim_board *board);
/* Puts into board->outlook the findings that ending the run now would add. */
void board_make_outlook(struct segsim_board *board);
/* Whether a finding still describes the board. */
bool board_finding_holds(const struct segsim_board *board, const struct finding_entry *entry);

#endif
