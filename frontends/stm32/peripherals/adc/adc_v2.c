/*
 * The regular conversions of the ADC that has ISR, CR and CFGR. It chooses its channels in CHSELR
 * or in SQR. Injected conversions and the analog watchdogs are not modelled.
 */
#include "frontends/stm32/peripherals/adc/analog.h"

enum {
    /* Registers */
    ISR = 0x00,
    IER = 0x04,
    CR = 0x08,
    CFGR = 0x0C,
    CFGR2 = 0x10,
    CHSELR = 0x28,
    SQR1 = 0x30,
    DR = 0x40,
    AWD2CR = 0xA0,
    AWD3CR = 0xA4,
    V1_DIFSEL = 0xB0,
    V2_DIFSEL = 0xC0,
    /* ISR */
    ADRDY = 1 << 0,
    EOSMP = 1 << 1,
    EOC = 1 << 2,
    EOS = 1 << 3,
    EOCAL = 1 << 11,
    LDORDY = 1 << 12,
    CCRDY = 1 << 13,
    /* CR */
    ADEN = 1 << 0,
    ADDIS = 1 << 1,
    ADSTART = 1 << 2,
    JADSTART = 1 << 3,
    ADSTP = 1 << 4,
    COMMANDS = BITS(5, 0),
    ADVREGEN = 1 << 28,
    /* CFGR */
    DMAEN = 1 << 0,
    ALIGN = 1 << 5,
    EXTEN = BITS(11, 10),
    CONT = 1 << 13,
    DISCEN = 1 << 16,
    CHSELRMOD = 1 << 21,
    AWD1EN = BITS(24, 23),
    JAUTO = 1 << 25,
    /* CFGR2 */
    OVSE = 1 << 0,
    OVSR = BITS(4, 2),
    OVSS = BITS(8, 5),
    OSR = BITS(25, 16),
    /* SQR1, and each rank of six bits */
    LENGTH = BITS(3, 0),
    SQ = BITS(4, 0),
};
#define ADCAL BIT(31)       /* in CR */
#define LSHIFT BITS(31, 28) /* in CFGR2 */

#define MAX_RANKS 32

struct traits {
    uint32_t res, scandir; /* their masks in CFGR */
    bool has_chselr, has_14_bits, has_ccrdy, has_ldordy;
};
static const struct traits chselr_v1 = {BITS(4, 3), BIT(2), .has_chselr = true};
static const struct traits chselr_v2 = {BITS(4, 3), BIT(2), .has_chselr = true, .has_ccrdy = true};
static const struct traits chselr_v3 = {BITS(3, 2), BIT(4), .has_chselr = true, .has_ldordy = true};
static const struct traits sqr_v1 = {.res = BITS(4, 3)};
static const struct traits sqr_v2 = {.res = BITS(3, 2), .has_14_bits = true, .has_ldordy = true};

struct adc_state {
    unsigned rank;
};

static const struct traits *traits_of(const struct peripheral *self)
{
    return self->config.version->traits;
}

static unsigned sequence_of(const struct peripheral *self, uint8_t *channels)
{
    const uint32_t chselr = REG(self, CHSELR);
    const bool is_backward = REG(self, CFGR) & traits_of(self)->scandir;
    unsigned length = 0;
    if (!traits_of(self)->has_chselr) {
        for (; length <= field(REG(self, SQR1), LENGTH); length++)
            channels[length] =
                nth_field(REG(self, SQR1 + (length + 1) / 5 * 4), 6, (length + 1) % 5) & SQ;
    } else if (REG(self, CFGR) & CHSELRMOD) {
        for (; length < 8 && nth_field(chselr, 4, length) != 0xF; length++)
            channels[length] = (uint8_t)nth_field(chselr, 4, length);
    } else {
        for (unsigned i = 0; i < MAX_RANKS; i++)
            if (bit(chselr, is_backward ? MAX_RANKS - 1 - i : i))
                channels[length++] = (uint8_t)(is_backward ? MAX_RANKS - 1 - i : i);
    }
    return length ? length : 1;
}

static uint32_t result_of(const struct peripheral *self, unsigned channel)
{
    const uint32_t cfgr = REG(self, CFGR);
    const uint32_t cfgr2 = REG(self, CFGR2);
    const bool has_14_bits = traits_of(self)->has_14_bits;
    const unsigned resolution = (has_14_bits ? 14 : 12) - 2 * field(cfgr, traits_of(self)->res);
    const uint32_t sample = analog_convert(self, channel, ADC_INPUTS, resolution);
    /* Oversampling adds equal samples, and shifts the sum. */
    if (cfgr2 & OVSE)
        return sample * (has_14_bits ? field(cfgr2, OSR) + 1 : 2U << field(cfgr2, OVSR)) >>
               field(cfgr2, OVSS);
    return has_14_bits ? sample << field(cfgr2, LSHIFT)
                       : sample << (cfgr & ALIGN ? 16 - resolution : 0);
}

static void update(struct peripheral *self)
{
    peripheral_set_irq(self, REG(self, ISR) & REG(self, IER));
    peripheral_want_dma(self, (REG(self, CFGR) & DMAEN) && (REG(self, ISR) & EOC), false);
}

static void convert(struct peripheral *self)
{
    struct adc_state *adc = self->state;
    uint8_t channels[MAX_RANKS] = {0};
    const unsigned length = sequence_of(self, channels);
    const uint32_t cfgr = REG(self, CFGR);
    REG(self, DR) = result_of(self, channels[adc->rank % length]);
    adc->rank = (adc->rank + 1) % length;
    REG(self, ISR) |= EOSMP | EOC | (adc->rank ? 0 : EOS);
    if ((adc->rank && !(cfgr & DISCEN)) || (cfgr & (CONT | EXTEN)))
        peripheral_schedule_in(self, 0, TRIGGER_NS);
    else
        REG(self, CR) &= ~(uint32_t)ADSTART;
    update(self);
}

/* The next conversion starts when firmware reads the result or clears EOC. */
static void clear_flags(struct peripheral *self, uint32_t flags)
{
    const struct adc_state *adc = self->state;
    if ((flags & REG(self, ISR) & EOC) && self->events[0].is_set &&
        (adc->rank || (REG(self, CFGR) & CONT)))
        peripheral_schedule_in(self, 0, flags == EOC ? CONVERSION_NS : TRIGGER_NS / 4);
    REG(self, ISR) &= ~flags;
}

static uint32_t read_register(struct peripheral *self, struct register_access read)
{
    if (read.offset == DR) {
        clear_flags(self, EOC);
        self->soc->side_effects++;
        update(self);
    }
    return REG(self, read.offset);
}

static void note_gaps(const struct peripheral *self, uint32_t commands)
{
    const struct traits *traits = traits_of(self);
    const uint32_t cfgr = REG(self, CFGR);
    analog_note_gaps(self,
                     (struct adc_modes){
                         .is_injected = (commands & JADSTART) || (cfgr & JAUTO),
                         .is_differential = !traits->has_chselr &&
                                            REG(self, traits->has_14_bits ? V2_DIFSEL : V1_DIFSEL),
                         .has_watchdog = (cfgr & AWD1EN) || REG(self, AWD2CR) || REG(self, AWD3CR),
                         .is_triggered = cfgr & EXTEN});
}

/* Firmware can only set the command bits of CR. Calibration and the regulator take no time. */
static void write_cr(struct peripheral *self, uint32_t value)
{
    uint32_t state = (REG(self, CR) | value) & (ADEN | ADSTART);
    REG(self, ISR) |= ((value & ADCAL) && traits_of(self)->has_chselr ? EOCAL : 0U) |
                      (value & ADEN ? ADRDY : 0U) |
                      ((value & ADVREGEN) && traits_of(self)->has_ldordy ? LDORDY : 0U);
    if (value & (ADSTART | JADSTART))
        note_gaps(self, value);
    if (value & (ADDIS | ADSTP)) {
        state &= value & ADDIS ? 0 : ADEN;
        ((struct adc_state *)self->state)->rank = 0;
        peripheral_schedule_at(self, 0, NEVER);
    } else if ((state & ADSTART) && !self->events[0].is_set) {
        peripheral_schedule_in(self, 0, CONVERSION_NS);
    }
    REG(self, CR) = (value & ~(COMMANDS | ADCAL)) | state;
}

static void write_register(struct peripheral *self, struct register_access write)
{
    if (write.offset == ISR)
        clear_flags(self, write.value);
    else if (write.offset == CR)
        write_cr(self, write.value);
    else
        peripheral_store(self, write);
    if (traits_of(self)->has_ccrdy && (write.offset == CHSELR || write.offset == CFGR))
        REG(self, ISR) |= CCRDY;
    update(self);
}

static const struct peripheral_ops ops = {.halts_in_stop = true,
                                          .state_size = sizeof(struct adc_state),
                                          .size = 0x100,
                                          .has_gaps = true,
                                          .read = read_register,
                                          .write = write_register,
                                          .on_event = {convert}};
const struct peripheral_version adc_chselr_v1 = {&ops, &chselr_v1};
const struct peripheral_version adc_chselr_v2 = {&ops, &chselr_v2};
const struct peripheral_version adc_chselr_v3 = {&ops, &chselr_v3};
const struct peripheral_version adc_sqr_v1 = {&ops, &sqr_v1};
const struct peripheral_version adc_sqr_v2 = {&ops, &sqr_v2};
