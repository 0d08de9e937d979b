#include "frontends/avr/peripherals/pinout.h"

#include <avr_adc.h>
#include <string.h>

/* From a table such as "D0D1B5", which may be NULL. */
static struct gpio pin_at(const char *table, size_t index)
{
    if (!table || index >= strlen(table) / 2)
        return (struct gpio){0};
    return (struct gpio){table[2 * index], (uint8_t)(table[2 * index + 1] - '0')};
}

static struct gpio parse_gpio(const struct pinout *pinout, const char *name)
{
    const char first = to_lower(*name);
    const char *at = name + (first == 'a' || first == 'd');
    unsigned number = 0;
    if (!text_take_number(&at, &number) || *at)
        return gpio_parse(name);
    return pin_at(first == 'a' ? pinout->analog : pinout->digital, number);
}

struct gpio pinout_channel_pin(const struct avr_core *core, unsigned channel)
{
    const struct gpio pin = pin_at(core->series->adc_pins, channel);
    return simavr_port(core->avr, pin.port) ? pin : (struct gpio){0};
}

static bool has_channel(const avr_adc_t *adc, unsigned channel)
{
    for (size_t i = 0; i < COUNT_OF(adc->muxmode); i++)
        if (adc->muxmode[i].kind == ADC_MUX_SINGLE && adc->muxmode[i].src == channel)
            return true;
    return false;
}

/* A channel goes by its pin, or else by its number, as the Nano's A6 does, which has no port. */
unsigned pinout_analog_input(const struct avr_core *core, const char *name)
{
    const int other = text_find(name, (const char *[]){"aref", "vcc", "avcc", NULL});
    const struct gpio gpio = parse_gpio(&core->series->pinout, name);
    const char *digits = text_after(name, "adc") ? text_after(name, "adc") : text_after(name, "a");
    unsigned channel = 0;
    if (other >= 0)
        return other == 0 ? ANALOG_AREF : ANALOG_VCC;
    if (!gpio.port && !(digits && text_take_number(&digits, &channel) && !*digits))
        return ANALOG_INPUTS;
    while (gpio.port && channel < ADC_CHANNELS &&
           !gpio_equal(gpio, pinout_channel_pin(core, channel)))
        channel++;
    return channel < ADC_CHANNELS ? channel : ANALOG_INPUTS;
}

bool pinout_find_gpio(const struct avr_core *core, const char *name, struct short_text *own_name,
                      struct error *error)
{
    const struct gpio gpio = text_after(name, "adc")
                                 ? pinout_channel_pin(core, pinout_analog_input(core, name))
                                 : parse_gpio(&core->series->pinout, name);
    *own_name = gpio_name(gpio);
    return (gpio.port && gpio.bit < 8 && simavr_port(core->avr, gpio.port)) ||
           FAIL(error, "the %s has no pin '%.40s'; name one as PD2, or as an Arduino's D2 or A0",
                core->avr->mmcu, name);
}

bool pinout_find_analog(const struct avr_core *core, const char *name, struct short_text *own_name,
                        struct error *error)
{
    const avr_adc_t *adc = simavr_find(core->avr, "adc", NULL);
    const unsigned input = pinout_analog_input(core, name);
    if (!adc)
        return FAIL(error, "the %s has no ADC", core->avr->mmcu);
    if (input == ANALOG_AREF || input == ANALOG_VCC)
        return text_copy(own_name->text, sizeof own_name->text,
                         input == ANALOG_AREF ? "AREF" : "VCC");
    snprintf(own_name->text, sizeof own_name->text, "ADC%u", input);
    /* A bare number is a digital pin to --wire, but a channel to analogRead(). */
    return (!is_digit(*name) && input < ADC_CHANNELS && has_channel(adc, input)) ||
           FAIL(error,
                "the %s has no analog input '%.40s'; name one as A0, ADC0 or by its port, or "
                "AREF or VCC",
                core->avr->mmcu, name);
}

static bool add(struct gpio_map *gpios, enum segsim_pin pin, struct gpio gpio)
{
    return gpio_map_add_default(gpios, pin, gpio, pin == SEGSIM_PIN_SDIO) == SEGSIM_OK;
}

bool pinout_add_default_wires(const struct avr_core *core, struct gpio_map *gpios)
{
    const struct pinout *pinout = &core->series->pinout;
    if (!add(gpios, SEGSIM_PIN_SCL, pinout->scl) || !add(gpios, SEGSIM_PIN_SDA, pinout->sda) ||
        !add(gpios, SEGSIM_PIN_CE, pinout->ss) || !add(gpios, SEGSIM_PIN_SCK, pinout->sck))
        return false;
    /* An ATtiny has few pins, so one that bit-bangs elsewhere has other uses for the USI's. */
    if (core->series->usi.usicr && !gpio_is_wired_to(gpios, pinout->sck, SEGSIM_PIN_SCK))
        return true;
    return add(gpios, SEGSIM_PIN_SDIO, pinout->miso) &&
           (gpio_map_drives(gpios, SEGSIM_PIN_SDIO) || add(gpios, SEGSIM_PIN_MOSI, pinout->mosi));
}
