#include "frontends/avr/peripherals/ports.h"

static struct port *port_of(struct ports *ports, struct gpio gpio)
{
    return &ports->list[gpio.port - 'A'];
}

static uint8_t with_bit(uint8_t byte, unsigned index, bool set)
{
    return (uint8_t)((byte & ~(1U << index)) | (unsigned)set << index);
}

static uint8_t output_of(const struct port *port)
{
    uint8_t value = port->ports->core->avr->data[port->registers->r_port];
    for (size_t i = 0; i < OVERRIDER_COUNT; i++)
        value = (uint8_t)((value & ~port->overridden[i]) | port->override[i]);
    return value;
}

/* Pins that change in one write are driven in the order that their firmware means. */
static unsigned turn_of(const struct wire *wire, enum logic level)
{
    if (wire->pin == SEGSIM_PIN_SCL || wire->pin == SEGSIM_PIN_SCK)
        return level == LOGIC_LOW ? 0 : 2;
    return 1;
}

static enum logic level_for(const struct port *port, const struct wire *wire)
{
    const uint8_t *data = port->ports->core->avr->data;
    if (bit(data[port->registers->r_ddr], wire->gpio.bit))
        return logic_of(bit(output_of(port), wire->gpio.bit));
    /* An input's pull-up is enough to hold a line that nothing else drives. */
    return bit(data[port->registers->r_port], wire->gpio.bit) && wire->pin == SEGSIM_PIN_SCK
               ? LOGIC_HIGH
               : LOGIC_FLOATING;
}

static void drive_wires(struct port *port)
{
    struct ports *ports = port->ports;
    const struct wiring *wiring = ports->wiring;
    for (unsigned turn = 0; turn < 3; turn++) {
        for (size_t i = 0; i < wiring->count; i++) {
            const struct wire *wire = &wiring->wires[i];
            if (wire->gpio.port != port->registers->name || wire->only_listens ||
                bit(port->lent, wire->gpio.bit))
                continue;
            const enum logic level = level_for(port, wire);
            if ((level == ports->driven[i] && !bit(port->stale, wire->gpio.bit)) ||
                turn_of(wire, level) != turn)
                continue;
            player_catch_up(ports->player);
            ports->driven[i] = level;
            segsim_set_pin_at(wiring->board, wire->pin, wire->chip, (int)level);
        }
    }
    port->stale &= port->lent;
}

/* A pull-up is too weak to be a supply. */
static void switch_supplies(struct port *port)
{
    const struct ports *ports = port->ports;
    const uint8_t on =
        port->outside.switches & ports->core->avr->data[port->registers->r_ddr] & output_of(port);
    const uint8_t changed = on ^ port->outside.switched_on;
    port->outside.switched_on = on;
    for (uint8_t i = 0; changed >> i; i++) {
        if (!bit(changed, i))
            continue;
        player_catch_up(ports->player);
        supplies_switch(&ports->wiring->supplies, ports->wiring->board,
                        (struct gpio){port->registers->name, i}, bit(on, i));
    }
}

struct sensed {
    uint8_t levels, held;
};

static struct sensed look_at(const struct port *port)
{
    const struct wiring *wiring = port->ports->wiring;
    const uint8_t *data = port->ports->core->avr->data;
    const uint8_t ddr = data[port->registers->r_ddr];
    const uint8_t pull_ups = data[port->registers->r_port];
    const int inputs = port->outside.high | (~port->outside.held & (pull_ups | port->levels));
    uint8_t levels = (uint8_t)((ddr & output_of(port)) | (~ddr & inputs));
    uint8_t held = ddr | pull_ups | port->outside.held;
    for (size_t i = 0; port->wired && i < wiring->count; i++) {
        const struct wire *wire = &wiring->wires[i];
        if (wire->gpio.port != port->registers->name || wire->pin >= SEGSIM_PIN_CE)
            continue;
        const enum logic level =
            (enum logic)segsim_get_pin_at(wiring->board, wire->pin, wire->chip);
        if (level != LOGIC_FLOATING) {
            levels = with_bit(levels, wire->gpio.bit, level == LOGIC_HIGH);
            held = with_bit(held, wire->gpio.bit, true);
        }
    }
    return (struct sensed){levels, held};
}

static bool is_news(const struct port *port, struct sensed sensed)
{
    return sensed.levels != port->levels || sensed.held != port->held;
}

static void sense(struct port *port)
{
    const struct sensed sensed = look_at(port);
    if (!is_news(port, sensed))
        return;
    port->levels = sensed.levels;
    port->held = sensed.held;
    listeners_notify(&port->ports->on_change);
}

static void note_activity(struct port *port)
{
    struct avr_core *core = port->ports->core;
    const uint8_t *data = core->avr->data;
    const uint8_t written = data[port->registers->r_ddr] & (uint8_t)~data[port->registers->r_port];
    if (written != port->written)
        activity_note(&port->ports->activity, port->registers->name, written ^ port->written,
                      timebase_now_ns(&core->time));
    port->written = written;
}

static void update(void *context)
{
    struct port *port = context;
    note_activity(port);
    if (port->outside.switches)
        switch_supplies(port);
    if (port->wired)
        drive_wires(port);
    sense(port);
}

static uint8_t read_pins(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct port *port = context;
    (void)avr, (void)address;
    if (port->wired) {
        player_catch_up(port->ports->player);
        sense(port);
    }
    return port->levels;
}

/* A read of a wired port moves the board on, which matters once something is due there. */
static avr_cycle_count_t pins_steady_until(const void *context)
{
    const struct port *port = context;
    const struct avr_core *core = port->ports->core;
    if (!port->wired)
        return NO_CYCLE;
    if (is_news(port, look_at(port)))
        return 0;
    const int64_t due_ns = player_due_ns(port->ports->player);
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
           (gpio.port && bit(ports->list[gpio.port - 'A'].outside.holds[FROM_LINE], gpio.bit));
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

void ports_put(struct ports *ports, struct gpio gpio, enum outsider who, enum logic level)
{
    if (!gpio.port)
        return;
    struct outside *outside = &port_of(ports, gpio)->outside;
    outside->holds[who] = with_bit(outside->holds[who], gpio.bit, level != LOGIC_FLOATING);
    outside->highs[who] = with_bit(outside->highs[who], gpio.bit, level == LOGIC_HIGH);
    outside->held = outside->high = 0;
    for (size_t i = 0; i < OUTSIDER_COUNT; i++) {
        outside->held |= outside->holds[i];
        outside->high = (uint8_t)((outside->high & ~outside->holds[i]) | outside->highs[i]);
    }
    sense(port_of(ports, gpio));
}

void ports_override(struct ports *ports, struct gpio gpio, enum overrider who, enum logic level)
{
    if (!gpio.port)
        return;
    struct port *port = port_of(ports, gpio);
    port->overridden[who] = with_bit(port->overridden[who], gpio.bit, level != LOGIC_FLOATING);
    port->override[who] = with_bit(port->override[who], gpio.bit, level == LOGIC_HIGH);
}

void ports_lend(struct ports *ports, struct gpio gpio, bool lent)
{
    if (!gpio.port)
        return;
    struct port *port = port_of(ports, gpio);
    port->lent = with_bit(port->lent, gpio.bit, lent);
    port->stale |= port->lent;
    port->ever_lent |= port->lent;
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
    for (struct port *port = ports->list; port < ports->list + MAX_PORTS; port++)
        *port = (struct port){ports,         port->registers, port->wired,
                              port->outside, port->ever_lent, .stale = port->stale};
    for (struct port *port = ports->list; port < ports->list + MAX_PORTS; port++)
        if (port->registers)
            update(port);
}

void ports_attach(struct ports *ports, struct avr_core *core, const struct wiring *wiring,
                  struct player *player)
{
    struct registers *all = &core->registers;
    *ports = (struct ports){.core = core, .wiring = wiring, .player = player};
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
    for (size_t i = 0; i < wiring->count; i++) {
        port_of(ports, wiring->wires[i].gpio)->wired |= (uint8_t)(1 << wiring->wires[i].gpio.bit);
        ports->driven[i] = LOGIC_FLOATING;
    }
    for (size_t i = 0; i < wiring->supplies.count; i++) {
        const struct gpio gpio = wiring->supplies.list[i].gpio;
        port_of(ports, gpio)->outside.switches |= (uint8_t)(1 << gpio.bit);
    }
    supplies_start(&wiring->supplies, wiring->board);
    listeners_add(&core->on_reset, reset, ports);
}
