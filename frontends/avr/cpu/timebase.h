/*
 * Converts between the CPU's cycles and the board's time.
 *
 * simavr's cycle counter counts clk_IO. It slows with the prescaler and stops in a deep sleep, and
 * so does every timer that is set in cycles. A peripheral with a clock of its own, such as the
 * watchdog, sets an alarm in nanoseconds instead.
 */
#ifndef FRONTENDS_AVR_CPU_TIMEBASE_H
#define FRONTENDS_AVR_CPU_TIMEBASE_H

#include "frontends/avr/cpu/listeners.h"
#include "frontends/mcu/edges.h"

#include <sim_avr.h>

struct alarm {
    struct alarm *next;
    int64_t time_ns;         /* or NEVER */
    listener_function *fire; /* or NULL */
    void *context;
};

struct timebase {
    avr_t *avr;
    int64_t origin_ns;
    avr_cycle_count_t origin_cycle;
    int64_t division; /* of the clock source, by the prescaler */
    struct alarm *alarms;
};

void timebase_init(struct timebase *time, avr_t *avr, struct player *player);
/* Uses the present clock rate, so it is wrong for a cycle before the last change of rate. */
int64_t timebase_ns_at(const struct timebase *time, avr_cycle_count_t cycle);
int64_t timebase_now_ns(const struct timebase *time);
/* How many cycles it takes to reach that time. */
avr_cycle_count_t timebase_cycles_until(const struct timebase *time, int64_t time_ns);
void timebase_divide(struct timebase *time, int64_t division);
/* For a deep sleep: goes to the next alarm, which must be set, while the cycle stays as it is. */
void timebase_stand_still(struct timebase *time);
/* Whether anything but an alarm waits for a cycle. */
bool timebase_has_cycle_timers(const struct timebase *time);

void timebase_add_alarm(struct timebase *time, struct alarm *alarm, listener_function *fire,
                        void *context);
/* NEVER cancels it. */
void timebase_set_alarm(struct timebase *time, struct alarm *alarm, int64_t time_ns);

/* Empties the TWI's or SPI's list of edges. The offsets of new ones count from this cycle. */
void timebase_begin_edges(const struct timebase *time, struct edges *edges, bool connected);
/* Schedules `complete` for the last edge. It must call player_finish(). */
void timebase_await_edges(const struct timebase *time, const struct edges *edges,
                          avr_cycle_timer_t complete, void *context);

#endif
