/* The findings that only the end of a run can raise. */
#ifndef SIM_BOARD_CONCLUSION_H
#define SIM_BOARD_CONCLUSION_H

#include "sim/board/state.h"

/* Raises the findings of the end, once. */
void board_conclude(struct segsim_board *board);
/* Puts into board->outlook the findings that ending the run now would add. */
void board_make_outlook(struct segsim_board *board);
/* Whether a finding still describes the board. */
bool board_finding_holds(const struct segsim_board *board, const struct finding_entry *entry);

#endif
