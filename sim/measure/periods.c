#include "sim/measure/periods.h"

#include "support/array.h"
#include "support/units.h"

#include <math.h>
#include <stdlib.h>

/* Shares of a COM's range. No other level is nearer to an extreme than a quarter. */
#define NEAR_EXTREME 0.87
#define AWAY_FROM_EXTREME 0.62
/* How much a period may differ from the mean, and the share of the variance that may not repeat. */
#define MAX_JITTER 0.05
#define MAX_UNREPEATED 0.25
#define MAX_AVERAGED_PERIODS 256
#define MAX_SMOOTHING 65536

/* The moment at which a COM reaches or leaves one of its extremes. */
struct trigger {
    bool is_high, is_leaving;
};

double periods_mean(const struct periods *periods)
{
    return (periods->marks[periods->count - 1] - periods->marks[0]) / (double)(periods->count - 1);
}

double periods_phase_at(const struct periods *periods, double seconds)
{
    const size_t index = index_at(periods->marks, periods->count - 1, seconds);
    const double *mark = &periods->marks[index];
    return (double)index + (seconds - mark[0]) / (mark[1] - mark[0]);
}

static double time_at(const struct periods *periods, double phase)
{
    const double index = fmin(fmax(floor(phase), 0), (double)periods->count - 2);
    const double *mark = &periods->marks[(size_t)index];
    return mark[0] + (phase - index) * (mark[1] - mark[0]);
}

/* The parts of a period before the first mark and after the last are included. */
void periods_average(const struct periods *periods, struct scope_channel *channel)
{
    struct mean_period *shape = &channel->shape;
    const size_t stride = periods->count / MAX_AVERAGED_PERIODS + 1;
    double total = 0;
    double total_squares = 0;
    double total_count = 0;
    for (size_t point = 0; point < SHAPE_POINTS; point++) {
        double sum = 0;
        double squares = 0;
        double count = 0;
        for (size_t i = 0; i <= periods->count; i += stride) {
            const double at =
                time_at(periods, (double)i - 1 + ((double)point + 0.5) / SHAPE_POINTS);
            if (at < periods->from || at > periods->to)
                continue;
            const double volts = channel->volts[index_at(channel->seconds, channel->count, at)];
            sum += volts;
            squares += volts * volts;
            count++;
        }
        const double mean = sum / fmax(count, 1);
        shape->volts[point + 1] = shape->volts[point] + mean;
        shape->variance[point + 1] =
            shape->variance[point] + (squares - sum * mean) / fmax(count - 1, 1);
        total += sum;
        total_squares += squares;
        total_count += count;
    }
    shape->spread = total_squares / total_count - pow(total / total_count, 2);
    shape->periods = total_count / SHAPE_POINTS;
}

static bool add_mark(struct periods *periods, double seconds)
{
    if (seconds < periods->from || seconds > periods->to)
        return true;
    double *marks =
        array_reserve(periods->marks, &periods->capacity, periods->count + 1, sizeof *marks);
    if (!marks)
        return false;
    periods->marks = marks;
    marks[periods->count++] = seconds;
    return true;
}

/* A Schmitt trigger on the means of `width` samples. False without memory. */
static bool set_marks(struct periods *periods, const struct scope_channel *com,
                      struct trigger trigger, size_t width)
{
    bool has_visited = false; /* the extreme, since it was last away from it */
    double before = 0;
    double before_seconds = 0;
    double left_seconds = 0;
    periods->count = 0;
    for (size_t i = 0; i + width <= com->count; i += width) {
        double sum = 0;
        for (size_t n = 0; n < width; n++)
            sum += com->volts[i + n];
        const double share = (sum / (double)width - com->low) / (com->high - com->low);
        const double height = (trigger.is_high ? share : 1 - share) - NEAR_EXTREME;
        const double seconds = com->seconds[i + width / 2];
        if (i > 0 && (height > 0) != (before > 0)) {
            const double crossed =
                seconds - (seconds - before_seconds) * height / (height - before);
            if (height <= 0)
                left_seconds = crossed;
            else if (!has_visited && !trigger.is_leaving && !add_mark(periods, crossed))
                return false;
        }
        const bool is_away = height < AWAY_FROM_EXTREME - NEAR_EXTREME;
        if (has_visited && is_away && trigger.is_leaving && !add_mark(periods, left_seconds))
            return false;
        has_visited = height > 0 || (has_visited && !is_away);
        before = height;
        before_seconds = seconds;
    }
    return true;
}

/* The marks must be evenly spaced from one end of the capture to the other. */
static bool are_regular(const struct periods *periods, const struct scope_channel *com)
{
    const double mean = periods_mean(periods);
    const double tolerance = MAX_JITTER * mean + 1.5 * channel_interval(com);
    for (size_t i = 1; i < periods->count; i++) {
        const double length = periods->marks[i] - periods->marks[i - 1];
        if (length <= 0 || fabs(length - mean) > tolerance)
            return false;
    }
    return periods->marks[0] - periods->from < 1.5 * mean &&
           periods->to - periods->marks[periods->count - 1] < 1.5 * mean;
}

static bool repeats(const struct periods *periods, struct scope_channel *com)
{
    periods_average(periods, com);
    return shape_mean(com->shape.variance, 0, 1) < MAX_UNREPEATED * com->shape.spread;
}

/* Noise and spikes make false marks, so it smooths the samples more until the marks are regular. */
bool periods_find(struct periods *periods, struct scope_channel *com, struct error *error)
{
    static const struct trigger triggers[] = {
        {false, false}, {true, false}, {false, true}, {true, true}};
    struct periods tried = {periods->from, periods->to, NULL, 0, 0};
    bool good = true;
    bool found = false;
    for (size_t width = 1; good && !found && width <= MAX_SMOOTHING; width *= 2) {
        for (size_t i = 0; good && i < COUNT_OF(triggers); i++) {
            good = set_marks(&tried, com, triggers[i], width);
            if (!good || tried.count < 2 || !are_regular(&tried, com))
                continue;
            if (tried.count <= periods->count) {
                found = true;
            } else if (repeats(&tried, com)) {
                const struct periods fewer = *periods;
                *periods = tried;
                tried = fewer;
                found = true;
            }
        }
        /* Smoothing must leave several samples in each step, or it could drop every other mark. */
        if (width * 64 > com->count || (double)width * com->jumps > 1)
            break;
    }
    free(tried.marks);
    return good || FAIL_MEMORY(error);
}
