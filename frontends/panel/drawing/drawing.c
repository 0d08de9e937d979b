#include "frontends/panel/drawing/drawing.h"

#include "support/array.h"

#include <stdlib.h>

/* The brightness, in daylight, of a glass whose backlight is off. */
#define AMBIENT 0.42

bool drawing_add(struct drawing *drawing, struct drawn_shape shape)
{
    struct drawn_shape *shapes =
        array_reserve(drawing->shapes, &drawing->capacity, drawing->count + 1, sizeof *shapes);
    if (shapes) {
        drawing->shapes = shapes;
        shapes[drawing->count++] = shape;
    } else {
        path_free(&shape.path);
    }
    drawing->out_of_memory |= !shapes || shape.path.commands.failed;
    return !drawing->out_of_memory;
}

void drawing_free(struct drawing *drawing)
{
    for (size_t i = 0; i < drawing->count; i++)
        path_free(&drawing->shapes[i].path);
    free(drawing->shapes);
}

/* A duty cycle is linear light, but pixel values have a gamma of 2.2. */
static double brightness(const segsim_board *board, size_t light)
{
    return pow(segsim_light_number(board, light, SEGSIM_LIGHT_DUTY), 1 / 2.2);
}

uint32_t shape_strength(const struct drawn_shape *shape, segsim_board *board)
{
    if (shape->kind == SHAPE_LED)
        return (uint32_t)lround(255 * brightness(board, shape->light));
    if (shape->kind == SHAPE_ELEMENT)
        return (uint32_t)lround(
            255 * segsim_element_number(board, shape->element, SEGSIM_ELEMENT_DARKNESS));
    return 0;
}

bool light_is_backlight(const segsim_board *board, size_t light)
{
    return segsim_light_number(board, light, SEGSIM_LIGHT_IS_BACKLIGHT) == 1;
}

uint32_t backlight_colour(const segsim_board *board)
{
    uint32_t colour = 0;
    for (unsigned shift = 0; shift <= 16; shift += 8) {
        double sum = 0;
        bool any = false;
        for (size_t light = 0; light < segsim_light_count(board); light++) {
            if (!light_is_backlight(board, light))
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
