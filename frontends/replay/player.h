/* Plays a capture into a board, step by step. */
#ifndef FRONTENDS_REPLAY_PLAYER_H
#define FRONTENDS_REPLAY_PLAYER_H

#include "frontends/replay/replay.h"

struct replay_options {
    const char *const *maps; /* "scl=D0,sda=D1"; ends with NULL */
    unsigned address_bits;   /* 7, 8, or 0 to work it out */
    int64_t sample_millihz;  /* or 0 */
    const char *preset;      /* or NULL */
};

/* `replay` has its board, and is otherwise zero. Close it either way, before the board is freed. */
bool replay_open(struct capture_replay *replay, const char *path,
                 const struct replay_options *options, struct error *error);
void replay_close(struct capture_replay *replay);
/* Plays up to until_ns, or some thousands of steps. */
bool replay_run(struct capture_replay *replay, int64_t until_ns, bool *ended, struct error *error);

#endif
