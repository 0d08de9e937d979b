#include "frontends/stm32/peripherals/gpio/ports.h"

#include "frontends/stm32/peripherals/system/exti.h"
#include "frontends/stm32/peripherals/system/pwr.h"

#include <math.h>

enum {
    /* Registers of version 2 */
    MODER = 0x00,
    OTYPER = 0x04,
    PUPDR = 0x0C,
    IDR = 0x10,
    ODR = 0x14,
    BSRR = 0x18,
    AFRL = 0x20,
    BRR = 0x28,
    /* Registers of version 1 */
    V1_CRL = 0x00,
    V1_IDR = 0x08,
    V1_ODR = 0x0C,
    V1_BSRR = 0x10,
    V1_BRR = 0x14,
    /* A pin's four bits in CRL or CRH */
    MODE = BITS(1, 0),
    CNF_OPEN_DRAIN = 1 << 2,
    CNF_ALTERNATE = 1 << 3,
    INPUT_WITH_PULL = 8,
    /* In place of a wire's level: a peripheral drives it */
    BY_PERIPHERAL = LOGIC_FLOATING + 1,
};

#define LONGEST_RESPONSE_NS 250

/* A bit for each pin. */
struct port_state {
    uint32_t output, alternate, analog, open_drain, pull_up, pull_down;
    uint32_t alternate_held, alternate_high;
    uint32_t levels, pulled_low, powering;
};

static bool is_v1(const struct peripheral *self)
{
    return self->config.version == &gpio_v1;
}

static uint32_t odr_of(const struct peripheral *self)
{
    return REG(self, is_v1(self) ? V1_ODR : ODR);
}

static struct pin_setup setup_of(const struct peripheral *self, unsigned pin)
{
    if (!is_v1(self))
        return (struct pin_setup){(enum pin_mode)nth_field(REG(self, MODER), 2, pin),
                                  bit(REG(self, OTYPER), pin),
                                  nth_field(REG(self, AFRL + pin / 8 * 4), 4, pin % 8)};
    const unsigned cnf_mode = nth_field(REG(self, V1_CRL + pin / 8 * 4), 4, pin % 8);
    if (cnf_mode & MODE)
        return (struct pin_setup){cnf_mode & CNF_ALTERNATE ? MODE_ALTERNATE : MODE_OUTPUT,
                                  cnf_mode & CNF_OPEN_DRAIN, 0};
    return (struct pin_setup){cnf_mode ? MODE_INPUT : MODE_ANALOG, false, 0};
}

struct pin_setup ports_setup(const struct soc *soc, struct gpio gpio)
{
    return setup_of(soc->ports[gpio.port - 'A'], gpio.bit);
}

static void decode_modes(struct peripheral *self)
{
    struct port_state *port = self->state;
    port->output = port->alternate = port->analog = port->open_drain = port->pull_up =
        port->pull_down = 0;
    for (unsigned pin = 0; pin < 16; pin++) {
        const struct pin_setup setup = setup_of(self, pin);
        const bool v1_pulls =
            nth_field(REG(self, V1_CRL + pin / 8 * 4), 4, pin % 8) == INPUT_WITH_PULL;
        const unsigned pull = is_v1(self) ? 3U * v1_pulls : nth_field(REG(self, PUPDR), 2, pin);
        port->output |= (uint32_t)(setup.mode == MODE_OUTPUT) << pin;
        port->alternate |= (uint32_t)(setup.mode == MODE_ALTERNATE) << pin;
        port->analog |= (uint32_t)(setup.mode == MODE_ANALOG) << pin;
        port->open_drain |= (uint32_t)setup.is_open_drain << pin;
        port->pull_up |= (pull & 1) << pin;
        port->pull_down |= (pull >> 1) << pin;
    }
}

/* Which pins are held, and which of those are high. */
struct pin_drive {
    uint32_t held, high;
};

static struct pin_drive drive_of(const struct peripheral *self)
{
    const struct port_state *port = self->state;
    const uint32_t alternate = port->alternate & port->alternate_held;
    const uint32_t high = (port->output & odr_of(self)) | (alternate & port->alternate_high);
    const uint32_t held = (port->output | alternate) & ~(port->open_drain & high);
    return (struct pin_drive){held, high & held};
}

/* In version 1 a pin with a pull has both bits set, and ODR chooses the direction. */
static struct pin_drive pulls_of(const struct peripheral *self)
{
    const struct port_state *port = self->state;
    return (struct pin_drive){(port->pull_up | port->pull_down) & ~port->analog,
                              port->pull_up & ~port->analog &
                                  (is_v1(self) ? odr_of(self) : ~port->pull_down)};
}

static enum logic level_of(struct pin_drive drive, unsigned pin)
{
    return bit(drive.held, pin) ? logic_of(bit(drive.high, pin)) : LOGIC_FLOATING;
}

static struct pin_drive over(struct pin_drive strong, struct pin_drive weak)
{
    return (struct pin_drive){strong.held | weak.held, strong.high | (weak.high & ~strong.held)};
}

static unsigned level_for(const struct peripheral *self, const struct wire *wire)
{
    const struct port_state *port = self->state;
    const struct pin_drive drive = drive_of(self);
    if (bit(port->alternate, wire->gpio.bit) && wire->pin < SEGSIM_PIN_CE)
        return BY_PERIPHERAL;
    /* A pull is enough to hold a line that nothing else drives. */
    const bool is_input_only = wire->pin == SEGSIM_PIN_SCK || wire->pin == SEGSIM_PIN_CE;
    return level_of(is_input_only ? over(drive, pulls_of(self)) : drive, wire->gpio.bit);
}

/* Pins that change in one write are driven in the order that their firmware means. */
static unsigned order_of(const struct wire *wire, unsigned level)
{
    if (wire->pin == SEGSIM_PIN_SCL || wire->pin == SEGSIM_PIN_SCK)
        return level == LOGIC_LOW ? 0 : 2;
    return 1;
}

/*
 * The cycles that are counted may be a quarter fewer than the silicon's, with its bus and flash. So
 * an edge that only instructions have timed is delayed by that much, and firmware is not blamed for
 * timing that may be right.
 */
static void add_timing_margin(struct soc *soc)
{
    struct stm32_schedule *schedule = &soc->schedule;
    const uint64_t most = schedule->cpu.hertz / 2000;
    const uint64_t margin = (schedule->cycles - soc->untimed_since) / 4;
    if (!schedule->running)
        schedule->cycles += margin < most ? margin : most;
    soc->untimed_since = schedule->cycles;
}

static void drive_wires(struct peripheral *self)
{
    struct soc *soc = self->soc;
    const char name = (char)('A' + self->index);
    for (unsigned order = 0; order < 3; order++) {
        for (size_t i = 0; i < soc->wiring.count; i++) {
            const struct wire *wire = &soc->wiring.wires[i];
            if (wire->gpio.port != name || wire->only_listens)
                continue;
            const unsigned level = level_for(self, wire);
            if (level == soc->driven[i] || order_of(wire, level) != order)
                continue;
            add_timing_margin(soc);
            player_catch_up(&soc->player);
            soc->driven[i] = (uint8_t)level;
            soc->answered_ns = soc_now(soc) + LONGEST_RESPONSE_NS;
            if (level != BY_PERIPHERAL || wire->pin != SEGSIM_PIN_SCK)
                segsim_set_pin_at(soc->board, wire->pin, wire->chip,
                                  level == BY_PERIPHERAL ? SEGSIM_FLOATING : (int)level);
        }
    }
}

static void switch_supplies(struct peripheral *self)
{
    struct soc *soc = self->soc;
    struct port_state *port = self->state;
    const uint32_t high = drive_of(self).high;
    for (uint8_t pin = 0; pin < 16 && soc->wiring.supplies.count; pin++) {
        const struct gpio gpio = {(char)('A' + self->index), pin};
        if (bit(high ^ port->powering, pin) && supplies_hang_on(&soc->wiring.supplies, gpio)) {
            player_catch_up(&soc->player);
            supplies_switch(&soc->wiring.supplies, soc->board, gpio, bit(high, pin));
        }
    }
    port->powering = high;
}

/*
 * Whether a bus wire can change between scheduled events: by a peripheral's edges, or by a target
 * that answers or releases it. If not, the board need not catch up, and a polling loop is idle.
 */
static bool can_change_unscheduled(const struct peripheral *self, const struct wire *wire)
{
    const struct soc *soc = self->soc;
    const struct player *player = &soc->player;
    if (segsim_now(soc->board) < soc->answered_ns)
        return true;
    if (wire->pin != SEGSIM_PIN_SCL && wire->pin != SEGSIM_PIN_SDA)
        return player->spi.played < player->spi.count;
    return player->i2c.played < player->i2c.count ||
           (!bit(drive_of(self).held, wire->gpio.bit) &&
            (segsim_get_pin_at(soc->board, SEGSIM_PIN_SCL, wire->chip) == SEGSIM_LOW ||
             segsim_get_pin_at(soc->board, SEGSIM_PIN_SDA, wire->chip) == SEGSIM_LOW));
}

static struct pin_drive sense_wires(struct peripheral *self)
{
    struct soc *soc = self->soc;
    struct pin_drive sensed = {0};
    for (size_t i = 0; i < soc->wiring.count; i++) {
        const struct wire *wire = &soc->wiring.wires[i];
        if (wire->gpio.port != (char)('A' + self->index) || wire->pin >= SEGSIM_PIN_CE)
            continue;
        if (can_change_unscheduled(self, wire)) {
            player_catch_up(&soc->player);
            soc->side_effects++;
        }
        const int level = segsim_get_pin_at(soc->board, wire->pin, wire->chip);
        sensed.held |= (uint32_t)(level != SEGSIM_FLOATING) << wire->gpio.bit;
        sensed.high |= (uint32_t)(level == SEGSIM_HIGH) << wire->gpio.bit;
    }
    return sensed;
}

static void sense(struct peripheral *self)
{
    struct soc *soc = self->soc;
    struct port_state *port = self->state;
    const struct pin_inputs *inputs = &soc->inputs[self->index];
    struct pin_drive all = over(drive_of(self), sense_wires(self));
    all = over(all, (struct pin_drive){inputs->driven, inputs->driven_high});
    all = over(over(all, (struct pin_drive){inputs->pulled, inputs->pulled_high}), pulls_of(self));
    for (unsigned pin = 0; pin < 16; pin++) {
        const int line = inputs->lines[pin] - 1;
        if (line >= 0 &&
            segsim_get_line(soc->board, line, SEGSIM_LINE_LEVEL) != (int)level_of(all, pin)) {
            player_catch_up(&soc->player);
            segsim_report_level(soc->board, line, (int)level_of(all, pin));
        }
    }
    /* An open drain is of no use without a pull-up. Any other pin that floats keeps its charge. */
    const uint32_t floating = port->levels | (port->open_drain & (port->output | port->alternate));
    const uint32_t levels = (all.high | (floating & ~all.held)) & ~port->analog;
    const uint32_t changed = levels ^ port->levels;
    port->levels = levels;
    if (changed) {
        exti_note_edges(soc, self->index, changed & levels, changed & ~levels);
        soc->side_effects++;
    }
}

static void update(struct peripheral *self)
{
    struct soc *soc = self->soc;
    struct port_state *port = self->state;
    const uint32_t pulled_low = port->output & ~odr_of(self);
    activity_note(&soc->activity, (char)('A' + self->index), pulled_low ^ port->pulled_low,
                  soc_now(soc));
    port->pulled_low = pulled_low;
    switch_supplies(self);
    drive_wires(self);
    sense(self);
}

void ports_set_alternate(struct soc *soc, struct gpio gpio, enum logic level)
{
    if (!gpio.port)
        return;
    struct peripheral *self = soc->ports[gpio.port - 'A'];
    struct port_state *port = self->state;
    if (level_of((struct pin_drive){port->alternate_held, port->alternate_high}, gpio.bit) == level)
        return;
    port->alternate_held = with_bits(port->alternate_held, BIT(gpio.bit), level != LOGIC_FLOATING);
    port->alternate_high = with_bits(port->alternate_high, BIT(gpio.bit), level == LOGIC_HIGH);
    update(self);
}

void ports_add_wire(struct soc *soc, enum segsim_pin pin, struct gpio gpio, bool only_listens)
{
    soc->driven[soc->wiring.count] = BY_PERIPHERAL;
    wiring_add_default(&soc->wiring, pin, gpio, only_listens);
}

static uint32_t read_register(struct peripheral *self, struct register_access read)
{
    if (read.offset != (is_v1(self) ? V1_IDR : IDR))
        return REG(self, read.offset);
    sense(self);
    return ((struct port_state *)self->state)->levels;
}

static void write_register(struct peripheral *self, struct register_access write)
{
    const uint32_t odr = is_v1(self) ? V1_ODR : ODR;
    const bool is_bsrr = write.offset == (is_v1(self) ? V1_BSRR : BSRR);
    const bool is_brr = write.offset == (is_v1(self) ? V1_BRR : BRR);
    if (is_bsrr || is_brr)
        REG(self, odr) = (REG(self, odr) & ~(is_brr ? write.value : write.value >> 16)) |
                         (is_brr ? 0 : write.value);
    else
        peripheral_store(self, write);
    REG(self, odr) &= 0xFFFF;
    const bool changes_modes = !is_bsrr && !is_brr && write.offset != odr;
    if (changes_modes)
        decode_modes(self);
    update(self);
    if (changes_modes)
        soc_refresh(self->soc);
}

static void reset(struct peripheral *self)
{
    const uint32_t *moder = self->soc->family->moder;
    const unsigned index = self->index;
    REG(self, MODER) = moder[index < 2 ? index : 2];
    if (is_v1(self))
        REG(self, V1_CRL + 4) = moder[0];
    /* Whatever was switched on before is switched off. */
    ((struct port_state *)self->state)->powering = 0xFFFF;
    decode_modes(self);
    update(self);
}

struct gpio ports_parse(const struct stm32_family *family, const char *name)
{
    unsigned number = 0;
    if (to_lower(*name) != 'p' || !is_letter(name[1]))
        return (struct gpio){0};
    const unsigned port = (unsigned)(to_lower(name[1]) - 'a');
    name += 2;
    if (port >= MAX_PORTS || !family->ports[port].letter || !text_take_number(&name, &number) ||
        *name || number > 15)
        return (struct gpio){0};
    return (struct gpio){(char)('A' + port), (uint8_t)number};
}

static void take_level(uint16_t *held, uint16_t *high, unsigned pin, double level)
{
    *held = (uint16_t)with_bits(*held, BIT(pin), level != SEGSIM_FLOATING);
    *high = (uint16_t)with_bits(*high, BIT(pin), level == SEGSIM_HIGH);
}

void ports_read_lines(struct soc *soc)
{
    for (int line = 0; (size_t)line < segsim_line_count(soc->board); line++) {
        const struct gpio gpio = ports_parse(soc->family, segsim_line_name(soc->board, line));
        if (!gpio.port)
            continue;
        struct pin_inputs *inputs = &soc->inputs[gpio.port - 'A'];
        const double input = segsim_line_number(soc->board, line, SEGSIM_LINE_INPUT);
        if (isnan(input)) {
            inputs->analog_lines[gpio.bit] = line + 1;
            continue;
        }
        const unsigned before =
            inputs->driven_high | (inputs->pulled_high & ~inputs->driven & 0xFFFFU);
        inputs->lines[gpio.bit] = line + 1;
        take_level(&inputs->driven, &inputs->driven_high, gpio.bit, input);
        take_level(&inputs->pulled, &inputs->pulled_high, gpio.bit,
                   segsim_get_line(soc->board, line, SEGSIM_LINE_PULL));
        const unsigned after =
            inputs->driven_high | (inputs->pulled_high & ~inputs->driven & 0xFFFFU);
        /* A wake-up pin works whatever its mode. */
        pwr_note_edges(soc, (unsigned)(gpio.port - 'A'), after & ~before, before & ~after);
        sense(soc->ports[gpio.port - 'A']);
    }
}

static const struct peripheral_ops ops = {.role = ROLE_GPIO,
                                          .state_size = sizeof(struct port_state),
                                          .reset = reset,
                                          .read = read_register,
                                          .write = write_register};
const struct peripheral_version gpio_v1 = {&ops, NULL};
const struct peripheral_version gpio_v2 = {&ops, NULL};
