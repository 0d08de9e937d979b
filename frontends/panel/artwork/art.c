/*
 * SVG artwork through librsvg. librsvg finds shapes by id alone, so each bound shape is first
 * wrapped in a group with an id of ours. One copy of the document has those groups hidden, and is
 * the background; another has them visible, and is drawn a group at a time.
 */
#include "frontends/panel/artwork/art.h"

#include "frontends/panel/artwork/binding.h"
#include "frontends/panel/artwork/document.h"
#include "frontends/panel/artwork/limits.h"
#include "frontends/panel/artwork/regroup.h"

#include <librsvg/rsvg.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The longer side of a picture at scale 1, whatever size in millimetres the drawing has. */
#define MIN_SIDE 640.0
#define MAX_SIDE 1600.0

struct art {
    RsvgHandle *background, *shapes;
    RsvgRectangle
        viewport; /* its own size: a drawing without a viewBox does not scale to another */
};

/* With a base file, librsvg loads references from that file's folder and below, and no others. */
static RsvgHandle *open_handle(xmlDoc *document, const char *path, struct error *error)
{
    xmlChar *bytes = NULL;
    int count = 0;
    GError *cause = NULL;
    xmlDocDumpMemoryEnc(document, &bytes, &count, "UTF-8");
    if (!bytes)
        return (void)FAIL_AT(error, path, 0, ART_OUT_OF_MEMORY), NULL;
    GInputStream *stream = g_memory_input_stream_new_from_data(bytes, count, NULL);
    GFile *base = g_file_new_for_path(path);
    RsvgHandle *handle =
        rsvg_handle_new_from_stream_sync(stream, base, RSVG_HANDLE_FLAGS_NONE, NULL, &cause);
    if (handle) {
        rsvg_handle_set_dpi(handle, 96);
    } else {
        error_set(error, "cannot draw the artwork: %s", cause->message);
        error_locate(error, path, 0);
    }
    g_clear_error(&cause);
    g_object_unref(base);
    g_object_unref(stream);
    xmlFree(bytes);
    return handle;
}

static bool find_size(struct face *face, const char *path, struct error *error)
{
    RsvgHandle *handle = face->art->shapes;
    RsvgRectangle view = {0};
    gboolean has_view = FALSE;
    if (!rsvg_handle_get_intrinsic_size_in_pixels(handle, &face->width, &face->height)) {
        rsvg_handle_get_intrinsic_dimensions(handle, NULL, NULL, NULL, NULL, &has_view, &view);
        face->width = view.width;
        face->height = view.height;
    }
    const double side = fmax(face->width, face->height);
    if (!(face->width > 0 && face->height > 0 && isfinite(side)))
        return FAIL_AT(error, path, 0, "the artwork has no size; give its <svg> a viewBox");
    face->art->viewport = (RsvgRectangle){0, 0, face->width, face->height};
    const double scale = fmin(fmax(side, MIN_SIDE), MAX_SIDE) / side;
    face->width = fmax(1, round(face->width * scale));
    face->height = fmax(1, round(face->height * scale));
    return true;
}

static gboolean render(const struct face *face, size_t piece, cairo_t *cr, GError **cause)
{
    const struct art *art = face->art;
    char id[40];
    snprintf(id, sizeof id, "#" GROUP_ID_FORMAT, piece);
    cairo_save(cr);
    cairo_scale(cr, face->width / art->viewport.width, face->height / art->viewport.height);
    const gboolean drawn =
        piece == SIZE_MAX ? rsvg_handle_render_document(art->background, cr, &art->viewport, cause)
                          : rsvg_handle_render_layer(art->shapes, cr, id, &art->viewport, cause);
    cairo_restore(cr);
    return drawn;
}

static void art_paint(const struct face *face, size_t piece, cairo_t *cr)
{
    render(face, piece, cr, NULL);
}

/* So that whatever cannot be drawn is found before the run. */
static bool try_out(const struct face *face, size_t piece, cairo_surface_t *surface,
                    const char *path, struct error *error)
{
    cairo_t *cr = cairo_create(surface);
    GError *cause = NULL;
    const bool drawn = !cairo_status(cr) && render(face, piece, cr, &cause);
    /* librsvg has no code for it, only the name of cairo's. */
    const bool starved =
        cairo_status(cr) == CAIRO_STATUS_NO_MEMORY || (cause && strstr(cause->message, "NoMemory"));
    if (starved)
        error_set(error, ART_OUT_OF_MEMORY);
    else if (!drawn)
        error_set(error, "cannot draw the artwork: %s", cause ? cause->message : "librsvg failed");
    if (starved || !drawn)
        error_locate(error, path, 0);
    g_clear_error(&cause);
    cairo_destroy(cr);
    return drawn && !starved;
}

static bool try_background(const struct face *face, const char *path, struct error *error)
{
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)face->width, (int)face->height);
    const bool drawn = try_out(face, SIZE_MAX, image, path, error);
    cairo_surface_destroy(image);
    return drawn;
}

/* By what is really inked: librsvg's own geometry ignores the viewport of a drawing in mm. */
static bool measure(struct face *face, size_t piece, const char *path, struct error *error)
{
    const cairo_rectangle_t page = {0, 0, face->width, face->height};
    cairo_surface_t *recording = cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, &page);
    cairo_rectangle_t ink = {0};
    const bool drawn = try_out(face, piece, recording, path, error);
    cairo_recording_surface_ink_extents(recording, &ink.x, &ink.y, &ink.width, &ink.height);
    face->pieces[piece].box = (struct box){ink.x, ink.y, ink.x + ink.width, ink.y + ink.height};
    cairo_surface_destroy(recording);
    return drawn;
}

static bool open_both(struct face *face, segsim_board *board, xmlDoc *document, struct error *error)
{
    const char *path = segsim_glass_string(board, SEGSIM_GLASS_ART);
    struct binding binding = {face, board, path, error, NULL, 0};
    bool good = art_bind(&binding, document);
    if (good)
        art_hide_shapes(&binding);
    good = good && (face->art->background = open_handle(document, path, error));
    if (good) {
        art_show_shapes(&binding);
        art_regroup(document);
    }
    free(binding.groups);
    return good && (face->art->shapes = open_handle(document, path, error));
}

static void art_free(struct art *art)
{
    if (!art)
        return;
    if (art->background)
        g_object_unref(art->background);
    if (art->shapes)
        g_object_unref(art->shapes);
    free(art);
}

bool art_load(struct face *face, segsim_board *board, struct error *error)
{
    const char *path = segsim_glass_string(board, SEGSIM_GLASS_ART);
    xmlDoc *document = art_read(path, error);
    if (!document)
        return error_locate(error, segsim_glass_string(board, SEGSIM_GLASS_NAME),
                            segsim_glass_uint(board, SEGSIM_GLASS_ART_LINE)),
               false;
    face->art = calloc(1, sizeof *face->art);
    face->paint_art = art_paint;
    face->free_art = art_free;
    bool good = (face->art || FAIL_MEMORY(error)) && art_check_limits(document, path, error) &&
                open_both(face, board, document, error);
    xmlFreeDoc(document);
    good = good && find_size(face, path, error) && try_background(face, path, error);
    for (size_t i = 0; good && i < face->count; i++)
        good = measure(face, i, path, error);
    art_list_unshaped(face, board);
    return good;
}
