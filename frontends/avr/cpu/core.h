/*
 * The CPU with its reset, clock prescaler and sleep modes. simavr's SLEEP is paced to the wall
 * clock, ignores SE, and keeps every clock running in every mode.
 */
#ifndef FRONTENDS_AVR_CPU_CORE_H
#define FRONTENDS_AVR_CPU_CORE_H

#include "frontends/avr/cpu/interrupts.h"
#include "frontends/avr/cpu/timebase.h"
#include "frontends/mcu/cpu.h"

/*
 * A burst is the instructions that simavr runs without checking its timers. With bursts of one
 * instruction it runs at half the speed.
 */
#define CYCLES_PER_BURST 1000

struct avr_core {
    struct cpu *cpu;
    avr_t *avr;
    const struct series *series;
    struct timebase time;
    struct registers registers;
    struct interrupts interrupts;
    enum depth depth; /* of its sleep */
    bool has_started; /* the instruction at address 0 has run since the last reset */
    avr_timer_t added_timers[ADDED_TIMERS];
    avr_regbit_t clkpce;
    struct alarm conversion; /* of the ADC, which runs on in ADC noise reduction mode */
    struct listeners on_reset, on_clock_change; /* the latter by the prescaler or a sleep */
};

/* Set its `cpu` first. */
bool core_open(struct avr_core *core, const char *mcu, uint32_t hertz, struct error *error);
void core_reset(struct avr_core *core);
/* Call when the CPU has executed SLEEP. */
void core_sleep(struct avr_core *core);
/* Advances time to the next event, or wakes the CPU. Some alarm must be set. */
void core_sleep_on(struct avr_core *core);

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

/*
 * Call last in a write after which firmware often polls. It ends the burst, since the skipper can
 * find the loop only between two. A write to a register that enables an interrupt ends it anyway.
 */
static inline void core_expect_wait(const struct avr_core *core)
{
    core->avr->run_cycle_count = 0;
}

#endif
