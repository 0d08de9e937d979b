/*
 * CSV with a column for each channel: sigrok's, with a row for each sample, and the digital exports
 * of Saleae Logic 1 and 2, with a time for each change. Analog columns are passed over.
 */
#include "support/quantity.h"
#include "waveforms/capture/reader.h"

#include <math.h>
#include <string.h>

struct levels_csv {
    size_t time_column;  /* SIZE_MAX: the rows are the samples */
    long double unit_ns; /* of the time column */
    size_t first_column, least_cells;
    uint64_t changed_now; /* the wires that have changed at the time of the last row */

    uint64_t rows;
    struct text last_line;
    struct capture_step now;
    bool finished;
};

/* sigrok counts in the first unit that is no longer than a sample, and rounds a sample down. */
static long double sigrok_unit_ns(int64_t sample_millihz)
{
    const long double hertz = (long double)sample_millihz / 1000;
    long double units_per_second = 1;
    while (units_per_second < hertz)
        units_per_second *= 1000;
    return 1e9L / hertz / floorl(units_per_second / hertz);
}

/* 0 for a count of samples. */
static long double unit_in_heading(const char *heading)
{
    static const struct {
        const char *word, *symbol;
        long double ns;
    } units[] = {{"pico", "ps", 1e-3L}, {"nano", "ns", 1},     {"micro", "us", 1e3L},
                 {"micro", "µs", 1e3L}, {"milli", "ms", 1e6L}, {"sample", "sample", 0}};
    const char *bracket = strpbrk(heading, "[(");
    for (size_t i = 0; i < COUNT_OF(units); i++)
        if (text_after(heading, units[i].word) ||
            (bracket && text_after(bracket + 1, units[i].symbol)))
            return units[i].ns;
    return 1e9L;
}

static bool is_time_heading(const char *heading)
{
    return text_after(heading, "time") || text_after(heading, "sample") ||
           text_ends_with(heading, "seconds");
}

static bool find_time_column(struct capture *capture, struct levels_csv *levels,
                             struct error *error)
{
    const struct csv_head *csv = &capture->input->csv;
    size_t column = 0;
    int64_t unused = 0;
    while (!*csv->row.text[column])
        column++;
    const char *heading = cells_get(&csv->header, column);
    const char *first = csv->row.text[column];
    const bool timed = is_time_heading(heading) || first[1];
    /* Converting from VCD, sigrok learns the rate too late and writes 0 in every row. */
    const bool usable = timed && !(csv->from_sigrok && strcmp(first, "0") == 0);
    levels->first_column = column + timed;
    levels->time_column = usable ? column : SIZE_MAX;
    levels->unit_ns = unit_in_heading(heading);
    const bool needs_rate =
        !usable || levels->unit_ns == 0 || (csv->from_sigrok && text_equal(heading, "time"));
    if (needs_rate && !capture_sample_ns(capture, 0, &unused, error))
        return false;
    if (csv->from_sigrok && capture->sample_millihz)
        levels->unit_ns = sigrok_unit_ns(capture->sample_millihz);
    else if (levels->unit_ns == 0)
        levels->unit_ns = 1e12L / (long double)capture->sample_millihz;
    return true;
}

/* sigrok heads every column "logic", and lists the names in a comment. */
static bool open_levels(struct capture *capture, void *state, struct error *error)
{
    struct levels_csv *levels = state;
    const struct csv_head *csv = &capture->input->csv;
    const char *listed = text_chars(&csv->channel_list);
    if (!find_time_column(capture, levels, error))
        return false;
    for (size_t column = levels->first_column; column < csv->row.count; column++) {
        const char *heading = cells_get(&csv->header, column);
        char name[64];
        listed += strspn(listed, " \t,;|\"");
        const size_t length = strcspn(listed, "\t,;|\"");
        if (length > 0)
            snprintf(name, sizeof name, "%.*s", (int)length, listed);
        else
            snprintf(name, sizeof name, "D%zu", column - levels->first_column);
        listed += length;
        if (is_digit(*csv->row.text[column]))
            levels->least_cells = column + 1;
        if (!capture_add_channel(
                capture, *heading && !text_equal(heading, "logic") ? heading : text_trim(name), 1,
                error))
            return false;
    }
    return true;
}

static bool parse_row(struct capture *capture, struct levels_csv *levels, const char *line,
                      struct error *error)
{
    struct csv_head *csv = &capture->input->csv;
    struct capture_step *now = &levels->now;
    if (!cells_split(&csv->row, line, csv->separator, error))
        return false;
    /* A column of remarks may be filled in some rows only. */
    const size_t columns = levels->first_column + capture->channel_count;
    if (csv->row.count < levels->least_cells ||
        csv->row.count > (columns > csv->header.count ? columns : csv->header.count))
        return FAIL(error, "the row has %zu cells, but the first had %zu", csv->row.count, columns);
    now->high = now->floating = now->unknown = 0;
    for (size_t wire = 0; wire < capture->selected_count; wire++) {
        const size_t channel = capture->selected[wire].channel;
        const char *cell = cells_get(&csv->row, levels->first_column + channel);
        const char level = csv_level(cell);
        if (!level)
            return FAIL(error, "'%.40s' under %.40s is not a level: 0, 1 or X", cell,
                        capture->channels[channel].name);
        now->high |= (uint64_t)(level == '1') << wire;
        now->floating |= (uint64_t)(level == 'z') << wire;
        now->unknown |= (uint64_t)(level == 'x') << wire;
    }
    return levels->time_column == SIZE_MAX ||
           csv_parse_time(cells_get(&csv->row, levels->time_column), levels->unit_ns, &now->time_ns,
                          error);
}

static bool check_precision(struct levels_csv *levels, const struct capture_step *before,
                            struct error *error)
{
    const uint64_t changed = levels->rows ? levels->now.high ^ before->high : 0;
    if (levels->time_column == SIZE_MAX || levels->now.time_ns != before->time_ns)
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
    while (!levels->finished && !*got) {
        const struct capture_step before = levels->now;
        char *line = NULL;
        if (!csv_next_line(capture, &line, error))
            return false;
        levels->finished = !line;
        if (line && strcmp(line, text_chars(&levels->last_line)) != 0) {
            text_clear(&levels->last_line);
            text_add_bytes(&levels->last_line, line, strlen(line));
            if (!parse_row(capture, levels, line, error) ||
                !check_precision(levels, &before, error))
                return false;
        }
        *got = !line || levels->rows == 0 || levels->now.high != before.high ||
               levels->now.floating != before.floating || levels->now.unknown != before.unknown ||
               levels->now.time_ns < before.time_ns;
        levels->rows++;
    }
    *step = levels->now;
    return levels->time_column != SIZE_MAX ||
           capture_sample_ns(capture, levels->rows - 1, &step->time_ns, error);
}

static void close_levels(void *state)
{
    text_free(&((struct levels_csv *)state)->last_line);
}

const struct capture_reader levels_csv_reader = {sizeof(struct levels_csv), open_levels, next_step,
                                                 close_levels, NULL};
