/* Plays an analyser's bytes through the board's own controllers. */
#ifndef FRONTENDS_REPLAY_TABLE_H
#define FRONTENDS_REPLAY_TABLE_H

#include "frontends/replay/replay.h"

/* Whether the board has the table's bus. */
bool table_check_board(struct capture_replay *replay, struct error *error);
void table_begin(const struct capture_replay *replay);
/* Call when a step has been read, before time passes up to it. */
void table_before_step(struct capture_replay *replay, const struct capture_step *step);
bool table_play(struct capture_replay *replay, const struct capture_step *step,
                struct error *error);
void table_end(struct capture_replay *replay);

#endif
