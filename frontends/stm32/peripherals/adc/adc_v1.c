/*
 * The regular conversions of the ADC that has SR, CR1 and CR2. Version 1 has only 12 bits, and
 * version 3 has longer sequences. Injected conversions and the analog watchdog are not modelled.
 */
#include "frontends/stm32/peripherals/adc/analog.h"

enum {
    /* Registers */
    SR = 0x00,
    CR1 = 0x04,
    CR2 = 0x08,
    /* SR */
    EOC = 1 << 1,
    STRT = 1 << 4,
    ADONS = 1 << 6,
    /* CR1 */
    EOCIE = 1 << 5,
    SCAN = 1 << 8,
    JAUTO = 1 << 10,
    DISCEN = 1 << 11,
    AWDEN = BITS(23, 22),
    RES = BITS(25, 24),
    /* CR2 */
    ADON = 1 << 0,
    CONT = 1 << 1,
    ADC_CFG = 1 << 2,
    DMA = 1 << 8,
    EOCS = 1 << 10,
    ALIGN = 1 << 11,
    JEXTEN = BITS(21, 20),
    JSWSTART = 1 << 22,
    EXTEN = BITS(29, 28),
    SWSTART = 1 << 30,
    /* Version 1's CR2 */
    CAL = 1 << 2,
    RSTCAL = 1 << 3,
    JEXTTRIG = 1 << 15,
    EXTSEL = BITS(19, 17),
    EXTSEL_SWSTART = 7,
    EXTTRIG = 1 << 20,
    V1_SWSTART = 1 << 22,
    /* SQR1 */
    LENGTH = BITS(24, 20),
};

struct layout {
    uint8_t sqr1, last_sqr, dr; /* the last SQR has the first six ranks */
};
static const struct layout v1 = {0x2C, 0x34, 0x4C};
static const struct layout v3 = {0x30, 0x40, 0x58};

struct adc_state {
    unsigned rank;
    bool has_result;
};

static bool is_v1(const struct peripheral *self)
{
    return self->config.version == &adc_sr_v1;
}

static const struct layout *layout_of(const struct peripheral *self)
{
    return self->config.version->traits;
}

static bool is_triggered(const struct peripheral *self)
{
    const uint32_t cr2 = REG(self, CR2);
    return is_v1(self) ? (cr2 & EXTTRIG) && field(cr2, EXTSEL) != EXTSEL_SWSTART
                       : (cr2 & EXTEN) != 0;
}

static void update(struct peripheral *self)
{
    peripheral_set_irq(self, (REG(self, CR1) & EOCIE) && (REG(self, SR) & EOC));
    peripheral_want_dma(
        self, (REG(self, CR2) & DMA) && ((struct adc_state *)self->state)->has_result, false);
}

static void convert(struct peripheral *self)
{
    struct adc_state *adc = self->state;
    const uint32_t cr1 = REG(self, CR1);
    const uint32_t cr2 = REG(self, CR2);
    const struct layout *layout = layout_of(self);
    const unsigned length = cr1 & SCAN ? field(REG(self, layout->sqr1), LENGTH) + 1 : 1;
    const unsigned channel =
        nth_field(REG(self, layout->last_sqr - adc->rank / 6 * 4), 5, adc->rank % 6);
    const unsigned resolution = is_v1(self) ? 12 : 12 - 2 * field(cr1, RES);
    REG(self, layout->dr) =
        analog_convert(self, channel, layout == &v3 && (cr2 & ADC_CFG) ? ADC_BANK_B : ADC_INPUTS,
                       resolution)
        << (cr2 & ALIGN ? 16 - resolution : 0);
    adc->has_result = true;
    adc->rank = (adc->rank + 1) % length;
    REG(self, SR) |= adc->rank == 0 || (cr2 & EOCS) || (cr1 & DISCEN) ? EOC : 0;
    if ((adc->rank && !(cr1 & DISCEN)) || (cr2 & CONT) || is_triggered(self))
        peripheral_schedule_in(self, 0, adc->rank && !(cr2 & EOCS) ? CONVERSION_NS : TRIGGER_NS);
    update(self);
}

static uint32_t read_register(struct peripheral *self, struct register_access read)
{
    struct adc_state *adc = self->state;
    if (read.offset == layout_of(self)->dr && adc->has_result) {
        adc->has_result = false;
        REG(self, SR) &= ~(uint32_t)EOC;
        self->soc->side_effects++;
        if (self->events[0].is_set && (adc->rank || (REG(self, CR2) & CONT)))
            peripheral_schedule_in(self, 0, CONVERSION_NS);
        update(self);
    }
    const bool is_on = read.offset == SR && layout_of(self) == &v3 && (REG(self, CR2) & ADON);
    return REG(self, read.offset) | (is_on ? ADONS : 0);
}

static void note_gaps(const struct peripheral *self)
{
    const uint32_t injects = is_v1(self) ? JEXTTRIG : JEXTEN | JSWSTART;
    analog_note_gaps(
        self,
        (struct adc_modes){.is_injected = (REG(self, CR2) & injects) || (REG(self, CR1) & JAUTO),
                           .has_watchdog = REG(self, CR1) & AWDEN,
                           .is_triggered = is_triggered(self) && (REG(self, CR2) & ADON)});
}

static void write_register(struct peripheral *self, struct register_access write)
{
    const uint32_t swstart = is_v1(self) ? V1_SWSTART : SWSTART;
    /* In version 1, setting ADON again and changing nothing else also starts a conversion. */
    const bool starts = write.offset == CR2 &&
                        ((write.value & swstart) || (is_v1(self) && write.value == REG(self, CR2)));
    if (write.offset == SR)
        REG(self, SR) &= write.value | ~write.lanes;
    else
        peripheral_store(self, write);
    REG(self, CR2) &= ~(swstart | (is_v1(self) ? CAL | RSTCAL : 0));
    note_gaps(self);
    if (!(REG(self, CR2) & ADON)) {
        peripheral_schedule_at(self, 0, NEVER);
        *(struct adc_state *)self->state = (struct adc_state){0};
    } else if (starts || (is_triggered(self) && !self->events[0].is_set)) {
        REG(self, SR) |= STRT;
        peripheral_schedule_in(self, 0, starts ? CONVERSION_NS : TRIGGER_NS);
    }
    update(self);
}

static const struct peripheral_ops ops = {.halts_in_stop = true,
                                          .state_size = sizeof(struct adc_state),
                                          .size = 0x100,
                                          .has_gaps = true,
                                          .read = read_register,
                                          .write = write_register,
                                          .on_event = {convert}};
const struct peripheral_version adc_sr_v1 = {&ops, &v1};
const struct peripheral_version adc_sr_v2 = {&ops, &v1};
const struct peripheral_version adc_sr_v3 = {&ops, &v3};
