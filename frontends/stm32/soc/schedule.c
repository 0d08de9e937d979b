#include "frontends/stm32/soc/schedule.h"

#define BILLION UINT64_C(1000000000)
/* Two hundred years, which is beyond any run and within an int64_t. */
#define MAX_SECONDS UINT64_C(6000000000)

uint64_t ticker_count(const struct ticker *ticker, int64_t now_ns)
{
    const uint64_t span_ns = (uint64_t)later(now_ns - ticker->base_ns, 0);
    return ticker->base_ticks + span_ns / BILLION * ticker->hertz +
           span_ns % BILLION * ticker->hertz / BILLION;
}

int64_t ticks_ns(uint64_t ticks, uint32_t hertz)
{
    const uint64_t rate = hertz ? hertz : 1;
    const uint64_t seconds = ticks / rate < MAX_SECONDS ? ticks / rate : MAX_SECONDS;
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

static int64_t cpu_ns(const struct stm32_schedule *schedule)
{
    return ticker_time(&schedule->cpu, schedule->cycles);
}

int64_t schedule_now(const struct stm32_schedule *schedule)
{
    return schedule->running ? schedule->running_ns : cpu_ns(schedule);
}

void schedule_set(struct stm32_schedule *schedule, struct scheduled_event *event, int64_t time_ns)
{
    struct scheduled_event **link = &schedule->events;
    if (event->is_set) {
        while (*link != event)
            link = &(*link)->next;
        *link = event->next;
    }
    event->is_set = time_ns != NEVER;
    event->time_ns = time_ns;
    if (!event->is_set)
        return;
    for (link = &schedule->events; *link && (*link)->time_ns <= time_ns;)
        link = &(*link)->next;
    event->next = *link;
    *link = event;
    schedule->due_cycle = 0;
}

static struct scheduled_event *first_event(const struct stm32_schedule *schedule)
{
    struct scheduled_event *event = schedule->events;
    while (event && event->needs_clocks && schedule->is_stopped)
        event = event->next;
    return event;
}

int64_t schedule_next(const struct stm32_schedule *schedule)
{
    const struct scheduled_event *event = first_event(schedule);
    return event ? event->time_ns : NEVER;
}

bool schedule_run_next(struct stm32_schedule *schedule)
{
    struct scheduled_event *event = first_event(schedule);
    schedule->running = NULL;
    if (!event || event->time_ns > cpu_ns(schedule))
        return false;
    schedule->running = event;
    schedule->running_ns = later(schedule->running_ns, event->time_ns);
    schedule_set(schedule, event, NEVER);
    event->handler(event->owner);
    return true;
}

void schedule_set_rate(struct stm32_schedule *schedule, uint32_t hertz)
{
    if (hertz != schedule->cpu.hertz)
        schedule->cpu = (struct ticker){cpu_ns(schedule), schedule->cycles, hertz};
    schedule->due_cycle = 0;
}

void schedule_sleep_until(struct stm32_schedule *schedule, int64_t time_ns)
{
    schedule->cpu.base_ns = later(cpu_ns(schedule), time_ns);
    schedule->cpu.base_ticks = schedule->cycles;
    schedule->due_cycle = 0;
}

void schedule_stop_clocks(struct stm32_schedule *schedule, bool stopped)
{
    const int64_t span_ns = cpu_ns(schedule) - schedule->stopped_since_ns;
    if (stopped == schedule->is_stopped)
        return;
    schedule->is_stopped = stopped;
    schedule->stopped_since_ns = cpu_ns(schedule);
    if (stopped)
        return;
    schedule->stopped_ns += span_ns;
    struct scheduled_event *event = schedule->events;
    schedule->events = NULL;
    for (struct scheduled_event *next = NULL; event; event = next) {
        next = event->next;
        event->is_set = false;
        schedule_set(schedule, event, event->time_ns + (event->needs_clocks ? span_ns : 0));
    }
}
