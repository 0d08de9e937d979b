/*
 * The Timer/Counters: their registers, clocks and pins. simavr's have no phase-correct PWM, forget
 * their count when they are stopped, and in 1.6 clear every flag at any write to TIFR.
 *
 * A timer schedules an event for each match, top and overflow, and each event ends a skip. So a
 * timer whose events would only set flags that are set already is left "unwatched", and is brought
 * up to date when that changes. Arduino starts every timer, and most sketches use only one.
 */
#ifndef FRONTENDS_AVR_PERIPHERALS_TIMER_H
#define FRONTENDS_AVR_PERIPHERALS_TIMER_H

#include "frontends/avr/peripherals/ports.h"
#include "frontends/avr/peripherals/tcnt.h"

#include <avr_timer.h>

#define MAX_TIMERS 6

enum timer_source {
    FROM_NOTHING,
    FROM_CLK_IO,
    FROM_CRYSTAL,
    FROM_FALLING_EDGES,
    FROM_RISING_EDGES,
};

struct timer {
    struct avr_core *core;
    struct ports *ports;
    struct timers *all;
    avr_timer_t *registers;
    struct tcnt tcnt;
    uint8_t temp; /* the high byte of a 16-bit access */

    enum timer_source source;
    unsigned shift;     /* of its prescaler */
    int64_t tick;       /* of the source, at which it last counted */
    int64_t event_tick; /* before which nothing happens but counting */
    int64_t lost_ns;    /* for which its crystal has stood still */
    int64_t paused_ns;  /* when the crystal stopped, or NEVER */
    struct alarm alarm;
    bool is_unwatched;
    bool was_read; /* since the last event */

    struct gpio outputs[COMPARE_UNITS], t_pin, icp_pin;
    avr_regbit_t foc[COMPARE_UNITS];
    enum logic shown[COMPARE_UNITS];
    bool t_was_high, icp_was_high;
    struct listeners on_match_a;
};

struct timers {
    size_t count;
    struct timer list[MAX_TIMERS];
    struct gpio clk_pin; /* the compare output that is wired to the chips' CLK, if any */
    bool may_skip, drives_clk;
    int64_t clk_millihz;
};

void timers_attach(struct timers *timers, struct ports *ports, bool may_skip);
/* Makes each timer schedule its next event. */
void timers_watch(struct timers *timers);
/* TCNTn at a cycle that is to come, but before the next event. The timer must be watched. */
uint16_t timer_count_at(const struct timer *timer, avr_cycle_count_t cycle);

#endif
