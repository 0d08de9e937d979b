#include "frontends/window/view.h"

#define MARGIN_POINTS 8.0
#define MIN_SCALE 0.02
/* Zooming ends where the panel has six times its own size, or four times the size that fits. */
#define CLOSEST_SCALE 6.0
#define CLOSEST_ZOOM 4.0

static double within_margins(const struct viewport *viewport, const struct viewport_axis *axis)
{
    return axis->available - 2 * MARGIN_POINTS * viewport->density;
}

static double fitting_scale(const struct viewport *viewport)
{
    return fmax(MIN_SCALE, fmin(within_margins(viewport, &viewport->x) / viewport->x.size,
                                within_margins(viewport, &viewport->y) / viewport->y.size));
}

double viewport_scale(const struct viewport *viewport)
{
    return fitting_scale(viewport) * viewport->zoom;
}

static double bounded(const struct viewport *viewport, const struct viewport_axis *axis,
                      double offset)
{
    const double most =
        fmax(0, (axis->size - within_margins(viewport, axis) / viewport_scale(viewport)) / 2);
    return fmin(fmax(offset, -most), most);
}

int viewport_origin(const struct viewport *viewport, const struct viewport_axis *axis)
{
    const double middle = axis->size / 2 + bounded(viewport, axis, axis->offset);
    return (int)floor(axis->available / 2 - middle * viewport_scale(viewport));
}

void viewport_pan(struct viewport *viewport, double dx, double dy)
{
    const double scale = viewport_scale(viewport);
    struct viewport_axis *x = &viewport->x;
    struct viewport_axis *y = &viewport->y;
    x->offset = bounded(viewport, x, bounded(viewport, x, x->offset) - dx / scale);
    y->offset = bounded(viewport, y, bounded(viewport, y, y->offset) - dy / scale);
}

void viewport_zoom(struct viewport *viewport, double factor, double x, double y)
{
    const double most =
        fmax(CLOSEST_ZOOM, CLOSEST_SCALE * viewport->density / fitting_scale(viewport));
    const double zoom = fmin(viewport->zoom * factor, most);
    const double before = viewport->zoom;
    /* The window may have been resized since the offsets were bounded. */
    viewport_pan(viewport, 0, 0);
    /* Steps in and out again need not cancel exactly. */
    viewport->zoom = zoom < 1.01 ? 1 : zoom;
    const double growth = viewport->zoom / before - 1;
    viewport_pan(viewport, (viewport->x.available / 2 - x) * growth,
                 (viewport->y.available / 2 - y) * growth);
}
