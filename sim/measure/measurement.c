#include "sim/measure/measurement.h"

#include "sim/chips/chips.h"
#include "support/quantity.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* Each is a little less than the messages say, since the period is itself measured. */
#define LEAST_PERIODS 1.47
#define LEAST_SAMPLES_IN_STEP 14.5
/* Below this range a COM is flat. Below the second it is flat unless it repeats. */
#define FLAT_VOLTS 0.1
#define NOISY_FLAT_VOLTS 0.6
#define MAX_SWING_VOLTS 100
#define LEAST_SAMPLES 45
/* Outside these frame rates there is a note, and above the last a refusal. */
#define LEAST_USUAL_HZ 10
#define MOST_USUAL_HZ 500
#define MAX_PERIOD_HZ 10000

#define FLAT_ADVICE "check the probe, and that the display is on"

static double range_of(const struct scope_channel *channel)
{
    return channel->high - channel->low;
}

static bool fail_flat(const struct scope_channel *channel, struct error *error)
{
    return FAIL(error, "%.40s is flat: it stays near %s; " FLAT_ADVICE, channel->name,
                volts_name(round((channel->low + channel->high) * 50) / 100).text);
}

static struct short_text seconds_name(double seconds)
{
    const double digit = pow(10, floor(log10(fmax(seconds, 1e-9))) - 2);
    return duration_name(llround(fmin(round(seconds / digit) * digit, 1e9) * 1e9));
}

static bool survey(struct measurement *measurement, struct error *error)
{
    struct periods *periods = &measurement->periods;
    bool has_com = false;
    periods->from = -INFINITY;
    periods->to = INFINITY;
    periods->count = 0;
    for (size_t i = 0; i < measurement->channel_count; i++) {
        struct scope_channel *channel = measurement->channels[i];
        if (channel->count < LEAST_SAMPLES)
            return FAIL(error,
                        "the capture is too short: %.40s has %zu sample%s; record two drive "
                        "periods or more, with 15 samples in each slot",
                        channel->name, channel->count, plural(channel->count));
        if (!channel_survey(channel, error))
            return false;
        if (range_of(channel) > MAX_SWING_VOLTS)
            return FAIL(error,
                        "%.40s swings by %.1f V, which is past the limit of %d V; if these are "
                        "millivolts, end its heading with (mV)",
                        channel->name, range_of(channel), MAX_SWING_VOLTS);
        has_com |= channel->role == SEGSIM_ROLE_COM;
        periods->from = fmax(periods->from, channel->seconds[0]);
        periods->to = fmin(periods->to, channel->seconds[channel->count - 1]);
    }
    if (!has_com)
        return FAIL(error, "no channel is a COM");
    return periods->from < periods->to ||
           FAIL(error, "the capture is too short: there is no span of time that all its channels "
                       "cover; save them from one acquisition");
}

static bool fail_without_period(const struct periods *periods, const struct scope_channel *com,
                                struct error *error)
{
    const struct short_text span = seconds_name(periods->to - periods->from);
    if (range_of(com) < NOISY_FLAT_VOLTS)
        return FAIL(error,
                    "%.40s is flat for all %s of the capture; " FLAT_ADVICE
                    ", and record two drive periods or more",
                    com->name, span.text);
    if (com->jumps * LEAST_SAMPLES_IN_STEP > 1.5 ||
        com->longest_gap * 30 > periods->to - periods->from)
        return FAIL(error,
                    "the capture is too coarse or too noisy: no period shows in %.40s, with up to "
                    "%s between samples; segsim needs 15 samples in each slot",
                    com->name, seconds_name(com->longest_gap).text);
    return FAIL(error,
                "the capture is too short, or %.40s is not a COM that is driven throughout: it "
                "does not repeat in %s; record two drive periods or more",
                com->name, span.text);
}

/* Returns the COM that marks the most periods, or NULL with an error. */
static const struct scope_channel *find_periods(struct measurement *measurement,
                                                struct error *error)
{
    struct periods *periods = &measurement->periods;
    const struct scope_channel *reference = NULL;
    for (size_t i = 0; i < measurement->channel_count; i++) {
        struct scope_channel *com = measurement->channels[i];
        const size_t before = periods->count;
        if (com->role != SEGSIM_ROLE_COM)
            continue;
        if (range_of(com) >= FLAT_VOLTS && !periods_find(periods, com, error))
            return NULL;
        reference = !reference || periods->count > before ? com : reference;
    }
    if (periods->count < 2)
        return fail_without_period(periods, reference, error), NULL;
    if (periods_mean(periods) * MAX_PERIOD_HZ < 1) {
        error_set(error,
                  "%.40s repeats every %s, far faster than a COM; the capture is too short, or of "
                  "another signal",
                  reference->name, seconds_name(periods_mean(periods)).text);
        return NULL;
    }
    const double covered = (periods->to - periods->from) / periods_mean(periods);
    if (covered >= LEAST_PERIODS)
        return reference;
    error_set(
        error, "the capture is too short: it has %s drive periods of %s, and segsim needs 1.5",
        decimal_name(llround(covered * 100), 2).text, seconds_name(periods_mean(periods)).text);
    return NULL;
}

static bool check_channel(const struct scope_channel *channel, const struct mode_fit *mode,
                          double period, struct error *error)
{
    const double step = period / (2 * mode->mux);
    const double samples = step / channel_interval(channel);
    if (samples < LEAST_SAMPLES_IN_STEP)
        return FAIL(error,
                    "the capture is too coarse: %.40s has %s samples in a slot of %s, and segsim "
                    "needs 15; sample every %s or faster",
                    channel->name, decimal_name(llround(samples * 10), 1).text,
                    seconds_name(step).text, seconds_name(step / 15).text);
    if (channel->longest_gap > step / 4)
        return FAIL(error,
                    "the capture is too coarse: %.40s has a gap of %s, and a slot is %s; rows are "
                    "missing, or the times have lost decimals",
                    channel->name, seconds_name(channel->longest_gap).text,
                    seconds_name(step).text);
    /* A SEG that is off rests at half V_LCD with 1/4 bias, and on some parts with 1/2 bias. */
    const double middle = (channel->low + channel->high) / 2;
    const bool may_rest = channel->role == SEGSIM_ROLE_SEG && mode->fits &&
                          (mode->seg_off_lift || mode->bias == BIAS_QUARTER) &&
                          fabs(middle - mode->vlcd / 2) < mode->vlcd / 8;
    return may_rest || channel->changes || channel->level_count > 1 || fail_flat(channel, error);
}

/* Each sample holds until the next of its channel. */
static void integrate(const struct measurement *measurement, struct measured_pair *pair)
{
    const struct scope_channel *com = measurement->channels[pair->com];
    const struct scope_channel *seg = measurement->channels[pair->seg];
    const double from = measurement->periods.marks[0];
    const double to = measurement->periods.marks[measurement->periods.count - 1];
    size_t at_com = index_at(com->seconds, com->count, from);
    size_t at_seg = index_at(seg->seconds, seg->count, from);
    double sum = 0;
    double squares = 0;
    double now = from;
    while (now < to) {
        const double next = fmin(fmin(com->seconds[at_com + 1], seg->seconds[at_seg + 1]), to);
        const double across = (double)seg->volts[at_seg] - com->volts[at_com];
        sum += across * (next - now);
        squares += across * across * (next - now);
        at_com += com->seconds[at_com + 1] <= next;
        at_seg += seg->seconds[at_seg + 1] <= next;
        now = next;
    }
    pair->rms = sqrt(squares / (to - from));
    pair->dc = sum / (to - from);
}

static void measure_pairs(struct measurement *measurement)
{
    for (size_t com = 0; com < measurement->channel_count; com++) {
        for (size_t seg = 0; seg < measurement->channel_count; seg++) {
            if (measurement->channels[com]->role != SEGSIM_ROLE_COM ||
                measurement->channels[seg]->role != SEGSIM_ROLE_SEG)
                continue;
            struct measured_pair *pair = &measurement->pairs[measurement->pair_count++];
            *pair = (struct measured_pair){.com = com, .seg = seg};
            integrate(measurement, pair);
        }
    }
}

void drive_summary_name(struct drive_summary *summary)
{
    if (summary->mux == 1)
        snprintf(summary->name, sizeof summary->name, "static");
    else
        snprintf(summary->name, sizeof summary->name, "1:%u, %s bias, %s inversion", summary->mux,
                 bias_name(summary->bias), summary->frame_inversion ? "frame" : "line");
}

static void add_notes(struct measurement *measurement, const struct mode_fit *mode)
{
    struct text *notes = &measurement->notes;
    if (!mode_has_mux(mode->mux))
        text_add(notes, "no mode fits: no part of segsim's has the timing of this COM\n");
    else if (!mode->fits && mode->worst)
        text_add(notes, "no mode fits: %s is up to %s from the nearest mode's waveform\n",
                 mode->worst->name, volts_name(round(mode->worst_volts * 100) / 100).text);
    if (!mode->fits)
        text_add(notes, "V_LCD is the swing of the COM, and the frame rate takes %s\n",
                 mode->frame_inversion ? "a period as two frames, as under frame inversion"
                                       : "a period as one frame");
    else if (mode->mux == 1)
        text_add(notes, "static drive looks the same under frame inversion at twice the rate\n");
    else if (mode->is_mirrored)
        text_add(notes, "a selected COM goes high first, where segsim's goes low first\n");
    if (measurement->measured.frame_hz < LEAST_USUAL_HZ ||
        measurement->measured.frame_hz > MOST_USUAL_HZ)
        text_add(notes,
                 "the frame rate is unusual for an LCD; check the pin and the unit of time\n");
    for (size_t i = 0; i < measurement->channel_count; i++)
        if (measurement->channels[i]->changes)
            text_add(notes, "%s changes during the capture, so its RMS is over several pictures\n",
                     measurement->channels[i]->name);
    if (measurement->pair_count)
        text_add(notes, "DC includes the offsets of the oscilloscope's channels, and AC coupling "
                        "hides it; put both probes on one pin to see the offset\n");
    else
        text_add(notes, "no channel is a SEG, so there is no RMS\n");
}

bool measurement_run(struct measurement *measurement, struct error *error)
{
    measurement->has_run = measurement->is_compared = false;
    measurement->pair_count = 0;
    text_clear(&measurement->notes);
    text_clear(&measurement->differences);
    const struct scope_channel *reference =
        survey(measurement, error) ? find_periods(measurement, error) : NULL;
    if (!reference)
        return false;
    const double period = periods_mean(&measurement->periods);
    for (size_t i = 0; i < measurement->channel_count; i++)
        periods_average(&measurement->periods, measurement->channels[i]);
    const struct mode_fit mode =
        mode_find(measurement->channels, measurement->channel_count, reference);
    for (size_t i = 0; i < measurement->channel_count; i++)
        if (!check_channel(measurement->channels[i], &mode, period, error))
            return false;
    measurement->measured = (struct drive_summary){
        .frame_hz = (mode.frame_inversion ? 2 : 1) / period,
        .vlcd = mode.fits ? mode.vlcd : range_of(reference),
        .mux = mode.fits ? mode.mux : 0,
        .bias = mode.bias,
        .frame_inversion = mode.frame_inversion,
    };
    drive_summary_name(&measurement->measured);
    measure_pairs(measurement);
    add_notes(measurement, &mode);
    measurement->has_run = !measurement->notes.failed || FAIL_MEMORY(error);
    return measurement->has_run;
}

void measurement_free(struct measurement *measurement)
{
    for (size_t i = 0; i < measurement->channel_count; i++)
        channel_free(measurement->channels[i]);
    free(measurement->periods.marks);
    text_free(&measurement->notes);
    text_free(&measurement->differences);
}
