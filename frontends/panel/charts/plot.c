/*
 * The liquid's curve with V_on and V_off marked on it. Beside it are the darkness against any sweep
 * of V_LCD, and the V_LCD that suits against any sweep of the temperature.
 */
#include "frontends/panel/charts/chart.h"
#include "support/quantity.h"

enum {
    CHART_WIDTH = 560,
    HEIGHT = 400,
    CURVE_POINTS = 240,
    MAX_CURVES = 6,
    INK = 0x30343A,
    SUITS = 0x12A090,
    SUPPLY = 0xE0601C,
};

static const uint32_t colours[MAX_CURVES] = {0x1F6FD0, 0x12A090, 0x6AA020,
                                             0xD89A10, 0xE0601C, 0xC02050};

/* The rows of one mode: a run of V_LCD steps for each temperature. */
struct plot {
    const segsim_sweep *sweep;
    size_t first;
    size_t steps, temperatures;
    size_t curves;
    size_t marked; /* the row whose voltages are marked */
};

static double number(const struct plot *plot, size_t row, enum segsim_row_number which)
{
    return segsim_row_number(plot->sweep, row, which);
}

static double preference(const struct plot *plot, size_t row)
{
    return 4 * number(plot, row, SEGSIM_ROW_FITS_GLASS) +
           2 * number(plot, row, SEGSIM_ROW_IS_RESET_MODE) +
           text_equal(segsim_row_string(plot->sweep, row, SEGSIM_ROW_BIAS), "1/3");
}

static double distance_from_chip_vlcd(const struct plot *plot, size_t row)
{
    return fabs(number(plot, row, SEGSIM_ROW_VLCD) - number(plot, row, SEGSIM_ROW_CHIP_VLCD));
}

/* One mode is plotted: the glass's, or else the part's default, or else the first of the sweep. */
static struct plot choose(const segsim_sweep *sweep)
{
    struct plot plot = {.sweep = sweep};
    for (size_t design = 0; design < segsim_design_count(sweep); design++) {
        const size_t row = (size_t)segsim_design_number(sweep, design, SEGSIM_DESIGN_FIRST_ROW);
        if (preference(&plot, row) > preference(&plot, plot.first))
            plot.first = row;
    }
    plot.steps = (unsigned)number(&plot, plot.first, SEGSIM_ROW_VLCD_STEPS);
    plot.temperatures = (unsigned)number(&plot, plot.first, SEGSIM_ROW_CELSIUS_STEPS);
    plot.marked = plot.first;
    for (size_t row = plot.first; row < plot.first + plot.steps; row++)
        if (distance_from_chip_vlcd(&plot, row) < distance_from_chip_vlcd(&plot, plot.marked))
            plot.marked = row;
    plot.curves = plot.temperatures < MAX_CURVES ? plot.temperatures : MAX_CURVES;
    return plot;
}

/* The first row of a curve, in that curve's colour. Many temperatures are thinned out evenly. */
static size_t begin_curve(const struct plot *plot, cairo_t *cr, size_t curve)
{
    const size_t last = plot->curves > 1 ? plot->curves - 1 : 1;
    set_source_rgb(cr, colours[curve * (MAX_CURVES - 1) / last], 1);
    cairo_set_line_width(cr, 2);
    return plot->first + curve * (plot->temperatures - 1) / last * plot->steps;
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
    const double von = number(plot, plot->marked, SEGSIM_ROW_VON);
    const double voff = number(plot, plot->marked, SEGSIM_ROW_VOFF);
    const double top_volts = 1.35 * fmax(von, number(plot, plot->marked, SEGSIM_ROW_VTH_ON));
    const struct chart chart = {
        cr, {60, 62, CHART_WIDTH - 24, HEIGHT - 52}, {0, top_volts, "V"}, {0, 100, "%"}, INK};
    chart_axes(&chart);
    for (size_t curve = 0; curve < plot->curves; curve++) {
        const size_t row = begin_curve(plot, cr, curve);
        for (int i = 0; i <= CURVE_POINTS; i++) {
            const double volts = top_volts * i / CURVE_POINTS;
            cairo_line_to(cr, chart_x(&chart, volts),
                          chart_y(&chart, 100 * segsim_row_darkness(plot->sweep, row, volts)));
        }
        cairo_stroke(cr);
        for (int on = 0; on < 2; on++) {
            const double volts = on ? von : voff;
            cairo_arc(cr, chart_x(&chart, volts),
                      chart_y(&chart, 100 * segsim_row_darkness(plot->sweep, row, volts)), 4, 0,
                      2 * M_PI);
            cairo_fill(cr);
        }
        draw_text(cr, 72, 82 + 16 * (double)curve, 0, "%g °C",
                  number(plot, row, SEGSIM_ROW_CELSIUS));
    }
    mark_voltage(&chart, voff, "V_off", voff > 0 ? 0.8 : 0);
    mark_voltage(&chart, von, "V_on", 0.2);
    draw_text(cr, chart_x(&chart, top_volts / 2), HEIGHT - 14, 0.5,
              "RMS voltage across an element");
    set_font(cr, 14, true);
    draw_text(cr, 60, 28, 0, "Darkness: %s, %s, %s bias, V_LCD %s",
              segsim_row_string(plot->sweep, plot->marked, SEGSIM_ROW_PART),
              segsim_row_string(plot->sweep, plot->marked, SEGSIM_ROW_MODE),
              segsim_row_string(plot->sweep, plot->marked, SEGSIM_ROW_BIAS),
              volts_name(number(plot, plot->marked, SEGSIM_ROW_VLCD)).text);
}

static void draw_sweep(const struct plot *plot, cairo_t *cr)
{
    const struct axis vlcd = {number(plot, plot->first, SEGSIM_ROW_VLCD),
                              number(plot, plot->first + plot->steps - 1, SEGSIM_ROW_VLCD), "V"};
    const struct chart chart = {
        cr, {CHART_WIDTH + 50, 62, 2 * CHART_WIDTH - 34, HEIGHT - 52}, vlcd, {0, 100, "%"}, INK};
    chart_axes(&chart);
    for (size_t n = 0; n < 2 * plot->curves; n++) {
        const size_t row = begin_curve(plot, cr, n / 2);
        const bool on = n % 2;
        cairo_set_dash(cr, (const double[]){5, 4}, on ? 0 : 2, 0);
        for (size_t i = 0; i < plot->steps; i++)
            cairo_line_to(cr, chart_x(&chart, number(plot, row + i, SEGSIM_ROW_VLCD)),
                          chart_y(&chart, 100 * number(plot, row + i,
                                                       on ? SEGSIM_ROW_DARKNESS_ON
                                                          : SEGSIM_ROW_DARKNESS_OFF)));
        cairo_stroke(cr);
    }
    set_source_rgb(cr, INK, 1);
    draw_text(cr, (chart.box.left + chart.box.right) / 2, HEIGHT - 14, 0.5, "V_LCD");
    set_font(cr, 14, true);
    draw_text(cr, chart.box.left, 28, 0, "Elements that are on (solid) and off (dashed)");
}

/* From the lowest to the highest of the sweep's V_LCD and its limits. */
static struct axis window_axis(const struct plot *plot)
{
    static const enum segsim_row_number shown[] = {SEGSIM_ROW_VLCD, SEGSIM_ROW_VLCD_MIN,
                                                   SEGSIM_ROW_VLCD_MAX};
    double low = INFINITY;
    double high = 0;
    for (size_t row = plot->first; row < plot->first + plot->steps * plot->temperatures; row++) {
        for (size_t i = 0; i < COUNT_OF(shown); i++) {
            low = fmin(low, number(plot, row, shown[i]));
            high = fmax(high, number(plot, row, shown[i]));
        }
    }
    const double margin = fmax(0.12 * (high - low), 0.05);
    return (struct axis){low - margin, high + margin, "V"};
}

/* Adds one limit to the path. One that is missing is the top. */
static void trace_limit(const struct plot *plot, const struct chart *chart,
                        enum segsim_row_number limit)
{
    for (size_t i = 0; i < plot->temperatures; i++) {
        const size_t row = plot->first + i * plot->steps;
        cairo_line_to(chart->cr, chart_x(chart, number(plot, row, SEGSIM_ROW_CELSIUS)),
                      chart_y(chart, fmin(number(plot, row, limit), chart->y.max)));
    }
}

/* Where a limit of the part is on the chart, or else the chart's nearer edge. */
static double rating_y(const struct plot *plot, const struct chart *chart,
                       enum segsim_row_number limit)
{
    return chart_y(chart, fmin(fmax(number(plot, plot->first, limit), chart->y.min), chart->y.max));
}

/* Greys out the voltages that the part does not take, if the chart has any. */
static void draw_rating(const struct plot *plot, const struct chart *chart)
{
    const struct box *box = &chart->box;
    const double min = number(plot, plot->first, SEGSIM_ROW_PART_VLCD_MIN);
    const double max = number(plot, plot->first, SEGSIM_ROW_PART_VLCD_MAX);
    if (min <= chart->y.min && max >= chart->y.max)
        return;
    cairo_rectangle(chart->cr, box->left, box->top, box->right - box->left,
                    rating_y(plot, chart, SEGSIM_ROW_PART_VLCD_MAX) - box->top);
    cairo_rectangle(chart->cr, box->left, box->bottom, box->right - box->left,
                    rating_y(plot, chart, SEGSIM_ROW_PART_VLCD_MIN) - box->bottom);
    set_source_rgb(chart->cr, INK, 0.12);
    cairo_fill(chart->cr);
    set_source_rgb(chart->cr, INK, 1);
    draw_text(chart->cr, box->right, HEIGHT - 14, 1, "Grey: outside the part's range");
}

/* Shades what is above the lower limit, below the upper one and within the part's range. */
static void shade_window(const struct plot *plot, const struct chart *chart)
{
    const struct box *box = &chart->box;
    const double top = rating_y(plot, chart, SEGSIM_ROW_PART_VLCD_MAX);
    cairo_save(chart->cr);
    cairo_rectangle(chart->cr, box->left, top, box->right - box->left,
                    rating_y(plot, chart, SEGSIM_ROW_PART_VLCD_MIN) - top);
    cairo_clip(chart->cr);
    for (int upper = 0; upper < 2; upper++) {
        trace_limit(plot, chart, upper ? SEGSIM_ROW_VLCD_MAX : SEGSIM_ROW_VLCD_MIN);
        cairo_line_to(chart->cr, box->right, upper ? box->bottom : box->top);
        cairo_line_to(chart->cr, box->left, upper ? box->bottom : box->top);
        cairo_clip(chart->cr);
    }
    set_source_rgb(chart->cr, SUITS, 0.2);
    cairo_paint(chart->cr);
    cairo_restore(chart->cr);
}

static void draw_supply(const struct plot *plot, const struct chart *chart)
{
    set_source_rgb(chart->cr, SUPPLY, 1);
    for (int end = 0; end < 2; end++) {
        const size_t row = plot->first + (end ? plot->steps - 1 : 0);
        const double y = chart_y(chart, number(plot, row, SEGSIM_ROW_VLCD));
        cairo_move_to(chart->cr, chart->box.left, y);
        cairo_line_to(chart->cr, chart->box.right, y);
    }
    cairo_stroke(chart->cr);
    draw_text(chart->cr, chart->box.right, chart->box.top - 8, 1, "V_LCD of the sweep");
}

static void draw_window(const struct plot *plot, cairo_t *cr, double left)
{
    const size_t last = plot->first + (plot->temperatures - 1) * plot->steps;
    const struct axis celsius = {number(plot, plot->first, SEGSIM_ROW_CELSIUS),
                                 number(plot, last, SEGSIM_ROW_CELSIUS), "°C"};
    const struct chart chart = {
        cr, {left + 50, 62, left + CHART_WIDTH - 34, HEIGHT - 52}, celsius, window_axis(plot), INK};
    const bool has_upper_limit = !isnan(number(plot, last, SEGSIM_ROW_VLCD_MAX));
    chart_axes(&chart);
    shade_window(plot, &chart);
    draw_rating(plot, &chart);
    set_source_rgb(cr, SUITS, 1);
    cairo_set_line_width(cr, 2);
    for (int upper = 0; upper <= has_upper_limit; upper++) {
        cairo_set_dash(cr, (const double[]){5, 4}, upper ? 2 : 0, 0);
        trace_limit(plot, &chart, upper ? SEGSIM_ROW_VLCD_MAX : SEGSIM_ROW_VLCD_MIN);
        cairo_stroke(cr);
    }
    cairo_set_dash(cr, NULL, 0, 0);
    draw_text(cr, chart.box.left, chart.box.top - 8, 0, "Too faint below the solid line%s",
              has_upper_limit ? ", ghosts above the dashed" : "");
    draw_supply(plot, &chart);
    set_source_rgb(cr, INK, 1);
    draw_text(cr, (chart.box.left + chart.box.right) / 2, HEIGHT - 14, 0.5, "Temperature");
    set_font(cr, 14, true);
    draw_text(cr, chart.box.left, 28, 0, "V_LCD that suits, %s",
              isnan(number(plot, last, SEGSIM_ROW_VON_MIN)) ? "with ideal levels"
                                                            : "in the worst case");
}

int segsim_write_plot(const segsim_sweep *sweep, FILE *stream, int as_svg)
{
    segsim_board *board = segsim_sweep_board(sweep);
    struct error error;
    if (segsim_row_count(sweep) == 0)
        return segsim_set_error(board, "the sweep has no rows", false);
    if (!is_given(stream, "the stream", &error))
        return result_of(false, board, &error);
    const struct plot plot = choose(sweep);
    const bool has_window =
        plot.temperatures > 1 && !isnan(number(&plot, plot.first, SEGSIM_ROW_VLCD_MIN));
    const int width = (1 + (plot.steps > 1) + has_window) * CHART_WIDTH;
    struct text file = {0};
    cairo_t *cr = chart_begin(&file, as_svg, width, HEIGHT, 0xFFFFFF);
    draw_curves(&plot, cr);
    if (plot.steps > 1)
        draw_sweep(&plot, cr);
    if (has_window)
        draw_window(&plot, cr, width - CHART_WIDTH);
    const cairo_status_t status = chart_end(&file, cr);
    if (!status)
        fwrite(file.chars, 1, file.length, stream);
    text_free(&file);
    return result_of(!status ||
                         FAIL(&error, "cannot draw the plot: %s", cairo_status_to_string(status)),
                     board, &error);
}
