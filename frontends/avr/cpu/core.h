/* The CPU and what every peripheral needs of it. */
#ifndef FRONTENDS_AVR_CPU_CORE_H
#define FRONTENDS_AVR_CPU_CORE_H

#include "frontends/avr/cpu/interrupts.h"
#include "frontends/avr/cpu/timebase.h"

/*
 * A burst is the instructions that simavr runs without checking its timers. With bursts of one
 * instruction it runs at half the speed.
 */
#define CYCLES_PER_BURST 1000

struct avr_core {
    avr_t *avr;
    const struct series *series;
    struct timebase time;
    struct registers registers;
    struct interrupts interrupts;
    enum depth depth; /* of its sleep */

    struct listeners on_reset;
    /* Before and after the prescaler or a sleep changes the clocks. */
    struct listeners before_clock_change, after_clock_change;
};

bool core_open(struct avr_core *core, const char *mcu, uint32_t hertz, struct error *error);
void core_close(struct avr_core *core);
/* Call when all the peripherals are attached. The first cycle is at `start_ns`. */
void core_power_on(struct avr_core *core, int64_t start_ns);
void core_reset(struct avr_core *core);
void core_set_clocks(struct avr_core *core, enum depth depth, int64_t division);

/* Nothing but the CPU acts before this cycle. While the CPU runs, some timer is always pending. */
static inline avr_cycle_count_t core_next_event(const struct avr_core *core)
{
    const avr_t *avr = core->avr;
    return avr->cycle_timers.timer ? avr->cycle_timers.timer->when : avr->cycle;
}

/*
 * Call before each burst. Sets the limit too, from which simavr recomputes the count when an
 * instruction sets a timer.
 */
static inline void core_limit_burst(struct avr_core *core, avr_cycle_count_t most)
{
    avr_t *avr = core->avr;
    const avr_cycle_count_t event = core_next_event(core);
    const avr_cycle_count_t to_event = event > avr->cycle ? event - avr->cycle : 1;
    avr->run_cycle_limit = most < CYCLES_PER_BURST ? most : CYCLES_PER_BURST;
    avr->run_cycle_count = to_event < avr->run_cycle_limit ? to_event : avr->run_cycle_limit;
}

#endif
