#include "sim/mcu/mcu.h"

/*
 * Pins that change in one write change in this order. V_LCD comes last and goes first, as the data
 * sheets ask, and data changes while the clock is low, as the firmware means it to.
 */
enum phase {
    VLCD_FALLS,
    VDD_CHANGES,
    VLCD_RISES,
    CLOCK_FALLS,
    OTHERS_CHANGE,
    CLOCK_RISES,
};

static enum logic either(enum logic stronger, enum logic weaker)
{
    return stronger != LOGIC_FLOATING ? stronger : weaker;
}

static enum logic driven_level(const struct line *line)
{
    return either(line->output, line->input);
}

static enum logic pulled_level(const struct line *line)
{
    return either(line->pull, line->own_pull);
}

/* The other pins have a stronger resistor, or a chip may drive them. */
static bool follows_a_pull(enum pin_name pin)
{
    return pin == PIN_SCK || pin == PIN_CE || pin == PIN_RST || pin == PIN_INH;
}

static enum logic level_for(const struct wire *wire, const struct line *line)
{
    /* A pull-up is too weak to be a supply. */
    if (wire_is_supply(wire))
        return logic_of(driven_level(line) == LOGIC_HIGH);
    return either(driven_level(line),
                  follows_a_pull(wire->pin.name) ? pulled_level(line) : LOGIC_FLOATING);
}

static enum phase phase_of(enum pin_name pin, enum logic level)
{
    switch (pin) {
    case PIN_VDD:
        return VDD_CHANGES;
    case PIN_VLCD:
        return level == LOGIC_HIGH ? VLCD_RISES : VLCD_FALLS;
    case PIN_SCL: /* it has a pull-up */
        return level == LOGIC_LOW ? CLOCK_FALLS : CLOCK_RISES;
    case PIN_SCK:
        return level == LOGIC_HIGH ? CLOCK_RISES : CLOCK_FALLS;
    default:
        return OTHERS_CHANGE;
    }
}

static void drive(struct pins *pins, const struct wire *wire)
{
    if (wire_is_supply(wire))
        pins_supply(pins, wire->pin, wire->level == LOGIC_HIGH ? wire->supply_uv : 0);
    else
        pins_drive(pins, wire->pin, wire->level);
}

static void drive_wires(struct mcu *mcu)
{
    struct wire *changed[MAX_WIRES];
    size_t count = 0;
    unsigned phases = 0; /* a bit for each in which a wire changes */
    for (struct wire *wire = mcu->wires; wire < mcu->wires + mcu->wire_count; wire++) {
        const struct line *line = &mcu->lines[wire->line];
        const enum logic level = level_for(wire, line);
        /* A peripheral takes a pin over as it is, but a low I2C wire would block its START. */
        const bool must_drive = line->is_with_peripheral
                                    ? wire->pin.name <= PIN_SDA && wire->level == LOGIC_LOW
                                    : level != wire->level || wire->is_stale;
        wire->is_stale = line->is_with_peripheral;
        if (wire->only_listens || !must_drive)
            continue;
        wire->level = line->is_with_peripheral ? LOGIC_FLOATING : level;
        changed[count++] = wire;
        phases |= 1U << phase_of(wire->pin.name, wire->level);
    }
    for (; phases; phases &= phases - 1)
        for (size_t i = 0; i < count; i++)
            if (phase_of(changed[i]->pin.name, changed[i]->level) ==
                (unsigned)__builtin_ctz(phases))
                drive(mcu->pins, changed[i]);
}

static enum logic wire_level(const struct mcu *mcu, const struct wire *wire)
{
    if (!wire || wire_is_supply(wire))
        return LOGIC_FLOATING;
    struct pin pin = wire->pin;
    if (pin.chip == SEGSIM_ALL_CHIPS)
        pin.chip = (uint8_t)pin_first_chip(mcu->pins->chips, pin.name)->index;
    return pins_read(mcu->pins, pin);
}

/* A pin that drives reads its own level, so a push-pull SDA never sees an acknowledge. */
static enum logic resolve(const struct mcu *mcu, const struct line *line)
{
    const enum logic driven = driven_level(line);
    return driven != LOGIC_FLOATING ? driven
                                    : either(wire_level(mcu, line->wire), pulled_level(line));
}

void levels_update(struct mcu *mcu)
{
    bool has_changed = false;
    mcu->write_is_open = false;
    drive_wires(mcu);
    for (struct line *line = mcu->lines; line < mcu->lines + mcu->line_count; line++) {
        if (!line->is_resolved)
            continue;
        const enum logic before = line_level(line);
        line->has_level = true;
        line->level = resolve(mcu, line);
        has_changed |= line->is_named && line->level != before;
    }
    if (has_changed)
        mcu_announce_change(mcu);
}

enum logic line_level(const struct line *line)
{
    return line->has_level ? line->level : either(line->input, line->pull);
}

int64_t line_due_ns(const struct mcu *mcu, const struct line *line, int64_t bus_due_ns)
{
    const struct wire *wire = line->wire;
    if (!wire || driven_level(line) != LOGIC_FLOATING)
        return NEVER;
    /* The edges of CLK and SYNC come from clocks, and are no events. */
    if (wire->pin.name == PIN_CLK || wire->pin.name == PIN_SYNC ||
        resolve(mcu, line) != line_level(line))
        return timeline_now_ns(mcu->pins->time);
    return pin_is_on_a_bus(wire->pin) ? bus_due_ns : NEVER;
}
