/* The outlines of slanted, bevelled characters of 7, 14 and 16 segments. */
#include "frontends/panel/drawing/layout.h"

#define SLANT 0.09
#define GAP 1.9
#define W CHARACTER_WIDTH
#define H CHARACTER_HEIGHT

/* A horizontal or vertical bar with pointed ends, a little short of both points. */
static void bar(struct path *path, struct point from, struct point to, double thickness)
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
    path_add_polygon(path, points, COUNT_OF(points));
}

/* Fills the quarter between the bars from its outer corner to the middle. */
static void diagonal(struct path *path, double x_sign, double y_sign, double thickness)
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
    path_add_polygon(path, points, COUNT_OF(points));
}

static void add_bar(struct path *path, enum segsim_stroke stroke, bool whole_middle,
                    double thickness)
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
    bar(path, from, to, thickness);
}

static void disc(struct path *path, double x, double y, double radius)
{
    path_add_circle(path, (struct point){x, y}, radius);
    path_add(path, PATH_CLOSE, NULL);
}

static void add_stroke(struct path *path, enum segsim_stroke stroke, double thickness)
{
    const double between = (W + CHARACTER_PITCH) / 2;
    const double radius = fmax(6.5, thickness * 0.48);
    if (stroke == SEGSIM_STROKE_DP) {
        disc(path, between - 2, H - radius, radius);
    } else if (stroke == SEGSIM_STROKE_COLON) {
        disc(path, between, H * 0.3, radius);
        disc(path, between, H * 0.7, radius);
    } else if (stroke == SEGSIM_STROKE_APOSTROPHE) {
        path_add_polygon(
            path,
            (struct point[]){
                {between - 8, 0}, {between + 3, 0}, {between - 3, 26}, {between - 8, 26}},
            4);
    } else if (stroke == SEGSIM_STROKE_H || stroke == SEGSIM_STROKE_K ||
               stroke == SEGSIM_STROKE_L || stroke == SEGSIM_STROKE_N) {
        diagonal(path, stroke == SEGSIM_STROKE_H || stroke == SEGSIM_STROKE_L ? -1 : 1,
                 stroke < SEGSIM_STROKE_L ? -1 : 1, thickness);
    } else {
        add_bar(path, stroke, false, thickness);
    }
}

void strokes_outline(struct path *path, double x, double y, unsigned strokes,
                     bool has_inner_strokes)
{
    const double thickness = has_inner_strokes ? 11.5 : 17;
    if ((strokes & SEGSIM_STROKES_G) == SEGSIM_STROKES_G) {
        add_bar(path, SEGSIM_STROKE_G1, true, thickness);
        strokes &= ~SEGSIM_STROKES_G;
    }
    for (; strokes; strokes &= strokes - 1)
        add_stroke(path, (enum segsim_stroke)__builtin_ctz(strokes), thickness);
    for (size_t i = 0; i < path->count; i++) {
        struct point *at = &path->points[i];
        *at = (struct point){at->x - SLANT * at->y + (x + SLANT * H / 2), at->y + y};
    }
}
