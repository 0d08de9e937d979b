#include "sim/measure/mode.h"

#include "core/scan.h"

#include <math.h>
#include <stdlib.h>

/* Shares of V_LCD. The levels of 1/3 and 1/4 bias are a twelfth apart. */
#define LEVEL_TOLERANCE 0.04
#define MAX_NOISE_ALLOWANCE 0.04
#define SAME_LEVEL 0.07
#define CHANGE_OF_PICTURE 0.05
/* The places that are tried for the start of a step, to each side of the first guess. */
#define SHIFTS 16

bool mode_has_mux(unsigned mux)
{
    return mux <= 4 || mux == 6 || mux == 8;
}

/* The model's levels in one step, as shares of V_LCD from its middle. */
struct step_levels {
    unsigned line;
    double com[2]; /* other, selected */
    double seg[2]; /* off, on */
};

/* Step 0 is the one in which the reference COM is lowest. */
static struct step_levels levels_in(const struct mode_fit *mode, unsigned step)
{
    const struct drive drive = {.enabled = true,
                                .mux = mode->mux,
                                .bias = mode->bias,
                                .seg_off_lift = mode->seg_off_lift,
                                .frame_inversion = mode->frame_inversion};
    const unsigned at = (step + mode->line + mode->is_mirrored) % (2 * mode->mux);
    const struct scan scan = {.frame = at / mode->mux,
                              .slot = mode->frame_inversion ? at % mode->mux * 2 : at};
    const double sign = mode->is_mirrored ? -1 : 1;
    struct step_levels result = {.line = scan.slot / 2};
    struct levels levels;
    scan_levels(&scan, &drive, &levels);
    for (unsigned i = 0; i < 2; i++) {
        result.com[i] = sign * ((double)levels.com_level[i] / LEVEL_VLCD - 0.5);
        result.seg[i] = sign * ((double)levels.seg_level[i] / LEVEL_VLCD - 0.5);
    }
    return result;
}

static double step_mean(const struct mode_fit *mode, const double *sums, unsigned step, double from,
                        double to)
{
    const double length = 0.5 / mode->mux;
    return shape_mean(sums, mode->start + (step + from) * length,
                      mode->start + (step + to) * length);
}

static double settled(const struct mode_fit *mode, const struct scope_channel *channel,
                      unsigned step)
{
    return step_mean(mode, channel->shape.volts, step, SETTLED_FROM, SETTLED_TO);
}

/* The timing: the mux, the inversion and the start, from the reference COM alone. */

/* The phase of the middle of its lowest step. */
static double find_lowest(const struct scope_channel *com)
{
    const double turn = 2 * acos(-1);
    const double limit = com->low + (com->high - com->low) / 6;
    double x = 0;
    double y = 0;
    for (unsigned point = 0; point < SHAPE_POINTS; point++) {
        const double depth = fmax(0, limit - com->shape.volts[point + 1] + com->shape.volts[point]);
        x += depth * cos(turn * (point + 0.5) / SHAPE_POINTS);
        y += depth * sin(turn * (point + 0.5) / SHAPE_POINTS);
    }
    return atan2(y, x) / turn;
}

struct timing_search {
    const struct scope_channel *com;
    double lowest;
    struct mode_fit best;
    double best_match;
};

/* The match is the RMS of as much of the shape as the model explains. */
static void try_timing(struct timing_search *search, struct mode_fit mode)
{
    const unsigned steps = 2 * mode.mux;
    double model[MAX_PERIOD_STEPS];
    double squares = 0;
    for (unsigned step = 0; step < steps; step++) {
        const struct step_levels levels = levels_in(&mode, step);
        model[step] = levels.com[levels.line == mode.line];
        squares += model[step] * model[step];
    }
    for (int shift = -SHIFTS; shift <= SHIFTS; shift++) {
        double product = 0;
        mode.start = search->lowest + (0.5 * shift / SHIFTS - 0.5) / steps;
        for (unsigned step = 0; step < steps; step++)
            product += model[step] * step_mean(&mode, search->com->shape.volts, step, 0, 1);
        const double match = product / sqrt(squares * steps);
        if (match > search->best_match) {
            search->best_match = match;
            search->best = mode;
        }
    }
}

/* It also tries muxes that no part has, so that 1:5 or 1:16 is not taken for its neighbour. */
static struct mode_fit find_timing(const struct scope_channel *com, unsigned max_mux)
{
    const struct mode_fit steady = {.mux = 1, .bias = BIAS_STATIC};
    struct timing_search search = {com, find_lowest(com), steady, 0};
    try_timing(&search, steady);
    for (unsigned mux = 2; mux <= max_mux; mux++) {
        for (enum bias bias = BIAS_HALF; bias <= BIAS_QUARTER; bias++) {
            struct mode_fit mode = {.mux = mux, .bias = bias};
            try_timing(&search, mode);
            mode.is_mirrored = true;
            try_timing(&search, mode);
            mode = (struct mode_fit){.mux = mux, .bias = bias, .frame_inversion = true};
            for (; mode.line < mux; mode.line++)
                try_timing(&search, mode);
        }
    }
    return search.best;
}

/* The levels: the bias, and what each channel shows. */

static bool step_changes(const struct mode_fit *mode, const struct scope_channel *channel,
                         unsigned step)
{
    return channel->role == SEGSIM_ROLE_SEG &&
           step_mean(mode, channel->shape.variance, step, SETTLED_FROM, SETTLED_TO) >
               pow(CHANGE_OF_PICTURE * mode->vlcd, 2) + pow(3 * channel->noise, 2);
}

/* A bit for each line in which a COM is selected, or a SEG is on. */
static unsigned find_lines(const struct mode_fit *mode, const struct scope_channel *channel)
{
    const bool is_com = channel->role == SEGSIM_ROLE_COM;
    const double middle = shape_mean(channel->shape.volts, 0, 1);
    double gains[MAX_PERIOD_STEPS / 2] = {
        0}; /* how much nearer the model comes if the bit is set */
    for (unsigned step = 0; step < 2 * mode->mux; step++) {
        const struct step_levels levels = levels_in(mode, step);
        const double *choice = is_com ? levels.com : levels.seg;
        const double share = (settled(mode, channel, step) - middle) / mode->vlcd;
        gains[levels.line] += pow(share - choice[0], 2) - pow(share - choice[1], 2);
    }
    unsigned best = 0;
    unsigned on = 0;
    for (unsigned line = 0; line < mode->mux; line++) {
        best = gains[line] > gains[best] ? line : best;
        on |= (unsigned)(gains[line] > 0) << line;
    }
    return is_com ? 1U << best : on;
}

/* Makes the channel's model, judges the channel by it, and returns the sum of squared errors. */
static double fit_channel(struct mode_fit *mode, struct scope_channel *channel)
{
    const unsigned steps = 2 * mode->mux;
    const unsigned lines = find_lines(mode, channel);
    const double middle = shape_mean(channel->shape.volts, 0, 1);
    const double half = (SETTLED_TO - SETTLED_FROM) / 2;
    double squares = 0;
    channel->model = (struct ideal_wave){.start = mode->start, .count = steps};
    for (unsigned step = 0; step < steps; step++) {
        const struct step_levels levels = levels_in(mode, step);
        const double *choice = channel->role == SEGSIM_ROLE_COM ? levels.com : levels.seg;
        const double share = choice[bit(lines, levels.line)];
        channel->model.from[step] = (double)step / steps;
        channel->model.volts[step] = (share + 0.5) * mode->vlcd;
        /* A level that sags may be right on average, so each half of it is judged. */
        for (unsigned i = 0; i < 2 && !step_changes(mode, channel, step); i++) {
            const double from = SETTLED_FROM + i * half;
            const double off = fabs(step_mean(mode, channel->shape.volts, step, from, from + half) -
                                    middle - share * mode->vlcd);
            squares += off * off;
            if (off >= mode->worst_volts) {
                mode->worst = channel;
                mode->worst_volts = off;
            }
        }
    }
    return squares;
}

static double fit_channels(struct mode_fit *mode, struct scope_channel *const *channels,
                           size_t count)
{
    double squares = 0;
    mode->worst_volts = 0;
    for (size_t i = 0; i < count; i++)
        squares += fit_channel(mode, channels[i]);
    return squares;
}

/* Under frame inversion a COM's waveform depends on its line, so each line is tried. */
static struct mode_fit find_bias(struct mode_fit mode, struct scope_channel *const *channels,
                                 size_t count)
{
    static const struct {
        enum bias bias;
        uint8_t seg_off_lift;
    } biases[] = {{BIAS_HALF, 0}, {BIAS_THIRD, 0}, {BIAS_QUARTER, 0}, {BIAS_HALF, LEVEL_VLCD / 2}};
    struct mode_fit best = mode;
    double least = INFINITY;
    for (size_t i = 0; i < COUNT_OF(biases) && mode.mux > 1; i++) {
        mode.bias = biases[i].bias;
        mode.seg_off_lift = biases[i].seg_off_lift;
        for (mode.line = 0; mode.line < (mode.frame_inversion ? mode.mux : 1); mode.line++) {
            const double squares = fit_channels(&mode, channels, count);
            if (squares < least) {
                least = squares;
                best = mode;
            }
        }
    }
    fit_channels(&best, channels, count);
    return best;
}

/* The settled steps, with those that lie close together taken as one level. */
static void list_levels(const struct mode_fit *mode, struct scope_channel *channel)
{
    double volts[MAX_PERIOD_STEPS];
    size_t count = 0;
    unsigned lowest = 0;
    channel->changes = false;
    for (unsigned step = 0; step < 2 * mode->mux; step++) {
        if (step_changes(mode, channel, step))
            channel->changes = true;
        else
            volts[count++] = settled(mode, channel, step);
        lowest = settled(mode, channel, step) < settled(mode, channel, lowest) ? step : lowest;
    }
    channel->lowest_phase = mode->start + 0.5 * lowest / mode->mux;
    qsort(volts, count, sizeof *volts, compare_doubles);
    channel->level_count = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        double sum = volts[end++];
        while (end < count && volts[end] - volts[end - 1] < SAME_LEVEL * mode->vlcd)
            sum += volts[end++];
        channel->levels[channel->level_count++] = sum / (double)(end - first);
    }
}

/* What noise can add to the mean of half a settled step. */
static double noise_allowance(const struct mode_fit *mode, const struct scope_channel *channel)
{
    const double points = fmin((double)channel->count, channel->shape.periods * SHAPE_POINTS);
    const double averaged = points / (2 * mode->mux) * (SETTLED_TO - SETTLED_FROM) / 2;
    return fmin(3 * channel->noise / sqrt(averaged), MAX_NOISE_ALLOWANCE * mode->vlcd);
}

static struct mode_fit find_nearest(struct scope_channel *const *channels, size_t count,
                                    const struct scope_channel *reference, unsigned max_mux)
{
    struct mode_fit mode = find_timing(reference, max_mux);
    const unsigned highest = mode.frame_inversion ? mode.mux
                             : mode.is_mirrored   ? 2 * mode.mux - 1
                                                  : 1;
    const double range = reference->high - reference->low;
    mode.vlcd = fmax(settled(&mode, reference, highest) - settled(&mode, reference, 0), range / 2);
    mode = find_bias(mode, channels, count);
    mode.fits =
        mode_has_mux(mode.mux) && mode.worst &&
        mode.worst_volts <= LEVEL_TOLERANCE * mode.vlcd + noise_allowance(&mode, mode.worst);
    for (size_t i = 0; i < count; i++)
        list_levels(&mode, channels[i]);
    return mode;
}

struct mode_fit mode_find(struct scope_channel *const *channels, size_t count,
                          const struct scope_channel *reference)
{
    const struct mode_fit mode = find_nearest(channels, count, reference, MAX_PERIOD_STEPS / 2);
    if (mode.fits || mode.mux != 2)
        return mode;
    /* The slow edges of static drive can look like the inner levels of 1:2. */
    const struct mode_fit steady = find_nearest(channels, count, reference, 1);
    return steady.fits ? steady : find_nearest(channels, count, reference, 2);
}
