/* What an ADC's channels measure, against a VDDA of 3.3 V. Noise and VBAT are not modelled. */
#ifndef FRONTENDS_STM32_PERIPHERALS_ADC_ANALOG_H
#define FRONTENDS_STM32_PERIPHERALS_ADC_ANALOG_H

#include "frontends/stm32/soc/soc.h"

/* Every conversion takes this long, whatever its clock and sampling time. */
#define CONVERSION_NS MICROSECONDS(20)
/* Triggers are not modelled, and come this often. An unread result is kept for as long. */
#define TRIGGER_NS MILLISECONDS(1)

uint32_t analog_convert(const struct peripheral *adc, unsigned channel, unsigned resolution_bits);

#endif
