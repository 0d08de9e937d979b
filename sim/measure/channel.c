#include "sim/measure/channel.h"

#include "support/array.h"
#include "support/text.h"
#include "support/units.h"

#include <math.h>
#include <stdlib.h>

#define MAX_SAMPLES 100000000
#define MAX_VOLTS 1e6
#define MAX_SECONDS 1e10
#define SURVEYED_SAMPLES 16384
#define GOLDEN_RATIO 0.6180339887498949
/* The median distance between two samples of Gaussian noise, in standard deviations. */
#define MEDIAN_DISTANCE 0.954

bool channel_append(struct scope_channel *channel, double seconds, double volts,
                    struct error *error)
{
    const size_t count = channel->count;
    const double gap = count ? seconds - channel->seconds[count - 1] : 0;
    if (!(fabs(seconds) <= MAX_SECONDS && fabs(volts) <= MAX_VOLTS))
        return FAIL(error, "sample %zu of %.40s is no number, or out of range: %g V at %g s",
                    count + 1, channel->name, volts, seconds);
    if (gap < 0)
        return FAIL(error, "time goes back by %g s at sample %zu of %.40s", -gap, count + 1,
                    channel->name);
    if (count == MAX_SAMPLES)
        return FAIL(error, "%.40s has more than the limit of %d samples", channel->name,
                    MAX_SAMPLES);
    double *times =
        array_reserve(channel->seconds, &channel->seconds_capacity, count + 1, sizeof *times);
    channel->seconds = times ? times : channel->seconds;
    float *values =
        array_reserve(channel->volts, &channel->volts_capacity, count + 1, sizeof *values);
    channel->volts = values ? values : channel->volts;
    if (!times || !values)
        return FAIL(error, "%zu samples of %.40s are the limit of this process's memory", count,
                    channel->name);
    times[count] = seconds;
    values[count] = (float)volts;
    channel->count++;
    channel->longest_gap = fmax(channel->longest_gap, gap);
    return true;
}

void channel_free(struct scope_channel *channel)
{
    free(channel->name);
    free(channel->seconds);
    free(channel->volts);
    free(channel);
}

int compare_doubles(const void *a, const void *b)
{
    const double left = *(const double *)a;
    const double right = *(const double *)b;
    return (left > right) - (left < right);
}

/* Of a long channel it takes some samples, at a spacing that cannot keep step with the waveform. */
bool channel_survey(struct scope_channel *channel, struct error *error)
{
    const size_t gaps = channel->count - 1;
    const size_t count = gaps < SURVEYED_SAMPLES ? gaps : SURVEYED_SAMPLES;
    double *values = malloc(2 * count * sizeof *values);
    if (!values)
        return FAIL_MEMORY(error);
    double *distances = values + count;
    for (size_t i = 0; i < count; i++) {
        const size_t at =
            count == gaps ? i : (size_t)(fmod((double)i * GOLDEN_RATIO, 1) * (double)gaps);
        values[i] = channel->volts[at];
        distances[i] = fabs(channel->volts[at + 1] - values[i]);
    }
    qsort(values, count, sizeof *values, compare_doubles);
    qsort(distances, count, sizeof *distances, compare_doubles);
    /* A COM is at each of its extremes for at least 3 % of the time. */
    channel->low = values[count / 50];
    channel->high = values[count - 1 - count / 50];
    channel->noise = distances[count / 2] / MEDIAN_DISTANCE;
    const size_t last_small = index_at(distances, count, (channel->high - channel->low) / 4);
    channel->jumps = (double)(count - 1 - last_small) / (double)count;
    free(values);
    return true;
}

double channel_interval(const struct scope_channel *channel)
{
    const size_t last = channel->count - 1;
    return (channel->seconds[last] - channel->seconds[0]) / (double)last;
}

size_t index_at(const double *times, size_t count, double time)
{
    size_t low = 0;
    while (count > 1) {
        const size_t half = count / 2;
        low += times[low + half] <= time ? half : 0;
        count -= half;
    }
    return low;
}

static double sum_until(const double sums[SHAPE_POINTS + 1], double phase)
{
    const double periods = floor(phase);
    const double place = (phase - periods) * SHAPE_POINTS;
    const size_t point = place < SHAPE_POINTS ? (size_t)place : SHAPE_POINTS - 1;
    return periods * sums[SHAPE_POINTS] + sums[point] +
           (place - (double)point) * (sums[point + 1] - sums[point]);
}

double shape_mean(const double sums[SHAPE_POINTS + 1], double from, double to)
{
    return (sum_until(sums, to) - sum_until(sums, from)) / ((to - from) * SHAPE_POINTS);
}

double ideal_wave_at(const struct ideal_wave *wave, double phase)
{
    const double after = phase - wave->start;
    return wave->count ? wave->volts[index_at(wave->from, wave->count, after - floor(after))] : NAN;
}

enum segsim_role role_of_name(const char *name, int *number)
{
    static const struct {
        const char *word;
        enum segsim_role role;
    } words[] = {{"com", SEGSIM_ROLE_COM}, {"bp", SEGSIM_ROLE_COM}, {"seg", SEGSIM_ROLE_SEG}};
    enum segsim_role role = SEGSIM_ROLE_NONE;
    *number = -1;
    for (const char *at = name; *at; at++) {
        for (size_t i = 0; i < COUNT_OF(words) && (at == name || !is_letter(at[-1])); i++) {
            const char *rest = text_after(at, words[i].word);
            unsigned digits = 0;
            if (!rest || is_letter(*rest))
                continue;
            if (role) /* as in SEG3-COM0, which is no pin */
                return SEGSIM_ROLE_NONE;
            role = words[i].role;
            rest += *rest == ' ' || *rest == '_';
            *number = text_take_number(&rest, &digits) ? (int)digits : -1;
        }
    }
    return role;
}
