/* Tells the transfers apart in a table that has nothing but its times to show where they end. */
#ifndef FRONTENDS_REPLAY_GAPS_H
#define FRONTENDS_REPLAY_GAPS_H

#include "frontends/replay/replay.h"

/* From the first steps, once the form of the addresses is known. Says what it has chosen. */
void gaps_choose(struct capture_replay *replay);
/* Whether this step is the first byte after such an end. */
bool gaps_end_before(const struct capture_replay *replay, const struct capture_step *step);

#endif
