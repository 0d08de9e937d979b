/* The microcontroller's time. It passes by the CPU's cycles, or in a sleep from alarm to alarm. */
#ifndef FRONTENDS_STM32_SOC_SCHEDULE_H
#define FRONTENDS_STM32_SOC_SCHEDULE_H

#include "support/units.h"

/* Counts the edges of a clock whose rate may change. Edge k is computed from k, so nothing drifts.
 */
struct ticker {
    int64_t base_ns;
    uint64_t base_ticks;
    uint32_t hertz; /* 0 while it stands still */
};

uint64_t ticker_count(const struct ticker *ticker, int64_t now_ns);
/* When the count is reached, or NEVER. */
int64_t ticker_time(const struct ticker *ticker, uint64_t ticks);
void ticker_set_rate(struct ticker *ticker, int64_t now_ns, uint32_t hertz);
/* How long that many edges take. A clock that stands still counts as 1 Hz. */
int64_t ticks_ns(uint64_t ticks, uint32_t hertz);

struct scheduled_event {
    void (*ring)(void *context);
    void *context;
    bool needs_clocks; /* a Stop mode puts it off */
    bool is_set;
    int64_t time_ns;
    struct scheduled_event *next;
};

struct schedule {
    struct ticker cpu;
    uint64_t cycles;
    uint64_t due_cycle; /* when the CPU must next look up from its instructions */
    struct scheduled_event *alarms;
    const struct scheduled_event *ringing;
    int64_t ringing_ns;
    bool is_stopped;                      /* in a Stop mode */
    int64_t stopped_since_ns, stopped_ns; /* the latter adds up those that are over */
};

/* While an alarm rings it is that alarm's time, though the CPU may be a few cycles further. */
int64_t schedule_now(const struct schedule *schedule);
/* NEVER takes it off. */
void schedule_set(struct schedule *schedule, struct scheduled_event *alarm, int64_t time_ns);
int64_t schedule_next(const struct schedule *schedule);
/* Rings the first alarm that is due, and says whether there was one. */
bool schedule_ring(struct schedule *schedule);
void schedule_set_rate(struct schedule *schedule, uint32_t hertz);
void schedule_sleep_until(struct schedule *schedule, int64_t time_ns);
void schedule_stop_clocks(struct schedule *schedule, bool stopped);

#endif
