/* Guesses what an analyser's table does not state, from its first steps, and notes each guess. */
#ifndef FRONTENDS_REPLAY_TABLE_FORMAT_H
#define FRONTENDS_REPLAY_TABLE_FORMAT_H

#include "frontends/replay/replay.h"

/* Sets `address_bits` unless the user has, and `table.gap_ns` if no row marks a transfer's end. */
bool table_format_guess(struct capture_replay *replay, struct error *error);

#endif
