#include "frontends/avr/cpu/timebase.h"

int64_t timebase_ns_at(const struct timebase *time, avr_cycle_count_t cycle)
{
    const int64_t hertz = time->avr->frequency;
    const int64_t ticks = (int64_t)(cycle - time->origin_cycle) * time->division;
    return time->origin_ns + SECONDS(ticks / hertz) + SECONDS(ticks % hertz) / hertz;
}

int64_t timebase_now_ns(const struct timebase *time)
{
    return timebase_ns_at(time, time->avr->cycle);
}

avr_cycle_count_t timebase_cycles_until(const struct timebase *time, int64_t time_ns)
{
    const int64_t hertz = time->avr->frequency;
    const int64_t ns = later(0, time_ns - time->origin_ns);
    const int64_t ticks =
        ns / SECONDS(1) * hertz + (ns % SECONDS(1) * hertz + SECONDS(1) - 1) / SECONDS(1);
    const avr_cycle_count_t cycle =
        time->origin_cycle + (avr_cycle_count_t)((ticks + time->division - 1) / time->division);
    return cycle > time->avr->cycle ? cycle - time->avr->cycle : 0;
}

static int64_t next_alarm_ns(const struct timebase *time)
{
    int64_t time_ns = NEVER;
    for (const struct alarm *alarm = time->alarms; alarm; alarm = alarm->next)
        time_ns = earlier(time_ns, alarm->time_ns);
    return time_ns;
}

static avr_cycle_count_t fire_alarms(avr_t *avr, avr_cycle_count_t when, void *context);

static void schedule(struct timebase *time)
{
    const int64_t time_ns = next_alarm_ns(time);
    if (time_ns == NEVER)
        avr_cycle_timer_cancel(time->avr, fire_alarms, time);
    else
        avr_cycle_timer_register(time->avr, timebase_cycles_until(time, time_ns), fire_alarms,
                                 time);
}

static avr_cycle_count_t fire_alarms(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct timebase *time = context;
    const int64_t now_ns = timebase_now_ns(time);
    (void)avr, (void)when;
    for (struct alarm *alarm = time->alarms; alarm; alarm = alarm->next) {
        if (alarm->time_ns <= now_ns) {
            alarm->time_ns = NEVER;
            alarm->fire(alarm->context);
        }
    }
    schedule(time);
    return 0;
}

void timebase_divide(struct timebase *time, int64_t division)
{
    if (division != time->division) {
        time->origin_ns = timebase_now_ns(time);
        time->origin_cycle = time->avr->cycle;
        time->division = division;
    }
    schedule(time);
}

void timebase_stand_still(struct timebase *time)
{
    time->origin_ns += later(0, next_alarm_ns(time) - timebase_now_ns(time));
    fire_alarms(time->avr, time->avr->cycle, time);
}

bool timebase_has_cycle_timers(const struct timebase *time)
{
    const avr_cycle_timer_slot_t *first = time->avr->cycle_timers.timer;
    return first && (first->param != time || first->next);
}

void timebase_add_alarm(struct timebase *time, struct alarm *alarm, listener_function *fire,
                        void *context)
{
    *alarm = (struct alarm){time->alarms, NEVER, fire, context};
    time->alarms = alarm;
}

void timebase_set_alarm(struct timebase *time, struct alarm *alarm, int64_t time_ns)
{
    /*
     * Postponing, as each WDR does, keeps the old cycle timer, which reschedules when it expires.
     */
    const bool is_sooner = time_ns < alarm->time_ns;
    alarm->time_ns = time_ns;
    if (is_sooner)
        schedule(time);
}
