#include "frontends/report/rms_verdict.h"

#include "frontends/report/rms_table.h"

#include <math.h>
#include <string.h>

#define MAX_PRINTED_FAILURES 20

static struct row_name mode_name(const segsim_sweep *sweep, size_t row)
{
    struct row_name name;
    const bool is_static = segsim_row_number(sweep, row, SEGSIM_ROW_MUX) == 1;
    snprintf(name.text, sizeof name.text, "%s, %s%s%s%s, %s inversion",
             segsim_row_string(sweep, row, SEGSIM_ROW_PART),
             segsim_row_string(sweep, row, SEGSIM_ROW_MODE), is_static ? "" : ", ",
             is_static ? "" : segsim_row_string(sweep, row, SEGSIM_ROW_BIAS),
             is_static ? "" : " bias", segsim_row_string(sweep, row, SEGSIM_ROW_INVERSION));
    return name;
}

struct row_name rms_row_name(const segsim_sweep *sweep, size_t row)
{
    struct row_name name = mode_name(sweep, row);
    const size_t length = strlen(name.text);
    snprintf(name.text + length, sizeof name.text - length, ", at %.8g V and %g °C",
             segsim_row_number(sweep, row, SEGSIM_ROW_VLCD),
             segsim_row_number(sweep, row, SEGSIM_ROW_CELSIUS));
    return name;
}

void rms_print_notes(FILE *stream, const segsim_sweep *sweep)
{
    for (const char *line = segsim_sweep_notes(sweep); *line; line += strcspn(line, "\n") + 1)
        fprintf(stream, "note: %.*s\n", (int)strcspn(line, "\n"), line);
}

/* Rounded inwards, so that both ends pass a check. */
static void print_range(FILE *stream, double least, double most)
{
    const double meter_error_mv = 0.002;
    fprintf(stream, "%.3f", ceil(least * 1e3 - meter_error_mv) / 1e3);
    if (isnan(most))
        fputs(" V or more", stream);
    else
        fprintf(stream, " to %.3f V", floor(most * 1e3 + meter_error_mv) / 1e3);
}

/*
 * Says what the part's own limits leave of a range, if they narrow it. A V_LCD that follows the
 * temperature moves from its value at 25 degrees by `cold_shift` and `warm_shift` at the two ends.
 */
static void print_part_range(FILE *stream, const segsim_sweep *sweep, size_t row, double least,
                             double most, double cold_shift, double warm_shift)
{
    const double min = segsim_row_number(sweep, row, SEGSIM_ROW_PART_VLCD_MIN);
    const double max = segsim_row_number(sweep, row, SEGSIM_ROW_PART_VLCD_MAX);
    const double from = fmax(least, min - fmin(cold_shift, warm_shift));
    const double to = fmin(most, max - fmax(cold_shift, warm_shift));
    if (from == least && to == most)
        return;
    fprintf(stream, ", but the part takes %.1f to %.1f V, which ", min, max);
    if (from > to) {
        fputs("rules that out", stream);
    } else {
        fputs("leaves ", stream);
        print_range(stream, from, to);
    }
}

static void print_design(FILE *stream, const segsim_sweep *sweep, size_t design)
{
    const size_t first = (size_t)segsim_design_number(sweep, design, SEGSIM_DESIGN_FIRST_ROW);
    const size_t count = (size_t)segsim_design_number(sweep, design, SEGSIM_DESIGN_ROW_COUNT);
    const double least = segsim_design_number(sweep, design, SEGSIM_DESIGN_VLCD_MIN);
    const double most = segsim_design_number(sweep, design, SEGSIM_DESIGN_VLCD_MAX);
    const double slope = segsim_design_number(sweep, design, SEGSIM_DESIGN_SLOPE);
    const double coldest = segsim_row_number(sweep, first, SEGSIM_ROW_CELSIUS);
    const double warmest = segsim_row_number(sweep, first + count - 1, SEGSIM_ROW_CELSIUS);
    fprintf(stream, "%s: ", mode_name(sweep, first).text);
    if (isnan(least)) {
        fputs("no V_LCD", stream);
    } else {
        fputs("a V_LCD of ", stream);
        print_range(stream, least, most);
    }
    fprintf(stream, " suits %g", coldest);
    if (warmest > coldest)
        fprintf(stream, " to %g", warmest);
    fputs(" °C", stream);
    if (!isnan(least)) {
        print_part_range(stream, sweep, first, least, most, 0, 0);
    } else if (!isnan(slope)) {
        const double from = segsim_design_number(sweep, design, SEGSIM_DESIGN_SLOPED_VLCD_MIN);
        const double to = segsim_design_number(sweep, design, SEGSIM_DESIGN_SLOPED_VLCD_MAX);
        fprintf(stream, "; one that changes by %.1f mV/°C would, from ", slope * 1e3);
        print_range(stream, from, to);
        fputs(" at 25 °C", stream);
        print_part_range(stream, sweep, first, from, to, slope * (coldest - ROOM_CELSIUS),
                         slope * (warmest - ROOM_CELSIUS));
    } else {
        fputs(warmest > coldest ? ", with any slope" : "", stream);
        fputs("; V_on and V_off are too close for this liquid", stream);
    }
    fputc('\n', stream);
}

void rms_print_designs(FILE *stream, const segsim_sweep *sweep)
{
    if (isnan(segsim_row_number(sweep, 0, SEGSIM_ROW_VLCD_MIN)))
        return;
    fputc('\n', stream);
    for (size_t design = 0; design < segsim_design_count(sweep); design++)
        print_design(stream, sweep, design);
}

void rms_print_verdict(FILE *stream, const segsim_sweep *sweep)
{
    const size_t rows = segsim_row_count(sweep);
    size_t failures = 0;
    for (size_t row = 0; row < rows; row++) {
        const char *failure = segsim_row_failure(sweep, row);
        if (failure && ++failures <= MAX_PRINTED_FAILURES)
            fprintf(stream, "%s: %s\n", rms_row_name(sweep, row).text, failure);
    }
    if (failures > MAX_PRINTED_FAILURES)
        fprintf(stream, "and %zu more\n", failures - MAX_PRINTED_FAILURES);
    fprintf(stream, "check: %s; %zu of %zu rows suit the liquid, %s\n",
            failures ? "FAILED" : "passed", rows - failures, rows,
            isnan(segsim_row_number(sweep, 0, SEGSIM_ROW_VON_MIN)) ? "with ideal levels"
                                                                   : "in the worst case");
}
