/* Each shape is rendered once into a sprite, which each picture then blends at its strength. */
#include "frontends/panel/panel.h"

#include "frontends/panel/artwork/art.h"

#include <stdlib.h>
#include <string.h>

/* Electrodes show faintly even with no voltage. */
#define UNLIT_ELEMENT 0.045
#define UNLIT_LED 0.12
/* A dark element casts a shadow on the reflector behind it. */
#define SHADOW_STRENGTH 0.16
#define SHADOW_OFFSET 3.0
#define GLASS_COLOUR 0xBEC8B0
/* 128 MiB. Sprites beyond it are rendered each time that they are needed. */
#define MAX_KEPT_PIXELS (32 << 20)

struct sprite {
    cairo_surface_t *image; /* or NULL, if it is not kept */
    int x, y, width, height;
    uint32_t strength; /* as last painted */
};

struct area {
    int left, top, right, bottom;
};

struct segsim_panel {
    segsim_board *board;
    struct drawing drawing;
    struct art art;      /* all zero for an automatic drawing */
    uint64_t grid_modes; /* that the drawing was made for */
    bool is_tiled;
    int forced_strength;
    double scale;
    struct area visible; /* the pixels that are rendered: all, unless a window is zoomed in */
    cairo_surface_t *background;
    struct sprite *sprites;
    uint32_t backlight;
};

static void drop_sprites(struct segsim_panel *panel)
{
    for (size_t i = 0; panel->sprites && i < panel->drawing.count; i++)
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

/* A hash of which elements the chips' modes drive, since the grid shows only those. */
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
    struct drawing drawing = {0};
    if (panel->grid_modes == grid_modes(panel->board))
        return;
    panel->grid_modes = grid_modes(panel->board);
    if (!make_automatic_drawing(&drawing, panel->board)) {
        drawing_free(&drawing);
        return;
    }
    if (panel->is_tiled)
        tiles_arrange(&drawing);
    drop_sprites(panel);
    drawing_free(&panel->drawing);
    panel->drawing = drawing;
}

static bool load(struct segsim_panel *panel, segsim_board *board, struct error *error)
{
    *panel = (struct segsim_panel){board, .grid_modes = grid_modes(board),
                                   .forced_strength = AS_MEASURED};
    return segsim_glass_string(board, SEGSIM_GLASS_ART)
               ? art_load(&panel->art, &panel->drawing, board, error)
               : make_automatic_drawing(&panel->drawing, board) || FAIL_MEMORY(error);
}

segsim_panel *segsim_panel_open(segsim_board *board)
{
    struct error error;
    struct segsim_panel *panel = calloc(1, sizeof *panel);
    if (has_chips(board, &error) && (panel ? load(panel, board, &error) : FAIL_MEMORY(&error)))
        return panel;
    result_of(false, board, &error);
    segsim_panel_close(panel);
    return NULL;
}

struct segsim_panel *panel_new_tiled(segsim_board *board)
{
    struct segsim_panel *panel =
        is_drawn_as_grid(board) && segsim_chip_count(board) > 1 ? segsim_panel_open(board) : NULL;
    if (panel) {
        panel->is_tiled = true;
        tiles_arrange(&panel->drawing);
    }
    return panel;
}

void segsim_panel_close(segsim_panel *panel)
{
    if (!panel)
        return;
    drop_sprites(panel);
    drawing_free(&panel->drawing);
    art_free(&panel->art);
    free(panel);
}

segsim_board *panel_board(const struct segsim_panel *panel)
{
    return panel->board;
}

const char *segsim_panel_unshaped(const segsim_panel *panel)
{
    return panel ? text_chars(&panel->art.unshaped_labels) : NULL;
}

void panel_size(struct segsim_panel *panel, double *width, double *height)
{
    follow_modes(panel);
    *width = panel->drawing.width;
    *height = panel->drawing.height;
}

static struct area whole_area(const struct drawing *drawing, double scale)
{
    return (struct area){0, 0, (int)lround(drawing->width * scale),
                         (int)lround(drawing->height * scale)};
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
    const struct area visible = panel->visible;
    struct area at = {(int)floor(box->left * scale) - 1, (int)floor(box->top * scale) - 1,
                      (int)ceil(box->right * scale) + 1, (int)ceil(box->bottom * scale) + 1};
    if (!area_equal(visible, whole_area(&panel->drawing, scale)))
        at = overlap((struct box){visible.left - shadow, visible.top - shadow, visible.right,
                                  visible.bottom},
                     at);
    return (struct sprite){
        .x = at.left, .y = at.top, .width = at.right - at.left, .height = at.bottom - at.top};
}

static void render_shape(const struct segsim_panel *panel, size_t index, cairo_t *cr)
{
    if (panel->art.shapes)
        art_paint(&panel->art, index, cr, NULL);
    else
        paint_shape(cr, &panel->drawing.shapes[index]);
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
        render_shape(panel, index, cr);
    cairo_destroy(cr);
    return image;
}

/* Paints the current source through a sprite. */
static void mask_with_sprite(const struct segsim_panel *panel, size_t index, cairo_t *cr,
                             double offset)
{
    const struct sprite *sprite = &panel->sprites[index];
    cairo_surface_t *image = image_of(panel, index);
    cairo_mask_surface(cr, image, sprite->x + offset, sprite->y + offset);
    cairo_surface_destroy(image);
}

static void make_sprites(struct segsim_panel *panel)
{
    const struct drawing *drawing = &panel->drawing;
    int64_t pixels_left = MAX_KEPT_PIXELS;
    panel->sprites = calloc(drawing->count + 1, sizeof *panel->sprites);
    for (size_t i = 0; panel->sprites && i < drawing->count; i++) {
        struct sprite *sprite = &panel->sprites[i];
        *sprite = place_sprite(panel, &drawing->shapes[i].box);
        const int64_t pixels = (int64_t)sprite->width * sprite->height;
        if (drawing->shapes[i].kind == SHAPE_BACKGROUND || pixels > pixels_left)
            continue;
        sprite->image = image_of(panel, i);
        pixels_left -= pixels;
    }
}

static void render_all(struct segsim_panel *panel, double scale, struct area visible)
{
    const struct drawing *drawing = &panel->drawing;
    drop_sprites(panel);
    panel->scale = scale;
    panel->visible = visible;
    panel->background = cairo_image_surface_create(CAIRO_FORMAT_RGB24, visible.right - visible.left,
                                                   visible.bottom - visible.top);
    cairo_t *cr = cairo_create(panel->background);
    set_source_rgb(cr, GLASS_COLOUR, 1);
    cairo_paint(cr);
    cairo_translate(cr, -visible.left, -visible.top);
    cairo_scale(cr, scale, scale);
    if (panel->art.shapes)
        render_shape(panel, ART_BACKGROUND, cr);
    for (size_t i = 0; !panel->art.shapes && i < drawing->count; i++)
        if (drawing->shapes[i].kind <= SHAPE_BACKLIT)
            render_shape(panel, i, cr);
    cairo_destroy(cr);
    make_sprites(panel);
}

bool panel_has_changed(struct segsim_panel *panel)
{
    follow_modes(panel);
    if (!panel->sprites || panel->backlight != backlight_colour(panel->board))
        return true;
    for (size_t i = 0; i < panel->drawing.count; i++)
        if (panel->sprites[i].strength != shape_strength(&panel->drawing.shapes[i], panel->board))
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
    for (size_t i = 0; i < panel->drawing.count; i++) {
        if (panel->drawing.shapes[i].kind == SHAPE_BACKLIT) {
            mask_with_sprite(panel, i, cr, 0);
            shaped = true;
        }
    }
    if (!shaped)
        cairo_paint(cr);
    cairo_set_operator(cr, CAIRO_OPERATOR_OVER);
}

static void paint_shapes(struct segsim_panel *panel, cairo_t *cr)
{
    const double offset = round(SHADOW_OFFSET * panel->scale);
    for (size_t i = 0; i < panel->drawing.count; i++) {
        const struct drawn_shape *shape = &panel->drawing.shapes[i];
        struct sprite *sprite = &panel->sprites[i];
        const bool is_forced =
            shape->kind == SHAPE_ELEMENT && panel->forced_strength != AS_MEASURED;
        sprite->strength =
            is_forced ? (uint32_t)panel->forced_strength : shape_strength(shape, panel->board);
        if (shape->kind == SHAPE_ELEMENT && sprite->strength) {
            set_source_rgb(cr, 0, SHADOW_STRENGTH * sprite->strength / 255);
            mask_with_sprite(panel, i, cr, offset);
        }
    }
    for (size_t i = 0; i < panel->drawing.count; i++) {
        const struct sprite *sprite = &panel->sprites[i];
        const double unlit = panel->drawing.shapes[i].kind == SHAPE_LED ? UNLIT_LED : UNLIT_ELEMENT;
        if (panel->drawing.shapes[i].kind < SHAPE_ELEMENT)
            continue;
        cairo_surface_t *image = image_of(panel, i);
        cairo_set_source_surface(cr, image, sprite->x, sprite->y);
        cairo_surface_destroy(image);
        cairo_paint_with_alpha(cr, unlit + (1 - unlit) * sprite->strength / 255);
    }
}

void panel_force_elements(struct segsim_panel *panel, int strength)
{
    panel->forced_strength = strength;
}

void panel_paint(struct segsim_panel *panel, cairo_t *cr, double scale)
{
    struct box clip;
    follow_modes(panel);
    cairo_clip_extents(cr, &clip.left, &clip.top, &clip.right, &clip.bottom);
    const struct area visible = overlap(clip, whole_area(&panel->drawing, scale));
    if (!panel->sprites || panel->scale != scale || !area_equal(panel->visible, visible))
        render_all(panel, scale, visible);
    cairo_save(cr);
    cairo_rectangle(cr, visible.left, visible.top, visible.right - visible.left,
                    visible.bottom - visible.top);
    cairo_clip(cr);
    cairo_set_source_surface(cr, panel->background, visible.left, visible.top);
    cairo_paint(cr);
    if (panel->sprites) {
        paint_backlight(panel, cr);
        paint_shapes(panel, cr);
    }
    cairo_restore(cr);
}

/* How far a pixel is from the nearest opaque one of a sprite, squared; INT32_MAX beyond `reach`. */
static int distance_to_shape(cairo_surface_t *image, int x, int y, int reach)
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

/* It takes the nearest element within a few pixels, since thin strokes are hard to hit. */
int panel_element_at(const struct segsim_panel *panel, int x, int y)
{
    int element = NO_ELEMENT;
    const int reach = (int)fmax(2, 5 * panel->scale);
    int nearest = INT32_MAX;
    for (size_t i = 0; panel->sprites && i < panel->drawing.count; i++) {
        const struct sprite *sprite = &panel->sprites[i];
        if (panel->drawing.shapes[i].kind != SHAPE_ELEMENT || !is_within_reach(sprite, x, y, reach))
            continue;
        cairo_surface_t *image = image_of(panel, i);
        const int distance = distance_to_shape(image, x - sprite->x, y - sprite->y, reach);
        cairo_surface_destroy(image);
        if (distance < nearest)
            element = panel->drawing.shapes[i].element;
        nearest = (int)earlier(nearest, distance);
    }
    return element;
}

void panel_mark(const struct segsim_panel *panel, cairo_t *cr, int element)
{
    for (size_t i = 0; panel->sprites && i < panel->drawing.count; i++) {
        const struct drawn_shape *shape = &panel->drawing.shapes[i];
        if (shape->kind == SHAPE_ELEMENT && shape->element == element)
            mask_with_sprite(panel, i, cr, 0);
    }
}
