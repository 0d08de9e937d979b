#include "frontends/mcu/wiring.h"

#include "frontends/common/board_error.h"

#include <string.h>

const struct wire *wiring_at(const struct wiring *wiring, struct gpio gpio)
{
    for (size_t i = 0; i < wiring->count; i++)
        if (gpio_equal(wiring->wires[i].gpio, gpio))
            return &wiring->wires[i];
    return NULL;
}

bool wiring_uses(const struct wiring *wiring, struct gpio gpio)
{
    return wiring_at(wiring, gpio) || supplies_hang_on(&wiring->supplies, gpio);
}

bool wiring_joins(const struct wiring *wiring, struct gpio gpio, enum segsim_pin pin)
{
    const struct wire *wire = wiring_at(wiring, gpio);
    return wire && wire->pin == pin;
}

/* Whether a wire already does on the board what this one would. */
static bool has_like(const struct wiring *wiring, struct wire like)
{
    for (const struct wire *wire = wiring->wires; wire < wiring->wires + wiring->count; wire++)
        if (wire->pin == like.pin && wire->only_listens == like.only_listens &&
            (like.pin < SEGSIM_PIN_CE || wire->chip == like.chip))
            return true;
    return false;
}

bool wiring_drives(const struct wiring *wiring, enum segsim_pin pin)
{
    return has_like(wiring, (struct wire){.pin = pin});
}

static bool take_supply(struct wiring *wiring, const char *name, const char *place,
                        struct error *error)
{
    struct gpio gpio;
    if (!wiring->find_gpio(wiring->mcu, place, &gpio, error))
        return false;
    if (wiring_at(wiring, gpio))
        return FAIL(error, "%s is wired to two pins", place);
    return supplies_add(&wiring->supplies, wiring->board, name, gpio, error);
}

static bool take_assignment(struct wiring *wiring, char *assignment, struct error *error)
{
    char *equals = strchr(assignment, '=');
    if (!equals)
        return FAIL(error, "expected PIN=PORT, as in rst=PD2, not '%.40s'", assignment);
    *equals = '\0';
    const char *name = text_trim(assignment);
    const char *place = text_trim(equals + 1);
    if (is_supply_name(name))
        return take_supply(wiring, name, place, error);
    struct wire wire = {.only_listens = text_ends_with(name, "miso")};
    if (!worked(segsim_find_pin(wiring->board, name, &wire.pin, &wire.chip), wiring->board,
                error) ||
        !wiring->find_gpio(wiring->mcu, place, &wire.gpio, error))
        return false;
    if (wiring->count + 8 >= MAX_WIRES)
        return FAIL(error, "there are more than the limit of %d wires", MAX_WIRES - 8);
    if (has_like(wiring, wire))
        return FAIL(error, "%s is wired twice", name);
    const struct wire *other = wiring_at(wiring, wire.gpio);
    if (other ? wire.pin <= SEGSIM_PIN_CE || other->pin != wire.pin
              : wiring_uses(wiring, wire.gpio))
        return FAIL(error, "%s is wired to two pins", place);
    wiring->wires[wiring->count++] = wire;
    return true;
}

bool wiring_parse(struct wiring *wiring, const char *list, struct error *error)
{
    while (*list) {
        char assignment[256];
        text_take_field(&list, ',', assignment, sizeof assignment);
        if (!take_assignment(wiring, assignment, error))
            return false;
    }
    return true;
}

void wiring_add_default(struct wiring *wiring, enum segsim_pin pin, struct gpio gpio,
                        bool only_listens)
{
    struct wire wire = {pin, 0, gpio, only_listens};
    const size_t chips = segsim_chip_count(wiring->board);
    while (wire.chip < chips && !segsim_has_pin(wiring->board, pin, wire.chip))
        wire.chip++;
    if (wire.chip < chips && gpio.port && !has_like(wiring, wire) && !wiring_uses(wiring, gpio))
        wiring->wires[wiring->count++] = wire;
}

void wiring_describe(const struct wiring *wiring, struct text *text)
{
    for (const struct wire *wire = wiring->wires; wire < wiring->wires + wiring->count; wire++)
        text_add(text, "%s%s=P%c%u", text->length ? ", " : "",
                 wire->only_listens ? "miso" : segsim_pin_name(wire->pin), wire->gpio.port,
                 wire->gpio.bit);
}
