#include "core/clock.h"

/*
 * Half a period of 1 mHz is 5e11 ns. Products with it overflow 64 bits, so both conversions take
 * it as two factors.
 */
#define COARSE INT64_C(500000)
#define FINE INT64_C(1000000)

static int64_t half_cycle_ns(const struct clock *clock, int64_t half_cycle)
{
    const int64_t rate = clock->source_millihz;
    /* One division in place of three, for the hours in which the product fits. */
    if (half_cycle >= 0 && half_cycle <= INT64_MAX / (COARSE * FINE))
        return clock->origin_ns + half_cycle * COARSE * FINE / rate;
    const int64_t rest = half_cycle % rate * COARSE;
    return clock->origin_ns + half_cycle / rate * COARSE * FINE + rest / rate * FINE +
           rest % rate * FINE / rate;
}

/* The exact inverse: the last half cycle that half_cycle_ns() puts at or before now_ns. */
static int64_t half_cycles(const struct clock *clock, int64_t now_ns)
{
    const int64_t rate = clock->source_millihz;
    const int64_t elapsed = now_ns - clock->origin_ns;
    const int64_t rest = elapsed % (COARSE * FINE);
    const int64_t part = rest / FINE * rate + (rest % FINE * rate + rate - 1) / FINE;
    return elapsed / (COARSE * FINE) * rate + part / COARSE;
}

/* A divider switches on rising source edges only, so an odd ratio is high for less than half. */
static int64_t high_half_cycles(const struct clock *clock)
{
    return clock->divider == 1 ? 1 : clock->divider / 2 * 2;
}

bool clock_equal(const struct clock *a, const struct clock *b)
{
    return a->origin_ns == b->origin_ns && a->source_millihz == b->source_millihz &&
           a->divider == b->divider;
}

int64_t clock_millihz(const struct clock *clock)
{
    return clock_runs(clock) ? clock->source_millihz / clock->divider : 0;
}

int64_t clock_cycles(const struct clock *clock, int64_t now_ns)
{
    return clock_runs(clock) ? half_cycles(clock, now_ns) / (2 * clock->divider) : 0;
}

int64_t clock_cycle_ns(const struct clock *clock, int64_t cycle)
{
    return clock_runs(clock) ? half_cycle_ns(clock, 2 * clock->divider * cycle) : NEVER;
}

bool clock_is_high(const struct clock *clock, int64_t now_ns)
{
    if (!clock_runs(clock))
        return false;
    const int64_t period = 2 * clock->divider;
    const int64_t elapsed = half_cycles(clock, now_ns);
    return elapsed >= period && elapsed % period < high_half_cycles(clock);
}

int64_t clock_next_edge_ns(const struct clock *clock, int64_t now_ns)
{
    const int64_t cycle = clock_cycles(clock, now_ns);
    if (clock_is_high(clock, now_ns))
        return half_cycle_ns(clock, 2 * clock->divider * cycle + high_half_cycles(clock));
    return clock_cycle_ns(clock, cycle + 1);
}

void counter_connect(struct counter *counter, const struct clock *clock, int64_t now_ns)
{
    counter->offset = counter_value(counter, now_ns) - clock_cycles(clock, now_ns);
    counter->clock = *clock;
}
