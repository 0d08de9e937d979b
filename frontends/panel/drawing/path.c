#include "frontends/panel/drawing/path.h"

#include "support/array.h"

#include <math.h>
#include <stdlib.h>

void path_add(struct path *path, enum path_command command, const struct point *points)
{
    const size_t count = path_point_count(command);
    struct point *all = array_reserve(path->points, &path->capacity, path->count + 3, sizeof *all);
    if (!all) {
        path->commands.failed = true;
        return;
    }
    path->points = all;
    for (size_t i = 0; i < count; i++)
        all[path->count++] = points[i];
    text_add_bytes(&path->commands, &(char){(char)command}, 1);
}

void path_add_polygon(struct path *path, const struct point *corners, size_t count)
{
    for (size_t i = 0; i < count; i++)
        path_add(path, i == 0 ? PATH_MOVE : PATH_LINE, &corners[i]);
    path_add(path, PATH_CLOSE, NULL);
}

/* From the centre to a point of a circle, in quarter turns clockwise from the right. */
static struct point radius_at(int quarter, double radius)
{
    return (struct point){radius * cos(quarter * M_PI / 2), radius * sin(quarter * M_PI / 2)};
}

/* Moves or draws a line to the start of an arc, and then adds one curve for each quarter turn. */
static void add_arc(struct path *path, enum path_command approach, struct point centre,
                    double radius, int first_quarter, int quarters)
{
    const double handle = 4.0 / 3 * tan(M_PI / 8);
    struct point from = radius_at(first_quarter, radius);
    path_add(path, approach, &(struct point){centre.x + from.x, centre.y + from.y});
    for (int i = 1; i <= quarters; i++) {
        const struct point to = radius_at(first_quarter + i, radius);
        const struct point curve[] = {
            {centre.x + from.x - handle * from.y, centre.y + from.y + handle * from.x},
            {centre.x + to.x + handle * to.y, centre.y + to.y - handle * to.x},
            {centre.x + to.x, centre.y + to.y},
        };
        path_add(path, PATH_CURVE, curve);
        from = to;
    }
}

void path_add_circle(struct path *path, struct point centre, double radius)
{
    add_arc(path, PATH_MOVE, centre, radius, 0, 4);
}

void path_add_rounded_rectangle(struct path *path, double x, double y, double width, double height,
                                double radius)
{
    const struct box centres = {x + radius, y + radius, x + width - radius, y + height - radius};
    add_arc(path, PATH_MOVE, (struct point){centres.right, centres.top}, radius, -1, 1);
    add_arc(path, PATH_LINE, (struct point){centres.right, centres.bottom}, radius, 0, 1);
    add_arc(path, PATH_LINE, (struct point){centres.left, centres.bottom}, radius, 1, 1);
    add_arc(path, PATH_LINE, (struct point){centres.left, centres.top}, radius, 2, 1);
    path_add(path, PATH_CLOSE, NULL);
}

struct box box_around(struct box a, struct box b)
{
    return (struct box){fmin(a.left, b.left), fmin(a.top, b.top), fmax(a.right, b.right),
                        fmax(a.bottom, b.bottom)};
}

struct box path_bounds(const struct path *path)
{
    struct box bounds = {0};
    for (size_t i = 0; i < path->count; i++) {
        const struct point at = path->points[i];
        const struct box dot = {at.x, at.y, at.x, at.y};
        bounds = i == 0 ? dot : box_around(bounds, dot);
    }
    return bounds;
}

void path_free(struct path *path)
{
    text_free(&path->commands);
    free(path->points);
}
