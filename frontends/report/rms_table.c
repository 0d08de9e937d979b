#include "frontends/report/rms_table.h"

#include "frontends/report/json.h"
#include "support/quantity.h"

#include <string.h>

static const struct {
    const char *name;
    double scale;
    enum segsim_row_number number;
    int decimals;
} columns[] = {
    {"vlcd", 1, SEGSIM_ROW_VLCD, 6},
    {"celsius", 1, SEGSIM_ROW_CELSIUS, 3},
    {"von", 1, SEGSIM_ROW_VON, 5},
    {"voff", 1, SEGSIM_ROW_VOFF, 5},
    {"dc", 1, SEGSIM_ROW_DC, 5},
    {"formula_von", 1, SEGSIM_ROW_FORMULA_VON, 5},
    {"formula_voff", 1, SEGSIM_ROW_FORMULA_VOFF, 5},
    {"discrimination", 1, SEGSIM_ROW_DISCRIMINATION, 4},
    {"frame_hz", 1, SEGSIM_ROW_FRAME_HZ, 3},
    {"current_ua", 1e6, SEGSIM_ROW_AMPERES, 3},
    {"vth_off", 1, SEGSIM_ROW_VTH_OFF, 5},
    {"vth_on", 1, SEGSIM_ROW_VTH_ON, 5},
    {"darkness_on", 1, SEGSIM_ROW_DARKNESS_ON, 3},
    {"darkness_off", 1, SEGSIM_ROW_DARKNESS_OFF, 3},
    {"vlcd_min", 1, SEGSIM_ROW_VLCD_MIN, 4},
    {"vlcd_max", 1, SEGSIM_ROW_VLCD_MAX, 4},
    {"idd_ua", 1e6, SEGSIM_ROW_IDD_AMPERES, 3},
    {"von_min", 1, SEGSIM_ROW_VON_MIN, 5},
    {"voff_max", 1, SEGSIM_ROW_VOFF_MAX, 5},
    {"dc_max", 1, SEGSIM_ROW_DC_MAX, 5},
    {"level_error", 1, SEGSIM_ROW_LEVEL_ERROR, 5},
};

static bool has(const segsim_sweep *sweep, enum segsim_row_number which)
{
    return !isnan(segsim_row_number(sweep, 0, which));
}

/* Those of the worst case come last, and are left out without it. */
static size_t column_count(const segsim_sweep *sweep)
{
    size_t count = 0;
    while (count < COUNT_OF(columns) &&
           (columns[count].number != SEGSIM_ROW_VON_MIN || has(sweep, SEGSIM_ROW_VON_MIN)))
        count++;
    return count;
}

/* NAN where the row has no such value, and infinite for a limit that does not exist. */
static double value_of(const segsim_sweep *sweep, size_t row, size_t column)
{
    return segsim_row_number(sweep, row, columns[column].number) * columns[column].scale;
}

static void print_liquid(FILE *stream, const segsim_sweep *sweep, size_t row)
{
    const double least = segsim_row_number(sweep, row, SEGSIM_ROW_VLCD_MIN);
    const double most = segsim_row_number(sweep, row, SEGSIM_ROW_VLCD_MAX);
    fprintf(stream, " %5.1f %4.0f%% %4.0f%%  ", segsim_row_number(sweep, row, SEGSIM_ROW_CELSIUS),
            segsim_row_number(sweep, row, SEGSIM_ROW_DARKNESS_ON) * 100,
            segsim_row_number(sweep, row, SEGSIM_ROW_DARKNESS_OFF) * 100);
    if (isnan(least))
        fputs("-", stream);
    else if (isnan(most))
        fprintf(stream, "from %.2f V", least);
    else if (least > most)
        fputs("none", stream);
    else
        fprintf(stream, "%.2f to %.2f V", least, most);
}

/* A voltage that suits the liquid may still be one that the part cannot take. */
static void print_rating(FILE *stream, const segsim_sweep *sweep, size_t row)
{
    const double min = segsim_row_number(sweep, row, SEGSIM_ROW_PART_VLCD_MIN);
    const double max = segsim_row_number(sweep, row, SEGSIM_ROW_PART_VLCD_MAX);
    const double vlcd = segsim_row_number(sweep, row, SEGSIM_ROW_VLCD);
    const double least = segsim_row_number(sweep, row, SEGSIM_ROW_VLCD_MIN);
    const double most = segsim_row_number(sweep, row, SEGSIM_ROW_VLCD_MAX);
    const bool is_open_ended = !isnan(least) && isnan(most);
    if (vlcd < min || vlcd > max || least > max || is_open_ended ||
        (least <= most && (least < min || most > max)))
        fprintf(stream, "  (the part takes %.1f to %.1f V)", min, max);
}

static int part_columns(const segsim_sweep *sweep)
{
    int64_t width = 9;
    for (size_t row = 0; row < segsim_row_count(sweep); row++)
        width = later(width, (int64_t)strlen(segsim_row_string(sweep, row, SEGSIM_ROW_PART)));
    return (int)width;
}

static void print_remarks(FILE *stream, const segsim_sweep *sweep, size_t row)
{
    const char *relative = segsim_row_string(sweep, row, SEGSIM_ROW_STANDS_IN_FOR);
    if (segsim_row_number(sweep, row, SEGSIM_ROW_PASSED) == 0)
        fputs("  FAILS", stream);
    if (isnan(segsim_row_number(sweep, row, SEGSIM_ROW_FORMULA_VON)))
        fputs("  (depends on the picture; this is the worst)", stream);
    if (relative)
        fprintf(stream, "  (by the data sheet of the %s)", relative);
}

static void print_row(FILE *stream, const segsim_sweep *sweep, size_t row, int width)
{
    static const enum segsim_row_number volts[] = {SEGSIM_ROW_VON, SEGSIM_ROW_FORMULA_VON,
                                                   SEGSIM_ROW_VOFF, SEGSIM_ROW_FORMULA_VOFF};
    fprintf(stream, "%-*s %-6s %-6s %-9s %5.2f", width,
            segsim_row_string(sweep, row, SEGSIM_ROW_PART),
            segsim_row_string(sweep, row, SEGSIM_ROW_MODE),
            segsim_row_string(sweep, row, SEGSIM_ROW_BIAS),
            segsim_row_string(sweep, row, SEGSIM_ROW_INVERSION),
            segsim_row_number(sweep, row, SEGSIM_ROW_VLCD));
    for (size_t i = 0; i < COUNT_OF(volts); i++) {
        if (isnan(segsim_row_number(sweep, row, volts[i])))
            fprintf(stream, " %7s", "-");
        else
            fprintf(stream, " %7.4f", segsim_row_number(sweep, row, volts[i]));
    }
    fprintf(stream, " %6.3f %7.4f %5.1f", segsim_row_number(sweep, row, SEGSIM_ROW_DISCRIMINATION),
            segsim_row_number(sweep, row, SEGSIM_ROW_DC),
            segsim_row_number(sweep, row, SEGSIM_ROW_AMPERES) * 1e6);
    if (has(sweep, SEGSIM_ROW_VON_MIN))
        fprintf(stream, "  %7.4f %7.4f %7.4f", segsim_row_number(sweep, row, SEGSIM_ROW_VON_MIN),
                segsim_row_number(sweep, row, SEGSIM_ROW_VOFF_MAX),
                segsim_row_number(sweep, row, SEGSIM_ROW_DC_MAX));
}

static void print_current_caveats(FILE *stream, const segsim_sweep *sweep, int width)
{
    const char *previous = "";
    fputs("\nD is V_on / V_off. uA is the current I_LCD, with every second SEG on. It leaves out "
          "I_DD:\n",
          stream);
    for (size_t row = 0; row < segsim_row_count(sweep); row++) {
        const char *part = segsim_row_string(sweep, row, SEGSIM_ROW_PART);
        const double idd_ua = segsim_row_number(sweep, row, SEGSIM_ROW_IDD_AMPERES) * 1e6;
        if (strcmp(part, previous) != 0)
            fprintf(stream, "%-*s %5.1f uA; both are %s\n", width, part, idd_ua,
                    segsim_row_string(sweep, row, SEGSIM_ROW_CURRENT_CAVEAT));
        previous = part;
    }
}

void rms_print_table(FILE *stream, const segsim_sweep *sweep)
{
    const bool liquid = has(sweep, SEGSIM_ROW_VLCD_MIN) ||
                        segsim_row_number(sweep, 0, SEGSIM_ROW_VLCD_STEPS) > 1 ||
                        segsim_row_number(sweep, 0, SEGSIM_ROW_CELSIUS_STEPS) > 1 ||
                        segsim_row_number(sweep, 0, SEGSIM_ROW_CELSIUS) != ROOM_CELSIUS;
    const int width = part_columns(sweep);
    const bool worst = has(sweep, SEGSIM_ROW_VON_MIN);
    fprintf(stream, "%*s %-15s %-15s %20s%s%s\n", width + 29, "", " V_on (V RMS)", " V_off (V RMS)",
            "", worst ? "       worst case (V)    " : "", liquid ? "         darkness" : "");
    fprintf(stream,
            "%-*s mode   bias   inversion V_LCD   meter formula   meter formula      D  DC "
            "(V)    uA%s%s\n",
            width, "part", worst ? "     V_on   V_off      DC" : "",
            liquid ? "    °C    on   off  V_LCD that suits" : "");
    for (size_t row = 0; row < segsim_row_count(sweep); row++) {
        print_row(stream, sweep, row, width);
        if (liquid)
            print_liquid(stream, sweep, row);
        print_rating(stream, sweep, row);
        print_remarks(stream, sweep, row);
        fputc('\n', stream);
    }
    print_current_caveats(stream, sweep, width);
}

void rms_write_csv(FILE *stream, const segsim_sweep *sweep)
{
    fputs("part,mux,bias,inversion", stream);
    for (size_t column = 0; column < column_count(sweep); column++)
        fprintf(stream, ",%s", columns[column].name);
    fputs(has(sweep, SEGSIM_ROW_PASSED) ? ",passed\n" : "\n", stream);
    for (size_t row = 0; row < segsim_row_count(sweep); row++) {
        fprintf(stream, "%s,%u,%s,%s", segsim_row_string(sweep, row, SEGSIM_ROW_PART),
                (unsigned)segsim_row_number(sweep, row, SEGSIM_ROW_MUX),
                segsim_row_string(sweep, row, SEGSIM_ROW_BIAS),
                segsim_row_string(sweep, row, SEGSIM_ROW_INVERSION));
        for (size_t column = 0; column < column_count(sweep); column++) {
            const int decimals = columns[column].decimals;
            fputc(',', stream);
            if (isfinite(value_of(sweep, row, column)))
                fputs(decimal_name(llround(value_of(sweep, row, column) * pow(10, decimals)),
                                   (unsigned)decimals)
                          .text,
                      stream);
        }
        if (has(sweep, SEGSIM_ROW_PASSED))
            fputs(segsim_row_failure(sweep, row) ? ",false" : ",true", stream);
        fputc('\n', stream);
    }
}

static void set_number(json_t *object, const char *name, double value, int decimals)
{
    json_object_set_new(object, name,
                        isfinite(value) ? json_rounded(value, decimals) : json_null());
}

static json_t *json_mode(const segsim_sweep *sweep, size_t row)
{
    return json_pack("{ss ss* si ss ss sf sf}", "part",
                     segsim_row_string(sweep, row, SEGSIM_ROW_PART), "stands_in_for_sheet",
                     segsim_row_string(sweep, row, SEGSIM_ROW_STANDS_IN_FOR), "mux",
                     (int)segsim_row_number(sweep, row, SEGSIM_ROW_MUX), "bias",
                     segsim_row_string(sweep, row, SEGSIM_ROW_BIAS), "inversion",
                     segsim_row_string(sweep, row, SEGSIM_ROW_INVERSION), "part_vlcd_min",
                     segsim_row_number(sweep, row, SEGSIM_ROW_PART_VLCD_MIN), "part_vlcd_max",
                     segsim_row_number(sweep, row, SEGSIM_ROW_PART_VLCD_MAX));
}

static json_t *json_rows(const segsim_sweep *sweep)
{
    json_t *rows = json_array();
    for (size_t row = 0; row < segsim_row_count(sweep); row++) {
        json_t *object = json_mode(sweep, row);
        for (size_t column = 0; column < column_count(sweep); column++)
            set_number(object, columns[column].name, value_of(sweep, row, column),
                       columns[column].decimals);
        if (has(sweep, SEGSIM_ROW_PASSED))
            json_object_set_new(object, "passed", json_boolean(!segsim_row_failure(sweep, row)));
        json_array_append_new(rows, object);
    }
    return rows;
}

static json_t *json_designs(const segsim_sweep *sweep)
{
    static const struct {
        const char *name;
        double scale;
        enum segsim_design_number number;
    } fields[] = {{"vlcd_min", 1, SEGSIM_DESIGN_VLCD_MIN},
                  {"vlcd_max", 1, SEGSIM_DESIGN_VLCD_MAX},
                  {"slope_mv_per_c", 1e3, SEGSIM_DESIGN_SLOPE},
                  {"sloped_vlcd_min", 1, SEGSIM_DESIGN_SLOPED_VLCD_MIN},
                  {"sloped_vlcd_max", 1, SEGSIM_DESIGN_SLOPED_VLCD_MAX}};
    json_t *designs = json_array();
    for (size_t design = 0; design < segsim_design_count(sweep); design++) {
        json_t *object =
            json_mode(sweep, (size_t)segsim_design_number(sweep, design, SEGSIM_DESIGN_FIRST_ROW));
        for (size_t i = 0; i < COUNT_OF(fields); i++)
            set_number(object, fields[i].name,
                       segsim_design_number(sweep, design, fields[i].number) * fields[i].scale, 4);
        json_array_append_new(designs, object);
    }
    return designs;
}

static json_t *json_notes(const segsim_sweep *sweep)
{
    json_t *notes = json_array();
    for (const char *line = segsim_sweep_notes(sweep); *line; line += strcspn(line, "\n") + 1)
        json_array_append_new(notes, json_stringn(line, strcspn(line, "\n")));
    return notes;
}

bool rms_write_json(FILE *stream, const segsim_sweep *sweep, struct error *error)
{
    json_t *passed =
        has(sweep, SEGSIM_ROW_PASSED) ? json_boolean(segsim_sweep_failures(sweep) == 0) : NULL;
    return json_write(stream,
                      json_pack("{si so* so so so}", "format", REPORT_FORMAT, "passed", passed,
                                "rows", json_rows(sweep), "designs", json_designs(sweep), "notes",
                                json_notes(sweep)),
                      error);
}
