/*
 * Relates the CPU's cycles to the board's time.
 *
 * simavr's count of cycles is that of clk_IO. It slows with the prescaler and stands still in a
 * deep sleep, and so does all that is timed in cycles. What has a clock of its own sets an alarm
 * instead.
 */
#ifndef FRONTENDS_AVR_CPU_TIMEBASE_H
#define FRONTENDS_AVR_CPU_TIMEBASE_H

#include "frontends/avr/cpu/listeners.h"
#include "support/units.h"

#include <sim_avr.h>

struct alarm {
    struct alarm *next;
    int64_t time_ns; /* or NEVER */
    listener_function *ring;
    void *context;
};

struct timebase {
    avr_t *avr;
    int64_t origin_ns;
    avr_cycle_count_t origin_cycle;
    int64_t division; /* of the clock source, by the prescaler */
    struct alarm *alarms;
};

/* At the present rate, which for a cycle before the last change of rate is not the true time. */
int64_t timebase_ns_at(const struct timebase *time, avr_cycle_count_t cycle);
int64_t timebase_now_ns(const struct timebase *time);
/* How many cycles it takes to reach that time. */
avr_cycle_count_t timebase_cycles_until(const struct timebase *time, int64_t time_ns);
void timebase_divide(struct timebase *time, int64_t division);
/* Passes the time to the next alarm without a cycle, and rings it. One must be set. */
void timebase_stand_still(struct timebase *time);
/* Whether anything but an alarm waits for a cycle. */
bool timebase_has_cycle_timers(const struct timebase *time);

void timebase_add_alarm(struct timebase *time, struct alarm *alarm, listener_function *ring,
                        void *context);
/* NEVER takes it back. */
void timebase_set_alarm(struct timebase *time, struct alarm *alarm, int64_t time_ns);

#endif
