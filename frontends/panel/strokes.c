/* The outlines of slanted, bevelled characters of 7, 14 and 16 segments. */
#include "frontends/panel/strokes.h"

#include <math.h>

#define SLANT 0.09
#define GAP 1.9
#define W CHARACTER_WIDTH
#define H CHARACTER_HEIGHT

struct point {
    double x, y;
};

static void polygon(cairo_t *cr, const struct point *points, size_t count)
{
    cairo_new_sub_path(cr);
    for (size_t i = 0; i < count; i++)
        cairo_line_to(cr, points[i].x, points[i].y);
    cairo_close_path(cr);
}

/* A horizontal or vertical bar with pointed ends, a little short of both points. */
static void bar(cairo_t *cr, struct point from, struct point to, double thickness)
{
    const double length = hypot(to.x - from.x, to.y - from.y);
    const struct point along = {(to.x - from.x) / length, (to.y - from.y) / length};
    const double half = thickness / 2;
    const struct point outline[] = {
        {GAP, 0},          {GAP + half, -half},         {length - GAP - half, -half},
        {length - GAP, 0}, {length - GAP - half, half}, {GAP + half, half}};
    struct point points[COUNT_OF(outline)];
    for (size_t i = 0; i < COUNT_OF(outline); i++)
        points[i] = (struct point){from.x + along.x * outline[i].x - along.y * outline[i].y,
                                   from.y + along.y * outline[i].x + along.x * outline[i].y};
    polygon(cr, points, COUNT_OF(points));
}

/* Fills the quarter between the bars from its outer corner to the middle. */
static void diagonal(cairo_t *cr, double x_sign, double y_sign, double thickness)
{
    const double near = thickness / 2 + GAP * 1.4;
    const double far_x = W / 2 - thickness - GAP * 1.4;
    const double far_y = H / 2 - thickness - GAP * 1.4;
    const double across = 5.5;
    const double down = 15;
    struct point points[] = {{near, near},   {near + across, near},   {far_x, far_y - down},
                             {far_x, far_y}, {far_x - across, far_y}, {near, near + down}};
    for (size_t i = 0; i < COUNT_OF(points); i++)
        points[i] = (struct point){W / 2 + x_sign * points[i].x, H / 2 + y_sign * points[i].y};
    polygon(cr, points, COUNT_OF(points));
}

static void trace_bar(cairo_t *cr, enum segsim_stroke stroke, bool whole_middle, double thickness)
{
    /* Each end as a column and a row of the three-by-three joints. */
    static const uint8_t ends[][4] = {
        [SEGSIM_STROKE_A] = {0, 0, 2, 0},  [SEGSIM_STROKE_B] = {2, 0, 2, 1},
        [SEGSIM_STROKE_C] = {2, 1, 2, 2},  [SEGSIM_STROKE_D] = {0, 2, 2, 2},
        [SEGSIM_STROKE_E] = {0, 1, 0, 2},  [SEGSIM_STROKE_F] = {0, 0, 0, 1},
        [SEGSIM_STROKE_G1] = {0, 1, 1, 1}, [SEGSIM_STROKE_G2] = {1, 1, 2, 1},
        [SEGSIM_STROKE_J] = {1, 0, 1, 1},  [SEGSIM_STROKE_M] = {1, 2, 1, 1},
        [SEGSIM_STROKE_A1] = {0, 0, 1, 0}, [SEGSIM_STROKE_A2] = {1, 0, 2, 0},
        [SEGSIM_STROKE_D1] = {0, 2, 1, 2}, [SEGSIM_STROKE_D2] = {1, 2, 2, 2},
    };
    const double xs[] = {thickness / 2, W / 2, W - thickness / 2};
    const double ys[] = {thickness / 2, H / 2, H - thickness / 2};
    struct point from = {xs[ends[stroke][0]], ys[ends[stroke][1]]};
    const struct point to = {xs[whole_middle ? 2 : ends[stroke][2]], ys[ends[stroke][3]]};
    if (stroke == SEGSIM_STROKE_J || stroke == SEGSIM_STROKE_M)
        from.y += (stroke == SEGSIM_STROKE_J ? 1 : -1) * thickness / 2;
    bar(cr, from, to, thickness);
}

static void disc(cairo_t *cr, double x, double y, double radius)
{
    cairo_new_sub_path(cr);
    cairo_arc(cr, x, y, radius, 0, 2 * M_PI);
    cairo_close_path(cr);
}

static void trace_stroke(cairo_t *cr, enum segsim_stroke stroke, double thickness)
{
    const double between = (W + CHARACTER_PITCH) / 2;
    const double radius = fmax(6.5, thickness * 0.48);
    if (stroke == SEGSIM_STROKE_DP) {
        disc(cr, between - 2, H - radius, radius);
    } else if (stroke == SEGSIM_STROKE_COLON) {
        disc(cr, between, H * 0.3, radius);
        disc(cr, between, H * 0.7, radius);
    } else if (stroke == SEGSIM_STROKE_APOSTROPHE) {
        polygon(cr,
                (struct point[]){
                    {between - 8, 0}, {between + 3, 0}, {between - 3, 26}, {between - 8, 26}},
                4);
    } else if (stroke == SEGSIM_STROKE_H || stroke == SEGSIM_STROKE_K ||
               stroke == SEGSIM_STROKE_L || stroke == SEGSIM_STROKE_N) {
        diagonal(cr, stroke == SEGSIM_STROKE_H || stroke == SEGSIM_STROKE_L ? -1 : 1,
                 stroke < SEGSIM_STROKE_L ? -1 : 1, thickness);
    } else {
        trace_bar(cr, stroke, false, thickness);
    }
}

void strokes_trace(cairo_t *cr, double x, double y, unsigned strokes, bool fourteen)
{
    const double thickness = fourteen ? 11.5 : 17;
    const cairo_matrix_t slant = {1, 0, -SLANT, 1, x + SLANT * H / 2, y};
    cairo_save(cr);
    cairo_transform(cr, &slant);
    if ((strokes & SEGSIM_STROKES_G) == SEGSIM_STROKES_G) {
        trace_bar(cr, SEGSIM_STROKE_G1, true, thickness);
        strokes &= ~SEGSIM_STROKES_G;
    }
    for (; strokes; strokes &= strokes - 1)
        trace_stroke(cr, (enum segsim_stroke)__builtin_ctz(strokes), thickness);
    cairo_restore(cr);
}
