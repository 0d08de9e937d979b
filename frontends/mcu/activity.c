#include "frontends/mcu/activity.h"

#include "frontends/common/board_error.h"

#include <stdlib.h>

/* The clock of one byte. */
#define FEWEST_CLOCK_EDGES 16
/* Pins of one bus stop at about the same time. */
#define TOGETHER_NS MILLISECONDS(5)

void activity_note(struct activity *activity, char port, unsigned changed, int64_t now_ns)
{
    for (; changed; changed &= changed - 1) {
        struct pin_activity *pin = &activity->pins[port - 'A'][__builtin_ctz(changed)];
        *pin = (struct pin_activity){pin->edges + 1, now_ns};
    }
}

static const struct pin_activity *of(const struct activity *activity, struct gpio gpio)
{
    return &activity->pins[gpio.port - 'A'][gpio.bit];
}

/* The busiest pin that is not yet listed, and that moved with the first of those that are. */
static struct gpio busiest(const struct activity *activity, const struct gpio *listed, size_t count)
{
    struct gpio best = {0};
    for (unsigned i = 0; i < GPIO_PORTS * GPIO_PINS; i++) {
        const struct gpio gpio = {(char)('A' + i / GPIO_PINS), i % GPIO_PINS};
        const struct pin_activity *pin = of(activity, gpio);
        bool fits = pin->edges >= 2 && (!best.port || pin->edges > of(activity, best)->edges);
        for (size_t n = 0; n < count; n++)
            fits &= !gpio_equal(gpio, listed[n]) &&
                    llabs(pin->last_ns - of(activity, *listed)->last_ns) < TOGETHER_NS;
        best = fits ? gpio : best;
    }
    return best;
}

static void add_wire(struct text *text, const char *before, const char *name, struct gpio gpio)
{
    text_add(text, "%s%s=P%c%u", before, name, gpio.port, gpio.bit);
}

enum {
    CLOCK,
    DATA,
    ENABLE,
    READ_STROBE,
    MOST_PINS
};

/*
 * A clock has more edges than its data, and that more than a chip enable. RD may have more than CS,
 * but CS is the last to move. Returns how many pins there are.
 */
static size_t guess_bus(const struct activity *activity, size_t most, struct gpio pins[MOST_PINS])
{
    size_t count = 0;
    while (count < most && (pins[count] = busiest(activity, pins, count)).port)
        count++;
    if (count == MOST_PINS &&
        of(activity, pins[READ_STROBE])->last_ns > of(activity, pins[ENABLE])->last_ns) {
        const struct gpio strobe = pins[ENABLE];
        pins[ENABLE] = pins[READ_STROBE];
        pins[READ_STROBE] = strobe;
    }
    return count > DATA && of(activity, pins[CLOCK])->edges >= FEWEST_CLOCK_EDGES ? count : 0;
}

static void describe_bit_banging(const struct activity *activity, const struct gpio_map *gpios,
                                 size_t chip, bool i2c, struct text *text)
{
    static const char *const buses[][MOST_PINS] = {
        {"scl", "sda"}, {"sck", "sdio", "ce"}, {"wr", "data", "cs", "rd"}};
    const size_t most = i2c                                                              ? 2
                        : segsim_has_pin(gpios->player->board, SEGSIM_PIN_RD, chip) == 1 ? 4
                                                                                         : 3;
    struct gpio pins[MOST_PINS];
    const size_t count = guess_bus(activity, most, pins);
    if (count == 0)
        return;
    const bool clock_is_right =
        gpio_is_wired_to(gpios, pins[CLOCK], i2c ? SEGSIM_PIN_SCL : SEGSIM_PIN_SCK);
    const bool last_is_right =
        i2c ? gpio_is_wired_to(gpios, pins[DATA], SEGSIM_PIN_SDA)
            : count <= ENABLE || gpio_is_wired_to(gpios, pins[ENABLE], SEGSIM_PIN_CE);
    if (clock_is_right && last_is_right)
        return;
    if (gpio_is_wired_to(gpios, pins[CLOCK], SEGSIM_PIN_SDA) &&
        gpio_is_wired_to(gpios, pins[DATA], SEGSIM_PIN_SCL))
        text_add(text,
                 "SDA and SCL are swapped: the firmware's clock is on P%c%u, which is wired to "
                 "SDA; swap the two pins in the firmware, or if the board is wired so, give",
                 pins[CLOCK].port, pins[CLOCK].bit);
    else
        text_add(text,
                 "the firmware moved P%c%u and P%c%u like a bus, but they are not wired as one; if "
                 "they go to the display, give",
                 pins[CLOCK].port, pins[CLOCK].bit, pins[DATA].port, pins[DATA].bit);
    for (size_t i = 0; i < count; i++)
        add_wire(text, i ? "," : " --wire ", buses[most - 2][i], pins[i]);
}

static void describe_other_enable(const struct activity *activity, const struct gpio_map *gpios,
                                  struct text *text)
{
    const struct gpio pin = busiest(activity, NULL, 0);
    if (!pin.port || gpio_is_wired(gpios, pin))
        return;
    text_add(
        text,
        "SPI bytes went out while CE was high, and P%c%u moved; if that is the chip enable, give",
        pin.port, pin.bit);
    add_wire(text, " --wire ", "ce", pin);
}

bool activity_lacks_device(const struct activity *activity, const struct gpio_map *gpios)
{
    const uint8_t address = activity->i2c_address;
    const bool is_a_displays = address == 0x38 || address == 0x39 || address == 0x3E;
    return address && !is_a_displays && !gpio_map_drives(gpios, SEGSIM_PIN_SDA);
}

static void describe(const struct activity *activity, const struct gpio_map *gpios, size_t chip,
                     struct text *text)
{
    const bool i2c =
        !isnan(segsim_chip_number(gpios->player->board, chip, SEGSIM_CHIP_I2C_ADDRESS));
    const struct bus_activity *own = i2c ? &activity->i2c : &activity->spi;
    const struct bus_activity *other = i2c ? &activity->spi : &activity->i2c;
    if (own->bytes > 0 && own->wired_bytes == 0) {
        text_add(
            text,
            "the %s traffic is on pins that are not wired to the display; if they go there, give",
            i2c ? "I2C" : "SPI");
        add_wire(text, " --wire ", i2c ? "scl" : "sck", own->clock);
        add_wire(text, ",", i2c ? "sda" : "mosi", own->data);
    } else if (own->bytes > 0 && !i2c) {
        describe_other_enable(activity, gpios, text);
    } else if (own->bytes == 0) {
        describe_bit_banging(activity, gpios, chip, i2c, text);
    }
    if (text->length == 0 && own->bytes == 0 && other->bytes > other->wired_bytes &&
        !activity_lacks_device(activity, gpios))
        text_add(
            text,
            "the traffic is on %s, but %s (%s) is on %s; use that bus, or the part or "
            "strapping for the other, which 'segsim list' has",
            i2c ? "SPI" : "I2C", segsim_chip_string(gpios->player->board, chip, SEGSIM_CHIP_NAME),
            segsim_chip_string(gpios->player->board, chip, SEGSIM_CHIP_PART), i2c ? "I2C" : "SPI");
}

void activity_report_crossed_wires(const struct activity *activity, const struct gpio_map *gpios)
{
    if (activity->spi.bytes == 0 && segsim_has_pin(gpios->player->board, SEGSIM_PIN_RD, 0) == 1)
        activity_report_wrong_pins(activity, gpios, 0);
}

bool activity_report_wrong_pins(const struct activity *activity, const struct gpio_map *gpios,
                                size_t chip)
{
    struct text text = {0};
    describe(activity, gpios, chip, &text);
    const bool found = text.length > 0;
    if (found)
        segsim_raise(gpios->player->board, "wrong-pins", false, text.chars);
    text_free(&text);
    return found;
}
