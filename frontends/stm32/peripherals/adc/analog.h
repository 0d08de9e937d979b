/* What an ADC's channels measure, against a VDDA of 3.3 V. Noise and VBAT are not modelled. */
#ifndef FRONTENDS_STM32_PERIPHERALS_ADC_ANALOG_H
#define FRONTENDS_STM32_PERIPHERALS_ADC_ANALOG_H

#include "frontends/stm32/soc/soc.h"

/* Every conversion takes this long, whatever its clock and sampling time. */
#define CONVERSION_NS MICROSECONDS(20)
/* Triggers are not modelled, and come this often. An unread result is kept for as long. */
#define TRIGGER_NS MILLISECONDS(1)

/* What firmware can turn on, and the models lack. */
struct adc_modes {
    bool is_injected, is_differential, has_watchdog, is_triggered;
};

/* `bank` is ADC_INPUTS or ADC_BANK_B. A pin without a voltage from the scenario is at 0 V. */
uint32_t analog_convert(const struct peripheral *adc, unsigned channel, enum adc_list bank,
                        unsigned resolution_bits);
void analog_note_gaps(const struct peripheral *adc, struct adc_modes modes);

#endif
