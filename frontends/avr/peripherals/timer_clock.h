/*
 * A timer's compare output as the chips' external clock. The board is given its frequency and not
 * its edges, so it can skip quiet time. The duty cycle is taken as one half.
 */
#ifndef FRONTENDS_AVR_PERIPHERALS_TIMER_CLOCK_H
#define FRONTENDS_AVR_PERIPHERALS_TIMER_CLOCK_H

#include "frontends/avr/peripherals/timer.h"

struct timer_clock {
    const struct timers *timers;
    struct ports *ports;
    struct gpio pin;
    bool has_pin;
    int64_t millihz;
};

/* It stays at 0 Hz unless CLK is wired to a compare output. */
void timer_clock_attach(struct timer_clock *clock, struct timers *timers, struct ports *ports);

#endif
