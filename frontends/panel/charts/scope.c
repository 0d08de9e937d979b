#include "frontends/panel/charts/scope.h"

#include "frontends/panel/charts/chart.h"
#include "support/quantity.h"

#include <segsim/records.h>

#include <string.h>

enum trace {
    TRACE_COM,
    TRACE_SEG,
    TRACE_ACROSS,
    TRACE_COUNT,
};

#define INK 0x9AA2AA
#define BRIEF_LABEL_BYTES 24

static const uint32_t colours[TRACE_COUNT] = {SCOPE_COM_COLOUR, SCOPE_SEG_COLOUR,
                                              SCOPE_ACROSS_COLOUR};

struct pen {
    const struct chart *chart; /* NULL to draw nothing */
    enum trace trace;
    int64_t start_ns, end_ns; /* the start is NEVER before the first step */
};

static void draw_step(void *context, int64_t from_ns, int64_t to_ns, double com, double seg,
                      double across)
{
    struct pen *pen = context;
    const int64_t ends[] = {from_ns, to_ns};
    pen->start_ns = earlier(pen->start_ns, from_ns);
    pen->end_ns = to_ns;
    for (size_t i = 0; pen->chart && i < COUNT_OF(ends); i++)
        cairo_line_to(
            pen->chart->cr,
            chart_x(pen->chart, fmin((double)(ends[i] - pen->start_ns) / 1e6, pen->chart->x.max)),
            chart_y(pen->chart, (const double[]){com, seg, across}[pen->trace]));
}

/* Adds a trace to the path. Returns its duration, or 0 if there is none. */
static int64_t add_trace(const struct scope *scope, const struct chart *chart, enum trace trace,
                         enum segsim_trace which)
{
    struct pen pen = {chart, trace, NEVER, 0};
    return segsim_trace(scope->board, scope->element, which, draw_step, &pen) > 0
               ? pen.end_ns - pen.start_ns
               : 0;
}

static void draw_level(void *context, int64_t from_ns, int64_t to_ns, double com, double seg,
                       double across)
{
    const struct pen *pen = context;
    const double y = chart_y(pen->chart, (const double[]){com, seg, across}[pen->trace]);
    (void)from_ns, (void)to_ns;
    cairo_new_path(pen->chart->cr);
    cairo_move_to(pen->chart->cr, pen->chart->box.left, y);
    cairo_line_to(pen->chart->cr, pen->chart->box.right, y);
}

static bool outputs_run(const struct scope *scope)
{
    const size_t chip = segsim_element_uint(scope->board, scope->element, SEGSIM_ELEMENT_CHIP);
    int64_t from_ns = 0;
    int64_t to_ns = 0;
    segsim_meter_window(scope->board, chip, &from_ns, &to_ns);
    return from_ns < to_ns;
}

static void paint_trace(const struct scope *scope, const struct chart *chart, enum trace trace)
{
    const bool is_live = scope->is_live && outputs_run(scope);
    cairo_t *cr = chart->cr;
    double x = 0;
    double y = 0;

    cairo_set_line_width(cr, 2);
    set_source_rgb(cr, colours[trace], is_live ? 0.3 : 1);
    if (!add_trace(scope, chart, trace, SEGSIM_TRACE_MEASURED))
        segsim_trace(scope->board, scope->element, SEGSIM_TRACE_RECENT, draw_level,
                     &(struct pen){chart, trace, 0, 0});
    cairo_stroke(cr);
    if (!is_live)
        return;
    /* The period in progress is drawn over the last, with a dot at the present. */
    set_source_rgb(cr, colours[trace], 1);
    add_trace(scope, chart, trace, SEGSIM_TRACE_RECENT);
    cairo_get_current_point(cr, &x, &y);
    cairo_stroke(cr);
    cairo_arc(cr, x, y, 3.5, 0, 2 * M_PI);
    cairo_fill(cr);
}

static void paint_name(const struct scope *scope, const struct chart *chart, enum trace trace)
{
    const double y = (chart->box.top + chart->box.bottom) / 2 + 4;
    set_font(chart->cr, 12, true);
    set_source_rgb(chart->cr, colours[trace], 1);
    if (trace == TRACE_ACROSS)
        draw_text(chart->cr, chart->box.right + 10, y, 0, "SEG − COM");
    else
        draw_text(
            chart->cr, chart->box.right + 10, y, 0, trace == TRACE_COM ? "COM%u" : "SEG%u",
            segsim_element_uint(scope->board, scope->element,
                                trace == TRACE_COM ? SEGSIM_ELEMENT_COM : SEGSIM_ELEMENT_SEG));
}

void scope_paint(const struct scope *scope, cairo_t *cr, struct box box)
{
    const size_t chip = segsim_element_uint(scope->board, scope->element, SEGSIM_ELEMENT_CHIP);
    const size_t backplanes = segsim_chip_uint(scope->board, chip, SEGSIM_CHIP_BACKPLANES);
    const int64_t span_ns = add_trace(scope, NULL, TRACE_COM, SEGSIM_TRACE_MEASURED);
    const double span_ms = span_ns ? (double)span_ns / 1e6 : 20;
    const double vlcd =
        fmax(0.5, fmax(segsim_chip_number(scope->board, chip, SEGSIM_CHIP_VLCD),
                       segsim_chip_number(scope->board, backplanes, SEGSIM_CHIP_VLCD)));
    const double gap = 10;
    const double unit = (box.bottom - box.top - 28 - 2 * gap) / 4;
    double top = box.top + 4;
    for (unsigned trace = 0; trace < TRACE_COUNT; trace++) {
        const bool across = trace == TRACE_ACROSS;
        const struct chart chart = {
            cr,
            {box.left + 56, top, box.right - 100, top + (across ? 2 : 1) * unit},
            {0, span_ms, across ? "ms" : NULL},
            {vlcd * (across ? -1.12 : -0.12), vlcd * 1.12, "V"},
            INK,
        };
        chart_axes(&chart);
        paint_trace(scope, &chart, trace);
        paint_name(scope, &chart, trace);
        top = chart.box.bottom + gap;
    }
}

static void add_level(void *text, int64_t from_ns, int64_t to_ns, double com, double seg,
                      double across)
{
    (void)from_ns, (void)to_ns, (void)com, (void)seg;
    text_add(text, " %.6f", across);
}

void scope_summarise(const struct scope *scope, struct text *text)
{
    segsim_trace(scope->board, scope->element, SEGSIM_TRACE_MEASURED, add_level, text);
}

static void add_label(const char *label, bool brief, struct text *text)
{
    size_t length = 0;
    while (label[length] && (!brief || length < BRIEF_LABEL_BYTES))
        length += (size_t)later(1, (int64_t)utf8_length(label + length));
    text_add(text, "%.*s%s    ", (int)length, label, label[length] ? "…" : "");
}

void scope_caption(segsim_board *board, int element, bool brief, struct text *text)
{
    const char *label = segsim_element_string(board, element, SEGSIM_ELEMENT_LABEL);
    if (label && strcmp(label, segsim_element_string(board, element, SEGSIM_ELEMENT_PINS)) != 0)
        add_label(label, brief, text);
    text_add(text, "%s    ", segsim_element_string(board, element, SEGSIM_ELEMENT_PINS));
    if (segsim_element_uint(board, element, SEGSIM_ELEMENT_IS_DRIVEN))
        text_add(text, "%s = %u", segsim_element_string(board, element, SEGSIM_ELEMENT_PLACE),
                 segsim_element_uint(board, element, SEGSIM_ELEMENT_RAM_BIT));
    else
        text_add(text, "not driven in this mode");
    text_add(
        text, "    RMS %s V    DC %s mV",
        decimal_name(llround(segsim_element_number(board, element, SEGSIM_ELEMENT_RMS) * 1e3), 3)
            .text,
        decimal_name(llround(segsim_element_number(board, element, SEGSIM_ELEMENT_DC) * 1e4), 1)
            .text);
}
