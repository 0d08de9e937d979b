/*
 * SVG artwork through librsvg. librsvg finds shapes by id alone, so each bound shape is first
 * wrapped in a group with an id of ours. One copy of the document has those groups hidden, and is
 * the background; another has them visible, and is drawn a group at a time.
 */
#include "frontends/panel/art_binding.h"
#include "sim/glass/glass.h"

#include <errno.h>
#include <librsvg/rsvg.h>
#include <libxml/parser.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MAX_ART_BYTES (32 << 20)
/* The longer side of a picture at scale 1, whatever size in millimetres the drawing has. */
#define MIN_SIDE 640.0
#define MAX_SIDE 1600.0

struct art {
    RsvgHandle *background, *shapes;
    RsvgRectangle
        viewport; /* its own size: a drawing without a viewBox does not scale to another */
};

static bool read_whole(const struct glass *glass, struct text *content, struct error *error)
{
    FILE *file = fopen(glass->art, "rbe");
    if (file)
        text_add_file(content, file, MAX_ART_BYTES);
    const bool read = file && !ferror(file);
    if (!read)
        error_set(error, "cannot read the artwork %s: %s", glass->art, strerror(errno));
    if (file)
        fclose(file);
    if (!read)
        return error_locate(error, glass->name, glass->art_line), false;
    if (content->length > MAX_ART_BYTES)
        return FAIL_AT(error, glass->art, 0, "the artwork is larger than the limit of 32 MiB");
    return !content->failed || FAIL_MEMORY(error);
}

/* Without NOENT and DTDLOAD, libxml2 reads nothing but the bytes that it is given. */
static xmlDoc *parse(const char *path, const struct text *content, struct error *error)
{
    xmlDoc *document = xmlReadMemory(text_chars(content), (int)content->length, NULL, NULL,
                                     XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING |
                                         XML_PARSE_BIG_LINES);
    const xmlNode *root = xmlDocGetRootElement(document);
    const xmlError *cause = document || !content->length ? NULL : xmlGetLastError();
    if (root && xmlStrEqual(root->name, BAD_CAST "svg"))
        return document;
    const char *message = cause && cause->message ? cause->message : "it has no <svg> element";
    error_set(error, "not an SVG drawing: %.*s", (int)strcspn(message, "\n"), message);
    error_locate(error, path, cause && cause->line > 0 ? (size_t)cause->line : 1);
    xmlFreeDoc(document);
    return NULL;
}

/* With a base file, librsvg loads references from that file's folder and below, and no others. */
static RsvgHandle *open_handle(xmlDoc *document, const char *path, struct error *error)
{
    xmlChar *bytes = NULL;
    int count = 0;
    GError *cause = NULL;
    xmlDocDumpMemoryEnc(document, &bytes, &count, "UTF-8");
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

void art_paint(const struct face *face, size_t piece, cairo_t *cr)
{
    render(face, piece, cr, NULL);
}

/* By what is really inked: librsvg's own geometry ignores the viewport of a drawing in mm. */
static bool measure(struct face *face, size_t piece, const char *path, struct error *error)
{
    const cairo_rectangle_t page = {0, 0, face->width, face->height};
    cairo_surface_t *recording = cairo_recording_surface_create(CAIRO_CONTENT_COLOR_ALPHA, &page);
    cairo_t *cr = cairo_create(recording);
    cairo_rectangle_t ink = {0};
    GError *cause = NULL;
    const bool drawn = render(face, piece, cr, &cause);
    if (!drawn) {
        error_set(error, "cannot draw the artwork: %s", cause ? cause->message : "librsvg failed");
        error_locate(error, path, 0);
    }
    cairo_recording_surface_ink_extents(recording, &ink.x, &ink.y, &ink.width, &ink.height);
    if (piece != SIZE_MAX)
        face->pieces[piece].box = (struct box){ink.x, ink.y, ink.x + ink.width, ink.y + ink.height};
    g_clear_error(&cause);
    cairo_destroy(cr);
    cairo_surface_destroy(recording);
    return drawn;
}

static bool open_both(struct face *face, struct segsim_board *board, xmlDoc *document,
                      struct error *error)
{
    const char *path = board->glass->art;
    struct binding binding = {face, board, error, NULL, 0};
    bool good = art_bind(&binding, document);
    if (good)
        art_hide_shapes(&binding);
    good = good && (face->art->background = open_handle(document, path, error));
    if (good)
        art_show_shapes(&binding);
    free(binding.groups);
    return good && (face->art->shapes = open_handle(document, path, error));
}

bool art_load(struct face *face, struct segsim_board *board, struct error *error)
{
    const char *path = board->glass->art;
    struct text content = {0};
    xmlDoc *document =
        read_whole(board->glass, &content, error) ? parse(path, &content, error) : NULL;
    text_free(&content);
    if (!document)
        return false;
    face->art = calloc(1, sizeof *face->art);
    bool good = (face->art || FAIL_MEMORY(error)) && open_both(face, board, document, error) &&
                find_size(face, path, error) && measure(face, SIZE_MAX, path, error);
    for (size_t i = 0; good && i < face->count; i++)
        good = measure(face, i, path, error);
    art_list_unshaped(face, board->glass);
    xmlFreeDoc(document);
    return good;
}

void art_free(struct art *art)
{
    if (!art)
        return;
    if (art->background)
        g_object_unref(art->background);
    if (art->shapes)
        g_object_unref(art->shapes);
    free(art);
}
