#include "frontends/panel/paint.h"

#include "frontends/panel/drawing/layout.h"

#include <stdarg.h>

static double channel(uint32_t rgb, unsigned shift)
{
    return (rgb >> shift & 0xFF) / 255.0;
}

void set_source_rgb(cairo_t *cr, uint32_t rgb, double alpha)
{
    cairo_set_source_rgba(cr, channel(rgb, 16), channel(rgb, 8), channel(rgb, 0), alpha);
}

void append_path(cairo_t *cr, const struct path *path)
{
    const struct point *at = path->points;
    for (const char *command = text_chars(&path->commands); *command; command++) {
        if (*command == PATH_MOVE)
            cairo_move_to(cr, at->x, at->y);
        else if (*command == PATH_LINE)
            cairo_line_to(cr, at->x, at->y);
        else if (*command == PATH_CURVE)
            cairo_curve_to(cr, at[0].x, at[0].y, at[1].x, at[1].y, at[2].x, at[2].y);
        else
            cairo_close_path(cr);
        at += path_point_count((enum path_command)command[0]);
    }
}

void paint_shape(cairo_t *cr, const struct drawn_shape *shape)
{
    cairo_pattern_t *fill = cairo_pattern_create_linear(0, shape->box.top, 0, shape->box.bottom);
    for (int end = 0; end < 2; end++) {
        const uint32_t rgb = end ? shape->bottom_rgb : shape->top_rgb;
        cairo_pattern_add_color_stop_rgb(fill, end, channel(rgb, 16), channel(rgb, 8),
                                         channel(rgb, 0));
    }
    cairo_set_source(cr, fill);
    cairo_set_fill_rule(cr, CAIRO_FILL_RULE_EVEN_ODD);
    append_path(cr, &shape->path);
    cairo_fill(cr);
    cairo_pattern_destroy(fill);
}

void set_font(cairo_t *cr, double size, bool bold)
{
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_NONE);
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    cairo_set_font_options(cr, options);
    cairo_font_options_destroy(options);
    cairo_select_font_face(cr, "DejaVu Sans", CAIRO_FONT_SLANT_NORMAL,
                           bold ? CAIRO_FONT_WEIGHT_BOLD : CAIRO_FONT_WEIGHT_NORMAL);
    cairo_set_font_size(cr, size);
}

double text_width(cairo_t *cr, const char *text)
{
    cairo_text_extents_t extents;
    cairo_text_extents(cr, text, &extents);
    return extents.x_advance;
}

double draw_text(cairo_t *cr, double x, double y, double align, const char *format, ...)
{
    char text[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    /* Broken UTF-8 would put cairo into an error state for good. */
    text_make_printable(text);
    const double width = text_width(cr, text);
    cairo_move_to(cr, x - width * align, y);
    cairo_show_text(cr, text);
    cairo_new_path(cr);
    return width;
}

static double measure_label(void *cr, struct font font, const char *text)
{
    set_font(cr, font.size, font.bold);
    return text_width(cr, text);
}

static void outline_label(void *cr, struct font font, const char *text, struct point start,
                          struct path *path)
{
    static const enum path_command commands[] = {PATH_MOVE, PATH_LINE, PATH_CURVE, PATH_CLOSE};
    set_font(cr, font.size, font.bold);
    cairo_new_path(cr);
    cairo_move_to(cr, start.x, start.y);
    cairo_text_path(cr, text);
    cairo_path_t *outline = cairo_copy_path(cr);
    for (int i = 0, next = 0; i < outline->num_data; i = next) {
        const cairo_path_data_t *step = &outline->data[i];
        struct point points[3] = {{0}};
        next = i + step->header.length;
        /* cairo follows each closed figure with a move that leads nowhere. */
        if (step->header.type == CAIRO_PATH_MOVE_TO &&
            (next == outline->num_data || outline->data[next].header.type == CAIRO_PATH_MOVE_TO))
            continue;
        for (int n = 1; n < step->header.length; n++)
            points[n - 1] = (struct point){step[n].point.x, step[n].point.y};
        path_add(path, commands[step->header.type], points);
    }
    path->commands.failed |= outline->status != CAIRO_STATUS_SUCCESS;
    cairo_path_destroy(outline);
}

bool make_automatic_drawing(struct drawing *drawing, segsim_board *board)
{
    /* Unbounded, since cairo leaves out glyphs that lie far from a surface. */
    cairo_surface_t *scratch = cairo_recording_surface_create(CAIRO_CONTENT_ALPHA, NULL);
    cairo_t *cr = cairo_create(scratch);
    const struct typeface typeface = {cr, measure_label, outline_label};
    const bool made = layout_drawing(drawing, board, &typeface) && !cairo_status(cr);
    cairo_destroy(cr);
    cairo_surface_destroy(scratch);
    return made;
}

int segsim_write_drawing(segsim_board *board, FILE *stream)
{
    struct drawing drawing = {0};
    struct error error;
    const bool made = has_chips(board, &error) && is_given(stream, "the stream", &error) &&
                      (make_automatic_drawing(&drawing, board) || FAIL_MEMORY(&error));
    if (made)
        svg_write_drawing(&drawing, board, stream);
    drawing_free(&drawing);
    return result_of(made, board, &error);
}
