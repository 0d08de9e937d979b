#include "frontends/panel/charts/chart.h"

#include "support/quantity.h"

#include <cairo-svg.h>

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

/* 1, 2 or 5 times a power of ten, with at least `spacing` pixels between lines. */
static double step_of(const struct axis *axis, double pixels, double spacing)
{
    const double least = (axis->max - axis->min) * spacing / fmax(pixels, spacing);
    const double power = pow(10, floor(log10(least)));
    return power * (least <= power ? 1 : least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static void draw_grid_line(const struct chart *chart, bool vertical, double value)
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
            draw_grid_line(chart, vertical, (double)n * step);
    }
    cairo_rectangle(chart->cr, round(box->left) + 0.5, round(box->top) + 0.5,
                    round(box->right - box->left), round(box->bottom - box->top));
    set_source_rgb(chart->cr, chart->ink, 0.45);
    cairo_stroke(chart->cr);
}

static cairo_status_t add_bytes(void *context, const unsigned char *bytes, unsigned count)
{
    struct text *text = context;
    text_add_bytes(text, (const char *)bytes, count);
    return text->failed ? CAIRO_STATUS_NO_MEMORY : CAIRO_STATUS_SUCCESS;
}

cairo_t *chart_begin(struct text *file, bool as_svg, int width, int height, uint32_t background)
{
    cairo_surface_t *surface =
        as_svg ? cairo_svg_surface_create_for_stream(add_bytes, file, width, height)
               : cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    cairo_t *cr = cairo_create(surface);
    cairo_surface_destroy(surface);
    set_source_rgb(cr, background, 1);
    cairo_paint(cr);
    return cr;
}

cairo_status_t chart_end(struct text *file, cairo_t *cr)
{
    cairo_surface_t *surface = cairo_get_target(cr);
    cairo_status_t status = cairo_status(cr);
    if (!status && cairo_surface_get_type(surface) == CAIRO_SURFACE_TYPE_IMAGE)
        status = cairo_surface_write_to_png_stream(surface, add_bytes, file);
    cairo_destroy(cr); /* an SVG surface writes its bytes here */
    return file->failed ? CAIRO_STATUS_NO_MEMORY : status;
}
