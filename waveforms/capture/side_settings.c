/*
 * Tektronix's TDS and TBS oscilloscopes give each channel five columns: a setting, its value and
 * its unit, and beside those the time and the volts. This makes plain rows of them.
 */
#include "waveforms/capture/csv.h"

#include <string.h>

enum {
    TIME_COLUMN = 3,
    VOLTS_COLUMN = 4,
    SETTINGS_ROWS = 18,
    MAX_BLANK_ROWS = 1000000,
};

bool side_settings_find(struct csv_head *csv)
{
    struct side_settings *side = &csv->side;
    long double number = 0;
    for (size_t i = 0; i < csv->row.count; i++) {
        if (!text_equal(csv->row.text[i], "Record Length") ||
            !csv_number(cells_get(&csv->row, i + TIME_COLUMN), &number))
            continue;
        if (side->count < MAX_SIDE_CHANNELS)
            side->columns[side->count] = i;
        side->count++;
    }
    side->separator = csv->separator;
    return side->count > 0;
}

/* Leaves the row empty at the end of the file. */
static bool split_next_row(struct capture_input *input, struct error *error)
{
    struct csv_head *csv = &input->csv;
    csv->row.count = 0;
    for (unsigned count = 0; csv->row.count == 0; count++) {
        char *line = NULL;
        if (count > MAX_BLANK_ROWS)
            return FAIL(error, "more than the limit of a million lines in a row hold no data");
        if (!line_reader_next(input->lines, &line, error))
            return false;
        if (!line)
            return true;
        if (!cells_split(&csv->row, line, csv->side.separator, error))
            return false;
    }
    return true;
}

/* It checks the cells itself, since the line is no longer known when a row is taken later. */
static bool keep_samples(struct csv_head *csv, struct error *error)
{
    struct side_settings *side = &csv->side;
    for (size_t i = 0; i < side->count; i++) {
        for (size_t column = TIME_COLUMN; column <= VOLTS_COLUMN; column++) {
            const char *cell = cells_get(&csv->row, side->columns[i] + column);
            long double number = 0;
            if (!csv_number(cell, &number))
                return FAIL(error, "'%.40s' is not a %s", cell,
                            column == TIME_COLUMN ? "time" : "voltage");
            text_add(&side->rows, "%s\t", cell);
        }
    }
    text_add_bytes(&side->rows, "", 1);
    return !side->rows.failed || FAIL_MEMORY(error);
}

bool side_settings_begin(struct capture *capture, struct error *error)
{
    struct csv_head *csv = &capture->input->csv;
    struct side_settings *side = &csv->side;
    char names[MAX_SIDE_CHANNELS][32] = {""};
    if (side->count > MAX_SIDE_CHANNELS)
        return FAIL(error, "a file in this layout has at most %d channels", MAX_SIDE_CHANNELS);
    for (unsigned row = 0; row < SETTINGS_ROWS && csv->row.count > 0; row++) {
        for (size_t i = 0; i < side->count; i++)
            if (text_equal(cells_get(&csv->row, side->columns[i]), "Source"))
                text_copy(names[i], sizeof names[i], cells_get(&csv->row, side->columns[i] + 1));
        if (!keep_samples(csv, error) ||
            (row + 1 < SETTINGS_ROWS && !split_next_row(capture->input, error)))
            return false;
    }
    struct text header = {0};
    struct text units = {0};
    for (size_t i = 0; i < side->count; i++) {
        text_make_printable(names[i]);
        text_add(&header, "Time\t%s\t", names[i]);
        text_add(&units, "s\tV\t");
    }
    csv->separator = '\t';
    const bool good = (!(header.failed || units.failed) || FAIL_MEMORY(error)) &&
                      cells_split(&csv->header, text_chars(&header), '\t', error) &&
                      cells_split(&csv->units, text_chars(&units), '\t', error) &&
                      cells_split(&csv->row, text_chars(&side->rows), '\t', error);
    text_free(&header);
    text_free(&units);
    return good;
}

bool side_settings_next_line(struct capture *capture, char **line, struct error *error)
{
    struct csv_head *csv = &capture->input->csv;
    struct side_settings *side = &csv->side;
    *line = NULL;
    if (side->taken == side->rows.length) {
        text_clear(&side->rows);
        side->taken = 0;
        if (!split_next_row(capture->input, error))
            return false;
        if (csv->row.count == 0)
            return true;
        if (!keep_samples(csv, error))
            return false;
    }
    *line = side->rows.chars + side->taken;
    side->taken += strlen(*line) + 1;
    return true;
}
