/*
 * Skips the iterations of a loop in which the firmware only waits, as in delay() or while it polls
 * a flag. The CPU ends in exactly the state, and at the cycle, that running them would give.
 *
 * 1. Search. From time to time the CPU stops at the head of each loop that it passes, as code.h
 *    describes. A loop is tried when the CPU comes to it again, or at once if it has been skipped
 *    before. The CPU runs freely through handlers, and from one poll to the next.
 * 2. Trace. It is single-stepped through one iteration, until PC, SP and the I flag are as they
 *    were at the head. loop_trace.h records the data flow. The traces of the last few loops are
 *    kept, and a loop that has one is not traced again: its trace is replayed.
 * 3. Prove. loop_bound.h finds how many more iterations are certain to take the same path.
 * 4. Skip. The cycle and the loop's counters are advanced over those, except for the last few.
 *    These really run, and so recompute all other registers, flags and RAM.
 *
 * This is exact because a traced iteration changes nothing outside the CPU and the RAM, and because
 * the proven iterations all end by the next event. Only an event can raise an interrupt or change a
 * register that the loop polls; a register that changes without one reports when it will.
 *
 * Costs and back-off times only decide which loops are tried. They affect speed, never results.
 */
#ifndef FRONTENDS_AVR_IDLE_SKIPPER_H
#define FRONTENDS_AVR_IDLE_SKIPPER_H

#include "frontends/avr/idle/loop_bound.h"
#include "frontends/mcu/loops/backoff.h"

#define LOOP_SLOTS 1024
#define KEPT_LOOPS 8

/* Statistics of the loops whose heads hash to one slot. */
struct loop_statistics {
    uint32_t last_search; /* in which the CPU came to one of them */
    /* Of the last attempt that was worth it. */
    uint32_t head;
    avr_cycle_count_t cost;
    struct backoff backoff;
};

struct traced_loop {
    avr_cycle_count_t last_skipped; /* 0 if the trace is not kept */
    unsigned failed_replays;        /* in a row */
    struct loop_trace trace;
    struct loop_bound bound;
};

struct skipper {
    struct avr_core *core;
    const struct code *code;
    avr_cycle_count_t next_step; /* the skipper acts between any two bursts from this cycle on */
    avr_cycle_count_t burst_end; /* a burst may run past that, up to this one */
    enum {
        BACKING_OFF,
        APPROACHING, /* running freely from one poll to the next */
        SEARCHING,
        TRACING
    } phase;
    unsigned steps;    /* in this phase */
    uint32_t searches; /* that have begun */
    bool has_polled;   /* the last skip was of a loop that polled a register up to an event */

    /* The loop that is being tried, and the state at its head. */
    struct traced_loop *loop;
    bool had_interrupt_pending;
    avr_cycle_count_t event;

    /*
     * In units of the time that simavr takes for a cycle: the cost of this attempt, and by how much
     * recent attempts have cost more than they saved. A failed attempt is followed by a pause of
     * `deficit` cycles.
     */
    int64_t cost, deficit;
    struct loop_statistics statistics[LOOP_SLOTS];
    avr_cycle_count_t skipped_cycles;
    uint64_t replays; /* that have succeeded */

    struct traced_loop loops[KEPT_LOOPS];
};

void skipper_attach(struct skipper *skipper, const struct code *code, const struct timers *timers,
                    bool may_skip);
/* Abandons the attempt. Call when instructions have run without skipper_before_burst(). */
void skipper_lose_track(struct skipper *skipper);
void skipper_step(struct skipper *skipper);

/* Call before each of simavr's bursts. Returns the most cycles that it may run; at least 1. */
static inline avr_cycle_count_t skipper_before_burst(struct skipper *skipper)
{
    if (skipper->core->avr->cycle >= skipper->next_step)
        skipper_step(skipper);
    return (skipper->burst_end > skipper->next_step ? skipper->burst_end : skipper->next_step) -
           skipper->core->avr->cycle;
}

#endif
