#include "frontends/panel/plot.h"

#include "frontends/panel/chart.h"
#include "frontends/panel/picture.h"
#include "sim/glass/glass.h"
#include "support/quantity.h"

#include <cairo-svg.h>
#include <math.h>

enum {
    CHART_WIDTH = 560,
    HEIGHT = 400,
    CURVE_POINTS = 240,
    MAX_CURVES = 6,
    INK = 0x30343A,
};

static const uint32_t colours[MAX_CURVES] = {0x1F6FD0, 0x12A090, 0x6AA020,
                                             0xD89A10, 0xE0601C, 0xC02050};

/* The rows of one mode: a run of V_LCD steps for each temperature. */
struct plot {
    const struct sweep_row *rows;
    size_t steps, temperatures;
    size_t curves;
    size_t marked_step;
};

static size_t length_of(const struct span *span)
{
    return span->step ? (size_t)((span->to - span->from) / span->step) + 1 : 1;
}

static int preference(const struct sweep *sweep, const struct sweep_row *row)
{
    const bool fits = (int)row->mode.mux == __builtin_popcountll(sweep->glass->coms);
    return 4 * fits + 2 * row->is_reset_mode + (row->mode.bias == BIAS_THIRD);
}

static struct plot choose(const struct sweep *sweep)
{
    struct plot plot = {sweep->rows, length_of(&sweep->vlcd), length_of(&sweep->temperature), 0, 0};
    for (size_t i = 0; i < sweep->count; i += plot.steps * plot.temperatures)
        if (preference(sweep, &sweep->rows[i]) > preference(sweep, plot.rows))
            plot.rows = &sweep->rows[i];
    for (size_t i = 0; i < plot.steps; i++)
        if (fabs(plot.rows[i].vlcd - plot.rows->design_vlcd) <
            fabs(plot.rows[plot.marked_step].vlcd - plot.rows->design_vlcd))
            plot.marked_step = i;
    plot.curves = plot.temperatures < MAX_CURVES ? plot.temperatures : MAX_CURVES;
    return plot;
}

/* The first row of a curve, in that curve's colour. Many temperatures are thinned out evenly. */
static const struct sweep_row *begin_curve(const struct plot *plot, cairo_t *cr, size_t curve)
{
    const size_t last = plot->curves > 1 ? plot->curves - 1 : 1;
    set_source_rgb(cr, colours[curve * (MAX_CURVES - 1) / last], 1);
    cairo_set_line_width(cr, 2);
    return plot->rows + curve * (plot->temperatures - 1) / last * plot->steps;
}

static void mark_voltage(const struct chart *chart, double volts, const char *name, double align)
{
    const double x = chart_x(chart, volts);
    set_source_rgb(chart->cr, INK, 1);
    cairo_set_line_width(chart->cr, 1.2);
    cairo_set_dash(chart->cr, (const double[]){4, 3}, 2, 0);
    cairo_move_to(chart->cr, x, chart->box.top - 4);
    cairo_line_to(chart->cr, x, chart->box.bottom);
    cairo_stroke(chart->cr);
    cairo_set_dash(chart->cr, NULL, 0, 0);
    draw_text(chart->cr, x, chart->box.top - 8, align, "%s %.3f V", name, volts);
}

static void draw_curves(const struct plot *plot, cairo_t *cr)
{
    const struct sweep_row *marked = &plot->rows[plot->marked_step];
    const double top_volts = 1.35 * fmax(marked->von, marked->liquid.vth_on);
    const struct chart chart = {
        cr, {60, 62, CHART_WIDTH - 24, HEIGHT - 52}, {0, top_volts, "V"}, {0, 100, "%"}, INK};
    chart_axes(&chart);
    for (size_t curve = 0; curve < plot->curves; curve++) {
        const struct sweep_row *row = begin_curve(plot, cr, curve);
        for (int i = 0; i <= CURVE_POINTS; i++) {
            const double volts = top_volts * i / CURVE_POINTS;
            cairo_line_to(cr, chart_x(&chart, volts),
                          chart_y(&chart, 100 * liquid_darkness(&row->liquid, volts)));
        }
        cairo_stroke(cr);
        for (int on = 0; on < 2; on++) {
            const double volts = on ? marked->von : marked->voff;
            cairo_arc(cr, chart_x(&chart, volts),
                      chart_y(&chart, 100 * liquid_darkness(&row->liquid, volts)), 4, 0, 2 * M_PI);
            cairo_fill(cr);
        }
        draw_text(cr, 72, 82 + 16 * (double)curve, 0, "%g °C", row->celsius);
    }
    mark_voltage(&chart, marked->voff, "V_off", marked->voff > 0 ? 0.8 : 0);
    mark_voltage(&chart, marked->von, "V_on", 0.2);
    draw_text(cr, chart_x(&chart, top_volts / 2), HEIGHT - 14, 0.5,
              "RMS voltage across an element");
    set_font(cr, 14, true);
    draw_text(cr, 60, 28, 0, "Darkness: %s, %s, %s bias, V_LCD %s", marked->part->name,
              mux_name(marked->mode.mux), bias_name(marked->mode.bias),
              volts_name(marked->vlcd).text);
}

static void draw_sweep(const struct plot *plot, cairo_t *cr)
{
    const struct axis vlcd = {plot->rows->vlcd, plot->rows[plot->steps - 1].vlcd, "V"};
    const struct chart chart = {
        cr, {CHART_WIDTH + 50, 62, 2 * CHART_WIDTH - 34, HEIGHT - 52}, vlcd, {0, 100, "%"}, INK};
    chart_axes(&chart);
    for (size_t n = 0; n < 2 * plot->curves; n++) {
        const struct sweep_row *row = begin_curve(plot, cr, n / 2);
        const bool on = n % 2;
        cairo_set_dash(cr, (const double[]){5, 4}, on ? 0 : 2, 0);
        for (size_t i = 0; i < plot->steps; i++)
            cairo_line_to(cr, chart_x(&chart, row[i].vlcd),
                          chart_y(&chart, 100 * liquid_darkness(&row[i].liquid,
                                                                on ? row[i].von : row[i].voff)));
        cairo_stroke(cr);
    }
    set_source_rgb(cr, INK, 1);
    draw_text(cr, (chart.box.left + chart.box.right) / 2, HEIGHT - 14, 0.5, "V_LCD");
    set_font(cr, 14, true);
    draw_text(cr, chart.box.left, 28, 0, "Elements that are on (solid) and off (dashed)");
}

bool plot_write(const struct sweep *sweep, FILE *stream, bool as_svg, struct error *error)
{
    const struct plot plot = choose(sweep);
    const int width = plot.steps > 1 ? 2 * CHART_WIDTH : CHART_WIDTH;
    cairo_surface_t *surface =
        as_svg ? cairo_svg_surface_create_for_stream(picture_write_bytes, stream, width, HEIGHT)
               : cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, HEIGHT);
    cairo_t *cr = cairo_create(surface);
    set_source_rgb(cr, 0xFFFFFF, 1);
    cairo_paint(cr);
    draw_curves(&plot, cr);
    if (plot.steps > 1)
        draw_sweep(&plot, cr);
    cairo_status_t status = cairo_status(cr);
    if (!as_svg && !status)
        status = cairo_surface_write_to_png_stream(surface, picture_write_bytes, stream);
    cairo_destroy(cr);
    cairo_surface_destroy(surface);
    return !status || FAIL(error, "cannot draw the plot: %s", cairo_status_to_string(status));
}
