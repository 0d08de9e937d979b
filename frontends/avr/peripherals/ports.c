#include "frontends/avr/peripherals/ports.h"

static struct port *port_of(struct ports *ports, struct gpio gpio)
{
    return &ports->list[gpio.port - 'A'];
}

static uint8_t with_bit(uint8_t byte, unsigned index, bool set)
{
    return (uint8_t)((byte & ~(1U << index)) | (unsigned)set << index);
}

static struct port_drive drive_of(const struct port *port)
{
    const uint8_t *data = port->ports->core->avr->data;
    const uint32_t ddr = data[port->registers->r_ddr];
    const uint32_t portx = data[port->registers->r_port];
    struct pin_levels value = {0xFF, portx};
    struct pin_levels pull = {portx & ~ddr, portx & ~ddr};
    for (size_t i = 0; i < OVERRIDER_COUNT; i++)
        value = levels_over(port->overrides[i], value);
    for (size_t i = 0; i < INPUT_SOURCE_COUNT; i++)
        pull = levels_over(port->inputs[i], pull);
    /* An open drain is of no use without a pull-up, so one is taken to be there. */
    const uint32_t released = ddr & port->open_drain & value.high;
    return (struct port_drive){{ddr & ~released, ddr & ~released & value.high},
                               levels_over(pull, (struct pin_levels){released, released}),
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

static void exchange_levels(struct port *port)
{
    const struct pin_levels found =
        gpio_map_update(&port->ports->cpu->gpios, port->registers->name, drive_of(port));
    if (!differs(port, found))
        return;
    port->levels = levels_with(port, found);
    port->held = (uint8_t)found.held;
    listeners_notify(&port->ports->on_change);
}

static void update(void *context)
{
    struct port *port = context;
    struct avr_core *core = port->ports->core;
    const uint8_t *data = core->avr->data;
    const uint8_t pulled_low =
        data[port->registers->r_ddr] & (uint8_t)~data[port->registers->r_port];
    if (pulled_low != port->pulled_low)
        activity_note(&port->ports->cpu->activity, port->registers->name,
                      pulled_low ^ port->pulled_low, timebase_now_ns(&core->time));
    port->pulled_low = pulled_low;
    exchange_levels(port);
}

static bool is_wired(const struct port *port)
{
    return port_lines(&port->ports->cpu->gpios, port->registers->name)->wired != 0;
}

static uint8_t read_pins(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct port *port = context;
    (void)avr, (void)address;
    if (is_wired(port)) {
        player_catch_up(&port->ports->cpu->player);
        exchange_levels(port);
    }
    return port->levels;
}

/* A read of a wired port moves the board on, which matters once anything is due there. */
static avr_cycle_count_t pins_steady_until(const void *context)
{
    const struct port *port = context;
    const struct avr_core *core = port->ports->core;
    const struct cpu *cpu = port->ports->cpu;
    if (!is_wired(port))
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
    if (port->ports->core->series->is_classic)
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
           (gpio.port &&
            bit(gpio_map_outside(&ports->cpu->gpios, gpio.port, SEGSIM_LINE_INPUT).held, gpio.bit));
}

bool ports_is_high(const struct ports *ports, struct gpio gpio)
{
    return gpio.port && bit(ports->list[gpio.port - 'A'].levels, gpio.bit);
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

void ports_toggle(struct ports *ports, struct gpio gpio)
{
    if (gpio.port)
        ports->core->avr->data[port_of(ports, gpio)->registers->r_port] ^= (uint8_t)(1 << gpio.bit);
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
        *port = (struct port){ports,
                              port->registers,
                              {port->inputs[0], port->inputs[1]},
                              .was_with_peripheral = port->was_with_peripheral};
    for (struct port *port = ports->list; port < ports->list + GPIO_PORTS; port++)
        if (port->registers)
            update(port);
}

void ports_attach(struct ports *ports, struct avr_core *core, struct cpu *cpu)
{
    struct registers *all = &core->registers;
    *ports = (struct ports){.core = core, .cpu = cpu};
    for (avr_ioport_t *found = NULL; (found = simavr_find(core->avr, "port", found));) {
        struct port *port = port_of(ports, (struct gpio){found->name, 0});
        *port = (struct port){.ports = ports, .registers = found};
        simavr_retire(&found->io);
        registers_take(all, found->r_pin, read_pins, write_pins, port);
        registers_mark_steady(all, found->r_pin, pins_steady_until);
        registers_mark_strobes(all, found->r_pin, 0xFF);
        registers_take(all, found->r_port, NULL, NULL, NULL);
        registers_take(all, found->r_ddr, NULL, NULL, NULL);
        registers_watch(all, found->r_port, update, port);
        registers_watch(all, found->r_ddr, update, port);
    }
    listeners_add(&core->on_reset, reset, ports);
}
