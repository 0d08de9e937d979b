#include "frontends/stm32/peripherals/adc/analog.h"

#include <stdlib.h>
#include <string.h>

#define VDDA 3.3

static double volts_of(const struct peripheral *adc, unsigned channel)
{
    const struct soc *soc = adc->soc;
    const char *at = adc->routing->pins[0];
    for (; channel > 0 && at; channel--)
        at = (at = strchr(at, ' ')) ? at + 1 : NULL;
    if (!at || *at == '-')
        return 0;
    if (*at == 'v')
        return VREFINT_VOLTS;
    if (*at == 't') {
        const double celsius = segsim_board_number(soc->board, SEGSIM_BOARD_CELSIUS);
        /* The F1 has no calibration, so firmware goes by its data sheet. */
        return soc->family == &stm32f1 ? 1.43 - 0.0043 * (celsius - 25) : SENSOR_VOLTS(celsius);
    }
    const int line = soc->outside[*at - 'A'].analog_lines[strtoul(at + 1, NULL, 10)];
    return line ? segsim_get_line_volts(soc->board, line - 1) : 0;
}

uint32_t analog_convert(const struct peripheral *adc, unsigned channel, unsigned resolution_bits)
{
    const double share = volts_of(adc, channel) / VDDA;
    return (uint32_t)((share < 1 ? share : 1) * (double)low_bits(resolution_bits) + 0.5);
}
