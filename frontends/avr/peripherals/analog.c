#include "frontends/avr/peripherals/analog.h"

#define USUAL_VCC_UV INT64_C(5000000)
#define STEPS 1024

static int64_t channel_uv(const struct analog *analog, unsigned channel)
{
    const struct gpio pin = pinout_channel_pin(analog->ports->core, channel);
    if (channel < ADC_CHANNELS && analog->is_set[channel] && !ports_is_forced(analog->ports, pin))
        return analog->uv[channel];
    return ports_level(analog->ports, pin) == LOGIC_HIGH ? analog->uv[ANALOG_VCC] : 0;
}

static int64_t reference_uv(const struct analog *analog)
{
    /* With REFS2, as on the ATtiny85. simavr's table is too short for that. */
    static const uint16_t of_three_bits[8] = {ADC_VREF_VCC, ADC_VREF_AREF, 1100, 1100,
                                              ADC_VREF_VCC, ADC_VREF_AREF, 2560, 2560};
    avr_adc_t *adc = analog->adc;
    const unsigned refs = avr_regbit_get_array(adc->io.avr, adc->ref, COUNT_OF(adc->ref));
    const int64_t choice = adc->ref[2].reg ? of_three_bits[refs] : adc->ref_values[refs];
    if (choice == ADC_VREF_AREF && analog->is_set[ANALOG_AREF])
        return analog->uv[ANALOG_AREF];
    return choice <= ADC_VREF_AVCC ? analog->uv[ANALOG_VCC] : choice * 1000;
}

static unsigned convert(const struct analog *analog, int64_t uv, bool is_bipolar)
{
    const int64_t steps = is_bipolar ? STEPS / 2 : STEPS;
    const int64_t code = uv * steps / later(reference_uv(analog), 1);
    return (unsigned)later(is_bipolar ? -steps : 0, earlier(code, steps - 1)) % STEPS;
}

/* Only the ATtinys have a choice, and there unipolar is the default. */
static unsigned convert_difference(const struct analog *analog, avr_adc_mux_t mux)
{
    const avr_adc_t *adc = analog->adc;
    const int64_t uv =
        (channel_uv(analog, mux.src) - channel_uv(analog, mux.diff)) * later((int64_t)mux.gain, 1);
    return convert(analog, field_get(adc->io.avr, adc->ipr) ? -uv : uv,
                   !adc->bin.reg || field_get(adc->io.avr, adc->bin));
}

static void sample(avr_irq_t *irq, uint32_t value, void *context)
{
    struct analog *analog = context;
    avr_adc_t *adc = analog->adc;
    const avr_adc_mux_t mux =
        adc->muxmode[avr_regbit_get_array(adc->io.avr, adc->mux, COUNT_OF(adc->mux))];
    const int64_t uv = mux.kind == ADC_MUX_SINGLE ? channel_uv(analog, mux.src)
                       : mux.kind == ADC_MUX_REF  ? (int64_t)mux.src * 1000
                       : mux.kind == ADC_MUX_VCC4 ? analog->uv[ANALOG_VCC] / 4
                                                  : 0;
    (void)irq, (void)value;
    analog->has_sampled_temperature |= mux.kind == ADC_MUX_TEMP;
    analog->sampled =
        mux.kind == ADC_MUX_DIFF ? convert_difference(analog, mux) : convert(analog, uv, false);
}

static void complete(avr_irq_t *irq, uint32_t is_raised, void *context)
{
    struct analog *analog = context;
    (void)irq;
    if (is_raised && !analog->is_locked)
        analog->result = analog->sampled;
}

static uint8_t read_result(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct analog *analog = context;
    const unsigned word = analog->result << (field_get(avr, analog->adc->adlar) ? 6 : 0);
    analog->is_locked = address == analog->adc->r_adcl;
    return (uint8_t)(analog->is_locked ? word : word >> 8);
}

/* Between the data sheet's V_IL and V_IH, the input keeps its level. */
static void put_level(struct analog *analog, unsigned channel)
{
    const struct gpio pin = pinout_channel_pin(analog->ports->core, channel);
    const int64_t tenfold_uv = 10 * analog->uv[channel];
    const bool high =
        tenfold_uv >= 6 * analog->uv[ANALOG_VCC] ||
        (tenfold_uv > 3 * analog->uv[ANALOG_VCC] && ports_is_high(analog->ports, pin));
    ports_put(analog->ports, pin, FROM_VOLTAGE, logic_of(high));
}

void analog_put(struct analog *analog, unsigned input, int64_t uv)
{
    analog->is_set[input] = true;
    analog->uv[input] = uv;
    for (unsigned channel = 0; channel < ADC_CHANNELS; channel++)
        if (analog->is_set[channel] && (input == channel || input == ANALOG_VCC))
            put_level(analog, channel);
}

static void reset(void *context)
{
    struct analog *analog = context;
    analog->result = 0;
    analog->is_locked = false;
}

void analog_attach(struct analog *analog, struct ports *ports)
{
    struct avr_core *core = ports->core;
    avr_adc_t *adc = simavr_find(core->avr, "adc", NULL);
    *analog = (struct analog){.ports = ports, .adc = adc, .uv[ANALOG_VCC] = USUAL_VCC_UV};
    if (!adc)
        return;
    avr_irq_register_notify(adc->io.irq + ADC_IRQ_OUT_TRIGGER, sample, analog);
    avr_irq_register_notify(adc->adc.irq + AVR_INT_IRQ_PENDING, complete, analog);
    registers_take_reads(&core->registers, adc->r_adcl, read_result, registers_always_steady,
                         analog);
    registers_take_reads(&core->registers, adc->r_adch, read_result, registers_always_steady,
                         analog);
    listeners_add(&core->on_reset, reset, analog);
}
