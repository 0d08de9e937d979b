/* An oscilloscope's samples laid over the model, for each measured pair, as a PNG or SVG file. */
#include "frontends/panel/charts/chart.h"
#include "frontends/panel/charts/scope.h"

enum {
    WIDTH = 960,
    TITLE_HEIGHT = 54,
    PITCH = 340,
    LEFT = 56,
    RIGHT = WIDTH - 120,
    MAX_PAIRS = 64,
    /* Across the chart: two for each pixel. */
    POINTS = 2 * (RIGHT - LEFT),
    SHOWN_PERIODS = 2,
    AXIS_INK = 0x9AA2AA,
    TEXT_INK = 0xE6E9EC,
    MODEL_INK = 0x7FA8E8,
};

#define NO_CHANNEL SIZE_MAX

/* A channel, or the difference of two. */
struct overlay_trace {
    size_t plus, minus;
    uint32_t colour;
};

struct overlay {
    const segsim_capture *capture;
    cairo_t *cr;
    double from, span; /* in seconds */
    double vlcd;
};

typedef double volts_function(const segsim_capture *capture, size_t channel, double seconds);

static double trace_volts(const struct overlay *overlay, struct overlay_trace trace,
                          volts_function *volts, int point)
{
    const double seconds = overlay->from + overlay->span * point / POINTS;
    return volts(overlay->capture, trace.plus, seconds) -
           (trace.minus == NO_CHANNEL ? 0 : volts(overlay->capture, trace.minus, seconds));
}

static void stroke_trace(const struct overlay *overlay, const struct chart *chart,
                         struct overlay_trace trace, volts_function *volts)
{
    cairo_new_path(chart->cr);
    for (int point = 0; point <= POINTS; point++) {
        const double value = trace_volts(overlay, trace, volts, point);
        if (!isnan(value))
            cairo_line_to(chart->cr, chart_x(chart, chart->x.max * point / POINTS),
                          chart_y(chart, value));
    }
    cairo_stroke(chart->cr);
}

static void paint_trace(const struct overlay *overlay, struct overlay_trace trace, double top,
                        double bottom, bool is_last)
{
    const bool across = trace.minus != NO_CHANNEL;
    const double margin = overlay->vlcd / 8;
    struct axis volts = {across ? -overlay->vlcd : 0, overlay->vlcd, "V"};
    for (int point = 0; point <= POINTS; point++) {
        const double value = trace_volts(overlay, trace, segsim_channel_volts, point);
        volts.min = fmin(volts.min, value);
        volts.max = fmax(volts.max, value);
    }
    const struct chart chart = {overlay->cr,
                                {LEFT, top, RIGHT, bottom},
                                {0, overlay->span * 1e3, is_last ? "ms" : NULL},
                                {volts.min - margin, volts.max + margin, volts.unit},
                                AXIS_INK};
    chart_axes(&chart);
    cairo_set_line_join(chart.cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_width(chart.cr, 5);
    set_source_rgb(chart.cr, MODEL_INK, 0.5);
    stroke_trace(overlay, &chart, trace, segsim_channel_model_volts);
    cairo_set_line_width(chart.cr, 1.25);
    set_source_rgb(chart.cr, trace.colour, 1);
    stroke_trace(overlay, &chart, trace, segsim_channel_volts);
    set_font(chart.cr, 12, true);
    draw_text(chart.cr, RIGHT + 10, (top + bottom) / 2 + 4, 0, "%s",
              across ? "SEG − COM" : segsim_channel_name(overlay->capture, trace.plus));
}

static void paint_pair(const struct overlay *overlay, size_t pair, double top)
{
    const segsim_capture *capture = overlay->capture;
    const size_t com = (size_t)segsim_pair_number(capture, pair, SEGSIM_PAIR_COM);
    const size_t seg = (size_t)segsim_pair_number(capture, pair, SEGSIM_PAIR_SEG);
    const double element = segsim_pair_number(capture, pair, SEGSIM_PAIR_MODEL_ELEMENT);
    set_font(overlay->cr, 13, false);
    set_source_rgb(overlay->cr, TEXT_INK, 1);
    const double width =
        draw_text(overlay->cr, LEFT, top + 22, 0, "%s/%s    RMS %.3f V    DC %ld mV",
                  segsim_channel_name(capture, com), segsim_channel_name(capture, seg),
                  segsim_pair_number(capture, pair, SEGSIM_PAIR_RMS),
                  lround(segsim_pair_number(capture, pair, SEGSIM_PAIR_DC) * 1e3));
    set_source_rgb(overlay->cr, MODEL_INK, 1);
    if (!isnan(element))
        draw_text(overlay->cr, LEFT + width + 32, top + 22, 0, "%s    RMS %.3f V",
                  segsim_element_name(segsim_capture_board(capture), (int)element),
                  segsim_pair_number(capture, pair, SEGSIM_PAIR_MODEL_RMS));
    paint_trace(overlay, (struct overlay_trace){com, NO_CHANNEL, SCOPE_COM_COLOUR}, top + 32,
                top + 100, false);
    paint_trace(overlay, (struct overlay_trace){seg, NO_CHANNEL, SCOPE_SEG_COLOUR}, top + 110,
                top + 178, false);
    paint_trace(overlay, (struct overlay_trace){seg, com, SCOPE_ACROSS_COLOUR}, top + 188,
                top + PITCH - 24, true);
}

static void paint_title(const struct overlay *overlay)
{
    const segsim_capture *capture = overlay->capture;
    const char *mode = segsim_capture_string(capture, SEGSIM_CAPTURE_MODE);
    const char *model = segsim_capture_string(capture, SEGSIM_CAPTURE_MODEL_MODE);
    set_font(overlay->cr, 13, true);
    set_source_rgb(overlay->cr, TEXT_INK, 1);
    draw_text(overlay->cr, LEFT, 24, 0, "Capture: %.1f Hz, %.2f V, %s",
              segsim_capture_number(capture, SEGSIM_CAPTURE_FRAME_HZ),
              segsim_capture_number(capture, SEGSIM_CAPTURE_VLCD), mode ? mode : "no mode fits");
    set_source_rgb(overlay->cr, MODEL_INK, 1);
    if (model)
        draw_text(overlay->cr, LEFT, 44, 0,
                  "Model: %.1f Hz, %.2f V, %s; stretched to the capture's period",
                  segsim_capture_number(capture, SEGSIM_CAPTURE_MODEL_FRAME_HZ),
                  segsim_capture_number(capture, SEGSIM_CAPTURE_MODEL_VLCD), model);
    else
        draw_text(overlay->cr, LEFT, 44, 0, "Model: the ideal waveform of %s",
                  mode ? "that mode" : "the nearest mode");
}

static bool overlay_write(const segsim_capture *capture, FILE *stream, bool as_svg,
                          struct error *error)
{
    const double periods = segsim_capture_number(capture, SEGSIM_CAPTURE_PERIODS);
    const double from = segsim_capture_number(capture, SEGSIM_CAPTURE_FROM_SECONDS);
    const double span = segsim_capture_number(capture, SEGSIM_CAPTURE_TO_SECONDS) - from;
    const size_t pairs = segsim_pair_count(capture);
    /* Without a SEG, each COM has a chart of its own. */
    const size_t count = pairs ? pairs : segsim_channel_count(capture);
    const int pitch = pairs ? PITCH : PITCH / 2;
    if (isnan(periods))
        return FAIL(error, "nothing has been measured yet");
    if (count > MAX_PAIRS)
        return FAIL(error, "the scope shows up to the limit of %d pairs, not %zu", MAX_PAIRS,
                    count);
    struct text file = {0};
    const struct overlay overlay = {
        capture,
        chart_begin(&file, as_svg, WIDTH, TITLE_HEIGHT + (int)count * pitch, SCOPE_BACKGROUND),
        from, span * fmin(1, SHOWN_PERIODS / periods),
        fmax(segsim_capture_number(capture, SEGSIM_CAPTURE_VLCD),
             segsim_capture_number(capture, SEGSIM_CAPTURE_MODEL_VLCD))};
    paint_title(&overlay);
    for (size_t i = 0; i < count; i++) {
        const double top = TITLE_HEIGHT + (double)i * pitch;
        if (pairs)
            paint_pair(&overlay, i, top);
        else
            paint_trace(&overlay, (struct overlay_trace){i, NO_CHANNEL, SCOPE_COM_COLOUR}, top + 8,
                        top + pitch - 24, true);
    }
    const cairo_status_t status = chart_end(&file, overlay.cr);
    if (!status)
        fwrite(file.chars, 1, file.length, stream);
    text_free(&file);
    return !status || FAIL(error, "cannot draw the scope: %s", cairo_status_to_string(status));
}

int segsim_write_overlay(const segsim_capture *capture, FILE *stream, int as_svg)
{
    struct error error;
    return result_of(is_given(stream, "the stream", &error) &&
                         overlay_write(capture, stream, as_svg != 0, &error),
                     segsim_capture_board(capture), &error);
}
