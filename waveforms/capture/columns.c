/* Which column of a CSV file of samples is the time, and which are channels. */
#include "waveforms/capture/csv.h"

#include <math.h>
#include <string.h>

#define PACKED_BITS 32

/* sigrok counts in the first unit that is no longer than a sample, and rounds a sample down. */
static long double sigrok_unit_ns(int64_t sample_millihz)
{
    const long double hertz = (long double)sample_millihz / 1000;
    long double units_per_second = 1;
    while (units_per_second < hertz)
        units_per_second *= 1000;
    return 1e9L / hertz / floorl(units_per_second / hertz);
}

static double volts_of(const struct csv_head *csv, size_t column)
{
    const double unit = csv_volts_unit(cells_get(&csv->units, column));
    return unit > 0 ? unit : csv_volts_unit(cells_get(&csv->header, column));
}

/* 0 for a column of levels, though its name may end in a V, as SCL_5V does. */
static double analog_unit(const struct csv_head *csv, size_t column)
{
    const char *cell = csv->row.text[column];
    const double unit = volts_of(csv, column);
    long double number = 0;
    if (csv_level(cell))
        return csv->units.count || strpbrk(cells_get(&csv->header, column), "([") ? unit : 0;
    return unit > 0 ? unit : csv_number(cell, &number);
}

static bool is_named_as_channel(const char *heading)
{
    return text_after(heading, "ch") || text_after(heading, "com") || text_after(heading, "seg");
}

/* The first column may be the time even if its heading does not plainly say so. */
static bool first_is_time(const struct capture *capture, size_t column)
{
    static const char *const axes[] = {"t", "x", "x-axis", "index", NULL};
    const struct csv_head *csv = &capture->input->csv;
    const char *heading = cells_get(&csv->header, column);
    long double unit_ns = 0;
    if (text_after(heading, "time") || text_after(heading, "sample") ||
        csv_is_plainly_time(heading) || csv_time_unit(cells_get(&csv->units, column), &unit_ns))
        return true;
    if (volts_of(csv, column) > 0)
        return false;
    if (capture->input->wants_volts && text_find(heading, axes) < 0)
        return !capture->input->rate_is_given && !is_named_as_channel(heading);
    return csv->row.text[column][1] || (!capture->sample_millihz && text_find(heading, axes) >= 0);
}

static size_t find_time(const struct capture *capture, size_t first)
{
    const struct csv_head *csv = &capture->input->csv;
    size_t plain = first;
    while (plain < csv->row.count && !csv_is_plainly_time(cells_get(&csv->header, plain)))
        plain++;
    if (plain < csv->row.count)
        return plain;
    return first_is_time(capture, first) ? first : SIZE_MAX;
}

static bool find_unit(struct capture *capture, struct columns *columns, size_t time,
                      struct error *error)
{
    const struct csv_head *csv = &capture->input->csv;
    const char *heading = cells_get(&csv->header, time);
    long double number = 0;
    int64_t unused = 0;
    columns->unit_ns = time == SIZE_MAX || text_equal(heading, "index") ? 0 : 1e9L;
    const bool stated = csv_time_unit(cells_get(&csv->units, time), &columns->unit_ns) ||
                        csv_time_unit(heading, &columns->unit_ns);
    const bool needs_rate =
        columns->unit_ns == 0 || (csv->from_sigrok && text_equal(heading, "time"));
    if (needs_rate && !capture_sample_ns(capture, 0, &unused, error))
        return false;
    if (csv->from_sigrok && capture->sample_millihz)
        columns->unit_ns = sigrok_unit_ns(capture->sample_millihz);
    else if (columns->unit_ns == 0)
        columns->unit_ns = 1e12L / (long double)capture->sample_millihz;
    else if (!stated && csv_number(csv->row.text[time], &number))
        capture_note(capture, "the times have no unit, and are taken as seconds; a heading such "
                              "as time_ns says otherwise");
    return true;
}

static bool add_channel(struct capture *capture, struct columns *columns, const char *name,
                        struct channel_column column, struct error *error)
{
    columns->of[capture->channel_count] = column;
    return capture_add_channel(capture, name, 1, error);
}

/* The one channel whose column has numbers or levels, not text; NULL if there are more. */
static const struct channel_column *find_only_channel(const struct capture *capture,
                                                      const struct columns *columns)
{
    const struct channel_column *only = NULL;
    for (size_t i = 0; i < capture->channel_count; i++) {
        const char *cell = capture->input->csv.row.text[columns->of[i].value];
        if (capture->channel_count > 1 && !csv_level(cell) && !is_digit(cell[*cell == '-']))
            continue;
        if (only)
            return NULL;
        only = &columns->of[i];
    }
    return only;
}

/* A bus needs several wires, so a single column of whole numbers has them as its bits. */
static bool unpack(struct capture *capture, struct columns *columns, struct channel_column column,
                   struct error *error)
{
    const struct csv_head *csv = &capture->input->csv;
    const char *heading = cells_get(&csv->header, column.value);
    const char *cell = csv->row.text[column.value];
    const bool hexadecimal = strcasestr(heading, "hex") || text_after(cell, "0x");
    const bool looks_packed = hexadecimal || text_after(heading, "data") ||
                              (!csv_level(cell) && !cell[strspn(cell, "0123456789")]);
    if (volts_of(csv, column.value) > 0 || !looks_packed)
        return true;
    columns->packed_base = hexadecimal ? 16 : strcasestr(heading, "bin") ? 2 : 10;
    columns->least_cells = column.value + 1;
    column.volts = 0;
    capture_note(capture,
                 "the numbers under '%.40s' are taken as packed channels, with D0 as bit 0",
                 heading);
    capture_drop_channels(capture);
    for (unsigned i = 0; i < PACKED_BITS; i++) {
        char name[8];
        snprintf(name, sizeof name, "D%u", i);
        if (!add_channel(capture, columns, name, column, error))
            return false;
    }
    return true;
}

/* An oscilloscope's column, with any label that its user has given it: "CH1 (COM0)". */
static const char *name_volts(const struct capture *capture, size_t column, const char *heading,
                              char name[64])
{
    const char *label = cells_get(&capture->input->csv.labels, column);
    if (*label)
        snprintf(name, 64, "%.28s (%.28s)", heading, label);
    else
        snprintf(name, 64, "CH%zu", capture->channel_count + 1);
    return *heading && !*label ? heading : name;
}

/* sigrok heads every column "logic", and lists the names in a comment. */
static const char *name_channel(const struct capture *capture, size_t column, const char **listed,
                                char name[64])
{
    const struct csv_head *csv = &capture->input->csv;
    const char *heading = cells_get(column < csv->names.count ? &csv->names : &csv->header, column);
    if (capture->input->wants_volts && !csv->channel_list.length)
        return name_volts(capture, column, heading, name);
    *listed += strspn(*listed, " \t,;|\"");
    const size_t length = strcspn(*listed, "\t,;|\"");
    if (length > 0)
        snprintf(name, 64, "%.*s", (int)length, *listed);
    else
        snprintf(name, 64, "D%zu", capture->channel_count);
    *listed += length;
    return *heading && !text_equal(heading, "logic") ? heading : text_trim(name);
}

bool columns_find(struct capture *capture, struct columns *columns, struct error *error)
{
    const struct csv_head *csv = &capture->input->csv;
    const char *listed = text_chars(&csv->channel_list);
    size_t first = 0;
    while (!*csv->row.text[first])
        first++;
    const size_t headed = find_time(capture, first);
    /* Converting from VCD, sigrok learns the rate too late and writes 0 in every row. */
    const bool usable = !(csv->from_sigrok && strcmp(cells_get(&csv->row, headed), "0") == 0);
    size_t time = usable ? headed : SIZE_MAX;
    if (!find_unit(capture, columns, time, error))
        return false;
    columns->most_cells = csv->row.count > csv->header.count ? csv->row.count : csv->header.count;
    for (size_t column = first; column < csv->row.count; column++) {
        const char *cell = csv->row.text[column];
        char name[64];
        if (is_digit(*cell))
            columns->least_cells = column + 1;
        /* Each channel may have its own times, to the left of it. */
        if (usable && column > headed && csv_is_plainly_time(cells_get(&csv->header, column)))
            time = column;
        if (column == headed || column == time)
            continue;
        const struct channel_column found = {column, time, analog_unit(csv, column)};
        if (!add_channel(capture, columns, name_channel(capture, column, &listed, name), found,
                         error))
            return false;
    }
    const struct channel_column *only = find_only_channel(capture, columns);
    return !only || capture->input->wants_volts || unpack(capture, columns, *only, error);
}
