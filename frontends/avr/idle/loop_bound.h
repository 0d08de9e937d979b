/*
 * Proves how many iterations after a traced one take the same path, and so the same number of
 * cycles.
 *
 * The path depends only on the trace's guards. Each value that reaches a guard is one of these:
 * - invariant: the same in each iteration, so it needs no check;
 * - a counter, of up to four bytes, to which each iteration adds the same step;
 * - a timer's count, which follows from the cycle;
 * - computed from those.
 *
 * Over a span of iterations, counters and timers lie in known intervals. Interval arithmetic
 * carries these through the operations. If each guard's interval is the one value that it had in
 * the trace, the whole span takes the same path. An interval may be too wide but never too narrow,
 * so the proof may fail for a good span but never passes a bad one.
 *
 * A skip sets only the counters and the cycle. All other values that vary are computed from those
 * of the last few iterations, so really running `last_iterations` more brings them up to date. A
 * value that depends on its own past and is no counter, such as a checksum, prevents the skip.
 */
#ifndef FRONTENDS_AVR_IDLE_LOOP_BOUND_H
#define FRONTENDS_AVR_IDLE_LOOP_BOUND_H

#include "frontends/avr/idle/loop_trace.h"

#define MAX_CHECKS 96

struct interval {
    int low, high;
};

/* One byte of a counter. In iteration k it is the low byte of (first + k * step) >> shift. */
struct loop_counter {
    int64_t first, step;
    unsigned shift;
    bool sets_z_as_one; /* Z is set only if this byte and all below it are 0 */
};

/* What the analysis has found out about one operation of the trace. */
struct operation_analysis {
    /*
     * How many iterations must run before its outputs are right again after a skip. 0: they are
     * invariant. 1: they follow from this iteration's counters and timers. Each time that a value
     * is carried over to the next iteration adds 1.
     */
    unsigned age;
    bool is_counter;
    struct loop_counter counter;
    unsigned wanted; /* a bit for each output that a guard depends on */
    struct interval outputs[OUTPUT_COUNT];
};

/* An operation whose intervals must be evaluated for each span. */
struct loop_check {
    const struct operation *operation;
    struct operation_analysis *analysis;
    const struct interval *operands[ARITHMETIC_OPERANDS];
    struct interval constants[ARITHMETIC_OPERANDS];
};

struct loop_bound {
    const struct loop_trace *trace;
    avr_cycle_count_t cycles; /* of one iteration */
    /* How many proven iterations must really run after a skip: the greatest age, and at least 1. */
    unsigned last_iterations;
    uint32_t most; /* an upper limit on the iterations to prove */
    unsigned cost; /* operations evaluated, for the skipper's statistics */
    unsigned check_count;
    struct operation_analysis analyses[MAX_OPERATIONS];
    struct loop_check checks[MAX_CHECKS];
};

/* Call when the traced iteration has ended. Returns how many more take its path, up to `most`. */
uint32_t loop_bound_make(struct loop_bound *bound, const struct loop_trace *trace, uint32_t most);
/* Advances the cycle and the counters by that many iterations. */
void loop_bound_skip(const struct loop_bound *bound, uint32_t iterations);

#endif
