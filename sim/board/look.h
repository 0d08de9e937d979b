/*
 * Whether the meters have seen the last change to the chips, and what a caller who looks at the
 * glass is shown if they have not. Scenarios, the C functions and Python all ask here.
 */
#ifndef SIM_BOARD_LOOK_H
#define SIM_BOARD_LOOK_H

#include "sim/board/state.h"

/* Call for anything that reaches the chips: traffic, a pin, a supply, a clock, the temperature. */
static inline void board_note_change(struct segsim_board *board)
{
    board->changed_ns = board_now_ns(board);
    board->has_waited = false;
    board->preview_ns = LONG_AGO;
}

/* Whether the glass is yet to follow a change to the chips, and the caller has not waited. */
bool board_needs_settling(const struct segsim_board *board);
/*
 * The scene to answer a caller from. If the board needs settling, that is a copy whose meters have
 * run on for a period; the board's time stays as it is. It lasts until the next call.
 */
const struct scene *board_scene_to_read(struct segsim_board *board);
/* The same for what is lit. The copy also takes the place of a reading that mixes two pictures. */
const struct scene *board_scene_to_show(struct segsim_board *board);
/* For readings that are sorted by the RAM: the copy, if a period has been read of an older RAM. */
const struct scene *board_scene_of_ram(struct segsim_board *board);
/* Now; but if the board needs settling and the liquid has yet to begin, as it will be. */
double board_darkness(struct segsim_board *board, struct element element);

#endif
