/*
 * CSV of samples: sigrok's, with a row for each; a logic analyser's, with a time for each change;
 * and an oscilloscope's, in volts.
 */
#include "support/quantity.h"
#include "waveforms/capture/capture.h"
#include "waveforms/capture/csv.h"
#include "waveforms/capture/volts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MAX_VOLTS 1e6L

struct levels_csv {
    struct columns columns;
    bool begun, is_timed, is_analog;
    struct volts volts;
    uint64_t volts_rows;
    int64_t last_volts_ns;
    uint64_t changed_now; /* the wires that have changed at the time of the last row */

    uint64_t rows;
    struct text last_line;
    struct capture_step now;
    bool finished;
};

static bool open_levels(struct capture *capture, void *state, struct error *error)
{
    return columns_find(capture, &((struct levels_csv *)state)->columns, error);
}

static const struct channel_column *column_of(const struct capture *capture,
                                              const struct levels_csv *levels, size_t wire)
{
    return &levels->columns.of[capture->selected[wire].channel];
}

static const char *name_of(const struct capture *capture, size_t wire)
{
    return capture->channels[capture->selected[wire].channel].name;
}

static bool parse_time(const struct capture *capture, const struct levels_csv *levels,
                       int64_t *time_ns, struct error *error)
{
    const struct cells *row = &capture->input->csv.row;
    const size_t column = column_of(capture, levels, 0)->time;
    for (size_t wire = 1; wire < capture->selected_count; wire++) {
        const size_t own = column_of(capture, levels, wire)->time;
        if (own != column && strcmp(cells_get(row, own), cells_get(row, column)) != 0)
            return FAIL(error,
                        "%.40s and %.40s have times of their own; export one column of times",
                        name_of(capture, 0), name_of(capture, wire));
    }
    return csv_parse_time(cells_get(row, column), levels->columns.unit_ns, time_ns, error);
}

/* A column of remarks may be filled in some rows only. */
static bool check_width(const struct cells *row, const struct columns *columns, struct error *error)
{
    return (row->count >= columns->least_cells && row->count <= columns->most_cells) ||
           FAIL(error, "the row has %zu cells, but the first had %zu", row->count,
                row->count < columns->least_cells ? columns->least_cells : columns->most_cells);
}

static bool parse_packed(const struct capture *capture, struct levels_csv *levels,
                         struct error *error)
{
    const char *cell = cells_get(&capture->input->csv.row, levels->columns.of[0].value);
    const int base = levels->columns.packed_base;
    char *end = NULL;
    long double number = base == 10 ? -1 : (long double)strtoull(cell, &end, base);
    const bool is_number = base == 10 ? csv_number(cell, &number) : end != cell && !*end;
    if (!is_number || number < 0 || number > UINT32_MAX || number != floorl(number))
        return FAIL(error, "'%.40s' is not a whole number of up to 32 packed channels", cell);
    for (size_t wire = 0; wire < capture->selected_count; wire++)
        levels->now.high |=
            (uint64_t)bit((uint32_t)number, (unsigned)capture->selected[wire].channel) << wire;
    return true;
}

static bool parse_levels(const struct capture *capture, struct levels_csv *levels,
                         struct error *error)
{
    struct capture_step *now = &levels->now;
    for (size_t wire = 0; wire < capture->selected_count; wire++) {
        const char *cell =
            cells_get(&capture->input->csv.row, column_of(capture, levels, wire)->value);
        const char level = csv_level(cell);
        if (!level)
            return FAIL(error, "'%.40s' under %.40s is not a level: 0, 1 or X", cell,
                        name_of(capture, wire));
        now->high |= (uint64_t)(level == '1') << wire;
        now->floating |= (uint64_t)(level == 'z') << wire;
        now->unknown |= (uint64_t)(level == 'x') << wire;
    }
    return true;
}

static bool read_levels(struct capture *capture, struct levels_csv *levels, struct error *error)
{
    struct csv_head *csv = &capture->input->csv;
    char *line = NULL;
    if (!csv_next_line(capture, &line, error))
        return false;
    levels->finished = !line;
    if (!line || strcmp(line, text_chars(&levels->last_line)) == 0)
        return true;
    text_clear(&levels->last_line);
    text_add_bytes(&levels->last_line, line, strlen(line));
    levels->now.high = levels->now.floating = levels->now.unknown = 0;
    return cells_split(&csv->row, line, csv->separator, error) &&
           check_width(&csv->row, &levels->columns, error) &&
           (levels->columns.packed_base ? parse_packed : parse_levels)(capture, levels, error) &&
           (!levels->is_timed || parse_time(capture, levels, &levels->now.time_ns, error));
}

static bool parse_volts(const struct capture *capture, struct levels_csv *levels,
                        struct volts_sample *sample, struct error *error)
{
    const struct cells *row = &capture->input->csv.row;
    for (size_t wire = 0; wire < capture->selected_count; wire++) {
        const struct channel_column *column = column_of(capture, levels, wire);
        const char *cell = cells_get(row, column->value);
        long double number = 0;
        if (!csv_number(cell, &number) || fabsl(number) > MAX_VOLTS)
            return FAIL(error, "'%.40s' under %.40s is not a voltage; keep the trace on the screen",
                        cell, name_of(capture, wire));
        sample->volts[wire] = (float)((double)number * (column->volts > 0 ? column->volts : 1));
    }
    if (!check_width(row, &levels->columns, error) ||
        !(column_of(capture, levels, 0)->time != SIZE_MAX
              ? parse_time(capture, levels, &sample->time_ns, error)
              : capture_sample_ns(capture, levels->volts_rows, &sample->time_ns, error)))
        return false;
    if (levels->volts_rows++ && sample->time_ns < levels->last_volts_ns)
        return FAIL(error, "time goes back by %s",
                    duration_name(levels->last_volts_ns - sample->time_ns).text);
    levels->last_volts_ns = sample->time_ns;
    return true;
}

static bool read_row_of_volts(struct capture *capture, struct levels_csv *levels,
                              struct volts_sample *sample, bool *got, struct error *error)
{
    struct csv_head *csv = &capture->input->csv;
    for (;;) {
        char *line = NULL;
        if (!csv_next_line(capture, &line, error))
            return false;
        *got = line != NULL;
        if (!line)
            return true;
        if (!cells_split(&csv->row, line, csv->separator, error))
            return false;
        /* Keysight writes the times of the screen's edges, where it has no samples. */
        const bool is_bare_time = csv->row.count == 1 && strchr(line, csv->separator);
        if (!is_bare_time)
            return parse_volts(capture, levels, sample, error);
    }
}

bool capture_has_volts(const struct capture *capture)
{
    const struct capture_input *input = capture->input;
    const struct levels_csv *levels = input->state;
    /* The first sample of a column without a unit may be a plain 0 or 1. */
    for (size_t i = 0; input->reader == &levels_csv_reader && i < capture->channel_count; i++)
        if (input->wants_volts || levels->columns.of[i].volts > 0)
            return true;
    return false;
}

bool capture_next_volts(struct capture *capture, struct volts_sample *sample, bool *got,
                        struct error *error)
{
    struct capture_input *input = capture->input;
    if (!read_row_of_volts(capture, input->state, sample, got, error))
        return line_reader_blame(input->lines, error);
    if (*got && text_equal(cells_get(&input->csv.units, 0), "Sequence"))
        sample->time_ns += input->csv.start_ns;
    return true;
}

static bool store_volts(struct capture *capture, struct levels_csv *levels, struct error *error)
{
    struct volts_sample sample = {0};
    for (bool got = true; got;)
        if (!read_row_of_volts(capture, levels, &sample, &got, error) ||
            (got && !volts_add(capture, &levels->volts, &sample, error)))
            return false;
    return volts_choose_thresholds(capture, &levels->volts, error);
}

static bool read_volts(const struct capture *capture, struct levels_csv *levels,
                       struct error *error)
{
    levels->finished = levels->volts.taken == levels->volts.count;
    return levels->finished || volts_next(capture, &levels->volts, &levels->now, error);
}

/* Before the first step, when the channels have been selected. The others may hold anything. */
static bool begin(struct capture *capture, struct levels_csv *levels, struct error *error)
{
    levels->begun = true;
    levels->is_timed = column_of(capture, levels, 0)->time != SIZE_MAX;
    for (size_t wire = 0; wire < capture->selected_count; wire++)
        levels->is_analog |= column_of(capture, levels, wire)->volts > 0;
    return !levels->is_analog || store_volts(capture, levels, error);
}

static bool check_precision(struct levels_csv *levels, const struct capture_step *before,
                            struct error *error)
{
    const uint64_t changed = levels->rows ? levels->now.high ^ before->high : 0;
    if (!levels->is_timed || levels->now.time_ns != before->time_ns)
        levels->changed_now = 0;
    if (levels->changed_now & changed)
        return FAIL(error,
                    "a channel changes twice at one time, so the times have lost decimals, as "
                    "they do when a spreadsheet saves what it shows");
    levels->changed_now |= changed;
    return true;
}

static bool next_step(struct capture *capture, void *state, struct capture_step *step, bool *got,
                      struct error *error)
{
    struct levels_csv *levels = state;
    if (!levels->begun && !begin(capture, levels, error))
        return false;
    while (!levels->finished && !*got) {
        const struct capture_step before = levels->now;
        if (!(levels->is_analog ? read_volts(capture, levels, error)
                                : read_levels(capture, levels, error)) ||
            !check_precision(levels, &before, error))
            return false;
        *got = levels->finished || levels->rows == 0 || levels->now.high != before.high ||
               levels->now.floating != before.floating || levels->now.unknown != before.unknown ||
               levels->now.time_ns < before.time_ns;
        levels->rows++;
    }
    *step = levels->now;
    return levels->is_timed || capture_sample_ns(capture, levels->rows - 1, &step->time_ns, error);
}

static void close_levels(void *state)
{
    struct levels_csv *levels = state;
    text_free(&levels->last_line);
    volts_free(&levels->volts);
}

const struct capture_reader levels_csv_reader = {sizeof(struct levels_csv), open_levels, next_step,
                                                 close_levels, NULL};
