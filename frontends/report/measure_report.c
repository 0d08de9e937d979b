#include "frontends/report/measure_report.h"

#include "frontends/report/json.h"

#include <string.h>

static bool is_compared(const segsim_capture *capture)
{
    return segsim_capture_string(capture, SEGSIM_CAPTURE_MODEL_MODE) != NULL;
}

static const char *pin_of(const segsim_capture *capture, size_t pair, enum segsim_pair_number which)
{
    return segsim_channel_name(capture, (size_t)segsim_pair_number(capture, pair, which));
}

static const char *element_of(const segsim_capture *capture, size_t pair)
{
    return segsim_element_name(segsim_capture_board(capture),
                               (int)segsim_pair_number(capture, pair, SEGSIM_PAIR_MODEL_ELEMENT));
}

/* Without a minus sign in front of zero. */
static double rounded(double value, double scale)
{
    return round(value * scale) / scale + 0.0;
}

static void print_lines(FILE *stream, const char *prefix, const char *lines)
{
    for (size_t length = 0; *lines; lines += length + (lines[length] != '\0')) {
        length = strcspn(lines, "\n");
        fprintf(stream, "%s: %.*s\n", prefix, (int)length, lines);
    }
}

static void print_drive(FILE *stream, const segsim_capture *capture)
{
    const char *mode = segsim_capture_string(capture, SEGSIM_CAPTURE_MODE);
    const double periods = segsim_capture_number(capture, SEGSIM_CAPTURE_PERIODS);
    fprintf(stream, "Measured  %.1f Hz, V_LCD %.2f V, %s (over %.0f drive period%s)\n",
            segsim_capture_number(capture, SEGSIM_CAPTURE_FRAME_HZ),
            segsim_capture_number(capture, SEGSIM_CAPTURE_VLCD), mode ? mode : "no mode fits",
            periods, plural((uint64_t)periods));
    if (is_compared(capture))
        fprintf(stream, "Model     %.1f Hz, V_LCD %.2f V, %s\n",
                segsim_capture_number(capture, SEGSIM_CAPTURE_MODEL_FRAME_HZ),
                segsim_capture_number(capture, SEGSIM_CAPTURE_MODEL_VLCD),
                segsim_capture_string(capture, SEGSIM_CAPTURE_MODEL_MODE));
}

static void print_levels(FILE *stream, const segsim_capture *capture, int width)
{
    fprintf(stream, "\n%-*s  Levels, V\n", width, "Channel");
    for (size_t i = 0; i < segsim_channel_count(capture); i++) {
        fprintf(stream, "%-*s", width, segsim_channel_name(capture, i));
        for (size_t n = 0; !isnan(segsim_channel_level(capture, i, n)); n++)
            fprintf(stream, " %5.2f", rounded(segsim_channel_level(capture, i, n), 100));
        fputc('\n', stream);
    }
}

static void print_pairs(FILE *stream, const segsim_capture *capture, int width)
{
    fprintf(stream, "\n%-*s  %-*s  RMS, V  DC, mV%s\n", width, "COM", width, "SEG",
            is_compared(capture) ? "  Model's RMS" : "");
    for (size_t i = 0; i < segsim_pair_count(capture); i++) {
        fprintf(stream, "%-*s  %-*s  %6.3f  %6.0f", width, pin_of(capture, i, SEGSIM_PAIR_COM),
                width, pin_of(capture, i, SEGSIM_PAIR_SEG),
                segsim_pair_number(capture, i, SEGSIM_PAIR_RMS),
                rounded(segsim_pair_number(capture, i, SEGSIM_PAIR_DC) * 1e3, 1));
        if (is_compared(capture))
            fprintf(stream, "  %.3f at %s", segsim_pair_number(capture, i, SEGSIM_PAIR_MODEL_RMS),
                    element_of(capture, i));
        fputc('\n', stream);
    }
}

void measure_print_differences(FILE *stream, const segsim_capture *capture)
{
    print_lines(stream, "differs", segsim_capture_string(capture, SEGSIM_CAPTURE_DIFFERENCES));
}

void measure_print(FILE *stream, const segsim_capture *capture, const char *notes)
{
    int64_t width = sizeof "Channel" - 1;
    for (size_t i = 0; i < segsim_channel_count(capture); i++)
        width = later(width, (int64_t)strlen(segsim_channel_name(capture, i)));
    print_drive(stream, capture);
    print_levels(stream, capture, (int)width);
    if (segsim_pair_count(capture))
        print_pairs(stream, capture, (int)width);
    fputc('\n', stream);
    print_lines(stream, "note", notes);
    measure_print_differences(stream, capture);
    if (is_compared(capture) && !*segsim_capture_string(capture, SEGSIM_CAPTURE_DIFFERENCES))
        fputs("The capture agrees with the model.\n", stream);
}

static json_t *lines_of(const char *lines)
{
    json_t *array = json_array();
    for (size_t length = 0; *lines; lines += length + (lines[length] != '\0')) {
        length = strcspn(lines, "\n");
        json_array_append_new(array, json_stringn(lines, length));
    }
    return array;
}

static json_t *channels_of(const segsim_capture *capture)
{
    json_t *array = json_array();
    for (size_t i = 0; i < segsim_channel_count(capture); i++) {
        const char *role = segsim_channel_role(capture, i) == SEGSIM_ROLE_COM ? "com" : "seg";
        json_t *levels = json_array();
        for (size_t n = 0; !isnan(segsim_channel_level(capture, i, n)); n++)
            json_array_append_new(levels, json_rounded(segsim_channel_level(capture, i, n), 4));
        json_array_append_new(array,
                              json_pack("{ss ss so}", "name", segsim_channel_name(capture, i),
                                        "role", role, "levels", levels));
    }
    return array;
}

static json_t *elements_of(const segsim_capture *capture)
{
    const bool compared = is_compared(capture);
    json_t *array = json_array();
    for (size_t i = 0; i < segsim_pair_count(capture); i++) {
        const double model_rms = segsim_pair_number(capture, i, SEGSIM_PAIR_MODEL_RMS);
        json_array_append_new(
            array, json_pack("{ss ss so so ss? so?}", "com", pin_of(capture, i, SEGSIM_PAIR_COM),
                             "seg", pin_of(capture, i, SEGSIM_PAIR_SEG), "rms",
                             json_rounded(segsim_pair_number(capture, i, SEGSIM_PAIR_RMS), 4), "dc",
                             json_rounded(segsim_pair_number(capture, i, SEGSIM_PAIR_DC), 4),
                             "model_element", compared ? element_of(capture, i) : NULL, "model_rms",
                             compared ? json_rounded(model_rms, 4) : NULL));
    }
    return array;
}

/* The model's five properties stand in the same order as the measured ones. */
static json_t *drive_of(const segsim_capture *capture, enum segsim_capture_number frame_hz,
                        enum segsim_capture_string bias)
{
    const double mux = segsim_capture_number(capture, frame_hz + SEGSIM_CAPTURE_MUX);
    return json_pack(
        "{so so so? ss? ss?}", "frame_hz",
        json_rounded(segsim_capture_number(capture, frame_hz), 3), "vlcd",
        json_rounded(segsim_capture_number(capture, frame_hz + SEGSIM_CAPTURE_VLCD), 4), "mux",
        isnan(mux) ? NULL : json_integer((int)mux), "bias", segsim_capture_string(capture, bias),
        "inversion", segsim_capture_string(capture, bias + SEGSIM_CAPTURE_INVERSION));
}

bool measure_write_json(FILE *stream, const segsim_capture *capture, const char *notes,
                        struct error *error)
{
    json_t *model = is_compared(capture) ? drive_of(capture, SEGSIM_CAPTURE_MODEL_FRAME_HZ,
                                                    SEGSIM_CAPTURE_MODEL_BIAS)
                                         : NULL;
    json_t *drive = drive_of(capture, SEGSIM_CAPTURE_FRAME_HZ, SEGSIM_CAPTURE_BIAS);
    json_t *rest = json_pack("{sI so so so? so so}", "periods",
                             (json_int_t)segsim_capture_number(capture, SEGSIM_CAPTURE_PERIODS),
                             "channels", channels_of(capture), "elements", elements_of(capture),
                             "model", model, "differences",
                             lines_of(segsim_capture_string(capture, SEGSIM_CAPTURE_DIFFERENCES)),
                             "notes", lines_of(notes));
    json_t *document = json_pack("{si}", "format", REPORT_FORMAT);
    const bool whole =
        json_object_update(document, drive) == 0 && json_object_update(document, rest) == 0;
    json_decref(drive);
    json_decref(rest);
    if (!whole)
        json_decref(document);
    return json_write(stream, whole ? document : NULL, error);
}
