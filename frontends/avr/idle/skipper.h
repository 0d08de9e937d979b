/*
 * Skips the rounds of a loop in which the firmware only waits.
 *
 * Now and then it has the CPU run singly to the head of a loop, and notes one round from there. It
 * then skips the rounds that are proven to be alike, but for the last, and never past an event. So
 * whatever happens finds the CPU just as if it had run them all.
 */
#ifndef FRONTENDS_AVR_IDLE_SKIPPER_H
#define FRONTENDS_AVR_IDLE_SKIPPER_H

#include "frontends/avr/idle/loop_bound.h"

enum {
    HEAD_COUNT = 64
};

/* What is remembered of the loops that begin at some addresses. */
struct head {
    avr_cycle_count_t effort; /* of the last look that paid */
    /* One that was not worth its effort is passed over for longer each time. */
    avr_cycle_count_t rest, resting_until;
};

struct skipper {
    struct avr_core *core;
    avr_cycle_count_t next_look;
    enum {
        RESTING,
        SEEKING,
        NOTING
    } phase;
    unsigned steps; /* in this phase */
    uint32_t last_pc;

    /* As the round began. */
    uint32_t pc;
    unsigned stack_pointer;
    bool had_interrupts_on, is_asked;
    avr_cycle_count_t event;

    /* In cycles that simavr would run in the time. Looks become rare while they do not pay. */
    int64_t effort, debt;
    struct head heads[HEAD_COUNT];
    avr_cycle_count_t skipped_cycles;

    struct loop_trace round;
    struct loop_bound forecast;
};

void skipper_attach(struct skipper *skipper, const struct code *code, const struct timers *timers,
                    bool may_skip);
/* Call when instructions have run that it was not asked about. */
void skipper_lose_track(struct skipper *skipper);
void skipper_look(struct skipper *skipper);

/* Call before each of simavr's bursts. Returns for how many cycles that may run; at least 1. */
static inline avr_cycle_count_t skipper_go_on(struct skipper *skipper)
{
    if (skipper->core->avr->cycle >= skipper->next_look)
        skipper_look(skipper);
    return skipper->next_look - skipper->core->avr->cycle;
}

#endif
