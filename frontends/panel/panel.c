/* Each piece is rendered once for a scale, and a picture is those sprites at their strengths. */
#include "frontends/panel/panel.h"

#include "frontends/panel/artwork/art.h"
#include "frontends/panel/drawing.h"
#include "frontends/panel/face.h"
#include "frontends/panel/tiles.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Electrodes show faintly even with no voltage. */
#define UNLIT_ELEMENT 0.045
#define UNLIT_LED 0.12
/* What daylight alone makes of a glass with a backlight. */
#define AMBIENT 0.42
/* A dark element casts a shadow on the reflector behind it. */
#define SHADOW_STRENGTH 0.16
#define SHADOW_OFFSET 3.0
#define PAPER 0xBEC8B0
/* 128 MiB. Sprites beyond it are rendered each time that they are needed. */
#define MAX_KEPT_PIXELS (32 << 20)

struct sprite {
    cairo_surface_t *image; /* or NULL, if it is not kept */
    int x, y, width, height;
    uint32_t look; /* as last painted: a strength, or the backlight's colour */
};

struct area {
    int left, top, right, bottom;
};

struct segsim_panel {
    segsim_board *board;
    struct face face;
    uint64_t grid_modes; /* that the face was drawn for */
    bool is_tiled;
    double scale;
    struct area seen; /* the pixels that are rendered: all, unless a window is zoomed in */
    cairo_surface_t *background;
    struct sprite *sprites;
    uint32_t backlight;
};

static void drop_sprites(struct segsim_panel *panel)
{
    for (size_t i = 0; panel->sprites && i < panel->face.count; i++)
        cairo_surface_destroy(panel->sprites[i].image);
    free(panel->sprites);
    cairo_surface_destroy(panel->background);
    panel->sprites = NULL;
    panel->background = NULL;
}

static bool is_drawn_as_grid(const segsim_board *board)
{
    return segsim_glass_uint(board, SEGSIM_GLASS_IS_GRID) &&
           !segsim_glass_string(board, SEGSIM_GLASS_ART);
}

static uint64_t grid_modes(segsim_board *board)
{
    const bool follows = is_drawn_as_grid(board);
    uint64_t hash = 0;
    for (size_t chip = 0; follows && chip < segsim_chip_count(board); chip++) {
        uint64_t mode = (uint64_t)segsim_chip_uint(board, chip, SEGSIM_CHIP_MUX) << 56;
        for (unsigned seg = 0; seg < segsim_chip_uint(board, chip, SEGSIM_CHIP_SEG_COUNT); seg++)
            mode ^= (uint64_t)segsim_element_uint(board, segsim_element_at(board, chip, 0, seg),
                                                  SEGSIM_ELEMENT_IS_DRIVEN)
                    << seg % 56;
        hash = (hash ^ mode) * UINT64_C(0x100000001B3);
    }
    return hash;
}

static void follow_modes(struct segsim_panel *panel)
{
    struct face face = {0};
    if (panel->grid_modes == grid_modes(panel->board))
        return;
    if (drawing_make(&face, panel->board)) {
        if (panel->is_tiled)
            tiles_arrange(&face);
        drop_sprites(panel);
        const struct face old = panel->face;
        panel->face = face;
        face = old;
    }
    face_free(&face);
    panel->grid_modes = grid_modes(panel->board);
}

struct segsim_panel *panel_new(segsim_board *board, struct error *error)
{
    struct segsim_panel *panel = calloc(1, sizeof *panel);
    if (panel) {
        panel->board = board;
        panel->grid_modes = grid_modes(board);
    }
    if (panel && segsim_glass_string(board, SEGSIM_GLASS_ART)
            ? art_load(&panel->face, board, error)
            : (panel && drawing_make(&panel->face, board)) || FAIL_MEMORY(error))
        return panel;
    panel_free(panel);
    return NULL;
}

struct segsim_panel *panel_new_tiled(segsim_board *board)
{
    struct error ignored;
    struct segsim_panel *panel =
        is_drawn_as_grid(board) && segsim_chip_count(board) > 1 ? panel_new(board, &ignored) : NULL;
    if (panel) {
        panel->is_tiled = true;
        tiles_arrange(&panel->face);
    }
    return panel;
}

void panel_free(struct segsim_panel *panel)
{
    if (!panel)
        return;
    drop_sprites(panel);
    face_free(&panel->face);
    free(panel);
}

segsim_board *panel_board(const struct segsim_panel *panel)
{
    return panel->board;
}

const char *panel_unshaped_labels(const struct segsim_panel *panel)
{
    return text_chars(&panel->face.unshaped_labels);
}

void panel_size(struct segsim_panel *panel, double *width, double *height)
{
    follow_modes(panel);
    *width = panel->face.width;
    *height = panel->face.height;
}

static struct area whole_area(const struct face *face, double scale)
{
    return (struct area){0, 0, (int)lround(face->width * scale), (int)lround(face->height * scale)};
}

static bool area_equal(struct area a, struct area b)
{
    return a.left == b.left && a.top == b.top && a.right == b.right && a.bottom == b.bottom;
}

/* The pixels that cover what a box and an area share. */
static struct area overlap(struct box box, struct area area)
{
    const int left = (int)fmax(floor(box.left), area.left);
    const int top = (int)fmax(floor(box.top), area.top);
    return (struct area){left, top, (int)fmax(left, fmin(ceil(box.right), area.right)),
                         (int)fmax(top, fmin(ceil(box.bottom), area.bottom))};
}

/* A zoomed panel may be far larger than memory, so its sprites are cut to what is seen. */
static struct sprite place_sprite(const struct segsim_panel *panel, const struct box *box)
{
    const double scale = panel->scale;
    const int shadow = (int)ceil(SHADOW_OFFSET * scale);
    const struct area seen = panel->seen;
    struct area at = {(int)floor(box->left * scale) - 1, (int)floor(box->top * scale) - 1,
                      (int)ceil(box->right * scale) + 1, (int)ceil(box->bottom * scale) + 1};
    if (!area_equal(seen, whole_area(&panel->face, scale)))
        at = overlap((struct box){seen.left - shadow, seen.top - shadow, seen.right, seen.bottom},
                     at);
    return (struct sprite){
        .x = at.left, .y = at.top, .width = at.right - at.left, .height = at.bottom - at.top};
}

/* The caller destroys it. */
static cairo_surface_t *image_of(const struct segsim_panel *panel, size_t index)
{
    const struct sprite *sprite = &panel->sprites[index];
    if (sprite->image)
        return cairo_surface_reference(sprite->image);
    cairo_surface_t *image =
        cairo_image_surface_create(CAIRO_FORMAT_ARGB32, sprite->width, sprite->height);
    cairo_t *cr = cairo_create(image);
    cairo_translate(cr, -sprite->x, -sprite->y);
    cairo_scale(cr, panel->scale, panel->scale);
    if (sprite->width > 0 && sprite->height > 0)
        face_paint_piece(&panel->face, index, cr);
    cairo_destroy(cr);
    return image;
}

/* Paints the current source through a sprite. */
static void stencil(const struct segsim_panel *panel, size_t index, cairo_t *cr, double offset)
{
    const struct sprite *sprite = &panel->sprites[index];
    cairo_surface_t *image = image_of(panel, index);
    cairo_mask_surface(cr, image, sprite->x + offset, sprite->y + offset);
    cairo_surface_destroy(image);
}

static void make_sprites(struct segsim_panel *panel)
{
    const struct face *face = &panel->face;
    int64_t room = MAX_KEPT_PIXELS;
    panel->sprites = calloc(face->count + 1, sizeof *panel->sprites);
    for (size_t i = 0; panel->sprites && i < face->count; i++) {
        struct sprite *sprite = &panel->sprites[i];
        *sprite = place_sprite(panel, &face->pieces[i].box);
        const int64_t pixels = (int64_t)sprite->width * sprite->height;
        if (face->pieces[i].kind == PIECE_BACKGROUND || pixels > room)
            continue;
        sprite->image = image_of(panel, i);
        room -= pixels;
    }
}

static void render_all(struct segsim_panel *panel, double scale, struct area seen)
{
    const struct face *face = &panel->face;
    drop_sprites(panel);
    panel->scale = scale;
    panel->seen = seen;
    panel->background = cairo_image_surface_create(CAIRO_FORMAT_RGB24, seen.right - seen.left,
                                                   seen.bottom - seen.top);
    cairo_t *cr = cairo_create(panel->background);
    set_source_rgb(cr, PAPER, 1);
    cairo_paint(cr);
    cairo_translate(cr, -seen.left, -seen.top);
    cairo_scale(cr, scale, scale);
    face_paint_background(face, cr);
    cairo_destroy(cr);
    make_sprites(panel);
}

/* The eye sees a duty cycle about as a screen shows a pixel value. */
static double brightness(const segsim_board *board, size_t light)
{
    return pow(segsim_light_number(board, light, SEGSIM_LIGHT_DUTY), 1 / 2.2);
}

/* White if the glass has none. */
static uint32_t backlight_colour(const segsim_board *board)
{
    uint32_t colour = 0;
    for (unsigned shift = 0; shift <= 16; shift += 8) {
        double sum = 0;
        bool any = false;
        for (size_t light = 0; light < segsim_light_count(board); light++) {
            if (segsim_light_number(board, light, SEGSIM_LIGHT_IS_BACKLIGHT) == 0)
                continue;
            const uint32_t rgb = (unsigned)segsim_light_number(board, light, SEGSIM_LIGHT_RGB);
            any = true;
            sum += brightness(board, light) * (rgb >> shift & 0xFF) / 255;
        }
        colour |= (uint32_t)lround(255 * (any ? AMBIENT + (1 - AMBIENT) * fmin(sum, 1) : 1))
                  << shift;
    }
    return colour;
}

/* From 0 to 255. */
static uint32_t strength_of(segsim_board *board, const struct piece *piece)
{
    if (piece->kind == PIECE_LED)
        return (uint32_t)lround(255 * brightness(board, piece->light));
    if (piece->kind == PIECE_ELEMENT)
        return (uint32_t)lround(
            255 * segsim_element_number(board, piece->element, SEGSIM_ELEMENT_DARKNESS));
    return 0;
}

bool panel_has_changed(struct segsim_panel *panel)
{
    follow_modes(panel);
    if (!panel->sprites || panel->backlight != backlight_colour(panel->board))
        return true;
    for (size_t i = 0; i < panel->face.count; i++)
        if (panel->sprites[i].look != strength_of(panel->board, &panel->face.pieces[i]))
            return true;
    return false;
}

static void paint_backlight(struct segsim_panel *panel, cairo_t *cr)
{
    bool shaped = false;
    panel->backlight = backlight_colour(panel->board);
    if (panel->backlight == 0xFFFFFF)
        return;
    cairo_set_operator(cr, CAIRO_OPERATOR_MULTIPLY);
    set_source_rgb(cr, panel->backlight, 1);
    for (size_t i = 0; i < panel->face.count; i++) {
        if (panel->face.pieces[i].kind == PIECE_BACKLIT) {
            stencil(panel, i, cr, 0);
            shaped = true;
        }
    }
    if (!shaped)
        cairo_paint(cr);
    cairo_set_operator(cr, CAIRO_OPERATOR_OVER);
}

static void paint_pieces(struct segsim_panel *panel, cairo_t *cr)
{
    const double offset = round(SHADOW_OFFSET * panel->scale);
    for (size_t i = 0; i < panel->face.count; i++) {
        const struct piece *piece = &panel->face.pieces[i];
        struct sprite *sprite = &panel->sprites[i];
        sprite->look = strength_of(panel->board, piece);
        if (piece->kind == PIECE_ELEMENT && sprite->look) {
            set_source_rgb(cr, 0, SHADOW_STRENGTH * sprite->look / 255);
            stencil(panel, i, cr, offset);
        }
    }
    for (size_t i = 0; i < panel->face.count; i++) {
        const struct sprite *sprite = &panel->sprites[i];
        const double unlit = panel->face.pieces[i].kind == PIECE_LED ? UNLIT_LED : UNLIT_ELEMENT;
        if (panel->face.pieces[i].kind < PIECE_ELEMENT)
            continue;
        cairo_surface_t *image = image_of(panel, i);
        cairo_set_source_surface(cr, image, sprite->x, sprite->y);
        cairo_surface_destroy(image);
        cairo_paint_with_alpha(cr, unlit + (1 - unlit) * sprite->look / 255);
    }
}

void panel_paint(struct segsim_panel *panel, cairo_t *cr, double scale)
{
    struct box clip;
    follow_modes(panel);
    cairo_clip_extents(cr, &clip.left, &clip.top, &clip.right, &clip.bottom);
    const struct area seen = overlap(clip, whole_area(&panel->face, scale));
    if (!panel->sprites || panel->scale != scale || !area_equal(panel->seen, seen))
        render_all(panel, scale, seen);
    cairo_save(cr);
    cairo_rectangle(cr, seen.left, seen.top, seen.right - seen.left, seen.bottom - seen.top);
    cairo_clip(cr);
    cairo_set_source_surface(cr, panel->background, seen.left, seen.top);
    cairo_paint(cr);
    if (panel->sprites) {
        paint_backlight(panel, cr);
        paint_pieces(panel, cr);
    }
    cairo_restore(cr);
}

/* How far a pixel is from the nearest ink of a sprite, squared; INT32_MAX beyond `reach`. */
static int distance_to_ink(cairo_surface_t *image, int x, int y, int reach)
{
    const unsigned char *pixels = cairo_image_surface_get_data(image);
    const int stride = cairo_image_surface_get_stride(image);
    const int right = (int)earlier(cairo_image_surface_get_width(image) - 1, x + reach);
    const int bottom = (int)earlier(cairo_image_surface_get_height(image) - 1, y + reach);
    int nearest = INT32_MAX;
    for (int row = (int)later(0, y - reach); pixels && row <= bottom; row++) {
        for (int column = (int)later(0, x - reach); column <= right; column++) {
            uint32_t pixel = 0;
            memcpy(&pixel, pixels + (ptrdiff_t)row * stride + (ptrdiff_t)column * 4, sizeof pixel);
            if (pixel >> 24 > 0x40)
                nearest =
                    (int)earlier(nearest, (row - y) * (row - y) + (column - x) * (column - x));
        }
    }
    return nearest;
}

static bool is_within_reach(const struct sprite *sprite, int x, int y, int reach)
{
    return x + reach >= sprite->x && x - reach < sprite->x + sprite->width &&
           y + reach >= sprite->y && y - reach < sprite->y + sprite->height;
}

/* Near enough counts, since thin strokes and cut-out letters are hard to hit. */
bool panel_element_at(const struct segsim_panel *panel, int x, int y, int *element)
{
    const int reach = (int)fmax(2, 5 * panel->scale);
    int nearest = INT32_MAX;
    for (size_t i = 0; panel->sprites && i < panel->face.count; i++) {
        const struct sprite *sprite = &panel->sprites[i];
        if (panel->face.pieces[i].kind != PIECE_ELEMENT || !is_within_reach(sprite, x, y, reach))
            continue;
        cairo_surface_t *image = image_of(panel, i);
        const int distance = distance_to_ink(image, x - sprite->x, y - sprite->y, reach);
        cairo_surface_destroy(image);
        if (distance < nearest)
            *element = panel->face.pieces[i].element;
        nearest = (int)earlier(nearest, distance);
    }
    return nearest != INT32_MAX;
}

void panel_mark(const struct segsim_panel *panel, cairo_t *cr, int element)
{
    for (size_t i = 0; panel->sprites && i < panel->face.count; i++) {
        const struct piece *piece = &panel->face.pieces[i];
        if (piece->kind == PIECE_ELEMENT && piece->element == element)
            stencil(panel, i, cr, 0);
    }
}
