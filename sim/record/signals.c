#include "sim/record/signals.h"

#include "support/text.h"

void probes_add(struct probes *probes, struct element probe)
{
    for (size_t i = 0; i < probes->count; i++)
        if (element_equal(probes->at[i], probe))
            return;
    probes->at[probes->count++] = probe;
}

struct signal_name signal_of_pin(const struct chips *chips, const struct chip *chip,
                                 enum pin_name pin)
{
    struct signal_name name;
    bool later_on_spi = false;
    for (unsigned i = 0; i < chip->index; i++)
        later_on_spi |= chip_has_pin(chips->at[i], PIN_CE);

    if (pin >= PIN_GP0)
        snprintf(name.text, sizeof name.text, "GP%d", (int)(pin - PIN_GP0));
    else if (pin == PIN_CE && later_on_spi)
        snprintf(name.text, sizeof name.text, "ce_%s", chip->name);
    else
        text_copy(name.text, sizeof name.text,
                  pin_word(pin == PIN_SCK && !pin_first_chip(chips, PIN_SCL) ? PIN_SCL : pin));
    return name;
}

struct signal_name signal_of_probe(struct element element)
{
    struct signal_name name;
    snprintf(name.text, sizeof name.text, "COM%u_SEG%u", element.com, element.seg);
    return name;
}

struct signal_name signal_of_rms(struct element element)
{
    struct signal_name name;
    snprintf(name.text, sizeof name.text, "COM%u_SEG%u_rms", element.com, element.seg);
    return name;
}

const char *signal_of_byte(enum bus bus)
{
    return bus == BUS_I2C ? "i2c_byte" : "spi_byte";
}

static struct vcd_signal declare_pin(struct vcd *vcd, const struct chips *chips,
                                     const struct chip *chip, enum pin_name pin)
{
    return vcd_declare(vcd, signal_of_pin(chips, chip, pin).text, 1);
}

static void declare_buses(struct signals *signals, struct vcd *vcd, const struct chips *chips)
{
    if (pin_first_chip(chips, PIN_SCL)) {
        signals->scl = declare_pin(vcd, chips, chips->at[0], PIN_SCL);
        signals->sda = declare_pin(vcd, chips, chips->at[0], PIN_SDA);
    }
    for (unsigned i = 0; i < chips->count; i++) {
        const struct chip *chip = chips->at[i];
        const bool is_first = chip == chips_first_on(chips, BUS_SPI);
        if (is_first)
            signals->sck = declare_pin(vcd, chips, chip, PIN_SCK);
        if (chip_has_pin(chip, PIN_CE))
            signals->chips[i].pins[PIN_CE] = declare_pin(vcd, chips, chip, PIN_CE);
        if (is_first)
            signals->sdio = declare_pin(vcd, chips, chip, PIN_SDIO);
    }
}

static void declare_outputs(struct vcd *vcd, const char *kind, unsigned count,
                            struct vcd_signal *signals)
{
    for (unsigned i = 0; i < count; i++) {
        char name[16];
        snprintf(name, sizeof name, "%s%u", kind, i);
        signals[i] = vcd_declare(vcd, name, 0);
    }
}

static void declare_pins(struct chip_signals *own, struct vcd *vcd, const struct chips *chips,
                         const struct chip *chip)
{
    for (unsigned pin = PIN_RST; pin < PIN_COUNT; pin++)
        if (pin != PIN_VDD && pin != PIN_VLCD && chip_has_pin(chip, pin))
            own->pins[pin] = declare_pin(vcd, chips, chip, pin);
    declare_outputs(vcd, "COM", chip->part->coms, own->coms);
    declare_outputs(vcd, "SEG", chip->part->segs, own->segs);
}

static void declare_mcu(struct signals *signals, struct vcd *vcd, const struct mcu *mcu)
{
    if (mcu->named_count == 0 && !mcu->uses_serial_input)
        return;
    struct signal_name name;
    vcd_scope(vcd, "mcu");
    for (unsigned i = 0; i < mcu->line_count; i++) {
        if (!mcu->lines[i].is_named)
            continue;
        snprintf(name.text, sizeof name.text, "%s%s", mcu->lines[i].name,
                 mcu->lines[i].is_analog ? "_volts" : "");
        signals->lines[i] = vcd_declare(vcd, name.text, !mcu->lines[i].is_analog);
    }
    for (unsigned i = 0; i < mcu->button_count; i++) {
        snprintf(name.text, sizeof name.text, "%s_pressed", mcu->buttons[i].name);
        signals->buttons[i] = vcd_declare(vcd, name.text, 1);
    }
    /* A real, since one vector ends sigrok's reading of a dump. */
    if (mcu->uses_serial_input)
        signals->serial_input = vcd_declare(vcd, "serial_in", 0);
    vcd_upscope(vcd);
}

/* As single wires, since one vector ends sigrok's reading of a dump, and a real is not shown in
 * hex. */
static void declare_byte(struct signals *signals, struct vcd *vcd, enum bus bus)
{
    for (unsigned i = 0; i < BYTE_BITS; i++) {
        char name[24];
        snprintf(name, sizeof name, "%s%u", signal_of_byte(bus), i);
        signals->bytes[bus][i] = vcd_declare(vcd, name, 1);
    }
}

static void declare_probe(struct signals *signals, struct vcd *vcd, size_t index,
                          struct element probe)
{
    signals->probes[index] = vcd_declare(vcd, signal_of_probe(probe).text, 0);
    signals->probes_rms[index] = vcd_declare(vcd, signal_of_rms(probe).text, 0);
}

void signals_declare(struct signals *signals, struct vcd *vcd, const struct chips *chips,
                     const struct mcu *mcu, const struct probes *probes, bool with_registers)
{
    vcd_scope(vcd, "board");
    declare_buses(signals, vcd, chips);
    for (unsigned n = 0; n < chips->count; n++) {
        const char *const *registers = chips->at[n]->part->family->registers;
        vcd_scope(vcd, chips->at[n]->name);
        declare_pins(&signals->chips[n], vcd, chips, chips->at[n]);
        for (size_t i = 0; i < probes->count; i++)
            if (probes->at[i].chip == n)
                declare_probe(signals, vcd, i, probes->at[i]);
        for (unsigned i = 0; with_registers && registers[i]; i++)
            signals->chips[n].registers[i] = vcd_declare(vcd, registers[i], 8);
        vcd_upscope(vcd);
    }
    declare_mcu(signals, vcd, mcu);
    /* Last, so that the real wires keep their channel numbers in sigrok. */
    if (signals->scl.length)
        declare_byte(signals, vcd, BUS_I2C);
    if (signals->sck.length)
        declare_byte(signals, vcd, BUS_SPI);
    vcd_upscope(vcd);
    vcd_print(vcd, "$enddefinitions $end\n");
}
