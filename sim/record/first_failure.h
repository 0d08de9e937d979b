/* Finds the transfer to look at when a display never came on. It goes by the wires alone. */
#ifndef SIM_RECORD_FIRST_FAILURE_H
#define SIM_RECORD_FIRST_FAILURE_H

#include "core/chip.h"

/* The time of a transfer's first bytes, or of all if it is short. */
struct transfer_span {
    bool is_seen;
    int64_t from_ns, to_ns;
    int64_t failed_ns; /* or NEVER */
};

/* All zero is before any traffic. */
struct first_failure {
    struct transfer_span open, first, first_with_data, first_failed;
    unsigned bytes;        /* of the open transfer */
    unsigned next_address; /* that a bus scan would call */
    unsigned rising_calls; /* in a row */
    bool failed_in_calls;  /* first_failed is one of them */
};

void first_failure_follow(struct first_failure *first_failure, const struct bus_event *event);
/*
 * The first transfer that was refused, cut off in a byte, or sent to a chip that could not listen.
 * Else the first with data, or else the first of all.
 */
struct transfer_span first_failure_transfer(const struct first_failure *first_failure);

#endif
