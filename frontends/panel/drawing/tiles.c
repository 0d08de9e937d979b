/* Sets the grids of many chips side by side, since one tall column makes poor use of a screen. */
#include "frontends/panel/drawing/drawing.h"

/* The usual ratio of width to height of a window's area for the glass. */
#define ASPECT 2.0
#define COLUMN_GAP 40.0
#define ROW_GAP 22.0

/* The shapes of one chip, from `first` up to `end`. */
struct tile {
    size_t first, end;
    struct box box;
};

/* Its `first` is past the last shape if there is none. */
static struct tile tile_from(const struct drawing *drawing, size_t first)
{
    struct tile tile = {first, first, {INFINITY, INFINITY, -INFINITY, -INFINITY}};
    while (tile.end < drawing->count &&
           (tile.end == first || drawing->shapes[tile.end].kind == SHAPE_ELEMENT))
        tile.box = box_around(tile.box, drawing->shapes[tile.end++].box);
    return tile;
}

/* Moves the points beyond `from`: a whole shape, or the right and bottom sides of a frame. */
static void shift(struct drawn_shape *shape, double from_x, double from_y, double dx, double dy)
{
    for (size_t i = 0; i < shape->path.count; i++) {
        struct point *at = &shape->path.points[i];
        at->x += at->x > from_x ? dx : 0;
        at->y += at->y > from_y ? dy : 0;
    }
    shape->box = path_bounds(&shape->path);
}

struct plan {
    size_t count, columns;
    struct box bounds;       /* around the tiles as they were drawn */
    double pitch_x, pitch_y; /* of the largest */
};

static double width_of(const struct drawing *drawing, const struct plan *plan, size_t columns)
{
    return drawing->width + (double)(columns - 1) * plan->pitch_x;
}

static double height_of(const struct drawing *drawing, const struct plan *plan, size_t columns)
{
    const size_t rows = (plan->count + columns - 1) / columns;
    return drawing->height - (plan->bounds.bottom - plan->bounds.top) +
           (double)rows * plan->pitch_y - ROW_GAP;
}

/* The number of columns that lets the elements be largest. */
static struct plan make_plan(const struct drawing *drawing, size_t first)
{
    struct plan plan = {.columns = 1, .bounds = tile_from(drawing, first).box};
    for (struct tile tile = tile_from(drawing, first); tile.first < drawing->count;
         tile = tile_from(drawing, tile.end)) {
        plan.count++;
        plan.bounds = box_around(plan.bounds, tile.box);
        plan.pitch_x = fmax(plan.pitch_x, ceil(tile.box.right - tile.box.left + COLUMN_GAP));
        plan.pitch_y = fmax(plan.pitch_y, ceil(tile.box.bottom - tile.box.top + ROW_GAP));
    }
    double least = fmax(drawing->width, ASPECT * drawing->height);
    for (size_t columns = 2; columns <= plan.count; columns++) {
        const double extent =
            fmax(width_of(drawing, &plan, columns), ASPECT * height_of(drawing, &plan, columns));
        plan.columns = extent < least ? columns : plan.columns;
        least = fmin(least, extent);
    }
    return plan;
}

void tiles_arrange(struct drawing *drawing)
{
    size_t frame_shapes = 0;
    for (size_t i = 0; i < drawing->count; i++)
        frame_shapes = drawing->shapes[i].kind == SHAPE_BACKLIT ? i + 1 : frame_shapes;
    const struct plan plan = make_plan(drawing, frame_shapes);
    if (plan.columns == 1)
        return;
    struct tile tile = tile_from(drawing, frame_shapes);
    for (size_t n = 0; n < plan.count; n++, tile = tile_from(drawing, tile.end)) {
        const size_t row = n / plan.columns;
        for (size_t i = tile.first; i < tile.end; i++)
            shift(&drawing->shapes[i], -INFINITY, -INFINITY,
                  (double)(n % plan.columns) * plan.pitch_x,
                  round(plan.bounds.top + (double)row * plan.pitch_y - tile.box.top));
    }
    const double width = width_of(drawing, &plan, plan.columns);
    const double height = ceil(height_of(drawing, &plan, plan.columns));
    for (size_t i = 0; i < frame_shapes; i++)
        shift(&drawing->shapes[i], drawing->width / 2, drawing->height / 2, width - drawing->width,
              height - drawing->height);
    drawing->width = width;
    drawing->height = height;
}
