#include "waveforms/capture/volts.h"

#include "support/quantity.h"

#include <errno.h>
#include <math.h>
#include <string.h>

/* Of the swing, each side of its middle: noise on a slow edge must not count as more edges. */
#define HYSTERESIS 0.1
/* Of the highest level in the capture. Less is noise or crosstalk on a wire that stands still. */
#define LEAST_SWING 0.3

static size_t stored_size(const struct capture *capture)
{
    return offsetof(struct volts_sample, volts) + capture->selected_count * sizeof(float);
}

static bool fail_to_store(struct error *error)
{
    return FAIL(error, "cannot keep the samples in a temporary file: %s", strerror(errno));
}

bool volts_add(const struct capture *capture, struct volts *volts,
               const struct volts_sample *sample, struct error *error)
{
    if (!volts->store && !(volts->store = tmpfile()))
        return fail_to_store(error);
    for (size_t i = 0; i < capture->selected_count; i++) {
        struct volts_wire *wire = &volts->wires[i];
        const float value = sample->volts[i];
        wire->least = volts->count ? fminf(wire->least, value) : value;
        wire->most = volts->count ? fmaxf(wire->most, value) : value;
        wire->is_analog |= value != 0 && value != 1;
    }
    if (volts->count++ == 0)
        volts->first_ns = sample->time_ns;
    volts->last_ns = sample->time_ns;
    return fwrite(sample, stored_size(capture), 1, volts->store) == 1 || fail_to_store(error);
}

static bool load(const struct capture *capture, struct volts *volts, struct volts_sample *sample,
                 struct error *error)
{
    return fread(sample, stored_size(capture), 1, volts->store) == 1 || fail_to_store(error);
}

static bool go_to_start(struct volts *volts, struct error *error)
{
    return (fflush(volts->store) == 0 && fseek(volts->store, 0, SEEK_SET) == 0) ||
           fail_to_store(error);
}

/* Low and high are the means on each side of the middle, since overshoot distorts the extremes. */
static bool find_levels(const struct capture *capture, struct volts *volts, struct error *error)
{
    double sums[CAPTURE_MAX_SELECTED][2] = {{0}};
    double counts[CAPTURE_MAX_SELECTED][2] = {{0}};
    struct volts_sample sample;
    if (!go_to_start(volts, error))
        return false;
    for (uint64_t n = 0; n < volts->count; n++) {
        if (!load(capture, volts, &sample, error))
            return false;
        for (size_t i = 0; i < capture->selected_count; i++) {
            const bool above = sample.volts[i] > (volts->wires[i].least + volts->wires[i].most) / 2;
            sums[i][above] += (double)sample.volts[i];
            counts[i][above]++;
        }
    }
    for (size_t i = 0; i < capture->selected_count; i++) {
        struct volts_wire *wire = &volts->wires[i];
        wire->low = sums[i][0] / fmax(counts[i][0], 1);
        wire->high = counts[i][1] > 0 ? sums[i][1] / counts[i][1] : wire->low;
    }
    return go_to_start(volts, error);
}

static void choose_threshold(struct capture *capture, struct volts_wire *wire, const char *name,
                             double top)
{
    const double swing = wire->high - wire->low;
    const double middle = (wire->high + wire->low) / 2;
    if (!wire->is_analog) {
        wire->falls_at = wire->rises_at = 0.5;
    } else if (swing > LEAST_SWING * top) {
        wire->falls_at = middle - HYSTERESIS * swing;
        wire->rises_at = middle + HYSTERESIS * swing;
        capture_note(capture, "%.40s swings from %.2f V to %.2f V, so its threshold is %.2f V",
                     name, wire->low, wire->high, middle);
    } else {
        wire->falls_at = wire->rises_at = middle > top / 2 ? -HUGE_VAL : HUGE_VAL;
        capture_note(capture, "%.40s stays between %.2f V and %.2f V, and is taken as %s", name,
                     (double)wire->least, (double)wire->most, middle > top / 2 ? "high" : "low");
    }
}

bool volts_choose_thresholds(struct capture *capture, struct volts *volts, struct error *error)
{
    double top = 0;
    if (volts->count == 0)
        return true;
    if (!find_levels(capture, volts, error))
        return false;
    for (size_t i = 0; i < capture->selected_count; i++)
        top = fmax(top, volts->wires[i].is_analog ? volts->wires[i].high : 0);
    for (size_t i = 0; i < capture->selected_count; i++)
        choose_threshold(capture, &volts->wires[i],
                         capture->channels[capture->selected[i].channel].name, top);
    /* Levels that were only written as 1.000 may have a row for each change, not each sample. */
    if (volts->count > 1 && top > 0)
        capture->resolution_ns = (int64_t)fmin(
            ceil(((double)volts->last_ns - (double)volts->first_ns) / (double)(volts->count - 1)),
            (double)MAX_DURATION_NS);
    return true;
}

bool volts_next(const struct capture *capture, struct volts *volts, struct capture_step *step,
                struct error *error)
{
    struct volts_sample sample;
    if (!load(capture, volts, &sample, error))
        return false;
    *step = (struct capture_step){.time_ns = sample.time_ns};
    for (unsigned i = 0; i < capture->selected_count; i++) {
        const struct volts_wire *wire = &volts->wires[i];
        const double threshold = volts->taken == 0     ? (wire->falls_at + wire->rises_at) / 2
                                 : bit(volts->high, i) ? wire->falls_at
                                                       : wire->rises_at;
        step->high |= (uint64_t)((double)sample.volts[i] > threshold) << i;
    }
    volts->high = step->high;
    volts->taken++;
    return true;
}

void volts_free(struct volts *volts)
{
    if (volts->store)
        fclose(volts->store);
}
