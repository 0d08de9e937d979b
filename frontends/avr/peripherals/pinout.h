/* The names of an AVR's pins, and where its buses are unless --wire says otherwise. */
#ifndef FRONTENDS_AVR_PERIPHERALS_PINOUT_H
#define FRONTENDS_AVR_PERIPHERALS_PINOUT_H

#include "frontends/avr/cpu/core.h"
#include "frontends/mcu/wiring.h"

#include <segsim/mcu.h>

/* The analog inputs: the ADC's channels, and then these. */
enum {
    ADC_CHANNELS = 16,
    ANALOG_AREF = ADC_CHANNELS,
    ANALOG_VCC,
    ANALOG_INPUTS
};

/* Where a line of the board ends. */
struct place {
    char name[16];    /* "PD2", "ADC0", "AREF" or "VCC" */
    struct gpio gpio; /* which an analog input may lack */
    bool is_analog;
    unsigned input;
};

bool pinout_find(const struct avr_core *core, const char *name, bool is_analog, struct place *place,
                 struct error *error);
/* For a line that has its name from pinout_find(). */
struct place pinout_place_of(const struct avr_core *core, const segsim_board *board, int line);
struct gpio pinout_channel_pin(const struct avr_core *core, unsigned channel);

/* An empty wiring, which knows this AVR's pins. */
struct wiring pinout_wiring(const struct avr_core *core, segsim_board *board);
void pinout_add_defaults(const struct avr_core *core, struct wiring *wiring);

#endif
