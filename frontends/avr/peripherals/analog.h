/*
 * The voltages on the analog inputs, and what the ADC and the input buffers make of them. simavr
 * times the conversions. Its own results are scaled by 1023, lack the channels from 8 on, and in
 * 1.6 are of the moment that they are read.
 */
#ifndef FRONTENDS_AVR_PERIPHERALS_ANALOG_H
#define FRONTENDS_AVR_PERIPHERALS_ANALOG_H

#include "frontends/avr/peripherals/pinout.h"
#include "frontends/avr/peripherals/ports.h"

#include <avr_adc.h>

struct analog {
    struct ports *ports;
    avr_adc_t *adc; /* NULL if the part has none */
    bool is_set[ANALOG_INPUTS];
    int64_t uv[ANALOG_INPUTS];
    unsigned sampled, result;
    bool is_locked; /* from a read of ADCL to one of ADCH */
    bool has_sampled_temperature;
};

void analog_attach(struct analog *analog, struct ports *ports);
void analog_put(struct analog *analog, unsigned input, int64_t uv);

#endif
