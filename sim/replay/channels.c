/* Decides which recorded channel is which pin: as the user says, or else by its usual names. */
#include "sim/replay/replay.h"

#include <stdio.h>
#include <string.h>

#define MAX_LISTED_CHANNELS 64
#define NONE SIZE_MAX

/* Best first. An analyser's CLK is the bus clock unless something else is. */
static const char *const usual_names[][10] = {
    [PIN_SCL] = {"scl", "sclk", "sck", "clk", "clock"},
    [PIN_SDA] = {"sda", "dat", "data"},
    [PIN_SCK] = {"sck", "sclk", "scl", "clk", "clock"},
    [PIN_SDIO] = {"sdio", "miso", "cipo", "poci"},
    [PIN_MOSI] = {"mosi", "copi", "pico", "sdi", "din", "sda", "dat", "data"},
    [PIN_CE] = {"ce", "cs", "ss", "nce", "ncs", "nss", "csn", "cen", "enable"},
    [PIN_RST] = {"rst", "reset", "nrst", "rstn", "nreset", "resetn"},
    [PIN_CLK] = {"oscclk", "clk"},
};

struct mapping {
    struct replay *replay;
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

static bool select_wire(struct mapping *mapping, struct pin pin, struct capture_wire wire)
{
    struct capture *capture = mapping->capture;
    for (size_t i = 0; i < capture->selected_count; i++) {
        const struct pin other = mapping->replay->wires[i].pin;
        if (other.name == pin.name && (other.device == pin.device || pin.name < PIN_CE))
            return FAIL(mapping->error, "--map: a pin is given twice");
        if (pin.name <= PIN_MOSI && capture->selected[i].channel == wire.channel &&
            capture->selected[i].bit == wire.bit)
            return FAIL(mapping->error, "--map: %.40s is given for two pins",
                        capture->channels[wire.channel].name);
    }
    if (capture->selected_count == CAPTURE_MAX_SELECTED)
        return FAIL(mapping->error, "at most %d channels can be replayed", CAPTURE_MAX_SELECTED);
    mapping->replay->wires[capture->selected_count] = (struct replay_wire){pin, LOGIC_FLOATING};
    capture->selected[capture->selected_count++] = wire;
    return true;
}

/* By name. */

static size_t find_named(const struct capture *capture, const char *name)
{
    for (size_t i = 0; i < capture->channel_count; i++) {
        const char *full = capture->channels[i].name;
        const size_t scopes = strlen(full) - strlen(name);
        if (text_ends_with(full, name) && (scopes == 0 || full[scopes - 1] == '.'))
            return i;
    }
    return NONE;
}

/* Analysers call the same channel 3, D3, Channel 3 or Channel_3. */
static size_t find_numbered(const struct capture *capture, const char *name)
{
    static const char *const prefixes[] = {"", "D", "Channel ", "Channel_", "CH"};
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
    struct pin pin;
    struct capture_wire wire;
    if (!equals)
        return FAIL(mapping->error, "--map: expected PIN=CHANNEL, as in scl=D0,sda=D1, not '%.40s'",
                    assignment);
    *equals = '\0';
    if (!pins_find(mapping->replay->board, text_trim(assignment), PIN_TO_DRIVE, &pin))
        return FAIL(mapping->error, "--map: %s", mapping->error->text);
    if (pin.name == PIN_SYNC)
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

/* By custom. */

/* A whole name may recur from scope to scope. A mere word must be in one name only, to be sure. */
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

static bool guess(struct mapping *mapping, struct pin pin)
{
    size_t channel = NONE;
    for (const char *const *word = usual_names[pin.name]; *word && channel == NONE; word++)
        for (int whole = 1; whole >= 0 && channel == NONE; whole--)
            channel = find_usual(mapping->capture, *word, whole);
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
static bool guess_for_chips(struct mapping *mapping, enum pin_name name, bool *first_has_one)
{
    const struct segsim_board *board = mapping->replay->board;
    const char *word = pin_word(name);
    bool is_first = true;
    for (unsigned i = 0; i < board->device_count; i++) {
        char own[64];
        if (!device_has_pin(board->devices[i], name))
            continue;
        snprintf(own, sizeof own, name == PIN_CE ? "%s_%s" : "%s.%s",
                 name == PIN_CE ? word : board->devices[i]->name,
                 name == PIN_CE ? board->devices[i]->name : word);
        const size_t channel = count_named(mapping->capture, word) > 1
                                   ? find_usual(mapping->capture, word, true)
                                   : find_named(mapping->capture, own);
        const bool found = channel != NONE && !is_selected(mapping->capture, channel);
        *first_has_one |= found && (is_first || name != PIN_CE);
        is_first = false;
        if (found && !select_wire(mapping, (struct pin){(uint8_t)name, (uint8_t)i},
                                  (struct capture_wire){channel, 0}))
            return false;
    }
    return true;
}

static bool guess_pin(struct mapping *mapping, enum pin_name name)
{
    const struct segsim_board *board = mapping->replay->board;
    const struct device *device = pins_first_device(board, name);
    bool done = !device || bit(mapping->decided, name);
    /* With SDIO recorded, another data line is somebody else's. */
    if (name == PIN_MOSI && !done) {
        const size_t sdio = replay_find_wire(mapping->replay, PIN_SDIO);
        done = sdio != NONE &&
               has_word(mapping->capture->channels[mapping->capture->selected[sdio].channel].name,
                        "sdio");
    }
    if (!done && name >= PIN_CE && !guess_for_chips(mapping, name, &done))
        return false;
    return done ||
           guess(mapping, (struct pin){(uint8_t)name,
                                       (uint8_t)(name > PIN_CE ? ALL_DEVICES : device->index)});
}

size_t replay_find_wire(const struct replay *replay, enum pin_name name)
{
    for (size_t i = 0; i < replay->capture->selected_count; i++)
        if (replay->wires[i].pin.name == name)
            return i;
    return NONE;
}

static bool has(const struct mapping *mapping, enum pin_name name)
{
    return replay_find_wire(mapping->replay, name) != NONE;
}

static bool check_buses(const struct mapping *mapping)
{
    const bool i2c = has(mapping, PIN_SCL) && has(mapping, PIN_SDA);
    const bool spi = has(mapping, PIN_SCK) && has(mapping, PIN_CE) &&
                     (has(mapping, PIN_SDIO) || has(mapping, PIN_MOSI));
    return i2c || spi ||
           fail_with_channels(mapping, mapping->replay->board->i2c.chip_count
                                           ? "cannot tell which channels are SCL and SDA: name "
                                             "them, as in --map scl=D0,sda=D1"
                                           : "cannot tell which channels are SCL, SDIO and CE: "
                                             "name them, as in --map scl=D0,sdio=D1,ce=D2");
}

static void note_mapping(struct replay *replay)
{
    const struct capture *capture = replay->capture;
    const bool four_wires = replay_find_wire(replay, PIN_MOSI) != NONE;
    text_add(&replay->notes, "channels:");
    for (size_t i = 0; i < capture->selected_count; i++) {
        const struct capture_channel *channel = &capture->channels[capture->selected[i].channel];
        const enum pin_name name = replay->wires[i].pin.name;
        text_add(&replay->notes, "%s %s=%s", i ? "," : "",
                 name == PIN_SDIO && four_wires ? "miso" : pin_word(name), leaf_of(channel->name));
        if (channel->width > 1)
            text_add(&replay->notes, "[%u]",
                     channel->left >= channel->right ? channel->right + capture->selected[i].bit
                                                     : channel->right - capture->selected[i].bit);
    }
    text_add(&replay->notes, "\n");
}

bool replay_map_channels(struct replay *replay, const char *const *maps)
{
    struct mapping mapping = {replay, replay->capture, &replay->board->error, 0};
    for (; *maps; maps++)
        if (!take_map(&mapping, *maps))
            return false;
    for (unsigned name = 0; name <= PIN_CLK; name++)
        if (!guess_pin(&mapping, name))
            return false;
    note_mapping(replay);
    replay->board->monitor.reads_unrecorded = has(&mapping, PIN_MOSI) && !has(&mapping, PIN_SDIO);
    return check_buses(&mapping);
}
