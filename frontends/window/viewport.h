/* Which part of the panel is in the window, and how large. Positions are in pixels. */
#ifndef FRONTENDS_WINDOW_VIEWPORT_H
#define FRONTENDS_WINDOW_VIEWPORT_H

struct viewport_axis {
    double size;      /* of the panel, at scale 1 */
    double available; /* the space that the window has for it */
    double offset;    /* of the middle of that space from that of the panel, at scale 1 */
};

struct viewport {
    struct viewport_axis x, y;
    double density; /* pixels to a point */
    double zoom;    /* 1 shows all of the panel */
};

double viewport_scale(const struct viewport *viewport);
/* Where the panel begins. It is centred if it fits, and else leaves no gap at either side. */
int viewport_origin(const struct viewport *viewport, const struct viewport_axis *axis);
/* What is at (x, y) stays there, as far as the panel's edges allow. */
void viewport_zoom(struct viewport *viewport, double factor, double x, double y);
void viewport_pan(struct viewport *viewport, double dx, double dy);

#endif
