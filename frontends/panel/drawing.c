#include "frontends/panel/drawing.h"

#include "frontends/panel/strokes.h"

#include <stdio.h>

#define INK 0x161B18
#define PRINT 0x5C6658
#define BEZEL 22.0
#define MARGIN 34.0
#define ORIGIN (BEZEL + MARGIN)
#define LINE_GAP 26.0
#define ICON_HEIGHT 30.0
#define ICON_GAP 10.0
#define MIN_WIDTH 360.0
#define CELL 24.0
#define LED_STRIP 40.0

struct drawing {
    struct face *face;
    segsim_board *board;
    cairo_t *cr;
    double width; /* of what is on the glass */
    double y;     /* where the next row goes */
};

/* Makes a piece of the current path. */
static struct piece *keep(struct drawing *drawing, enum piece_kind kind, uint32_t top_rgb,
                          uint32_t bottom_rgb)
{
    struct piece *piece = face_add(drawing->face, kind);
    if (piece) {
        struct box *box = &piece->box;
        cairo_path_extents(drawing->cr, &box->left, &box->top, &box->right, &box->bottom);
        piece->path = cairo_copy_path(drawing->cr);
        piece->top_rgb = top_rgb;
        piece->bottom_rgb = bottom_rgb;
    }
    cairo_new_path(drawing->cr);
    return piece;
}

static void keep_element(struct drawing *drawing, int element)
{
    struct piece *piece = keep(drawing, PIECE_ELEMENT, INK, INK);
    if (piece)
        piece->element = element;
}

static double text_width(cairo_t *cr, const char *text)
{
    cairo_text_extents_t extents;
    cairo_text_extents(cr, text, &extents);
    return extents.x_advance;
}

static void trace_text(cairo_t *cr, double x, double y, const char *text)
{
    cairo_move_to(cr, x, y);
    cairo_text_path(cr, text);
}

/* Characters. */

/* Of a dot matrix; 0 for a character of strokes. */
static double dot_pitch(const segsim_board *board, size_t character)
{
    const unsigned rows = segsim_character_uint(board, character, SEGSIM_CHARACTER_ROWS);
    return rows ? fmax(10, CHARACTER_HEIGHT / fmax(rows, 5)) : 0;
}

static double advance_of(const segsim_board *board, size_t character)
{
    const double pitch = dot_pitch(board, character);
    return pitch > 0
               ? (segsim_character_uint(board, character, SEGSIM_CHARACTER_COLUMNS) + 1) * pitch
               : CHARACTER_PITCH;
}

static double line_width(const segsim_board *board, unsigned line)
{
    double width = 0;
    for (size_t i = 0; i < segsim_character_count(board); i++)
        width += segsim_character_uint(board, i, SEGSIM_CHARACTER_LINE) == line
                     ? advance_of(board, i)
                     : 0;
    return width - 14;
}

static void draw_character(struct drawing *drawing, size_t character, double x)
{
    segsim_board *board = drawing->board;
    const double pitch = dot_pitch(board, character);
    /* The point or colon of a matrix goes in the gap after it. */
    const double strokes_x =
        x + advance_of(board, character) - CHARACTER_PITCH + (pitch > 0 ? 8 : 0);
    for (size_t i = 0; i < segsim_element_count(board); i++) {
        const int element = segsim_element(board, i);
        if (segsim_element_character(board, element) != (int)character)
            continue;
        const unsigned strokes = segsim_element_uint(board, element, SEGSIM_ELEMENT_STROKES);
        if (strokes)
            strokes_trace(
                drawing->cr, strokes_x, drawing->y, strokes,
                segsim_character_uint(board, character, SEGSIM_CHARACTER_HAS_INNER_STROKES));
        else
            rounded_rectangle(
                drawing->cr, x + segsim_element_uint(board, element, SEGSIM_ELEMENT_COLUMN) * pitch,
                drawing->y + segsim_element_uint(board, element, SEGSIM_ELEMENT_ROW) * pitch,
                pitch * 0.88, pitch * 0.88, pitch * 0.08);
        keep_element(drawing, element);
    }
}

static void draw_line(struct drawing *drawing, unsigned line)
{
    const segsim_board *board = drawing->board;
    double x = ORIGIN + (drawing->width - line_width(board, line)) / 2 + 4;
    double height = 0;
    for (size_t i = 0; i < segsim_character_count(board); i++) {
        const unsigned rows = segsim_character_uint(board, i, SEGSIM_CHARACTER_ROWS);
        if (segsim_character_uint(board, i, SEGSIM_CHARACTER_LINE) != line)
            continue;
        draw_character(drawing, i, x);
        x += advance_of(board, i);
        height = fmax(height, rows ? rows * dot_pitch(board, i) : CHARACTER_HEIGHT);
    }
    drawing->y += height + LINE_GAP;
}

/* Icons: each is its label, cut out of a plate. */

/* 0 for an element that is no icon. */
static double icon_width(struct drawing *drawing, size_t index)
{
    const int element = segsim_element(drawing->board, index);
    return segsim_element_character(drawing->board, element) < 0
               ? text_width(drawing->cr, segsim_element_name(drawing->board, element)) + 18
               : 0;
}

static void draw_icons(struct drawing *drawing)
{
    segsim_board *board = drawing->board;
    double x = 0;
    set_font(drawing->cr, 17, true);
    for (size_t i = 0; i < segsim_element_count(board); i++) {
        const double width = icon_width(drawing, i);
        if (width == 0)
            continue;
        if (x > 0 && x + width > drawing->width) {
            x = 0;
            drawing->y += ICON_HEIGHT + ICON_GAP;
        }
        rounded_rectangle(drawing->cr, ORIGIN + x, drawing->y, width, ICON_HEIGHT, 5);
        trace_text(drawing->cr, ORIGIN + x + 9, drawing->y + 21.3,
                   segsim_element_name(board, segsim_element(board, i)));
        keep_element(drawing, segsim_element(board, i));
        x += width + ICON_GAP;
    }
    drawing->y += x > 0 ? ICON_HEIGHT + LINE_GAP : 0;
}

static void draw_table(struct drawing *drawing)
{
    segsim_board *board = drawing->board;
    double icons = 0;
    set_font(drawing->cr, 17, true);
    for (size_t i = 0; i < segsim_element_count(board); i++) {
        icons += icon_width(drawing, i);
        drawing->width = fmax(drawing->width, icon_width(drawing, i));
    }
    /* Many icons get a glass about three times as wide as they are high. */
    drawing->width = fmax(drawing->width, sqrt(3 * icons * (ICON_HEIGHT + ICON_GAP)));
    for (unsigned line = 0; line < segsim_glass_uint(board, SEGSIM_GLASS_LINE_COUNT); line++)
        drawing->width = fmax(drawing->width, line_width(board, line));
    draw_icons(drawing);
    for (unsigned line = 0; line < segsim_glass_uint(board, SEGSIM_GLASS_LINE_COUNT); line++)
        draw_line(drawing, line);
}

/* The grid. */

static void print_centred(struct drawing *drawing, double x, double y, const char *prefix,
                          unsigned number)
{
    char text[16];
    snprintf(text, sizeof text, "%s%u", prefix, number);
    trace_text(drawing->cr, x - text_width(drawing->cr, text) / 2, y, text);
}

static void draw_grid(struct drawing *drawing, size_t chip)
{
    segsim_board *board = drawing->board;
    const unsigned mux = segsim_chip_uint(board, chip, SEGSIM_CHIP_MUX);
    const unsigned columns = segsim_chip_uint(board, chip, SEGSIM_CHIP_RAM_COLUMNS);
    const double left = ORIGIN + 46;
    set_font(drawing->cr, 11, true);
    if (segsim_chip_count(board) > 1) {
        trace_text(drawing->cr, ORIGIN, drawing->y + 6,
                   segsim_chip_string(board, chip, SEGSIM_CHIP_NAME));
        drawing->y += 14;
    }
    set_font(drawing->cr, 11, false);
    trace_text(drawing->cr, ORIGIN, drawing->y + 9, "SEG");
    for (unsigned seg = 0; seg < columns; seg++)
        print_centred(drawing, left + seg * CELL + 10, drawing->y + 9, "", seg);
    drawing->y += 18;
    for (unsigned com = 0; com < mux; com++)
        print_centred(drawing, ORIGIN + 17, drawing->y + com * CELL + 14, "COM", com);
    keep(drawing, PIECE_BACKGROUND, PRINT, PRINT);

    for (unsigned i = 0; i < mux * columns; i++) {
        const unsigned com = i / columns;
        const unsigned seg = i % columns;
        const int element = segsim_element_at(board, chip, com, seg);
        if (!segsim_element_uint(board, element, SEGSIM_ELEMENT_IS_DRIVEN))
            continue;
        rounded_rectangle(drawing->cr, left + seg * CELL, drawing->y + com * CELL, CELL - 4,
                          CELL - 4, 2);
        keep_element(drawing, element);
    }
    drawing->y += mux * CELL + LINE_GAP - 4;
    drawing->width = fmax(drawing->width, 42 + columns * CELL);
}

/* Around the glass. */

static bool is_backlight(const segsim_board *board, size_t light)
{
    return segsim_light_number(board, light, SEGSIM_LIGHT_IS_BACKLIGHT) == 1;
}

static void draw_leds(struct drawing *drawing)
{
    struct face *face = drawing->face;
    double x = BEZEL + 16;
    set_font(drawing->cr, 13, false);
    for (size_t i = 0; i < segsim_light_count(drawing->board); i++) {
        const char *label = segsim_light_label(drawing->board, i);
        const uint32_t rgb = (unsigned)segsim_light_number(drawing->board, i, SEGSIM_LIGHT_RGB);
        const double width = text_width(drawing->cr, label) + 48;
        if (is_backlight(drawing->board, i))
            continue;
        if (x == BEZEL + 16 || x + width > face->width) {
            x = BEZEL + 16;
            face->height += LED_STRIP - 8;
        }
        trace_text(drawing->cr, x + 16, face->height - LED_STRIP / 2 - 2, label);
        keep(drawing, PIECE_BACKGROUND, 0xB4BAC0, 0xB4BAC0);
        cairo_arc(drawing->cr, x, face->height - LED_STRIP / 2 - 7, 9, 0, 2 * M_PI);
        struct piece *piece = keep(drawing, PIECE_LED, rgb, rgb);
        if (piece)
            piece->light = i;
        x += width;
    }
}

static bool has_backlight(const segsim_board *board)
{
    for (size_t i = 0; i < segsim_light_count(board); i++)
        if (is_backlight(board, i))
            return true;
    return false;
}

/* Drawn last, when the size is known, and then moved under the rest. */
static void draw_frame(struct drawing *drawing, double glass_height)
{
    struct face *face = drawing->face;
    const double glass_width = face->width - 2 * BEZEL;
    const bool lit = has_backlight(drawing->board);
    cairo_rectangle(drawing->cr, 0, 0, face->width, face->height);
    keep(drawing, PIECE_BACKGROUND, 0x34383C, 0x1C1F22);
    rounded_rectangle(drawing->cr, BEZEL - 3, BEZEL - 3, glass_width + 6, glass_height + 6, 10);
    keep(drawing, PIECE_BACKGROUND, 0x0A0B0C, 0x4A4F54);
    rounded_rectangle(drawing->cr, BEZEL, BEZEL, glass_width, glass_height, 8);
    keep(drawing, PIECE_BACKLIT, lit ? 0xE6EAE4 : 0xB2BDA4, lit ? 0xF8FAF6 : 0xCAD3BC);
    for (int moves = 0; moves < 3 && !face->out_of_memory; moves++) {
        const struct piece last = face->pieces[face->count - 1];
        for (size_t i = face->count - 1; i > 0; i--)
            face->pieces[i] = face->pieces[i - 1];
        face->pieces[0] = last;
    }
}

bool drawing_make(struct face *face, segsim_board *board)
{
    /* Unbounded, since cairo leaves out glyphs that lie far from a surface. */
    cairo_surface_t *scratch = cairo_recording_surface_create(CAIRO_CONTENT_ALPHA, NULL);
    struct drawing drawing = {face, board, cairo_create(scratch), MIN_WIDTH, ORIGIN};
    const bool is_grid = segsim_glass_uint(board, SEGSIM_GLASS_IS_GRID);
    for (size_t i = 0; is_grid && i < segsim_chip_count(board); i++)
        draw_grid(&drawing, i);
    if (!is_grid)
        draw_table(&drawing);
    face->width = ceil(drawing.width + 2 * ORIGIN);
    face->height = ceil(drawing.y - LINE_GAP + ORIGIN);
    const double glass_height = face->height - 2 * BEZEL;
    draw_leds(&drawing);
    draw_frame(&drawing, glass_height);

    const bool made = !face->out_of_memory && cairo_status(drawing.cr) == CAIRO_STATUS_SUCCESS;
    cairo_destroy(drawing.cr);
    cairo_surface_destroy(scratch);
    return made;
}
