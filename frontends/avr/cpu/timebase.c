#include "frontends/avr/cpu/timebase.h"

int64_t timebase_ns_at(const struct timebase *time, avr_cycle_count_t cycle)
{
    const int64_t hertz = time->avr->frequency;
    const int64_t ticks = (int64_t)(cycle - time->origin_cycle) * time->division;
    /* One division is enough for as long as the product fits. */
    if (ticks <= INT64_MAX / SECONDS(1) && ticks >= 0)
        return time->origin_ns + SECONDS(ticks) / hertz;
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
            if (alarm->fire)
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
    /* To postpone, as each WDR does, keep the cycle timer: it reschedules when it expires. */
    const bool is_sooner = time_ns < alarm->time_ns;
    alarm->time_ns = time_ns;
    if (is_sooner)
        schedule(time);
}

static int64_t player_now_ns(const void *time)
{
    return timebase_now_ns(time);
}

static int64_t edge_ns(const void *clock, const struct edges *edges, int64_t offset_ns)
{
    const struct timebase *time = clock;
    if (time->division != edges->division)
        offset_ns = offset_ns * time->division / edges->division;
    return timebase_ns_at(time, edges->began) + offset_ns;
}

void timebase_init(struct timebase *time, avr_t *avr, struct player *player)
{
    *time = (struct timebase){.avr = avr, .division = 1};
    *player = (struct player){.clock = time, .now_ns = player_now_ns, .edge_ns = edge_ns};
}

void timebase_begin_edges(const struct timebase *time, struct edges *edges, bool connected)
{
    edges_drop(edges);
    edges->began = time->avr->cycle;
    edges->division = time->division;
    edges->sampled = 0;
    edges->connected = connected;
}

void timebase_await_edges(const struct timebase *time, const struct edges *edges,
                          avr_cycle_timer_t complete, void *context)
{
    const int64_t end_ns = edge_ns(time, edges, edges->list[edges->count - 1].offset_ns);
    avr_cycle_timer_register(time->avr, timebase_cycles_until(time, end_ns), complete, context);
}
