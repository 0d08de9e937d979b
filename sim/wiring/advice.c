#include "sim/wiring/advice.h"

#include <stdio.h>

static const struct pin_track *track_at(const struct wire_search *search, int track)
{
    return &search->log->tracks[track];
}

static const char *name_of(const struct wire_search *search, int track)
{
    return track_at(search, track)->name;
}

struct pin_words {
    char text[sizeof "pin " + sizeof((struct pin_track *)NULL)->name];
};

/* In a sentence, a pin that has only a number needs the word before it. */
static struct pin_words words_for(const struct wire_search *search, int track)
{
    struct pin_words words;
    const char *name = name_of(search, track);
    snprintf(words.text, sizeof words.text, "%s%s", is_digit(*name) ? "pin " : "", name);
    return words;
}

static unsigned count_on_spi(const struct chips *chips)
{
    unsigned count = 0;
    for (unsigned i = 0; i < chips->count; i++)
        count += chip_bus(chips->at[i]) == BUS_SPI;
    return count;
}

/* Lists of wires. */

/* A run that is made for the search has the user's own wires already, so those are left out. */
static void add_wire(struct text *list, const struct wire_search *search, const char *word,
                     struct pin pin, int track)
{
    const struct chips *chips = search_chips(search);
    const bool needs_chip = pin.name == PIN_CE && count_on_spi(chips) > 1;
    if (track_at(search, track)->is_boards_own ||
        (search->mcu->is_wire_search && search_is_given(search, pin)))
        return;
    text_add(list, "%s%s%s%s=%s", list->length ? "," : "",
             needs_chip ? chips->at[pin.chip]->name : "", needs_chip ? "." : "", word,
             name_of(search, track));
}

static void add_i2c_wires(struct text *list, const struct wire_search *search,
                          const struct i2c_trial *bus)
{
    add_wire(list, search, "scl", pin_of_chip(PIN_SCL, 0), bus->scl);
    add_wire(list, search, "sda", pin_of_chip(PIN_SDA, 0), bus->sda);
}

/* A pin that goes on driving while the chip answers must reach SDIO through a resistor. */
static void add_spi_bus(struct text *list, const struct wire_search *search,
                        const struct spi_trial *bus)
{
    const bool has_words = pin_first_chip(search_chips(search), PIN_RD) != NULL;
    const struct pin_track *data = track_at(search, bus->data);
    const bool is_mosi = data->is_by_controller || (bus->reads && !data->was_released);
    add_wire(list, search, has_words ? "wr" : "sck", pin_of_chip(PIN_SCK, 0), bus->clock);
    add_wire(list, search,
             has_words ? "data"
             : is_mosi ? "mosi"
                       : "sdio",
             pin_of_chip(PIN_SDIO, 0), bus->data);
}

static void add_select(struct text *list, const struct wire_search *search, const struct chip *chip,
                       const struct spi_trial *bus)
{
    add_wire(list, search, chip_takes_words(chip) ? "cs" : "ce", pin_of_chip(PIN_CE, chip->index),
             bus->select);
}

static void add_selects_and_strobe(struct text *list, const struct wire_search *search)
{
    const struct chips *chips = search_chips(search);
    for (unsigned i = 0; i < chips->count; i++)
        if (search->spi_of_chip[i] >= 0)
            add_select(list, search, chips->at[i], &search->spi[search->spi_of_chip[i]]);
    if (search->read_strobe != NO_TRACK)
        add_wire(list, search, "rd", pin_of_chip(PIN_RD, SEGSIM_ALL_CHIPS), search->read_strobe);
}

/* How the present wires compare. */

static bool i2c_is_wired(const struct wire_search *search, const struct i2c_trial *bus)
{
    return search_is_wired(search, bus->scl, pin_of_chip(PIN_SCL, 0)) &&
           search_is_wired(search, bus->sda, pin_of_chip(PIN_SDA, 0));
}

/* While SCK has no wire, a host joins the controller that first sends to a selected chip. */
static bool spi_bus_is_wired(const struct wire_search *search, const struct spi_trial *bus)
{
    const struct pin clock = pin_of_chip(PIN_SCK, 0);
    return (track_at(search, bus->clock)->is_by_controller && !search_wire_of(search, clock)) ||
           (search_is_wired(search, bus->clock, clock) &&
            search_is_wired(search, bus->data, pin_of_chip(PIN_SDIO, 0)));
}

static const struct chip *first_silent_on_i2c(const struct chips *chips)
{
    for (unsigned i = 0; i < chips->count; i++)
        if (chip_bus(chips->at[i]) == BUS_I2C && !chips->at[i]->history.was_addressed)
            return chips->at[i];
    return NULL;
}

/* Whether the chip gets traffic that makes sense, by its wires or from the host's own controller.
 */
static bool is_served(const struct wire_search *search, const struct chip *chip)
{
    const struct pin enable = pin_of_chip(PIN_CE, chip->index);
    for (const struct spi_trial *bus = search->spi; bus < search->spi + search->spi_count; bus++)
        if (spi_bus_is_wired(search, bus) && search_is_wired(search, bus->select, enable))
            return true;
    /* It may have begun later than the recording reaches. */
    return chip->history.was_enabled && chip->history.ram_was_written &&
           (!search_wire_of(search, enable) ||
            (search_is_given(search, enable) && !chip->history.has_ignored));
}

static const struct chip *first_unserved(const struct wire_search *search)
{
    const struct chips *chips = search_chips(search);
    for (unsigned i = 0; i < chips->count; i++)
        if (search->spi_of_chip[i] >= 0 && !is_served(search, chips->at[i]))
            return chips->at[i];
    return NULL;
}

static bool lacks_read_strobe(const struct wire_search *search)
{
    return search->read_strobe != NO_TRACK &&
           search->spi_count <= count_on_spi(search_chips(search)) &&
           !search_wire_of(search, pin_of_chip(PIN_RD, SEGSIM_ALL_CHIPS));
}

/* The messages. */

static void add_option(struct text *message, const char *before, struct text *list)
{
    text_add(message, "%s--wire %s", before, text_chars(list));
    message->failed |= list->failed;
    text_free(list);
}

static void say_two_i2c_buses(struct text *message, const struct wire_search *search)
{
    text_add(message, "the firmware drives two chips, each on an I2C bus of its own, and a board "
                      "has one bus; choose a chip with");
    for (size_t i = 0; i < 2; i++) {
        struct text list = {0};
        add_i2c_wires(&list, search, &search->i2c[i]);
        add_option(message, i ? " or with " : " ", &list);
    }
}

static void say_too_many_on_spi(struct text *message, const struct wire_search *search)
{
    static const char *const numbers[] = {"two", "three", "four"};
    const struct chip *chip = chips_first_on(search_chips(search), BUS_SPI);
    const bool is_shared = search->shared_count == search->spi_count;
    if (search->spi_count - 2 < COUNT_OF(numbers))
        text_add(message, "the firmware drives %s chips", numbers[search->spi_count - 2]);
    else
        text_add(message, "the firmware drives %zu chips", search->spi_count);
    for (size_t i = 0; is_shared && i < search->spi_count; i++)
        text_add(message, "%s%s",
                 i == 0                      ? ", selected by "
                 : i + 1 < search->spi_count ? ", "
                                             : " and ",
                 words_for(search, search->spi[i].select).text);
    if (is_shared)
        text_add(message, ", and the board has %u; give a --chip for each and --wire auto, or",
                 count_on_spi(search_chips(search)));
    else
        text_add(message, ", not all on one bus, and a board has one bus;");
    text_add(message, " choose a chip with");
    for (size_t i = 0; i < (is_shared ? 1 : 2); i++) {
        const struct spi_trial *bus = &search->spi[i ? search->shared_count : 0];
        struct text list = {0};
        add_spi_bus(&list, search, bus);
        add_select(&list, search, chip, bus);
        add_option(message, i ? " or with " : " ", &list);
    }
}

static void say_i2c_pins(struct text *message, const struct wire_search *search)
{
    const struct i2c_trial *bus = search->i2c;
    if (search_is_wired(search, bus->scl, pin_of_chip(PIN_SDA, 0)) &&
        search_is_wired(search, bus->sda, pin_of_chip(PIN_SCL, 0)))
        text_add(message,
                 "SDA and SCL are swapped: the firmware's clock is on %s, which is wired to SDA; "
                 "swap the two pins in the firmware, or if the board is wired so, give",
                 words_for(search, bus->scl).text);
    else
        text_add(message,
                 "the firmware addresses %s by I2C on %s and %s, which are not wired as that bus; "
                 "if they are its pins, give",
                 bus->to_chips ? "the display" : "a device of the board",
                 words_for(search, bus->scl).text, words_for(search, bus->sda).text);
}

static void say_spi_pins(struct text *message, const struct wire_search *search,
                         const struct chip *chip)
{
    const struct spi_trial *bus = &search->spi[search->spi_of_chip[chip->index]];
    text_add(message,
             "the traffic that %s selects makes sense to %s (%s), which is not wired to get it; if "
             "that is the display's%s, give",
             words_for(search, bus->select).text, chip->name, chip->part->name,
             search->shared_count > 1 ? ", and the chips are in the order of their first use" : "");
}

static void advise_wires(struct text *message, const struct wire_search *search, bool i2c_is_amiss)
{
    const struct chip *unserved = first_unserved(search);
    const struct pin_track *clock = unserved ? track_at(search, search->spi->clock) : NULL;
    struct text list = {0};
    if (unserved)
        say_spi_pins(message, search, unserved);
    else if (i2c_is_amiss)
        say_i2c_pins(message, search);
    else if (lacks_read_strobe(search))
        text_add(message, "the firmware reads the display with %s as RD, which is not wired; add",
                 words_for(search, search->read_strobe).text);
    else
        return;
    if (i2c_is_amiss)
        add_i2c_wires(&list, search, search->i2c);
    if (clock && !(clock->is_by_controller && spi_bus_is_wired(search, search->spi)))
        add_spi_bus(&list, search, search->spi);
    if (unserved)
        add_selects_and_strobe(&list, search);
    else if (lacks_read_strobe(search))
        add_wire(&list, search, "rd", pin_of_chip(PIN_RD, SEGSIM_ALL_CHIPS), search->read_strobe);
    add_option(message, " ", &list);
}

static bool is_a_displays_address(unsigned address)
{
    for (const struct part *part = parts; part < parts + part_count; part++)
        if (part->i2c_address && (address == part->i2c_address || address == part->i2c_address + 1))
            return true;
    return false;
}

/* For a chip that was never addressed. It says nothing if no pins have moved like a bus. */
static void say_no_sense(struct text *message, const struct wire_search *search,
                         const struct chip *chip)
{
    const struct i2c_trial *i2c = &search->other_i2c;
    const struct spi_trial *spi = &search->other_spi;
    const bool is_on_i2c = chip_bus(chip) == BUS_I2C;
    const bool has_i2c = i2c->other_address || search->i2c_count;
    if (is_on_i2c && i2c->other_address && !i2c_is_wired(search, i2c) &&
        !track_at(search, i2c->scl)->is_by_controller)
        text_add(message,
                 "no pins carry traffic for %s (%s) at %02Xh: the I2C with SCL on %s and SDA on %s "
                 "is for %02Xh; check the address, and the chip's keys",
                 chip->name, chip->part->name, chip->i2c_address, words_for(search, i2c->scl).text,
                 words_for(search, i2c->sda).text, i2c->other_address);
    else if (is_on_i2c ? spi->data_moves && !has_i2c : is_a_displays_address(i2c->other_address))
        text_add(message,
                 "the traffic is on %s, but %s (%s) is on %s; use that bus, or the part or "
                 "strapping for the other, which 'segsim list' has",
                 is_on_i2c ? "SPI" : "I2C", chip->name, chip->part->name,
                 is_on_i2c ? "I2C" : "SPI");
    else if (!is_on_i2c && spi->data_moves)
        text_add(message,
                 "%s and %s move like a clock and a chip select, but no choice of pins gives "
                 "traffic that makes sense to %s (%s); check the part, or name the pins with "
                 "--wire to see what the chip objects to",
                 words_for(search, spi->clock).text, words_for(search, spi->select).text,
                 chip->name, chip->part->name);
}

/* The outcome. */

static bool has_pins(const struct wire_search *search, const struct chip *chip)
{
    if (chip_bus(chip) == BUS_SPI)
        return search->spi_of_chip[chip->index] >= 0 || is_served(search, chip);
    return (search->i2c_count > 0 && search->i2c->to_chips) || chip->history.was_addressed ||
           chip_bus(chip) == BUS_NONE;
}

static const struct chip *first_without_pins(const struct wire_search *search)
{
    const struct chips *chips = search_chips(search);
    for (unsigned i = 0; i < chips->count; i++)
        if (!has_pins(search, chips->at[i]))
            return chips->at[i];
    return NULL;
}

/* Wires for I2C would cut off a second controller, which by default shares the board's bus. */
static void list_wires(struct text *list, const struct wire_search *search, bool i2c_is_amiss)
{
    if (i2c_is_amiss || (search->i2c_count && search->i2c->to_chips && !search->has_second_i2c_bus))
        add_i2c_wires(list, search, search->i2c);
    if (search->spi_count > 0)
        add_spi_bus(list, search, search->spi);
    add_selects_and_strobe(list, search);
}

static enum segsim_wiring advise(struct wiring_advice *advice, const struct wire_search *search)
{
    const struct chips *chips = search_chips(search);
    const struct chip *missing = first_without_pins(search);
    const bool i2c_is_amiss =
        search->i2c_count > 0 && !i2c_is_wired(search, search->i2c) &&
        (search->i2c->to_chips ? first_silent_on_i2c(chips) != NULL
                               : !devices_were_addressed(&search->mcu->pins->devices));
    const bool has_too_many_on_spi =
        search->spi_count > count_on_spi(chips) || search->spi_count > search->shared_count;
    if (i2c_is_amiss && search->i2c_count > 1)
        say_two_i2c_buses(&advice->message, search);
    else if (has_too_many_on_spi && first_unserved(search))
        say_too_many_on_spi(&advice->message, search);
    if (advice->message.length > 0)
        return SEGSIM_WIRING_TOO_MANY;
    list_wires(&advice->wires, search, i2c_is_amiss);
    advise_wires(&advice->message, search, i2c_is_amiss);
    if (!missing)
        return SEGSIM_WIRING_FOUND;
    if (advice->wires.length > 0)
        return SEGSIM_WIRING_PARTIAL;
    if (!missing->history.was_addressed || search->mcu->is_wire_search)
        say_no_sense(&advice->message, search, missing);
    return advice->message.length > 0 ? SEGSIM_WIRING_NO_SENSE : SEGSIM_WIRING_NO_BUS;
}

/* Whether every chip, and a device if there are any, gets its traffic by the present wires. */
static bool all_are_served(const struct wire_search *search)
{
    const struct chips *chips = search_chips(search);
    const struct devices *devices = &search->mcu->pins->devices;
    for (unsigned i = 0; i < chips->count; i++)
        if (chip_bus(chips->at[i]) == BUS_SPI && !is_served(search, chips->at[i]))
            return false;
    return !first_silent_on_i2c(chips) && (devices->count == 0 || devices_were_addressed(devices));
}

/* Trying every pin in every role is slow, so the present wires are tried first. */
void advice_make(struct wiring_advice *advice, const struct pin_log *log, const struct mcu *mcu)
{
    struct wire_search search = {
        .log = log, .mcu = mcu, .tries_only_wires = mcu->is_there && !mcu->is_wire_search};
    search_run(&search);
    if (search.tries_only_wires && !all_are_served(&search)) {
        search = (struct wire_search){.log = log, .mcu = mcu};
        search_run(&search);
    }
    text_clear(&advice->wires);
    text_clear(&advice->message);
    advice->outcome = advise(advice, &search);
}

void advice_free(struct wiring_advice *advice)
{
    text_free(&advice->wires);
    text_free(&advice->message);
}
