#include "waveforms/meter.h"

#include <math.h>

/* Outputs that stay still may start at any rate, so this much of their past is kept. */
#define STILL_HISTORY_NS SECONDS(1)

/* Integrals. */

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
        const double volts = (double)(seg_units - com_units) / SAMPLE_UNITS_PER_VOLT;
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

static void add_sums(struct readings *sums, const struct readings *more)
{
    for (unsigned com = 0; com < MAX_COMS; com++) {
        sums->always_on[com] &= more->always_on[com];
        sums->ever_on[com] |= more->ever_on[com];
        for (unsigned seg = 0; seg < MAX_SEGS; seg++) {
            sums->at[com][seg].rms += more->at[com][seg].rms;
            sums->at[com][seg].dc += more->at[com][seg].dc;
        }
    }
}

/* How much of a sample's time lies after from_ns; not above 0 if none does. */
static int64_t duration_of(const struct meter_span *span, size_t index, int64_t from_ns)
{
    return (index + 1 < span->count ? span->from_ns[index + 1] : span->end_ns) -
           later(span->from_ns[index], from_ns);
}

/* from_ns does not lie inside the part that has been summed. */
static void add_span(struct readings *sums, const struct meter_span *span, int64_t from_ns)
{
    if (span->has_sums && from_ns <= span->start_ns)
        add_sums(sums, &span->sums);
    for (size_t i = 0; i < span->count; i++)
        add_sample(sums, &span->samples[i], duration_of(span, i, from_ns));
}

/* Replaces a span's samples, up to its end_ns, with their sums. */
static void sum_up(struct meter_span *span)
{
    if (!span->has_sums)
        clear_sums(&span->sums);
    span->has_sums = false;
    add_span(&span->sums, span, span->start_ns);
    span->has_sums = true;
    span->count = 0;
}

/* Spans. */

static struct meter_span *span_at(struct meter *meter, unsigned age)
{
    return &meter->spans[meter_span(meter, age) - meter->spans];
}

void meter_set_period(struct meter *meter, int64_t now_ns, int64_t period_ns)
{
    struct meter_span *open = span_at(meter, 0);
    meter->period_ns = period_ns;
    open->period_ns = open->start_ns == now_ns ? period_ns : later(open->period_ns, period_ns);
}

void meter_sample(struct meter *meter, int64_t now_ns, const struct sample *sample)
{
    struct meter_span *open = &meter->spans[meter->open];
    if (open->count > 0 && open->from_ns[open->count - 1] == now_ns)
        open->count--;
    if (open->count > 0 && sample_equal(&open->samples[open->count - 1], sample))
        return;
    if (open->count == METER_SAMPLES) {
        open->end_ns = now_ns;
        sum_up(open);
    }
    open->from_ns[open->count] = now_ns;
    open->samples[open->count++] = *sample;
}

static int64_t length_of_pair(const struct meter *meter, unsigned age)
{
    return meter_span(meter, age)->end_ns - meter_span(meter, age + 1)->start_ns;
}

static void join_shortest_pair(struct meter *meter)
{
    unsigned age = 1;
    for (unsigned other = 2; other < meter->closed; other++)
        age = length_of_pair(meter, other) < length_of_pair(meter, age) ? other : age;
    struct meter_span *newer = span_at(meter, age);
    struct meter_span *older = span_at(meter, age + 1);
    if (!newer->has_sums && older->count + newer->count <= METER_SAMPLES) {
        /* As samples, they can still be trimmed to a window. */
        memcpy(older->from_ns + older->count, newer->from_ns, newer->count * sizeof(int64_t));
        memcpy(older->samples + older->count, newer->samples, newer->count * sizeof(struct sample));
        older->count += newer->count;
    } else {
        sum_up(older);
        add_span(&older->sums, newer, newer->start_ns);
    }
    older->end_ns = newer->end_ns;
    older->kind = SPAN_PART;
    older->period_ns = later(older->period_ns, newer->period_ns);
    older->scan_jumped |= newer->scan_jumped;
    for (; age < meter->closed; age++)
        *span_at(meter, age) = *span_at(meter, age + 1);
}

static void open_next_span(struct meter *meter)
{
    if (meter->window_spans == METER_SPANS - 1)
        join_shortest_pair(meter);
    meter->closed += meter->closed < METER_SPANS - 1;
    meter->open = (meter->open + 1) % METER_SPANS;
}

/*
 * A window that began in mid-frame would favour some lines over others, unless it is exactly one
 * period of one unbroken scan. So it takes whole spans, and is trimmed in that case alone.
 */
static void choose_window(struct meter *meter)
{
    const int64_t to_ns = meter_span(meter, 0)->start_ns;
    unsigned age = 1;
    const struct meter_span *oldest = meter_span(meter, age);
    const bool stays_still = !meter->running && oldest->kind == SPAN_STILL;
    int64_t needed_ns = later(meter->period_ns, stays_still ? STILL_HISTORY_NS : 0);
    bool unbroken = true;
    for (;; oldest = meter_span(meter, ++age)) {
        needed_ns = later(needed_ns, oldest->period_ns);
        unbroken &= oldest->kind == SPAN_STILL || oldest->period_ns == meter->period_ns;
        if (oldest->kind == SPAN_PERIOD || to_ns - oldest->start_ns >= needed_ns ||
            age == meter->closed)
            break;
        unbroken &= !oldest->scan_jumped;
    }
    const bool trimmed = (oldest->kind == SPAN_STILL || (unbroken && age > 1)) &&
                         oldest->count > 0 && to_ns - needed_ns >= oldest->from_ns[0];
    meter->from_ns = trimmed ? to_ns - needed_ns : oldest->start_ns;
    meter->window_spans = age;
}

const struct meter_span *meter_cut(struct meter *meter, int64_t now_ns, struct meter_cut cut)
{
    struct meter_span *open = span_at(meter, 0);
    const bool took_time = now_ns > open->start_ns;
    if (took_time) {
        open->end_ns = now_ns;
        open->kind = cut.ended;
        open->period_ns = cut.ended == SPAN_STILL ? 0 : open->period_ns;
        open_next_span(meter);
        open = span_at(meter, 0);
    }
    open->scan_jumped = cut.scan_jumped || (!took_time && open->scan_jumped);
    open->start_ns = now_ns;
    open->period_ns = meter->period_ns;
    open->count = 0;
    open->has_sums = false;
    meter->running = cut.running;
    if (meter->closed > 0)
        choose_window(meter);
    return took_time ? meter_span(meter, 1) : NULL;
}

void meter_skip_to(struct meter *meter, int64_t resume_ns)
{
    struct meter_span *open = span_at(meter, 0);
    open->start_ns = open->from_ns[0] = resume_ns;
}

/* Readings. */

static bool has_window(const struct meter *meter)
{
    return meter->running && meter->closed > 0;
}

struct window_ns meter_window(const struct meter *meter, int64_t now_ns)
{
    if (has_window(meter))
        return (struct window_ns){meter->from_ns, meter_span(meter, 1)->end_ns};
    /* Outputs that have run since time 0 have no closed span yet. */
    return meter->running ? (struct window_ns){0, 0} : (struct window_ns){now_ns, now_ns};
}

bool meter_reads_a_period(const struct meter *meter)
{
    return has_window(meter) && meter_span(meter, 1)->kind == SPAN_PERIOD;
}

void meter_read(const struct meter *meter, struct readings *readings)
{
    const struct window_ns window = meter_window(meter, 0);
    clear_sums(readings);
    for (unsigned age = has_window(meter) ? meter->window_spans : 0; age > 0; age--)
        add_span(readings, meter_span(meter, age), window.from);
    if (!meter->running)
        add_sample(readings, meter_span(meter, 0)->samples, 1);

    const double per_ns = 1.0 / (double)later(window.to - window.from, 1);
    for (unsigned com = 0; com < MAX_COMS; com++) {
        readings->always_on[com] &= readings->ever_on[com];
        for (unsigned seg = 0; seg < MAX_SEGS; seg++) {
            struct reading *reading = &readings->at[com][seg];
            if (reading->rms > 0)
                *reading = (struct reading){sqrt(reading->rms * per_ns), reading->dc * per_ns};
        }
    }
}

void meter_add_charge(const struct meter_span *span, double charge[MAX_COMS][MAX_SEGS])
{
    struct readings sums;
    clear_sums(&sums);
    add_span(&sums, span, span->start_ns);
    for (unsigned com = 0; com < MAX_COMS; com++)
        for (unsigned seg = 0; seg < MAX_SEGS; seg++)
            charge[com][seg] += sums.at[com][seg].dc;
}

/* The window is taken to repeat, so its first sample follows its last. */
double meter_charging_current(const struct meter *meter, const uint64_t wired[MAX_COMS])
{
    if (!has_window(meter))
        return 0;
    const struct meter_span *newest = meter_span(meter, 1);
    const struct sample *before = &newest->samples[newest->count - 1];
    double charge = 0;
    int64_t sampled_ns = 0;
    for (unsigned age = meter->window_spans; age > 0; age--) {
        const struct meter_span *span = meter_span(meter, age);
        for (size_t i = 0; i < span->count; i++) {
            if (duration_of(span, i, meter->from_ns) <= 0)
                continue;
            charge += sample_sourced_charge(before, &span->samples[i], wired);
            sampled_ns += duration_of(span, i, meter->from_ns);
            before = &span->samples[i];
        }
    }
    return charge / ((double)sampled_ns * 1e-9);
}

const struct meter_span *meter_longest_run(const struct meter *meter)
{
    const struct meter_span *longest = NULL;
    for (unsigned age = 1; meter->running && age <= meter->window_spans; age++) {
        const struct meter_span *span = meter_span(meter, age);
        if (span->kind != SPAN_STILL && span->count > 0 &&
            (!longest || span->end_ns - span->start_ns > longest->end_ns - longest->start_ns))
            longest = span;
    }
    return longest;
}
