/* Lays a panel out from the glass table alone: icons above, then the lines of characters. */
#include "frontends/panel/face.h"
#include "sim/elements.h"
#include "sim/glass/glass.h"

#include <math.h>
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
    const struct segsim_board *board;
    const struct glass *glass;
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

static void keep_element(struct drawing *drawing, struct element element)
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

static double dot_pitch(const struct glass_character *matrix)
{
    return fmax(10, CHARACTER_HEIGHT / fmax(matrix->rows, 5));
}

static double advance_of(const struct glass_character *character)
{
    return character->rows ? (character->columns + 1) * dot_pitch(character) : CHARACTER_PITCH;
}

static double line_width(const struct glass *glass, unsigned line)
{
    double width = 0;
    for (size_t i = 0; i < glass->character_count; i++)
        width += glass->characters[i].line == line ? advance_of(&glass->characters[i]) : 0;
    return width - 14;
}

static void draw_character(struct drawing *drawing, const struct glass_character *character,
                           double x)
{
    const double pitch = character->rows ? dot_pitch(character) : 0;
    /* The point or colon of a matrix goes in the gap after it. */
    const double strokes_x =
        x + advance_of(character) - CHARACTER_PITCH + (character->rows ? 8 : 0);
    for (size_t i = 0; i < drawing->glass->element_count; i++) {
        const struct glass_element *element = &drawing->glass->elements[i];
        if (element->shape == SHAPE_ICON || element->character != character->number)
            continue;
        if (element->shape == SHAPE_DOT)
            rounded_rectangle(drawing->cr, x + element->column * pitch,
                              drawing->y + element->row * pitch, pitch * 0.88, pitch * 0.88,
                              pitch * 0.08);
        else
            strokes_trace(drawing->cr, strokes_x, drawing->y, element->strokes,
                          character->fourteen);
        keep_element(drawing, element->wiring);
    }
}

static void draw_line(struct drawing *drawing, unsigned line)
{
    double x = ORIGIN + (drawing->width - line_width(drawing->glass, line)) / 2 + 4;
    double height = 0;
    for (size_t i = 0; i < drawing->glass->character_count; i++) {
        const struct glass_character *character = &drawing->glass->characters[i];
        if (character->line != line)
            continue;
        draw_character(drawing, character, x);
        x += advance_of(character);
        height = fmax(height,
                      character->rows ? character->rows * dot_pitch(character) : CHARACTER_HEIGHT);
    }
    drawing->y += height + LINE_GAP;
}

/* Icons: each is its label, cut out of a plate. */

static double icon_width(struct drawing *drawing, const struct glass_element *element)
{
    return element->shape == SHAPE_ICON ? text_width(drawing->cr, element->label) + 18 : 0;
}

static void draw_icons(struct drawing *drawing)
{
    const struct glass *glass = drawing->glass;
    double x = 0;
    set_font(drawing->cr, 17, true);
    for (size_t i = 0; i < glass->element_count; i++) {
        const double width = icon_width(drawing, &glass->elements[i]);
        if (width == 0)
            continue;
        if (x > 0 && x + width > drawing->width) {
            x = 0;
            drawing->y += ICON_HEIGHT + ICON_GAP;
        }
        rounded_rectangle(drawing->cr, ORIGIN + x, drawing->y, width, ICON_HEIGHT, 5);
        trace_text(drawing->cr, ORIGIN + x + 9, drawing->y + 21.3, glass->elements[i].label);
        keep_element(drawing, glass->elements[i].wiring);
        x += width + ICON_GAP;
    }
    drawing->y += x > 0 ? ICON_HEIGHT + LINE_GAP : 0;
}

static void draw_table(struct drawing *drawing)
{
    const struct glass *glass = drawing->glass;
    double icons = 0;
    set_font(drawing->cr, 17, true);
    for (size_t i = 0; i < glass->element_count; i++) {
        icons += icon_width(drawing, &glass->elements[i]);
        drawing->width = fmax(drawing->width, icon_width(drawing, &glass->elements[i]));
    }
    /* Many icons get a glass about three times as wide as they are high. */
    drawing->width = fmax(drawing->width, sqrt(3 * icons * (ICON_HEIGHT + ICON_GAP)));
    for (unsigned line = 0; line < glass->line_count; line++)
        drawing->width = fmax(drawing->width, line_width(glass, line));
    draw_icons(drawing);
    for (unsigned line = 0; line < glass->line_count; line++)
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

static void draw_grid(struct drawing *drawing, const struct device *device)
{
    const struct drive *drive = &device->chip.drive;
    const double left = ORIGIN + 46;
    set_font(drawing->cr, 11, true);
    if (drawing->board->device_count > 1) {
        trace_text(drawing->cr, ORIGIN, drawing->y + 6, device->name);
        drawing->y += 14;
    }
    set_font(drawing->cr, 11, false);
    trace_text(drawing->cr, ORIGIN, drawing->y + 9, "SEG");
    for (unsigned seg = 0; seg < drive->ram_columns; seg++)
        print_centred(drawing, left + seg * CELL + 10, drawing->y + 9, "", seg);
    drawing->y += 18;
    for (unsigned com = 0; com < drive->mux; com++)
        print_centred(drawing, ORIGIN + 17, drawing->y + com * CELL + 14, "COM", com);
    keep(drawing, PIECE_BACKGROUND, PRINT, PRINT);

    for (unsigned i = 0; i < drive->mux * drive->ram_columns; i++) {
        const unsigned com = i / drive->ram_columns;
        const unsigned seg = i % drive->ram_columns;
        if (!bit(drive->segs, seg))
            continue;
        rounded_rectangle(drawing->cr, left + seg * CELL, drawing->y + com * CELL, CELL - 4,
                          CELL - 4, 2);
        keep_element(drawing, (struct element){(uint8_t)device->index, (uint8_t)com, (uint8_t)seg});
    }
    drawing->y += drive->mux * CELL + LINE_GAP - 4;
    drawing->width = fmax(drawing->width, 42 + drive->ram_columns * CELL);
}

/* Around the glass. */

static void draw_leds(struct drawing *drawing)
{
    struct face *face = drawing->face;
    double x = BEZEL + 16;
    set_font(drawing->cr, 13, false);
    for (size_t i = 0; i < drawing->glass->light_count; i++) {
        const struct glass_light *light = &drawing->glass->lights[i];
        const double width = text_width(drawing->cr, light->label) + 48;
        if (light->is_backlight)
            continue;
        if (x == BEZEL + 16 || x + width > face->width) {
            x = BEZEL + 16;
            face->height += LED_STRIP - 8;
        }
        trace_text(drawing->cr, x + 16, face->height - LED_STRIP / 2 - 2, light->label);
        keep(drawing, PIECE_BACKGROUND, 0xB4BAC0, 0xB4BAC0);
        cairo_arc(drawing->cr, x, face->height - LED_STRIP / 2 - 7, 9, 0, 2 * M_PI);
        struct piece *piece = keep(drawing, PIECE_LED, light->rgb, light->rgb);
        if (piece)
            piece->light = i;
        x += width;
    }
}

static bool has_backlight(const struct glass *glass)
{
    for (size_t i = 0; i < glass->light_count; i++)
        if (glass->lights[i].is_backlight)
            return true;
    return false;
}

/* Drawn last, when the size is known, and then moved under the rest. */
static void draw_frame(struct drawing *drawing, double glass_height)
{
    struct face *face = drawing->face;
    const double glass_width = face->width - 2 * BEZEL;
    const bool lit = has_backlight(drawing->glass);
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

bool drawing_make(struct face *face, const struct segsim_board *board)
{
    /* Unbounded, since cairo leaves out glyphs that lie far from a surface. */
    cairo_surface_t *scratch = cairo_recording_surface_create(CAIRO_CONTENT_ALPHA, NULL);
    struct drawing drawing = {face, board, board->glass, cairo_create(scratch), MIN_WIDTH, ORIGIN};
    for (unsigned i = 0; i < board->device_count && board->glass->is_grid; i++)
        draw_grid(&drawing, board->devices[i]);
    if (!board->glass->is_grid)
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
