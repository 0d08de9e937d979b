/* <segsim/measure.h> */
#include "sim/api/check.h"
#include "sim/api/comparison.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MAX_NAME_BYTES 200

struct segsim_capture {
    segsim_board *board;
    struct measurement measurement;
};

segsim_capture *segsim_capture_new(segsim_board *board)
{
    segsim_capture *capture = allocate(board, sizeof *capture);
    if (capture)
        capture->board = board;
    return capture;
}

void segsim_capture_free(segsim_capture *capture)
{
    if (capture)
        measurement_free(&capture->measurement);
    free(capture);
}

segsim_board *segsim_capture_board(const segsim_capture *capture)
{
    return capture ? capture->board : NULL;
}

int segsim_role_of_name(const char *name)
{
    int number = 0;
    return (int)role_of_name(or_empty(name), &number);
}

static bool add_channel(struct measurement *measurement, const char *name, enum segsim_role role,
                        struct error *error)
{
    if (role != SEGSIM_ROLE_COM && role != SEGSIM_ROLE_SEG)
        return FAIL(error, "the channel %.40s must be a COM or a SEG", name);
    if (measurement->channel_count == MAX_MEASURED_CHANNELS)
        return FAIL(error, "there are more than the limit of %d channels", MAX_MEASURED_CHANNELS);
    struct scope_channel *channel = calloc(1, sizeof *channel);
    char *copy = channel ? strndup(name, MAX_NAME_BYTES) : NULL;
    if (!copy) {
        free(channel);
        return FAIL_MEMORY(error);
    }
    text_make_printable(copy);
    channel->name = copy;
    channel->role = role;
    measurement->channels[measurement->channel_count++] = channel;
    measurement->has_run = false;
    return true;
}

int segsim_capture_add_channel(segsim_capture *capture, const char *name, enum segsim_role role)
{
    return capture &&
                   add_channel(&capture->measurement, or_empty(name), role, &capture->board->error)
               ? (int)capture->measurement.channel_count - 1
               : SEGSIM_ERROR;
}

static struct scope_channel *channel_at(const segsim_capture *capture, size_t index)
{
    return index < segsim_channel_count(capture) ? capture->measurement.channels[index] : NULL;
}

int segsim_capture_add_samples(segsim_capture *capture, size_t channel, const double *seconds,
                               const double *volts, size_t count)
{
    if (!channel_at(capture, channel))
        return status(capture && FAIL(&capture->board->error, "there is no channel %zu", channel));
    if (count && !(seconds && volts))
        return status(FAIL(&capture->board->error, "the samples are NULL"));
    capture->measurement.has_run = false;
    for (size_t i = 0; i < count; i++)
        if (!channel_append(channel_at(capture, channel), seconds[i], volts[i],
                            &capture->board->error))
            return SEGSIM_ERROR;
    return SEGSIM_OK;
}

int segsim_capture_measure(segsim_capture *capture)
{
    return status(capture && measurement_run(&capture->measurement, &capture->board->error));
}

/* NULL unless it has results. */
static const struct measurement *results_of(const segsim_capture *capture)
{
    return capture && capture->measurement.has_run ? &capture->measurement : NULL;
}

int segsim_capture_compare(segsim_capture *capture, const char *const *elements, size_t count)
{
    if (capture && count && !elements)
        return status(FAIL(&capture->board->error, "the list of elements is NULL"));
    /* Measuring again clears what an earlier comparison has left, also one that failed. */
    if (!capture || segsim_capture_measure(capture) != SEGSIM_OK ||
        !measurement_compare(&capture->measurement, capture->board, elements, count,
                             &capture->board->error))
        return SEGSIM_ERROR;
    int differences = 0;
    for (const char *at = text_chars(&capture->measurement.differences); *at; at++)
        differences += *at == '\n';
    return differences;
}

double segsim_capture_number(const segsim_capture *capture, enum segsim_capture_number which)
{
    const struct measurement *results = results_of(capture);
    if (!results || (which >= SEGSIM_CAPTURE_MODEL_FRAME_HZ && !results->is_compared))
        return NAN;
    const struct periods *periods = &results->periods;
    const double numbers[] = {
        [SEGSIM_CAPTURE_FRAME_HZ] = results->measured.frame_hz,
        [SEGSIM_CAPTURE_VLCD] = results->measured.vlcd,
        [SEGSIM_CAPTURE_MUX] = results->measured.mux ? (double)results->measured.mux : NAN,
        [SEGSIM_CAPTURE_PERIODS] = (double)(periods->count - 1),
        [SEGSIM_CAPTURE_FROM_SECONDS] = periods->marks[0],
        [SEGSIM_CAPTURE_TO_SECONDS] = periods->marks[periods->count - 1],
        [SEGSIM_CAPTURE_MODEL_FRAME_HZ] = results->model.frame_hz,
        [SEGSIM_CAPTURE_MODEL_VLCD] = results->model.vlcd,
        [SEGSIM_CAPTURE_MODEL_MUX] = results->model.mux,
    };
    return PROPERTY(numbers, which, NAN);
}

const char *segsim_capture_string(const segsim_capture *capture, enum segsim_capture_string which)
{
    const struct measurement *results = results_of(capture);
    if (!results)
        return NULL;
    if (which == SEGSIM_CAPTURE_NOTES || which == SEGSIM_CAPTURE_DIFFERENCES)
        return text_chars(which == SEGSIM_CAPTURE_NOTES ? &results->notes : &results->differences);
    const bool of_model = which >= SEGSIM_CAPTURE_MODEL_BIAS;
    const struct drive_summary *drive = of_model ? &results->model : &results->measured;
    if (!drive->mux || (of_model && !results->is_compared))
        return NULL;
    const char *const strings[] = {
        [SEGSIM_CAPTURE_BIAS] = bias_name(drive->bias),
        [SEGSIM_CAPTURE_INVERSION] = drive->frame_inversion ? "frame" : "line",
        [SEGSIM_CAPTURE_MODE] = drive->name,
    };
    const size_t index = (size_t)which - (of_model ? SEGSIM_CAPTURE_MODEL_BIAS : 0);
    return PROPERTY(strings, index, NULL);
}

size_t segsim_channel_count(const segsim_capture *capture)
{
    return capture ? capture->measurement.channel_count : 0;
}

const char *segsim_channel_name(const segsim_capture *capture, size_t channel)
{
    const struct scope_channel *found = channel_at(capture, channel);
    return found ? found->name : NULL;
}

int segsim_channel_role(const segsim_capture *capture, size_t channel)
{
    const struct scope_channel *found = channel_at(capture, channel);
    return (int)(found ? found->role : SEGSIM_ROLE_NONE);
}

double segsim_channel_level(const segsim_capture *capture, size_t channel, size_t index)
{
    const struct scope_channel *found = channel_at(capture, channel);
    return found && results_of(capture) && index < found->level_count ? found->levels[index] : NAN;
}

double segsim_channel_volts(const segsim_capture *capture, size_t channel, double seconds)
{
    const struct scope_channel *found = channel_at(capture, channel);
    return found && found->count ? found->volts[index_at(found->seconds, found->count, seconds)]
                                 : NAN;
}

double segsim_channel_model_volts(const segsim_capture *capture, size_t channel, double seconds)
{
    const struct scope_channel *found = channel_at(capture, channel);
    return found && results_of(capture)
               ? ideal_wave_at(&found->model,
                               periods_phase_at(&capture->measurement.periods, seconds))
               : NAN;
}

size_t segsim_pair_count(const segsim_capture *capture)
{
    return results_of(capture) ? capture->measurement.pair_count : 0;
}

double segsim_pair_number(const segsim_capture *capture, size_t pair, enum segsim_pair_number which)
{
    if (pair >= segsim_pair_count(capture) ||
        (which >= SEGSIM_PAIR_MODEL_ELEMENT && !capture->measurement.is_compared))
        return NAN;
    const struct measured_pair *found = &capture->measurement.pairs[pair];
    const double numbers[] = {
        [SEGSIM_PAIR_COM] = (double)found->com,
        [SEGSIM_PAIR_SEG] = (double)found->seg,
        [SEGSIM_PAIR_RMS] = found->rms,
        [SEGSIM_PAIR_DC] = found->dc,
        [SEGSIM_PAIR_MODEL_ELEMENT] = found->element,
        [SEGSIM_PAIR_MODEL_RMS] = found->model_rms,
    };
    return PROPERTY(numbers, which, NAN);
}
