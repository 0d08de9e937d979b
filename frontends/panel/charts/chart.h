/* Axes, and PNG or SVG output, for the plot and the scope. */
#ifndef FRONTENDS_PANEL_CHARTS_CHART_H
#define FRONTENDS_PANEL_CHARTS_CHART_H

#include "frontends/panel/paint.h"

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

/* Begins a PNG or SVG picture. chart_end() destroys the context, and completes the file's bytes. */
cairo_t *chart_begin(struct text *file, bool as_svg, int width, int height, uint32_t background);
cairo_status_t chart_end(struct text *file, cairo_t *cr);

#endif
