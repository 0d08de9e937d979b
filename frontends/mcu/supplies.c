#include "frontends/mcu/supplies.h"

#include "frontends/common/board_error.h"

#include <string.h>

static const char *without_chip(const char *name)
{
    const char *dot = strchr(name, '.');
    return dot ? dot + 1 : name;
}

bool is_supply_name(const char *name)
{
    return text_equal(without_chip(name), "vdd") || text_equal(without_chip(name), "vlcd");
}

static bool is_of_chip(const segsim_board *board, const char *name, size_t chip)
{
    const char *rest = text_after(name, segsim_chip_string(board, chip, SEGSIM_CHIP_NAME));
    return without_chip(name) == name || (rest && *rest == '.');
}

static bool has_like(const struct supplies *supplies, const struct supply *like)
{
    for (size_t i = 0; i < supplies->count; i++)
        if (supplies->list[i].chip == like->chip && supplies->list[i].is_vlcd == like->is_vlcd)
            return true;
    return false;
}

bool supplies_add(struct supplies *supplies, segsim_board *board, const char *name,
                  struct gpio gpio, struct error *error)
{
    const size_t before = supplies->count;
    const bool is_vlcd = text_equal(without_chip(name), "vlcd");
    for (size_t chip = 0; chip < segsim_chip_count(board); chip++) {
        const struct supply supply = {
            chip, is_vlcd, gpio,
            segsim_chip_number(board, chip, is_vlcd ? SEGSIM_CHIP_VLCD : SEGSIM_CHIP_VDD)};
        if (!is_of_chip(board, name, chip))
            continue;
        if (has_like(supplies, &supply) || supplies->count == MAX_SUPPLIES)
            return FAIL(error, "%s is wired twice", name);
        if (supply.volts == 0)
            return FAIL(error, "%s has %s=0V, so there is nothing to switch; give it its volts",
                        segsim_chip_string(board, chip, SEGSIM_CHIP_NAME), without_chip(name));
        supplies->list[supplies->count++] = supply;
    }
    return supplies->count > before ||
           FAIL(error, "no chip is named '%.*s'", (int)strcspn(name, "."), name);
}

bool supplies_hang_on(const struct supplies *supplies, struct gpio gpio)
{
    for (size_t i = 0; i < supplies->count; i++)
        if (gpio_equal(supplies->list[i].gpio, gpio))
            return true;
    return false;
}

void supplies_start(const struct supplies *supplies, segsim_board *board)
{
    for (size_t i = 0; i < supplies->count; i++)
        supplies_switch(supplies, board, supplies->list[i].gpio, false);
}

static void set_supply(segsim_board *board, const struct supply *supply, bool on)
{
    char name[80];
    snprintf(name, sizeof name, "%s.%s", segsim_chip_string(board, supply->chip, SEGSIM_CHIP_NAME),
             supply->is_vlcd ? "vlcd" : "vdd");
    segsim_set_supply(board, name, on ? supply->volts : 0);
}

/* Of two on one pin, V_LCD comes last and goes first, as the data sheets ask. */
void supplies_switch(const struct supplies *supplies, segsim_board *board, struct gpio gpio,
                     bool on)
{
    for (unsigned turn = 0; turn < 2; turn++)
        for (size_t i = 0; i < supplies->count; i++)
            if (gpio_equal(supplies->list[i].gpio, gpio) &&
                supplies->list[i].is_vlcd == (on == (turn == 1)))
                set_supply(board, &supplies->list[i], on);
}
