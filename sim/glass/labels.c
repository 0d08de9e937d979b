#include "sim/glass/steps.h"

#include <stdlib.h>

static bool add_to_character(struct glass_character *by_number, const struct glass_element *element,
                             struct error *error)
{
    if (element->character > MAX_CHARACTER_NUMBER)
        return FAIL(error, "the character number of %s is past the limit of %d", element->label,
                    MAX_CHARACTER_NUMBER);
    struct glass_character *character = &by_number[element->character];
    const unsigned middle = element->strokes & SEGSIM_STROKES_G;
    if (strokes_halved(character->strokes) & strokes_halved(element->strokes))
        return FAIL(error, "%s is a stroke that character %u has already", element->label,
                    element->character);
    character->strokes |= element->strokes;
    character->fourteen |=
        (element->strokes & STROKES_INNER) || (middle && middle != SEGSIM_STROKES_G);
    if (element->shape == SHAPE_DOT) {
        character->rows = (unsigned)later(character->rows, element->row + 1);
        character->columns = (unsigned)later(character->columns, element->column + 1);
    }
    if (character->rows && (character->strokes & STROKES_OF_LETTER))
        return FAIL(error, "character %u has both strokes and dots", element->character);
    return true;
}

/* Dots may be counted from 0 or from 1. */
static void count_dots_from_zero(struct glass *glass, struct glass_character *character)
{
    unsigned top = character->rows;
    unsigned left = character->columns;
    for (EACH_ELEMENT(dot, glass)) {
        if (dot->shape == SHAPE_DOT && dot->character == character->number) {
            top = dot->row < top ? dot->row : top;
            left = dot->column < left ? dot->column : left;
        }
    }
    for (EACH_ELEMENT(dot, glass)) {
        if (dot->shape == SHAPE_DOT && dot->character == character->number) {
            dot->row -= top;
            dot->column -= left;
        }
    }
    character->rows -= top;
    character->columns -= left;
}

static bool exists(const struct glass_character *character)
{
    return character->strokes || character->rows;
}

static void place(struct glass *glass, struct glass_character *by_number, unsigned number,
                  unsigned line)
{
    if (!exists(&by_number[number]))
        return;
    for (EACH_ELEMENT(element, glass))
        if (element->shape != SHAPE_ICON && element->character == number)
            element->place = glass->character_count;
    struct glass_character *character = &glass->characters[glass->character_count++];
    *character = by_number[number];
    character->number = number;
    character->line = line;
    if (character->rows)
        count_dots_from_zero(glass, character);
    by_number[number] = (struct glass_character){0};
}

static bool arrange_lines(struct glass *glass, struct glass_character *by_number,
                          struct error *error)
{
    if (!glass->line_of[SETTING_LINES]) {
        for (unsigned number = 0; number <= MAX_CHARACTER_NUMBER; number++)
            place(glass, by_number, number, 0);
        glass->line_count = glass->character_count > 0;
        return true;
    }
    for (unsigned line = 0; line < glass->line_count; line++) {
        const unsigned first = glass->lines[line].first;
        const unsigned last = glass->lines[line].last;
        const size_t before = glass->character_count;
        for (unsigned i = 0; i <= (first < last ? last - first : first - last); i++)
            place(glass, by_number, first < last ? first + i : first - i, line);
        if (glass->character_count == before)
            return FAIL_AT(error, glass->name, glass->line_of[SETTING_LINES],
                           "line %u-%u has no character of its own in the table", first, last);
    }
    for (unsigned number = 0; number <= MAX_CHARACTER_NUMBER; number++)
        if (exists(&by_number[number]))
            return FAIL_AT(error, glass->name, glass->line_of[SETTING_LINES],
                           "character %u is in the table but in none of the lines", number);
    return true;
}

bool labels_form_characters(struct glass *glass, struct error *error)
{
    struct glass_character *by_number = calloc(MAX_CHARACTER_NUMBER + 1, sizeof *by_number);
    glass->characters = calloc(MAX_CHARACTER_NUMBER + 1, sizeof *glass->characters);
    bool good = (by_number && glass->characters) || FAIL_MEMORY(error);
    for (size_t i = 0; good && i < glass->element_count; i++) {
        const struct glass_element *element = &glass->elements[i];
        good = element->shape == SHAPE_ICON || add_to_character(by_number, element, error);
        if (!good)
            error_locate(error, glass->name, element->line);
    }
    good = good && arrange_lines(glass, by_number, error);
    free(by_number);
    return good;
}
