#include "core/families/ht1621_timer.h"

/* Periods of the time base until the WDT's flag is set. */
#define WDT_PERIODS 4

static int64_t base_cycles(const struct ht1621_timer *timer)
{
    return (int64_t)timer->prescaler * 32768 >> timer->rate;
}

static int64_t half_tone_cycles(const struct ht1621_timer *timer)
{
    return (int64_t)timer->prescaler * (timer->tone_2k ? 8 : 4);
}

void ht1621_timer_rebase(struct ht1621_timer *timer, const struct ht1621_timer *old, int64_t cycles)
{
    const int64_t old_period = base_cycles(old);
    const int64_t elapsed = cycles - old->base_origin;
    timer->base_origin = cycles - elapsed % old_period * base_cycles(timer) / old_period;
    timer->wdt_periods = earlier(old->wdt_periods + elapsed / old_period, WDT_PERIODS);
}

enum logic ht1621_timer_output(const struct ht1621_timer *timer, enum timer_pin pin, int64_t cycles)
{
    if (pin != TIMER_IRQ)
        return logic_of(timer->tone_on &&
                        cycles / half_tone_cycles(timer) % 2 == (pin == TIMER_BZ));
    const int64_t elapsed = cycles - timer->base_origin;
    const bool base_is_low = elapsed / (base_cycles(timer) / 2) % 2;
    const bool timed_out = elapsed >= (WDT_PERIODS - timer->wdt_periods) * base_cycles(timer);
    const bool pulls = (timer->timer_en && base_is_low) || (timer->wdt_en && timed_out);
    return timer->irq_en && pulls ? LOGIC_LOW : LOGIC_FLOATING;
}

static int64_t next_step_ns(const struct counter *clock, int64_t now_ns, int64_t origin,
                            int64_t step)
{
    const int64_t cycles = counter_value(clock, now_ns);
    return counter_reaches_ns(clock, cycles - (cycles - origin) % step + step);
}

int64_t ht1621_timer_next_change_ns(const struct ht1621_timer *timer, const struct counter *clock,
                                    int64_t now_ns)
{
    /* The WDT's flag too is set on a step of the time base. */
    return earlier(timer->tone_on ? next_step_ns(clock, now_ns, 0, half_tone_cycles(timer)) : NEVER,
                   timer->irq_en
                       ? next_step_ns(clock, now_ns, timer->base_origin, base_cycles(timer) / 2)
                       : NEVER);
}
