/* Joins the AVR's ports to the board's pins. */
#include "frontends/avr/machine.h"

/* Pins that change in one write are driven in the order that their firmware means. */
static unsigned turn_of(const struct wire *wire, enum logic level)
{
    if (wire->pin.name == PIN_SCL || wire->pin.name == PIN_SCK)
        return level == LOGIC_LOW ? 0 : 2;
    return 1;
}

static enum logic level_of(const struct machine *machine, const struct wire *wire, uint8_t ddr)
{
    const bool high = bit(machine->avr->data[wire->port->r_port], wire->gpio.bit);
    if (bit(ddr, wire->gpio.bit))
        return logic_of(high);
    /* An input's pull-up is enough to hold a line that nothing else drives. */
    return high && wire->pin.name == PIN_SCK ? LOGIC_HIGH : LOGIC_FLOATING;
}

/* simavr tells of a write to DDR before it makes it, so the new value comes as an argument. */
static void drive_wires(struct machine *machine, const avr_ioport_t *changing, uint8_t new_ddr)
{
    const struct wire *clock = machine->clock_wire;
    if (clock)
        timer_clock_update(
            machine, clock->port == changing ? new_ddr : machine->avr->data[clock->port->r_ddr]);
    for (unsigned turn = 0; turn < 3; turn++) {
        for (struct wire *wire = machine->wires; wire < machine->wires + machine->wire_count;
             wire++) {
            const uint8_t ddr =
                wire->port == changing ? new_ddr : machine->avr->data[wire->port->r_ddr];
            const enum logic level = level_of(machine, wire, ddr);
            if (level == wire->level || turn_of(wire, level) != turn || wire->only_listens ||
                (wire == clock && machine->clock_output_is_on) ||
                twi_has_pin(machine, wire->gpio) || spi_has_pin(machine, wire->gpio))
                continue;
            machine_catch_up(machine);
            wire->level = level;
            pins_drive(machine->board, wire->pin, level);
        }
    }
}

void gpio_update(struct machine *machine)
{
    drive_wires(machine, NULL, 0);
}

bool gpio_is_output(const struct machine *machine, const struct wire *wire)
{
    return bit(machine->avr->data[wire->port->r_ddr], wire->gpio.bit);
}

static void port_written(avr_irq_t *irq, uint32_t value, void *context)
{
    const struct port_hook *hook = context;
    (void)irq, (void)value;
    gpio_update(hook->machine);
}

static void ddr_written(avr_irq_t *irq, uint32_t value, void *context)
{
    const struct port_hook *hook = context;
    (void)irq;
    drive_wires(hook->machine, hook->port, (uint8_t)value);
}

static uint8_t read_pins(avr_t *avr, avr_io_addr_t address, void *context)
{
    const struct port_hook *hook = context;
    struct machine *machine = hook->machine;
    unsigned value = hook->read(avr, address, hook->read_parameter);
    machine_catch_up(machine);
    for (const struct wire *wire = machine->wires; wire < machine->wires + machine->wire_count;
         wire++) {
        const enum logic level = wire->port == hook->port && wire->pin.name < PIN_CE
                                     ? pins_read(machine->board, wire->pin)
                                     : LOGIC_FLOATING;
        if (level != LOGIC_FLOATING)
            value = (value & ~(1U << wire->gpio.bit)) | (unsigned)(level == LOGIC_HIGH)
                                                            << wire->gpio.bit;
    }
    return (uint8_t)value;
}

void gpio_watch(avr_irq_t *irq, avr_irq_notify_t function, void *context)
{
    irq->flags &= (uint8_t)~IRQ_FLAG_FILTERED;
    avr_irq_register_notify(irq, function, context);
}

static void hook_port(struct machine *machine, avr_ioport_t *port)
{
    avr_t *avr = machine->avr;
    for (size_t i = 0; i < machine->port_count; i++)
        if (machine->ports[i].port == port)
            return;
    struct port_hook *hook = &machine->ports[machine->port_count++];
    const avr_io_addr_t pin = AVR_DATA_TO_IO(port->r_pin);
    *hook = (struct port_hook){machine, port, avr->io[pin].r.c, avr->io[pin].r.param};
    avr->io[pin].r.c = read_pins;
    avr->io[pin].r.param = hook;
    gpio_watch(port->io.irq + IOPORT_IRQ_REG_PORT, port_written, hook);
    gpio_watch(port->io.irq + IOPORT_IRQ_DIRECTION_ALL, ddr_written, hook);
}

void gpio_attach(struct machine *machine)
{
    for (struct wire *wire = machine->wires; wire < machine->wires + machine->wire_count; wire++) {
        hook_port(machine, wire->port);
        if (wire->pin.name == PIN_CLK)
            timer_clock_attach(machine, wire);
    }
}
