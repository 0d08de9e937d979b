#include "frontends/panel/charts/scope_file.h"

#include "frontends/panel/charts/chart.h"
#include "frontends/panel/charts/scope.h"
#include "frontends/panel/picture.h"

#include <cairo-svg.h>
#include <libxml/entities.h>
#include <string.h>

enum {
    WIDTH = 960,
    CAPTION_HEIGHT = 36,
    CAPTION_LEFT = 56,
    CAPTION_BASELINE = 26,
    CAPTION_SIZE = 13,
    CAPTION_INK = 0xE6E9EC,
    PITCH = CAPTION_HEIGHT + SCOPE_HEIGHT,
    /* As many as a dump has probes, and within what cairo can draw. */
    MAX_ELEMENTS = 64,
};

struct sheet {
    segsim_board *board;
    const int *elements;
    size_t count;
};

/* One that the mode drives is worth more than one that it does not. */
static int first_element(segsim_board *board, bool lit)
{
    int undriven = SEGSIM_ERROR;
    for (size_t i = 0; i < segsim_element_count(board); i++) {
        const int element = segsim_element(board, i);
        if (segsim_element_uint(board, element, SEGSIM_ELEMENT_IS_LIT) != lit)
            continue;
        if (segsim_element_uint(board, element, SEGSIM_ELEMENT_IS_DRIVEN))
            return element;
        undriven = undriven < 0 ? element : undriven;
    }
    return undriven;
}

static size_t choose_elements(segsim_board *board, int elements[2])
{
    size_t count = 0;
    for (int lit = 1; lit >= 0; lit--) {
        elements[count] = first_element(board, lit);
        count += elements[count] >= 0;
    }
    return count;
}

static cairo_status_t paint(const struct sheet *sheet, cairo_surface_t *surface, bool with_captions)
{
    cairo_t *cr = cairo_create(surface);
    struct text caption = {0};
    set_source_rgb(cr, SCOPE_GROUND, 1);
    cairo_paint(cr);
    for (size_t i = 0; i < sheet->count; i++) {
        const double top = (double)i * PITCH;
        scope_paint(&(struct scope){sheet->board, sheet->elements[i], false}, cr,
                    (struct box){0, top + CAPTION_HEIGHT, WIDTH, top + PITCH});
        if (!with_captions)
            continue;
        text_clear(&caption);
        scope_caption(sheet->board, sheet->elements[i], true, &caption);
        set_font(cr, CAPTION_SIZE, false);
        set_source_rgb(cr, CAPTION_INK, 1);
        draw_text(cr, CAPTION_LEFT, top + CAPTION_BASELINE, 0, "%s", text_chars(&caption));
    }
    const cairo_status_t status = cairo_status(cr);
    cairo_destroy(cr);
    text_free(&caption);
    return status;
}

static cairo_status_t write_png(const struct sheet *sheet, FILE *stream)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, (int)sheet->count * PITCH);
    cairo_status_t status = paint(sheet, surface, true);
    if (!status)
        status = cairo_surface_write_to_png_stream(surface, picture_write_bytes, stream);
    cairo_surface_destroy(surface);
    return status;
}

static cairo_status_t keep_bytes(void *context, const unsigned char *bytes, unsigned count)
{
    struct text *text = context;
    text_add_bytes(text, (const char *)bytes, count);
    return text->failed ? CAIRO_STATUS_NO_MEMORY : CAIRO_STATUS_SUCCESS;
}

static bool write_svg_caption(const struct sheet *sheet, size_t index, FILE *stream)
{
    struct text caption = {0};
    scope_caption(sheet->board, sheet->elements[index], true, &caption);
    if (caption.chars)
        text_make_printable(caption.chars);
    xmlChar *escaped = caption.failed ? NULL : xmlEncodeSpecialChars(NULL, BAD_CAST caption.chars);
    const bool written = escaped != NULL;
    if (written)
        fprintf(stream,
                "<text x=\"%d\" y=\"%zu\" font-family=\"DejaVu Sans, sans-serif\" font-size=\"%d\" "
                "fill=\"#%06X\" xml:space=\"preserve\">%s</text>\n",
                CAPTION_LEFT, index * PITCH + CAPTION_BASELINE, CAPTION_SIZE, (unsigned)CAPTION_INK,
                (const char *)escaped);
    xmlFree(escaped);
    text_free(&caption);
    return written;
}

/* cairo turns letters into outlines, so the captions are added as text that can be searched. */
static cairo_status_t write_svg(const struct sheet *sheet, FILE *stream)
{
    struct text svg = {0};
    cairo_surface_t *surface =
        cairo_svg_surface_create_for_stream(keep_bytes, &svg, WIDTH, (double)sheet->count * PITCH);
    const cairo_status_t status = paint(sheet, surface, false);
    cairo_surface_destroy(surface);
    const char *end = status || svg.failed ? NULL : strstr(text_chars(&svg), "</svg>");
    bool whole_file = end != NULL;
    if (whole_file)
        fwrite(svg.chars, 1, (size_t)(end - svg.chars), stream);
    for (size_t i = 0; whole_file && i < sheet->count; i++)
        whole_file = write_svg_caption(sheet, i, stream);
    if (whole_file)
        fputs(end, stream);
    text_free(&svg);
    return status || whole_file ? status : CAIRO_STATUS_NO_MEMORY;
}

bool scope_write(segsim_board *board, const int *elements, size_t count, FILE *stream, bool as_svg,
                 struct error *error)
{
    int chosen[2];
    const struct sheet sheet = {board, count ? elements : chosen,
                                count ? count : choose_elements(board, chosen)};
    if (sheet.count == 0 || sheet.count > MAX_ELEMENTS)
        return FAIL(error, "the scope shows 1 to %d elements, not %zu", MAX_ELEMENTS, sheet.count);
    for (size_t i = 0; i < count; i++)
        if (!segsim_element_string(board, elements[i], SEGSIM_ELEMENT_PINS))
            return FAIL(error, "%d is not the number of an element", elements[i]);
    const cairo_status_t status = as_svg ? write_svg(&sheet, stream) : write_png(&sheet, stream);
    return !status || FAIL(error, "cannot draw the scope: %s", cairo_status_to_string(status));
}
