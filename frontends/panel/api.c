/* The functions of <segsim/picture.h> that check arguments and report errors through the board. */
#include "frontends/panel/artwork/links.h"
#include "frontends/panel/charts/plot.h"
#include "frontends/panel/charts/scope_file.h"
#include "frontends/panel/drawing/svg.h"
#include "frontends/panel/picture.h"

#include <stdlib.h>
#include <string.h>

static bool has_chips(const segsim_board *board, struct error *error)
{
    return segsim_chip_count(board) > 0 || FAIL(error, "the board has no chip yet");
}

static bool is_given(const void *pointer, const char *what, struct error *error)
{
    return pointer || FAIL(error, "%s is NULL", what);
}

segsim_panel *segsim_panel_open(segsim_board *board)
{
    struct error error;
    segsim_panel *panel = has_chips(board, &error) ? panel_new(board, &error) : NULL;
    result_of(panel != NULL, board, &error);
    return panel;
}

int segsim_panel_write(segsim_panel *panel, FILE *stream)
{
    struct error error;
    if (!panel)
        return SEGSIM_ERROR;
    return result_of(is_given(stream, "the stream", &error) && picture_write(panel, stream, &error),
                     panel_board(panel), &error);
}

int segsim_panel_save(segsim_panel *panel, const char *path)
{
    struct error error;
    if (!panel)
        return SEGSIM_ERROR;
    return result_of(is_given(path, "the path of the picture", &error) &&
                         picture_save(panel, path, &error),
                     panel_board(panel), &error);
}

int segsim_panel_compare(segsim_panel *panel, const char *path, double tolerance,
                         const char *difference_path, const char *actual_path)
{
    const struct picture_difference comparison = {path, tolerance, difference_path, actual_path};
    struct text difference = {0};
    struct error error;
    if (!panel)
        return SEGSIM_ERROR;
    const bool compared =
        is_given(!difference_path == !actual_path ? path : NULL, "a path", &error) &&
        picture_compare(panel, &comparison, &difference, &error);
    const bool differs = compared && difference.length > 0;
    if (differs)
        segsim_set_error(panel_board(panel), difference.chars, 0);
    text_free(&difference);
    return differs ? SEGSIM_DIFFERENT : result_of(compared, panel_board(panel), &error);
}

int segsim_panel_serve(segsim_panel *panel, enum segsim_request request, const char *path,
                       double tolerance)
{
    const bool leaves_evidence = path && request == SEGSIM_COMPARE_PICTURE;
    char *difference = leaves_evidence ? path_of_evidence(path, true) : NULL;
    char *actual = leaves_evidence ? path_of_evidence(path, false) : NULL;
    const int result = request == SEGSIM_SAVE_PICTURE
                           ? segsim_panel_save(panel, path)
                           : segsim_panel_compare(panel, path, tolerance, difference, actual);
    free(difference);
    free(actual);
    return result;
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

int segsim_art_links(segsim_board *board, void (*visit)(void *context, const char *path),
                     void *context)
{
    const char *art = segsim_glass_string(board, SEGSIM_GLASS_ART);
    struct text paths = {0};
    if (art && visit)
        art_list_links(art, &paths);
    const bool listed = board && !paths.failed;
    for (size_t at = 0; listed && visit && at < paths.length; at += strlen(paths.chars + at) + 1)
        visit(context, paths.chars + at);
    text_free(&paths);
    return listed ? SEGSIM_OK : segsim_set_error(board, "out of memory", 0);
}

int segsim_write_plot(const segsim_sweep *sweep, FILE *stream, int as_svg)
{
    struct error error;
    return result_of((segsim_row_count(sweep) > 0 || FAIL(&error, "the sweep has no rows")) &&
                         is_given(stream, "the stream", &error) &&
                         plot_write(sweep, stream, as_svg != 0, &error),
                     segsim_sweep_board(sweep), &error);
}

int segsim_write_scope(segsim_board *board, const int *elements, size_t count, FILE *stream,
                       int as_svg)
{
    struct error error;
    return result_of(has_chips(board, &error) && is_given(stream, "the stream", &error) &&
                         (count == 0 || is_given(elements, "the list of elements", &error)) &&
                         scope_write(board, elements, count, stream, as_svg != 0, &error),
                     board, &error);
}
