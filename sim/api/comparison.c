#include "sim/api/comparison.h"

#include "sim/board/board.h"
#include "support/quantity.h"

#include <segsim/chips.h>
#include <segsim/glass.h>
#include <segsim/records.h>

#include <math.h>

/* A share of V_LCD: the tolerance of the inner levels, and an oscilloscope's gain error. */
#define VOLTS_TOLERANCE 0.05
/* The chips' own oscillators are that far from their typical rate. */
#define RATE_FACTOR 1.5

static bool is_driven(segsim_board *board, int element)
{
    return segsim_element_uint(board, element, SEGSIM_ELEMENT_IS_DRIVEN);
}

static double rms_of(segsim_board *board, int element)
{
    return segsim_element_number(board, element, SEGSIM_ELEMENT_RMS);
}

struct traced {
    struct ideal_wave com, seg; /* with nanoseconds for phases */
    int64_t from_ns, to_ns;
};

static void take_step(void *context, int64_t from_ns, int64_t to_ns, double com, double seg,
                      double across)
{
    struct traced *traced = context;
    const size_t index = traced->com.count;
    (void)across;
    if (index == MAX_PERIOD_STEPS)
        return;
    traced->from_ns = index ? traced->from_ns : from_ns;
    traced->to_ns = to_ns;
    traced->com.from[index] = traced->seg.from[index] = (double)(from_ns - traced->from_ns);
    traced->com.volts[index] = com;
    traced->seg.volts[index] = seg;
    traced->com.count = traced->seg.count = index + 1;
}

/* Stretches the element's period to the measured one, and lines up the COM's lowest steps. */
static struct traced trace_element(segsim_board *board, int element,
                                   const struct scope_channel *com)
{
    struct traced traced = {0};
    segsim_trace(board, element, SEGSIM_TRACE_MEASURED, take_step, &traced);
    size_t lowest = 0;
    for (size_t i = 0; i < traced.com.count; i++) {
        traced.com.from[i] /= (double)later(traced.to_ns - traced.from_ns, 1);
        traced.seg.from[i] = traced.com.from[i];
        lowest = traced.com.volts[i] < traced.com.volts[lowest] ? i : lowest;
    }
    traced.com.start = traced.seg.start = com->lowest_phase - traced.com.from[lowest];
    return traced;
}

static bool modes_agree(const struct measurement *measurement)
{
    return measurement->measured.mux &&
           text_equal(measurement->measured.name, measurement->model.name);
}

/* In how many steps the SEG is on where the model's is off, or the other way round. */
static unsigned count_other_steps(const struct measurement *measurement,
                                  const struct scope_channel *seg, const struct ideal_wave *model)
{
    const unsigned steps = 2 * measurement->measured.mux;
    const double middle = shape_mean(seg->shape.volts, 0, 1);
    unsigned count = 0;
    for (unsigned step = 0; step < steps && modes_agree(measurement) && !seg->changes; step++) {
        const double from = model->start + (step + SETTLED_FROM) / steps;
        const double to = model->start + (step + SETTLED_TO) / steps;
        const double share =
            (shape_mean(seg->shape.volts, from, to) - middle) / measurement->measured.vlcd + 0.5;
        count += fabs(share - ideal_wave_at(model, from) / measurement->model.vlcd) > 0.25;
    }
    return count;
}

/* Of the first chip's elements, the nearest in RMS and then in waveform. A pin of -1 is any. */
static int nearest_element(const struct measurement *measurement, const struct measured_pair *pair,
                           segsim_board *board, int com, int seg)
{
    int best = SEGSIM_ERROR;
    double least = INFINITY;
    for (int i = 0; i < MAX_COMS * MAX_SEGS; i++) {
        if ((com >= 0 && com != i / MAX_SEGS) || (seg >= 0 && seg != i % MAX_SEGS))
            continue;
        const int element =
            segsim_element_at(board, 0, (unsigned)i / MAX_SEGS, (unsigned)i % MAX_SEGS);
        /* A COM that is named may be a spare one, which repeats a driven one. */
        if (element < 0 || !(com >= 0 || is_driven(board, element)))
            continue;
        const struct traced traced =
            trace_element(board, element, measurement->channels[pair->com]);
        const double distance =
            round(fabs(rms_of(board, element) - pair->rms) * 100) * MAX_PERIOD_STEPS +
            count_other_steps(measurement, measurement->channels[pair->seg], &traced.seg);
        if (distance < least) {
            least = distance;
            best = element;
        }
    }
    return best;
}

static bool find_element(struct measurement *measurement, struct measured_pair *pair,
                         segsim_board *board, struct error *error)
{
    const char *com_name = measurement->channels[pair->com]->name;
    const char *seg_name = measurement->channels[pair->seg]->name;
    int com = -1;
    int seg = -1;
    role_of_name(com_name, &com);
    role_of_name(seg_name, &seg);
    pair->element = nearest_element(measurement, pair, board, com, seg);
    pair->is_guessed = com < 0 || seg < 0;
    if (pair->element < 0)
        return FAIL(error, "the model has no element between %.40s and %.40s", com_name, seg_name);
    if (pair->is_guessed)
        text_add(&measurement->notes,
                 "%s/%s names no element, so it is compared with the nearest one, and a wrong "
                 "picture would not show\n",
                 com_name, seg_name);
    return true;
}

static void compare_volts(struct measurement *measurement, const char *what, double measured,
                          double model)
{
    if (fabs(measured - model) > VOLTS_TOLERANCE * measurement->model.vlcd)
        text_add(&measurement->differences, "%s is %s, and the model's is %s\n", what,
                 volts_name(round(measured * 100) / 100).text,
                 volts_name(round(model * 100) / 100).text);
}

static void compare_drive(struct measurement *measurement)
{
    const struct drive_summary *measured = &measurement->measured;
    const struct drive_summary *model = &measurement->model;
    const bool hides_inversion = measured->mux == 1 && model->mux == 1 && model->frame_inversion;
    const double frame_hz = measured->frame_hz * (hides_inversion ? 2 : 1);
    if (!modes_agree(measurement))
        text_add(&measurement->differences, "the mode is %s, and the model's is %s\n",
                 measured->mux ? measured->name : "unknown", model->name);
    if (frame_hz > model->frame_hz * RATE_FACTOR || frame_hz < model->frame_hz / RATE_FACTOR)
        text_add(&measurement->differences, "the frame rate is %s, and the model's is %s\n",
                 hertz_name(round(frame_hz * 10) / 10).text,
                 hertz_name(round(model->frame_hz * 10) / 10).text);
    compare_volts(measurement, "V_LCD", measured->vlcd, model->vlcd);
}

static bool summarise_chip(struct drive_summary *model, const segsim_board *board, size_t chip,
                           struct error *error)
{
    const struct drive *drive = &board->chips.at[chip]->drive;
    *model = (struct drive_summary){
        .frame_hz = segsim_chip_number(board, chip, SEGSIM_CHIP_FRAME_HZ),
        .vlcd = segsim_chip_number(board, chip, SEGSIM_CHIP_VLCD),
        .mux = drive->mux,
        .bias = drive->mux == 1 ? BIAS_STATIC : drive->bias,
        .frame_inversion = drive->frame_inversion,
    };
    drive_summary_name(model);
    return (drive->enabled && model->frame_hz > 0) ||
           FAIL(error, "the model drives nothing to compare with: its display is not on");
}

static void compare_pair(struct measurement *measurement, struct measured_pair *pair,
                         segsim_board *board)
{
    struct scope_channel *com = measurement->channels[pair->com];
    struct scope_channel *seg = measurement->channels[pair->seg];
    char what[128];
    snprintf(what, sizeof what, "the RMS of %.40s/%.40s", com->name, seg->name);
    text_make_printable(what);
    pair->model_rms = rms_of(board, pair->element);
    compare_volts(measurement, what, pair->rms, pair->model_rms);
    const struct traced traced = trace_element(board, pair->element, com);
    com->model = traced.com;
    seg->model = traced.seg;
    if (!pair->is_guessed && count_other_steps(measurement, seg, &traced.seg))
        text_add(&measurement->differences, "%s lights other elements than the model's SEG at %s\n",
                 seg->name, segsim_element_name(board, pair->element));
}

bool measurement_compare(struct measurement *measurement, segsim_board *board,
                         const char *const *elements, size_t count, struct error *error)
{
    if (count > measurement->pair_count)
        return FAIL(error, "%zu element%s named, but the channels make %zu pair%s", count,
                    count == 1 ? " is" : "s are", measurement->pair_count,
                    plural(measurement->pair_count));
    if (board->chips.count == 0)
        return FAIL(error, "the board has no chip to compare with");
    if (segsim_advance_to(board, segsim_settled_at(board)) != SEGSIM_OK)
        return false;
    for (size_t i = 0; i < count; i++) {
        measurement->pairs[i].element = segsim_find_element(board, elements[i]);
        if (measurement->pairs[i].element < 0)
            return false;
    }
    const size_t chip =
        count ? segsim_element_uint(board, measurement->pairs[0].element, SEGSIM_ELEMENT_CHIP) : 0;
    if (!summarise_chip(&measurement->model, board, chip, error))
        return false;
    for (size_t i = count; i < measurement->pair_count; i++)
        if (!find_element(measurement, &measurement->pairs[i], board, error))
            return false;
    compare_drive(measurement);
    for (size_t i = 0; i < measurement->pair_count; i++)
        compare_pair(measurement, &measurement->pairs[i], board);
    /* Without a SEG all channels are COMs. Each is traced as if paired with itself. */
    for (size_t i = 0; i < measurement->channel_count && !measurement->pair_count; i++) {
        struct scope_channel *channel = measurement->channels[i];
        int com = -1;
        role_of_name(channel->name, &com);
        const int element = nearest_element(
            measurement, &(struct measured_pair){.com = i, .seg = i}, board, com, -1);
        channel->model = trace_element(board, element, channel).com;
    }
    measurement->is_compared =
        !(measurement->differences.failed || measurement->notes.failed) || FAIL_MEMORY(error);
    return measurement->is_compared;
}
