/*
 * Proves how many of the rounds that follow a noted one take the same way through the program.
 *
 * Most values are the same in each round. The others come from a counter, to which each round adds
 * the same, or from a timer's count. Over a span of rounds each of those lies in a known range, and
 * so does all that is computed from them. If those ranges decide every branch, the span is proven.
 */
#ifndef FRONTENDS_AVR_IDLE_LOOP_BOUND_H
#define FRONTENDS_AVR_IDLE_LOOP_BOUND_H

#include "frontends/avr/idle/loop_trace.h"

enum {
    MAX_CHECKS = 96
};

struct bounds {
    int low, high;
};

/* In round k, a byte of a counter is that of first + k * step which `shift` bits are below. */
struct loop_counter {
    int64_t first, step;
    unsigned shift;
    bool sets_z_as_one; /* Z is set only if this byte and all below it are 0 */
};

/* What is found out about an operation. */
struct insight {
    /*
     * 0 if its outputs are the same in each round, and 1 if they follow from the round's number.
     * Each round through which a value has been handed down adds one.
     */
    unsigned age;
    bool is_counter;
    struct loop_counter counter;
    unsigned wanted; /* the outputs on which the way hangs */
    struct bounds outputs[OUTPUT_COUNT];
};

/* An operation that has to be worked out for each span. */
struct loop_condition {
    const struct operation *operation;
    struct insight *insight;
    const struct bounds *operands[ARITHMETIC_OPERANDS];
    struct bounds constants[ARITHMETIC_OPERANDS];
};

struct loop_bound {
    const struct loop_trace *round;
    avr_cycle_count_t cycles; /* of a round */
    /* So many must really run after a skip, to bring all but the counters up to date. */
    unsigned last_rounds;
    uint32_t most;   /* rounds that may be alike */
    unsigned effort; /* checks that were worked out */
    unsigned check_count;
    struct insight insights[MAX_OPERATIONS];
    struct loop_condition checks[MAX_CHECKS];
};

/* Call as the round ends. Returns how many more are sure to be like it, up to `most`. */
uint32_t loop_bound_make(struct loop_bound *forecast, const struct loop_trace *round,
                         uint32_t most);
/* Moves the cycle and the counters on by so many of those. */
void loop_bound_skip(const struct loop_bound *forecast, uint32_t rounds);

#endif
