#include "frontends/stm32/peripherals/gpio/ports.h"

#include "frontends/stm32/peripherals/system/exti.h"
#include "frontends/stm32/peripherals/system/pwr.h"
#include "frontends/stm32/soc/peripheral_models.h"

#include <math.h>
#include <string.h>

enum {
    MODER = 0x00,
    OTYPER = 0x04,
    PUPDR = 0x0C,
    IDR = 0x10,
    ODR = 0x14,
    BSRR = 0x18,
    AFRL = 0x20,
    BRR = 0x28
};
enum {
    F1_CRL = 0x00,
    F1_IDR = 0x08,
    F1_ODR = 0x0C,
    F1_BSRR = 0x10,
    F1_BRR = 0x14
};
/* Among the levels that wires are driven to: it is left to a peripheral's edges. */
enum {
    LENT = LOGIC_FLOATING + 1
};

#define LONGEST_RESPONSE_NS 250

/* A bit for each pin. */
struct port {
    uint32_t output, alternate, analog, open_drain, pull_up, pull_down;
    uint32_t alternate_held, alternate_high;
    uint32_t levels, pulled_low, powering;
};

static bool is_f1(const struct peripheral *device)
{
    return device->unit.kind == KIND_GPIO_F1;
}

static unsigned index_of(const struct peripheral *device)
{
    return (unsigned)(device->unit.name[strlen("GPIO")] - 'A');
}

static uint32_t odr_of(const struct peripheral *device)
{
    return REG(device, is_f1(device) ? F1_ODR : ODR);
}

static struct pin_setup setup_of(const struct peripheral *device, unsigned pin)
{
    if (!is_f1(device))
        return (struct pin_setup){(enum pin_mode)(REG(device, MODER) >> 2 * pin & 3),
                                  bit(REG(device, OTYPER), pin),
                                  REG(device, AFRL + pin / 8 * 4) >> 4 * (pin % 8) & 0xF};
    const unsigned config = REG(device, F1_CRL + pin / 8 * 4) >> 4 * (pin % 8) & 0xF;
    if (config & 3)
        return (struct pin_setup){config & 8 ? MODE_ALTERNATE : MODE_OUTPUT, bit(config, 2), 0};
    return (struct pin_setup){config ? MODE_INPUT : MODE_ANALOG, false, 0};
}

struct pin_setup ports_setup(const struct soc *soc, struct gpio gpio)
{
    return setup_of(soc->ports[gpio.port - 'A'], gpio.bit);
}

static void decode_modes(struct peripheral *device)
{
    struct port *port = device->state;
    port->output = port->alternate = port->analog = port->open_drain = port->pull_up =
        port->pull_down = 0;
    for (unsigned pin = 0; pin < 16; pin++) {
        const struct pin_setup setup = setup_of(device, pin);
        const bool f1_pulls = (REG(device, F1_CRL + pin / 8 * 4) >> 4 * (pin % 8) & 0xF) == 8;
        const unsigned pull = is_f1(device) ? 3U * f1_pulls : REG(device, PUPDR) >> 2 * pin & 3;
        port->output |= (uint32_t)(setup.mode == MODE_OUTPUT) << pin;
        port->alternate |= (uint32_t)(setup.mode == MODE_ALTERNATE) << pin;
        port->analog |= (uint32_t)(setup.mode == MODE_ANALOG) << pin;
        port->open_drain |= (uint32_t)setup.is_open_drain << pin;
        port->pull_up |= (pull & 1) << pin;
        port->pull_down |= (pull >> 1) << pin;
    }
}

/* Which pins are held, and which of those are high. */
struct drive {
    uint32_t held, high;
};

static struct drive drive_of(const struct peripheral *device)
{
    const struct port *port = device->state;
    const uint32_t alternate = port->alternate & port->alternate_held;
    const uint32_t high = (port->output & odr_of(device)) | (alternate & port->alternate_high);
    const uint32_t held = (port->output | alternate) & ~(port->open_drain & high);
    return (struct drive){held, high & held};
}

/* On the F1 both bits are set, and ODR chooses. */
static struct drive pulls_of(const struct peripheral *device)
{
    const struct port *port = device->state;
    return (struct drive){(port->pull_up | port->pull_down) & ~port->analog,
                          port->pull_up & ~port->analog &
                              (is_f1(device) ? odr_of(device) : ~port->pull_down)};
}

static enum logic level_of(struct drive drive, unsigned pin)
{
    return bit(drive.held, pin) ? logic_of(bit(drive.high, pin)) : LOGIC_FLOATING;
}

static struct drive over(struct drive strong, struct drive weak)
{
    return (struct drive){strong.held | weak.held, strong.high | (weak.high & ~strong.held)};
}

static unsigned level_for(const struct peripheral *device, const struct wire *wire)
{
    const struct port *port = device->state;
    const struct drive drive = drive_of(device);
    if (bit(port->alternate, wire->gpio.bit) && wire->pin < SEGSIM_PIN_CE)
        return LENT;
    /* A pull is enough to hold a line that nothing else drives. */
    const bool is_input_only = wire->pin == SEGSIM_PIN_SCK || wire->pin == SEGSIM_PIN_CE;
    return level_of(is_input_only ? over(drive, pulls_of(device)) : drive, wire->gpio.bit);
}

/* Pins that change in one write are driven in the order that their firmware means. */
static unsigned turn_of(const struct wire *wire, unsigned level)
{
    if (wire->pin == SEGSIM_PIN_SCL || wire->pin == SEGSIM_PIN_SCK)
        return level == LOGIC_LOW ? 0 : 2;
    return 1;
}

/*
 * Counted cycles may be a quarter short of the silicon's, with its bus and flash. So where nothing
 * but instructions has timed an edge, it comes at the late end of that, and is not blamed in doubt.
 */
static void allow_for_doubt(struct soc *soc)
{
    struct schedule *schedule = &soc->schedule;
    const uint64_t most = schedule->cpu.hertz / 2000;
    const uint64_t doubt = (schedule->cycles - soc->untimed_since) / 4;
    if (!schedule->ringing)
        schedule->cycles += doubt < most ? doubt : most;
    soc->untimed_since = schedule->cycles;
}

static void drive_wires(struct peripheral *device)
{
    struct soc *soc = device->soc;
    const char name = (char)('A' + index_of(device));
    for (unsigned turn = 0; turn < 3; turn++) {
        for (size_t i = 0; i < soc->wiring.count; i++) {
            const struct wire *wire = &soc->wiring.wires[i];
            if (wire->gpio.port != name || wire->only_listens)
                continue;
            const unsigned level = level_for(device, wire);
            if (level == soc->driven[i] || turn_of(wire, level) != turn)
                continue;
            allow_for_doubt(soc);
            player_catch_up(&soc->player);
            soc->driven[i] = (uint8_t)level;
            soc->answered_ns = soc_now(soc) + LONGEST_RESPONSE_NS;
            if (level != LENT || wire->pin != SEGSIM_PIN_SCK)
                segsim_set_pin_at(soc->board, wire->pin, wire->chip,
                                  level == LENT ? SEGSIM_FLOATING : (int)level);
        }
    }
}

static void switch_supplies(struct peripheral *device)
{
    struct soc *soc = device->soc;
    struct port *port = device->state;
    const uint32_t high = drive_of(device).high;
    for (uint8_t pin = 0; pin < 16 && soc->wiring.supplies.count; pin++) {
        const struct gpio gpio = {(char)('A' + index_of(device)), pin};
        if (bit(high ^ port->powering, pin) && supplies_hang_on(&soc->wiring.supplies, gpio)) {
            player_catch_up(&soc->player);
            supplies_switch(&soc->wiring.supplies, soc->board, gpio, bit(high, pin));
        }
    }
    port->powering = high;
}

/*
 * Whether a wire of a bus can change between alarms: by a peripheral's edges, or by a target that
 * answers or lets go. Otherwise the board need not catch up, and a loop that polls is idle.
 */
static bool is_restless(const struct peripheral *device, const struct wire *wire)
{
    const struct soc *soc = device->soc;
    const struct player *player = &soc->player;
    if (segsim_now(soc->board) < soc->answered_ns)
        return true;
    if (wire->pin != SEGSIM_PIN_SCL && wire->pin != SEGSIM_PIN_SDA)
        return player->spi.played < player->spi.count;
    return player->i2c.played < player->i2c.count ||
           (!bit(drive_of(device).held, wire->gpio.bit) &&
            (segsim_get_pin_at(soc->board, SEGSIM_PIN_SCL, wire->chip) == SEGSIM_LOW ||
             segsim_get_pin_at(soc->board, SEGSIM_PIN_SDA, wire->chip) == SEGSIM_LOW));
}

static struct drive sense_wires(struct peripheral *device)
{
    struct soc *soc = device->soc;
    struct drive sensed = {0};
    for (size_t i = 0; i < soc->wiring.count; i++) {
        const struct wire *wire = &soc->wiring.wires[i];
        if (wire->gpio.port != (char)('A' + index_of(device)) || wire->pin >= SEGSIM_PIN_CE)
            continue;
        if (is_restless(device, wire)) {
            player_catch_up(&soc->player);
            soc->side_effects++;
        }
        const int level = segsim_get_pin_at(soc->board, wire->pin, wire->chip);
        sensed.held |= (uint32_t)(level != SEGSIM_FLOATING) << wire->gpio.bit;
        sensed.high |= (uint32_t)(level == SEGSIM_HIGH) << wire->gpio.bit;
    }
    return sensed;
}

static void sense(struct peripheral *device)
{
    struct soc *soc = device->soc;
    struct port *port = device->state;
    const struct outside *outside = &soc->outside[index_of(device)];
    struct drive all = over(drive_of(device), sense_wires(device));
    all = over(all, (struct drive){outside->driven, outside->driven_high});
    all = over(over(all, (struct drive){outside->pulled, outside->pulled_high}), pulls_of(device));
    for (unsigned pin = 0; pin < 16; pin++) {
        const int line = outside->lines[pin] - 1;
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
        exti_note_edges(soc, index_of(device), changed & levels, changed & ~levels);
        soc->side_effects++;
    }
}

static void update(struct peripheral *device)
{
    struct soc *soc = device->soc;
    struct port *port = device->state;
    const uint32_t pulled_low = port->output & ~odr_of(device);
    activity_note(&soc->activity, (char)('A' + index_of(device)), pulled_low ^ port->pulled_low,
                  soc_now(soc));
    port->pulled_low = pulled_low;
    switch_supplies(device);
    drive_wires(device);
    sense(device);
}

void ports_set_alternate(struct soc *soc, struct gpio gpio, enum logic level)
{
    if (!gpio.port)
        return;
    struct peripheral *device = soc->ports[gpio.port - 'A'];
    struct port *port = device->state;
    if (level_of((struct drive){port->alternate_held, port->alternate_high}, gpio.bit) == level)
        return;
    port->alternate_held = with_bits(port->alternate_held, BIT(gpio.bit), level != LOGIC_FLOATING);
    port->alternate_high = with_bits(port->alternate_high, BIT(gpio.bit), level == LOGIC_HIGH);
    update(device);
}

void ports_add_wire(struct soc *soc, enum segsim_pin pin, struct gpio gpio, bool only_listens)
{
    soc->driven[soc->wiring.count] = LENT;
    wiring_add_default(&soc->wiring, pin, gpio, only_listens);
}

static uint32_t read_register(struct peripheral *device, uint32_t offset, uint32_t lanes)
{
    (void)lanes;
    if (offset != (is_f1(device) ? F1_IDR : IDR))
        return REG(device, offset);
    sense(device);
    return ((struct port *)device->state)->levels;
}

static void write_register(struct peripheral *device, struct write write)
{
    const uint32_t odr = is_f1(device) ? F1_ODR : ODR;
    const bool is_bsrr = write.offset == (is_f1(device) ? F1_BSRR : BSRR);
    const bool is_brr = write.offset == (is_f1(device) ? F1_BRR : BRR);
    if (is_bsrr || is_brr)
        REG(device, odr) = (REG(device, odr) & ~(is_brr ? write.value : write.value >> 16)) |
                           (is_brr ? 0 : write.value);
    else
        device_store(device, write);
    REG(device, odr) &= 0xFFFF;
    const bool changes_modes = !is_bsrr && !is_brr && write.offset != odr;
    if (changes_modes)
        decode_modes(device);
    update(device);
    if (changes_modes)
        soc_review(device->soc);
}

static void reset(struct peripheral *device)
{
    const uint32_t *moder = device->soc->family->moder;
    const unsigned index = index_of(device);
    REG(device, MODER) = moder[index < 2 ? index : 2];
    if (is_f1(device))
        REG(device, F1_CRL + 4) = moder[0];
    /* Whatever was switched on before is switched off. */
    ((struct port *)device->state)->powering = 0xFFFF;
    decode_modes(device);
    update(device);
}

struct gpio ports_parse(const struct stm32_family *family, const char *name)
{
    unsigned number = 0;
    if (to_lower(*name) != 'p' || !is_letter(name[1]))
        return (struct gpio){0};
    const unsigned port = (unsigned)(to_lower(name[1]) - 'a');
    name += 2;
    if (port >= strlen(family->ports) || !text_take_number(&name, &number) || *name || number > 15)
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
        struct outside *outside = &soc->outside[gpio.port - 'A'];
        const double input = segsim_line_number(soc->board, line, SEGSIM_LINE_INPUT);
        if (isnan(input)) {
            outside->analog_lines[gpio.bit] = line + 1;
            continue;
        }
        const unsigned before =
            outside->driven_high | (outside->pulled_high & ~outside->driven & 0xFFFFU);
        outside->lines[gpio.bit] = line + 1;
        take_level(&outside->driven, &outside->driven_high, gpio.bit, input);
        take_level(&outside->pulled, &outside->pulled_high, gpio.bit,
                   segsim_get_line(soc->board, line, SEGSIM_LINE_PULL));
        const unsigned after =
            outside->driven_high | (outside->pulled_high & ~outside->driven & 0xFFFFU);
        /* A wake-up pin works whatever its mode. */
        pwr_note_edges(soc, (unsigned)(gpio.port - 'A'), after & ~before, before & ~after);
        sense(soc->ports[gpio.port - 'A']);
    }
}

const struct model gpio_model = {.state_size = sizeof(struct port),
                                 .reset = reset,
                                 .read = read_register,
                                 .write = write_register};
