#include "frontends/avr/peripherals/pinout.h"

#include <avr_adc.h>
#include <math.h>
#include <string.h>

/* PB2, or an Arduino's 10, D10 or A4. */
static struct gpio parse_gpio(const struct pinout *pinout, const char *name)
{
    const char first = to_lower(*name);
    const char *table = first == 'a' ? pinout->analog : pinout->digital;
    const char *at = name + (first == 'a' || first == 'd');
    unsigned number = 0;
    if (first == 'p' && is_letter(name[1]) && name[2] >= '0' && name[2] <= '7' && !name[3])
        return (struct gpio){(char)(to_lower(name[1]) - 'a' + 'A'), (uint8_t)(name[2] - '0')};
    if (!table || !text_take_number(&at, &number) || *at || number >= strlen(table) / 2)
        return (struct gpio){0};
    table += (size_t)2 * number;
    return (struct gpio){table[0], (uint8_t)(table[1] - '0')};
}

static bool find_gpio(const void *mcu, const char *name, struct gpio *gpio, struct error *error)
{
    const struct avr_core *core = mcu;
    *gpio = parse_gpio(&core->series->pinout, name);
    return (gpio->port && simavr_port(core->avr, gpio->port)) ||
           FAIL(error, "the %s has no pin '%.40s'; name one as PD2, or as an Arduino's D2 or A0",
                core->avr->mmcu, name);
}

struct gpio pinout_channel_pin(const struct avr_core *core, unsigned channel)
{
    const char *pins = core->series->adc_pins;
    if (!pins || channel >= strlen(pins) / 2)
        return (struct gpio){0};
    pins += (size_t)2 * channel;
    return simavr_port(core->avr, pins[0]) ? (struct gpio){pins[0], (uint8_t)(pins[1] - '0')}
                                           : (struct gpio){0};
}

static bool has_channel(const avr_adc_t *adc, unsigned channel)
{
    for (size_t i = 0; i < COUNT_OF(adc->muxmode); i++)
        if (adc->muxmode[i].kind == ADC_MUX_SINGLE && adc->muxmode[i].src == channel)
            return true;
    return false;
}

/* By its pin, or else by its number, as the Nano's A6 is, which has no port. */
static unsigned parse_channel(const struct avr_core *core, const char *name)
{
    const struct gpio gpio = parse_gpio(&core->series->pinout, name);
    const char *digits = text_after(name, "adc") ? text_after(name, "adc") : text_after(name, "a");
    unsigned channel = 0;
    if (!gpio.port)
        return digits && text_take_number(&digits, &channel) && !*digits ? channel : ADC_CHANNELS;
    while (channel < ADC_CHANNELS && !gpio_equal(gpio, pinout_channel_pin(core, channel)))
        channel++;
    return channel;
}

static bool find_analog(const struct avr_core *core, const char *name, struct place *place,
                        struct error *error)
{
    const avr_adc_t *adc = simavr_find(core->avr, "adc", NULL);
    const int other = text_find(name, (const char *[]){"aref", "vcc", "avcc", NULL});
    if (!adc)
        return FAIL(error, "the %s has no ADC", core->avr->mmcu);
    if (other >= 0) {
        place->input = other == 0 ? ANALOG_AREF : ANALOG_VCC;
        return text_copy(place->name, sizeof place->name, other == 0 ? "AREF" : "VCC");
    }
    place->input = parse_channel(core, name);
    /* A bare number is a digital pin to --wire, but a channel to analogRead(). */
    if (is_digit(*name) || place->input >= ADC_CHANNELS || !has_channel(adc, place->input))
        return FAIL(error,
                    "the %s has no analog input '%.40s'; name one as A0, ADC0 or by its port, or "
                    "AREF or VCC",
                    core->avr->mmcu, name);
    place->gpio = pinout_channel_pin(core, place->input);
    snprintf(place->name, sizeof place->name, "ADC%u", place->input);
    return true;
}

bool pinout_find(const struct avr_core *core, const char *name, bool is_analog, struct place *place,
                 struct error *error)
{
    *place = (struct place){.is_analog = is_analog};
    if (is_analog)
        return find_analog(core, name, place, error);
    if (!find_gpio(core, name, &place->gpio, error))
        return false;
    snprintf(place->name, sizeof place->name, "P%c%u", place->gpio.port, place->gpio.bit);
    return true;
}

struct place pinout_place_of(const struct avr_core *core, const segsim_board *board, int line)
{
    struct place place;
    struct error none;
    pinout_find(core, segsim_line_name(board, line), !isnan(segsim_get_line_volts(board, line)),
                &place, &none);
    return place;
}

struct wiring pinout_wiring(const struct avr_core *core, segsim_board *board)
{
    return (struct wiring){.board = board, .find_gpio = find_gpio, .mcu = core};
}

void pinout_add_defaults(const struct avr_core *core, struct wiring *wiring)
{
    const struct pinout *pinout = &core->series->pinout;
    wiring_add_default(wiring, SEGSIM_PIN_SCL, pinout->scl, false);
    wiring_add_default(wiring, SEGSIM_PIN_SDA, pinout->sda, false);
    wiring_add_default(wiring, SEGSIM_PIN_CE, pinout->ss, false);
    wiring_add_default(wiring, SEGSIM_PIN_SCK, pinout->sck, false);
    /* An ATtiny has few pins, so one that bit-bangs elsewhere has other uses for the USI's. */
    if (core->series->usi.usicr && !wiring_joins(wiring, pinout->sck, SEGSIM_PIN_SCK))
        return;
    wiring_add_default(wiring, SEGSIM_PIN_SDIO, pinout->miso, true);
    if (!wiring_drives(wiring, SEGSIM_PIN_SDIO))
        wiring_add_default(wiring, SEGSIM_PIN_MOSI, pinout->mosi, false);
}
