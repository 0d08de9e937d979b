/* Outlines of lines and cubic Bézier curves, as in SVG. The y axis points down. */
#ifndef FRONTENDS_PANEL_DRAWING_PATH_H
#define FRONTENDS_PANEL_DRAWING_PATH_H

#include "support/text.h"

struct point {
    double x, y;
};

struct box {
    double left, top, right, bottom;
};

/* SVG's letters. */
enum path_command {
    PATH_MOVE = 'M',
    PATH_LINE = 'L',
    PATH_CURVE = 'C',
    PATH_CLOSE = 'Z',
};

/* All zero is empty. Once memory runs out, it stops growing and sets `commands.failed`. */
struct path {
    struct text commands;
    struct point *points; /* of all commands, in order */
    size_t count, capacity;
};

static inline size_t path_point_count(enum path_command command)
{
    return command == PATH_CLOSE ? 0 : command == PATH_CURVE ? 3 : 1;
}

void path_add(struct path *path, enum path_command command, const struct point *points);
void path_add_polygon(struct path *path, const struct point *corners, size_t count);
/* It adds no PATH_CLOSE. */
void path_add_circle(struct path *path, struct point centre, double radius);
void path_add_rounded_rectangle(struct path *path, double x, double y, double width, double height,
                                double radius);
/* The box around all points, control points included. */
struct box path_bounds(const struct path *path);
void path_free(struct path *path);

struct box box_around(struct box a, struct box b);

#endif
