/*
 * Leaves a loop alone after an attempt to skip it has not been worth its cost, and for longer after
 * each further one. This affects only the speed. All times are in cycles.
 */
#ifndef FRONTENDS_MCU_LOOPS_BACKOFF_H
#define FRONTENDS_MCU_LOOPS_BACKOFF_H

#include "support/units.h"

/* All zero at first, and after an attempt that was worth it. */
struct backoff {
    uint64_t until;
    uint32_t next_pause;
};

static inline bool backoff_is_over(const struct backoff *backoff, uint64_t now)
{
    return now >= backoff->until;
}

/*
 * The first failure has no pause, since the loop may just have come to its end. The second has the
 * shortest.
 */
static inline void backoff_note_failure(struct backoff *backoff, uint64_t now, int64_t shortest,
                                        int64_t longest)
{
    backoff->until = now + backoff->next_pause;
    backoff->next_pause = (uint32_t)earlier(4 * (int64_t)backoff->next_pause + shortest, longest);
}

#endif
