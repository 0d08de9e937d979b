/* A scenario that stands for what happened before the analyser was attached. */
#ifndef FRONTENDS_REPLAY_PRESET_H
#define FRONTENDS_REPLAY_PRESET_H

#include "frontends/replay/replay.h"

/* The caller frees replay->preset, before the board. */
bool preset_load(struct capture_replay *replay, const char *path, struct error *error);
/* Runs it up to until_ns, or some statements further. A failed expectation is an error. */
bool preset_run(const struct capture_replay *replay, int64_t until_ns, bool *ended,
                struct error *error);

#endif
