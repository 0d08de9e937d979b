/* Axes and labels, for the plot and the scope. */
#ifndef FRONTENDS_PANEL_CHARTS_CHART_H
#define FRONTENDS_PANEL_CHARTS_CHART_H

#include "frontends/panel/face.h"

struct axis {
    double min, max;
    const char *unit; /* written after each number; NULL for an axis without numbers */
};

struct chart {
    cairo_t *cr;
    struct box box;
    struct axis x, y;
    uint32_t ink;
};

double chart_x(const struct chart *chart, double value);
double chart_y(const struct chart *chart, double value);
/* The frame, the grid lines, and their numbers outside the box. */
void chart_axes(const struct chart *chart);

/* `align` is 0 for text that starts at x, 0.5 for centred, 1 for text that ends there. */
double draw_text(cairo_t *cr, double x, double y, double align, const char *format, ...)
    PRINTF_LIKE(5);

#endif
