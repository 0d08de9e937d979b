/* The names and scopes of a dump's signals. */
#include "sim/dump.h"

struct signal_name dump_pin_name(const struct segsim_board *board, const struct device *device,
                                 enum pin_name pin)
{
    struct signal_name name;
    bool later_on_spi = false;
    for (unsigned i = 0; i < device->index; i++)
        later_on_spi |= device_has_pin(board->devices[i], PIN_CE);

    if (pin >= PIN_GP0)
        snprintf(name.text, sizeof name.text, "GP%d", (int)(pin - PIN_GP0));
    else if (pin == PIN_CE && later_on_spi)
        snprintf(name.text, sizeof name.text, "ce_%s", device->name);
    else
        text_copy(name.text, sizeof name.text,
                  pin_word(pin == PIN_SCK && !board->i2c.chip_count ? PIN_SCL : pin));
    return name;
}

struct signal_name dump_probe_name(struct element element)
{
    struct signal_name name;
    snprintf(name.text, sizeof name.text, "COM%u_SEG%u", element.com, element.seg);
    return name;
}

static struct vcd_signal declare_pin(struct segsim_board *board, const struct device *device,
                                     enum pin_name pin)
{
    return vcd_declare(&board->dump->vcd, dump_pin_name(board, device, pin).text, 1);
}

static void declare_buses(struct segsim_board *board)
{
    struct dump *dump = board->dump;
    if (board->i2c.chip_count) {
        dump->scl = declare_pin(board, board->devices[0], PIN_SCL);
        dump->sda = declare_pin(board, board->devices[0], PIN_SDA);
    }
    for (unsigned i = 0; i < board->device_count; i++) {
        const struct device *device = board->devices[i];
        if (!device_has_pin(device, PIN_CE))
            continue;
        if (!dump->has_spi)
            dump->sck = declare_pin(board, device, PIN_SCK);
        dump->devices[i].pins[PIN_CE] = declare_pin(board, device, PIN_CE);
        if (!dump->has_spi)
            dump->sdio = declare_pin(board, device, PIN_SDIO);
        dump->has_spi = true;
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

static void declare_device(struct segsim_board *board, const struct device *device)
{
    struct dump *dump = board->dump;
    struct dump_device *record = &dump->devices[device->index];
    const struct part *part = device->chip.part;
    vcd_scope(&dump->vcd, device->name);
    for (unsigned pin = PIN_RST; pin < PIN_COUNT; pin++)
        if (pin != PIN_VDD && pin != PIN_VLCD && device_has_pin(device, pin))
            record->pins[pin] = declare_pin(board, device, pin);
    declare_outputs(&dump->vcd, "COM", part->coms, record->coms);
    declare_outputs(&dump->vcd, "SEG", part->segs, record->segs);
    for (size_t i = 0; i < dump->probe_count; i++)
        if (dump->probes[i].device == device->index)
            dump->probe_signals[i] =
                vcd_declare(&dump->vcd, dump_probe_name(dump->probes[i]).text, 0);
    for (unsigned i = 0; dump->internals && part->family->registers[i]; i++)
        record->registers[i] = vcd_declare(&dump->vcd, part->family->registers[i], 8);
    vcd_upscope(&dump->vcd);
}

void dump_declare(struct segsim_board *board)
{
    struct vcd *vcd = &board->dump->vcd;
    vcd_scope(vcd, "board");
    declare_buses(board);
    for (unsigned i = 0; i < board->device_count; i++)
        declare_device(board, board->devices[i]);
    vcd_upscope(vcd);
    vcd_print(vcd, "$enddefinitions $end\n");
}
