/*
 * Exports with a time for each change do not say how fast the analyser sampled, and their nine
 * decimals overstate its precision. But all their gaps are whole numbers of one period.
 */
#include "waveforms/capture/reader.h"

#include <math.h>
#include <stdlib.h>

/* Fewer gaps than this would fit some long period by chance. */
#define MIN_GAPS 8
/* Both ends of a gap are rounded to a nanosecond. */
#define ROUNDING_NS 1.1
#define SHORTEST_PERIOD_NS 8.0
#define MAX_DIVISIONS 4096

static int compare_gaps(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* Returns how many there are. */
static size_t sorted_gaps(const struct capture_step *steps, size_t count, double *gaps)
{
    size_t used = 0;
    for (size_t i = 1; i < count; i++)
        if (steps[i].time_ns > steps[i - 1].time_ns)
            gaps[used++] = (double)(steps[i].time_ns - steps[i - 1].time_ns);
    qsort(gaps, used, sizeof *gaps, compare_gaps);
    return used;
}

/* Each gap that is a whole number of periods makes the estimate more exact. 0 if one is not. */
static double refine(const double *gaps, size_t count, double samples_in_first)
{
    double period = gaps[0] / samples_in_first;
    double uncertainty = ROUNDING_NS / samples_in_first;
    for (size_t i = 1; i < count; i++) {
        const double samples = round(gaps[i] / period);
        const double allowed = ROUNDING_NS + samples * uncertainty;
        if (allowed > period / 3)
            break;
        if (fabs(gaps[i] - samples * period) > allowed)
            return 0;
        period = gaps[i] / samples;
        uncertainty = ROUNDING_NS / samples;
    }
    return period;
}

int64_t resolution_estimate_ns(const struct capture_step *steps, size_t count)
{
    double gaps[CAPTURE_PREVIEW_STEPS];
    /* The first and last rows are where the recording was cut, which may be anywhere. */
    const size_t used = count > 2 ? sorted_gaps(steps + 1, count - 2, gaps) : 0;
    if (used < MIN_GAPS)
        return 1;
    for (int samples = 1; samples <= MAX_DIVISIONS && gaps[0] / samples >= SHORTEST_PERIOD_NS;
         samples++) {
        const double period = refine(gaps, used, samples);
        if (period > 0)
            return (int64_t)ceil(period - 0.01);
    }
    return (int64_t)fmin(gaps[0], SHORTEST_PERIOD_NS);
}

int64_t resolution_usual_gap_ns(const struct capture_step *steps, size_t count)
{
    double gaps[CAPTURE_PREVIEW_STEPS];
    const size_t used = sorted_gaps(steps, count, gaps);
    return used ? (int64_t)gaps[used / 2] : 0;
}
