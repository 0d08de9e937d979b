#include "sim/diagnosis/ram_hints.h"

#include "sim/chips/layout.h"
#include "sim/display/intent.h"

#define MAX_SUGGESTIONS 2

/* One chip's RAM, with the bank that it shows moved to row 0. */
struct image {
    const struct display *display;
    struct drive drive;
    uint64_t ram[MAX_COMS];
};

struct search {
    const struct root_cause *root_cause;
    picture_test *test;
    const void *context;
    struct text *text;
    unsigned found;
    struct lit_set lit;
};

static struct image image_of(const struct display *display, const struct chip *chip,
                             unsigned first_row)
{
    struct image image = {display, chip->drive, {0}};
    for (unsigned row = first_row; row < MAX_COMS; row++)
        image.ram[row - first_row] = chip->ram[row] & chip->defined[row];
    image.drive.first_row = 0;
    return image;
}

/* The display data of a whole RAM in one mode; none if the chip has no such mode. */
static void lay_out(const struct image *image, unsigned mux, struct ram_run *run,
                    struct drive *drive)
{
    struct chip_copy started;
    run->count = 0;
    if (!chip_copy_start(&started, image->display->chip,
                         &(struct mode){mux, mux == 1 ? BIAS_STATIC : BIAS_THIRD, false}) &&
        !chip_copy_start(&started, image->display->chip, &(struct mode){mux, BIAS_QUARTER, false}))
        return;
    layout_probe(&started, 0, SIZE_MAX, run);
    if (drive)
        *drive = started.chip.drive;
}

/* Mistakes in the bytes. */

enum {
    REVERSED,
    SWAPPED,
    INVERTED
};

static void change_bytes(struct image *image, int how)
{
    struct ram_run run;
    uint8_t bytes[MAX_RUN_BYTES];
    lay_out(image, image->drive.mux, &run, NULL);
    layout_read(&run, image->ram, bytes);
    for (uint8_t *byte = bytes; byte < bytes + run.count; byte++)
        *byte = (uint8_t)(how == REVERSED  ? reversed_bits(*byte)
                          : how == SWAPPED ? *byte << 4 | *byte >> 4
                                           : ~*byte);
    layout_write(&run, bytes, image->ram);
}

/* By less than a whole run, either way. Zeros come in from the margins around the bytes. */
static void shift_bytes(struct image *image, int by)
{
    struct ram_run run;
    uint8_t padded[3 * MAX_RUN_BYTES] = {0};
    lay_out(image, image->drive.mux, &run, NULL);
    layout_read(&run, image->ram, padded + MAX_RUN_BYTES);
    layout_write(&run, padded + MAX_RUN_BYTES - by, image->ram);
}

/* The bytes that filled the RAM in one mode, sent in another. */
static void refill(struct image *image, unsigned from_mux, unsigned to_mux)
{
    struct ram_run run;
    uint8_t bytes[MAX_RUN_BYTES] = {0};
    lay_out(image, from_mux, &run, NULL);
    layout_read(&run, image->ram, bytes);
    lay_out(image, to_mux, &run, &image->drive);
    layout_write(&run, bytes, image->ram);
}

static void use_mode(struct image *image, int mux)
{
    const unsigned fitting = image->display->wiring.mux;
    if (!fitting || fitting == (unsigned)mux)
        refill(image, image->drive.mux, (unsigned)mux);
}

static void set_mode_first(struct image *image, int unused)
{
    const struct chip_history *history = &image->display->chip->history;
    (void)unused;
    if (history->ram_was_written)
        refill(image, history->mux_at_first_write, image->drive.mux);
}

/* Mistakes in the wiring. */

static void shift_columns(struct image *image, int by)
{
    for (unsigned row = 0; row < MAX_COMS; row++)
        image->ram[row] = by > 0 ? image->ram[row] << by : image->ram[row] >> -by;
}

static void reverse_coms(struct image *image, int unused)
{
    const struct image before = *image;
    (void)unused;
    for (unsigned row = 0; row < image->drive.mux; row++)
        image->ram[row] = before.ram[image->drive.mux - 1 - row];
}

static void reverse_segs(struct image *image, int unused)
{
    uint64_t wired = 0;
    (void)unused;
    for (unsigned com = 0; com < MAX_COMS; com++)
        wired |= display_wired(image->display, com);
    const int sum = wired ? __builtin_ctzll(wired) + 63 - __builtin_clzll(wired) : -1;
    for (unsigned row = 0; row < MAX_COMS; row++) {
        const uint64_t before = image->ram[row];
        image->ram[row] = 0;
        for (int seg = 0; seg < MAX_SEGS && seg <= sum; seg++)
            image->ram[row] |=
                sum - seg < MAX_SEGS ? (uint64_t)bit(before, (unsigned)(sum - seg)) << seg : 0;
    }
}

static void show_other_bank(struct image *image, int unused)
{
    const struct chip *chip = image->display->chip;
    (void)unused;
    if (chip->drive.has_banks)
        *image = image_of(image->display, chip, chip->drive.first_row ^ 2);
}

/* The search. */

static bool passes(const struct search *search)
{
    struct scene supposed = *search->root_cause->scene;
    supposed.supposed = &search->lit;
    return search->test(search->context, &supposed);
}

static bool suggest(struct search *search, const char *phrase)
{
    if (search->found == MAX_SUGGESTIONS || !passes(search))
        return false;
    text_add(search->text, "%s %s", search->found++ ? ", or" : "; it would match", phrase);
    return true;
}

typedef void image_change(struct image *image, int n);

static bool try_change(struct search *search, image_change *apply, int n, const char *phrase)
{
    const struct scene *scene = search->root_cause->scene;
    for (unsigned i = 0; i < scene->chips->count; i++) {
        const struct chip *chip = scene->chips->at[i];
        struct image image = image_of(scene->displays[i], chip, chip->drive.first_row);
        apply(&image, n);
        intent_of(&image.drive, image.ram, search->lit.on[i]);
    }
    return suggest(search, phrase);
}

static bool try_shifts(struct search *search, image_change *apply, int farthest, const char *unit)
{
    for (int i = 2; i < 2 * farthest + 2; i++) {
        char phrase[80];
        snprintf(phrase, sizeof phrase, "with the data shifted %d %s%s %s", i / 2, unit,
                 i / 2 > 1 ? "s" : "", i % 2 ? "later" : "earlier");
        if (try_change(search, apply, i % 2 ? i / 2 : -i / 2, phrase))
            return true;
    }
    return false;
}

static void try_modes(struct search *search)
{
    if (try_change(search, set_mode_first, 0, "with the drive mode set before the data is sent"))
        return;
    for (unsigned mux = 1; mux <= MAX_COMS; mux++) {
        char phrase[80];
        snprintf(phrase, sizeof phrase, "with the drive mode set to %s", mux_name(mux));
        if (try_change(search, use_mode, (int)mux, phrase))
            return;
    }
}

static bool try_misreading(struct search *search, const struct misreading *misreading)
{
    const struct scene *scene = search->root_cause->scene;
    intent_of_scene(scene, &search->lit);
    for (unsigned i = 0; i < scene->chips->count; i++) {
        const struct journal *journal = root_cause_journal(search->root_cause, i);
        struct chip_copy after;
        if (!journal || !journal_replay(journal, misreading->correct, &after).count)
            continue;
        const struct image image =
            image_of(scene->displays[i], &after.chip, after.chip.drive.first_row);
        intent_of(&image.drive, image.ram, search->lit.on[i]);
    }
    return suggest(search, misreading->hint);
}

/* The place of the character that stands as far from the other end of its line. */
static size_t opposite_place(const struct glass *glass, size_t place)
{
    size_t first = place;
    size_t last = place;
    while (first > 0 && glass->characters[first - 1].line == glass->characters[place].line)
        first--;
    while (last + 1 < glass->character_count &&
           glass->characters[last + 1].line == glass->characters[place].line)
        last++;
    return first + last - place;
}

static void try_characters_reversed(struct search *search)
{
    const struct glass *glass = search->root_cause->scene->glass;
    unsigned strokes[MAX_CHARACTER_NUMBER + 1] = {0};
    intent_of_scene(search->root_cause->scene, &search->lit);
    for (size_t i = 0; i < 2 * glass->element_count; i++) {
        const struct glass_element *element =
            &glass->elements[i < glass->element_count ? i : i - glass->element_count];
        if (element->shape != SHAPE_STROKE || element->place > MAX_CHARACTER_NUMBER)
            continue;
        uint64_t *row = &search->lit.on[element->wiring.chip][element->wiring.com];
        const uint64_t mask = UINT64_C(1) << element->wiring.seg;
        /* First they are all read, and then all written. */
        if (i < glass->element_count)
            strokes[element->place] |= *row & mask ? element->strokes : 0;
        else
            *row = strokes[opposite_place(glass, element->place) % COUNT_OF(strokes)] &
                           element->strokes
                       ? *row | mask
                       : *row & ~mask;
    }
    suggest(search, "with the order of the characters reversed");
}

static void try_all(struct search *search)
{
    /* A mistake that shows in the traffic is likelier than one guessed from the RAM. */
    for (const struct misreading *misreading = misreadings; misreading->correct; misreading++)
        if (try_misreading(search, misreading))
            return;
    for (unsigned i = 0; i < search->root_cause->scene->chips->count; i++) {
        const struct finding_entry *cause =
            findings_cause(search->root_cause->findings, search->root_cause->scene->chips->at[i]);
        if (cause && cause->key.id != FINDING_MUX_MISMATCH)
            return;
    }
    if (try_change(search, show_other_bank, 0, "with the other bank of the RAM shown"))
        return;
    try_change(search, change_bytes, REVERSED, "with the bits of each byte reversed");
    try_change(search, change_bytes, SWAPPED, "with the nibbles of each byte swapped");
    try_change(search, reverse_coms, 0, "with the COMs reversed");
    try_characters_reversed(search);
    try_shifts(search, shift_bytes, 4, "byte");
    try_shifts(search, shift_columns, 8, "column");
    try_change(search, reverse_segs, 0, "with the SEGs reversed");
    try_modes(search);
    if (search->found == 0 && !scene_is_blank(search->root_cause->scene))
        try_change(search, change_bytes, INVERTED, "with every bit inverted, as 1 is on");
}

bool ram_hints_suggest(const struct root_cause *root_cause, picture_test *test, const void *context,
                       struct text *text)
{
    struct search search = {root_cause, test, context, text, 0, {{{0}}}};
    /* A test that passes a blank glass proves nothing: any change can move a picture off it. */
    if (passes(&search))
        return true;
    intent_of_scene(root_cause->scene, &search.lit);
    if (!passes(&search)) {
        try_all(&search);
        return search.found > 0;
    }
    if (!scene_is_blank(root_cause->scene))
        text_add(
            text,
            "; the RAM holds that picture, so wait for it, or see to the voltages and the clock");
    return true;
}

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

bool ram_hints_were_characters_sent(const struct root_cause *root_cause, const char *characters)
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
