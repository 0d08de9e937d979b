#include "frontends/panel/charts/chart.h"

#include "support/quantity.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>

double chart_x(const struct chart *chart, double value)
{
    return chart->box.left + (value - chart->x.min) / (chart->x.max - chart->x.min) *
                                 (chart->box.right - chart->box.left);
}

double chart_y(const struct chart *chart, double value)
{
    return chart->box.bottom - (value - chart->y.min) / (chart->y.max - chart->y.min) *
                                   (chart->box.bottom - chart->box.top);
}

double draw_text(cairo_t *cr, double x, double y, double align, const char *format, ...)
{
    char text[512];
    cairo_text_extents_t extents;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    /* Broken UTF-8 would put cairo into an error state for good. */
    text_make_printable(text);
    cairo_text_extents(cr, text, &extents);
    cairo_move_to(cr, x - extents.x_advance * align, y);
    cairo_show_text(cr, text);
    cairo_new_path(cr);
    return extents.x_advance;
}

/* 1, 2 or 5 times a power of ten, with at least `room` pixels between lines. */
static double step_of(const struct axis *axis, double pixels, double room)
{
    const double least = (axis->max - axis->min) * room / fmax(pixels, room);
    const double power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static void draw_rule(const struct chart *chart, bool vertical, double value)
{
    const struct box *box = &chart->box;
    const char *unit = vertical ? chart->x.unit : chart->y.unit;
    const double at = round(vertical ? chart_x(chart, value) : chart_y(chart, value)) + 0.5;
    const struct short_text number = decimal_name(llround(value * 1e4), 4);
    cairo_move_to(chart->cr, vertical ? at : box->left, vertical ? box->top : at);
    cairo_line_to(chart->cr, vertical ? at : box->right, vertical ? box->bottom : at);
    set_source_rgb(chart->cr, chart->ink, 0.18);
    cairo_stroke(chart->cr);
    set_source_rgb(chart->cr, chart->ink, 1);
    if (unit && vertical)
        draw_text(chart->cr, at, box->bottom + 15, 0.5, "%s %s", number.text, unit);
    else if (unit)
        draw_text(chart->cr, box->left - 6, at + 4, 1, "%s %s", number.text, unit);
}

void chart_axes(const struct chart *chart)
{
    const struct box *box = &chart->box;
    set_font(chart->cr, 11, false);
    cairo_set_line_width(chart->cr, 1);
    for (int vertical = 0; vertical < 2; vertical++) {
        const struct axis *axis = vertical ? &chart->x : &chart->y;
        const double step = vertical ? step_of(axis, box->right - box->left, 64)
                                     : step_of(axis, box->bottom - box->top,
                                               fmax(14, (box->bottom - box->top) / 12));
        for (long n = lround(ceil(axis->min / step - 1e-9));
             (double)n * step <= axis->max + step * 1e-9; n++)
            draw_rule(chart, vertical, (double)n * step);
    }
    cairo_rectangle(chart->cr, round(box->left) + 0.5, round(box->top) + 0.5,
                    round(box->right - box->left), round(box->bottom - box->top));
    set_source_rgb(chart->cr, chart->ink, 0.45);
    cairo_stroke(chart->cr);
}
