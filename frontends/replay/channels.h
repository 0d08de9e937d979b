/* Decides which recorded channel is which pin: as the user says, or else by its usual names. */
#ifndef FRONTENDS_REPLAY_CHANNELS_H
#define FRONTENDS_REPLAY_CHANNELS_H

#include "frontends/replay/replay.h"

/* `maps` are as "scl=D0,sda=D1", and end with NULL. */
bool channels_map(struct capture_replay *replay, const char *const *maps, struct error *error);
/* The index of the wire that is this pin of any chip, or SIZE_MAX. */
size_t channels_find(const struct capture_replay *replay, enum segsim_pin name);

#endif
