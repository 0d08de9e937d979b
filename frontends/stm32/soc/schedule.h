/*
 * The microcontroller's time, and its peripherals' events. Time passes by the CPU's cycles or, in a
 * sleep, from one event to the next. Clocks have no jitter and no start-up time.
 */
#ifndef FRONTENDS_STM32_SOC_SCHEDULE_H
#define FRONTENDS_STM32_SOC_SCHEDULE_H

#include "support/units.h"

/* Counts the edges of a clock whose rate may change. Rounding errors do not add up. */
struct ticker {
    int64_t base_ns;
    uint64_t base_ticks;
    uint32_t hertz; /* 0 while the clock is stopped */
};

uint64_t ticker_count(const struct ticker *ticker, int64_t now_ns);
/* When the count is reached, or NEVER. */
int64_t ticker_time(const struct ticker *ticker, uint64_t ticks);
void ticker_set_rate(struct ticker *ticker, int64_t now_ns, uint32_t hertz);
/* How long that many edges take. A stopped clock counts as 1 Hz. */
int64_t ticks_ns(uint64_t ticks, uint32_t hertz);

struct peripheral;

struct scheduled_event {
    void (*handler)(struct peripheral *owner);
    struct peripheral *owner;
    bool needs_clocks; /* a Stop mode delays it */
    bool is_set;
    int64_t time_ns;
    struct scheduled_event *next;
};

struct stm32_schedule {
    struct ticker cpu;
    uint64_t cycles;
    uint64_t due_cycle; /* when the CPU must next check for events */
    struct scheduled_event *events;
    const struct scheduled_event *running;
    int64_t running_ns;
    bool is_stopped;                      /* in a Stop mode */
    int64_t stopped_since_ns, stopped_ns; /* the latter is the sum of all earlier stops */
};

/* In an event's handler this is the event's time, though the CPU may be a few cycles further. */
int64_t schedule_now(const struct stm32_schedule *schedule);
/* NEVER cancels the event. */
void schedule_set(struct stm32_schedule *schedule, struct scheduled_event *event, int64_t time_ns);
int64_t schedule_next(const struct stm32_schedule *schedule);
/* Runs the first event that is due, and returns whether there was one. */
bool schedule_run_next(struct stm32_schedule *schedule);
void schedule_set_rate(struct stm32_schedule *schedule, uint32_t hertz);
void schedule_sleep_until(struct stm32_schedule *schedule, int64_t time_ns);
void schedule_stop_clocks(struct stm32_schedule *schedule, bool stopped);

#endif
