#include "sim/glass/glass.h"

#include "sim/glass/markup.h"
#include "support/array.h"
#include "support/text.h"

#include <stdlib.h>
#include <string.h>

/* The load of the PCA8561's Table 18: 0.72 nF over 72 elements. */
#define DEFAULT_ELEMENT_FARADS 10e-12

struct glass *glass_new(const char *name, struct error *error)
{
    struct glass *glass = calloc(1, sizeof *glass);
    if (glass)
        glass->name = strdup(name);
    if (!glass || !glass->name) {
        free(glass);
        error_set(error, "out of memory");
        return NULL;
    }
    glass->liquid.on_ns = glass->liquid.off_ns = -1;
    return glass;
}

struct glass *glass_new_grid(struct error *error)
{
    struct glass *glass = glass_new("grid", error);
    if (glass)
        glass->is_grid = true;
    return glass;
}

void glass_free(struct glass *glass)
{
    if (!glass)
        return;
    free(glass->name);
    free(glass->elements);
    free(glass->characters);
    free(glass->art);
    free(glass->icons);
    free(glass->pins);
    for (size_t i = 0; i < glass->note_count; i++)
        free(glass->notes[i]);
    free(glass->notes);
    free(glass);
}

bool glass_append(struct glass *glass, const struct glass_element *element, struct error *error)
{
    if (glass->element_count == (size_t)MAX_CHIPS * MAX_COMS * MAX_SEGS)
        return FAIL(error, "the glass has more elements than %d chips can drive", MAX_CHIPS);
    struct glass_element *elements = array_reserve(glass->elements, &glass->element_capacity,
                                                   glass->element_count + 1, sizeof *elements);
    if (!elements)
        return FAIL_MEMORY(error);
    glass->elements = elements;
    elements[glass->element_count++] = *element;
    return true;
}

const struct glass_element *glass_find_label(const struct glass *glass, const char *label)
{
    /* The label may be given with the Markdown marks that it has in the file. */
    char copy[LABEL_SIZE];
    label = text_copy(copy, sizeof copy, label) ? markup_strip(copy) : label;
    for (size_t i = 0; i < glass->element_count && !glass->is_grid; i++)
        if (text_equal(glass->elements[i].label, label))
            return &glass->elements[i];
    return NULL;
}

bool glass_has_text(const struct glass *glass)
{
    for (size_t i = 0; i < glass->character_count; i++)
        if (!glass->characters[i].rows)
            return true;
    return false;
}

double glass_element_farads(const struct glass *glass)
{
    if (!glass->femtofarads)
        return DEFAULT_ELEMENT_FARADS;
    return (double)glass->femtofarads * 1e-15 / (double)glass->element_count;
}
