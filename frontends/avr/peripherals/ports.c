#include "frontends/avr/peripherals/ports.h"

static struct port *port_of(struct ports *ports, struct gpio gpio)
{
    return &ports->list[gpio.port - 'A'];
}

static uint8_t with_bit(uint8_t byte, unsigned index, bool set)
{
    return (uint8_t)((byte & ~(1U << index)) | (unsigned)set << index);
}

/* The pins that a scenario or a pressed button drives. */
static uint32_t driven_from_outside(const struct port *port)
{
    return gpio_map_outside(&port->core->cpu->gpios, port->registers->name, SEGSIM_LINE_INPUT).held;
}

static struct port_drive drive_of(const struct port *port)
{
    const uint32_t ddr = port->core->avr->data[port->registers->r_ddr];
    const uint32_t portx = port->core->avr->data[port->registers->r_port];
    const struct pin_levels value =
        levels_over(port->overrides[BY_TIMER],
                    levels_over(port->overrides[BY_USI], (struct pin_levels){0xFF, portx}));
    /* An open drain is of no use without a pull-up, so one is taken to be there. */
    const uint32_t released = ddr & port->open_drain & value.high;
    const uint32_t pulled_up = (portx & ~ddr) | released;
    /* These beat any resistor, so the board is given them as outputs. */
    const struct pin_levels input =
        levels_over(port->inputs[FROM_VOLTAGE], port->inputs[FROM_SERIAL_LINE]);
    const uint32_t inputs = input.held ? input.held & ~ddr & ~driven_from_outside(port) : 0;
    const uint32_t outputs = ddr & ~released;
    return (struct port_drive){{outputs | inputs, (outputs & value.high) | (inputs & input.high)},
                               {pulled_up, pulled_up},
                               port->with_peripheral};
}

static uint8_t levels_with(const struct port *port, struct pin_levels found)
{
    return (uint8_t)(found.high | (port->levels & ~found.held));
}

static bool differs(const struct port *port, struct pin_levels found)
{
    return levels_with(port, found) != port->levels || found.held != port->held;
}

/* Gives the board what the port drives, and reads the levels that result. */
static void exchange_levels(struct port *port)
{
    const struct pin_levels found =
        gpio_map_update(&port->core->cpu->gpios, port->registers->name, drive_of(port));
    if (!differs(port, found))
        return;
    port->levels = levels_with(port, found);
    port->held = (uint8_t)found.held;
    listeners_notify(&port->ports->on_change);
}

static void update(void *port)
{
    exchange_levels(port);
}

static uint8_t read_pins(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct port *port = context;
    (void)avr, (void)address;
    if (port->lines->wired) {
        player_catch_up(&port->core->cpu->player);
        exchange_levels(port);
        gpio_map_report_read(&port->core->cpu->gpios, port->registers->name);
    }
    return port->levels;
}

/* A read of a wired port moves the board on, which matters once anything is due there. */
static avr_cycle_count_t pins_steady_until(const void *context)
{
    const struct port *port = context;
    const struct avr_core *core = port->core;
    const struct cpu *cpu = core->cpu;
    if (!port->lines->wired)
        return NO_CYCLE;
    if (differs(port, gpio_map_levels(&cpu->gpios, port->registers->name, drive_of(port))))
        return 0;
    const int64_t due_ns =
        earlier(gpio_map_due_ns(&cpu->gpios, port->registers->name),
                earlier(player_next_edge_ns(&cpu->player), segsim_due_at(cpu->board)));
    return due_ns == NEVER ? NO_CYCLE
                           : core->avr->cycle + timebase_cycles_until(&core->time, due_ns);
}

static void write_pins(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct port *port = context;
    (void)address;
    if (port->core->series->is_classic)
        return;
    avr->data[port->registers->r_port] ^= value;
    update(port);
}

bool ports_is_output(const struct ports *ports, struct gpio gpio)
{
    return gpio.port &&
           bit(ports->core->avr->data[ports->list[gpio.port - 'A'].registers->r_ddr], gpio.bit);
}

bool ports_is_forced(const struct ports *ports, struct gpio gpio)
{
    return ports_is_output(ports, gpio) ||
           (gpio.port && bit(driven_from_outside(&ports->list[gpio.port - 'A']), gpio.bit));
}

enum logic ports_level(const struct ports *ports, struct gpio gpio)
{
    return gpio.port && bit(ports->list[gpio.port - 'A'].held, gpio.bit)
               ? logic_of(ports_is_high(ports, gpio))
               : LOGIC_FLOATING;
}

void ports_sense(struct ports *ports, struct gpio gpio)
{
    if (gpio.port)
        read_pins(ports->core->avr, 0, port_of(ports, gpio));
}

void ports_put(struct ports *ports, struct gpio gpio, enum input_source source, enum logic level)
{
    if (!gpio.port)
        return;
    level_put(&port_of(ports, gpio)->inputs[source], gpio.bit, level);
    exchange_levels(port_of(ports, gpio));
}

void ports_override(struct ports *ports, struct gpio gpio, enum overrider who, enum logic level)
{
    if (gpio.port)
        level_put(&port_of(ports, gpio)->overrides[who], gpio.bit, level);
}

void ports_hand_over(struct ports *ports, struct gpio gpio, bool to_peripheral)
{
    if (!gpio.port)
        return;
    struct port *port = port_of(ports, gpio);
    port->with_peripheral = with_bit(port->with_peripheral, gpio.bit, to_peripheral);
    port->was_with_peripheral |= port->with_peripheral;
}

void ports_set_open_drain(struct ports *ports, struct gpio gpio, bool is_open_drain)
{
    if (gpio.port)
        port_of(ports, gpio)->open_drain =
            with_bit(port_of(ports, gpio)->open_drain, gpio.bit, is_open_drain);
}

void ports_update(struct ports *ports, struct gpio gpio)
{
    if (gpio.port)
        update(port_of(ports, gpio));
}

static void reset(void *context)
{
    struct ports *ports = context;
    for (struct port *port = ports->list; port < ports->list + GPIO_PORTS; port++)
        *port = (struct port){port->core,
                              ports,
                              port->registers,
                              port->lines,
                              .inputs = {port->inputs[0], port->inputs[1]},
                              .was_with_peripheral = port->was_with_peripheral};
    for (struct port *port = ports->list; port < ports->list + GPIO_PORTS; port++)
        if (port->registers)
            update(port);
}

void ports_attach(struct ports *ports, struct avr_core *core)
{
    struct registers *all = &core->registers;
    *ports = (struct ports){.core = core};
    for (avr_ioport_t *found = NULL; (found = simavr_find(core->avr, "port", found));) {
        struct port *port = port_of(ports, (struct gpio){found->name, 0});
        *port =
            (struct port){core, ports, found, .lines = port_lines(&core->cpu->gpios, found->name)};
        simavr_retire(&found->io);
        registers_take(all, found->r_pin, write_pins, port);
        registers_take_reads(all, found->r_pin, read_pins, pins_steady_until, port);
        registers_mark_strobes(all, found->r_pin, 0xFF);
        registers_take(all, found->r_port, NULL, NULL);
        registers_take(all, found->r_ddr, NULL, NULL);
        registers_watch(all, found->r_port, update, port);
        registers_watch(all, found->r_ddr, update, port);
    }
    listeners_add(&core->on_reset, reset, ports);
}
