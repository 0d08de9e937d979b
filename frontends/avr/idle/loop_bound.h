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
 * so the proof may fail for a good span but never passes a bad one. Operations that pass a carry
 * along, as ADD and ADC do, are taken together as one sum of words. By single bytes, every span in
 * which a low byte wraps would be too wide.
 *
 * A skip sets only the counters and the cycle. All other values that vary are computed from those
 * of the last few iterations, so really running `last_iterations` more brings them up to date. A
 * value that depends on its own past and is no counter, such as a checksum, prevents the skip.
 */
#ifndef FRONTENDS_AVR_IDLE_LOOP_BOUND_H
#define FRONTENDS_AVR_IDLE_LOOP_BOUND_H

#include "frontends/avr/idle/loop_trace.h"

#define MAX_CHECKS 96
/* Of the top byte of a counter or a word. */
#define MAX_SHIFT 24
/* Four bytes on each side, and a carry. */
#define MAX_TERMS 9

struct interval {
    int64_t low, high;
};

/* One byte of a counter. In iteration k it is the low byte of (first + k * step) >> shift. */
struct loop_counter {
    int64_t first, step;
    unsigned shift;
    bool sets_z_as_one; /* Z is set only if this byte and all below it are 0 */
};

/* A varying sum or difference, together with those whose carry it takes. Indices are 0 for none. */
struct loop_word {
    uint16_t below; /* the operation whose carry it takes */
    unsigned shift;
    /* For LEFT and RIGHT: the operation whose word has just that operand's bytes, in order. */
    uint16_t sources[RIGHT + 1];
    struct interval result;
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
    bool must_not_be_zero; /* a guard leaves the loop when this counter gets to 0 */
    struct loop_counter counter;
    struct loop_word word;
    unsigned wanted; /* a bit for each output that a guard depends on */
    struct interval outputs[OUTPUT_COUNT];
};

/* An operation whose intervals must be evaluated for each span. */
struct loop_check {
    const struct operation *operation;
    struct operation_analysis *analysis;
    const struct interval *operands[ARITHMETIC_OPERANDS];
    struct interval constants[ARITHMETIC_OPERANDS];
    /* A word, before it wraps, is the sum of these terms. */
    unsigned varying_count, invariant_count;
    struct {
        const struct interval *value;
        int64_t factor;
    } varying[MAX_TERMS];
    struct {
        const uint8_t *value;
        int64_t factor;
    } invariant[MAX_TERMS];
    int64_t invariant_sum;
};

struct loop_bound {
    const struct loop_trace *trace;
    /* How many proven iterations must really run after a skip: the greatest age, and at least 1. */
    unsigned last_iterations;
    unsigned cost; /* operations evaluated, for the skipper's statistics */
    unsigned counter_count, check_count;
    uint16_t counting[MAX_LOCATIONS]; /* the operations that step the bytes of counters */
    struct operation_analysis analyses[MAX_OPERATIONS];
    struct loop_check checks[MAX_CHECKS];
};

/* Call when the trace has ended. False if the loop's values do not allow a skip. */
bool loop_bound_analyse(struct loop_bound *bound, const struct loop_trace *trace);
/* Call when the trace has been replayed. False if the analysis does not fit its new values. */
bool loop_bound_renew(struct loop_bound *bound);
/* How many iterations after the trace's take its path, up to `most`. */
uint32_t loop_bound_prove(struct loop_bound *bound, uint32_t most);
/* Sets the cycle and the counters to those at the head of an iteration. The trace's is number 0. */
void loop_bound_skip_to(const struct loop_bound *bound, uint32_t iteration);

/* For loop_bound.c and intervals.c. */

static inline bool is_sum(const struct operation *operation)
{
    return operation->kind == OP_ADD || operation->kind == OP_SUBTRACT;
}

/* In that iteration. Its low byte is the counter's byte. */
static inline int64_t counter_at(const struct loop_counter *counter, uint32_t iteration)
{
    /* To subtract 0xFFFF from a word is to add 1, and the smaller step wraps round less often. */
    const unsigned unused = 64 - 8 - counter->shift;
    const int64_t step = (int64_t)((uint64_t)counter->step << unused) >> unused;
    return (counter->first + step * iteration) >> counter->shift;
}

/* Adds the check of an operation, and marks as wanted what it needs. Later operations go first. */
void intervals_add_check(struct loop_bound *bound, unsigned number);
/* Call before the first span, and again whenever the trace has got new values. */
void intervals_take_invariants(struct loop_bound *bound);
/* Whether iterations `first` to `last` are certain to take the traced path. */
bool intervals_prove_span(struct loop_bound *bound, uint32_t first, uint32_t last);

#endif
