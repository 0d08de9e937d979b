#include "sim/diagnosis/wrong_picture.h"

#include "sim/diagnosis/glass_doubts.h"
#include "sim/diagnosis/ram_hints.h"
#include "sim/display/intent.h"
#include "sim/display/readout.h"

#define MAX_LISTED_ELEMENTS 8
#define MAX_LISTED_WRITES 2

struct inquiry {
    const struct write_history *history;
    const struct scene *scene;
    const struct expected_picture *expected;
    struct text *text;
    struct lit_set held;  /* the picture in the RAM, with its power-on noise */
    struct lit_set wrong; /* its elements that are wrong and are yet to be named */
};

/* Adds the labels of some elements, and returns how many there are. */
static size_t list_elements(const struct scene *scene, const struct lit_set *set, struct text *text)
{
    size_t count = 0;
    /* Those of a character come together, whatever the order of the table. */
    for (size_t place = 0; place <= scene->glass->character_count; place++)
        for (EACH_ELEMENT(element, scene->glass))
            if (lit_set_has(set, element->wiring) &&
                (element->shape == SHAPE_ICON ? scene->glass->character_count : element->place) ==
                    place &&
                count++ < MAX_LISTED_ELEMENTS)
                text_add(text, " %s", scene_label(scene, element->wiring).text);
    if (count > MAX_LISTED_ELEMENTS)
        text_add(text, " and %zu more", count - MAX_LISTED_ELEMENTS);
    return count;
}

/* The right picture that a write has spoilt. */

/* Undoes a write in a picture, and returns whether that then fits. */
static bool fitted_before(const struct inquiry *inquiry, const struct ram_write *write,
                          struct lit_set *picture)
{
    intent_of(&inquiry->scene->chips->at[write->chip]->drive, write->before,
              picture->on[write->chip]);
    return expected_picture_fits(inquiry->expected, inquiry->scene, picture);
}

static bool changed_a_wrong_element(const struct inquiry *inquiry, const struct ram_write *write)
{
    uint64_t changed[MAX_COMS];
    uint64_t both = 0;
    intent_of(&inquiry->scene->chips->at[write->chip]->drive, write->changed, changed);
    for (unsigned com = 0; com < MAX_COMS; com++)
        both |= changed[com] & inquiry->wrong.on[write->chip][com];
    return both != 0;
}

/*
 * Goes back to the latest write before which the picture fitted, and on to the one that drew it.
 * Power-on noise may have fitted already, so the first write to an element counts as drawing it.
 */
static bool name_spoiler(const struct inquiry *inquiry)
{
    const struct write_history *history = inquiry->history;
    const struct ram_write *spoiler = NULL;
    const struct ram_write *drawer = NULL;
    struct lit_set picture = inquiry->held;
    if (!history->writes)
        return false;
    for (size_t i = history->count; i-- > history->complete_from && !drawer;) {
        const struct ram_write *write = &history->writes[i];
        const bool fitted = fitted_before(inquiry, write, &picture);
        if (fitted && !spoiler)
            spoiler = write;
        else if (spoiler && (!fitted || changed_a_wrong_element(inquiry, write)))
            drawer = write;
    }
    /* Nobody drew a picture that was there from power-on. */
    if (!spoiler || (drawer ? is_restart(&drawer->action) : history->complete_from == 0))
        return false;
    text_add(inquiry->text, "; the right picture was in the RAM");
    if (drawer) {
        text_add(inquiry->text, " from ");
        write_history_locate(history, drawer, inquiry->text);
    }
    text_add(inquiry->text, " until ");
    write_history_describe(history, spoiler, inquiry->text);
    text_add(inquiry->text, " spoilt it");
    return true;
}

/* The wrong elements, by the write that last changed them. */

static void describe_state(const struct write_history *history, const struct ram_write *write,
                           bool is_on, struct text *text)
{
    text_add(text, "%s since ",
             write->action.kind == LAST_ACTION_SUPPLY ? "unwritten"
             : is_on                                  ? "on"
                                                      : "off");
    write_history_describe(history, write, text);
}

/* Names the wrong elements that a write left on, or off. With no write, those never written. */
static void name_group(struct inquiry *inquiry, const struct ram_write *write, bool is_on)
{
    const struct scene *scene = inquiry->scene;
    const bool has_state = write && write->action.kind != LAST_ACTION_SUPPLY;
    struct lit_set group = {0};
    struct text labels = {0};
    for (EACH_ELEMENT(entry, scene->glass)) {
        const struct element element = entry->wiring;
        if (lit_set_has(&inquiry->wrong, element) && scene_drives(scene, element) &&
            write_history_last(inquiry->history, element) == write &&
            (!has_state || lit_set_has(&inquiry->held, element) == is_on)) {
            lit_set_put(&group, element, true);
            lit_set_put(&inquiry->wrong, element, false);
        }
    }
    const size_t count = list_elements(scene, &group, &labels);
    if (count > 0 && write) {
        text_add(inquiry->text, ";%s %s been ", text_chars(&labels), count > 1 ? "have" : "has");
        describe_state(inquiry->history, write, is_on, inquiry->text);
    } else if (count > 0) {
        text_add(inquiry->text, ";%s %s never written", text_chars(&labels),
                 count > 1 ? "were" : "was");
    }
    text_free(&labels);
}

static void name_latest_write(struct inquiry *inquiry)
{
    const struct ram_write *latest = NULL;
    bool is_on = false;
    for (EACH_ELEMENT(entry, inquiry->scene->glass)) {
        const struct element element = entry->wiring;
        if (!lit_set_has(&inquiry->wrong, element) || !scene_drives(inquiry->scene, element))
            continue;
        const struct ram_write *write = write_history_last(inquiry->history, element);
        if (write && (!latest || write > latest)) {
            latest = write;
            is_on = lit_set_has(&inquiry->held, element);
        }
    }
    if (latest)
        name_group(inquiry, latest, is_on);
}

/* The whole answer. */

static bool has_bytes(const struct journal *journal, const char *characters, size_t length,
                      char zero)
{
    for (size_t i = 0; journal && i + length <= journal->used; i++) {
        size_t same = 0;
        while (same < length && journal->bytes[i + same] == (uint8_t)(characters[same] - zero))
            same++;
        if (same == length)
            return true;
    }
    return false;
}

/* Whether a chip was sent these characters as ASCII or as digit values, as if it had a font. */
static bool were_characters_sent(const struct root_cause *root_cause, const char *characters)
{
    const size_t length = strlen(characters);
    /* Small values are common in any traffic, so it takes several, and not all alike. */
    const bool as_values = length >= 3 && strspn(characters, "0123456789") == length &&
                           strspn(characters, "01") < length;
    for (unsigned chip = 0; length >= 3 && chip < root_cause->scene->chips->count; chip++)
        if (has_bytes(root_cause_journal(root_cause, chip), characters, length, 0) ||
            (as_values && has_bytes(root_cause_journal(root_cause, chip), characters, length, '0')))
            return true;
    return false;
}

static void suggest_encoding(const struct inquiry *inquiry)
{
    const struct root_cause *root_cause = inquiry->history->root_cause;
    struct text shown = {0};
    readout_text(inquiry->scene, &shown);
    if (were_characters_sent(root_cause, inquiry->expected->text))
        text_add(inquiry->text, "; the firmware sent the characters themselves, but the chip has "
                                "no font, and 'segsim encode' gives their segments");
    else if (strchr(text_chars(&shown), '?') && !findings_warnings(root_cause->findings))
        text_add(inquiry->text, "; 'segsim encode' gives the bytes for this glass");
    text_free(&shown);
}

static void explain_wrong_ram(struct inquiry *inquiry)
{
    const struct scene *scene = inquiry->scene;
    const struct expected_picture *expected = inquiry->expected;
    expected_picture_misfits(expected, scene, &inquiry->held, &inquiry->wrong);
    const bool is_in_doubt = glass_doubts_suggest(scene, expected, &inquiry->held, inquiry->text);
    const bool was_spoilt = name_spoiler(inquiry);
    if (is_in_doubt || ram_hints_suggest(inquiry->history->root_cause, expected, inquiry->text) ||
        was_spoilt)
        return;
    /* Where nothing at all was written, the reason for the blank glass says more. */
    if (inquiry->history->count == 0 && scene_is_blank(scene))
        return;
    name_group(inquiry, NULL, false);
    for (unsigned i = 0; i < MAX_LISTED_WRITES; i++)
        name_latest_write(inquiry);
    if (expected->text)
        suggest_encoding(inquiry);
}

/* The glass is wrong although the RAM is right. */
static void explain_right_ram(const struct inquiry *inquiry)
{
    const struct chips *chips = inquiry->scene->chips;
    if (scene_is_blank(inquiry->scene)) {
        ram_hints_suggest(inquiry->history->root_cause, inquiry->expected, inquiry->text);
        return;
    }
    text_add(inquiry->text, "; the RAM holds that picture, ");
    for (unsigned i = 0; i < chips->count; i++) {
        const struct chip *chip = chips->at[i];
        if (chip->drive.pixels != PIXELS_FROM_RAM) {
            text_add(inquiry->text, "but a command has switched all pixels of %s %s", chip->name,
                     chip->drive.pixels == PIXELS_ON ? "on" : "off");
            return;
        }
        if (chip_is_on_chip(chip) && chip->on_chip.unrequested_ns != NEVER) {
            text_add(inquiry->text, "but no update has been asked for since; set UDR");
            return;
        }
    }
    text_add(inquiry->text, "so wait for it, or check the voltages and the clock");
}

void wrong_picture_explain(struct write_history *history, const struct expected_picture *expected,
                           struct text *text)
{
    const struct scene *scene = history->root_cause->scene;
    struct inquiry inquiry = {history, scene, expected, .text = text};
    struct element unknown;
    write_history_catch_up(history);
    for (unsigned i = 0; i < scene->chips->count; i++)
        intent_of(&scene->chips->at[i]->drive, writable_ram(scene->chips->at[i]),
                  inquiry.held.on[i]);
    if (expected->text && readout_find_unknown(scene, &unknown))
        text_add(text, "; %s is lit, and %s does not say yet what it is, so the text is not known",
                 element_pins(scene->chips, unknown).text, scene->glass->name);
    else if (!expected_picture_fits(expected, scene, &inquiry.held))
        explain_wrong_ram(&inquiry);
    else if (!expected_picture_holds(expected, scene))
        explain_right_ram(&inquiry);
}

void wrong_picture_describe_element(struct write_history *history, struct element element,
                                    struct text *text)
{
    const struct chip *chip = history->root_cause->scene->chips->at[element.chip];
    write_history_catch_up(history);
    const struct ram_write *write = write_history_last(history, element);
    if (write)
        describe_state(history, write,
                       bit(writable_ram(chip)[intent_row(chip, element)], element.seg), text);
    else
        text_add(text, "never written");
}
