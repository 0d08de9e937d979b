#include "frontends/panel/export.h"

#include "frontends/panel/drawing.h"
#include "support/quantity.h"

#include <libxml/entities.h>
#include <string.h>

static struct short_text number(double value)
{
    return decimal_name(llround(value * 1000), 3);
}

static void write_outline(FILE *stream, const cairo_path_t *path)
{
    for (int i = 0; i < path->num_data; i += path->data[i].header.length) {
        const cairo_path_data_t *step = &path->data[i];
        const int next = i + step->header.length;
        /* cairo follows each closed figure with a move that leads nowhere. */
        if (step->header.type == CAIRO_PATH_MOVE_TO &&
            (next == path->num_data || path->data[next].header.type == CAIRO_PATH_MOVE_TO))
            continue;
        fputc("MLCZ"[step->header.type], stream);
        for (int n = 1; n < step->header.length; n++)
            fprintf(stream, "%s,%s ", number(step[n].point.x).text, number(step[n].point.y).text);
    }
}

static void write_name(FILE *stream, const char *name)
{
    xmlChar *escaped = xmlEncodeSpecialChars(NULL, BAD_CAST name);
    const char *safe = escaped ? (const char *)escaped : "";
    /* The title binds whatever the label is; the id is for editors that list shapes by it. */
    if (!strpbrk(name, " &<>\"'/#"))
        fprintf(stream, " id=\"%s\"", safe);
    fprintf(stream, "><title>%s</title></path>\n", safe);
    xmlFree(escaped);
}

static void write_piece(FILE *stream, segsim_board *board, const struct piece *piece, size_t index)
{
    if (piece->top_rgb == piece->bottom_rgb)
        fprintf(stream, "  <path fill=\"#%06X\" d=\"", piece->top_rgb);
    else
        fprintf(stream,
                "  <linearGradient id=\"shade-%zu\" x2=\"0\" y2=\"1\"><stop stop-color=\"#%06X\"/>"
                "<stop offset=\"1\" stop-color=\"#%06X\"/></linearGradient>\n"
                "  <path fill=\"url(#shade-%zu)\" d=\"",
                index, piece->top_rgb, piece->bottom_rgb, index);
    write_outline(stream, piece->path);
    fputc('"', stream);
    /* For a glass file that has no table to look the label up in. */
    if (piece->kind == PIECE_ELEMENT && segsim_chip_count(board) > 1)
        fprintf(stream, " data-chip=\"%s\"",
                segsim_chip_string(board,
                                   segsim_element_uint(board, piece->element, SEGSIM_ELEMENT_CHIP),
                                   SEGSIM_CHIP_NAME));
    if (piece->kind == PIECE_ELEMENT)
        fprintf(stream, " data-com=\"%u\" data-seg=\"%u\"",
                segsim_element_uint(board, piece->element, SEGSIM_ELEMENT_COM),
                segsim_element_uint(board, piece->element, SEGSIM_ELEMENT_SEG));
    if (piece->kind == PIECE_ELEMENT)
        write_name(stream, segsim_element_name(board, piece->element));
    else if (piece->kind == PIECE_LED)
        write_name(stream, segsim_light_label(board, piece->light));
    else
        fputs(piece->kind == PIECE_BACKLIT ? " id=\"backlight\"/>\n" : "/>\n", stream);
}

bool drawing_export(segsim_board *board, FILE *stream, struct error *error)
{
    struct face face = {0};
    const bool made = drawing_make(&face, board);
    if (made) {
        fprintf(
            stream,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\" "
            "width=\"%d\" height=\"%d\" viewBox=\"0 0 %d %d\" fill-rule=\"evenodd\">\n",
            (int)face.width, (int)face.height, (int)face.width, (int)face.height);
        for (size_t i = 0; i < face.count; i++)
            write_piece(stream, board, &face.pieces[i], i);
        fputs("</svg>\n", stream);
    }
    face_free(&face);
    return made || FAIL_MEMORY(error);
}
