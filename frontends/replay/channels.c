/* Decides which recorded channel is which pin: as the user says, by its name, or by decoding. */
#include "frontends/replay/replay.h"

#include <segsim/wiring.h>

#include <stdlib.h>
#include <string.h>

#define MAX_LISTED_CHANNELS 64
#define NONE SIZE_MAX

/* Best first. An analyser's CLK is the bus clock unless something else is. */
static const char *const usual_names[][12] = {
    [SEGSIM_PIN_SCL] = {"scl", "sclk", "sck", "clk", "clock"},
    [SEGSIM_PIN_SDA] = {"sda", "dat", "data"},
    [SEGSIM_PIN_SCK] = {"sck", "sclk", "scl", "clk", "clock"},
    [SEGSIM_PIN_SDIO] = {"sdio", "miso", "cipo", "poci"},
    [SEGSIM_PIN_MOSI] = {"mosi", "copi", "pico", "sdi", "din", "sda", "dat", "data", "sd"},
    [SEGSIM_PIN_CE] = {"ce", "cs", "ss", "nce", "ncs", "nss", "csn", "cen", "enable", "csb"},
    [SEGSIM_PIN_RST] = {"rst", "reset", "nrst", "rstn", "nreset", "resetn"},
    [SEGSIM_PIN_CLK] = {"oscclk", "oscin", "osci", "clk"},
    [SEGSIM_PIN_RD] = {"rd", "nrd", "rdn"},
    [SEGSIM_PIN_INH] = {"inh", "inhb"},
};

/* For a chip that takes words these come first, and DATA goes both ways. */
static const char *const names_for_words[SEGSIM_PIN_INH + 1][4] = {
    [SEGSIM_PIN_SCK] = {"wr", "nwr", "wrn"},
    [SEGSIM_PIN_SDIO] = {"data", "dat"},
};

struct mapping {
    struct capture_replay *replay;
    struct capture *capture;
    struct error *error;
    unsigned decided; /* pins that --map has named, if only as none */
};

static const char *leaf_of(const char *name)
{
    const char *dot = strrchr(name, '.');
    return dot ? dot + 1 : name;
}

static bool is_word_character(char c)
{
    return is_letter(c) || is_digit(c);
}

/* As in I2C_SCL, CS# or "SDA (D1)". */
static bool has_word(const char *name, const char *word)
{
    for (const char *at = name; *at; at++) {
        const char *rest = at == name || !is_word_character(at[-1]) ? text_after(at, word) : NULL;
        if (rest && !is_word_character(*rest))
            return true;
    }
    return false;
}

static bool is_selected(const struct capture *capture, size_t channel)
{
    for (size_t i = 0; i < capture->selected_count; i++)
        if (capture->selected[i].channel == channel)
            return true;
    return false;
}

static bool fail_with_channels(const struct mapping *mapping, const char *problem)
{
    const struct capture *capture = mapping->capture;
    struct text list = {0};
    for (size_t i = 0; i < capture->channel_count && i < MAX_LISTED_CHANNELS; i++)
        text_add(&list, "%s%s", i ? ", " : "", leaf_of(capture->channels[i].name));
    error_set(mapping->error, "%s; the channels are %s%s", problem,
              list.length ? list.chars : "none",
              capture->channel_count > MAX_LISTED_CHANNELS ? " and more" : "");
    error_locate(mapping->error, capture->name, 0);
    text_free(&list);
    return false;
}

static bool select_wire(struct mapping *mapping, struct wired_pin pin, struct capture_wire wire)
{
    struct capture *capture = mapping->capture;
    for (size_t i = 0; i < capture->selected_count; i++) {
        const struct wired_pin other = mapping->replay->pins[i];
        if (other.name == pin.name && (other.chip == pin.chip || pin.name < SEGSIM_PIN_CE))
            return FAIL(mapping->error, "--map: a pin is given twice");
        if (pin.name <= SEGSIM_PIN_MOSI && capture->selected[i].channel == wire.channel &&
            capture->selected[i].bit == wire.bit)
            return FAIL(mapping->error, "--map: %.40s is given for two pins",
                        capture->channels[wire.channel].name);
    }
    if (capture->selected_count == CAPTURE_MAX_SELECTED)
        return FAIL(mapping->error, "at most %d channels can be replayed", CAPTURE_MAX_SELECTED);
    mapping->replay->pins[capture->selected_count] = pin;
    capture->selected[capture->selected_count++] = wire;
    return true;
}

/* By name. */

/* A dot in a scope's own name may be typed as an underscore. */
static bool ends_loosely_with(const char *full, const char *name)
{
    if (strlen(name) > strlen(full))
        return false;
    for (full += strlen(full) - strlen(name); *name; full++, name++)
        if (to_lower(*full) != to_lower(*name) && !(*full == '.' && *name == '_'))
            return false;
    return true;
}

/* As C1 is in "C1 in V", "C1 (V)" and "C1V". */
static bool is_before_unit(const char *full, const char *name)
{
    static const char *const units[] = {"V", "in V", "(V)", "[V]", "in mV", "(mV)", "[mV]", NULL};
    const char *rest = text_after(full, name);
    return rest && text_find(rest + strspn(rest, " _"), units) >= 0;
}

static size_t find_ending(const struct capture *capture, const char *name,
                          bool (*ends_with)(const char *full, const char *name))
{
    for (size_t i = 0; i < capture->channel_count; i++) {
        const char *full = capture->channels[i].name;
        const size_t scopes = strlen(full) - strlen(name);
        if (ends_with(full, name) && (scopes == 0 || full[scopes - 1] == '.'))
            return i;
    }
    return NONE;
}

static size_t find_named(const struct capture *capture, const char *name)
{
    size_t found = find_ending(capture, name, text_ends_with);
    if (found == NONE && strchr(name, '.'))
        found = find_ending(capture, name, ends_loosely_with);
    for (size_t i = 0; found == NONE && i < capture->channel_count; i++)
        found = is_before_unit(capture->channels[i].name, name) ? i : NONE;
    return found;
}

/* Analysers call the same channel 3, D3, Channel 3 or Channel_3. */
static size_t find_numbered(const struct capture *capture, const char *name)
{
    static const char *const prefixes[] = {"",   "D", "Channel ", "Channel_",
                                           "CH", "C", "DIO ",     "DIO"};
    const char *number = name + strcspn(name, "0123456789");
    bool plain = false;
    for (size_t i = 0; i < COUNT_OF(prefixes); i++)
        plain |= text_after(name, prefixes[i]) == number;
    for (size_t i = 0; plain && i < COUNT_OF(prefixes); i++) {
        char other[64];
        snprintf(other, sizeof other, "%s%.20s", prefixes[i], number);
        if (find_named(capture, other) != NONE)
            return find_named(capture, other);
    }
    return NONE;
}

static bool find_wire(struct mapping *mapping, char *name, struct capture_wire *wire)
{
    const struct capture *capture = mapping->capture;
    char *bracket = strrchr(name, '[');
    const char *index = bracket ? bracket + 1 : "";
    char problem[160];
    snprintf(problem, sizeof problem, "there is no one-bit channel '%.60s'", name);
    *wire = (struct capture_wire){find_named(capture, name), 0};
    if (wire->channel == NONE)
        wire->channel = find_numbered(capture, name);
    if (wire->channel != NONE && capture->channels[wire->channel].width == 1)
        return true;
    if (!bracket || !text_take_number(&index, &wire->bit) || strcmp(index, "]") != 0)
        return fail_with_channels(mapping, problem);
    *bracket = '\0';
    wire->channel = find_named(capture, name);
    if (wire->channel == NONE)
        return fail_with_channels(mapping, problem);
    const struct capture_channel *vector = &capture->channels[wire->channel];
    wire->bit =
        vector->left >= vector->right ? wire->bit - vector->right : vector->right - wire->bit;
    return wire->bit < vector->width || fail_with_channels(mapping, problem);
}

static bool take_assignment(struct mapping *mapping, char *assignment)
{
    char *equals = strchr(assignment, '=');
    struct wired_pin pin;
    struct capture_wire wire;
    if (!equals)
        return FAIL(mapping->error, "--map: expected PIN=CHANNEL, as in scl=D0,sda=D1, not '%.40s'",
                    assignment);
    *equals = '\0';
    segsim_board *board = mapping->replay->board;
    if (segsim_find_pin(board, text_trim(assignment), &pin.name, &pin.chip) != SEGSIM_OK)
        return FAIL(mapping->error, "--map: %s", segsim_error(board));
    if (pin.name == SEGSIM_PIN_SYNC)
        return FAIL(mapping->error,
                    "--map: SYNC is made by the modelled chips, and cannot be replayed");
    mapping->decided |= 1U << pin.name;
    char *channel = text_trim(equals + 1);
    return text_equal(channel, "none") ||
           (find_wire(mapping, channel, &wire) && select_wire(mapping, pin, wire));
}

static bool take_map(struct mapping *mapping, const char *map)
{
    while (*map) {
        char assignment[256];
        text_take_field(&map, ',', assignment, sizeof assignment);
        if (!take_assignment(mapping, assignment))
            return false;
    }
    return true;
}

/* By the usual names. */

/* The same name may be in several scopes. If different names have the word, none is taken. */
static size_t find_usual(const struct capture *capture, const char *word, bool whole)
{
    size_t found = NONE;
    for (size_t i = 0; i < capture->channel_count; i++) {
        const char *leaf = leaf_of(capture->channels[i].name);
        if (capture->channels[i].width != 1 || is_selected(capture, i) ||
            !(whole ? text_equal(leaf, word) : has_word(leaf, word)))
            continue;
        if (found != NONE && !text_equal(leaf, leaf_of(capture->channels[found].name)))
            return NONE;
        found = found == NONE ? i : found;
    }
    return found;
}

static size_t find_any(const struct capture *capture, const char *const *words)
{
    size_t channel = NONE;
    for (; *words && channel == NONE; words++)
        for (int whole = 1; whole >= 0 && channel == NONE; whole--)
            channel = find_usual(capture, *words, whole);
    return channel;
}

static bool any_takes_words(const struct mapping *mapping)
{
    return replay_takes_words(mapping->replay, SEGSIM_ALL_CHIPS);
}

static bool guess(struct mapping *mapping, struct wired_pin pin)
{
    size_t channel =
        any_takes_words(mapping) ? find_any(mapping->capture, names_for_words[pin.name]) : NONE;
    if (channel == NONE)
        channel = find_any(mapping->capture, usual_names[pin.name]);
    return channel == NONE || select_wire(mapping, pin, (struct capture_wire){channel, 0});
}

static size_t count_named(const struct capture *capture, const char *name)
{
    size_t count = 0;
    for (size_t i = 0; i < capture->channel_count; i++)
        count += text_equal(capture->channels[i].name, name);
    return count;
}

/* segsim's own dumps have lcd.rst and ce_lcd. sigrok drops the scopes, and leaves rst, rst... */
static bool guess_for_chips(struct mapping *mapping, enum segsim_pin name, bool *first_has_one)
{
    const segsim_board *board = mapping->replay->board;
    const char *word = segsim_pin_name(name);
    bool is_first = true;
    for (size_t i = 0; i < segsim_chip_count(board); i++) {
        const char *chip = segsim_chip_string(board, i, SEGSIM_CHIP_NAME);
        char own[64];
        if (!segsim_has_pin(board, name, i))
            continue;
        snprintf(own, sizeof own, name == SEGSIM_PIN_CE ? "%s_%s" : "%s.%s",
                 name == SEGSIM_PIN_CE ? word : chip, name == SEGSIM_PIN_CE ? chip : word);
        const size_t channel = count_named(mapping->capture, word) > 1
                                   ? find_usual(mapping->capture, word, true)
                                   : find_named(mapping->capture, own);
        const bool found = channel != NONE && !is_selected(mapping->capture, channel);
        *first_has_one |= found && (is_first || name != SEGSIM_PIN_CE);
        is_first = false;
        if (found &&
            !select_wire(mapping, (struct wired_pin){name, i}, (struct capture_wire){channel, 0}))
            return false;
    }
    return true;
}

static bool guess_pin(struct mapping *mapping, enum segsim_pin name)
{
    const segsim_board *board = mapping->replay->board;
    size_t first = 0;
    while (first < segsim_chip_count(board) && !segsim_has_pin(board, name, first))
        first++;
    bool done = first == segsim_chip_count(board) || bit(mapping->decided, name);
    /* With SDIO recorded, any other data line belongs to another device. */
    if (name == SEGSIM_PIN_MOSI && !done) {
        const size_t sdio = channels_find(mapping->replay, SEGSIM_PIN_SDIO);
        const char *found =
            sdio == NONE
                ? ""
                : mapping->capture->channels[mapping->capture->selected[sdio].channel].name;
        done = has_word(found, "sdio") ||
               (any_takes_words(mapping) && *found && !has_word(found, "miso"));
    }
    if (!done && name >= SEGSIM_PIN_CE && !guess_for_chips(mapping, name, &done))
        return false;
    return done || guess(mapping,
                         (struct wired_pin){name, name > SEGSIM_PIN_CE ? SEGSIM_ALL_CHIPS : first});
}

static bool guess_pins(struct mapping *mapping)
{
    for (unsigned name = 0; name <= SEGSIM_PIN_INH; name++)
        if (name != SEGSIM_PIN_SYNC && !guess_pin(mapping, name))
            return false;
    return true;
}

size_t channels_find(const struct capture_replay *replay, enum segsim_pin name)
{
    for (size_t i = 0; i < replay->capture->selected_count; i++)
        if (replay->pins[i].name == name)
            return i;
    return NONE;
}

static bool has(const struct mapping *mapping, enum segsim_pin name)
{
    return channels_find(mapping->replay, name) != NONE;
}

static bool has_a_bus(const struct mapping *mapping)
{
    const bool i2c = has(mapping, SEGSIM_PIN_SCL) && has(mapping, SEGSIM_PIN_SDA);
    const bool spi = has(mapping, SEGSIM_PIN_SCK) && has(mapping, SEGSIM_PIN_CE) &&
                     (has(mapping, SEGSIM_PIN_SDIO) || has(mapping, SEGSIM_PIN_MOSI));
    return i2c || spi;
}

static bool fail_without_bus(const struct mapping *mapping)
{
    return fail_with_channels(
        mapping, segsim_has_pin(mapping->replay->board, SEGSIM_PIN_SDA, SEGSIM_ALL_CHIPS)
                     ? "cannot tell which channels are SCL and SDA: name "
                       "them, as in --map scl=D0,sda=D1"
                 : any_takes_words(mapping)
                     ? "cannot tell which channels are CS, WR and DATA: name "
                       "them, as in --map cs=D0,wr=D1,data=D2,rd=D3"
                     : "cannot tell which channels are SCL, SDIO and CE: "
                       "name them, as in --map scl=D0,sdio=D1,ce=D2");
}

/* By decoding. */

/* Takes the next wire from a list such as "wr=1,data=2". */
static struct capture_wire take_decoded(const char **list, char *pin, size_t size)
{
    char index[24];
    text_take_field(list, '=', pin, size);
    text_take_field(list, ',', index, sizeof index);
    return (struct capture_wire){strtoul(index, NULL, 10), 0};
}

/* What --map has decided stays. Returns false if the traffic contradicts that. */
static bool select_decoded(struct mapping *mapping, const char *list)
{
    const unsigned mapped = mapping->decided;
    while (*list) {
        char name[64];
        struct wired_pin pin;
        const struct capture_wire wire = take_decoded(&list, name, sizeof name);
        segsim_find_pin(mapping->replay->board, name, &pin.name, &pin.chip);
        mapping->decided |=
            1U << pin.name | (pin.name == SEGSIM_PIN_SDIO ? 1U << SEGSIM_PIN_MOSI : 0);
        const bool is_mapped = bit(mapped, pin.name) && !strchr(name, '.');
        if (!is_mapped && !is_selected(mapping->capture, wire.channel) &&
            !select_wire(mapping, pin, wire))
            return false;
    }
    return has_a_bus(mapping);
}

static bool fail_with_map(const struct mapping *mapping, const char *list)
{
    struct text map = {0};
    while (*list) {
        char name[64];
        const struct capture_wire wire = take_decoded(&list, name, sizeof name);
        text_add(&map, "%s=%s%s", name, leaf_of(mapping->capture->channels[wire.channel].name),
                 *list ? "," : "");
    }
    error_set(mapping->error,
              "the channels were found from their traffic, but a pipe cannot be read twice; give "
              "--map '%s'",
              text_chars(&map));
    error_locate(mapping->error, mapping->capture->name, 0);
    text_free(&map);
    return false;
}

static bool decode(struct mapping *mapping, const char *path, const struct replay_options *options)
{
    bool is_used_up = false;
    const int outcome = decoding_find_wires(mapping->replay, path, options, &is_used_up);
    const char *list = segsim_wiring_string(mapping->replay->board, SEGSIM_WIRING_LIST);
    if (outcome == SEGSIM_WIRING_TOO_MANY)
        return fail_with_channels(mapping, "the traffic is for more chips than the board has: give "
                                           "a --chip for each, or name one's channels with --map");
    if (outcome == SEGSIM_WIRING_FOUND && is_used_up)
        return fail_with_map(mapping, list);
    return (outcome == SEGSIM_WIRING_FOUND && select_decoded(mapping, list)) ||
           fail_without_bus(mapping);
}

static void note_mapping(struct capture_replay *replay, bool is_decoded)
{
    const struct capture *capture = replay->capture;
    const bool four_wires = channels_find(replay, SEGSIM_PIN_MOSI) != NONE;
    text_add(&replay->capture->notes, "channels%s:", is_decoded ? ", by their traffic" : "");
    for (size_t i = 0; i < capture->selected_count; i++) {
        const struct capture_channel *channel = &capture->channels[capture->selected[i].channel];
        const enum segsim_pin name = replay->pins[i].name;
        text_add(&replay->capture->notes, "%s %s=%s", i ? "," : "",
                 name == SEGSIM_PIN_SDIO && four_wires ? "miso" : segsim_pin_name(name),
                 leaf_of(channel->name));
        if (channel->width > 1)
            text_add(&replay->capture->notes, "[%u]",
                     channel->left >= channel->right ? channel->right + capture->selected[i].bit
                                                     : channel->right - capture->selected[i].bit);
    }
    text_add(&replay->capture->notes, "\n");
}

bool channels_map(struct capture_replay *replay, const char *path,
                  const struct replay_options *options, struct error *error)
{
    struct mapping mapping = {replay, replay->capture, error, 0};
    for (const char *const *maps = options->maps; *maps; maps++)
        if (!take_map(&mapping, *maps))
            return false;
    const size_t mapped_count = replay->capture->selected_count;
    if (!guess_pins(&mapping))
        return false;
    /* Names that make no whole bus may be misleading, so the traffic decides first. */
    const bool needs_decoding = !has_a_bus(&mapping);
    if (needs_decoding) {
        replay->capture->selected_count = mapped_count;
        if (!decode(&mapping, path, options) || !guess_pins(&mapping))
            return false;
    }
    note_mapping(replay, needs_decoding);
    return true;
}
