#include "frontends/stm32/soc/schedule.h"

#define BILLION UINT64_C(1000000000)
/* Two hundred years, which is beyond any run and within an int64_t. */
#define MOST_SECONDS UINT64_C(6000000000)

uint64_t ticker_count(const struct ticker *ticker, int64_t now_ns)
{
    const uint64_t span_ns = (uint64_t)later(now_ns - ticker->base_ns, 0);
    return ticker->base_ticks + span_ns / BILLION * ticker->hertz +
           span_ns % BILLION * ticker->hertz / BILLION;
}

int64_t ticks_ns(uint64_t ticks, uint32_t hertz)
{
    const uint64_t rate = hertz ? hertz : 1;
    const uint64_t seconds = ticks / rate < MOST_SECONDS ? ticks / rate : MOST_SECONDS;
    return (int64_t)(seconds * BILLION + (ticks % rate * BILLION + rate - 1) / rate);
}

int64_t ticker_time(const struct ticker *ticker, uint64_t ticks)
{
    if (ticks <= ticker->base_ticks)
        return ticker->base_ns;
    return ticker->hertz ? ticker->base_ns + ticks_ns(ticks - ticker->base_ticks, ticker->hertz)
                         : NEVER;
}

void ticker_set_rate(struct ticker *ticker, int64_t now_ns, uint32_t hertz)
{
    if (hertz != ticker->hertz)
        *ticker = (struct ticker){now_ns, ticker_count(ticker, now_ns), hertz};
}

static int64_t cpu_ns(const struct schedule *schedule)
{
    return ticker_time(&schedule->cpu, schedule->cycles);
}

int64_t schedule_now(const struct schedule *schedule)
{
    return schedule->ringing ? schedule->ringing_ns : cpu_ns(schedule);
}

void schedule_set(struct schedule *schedule, struct scheduled_event *alarm, int64_t time_ns)
{
    struct scheduled_event **link = &schedule->alarms;
    if (alarm->is_set) {
        while (*link != alarm)
            link = &(*link)->next;
        *link = alarm->next;
    }
    alarm->is_set = time_ns != NEVER;
    alarm->time_ns = time_ns;
    if (!alarm->is_set)
        return;
    for (link = &schedule->alarms; *link && (*link)->time_ns <= time_ns;)
        link = &(*link)->next;
    alarm->next = *link;
    *link = alarm;
    schedule->due_cycle = 0;
}

static struct scheduled_event *first_alarm(const struct schedule *schedule)
{
    struct scheduled_event *alarm = schedule->alarms;
    while (alarm && alarm->needs_clocks && schedule->is_stopped)
        alarm = alarm->next;
    return alarm;
}

int64_t schedule_next(const struct schedule *schedule)
{
    const struct scheduled_event *alarm = first_alarm(schedule);
    return alarm ? alarm->time_ns : NEVER;
}

bool schedule_ring(struct schedule *schedule)
{
    struct scheduled_event *alarm = first_alarm(schedule);
    schedule->ringing = NULL;
    if (!alarm || alarm->time_ns > cpu_ns(schedule))
        return false;
    schedule->ringing = alarm;
    schedule->ringing_ns = later(schedule->ringing_ns, alarm->time_ns);
    schedule_set(schedule, alarm, NEVER);
    alarm->ring(alarm->context);
    return true;
}

void schedule_set_rate(struct schedule *schedule, uint32_t hertz)
{
    if (hertz != schedule->cpu.hertz)
        schedule->cpu = (struct ticker){cpu_ns(schedule), schedule->cycles, hertz};
    schedule->due_cycle = 0;
}

void schedule_sleep_until(struct schedule *schedule, int64_t time_ns)
{
    schedule->cpu.base_ns = later(cpu_ns(schedule), time_ns);
    schedule->cpu.base_ticks = schedule->cycles;
    schedule->due_cycle = 0;
}

void schedule_stop_clocks(struct schedule *schedule, bool stopped)
{
    const int64_t span_ns = cpu_ns(schedule) - schedule->stopped_since_ns;
    if (stopped == schedule->is_stopped)
        return;
    schedule->is_stopped = stopped;
    schedule->stopped_since_ns = cpu_ns(schedule);
    if (stopped)
        return;
    schedule->stopped_ns += span_ns;
    struct scheduled_event *alarm = schedule->alarms;
    schedule->alarms = NULL;
    for (struct scheduled_event *next = NULL; alarm; alarm = next) {
        next = alarm->next;
        alarm->is_set = false;
        schedule_set(schedule, alarm, alarm->time_ns + (alarm->needs_clocks ? span_ns : 0));
    }
}
