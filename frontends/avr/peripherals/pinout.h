/* The names of an AVR's pins, and where its buses are unless --wire says otherwise. */
#ifndef FRONTENDS_AVR_PERIPHERALS_PINOUT_H
#define FRONTENDS_AVR_PERIPHERALS_PINOUT_H

#include "frontends/avr/cpu/core.h"

/* The analog inputs: the ADC's channels, and then these. */
enum {
    ADC_CHANNELS = 16,
    ANALOG_AREF = ADC_CHANNELS,
    ANALOG_VCC,
    ANALOG_INPUTS
};

/* PB2, or an Arduino's 10, D10 or A4. */
bool pinout_find_gpio(const struct avr_core *core, const char *name, struct short_text *own_name,
                      struct error *error);
/* Its own name is "ADC0", "AREF" or "VCC". */
bool pinout_find_analog(const struct avr_core *core, const char *name, struct short_text *own_name,
                        struct error *error);
/* ANALOG_INPUTS or more if the name is that of none. */
unsigned pinout_analog_input(const struct avr_core *core, const char *name);
struct gpio pinout_channel_pin(const struct avr_core *core, unsigned channel);
/* False with the board's error. */
bool pinout_add_default_wires(const struct avr_core *core, struct gpio_map *gpios);

#endif
