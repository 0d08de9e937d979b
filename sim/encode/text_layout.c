#include "sim/encode/encode.h"

#include "sim/glass/font.h"
#include "support/text.h"

/* Steps past one character. No font has one of more than two bytes. */
static uint32_t take_code_point(const char **cursor)
{
    const uint8_t *bytes = (const uint8_t *)*cursor;
    const size_t length = utf8_length(*cursor);
    *cursor += length ? length : 1;
    return length == 1   ? bytes[0]
           : length == 2 ? (bytes[0] & 0x1FU) << 6 | (bytes[1] & 0x3F)
                         : 0xFFFD;
}

/*
 * Takes a character with any point and colon after it. If the glass cannot show one of them,
 * returns false with `cursor` at it.
 */
static bool take_place(const struct glass *glass, size_t place, const char **cursor,
                       unsigned *strokes)
{
    const struct glass_character *character = &glass->characters[place];
    const char *at = *cursor;
    *strokes = 0;
    if (*at != '.' && *at != ':' && !font_strokes(glass, character, take_code_point(&at), strokes))
        return false;
    for (const char *mark = ".:"; *mark; mark++) {
        unsigned more = 0;
        *cursor = at;
        if (*at == *mark && !font_strokes(glass, character, (uint32_t)*at++, &more))
            return false;
        *strokes |= more;
    }
    *cursor = at;
    return true;
}

static bool is_over(const char *cursor)
{
    cursor += strspn(cursor, " ");
    return !*cursor || *cursor == '\n';
}

/* Lays a line out from character `first` on, and returns the rest that did not fit. */
static const char *lay_line(const struct glass *glass, size_t first, const char *line,
                            unsigned *strokes)
{
    const unsigned number = glass->characters[first].line;
    for (size_t place = first;
         place < glass->character_count && glass->characters[place].line == number; place++) {
        strokes[place] = 0;
        if (!glass->characters[place].rows && !is_over(line) &&
            !take_place(glass, place, &line, &strokes[place]))
            break;
    }
    return line;
}

static bool fit_line(const struct glass *glass, unsigned number, const char *line,
                     unsigned *strokes, struct error *error)
{
    const char *farthest = line;
    for (size_t first = 0; first < glass->character_count; first++) {
        if (glass->characters[first].line != number)
            continue;
        const char *stop = lay_line(glass, first, line, strokes);
        if (is_over(stop))
            return true;
        strokes[first] = 0;
        farthest = stop > farthest ? stop : farthest;
        /* Leading spaces fix the position, so no other is tried. */
        if (*line == ' ')
            break;
    }
    return is_over(farthest) || FAIL(error,
                                     "the glass cannot show the '%.*s' of \"%.*s\": it lacks the "
                                     "strokes there, or has no character left",
                                     (int)later(1, (int64_t)utf8_length(farthest)), farthest,
                                     (int)earlier(60, (int64_t)strcspn(line, "\n")), line);
}

static void light(struct lit_set *lit, struct element element)
{
    lit->on[element.chip][element.com] |= UINT64_C(1) << element.seg;
}

static bool light_text(const struct glass *glass, const char *text, struct lit_set *lit,
                       struct error *error)
{
    unsigned strokes[MAX_CHARACTER_NUMBER + 1] = {0};
    if (*text && !glass_has_text(glass))
        return FAIL(error,
                    "this glass has no characters; those need a glass table with labels such "
                    "as 1A, and --on lights elements");
    for (unsigned number = 0; *text; number++) {
        if (!fit_line(glass, number, text, strokes, error))
            return false;
        text += strcspn(text, "\n");
        text += *text == '\n';
    }
    for (EACH_ELEMENT(element, glass))
        if (element->shape == SHAPE_STROKE && (element->strokes & strokes[element->place]))
            light(lit, element->wiring);
    return true;
}

bool text_layout_make(const struct scene *scene, const char *text, const char *const *labels,
                      struct lit_set *lit, struct error *error)
{
    *lit = (struct lit_set){0};
    if (!light_text(scene->glass, text, lit, error))
        return false;
    for (; labels && *labels; labels++) {
        struct element_list list;
        if (!scene_find_range(scene, *labels, &list, error))
            return false;
        for (size_t i = 0; i < list.count; i++) {
            if (!scene->glass->is_grid && !scene_has(scene, list.at[i]))
                return FAIL(error, "the glass has no element on %.60s", *labels);
            light(lit, list.at[i]);
        }
    }
    return true;
}
