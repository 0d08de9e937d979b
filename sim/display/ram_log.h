/*
 * The last few pictures that a chip's RAM has asked for. The scan latches one line at a time, so
 * the drive period in which a write falls can read as a picture that is none of them.
 */
#ifndef SIM_DISPLAY_RAM_LOG_H
#define SIM_DISPLAY_RAM_LOG_H

#include "core/chip.h"

enum {
    /* One for each slot of the longest drive period. */
    RAM_LOG_SIZE = 32
};

struct ram_picture {
    int64_t from_ns;       /* of the first slot after it was written */
    uint64_t on[MAX_COMS]; /* the SEGs that are on, with bank, blink and enable applied */
};

/* All zero is a glass that has been blank since time 0. */
struct ram_log {
    struct ram_picture ring[RAM_LOG_SIZE];
    unsigned newest;
};

/* Adds the present picture, if it differs from the last in an element that is `wired`. */
void ram_log_follow(struct ram_log *log, const struct chip *chip, const uint64_t wired[MAX_COMS]);
/* The picture at that time; NULL if the log does not reach back so far. */
const struct ram_picture *ram_log_at(const struct ram_log *log, int64_t time_ns);

#endif
