#include "core/gpo.h"

static bool is_high_in_step(const struct gpo_settings *gpo, unsigned channel, int64_t step)
{
    if (gpo->mode[channel] == GPO_PWM)
        return (step < gpo->value[channel]) != gpo->inverted;
    return gpo->mode[channel] == GPO_STATIC && gpo->value[channel];
}

enum logic gpo_level(const struct gpo_settings *gpo, const struct counter *counter,
                     unsigned channel, int64_t now_ns)
{
    if (gpo->mode[channel] == GPO_SEGMENT)
        return LOGIC_FLOATING;
    const int64_t step = counter_value(counter, now_ns) / gpo->step_cycles % PWM_STEPS;
    return logic_of(is_high_in_step(gpo, channel, step));
}

bool gpo_switches(const struct gpo_settings *gpo, unsigned channel)
{
    return gpo->mode[channel] == GPO_PWM && gpo->value[channel] > 0;
}

int64_t gpo_next_change_ns(const struct gpo_settings *gpo, const struct counter *counter,
                           int64_t now_ns)
{
    int64_t next_ns = NEVER;
    for (unsigned channel = 0; channel < MAX_GPOS; channel++) {
        if (!gpo_switches(gpo, channel))
            continue;
        const int64_t steps = counter_value(counter, now_ns) / gpo->step_cycles;
        const int64_t step = steps % PWM_STEPS;
        const int64_t change = step < gpo->value[channel] ? gpo->value[channel] : PWM_STEPS;
        const int64_t cycles = (steps - step + change) * gpo->step_cycles;
        next_ns = earlier(next_ns, counter_reaches_ns(counter, cycles));
    }
    return next_ns;
}

unsigned gpo_high_steps(const struct gpo_settings *gpo, unsigned channel)
{
    unsigned high = 0;
    for (unsigned step = 0; step < PWM_STEPS; step++)
        high += is_high_in_step(gpo, channel, step);
    return high;
}
