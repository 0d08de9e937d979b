/* Finds where the traffic went that a display should have got, and advises a --wire. */
#include "frontends/mcu/diagnosis.h"

#include <segsim/chips.h>

#include <stdlib.h>

/* A clock has at least the edges of one byte. */
#define FEWEST_CLOCK_EDGES 16
/* The last edges on the pins of one bus are less than this apart. */
#define TOGETHER_NS MILLISECONDS(5)

static const struct pin_activity *history_of(const struct activity *activity, struct gpio gpio)
{
    return &activity->pins[gpio.port - 'A'][gpio.bit];
}

/* The busiest pin that is not yet listed, and whose last edge was near that of the first listed. */
static struct gpio busiest(const struct activity *activity, const struct gpio *listed, size_t count)
{
    struct gpio best = {0};
    for (unsigned i = 0; i < GPIO_PORTS * GPIO_PINS; i++) {
        const struct gpio gpio = {(char)('A' + i / GPIO_PINS), i % GPIO_PINS};
        const struct pin_activity *pin = history_of(activity, gpio);
        bool fits =
            pin->edges >= 2 && (!best.port || pin->edges > history_of(activity, best)->edges);
        for (size_t n = 0; n < count; n++)
            fits &= !gpio_equal(gpio, listed[n]) &&
                    llabs(pin->last_ns - history_of(activity, *listed)->last_ns) < TOGETHER_NS;
        best = fits ? gpio : best;
    }
    return best;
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
    if (count == MOST_PINS && history_of(activity, pins[READ_STROBE])->last_ns >
                                  history_of(activity, pins[ENABLE])->last_ns) {
        const struct gpio strobe = pins[ENABLE];
        pins[ENABLE] = pins[READ_STROBE];
        pins[READ_STROBE] = strobe;
    }
    return count > DATA && history_of(activity, pins[CLOCK])->edges >= FEWEST_CLOCK_EDGES ? count
                                                                                          : 0;
}

/* Advice for a firmware whose GPIOs look like a bus, unless they are wired as that bus. */
static void describe_bit_banging(const struct cpu *cpu, size_t chip, bool i2c, struct text *text)
{
    static const char *const buses[][MOST_PINS] = {
        {"scl", "sda"}, {"sck", "sdio", "ce"}, {"wr", "data", "cs", "rd"}};
    const struct gpio_map *gpios = &cpu->gpios;
    const size_t most = i2c ? 2 : segsim_has_pin(cpu->board, SEGSIM_PIN_RD, chip) == 1 ? 4 : 3;
    struct gpio pins[MOST_PINS];
    const size_t count = guess_bus(&cpu->activity, most, pins);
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
                 "SDA and SCL are swapped: the firmware's clock is on %s, which is wired to "
                 "SDA; swap the two pins in the firmware, or if the board is wired so, give",
                 gpio_name(pins[CLOCK]).text);
    else
        text_add(text,
                 "the firmware moved %s and %s like a bus, but they are not wired as one; if "
                 "they go to the display, give",
                 gpio_name(pins[CLOCK]).text, gpio_name(pins[DATA]).text);
    for (size_t i = 0; i < count; i++)
        text_add(text, "%s%s=%s", i ? "," : " --wire ", buses[most - 2][i],
                 gpio_name(pins[i]).text);
}

bool activity_lacks_device(const struct cpu *cpu)
{
    const uint8_t address = cpu->activity.i2c_address;
    const bool is_a_display = address == 0x38 || address == 0x39 || address == 0x3E;
    return address && !is_a_display && !gpio_map_drives(&cpu->gpios, SEGSIM_PIN_SDA);
}

bool activity_report_wrong_pins(const struct cpu *cpu, size_t chip)
{
    const bool i2c = chip_is_on_i2c(cpu->board, chip);
    const struct bus_activity *own = i2c ? &cpu->activity.i2c : &cpu->activity.spi;
    const struct bus_activity *other = i2c ? &cpu->activity.spi : &cpu->activity.i2c;
    const struct gpio enable = busiest(&cpu->activity, NULL, 0);
    struct text text = {0};
    if (own->bytes == 0)
        describe_bit_banging(cpu, chip, i2c, &text);
    else if (own->wired_bytes == 0)
        text_add(&text,
                 "the %s traffic is on pins that are not wired to the display; if they go there, "
                 "give --wire %s=%s,%s=%s",
                 i2c ? "I2C" : "SPI", i2c ? "scl" : "sck", gpio_name(own->clock).text,
                 i2c ? "sda" : "mosi", gpio_name(own->data).text);
    else if (!i2c && enable.port && !gpio_is_wired(&cpu->gpios, enable))
        text_add(&text,
                 "SPI bytes went out while CE was high, and %s moved; if that is the chip enable, "
                 "give --wire ce=%s",
                 gpio_name(enable).text, gpio_name(enable).text);
    if (text.length == 0 && own->bytes == 0 && other->bytes > other->wired_bytes &&
        !activity_lacks_device(cpu))
        text_add(&text,
                 "the traffic is on %s, but %s (%s) is on %s; use that bus, or the part or "
                 "strapping for the other, which 'segsim list' has",
                 i2c ? "SPI" : "I2C", segsim_chip_string(cpu->board, chip, SEGSIM_CHIP_NAME),
                 segsim_chip_string(cpu->board, chip, SEGSIM_CHIP_PART), i2c ? "I2C" : "SPI");
    return text.length > 0 && cpu_raise(cpu, "wrong-pins", false, &text);
}

void activity_report_crossed_wires(const struct cpu *cpu)
{
    if (cpu->activity.spi.bytes == 0 && segsim_has_pin(cpu->board, SEGSIM_PIN_RD, 0) == 1)
        activity_report_wrong_pins(cpu, 0);
}
