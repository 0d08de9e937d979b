#include "sim/glass/steps.h"

#include <stdlib.h>
#include <string.h>

#define BETWEEN_PINS " \t,;|"

static struct glass_pin *pin_at(struct glass *glass, unsigned pin, struct error *error)
{
    if (pin > MAX_GLASS_PIN)
        return error_set(error, "pin %u is past the limit of %d", pin, MAX_GLASS_PIN), NULL;
    if (!glass->pins && !(glass->pins = calloc(MAX_GLASS_PIN + 1, sizeof *glass->pins)))
        return error_set(error, "out of memory"), NULL;
    return &glass->pins[pin];
}

/* SEG3, SEG3-7 or SEG7-SEG3. */
static bool read_range(const char *word, struct output *first, unsigned *last)
{
    struct output end;
    if (!output_take(&word, first))
        return false;
    *last = first->number;
    if (*word != '-')
        return !*word;
    word++;
    if (text_take_number(&word, last))
        return !*word;
    if (!output_take(&word, &end))
        return false;
    *last = end.number;
    return !*word && end.is_com == first->is_com &&
           (!*end.chip || text_equal(end.chip, first->chip));
}

/* Wires the pins from *next on, and steps past them. */
static bool wire(struct glass *glass, const char *word, unsigned *next, struct error *error)
{
    struct output output = {0};
    unsigned last = 0;
    const bool is_open = !word[strspn(word, "-")] || text_equal(word, "NC");
    if (!is_open && !read_range(word, &output, &last))
        return FAIL(error, "'%.40s' is not an output or a range, such as COM0, SEG0-SEG7 or 9:SEG4",
                    word);
    for (;; output.number = output.number < last ? output.number + 1 : output.number - 1) {
        struct glass_pin *pin = pin_at(glass, *next, error);
        if (!pin)
            return false;
        if (pin->is_listed)
            return FAIL(error, "pin %u is given twice", *next);
        pin->is_listed = true;
        pin->is_wired = !is_open;
        pin->output = output;
        ++*next;
        if (output.number == last)
            return true;
    }
}

bool pinout_parse(struct glass *glass, const char *list, struct error *error)
{
    unsigned next = 1;
    for (const char *at = list; *at; at += strspn(at, BETWEEN_PINS)) {
        const char *after = at;
        unsigned number = 0;
        if (text_take_number(&after, &number) && (*after == ':' || *after == '=')) {
            next = number;
            at = after + 1 + strspn(after + 1, " ");
        }
        char word[3 * CHIP_NAME_SIZE] = "";
        const size_t length = strcspn(at, BETWEEN_PINS);
        if (length == 0 || length >= sizeof word)
            return FAIL(error, "expected an output for pin %u, not '%.40s'", next, at);
        memcpy(word, at, length);
        if (!wire(glass, word, &next, error))
            return false;
        at += length;
    }
    return true;
}

bool pinout_add_backplane(struct glass *glass, unsigned pin, unsigned com, struct error *error)
{
    struct glass_pin *found = pin_at(glass, pin, error);
    if (found) {
        found->is_backplane = true;
        found->com = com;
    }
    return found != NULL;
}

static bool check_backplanes(const struct glass *glass, struct error *error)
{
    for (unsigned number = 0; number <= MAX_GLASS_PIN; number++) {
        const struct glass_pin *pin = &glass->pins[number];
        if (pin->is_backplane && pin->is_wired && !pin->output.is_com)
            return FAIL(error, "pin %u is a COM of the glass, but is put on SEG%u", number,
                        pin->output.number);
    }
    return true;
}

/* A table that shows no COM pins has the chip's numbers for its COMs. */
static bool find_com(const struct glass *glass, unsigned com, struct output *output,
                     struct error *error)
{
    bool shows_some = false;
    *output = (struct output){.is_com = true, .number = com};
    for (const struct glass_pin *pin = glass->pins; pin <= &glass->pins[MAX_GLASS_PIN]; pin++) {
        shows_some |= pin->is_backplane;
        if (pin->is_backplane && pin->com == com && pin->is_wired) {
            *output = pin->output;
            return true;
        }
    }
    return !shows_some || FAIL(error, "no pin of the glass's COM%u is put on an output", com);
}

static bool move(const struct glass *glass, struct glass_element *element, struct error *error)
{
    struct output com;
    if (!find_com(glass, element->com, &com, error))
        return false;
    element->com = com.number;
    if (!element->is_on_pin)
        return true;
    const struct glass_pin *pin = element->seg <= MAX_GLASS_PIN ? &glass->pins[element->seg] : NULL;
    if (!pin || !pin->is_listed)
        return FAIL(error, "pin %u, which has %s, is given no output; write '-' if it has none",
                    element->seg, element->label);
    if (pin->is_wired && pin->output.is_com)
        return FAIL(error, "pin %u has %s, but is put on COM%u", element->seg, element->label,
                    pin->output.number);
    element->seg = pin->output.number;
    memcpy(element->chip, *pin->output.chip ? pin->output.chip : com.chip, sizeof element->chip);
    return true;
}

static bool is_wired(const struct glass *glass, const struct glass_element *element)
{
    return !element->is_on_pin || element->seg > MAX_GLASS_PIN ||
           !glass->pins[element->seg].is_listed || glass->pins[element->seg].is_wired;
}

static bool move_all(struct glass *glass, struct error *error)
{
    size_t kept = 0;
    uint64_t coms = 0;
    for (size_t i = 0; i < glass->element_count; i++) {
        if (!is_wired(glass, &glass->elements[i]))
            continue;
        glass->elements[kept] = glass->elements[i];
        if (!move(glass, &glass->elements[kept++], error))
            return false;
    }
    glass->element_count = kept;
    for (unsigned com = 0; com < 64; com++) {
        struct output output;
        struct error unwired;
        if (bit(glass->coms, com) && find_com(glass, com, &output, &unwired))
            coms |= UINT64_C(1) << (output.number < 63 ? output.number : 63);
    }
    glass->coms = coms;
    return true;
}

bool pinout_apply(struct glass *glass, struct error *error)
{
    const struct glass_element *first = NULL;
    for (size_t i = 0; i < glass->element_count && !first; i++)
        first = glass->elements[i].is_on_pin ? &glass->elements[i] : NULL;
    if (!glass->line_of[SETTING_PINS])
        return !first ||
               FAIL_AT(
                   error, glass->name, first->line,
                   "the table has the glass's pin numbers; add a line with the output that each "
                   "pin is on, from pin 1, such as 'pins = COM0-COM3 SEG0-SEG7'");
    if (!first)
        return FAIL_AT(error, glass->name, glass->line_of[SETTING_PINS],
                       "pins is for a table of pin numbers, but no element is in one");
    if (check_backplanes(glass, error) && move_all(glass, error))
        return true;
    error_locate(error, glass->name, glass->line_of[SETTING_PINS]);
    return false;
}
