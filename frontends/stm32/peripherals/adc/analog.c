#include "frontends/stm32/peripherals/adc/analog.h"

#include <math.h>

#define VDDA 3.3

static bool exists(const struct route *input)
{
    return input->unit && input->unit != UNIT_NONE;
}

/* NAN unless the scenario has given the pin a voltage. */
static double volts_at(const struct soc *soc, const struct route *pin)
{
    const struct gpio gpio = {pin->unit, pin->index};
    for (int line = 0; exists(pin) && (size_t)line < segsim_line_count(soc->board); line++) {
        const double volts = segsim_get_line_volts(soc->board, line);
        if (!isnan(volts) && gpio_equal(gpio_parse(segsim_line_name(soc->board, line)), gpio))
            return volts;
    }
    return NAN;
}

static double sensor_volts(const struct soc *soc)
{
    const struct stm32_family *family = soc->family;
    const double celsius = segsim_board_number(soc->board, SEGSIM_BOARD_CELSIUS);
    return family->calibration.ts_cal[0]
               ? SENSOR_VOLTS(celsius)
               : family->sensor_v25 + family->sensor_slope * (celsius - 25);
}

static double volts_of(const struct peripheral *adc, unsigned channel, enum adc_list bank)
{
    /* A channel that bank B does not list is common to both banks. */
    const struct route *input =
        &adc->pins[exists(&adc->pins[bank][channel]) ? bank : ADC_INPUTS][channel];
    if (input->unit == UNIT_VREFINT)
        return VREFINT_VOLTS;
    if (input->unit == UNIT_TS)
        return sensor_volts(adc->soc);
    if (!exists(input))
        gaps_note_false_value(&adc->soc->gaps, "channel %u of %s", channel, adc->config.name);
    const double other = volts_at(adc->soc, &adc->pins[ADC_OTHER_PINS][channel]);
    /* fmax() passes over a NAN. */
    return fmax(isnan(other) ? volts_at(adc->soc, input) : other, 0);
}

uint32_t analog_convert(const struct peripheral *adc, unsigned channel, enum adc_list bank,
                        unsigned resolution_bits)
{
    const double share = volts_of(adc, channel, bank) / VDDA;
    return (uint32_t)((share < 1 ? share : 1) * (double)low_bits(resolution_bits) + 0.5);
}

void analog_note_gaps(const struct peripheral *adc, struct adc_modes modes)
{
    if (modes.is_injected)
        gaps_note_false_value(&adc->soc->gaps, "injected conversions of %s", adc->config.name);
    if (modes.is_differential)
        gaps_note_false_value(&adc->soc->gaps, "differential inputs of %s", adc->config.name);
    if (modes.has_watchdog)
        gaps_note_false_value(&adc->soc->gaps, "the analog watchdog of %s", adc->config.name);
    if (modes.is_triggered)
        gaps_note(&adc->soc->gaps, GAP_BLOCK, "a trigger of %s", adc->config.name);
}
