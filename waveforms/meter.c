#include "waveforms/meter.h"

#include <math.h>
#include <string.h>

#define UNITS_PER_VOLT (1e6 * LEVEL_VLCD)

int64_t sample_across(const struct sample *sample, unsigned com, unsigned seg)
{
    if (!bit(sample->levels.coms, com) || !bit(sample->levels.segs, seg))
        return 0;
    return (int64_t)levels_seg(&sample->levels, seg) * sample->seg_vlcd_uv -
           (int64_t)levels_com(&sample->levels, com) * sample->com_vlcd_uv;
}

double sample_com_volts(const struct sample *sample, unsigned com)
{
    return levels_com(&sample->levels, com) * (double)sample->com_vlcd_uv / UNITS_PER_VOLT;
}

double sample_seg_volts(const struct sample *sample, unsigned seg)
{
    return levels_seg(&sample->levels, seg) * (double)sample->seg_vlcd_uv / UNITS_PER_VOLT;
}

static void clear_sums(struct readings *sums)
{
    memset(sums, 0, sizeof *sums);
    memset(sums->always_on, 0xFF, sizeof sums->always_on);
}

/* Along one COM there are two voltages only: across a SEG that is off and one that is on. */
static void add_row(struct readings *sums, const struct sample *sample, unsigned com, double ns)
{
    const struct levels *levels = &sample->levels;
    const int64_t com_units = (int64_t)levels_com(levels, com) * sample->com_vlcd_uv;
    struct reading shares[2];
    for (unsigned on = 0; on < 2; on++) {
        const int64_t seg_units = (int64_t)levels->seg_level[on] * sample->seg_vlcd_uv;
        const double volts = (double)(seg_units - com_units) / UNITS_PER_VOLT;
        shares[on] = (struct reading){volts * volts * ns, volts * ns};
    }
    for (unsigned seg = 0; levels->segs >> seg; seg++) {
        if (bit(levels->segs, seg)) {
            sums->at[com][seg].rms += shares[bit(levels->segs_on, seg)].rms;
            sums->at[com][seg].dc += shares[bit(levels->segs_on, seg)].dc;
        }
    }
    if (bit(levels->coms_selected, com)) {
        sums->always_on[com] &= levels->segs_on;
        sums->ever_on[com] |= levels->segs_on;
    }
}

static void add_sample(struct readings *sums, const struct sample *sample, int64_t duration_ns)
{
    for (unsigned com = 0; com < MAX_COMS && duration_ns > 0; com++)
        if (bit(sample->levels.coms, com))
            add_row(sums, sample, com, (double)duration_ns);
}

static void add_samples(struct readings *sums, const struct meter_period *period, int64_t end_ns)
{
    for (size_t i = 0; i < period->count; i++) {
        const int64_t until_ns = i + 1 < period->count ? period->from_ns[i + 1] : end_ns;
        add_sample(sums, &period->samples[i], until_ns - period->from_ns[i]);
    }
}

static void close_fragment(struct meter *meter, int64_t now_ns)
{
    struct meter_period *period = &meter->periods[meter->open];
    if (period->count > 0 && now_ns > period->from_ns[0]) {
        if (meter->fragment_count++ == 0) {
            clear_sums(&meter->fragments);
            meter->first_fragment_ns = period->from_ns[0];
        }
        add_samples(&meter->fragments, period, now_ns);
        for (unsigned i = 0; period->has_sums && i < MAX_COMS * MAX_SEGS; i++)
            meter->fragments.at[i / MAX_SEGS][i % MAX_SEGS].dc +=
                period->sums.at[i / MAX_SEGS][i % MAX_SEGS].dc;
    }
    period->count = 0;
    period->has_sums = false;
}

void meter_stand(struct meter *meter, int64_t now_ns, const struct sample *sample)
{
    close_fragment(meter, now_ns);
    meter->standing = *sample;
    meter->measuring = false;
    meter->has_complete = false;
}

void meter_sample(struct meter *meter, int64_t now_ns, const struct sample *sample)
{
    struct meter_period *period = &meter->periods[meter->open];
    if (period->count == METER_SAMPLES) {
        if (!period->has_sums)
            clear_sums(&period->sums);
        add_samples(&period->sums, period, now_ns);
        period->has_sums = true;
        period->count = 0;
    }
    period->from_ns[period->count] = now_ns;
    period->samples[period->count++] = *sample;
}

bool meter_begin_period(struct meter *meter, int64_t now_ns)
{
    const bool completes = meter->measuring && now_ns > meter->periods[meter->open].start_ns;
    if (completes) {
        meter->periods[meter->open].end_ns = now_ns;
        meter->open ^= 1;
        meter->has_complete = true;
    } else {
        close_fragment(meter, now_ns);
    }
    struct meter_period *period = &meter->periods[meter->open];
    period->start_ns = now_ns;
    period->count = 0;
    period->has_sums = false;
    meter->measuring = true;
    return completes;
}

void meter_skip_periods(struct meter *meter)
{
    meter->periods[meter->open].count = 0;
    meter->measuring = false;
}

const struct meter_period *meter_last_period(const struct meter *meter)
{
    return meter->has_complete ? &meter->periods[meter->open ^ 1] : NULL;
}

void meter_read(const struct meter *meter, struct readings *readings)
{
    const struct meter_period *period = meter_last_period(meter);
    if (period && period->has_sums)
        *readings = period->sums;
    else
        clear_sums(readings);
    if (period)
        add_samples(readings, period, period->end_ns);
    else
        add_sample(readings, &meter->standing, 1);

    const double per_ns = period ? 1.0 / (double)(period->end_ns - period->start_ns) : 1.0;
    for (unsigned com = 0; com < MAX_COMS; com++) {
        readings->always_on[com] &= readings->ever_on[com];
        for (unsigned seg = 0; seg < MAX_SEGS; seg++) {
            struct reading *reading = &readings->at[com][seg];
            if (reading->rms > 0)
                *reading = (struct reading){sqrt(reading->rms * per_ns), reading->dc * per_ns};
        }
    }
}

/* The coulombs per farad that the outputs source in going from one sample to the next. */
static double sourced_charge(const struct sample *from, const struct sample *to,
                             const uint64_t wired[MAX_COMS])
{
    int64_t com_charge[MAX_COMS] = {0};
    int64_t total = 0;
    for (unsigned seg = 0; seg < MAX_SEGS; seg++) {
        int64_t seg_charge = 0;
        for (unsigned com = 0; com < MAX_COMS; com++) {
            const int64_t step = sample_across(to, com, seg) - sample_across(from, com, seg);
            seg_charge += bit(wired[com], seg) ? step : 0;
            com_charge[com] -= bit(wired[com], seg) ? step : 0;
        }
        total += seg_charge > 0 && levels_seg(&to->levels, seg) > 0 ? seg_charge : 0;
    }
    for (unsigned com = 0; com < MAX_COMS; com++)
        total += com_charge[com] > 0 && levels_com(&to->levels, com) > 0 ? com_charge[com] : 0;
    return (double)total / UNITS_PER_VOLT;
}

double meter_charging_current(const struct meter *meter, const uint64_t wired[MAX_COMS])
{
    const struct meter_period *period = meter_last_period(meter);
    double charge = 0;
    if (!period)
        return 0;
    for (size_t i = 0; i < period->count; i++)
        charge +=
            sourced_charge(&period->samples[i], &period->samples[(i + 1) % period->count], wired);
    return charge / ((double)(period->end_ns - period->start_ns) * 1e-9);
}
