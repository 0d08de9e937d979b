#include "frontends/stm32/peripherals/adc/analog.h"

#include <math.h>

#define VDDA 3.3
/* The first letters of the internal channels, in the family's table. */
#define VREFINT 'V'
#define TS 'T'

static double volts_of(const struct peripheral *adc, unsigned channel)
{
    const struct soc *soc = adc->soc;
    const struct stm32_family *family = soc->family;
    const struct gpio input = {adc->pins[0][channel].unit, adc->pins[0][channel].index};
    if (input.port == VREFINT)
        return VREFINT_VOLTS;
    if (input.port == TS) {
        const double celsius = segsim_board_number(soc->board, SEGSIM_BOARD_CELSIUS);
        return family->calibration.ts_cal[0]
                   ? SENSOR_VOLTS(celsius)
                   : family->sensor_v25 + family->sensor_slope * (celsius - 25);
    }
    for (int line = 0; input.port && (size_t)line < segsim_line_count(soc->board); line++) {
        const double volts = segsim_get_line_volts(soc->board, line);
        if (!isnan(volts) && gpio_equal(gpio_parse(segsim_line_name(soc->board, line)), input))
            return volts;
    }
    return 0;
}

uint32_t analog_convert(const struct peripheral *adc, unsigned channel, unsigned resolution_bits)
{
    const double share = volts_of(adc, channel) / VDDA;
    return (uint32_t)((share < 1 ? share : 1) * (double)low_bits(resolution_bits) + 0.5);
}
