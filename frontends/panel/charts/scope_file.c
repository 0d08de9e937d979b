/* The scope for several elements, one under another, as a PNG or SVG file. */
#include "frontends/panel/charts/chart.h"
#include "frontends/panel/charts/scope.h"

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

/* Adds the first element that is lit, or is not. It prefers one that the mode drives. */
static void add_first_element(segsim_board *board, bool lit, int *elements, size_t *count)
{
    int found = SEGSIM_ERROR;
    for (size_t i = 0; i < segsim_element_count(board); i++) {
        const int element = segsim_element(board, i);
        if (segsim_element_uint(board, element, SEGSIM_ELEMENT_IS_LIT) == lit &&
            (found < 0 || segsim_element_uint(board, element, SEGSIM_ELEMENT_IS_DRIVEN) >
                              segsim_element_uint(board, found, SEGSIM_ELEMENT_IS_DRIVEN)))
            found = element;
    }
    if (found >= 0)
        elements[(*count)++] = found;
}

static void write_svg_caption(FILE *stream, size_t top, char *caption)
{
    text_make_printable(caption);
    fprintf(stream,
            "<text x=\"%d\" y=\"%zu\" font-family=\"DejaVu Sans, sans-serif\" font-size=\"%d\" "
            "fill=\"#%06X\" xml:space=\"preserve\">",
            CAPTION_LEFT, top + CAPTION_BASELINE, CAPTION_SIZE, (unsigned)CAPTION_INK);
    svg_write_escaped(caption, stream);
    fputs("</text>\n", stream);
}

static cairo_status_t write_file(segsim_board *board, const int *elements, size_t count,
                                 FILE *stream, bool as_svg)
{
    struct text file = {0};
    struct text captions[MAX_ELEMENTS] = {0};
    cairo_t *cr = chart_begin(&file, as_svg, WIDTH, (int)count * PITCH, SCOPE_BACKGROUND);
    for (size_t i = 0; i < count; i++) {
        const double top = (double)i * PITCH;
        scope_paint(&(struct scope){board, elements[i], false}, cr,
                    (struct box){0, top + CAPTION_HEIGHT, WIDTH, top + PITCH});
        scope_caption(board, elements[i], true, &captions[i]);
        file.failed |= captions[i].failed;
        set_font(cr, CAPTION_SIZE, false);
        set_source_rgb(cr, CAPTION_INK, 1);
        if (!as_svg)
            draw_text(cr, CAPTION_LEFT, top + CAPTION_BASELINE, 0, "%s", text_chars(&captions[i]));
    }
    const cairo_status_t status = chart_end(&file, cr);
    /* cairo turns letters into outlines, so SVG gets its captions as text that can be searched. */
    const char *end_tag = as_svg && !status ? strstr(text_chars(&file), "</svg>") : NULL;
    if (!status)
        fwrite(file.chars, 1, end_tag ? (size_t)(end_tag - file.chars) : file.length, stream);
    for (size_t i = 0; i < count; i++) {
        if (end_tag)
            write_svg_caption(stream, i * PITCH, captions[i].chars);
        text_free(&captions[i]);
    }
    if (end_tag)
        fputs(end_tag, stream);
    text_free(&file);
    return status;
}

static bool scope_write(segsim_board *board, const int *elements, size_t count, FILE *stream,
                        bool as_svg, struct error *error)
{
    int chosen[2];
    if (count == 0) {
        add_first_element(board, true, chosen, &count);
        add_first_element(board, false, chosen, &count);
        elements = chosen;
    }
    if (count == 0 || count > MAX_ELEMENTS)
        return FAIL(error, "the scope shows 1 to %d elements, not %zu", MAX_ELEMENTS, count);
    for (size_t i = 0; i < count; i++)
        if (!segsim_element_string(board, elements[i], SEGSIM_ELEMENT_PINS))
            return FAIL(error, "%d is not the number of an element", elements[i]);
    const cairo_status_t status = write_file(board, elements, count, stream, as_svg);
    return !status || FAIL(error, "cannot draw the scope: %s", cairo_status_to_string(status));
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
