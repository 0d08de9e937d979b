/* The regular conversions of the later ADCs. The small ones choose channels by a mask, and the
 * others by rank. */
#include "frontends/stm32/peripherals/adc/analog.h"
#include "frontends/stm32/soc/peripheral_models.h"

enum {
    ISR = 0x00,
    IER = 0x04,
    CR = 0x08,
    CFGR = 0x0C,
    CFGR2 = 0x10,
    CHSELR = 0x28,
    SQR1 = 0x30,
    DR = 0x40
};
enum {
    ADRDY = 1 << 0,
    EOSMP = 1 << 1,
    EOC = 1 << 2,
    EOS = 1 << 3,
    EOCAL = 1 << 11,
    LDORDY = 1 << 12,
    CCRDY = 1 << 13
};
enum {
    ADEN = 1 << 0,
    ADDIS = 1 << 1,
    ADSTART = 1 << 2,
    ADSTP = 1 << 4,
    ORDERS = 0x3F,
    ADVREGEN = 1 << 28,
    ADCAL_BIT = 31
};
enum {
    DMAEN = 1 << 0,
    ALIGN = 1 << 5,
    EXTEN = 3 << 10,
    CONT = 1 << 13,
    DISCEN = 1 << 16,
    CHSELRMOD = 1 << 21,
    MOST_RANKS = 32
};

struct adc {
    unsigned rank;
};

static bool is_small(const struct peripheral *device)
{
    return device->unit.kind == KIND_ADC_F0;
}

static unsigned sequence_of(const struct peripheral *device, uint8_t *channels)
{
    const uint32_t chselr = REG(device, CHSELR);
    const bool is_backward = bit(REG(device, CFGR), device->soc->family == &stm32u5 ? 4 : 2);
    unsigned length = 0;
    if (!is_small(device)) {
        for (; length <= (REG(device, SQR1) & 0xF); length++)
            channels[length] =
                REG(device, SQR1 + (length + 1) / 5 * 4) >> (length + 1) % 5 * 6 & 0x1F;
    } else if (REG(device, CFGR) & CHSELRMOD) {
        for (; length < 8 && (chselr >> 4 * length & 0xF) != 0xF; length++)
            channels[length] = chselr >> 4 * length & 0xF;
    } else {
        for (unsigned i = 0; i < MOST_RANKS; i++)
            if (bit(chselr, is_backward ? MOST_RANKS - 1 - i : i))
                channels[length++] = (uint8_t)(is_backward ? MOST_RANKS - 1 - i : i);
    }
    return length ? length : 1;
}

static uint32_t result_of(const struct peripheral *device, unsigned channel)
{
    const uint32_t cfgr = REG(device, CFGR);
    const uint32_t cfgr2 = REG(device, CFGR2);
    const bool is_u5 = device->soc->family == &stm32u5;
    const bool has_14_bits = is_u5 && !is_small(device);
    const unsigned resolution =
        (has_14_bits ? 14 : 12) - 2 * (is_u5 ? bits(cfgr, 3, 2) : bits(cfgr, 4, 3));
    const uint32_t sample = analog_convert(device, channel, resolution);
    /* Oversampling adds up, and shifts. */
    if (cfgr2 & 1)
        return sample * (has_14_bits ? bits(cfgr2, 25, 16) + 1 : 2U << bits(cfgr2, 4, 2)) >>
               bits(cfgr2, 8, 5);
    return has_14_bits ? sample << bits(cfgr2, 31, 28)
                       : sample << (cfgr & ALIGN ? 16 - resolution : 0);
}

static void update(struct peripheral *device)
{
    device_set_irq(device, device->unit.irqs[0], REG(device, ISR) & REG(device, IER));
    device_want_dma(device, (REG(device, CFGR) & DMAEN) && (REG(device, ISR) & EOC), false);
}

static void convert_in(struct peripheral *device, int64_t delay_ns)
{
    device->alarms[0].needs_clocks = true;
    device_set_alarm(device, 0, soc_now(device->soc) + delay_ns);
}

static void convert(void *context)
{
    struct peripheral *device = context;
    struct adc *adc = device->state;
    uint8_t channels[MOST_RANKS] = {0};
    const unsigned length = sequence_of(device, channels);
    const uint32_t cfgr = REG(device, CFGR);
    REG(device, DR) = result_of(device, channels[adc->rank % length]);
    adc->rank = (adc->rank + 1) % length;
    REG(device, ISR) |= EOSMP | EOC | (adc->rank ? 0 : EOS);
    if ((adc->rank && !(cfgr & DISCEN)) || (cfgr & (CONT | EXTEN)))
        convert_in(device, TRIGGER_NS);
    else
        REG(device, CR) &= ~(uint32_t)ADSTART;
    update(device);
}

/* Taking a result, by reading it or clearing EOC, brings the next one on. */
static void clear_flags(struct peripheral *device, uint32_t flags)
{
    const struct adc *adc = device->state;
    if ((flags & REG(device, ISR) & EOC) && device->alarms[0].is_set &&
        (adc->rank || (REG(device, CFGR) & CONT)))
        convert_in(device, flags == EOC ? CONVERSION_NS : TRIGGER_NS / 4);
    REG(device, ISR) &= ~flags;
}

static uint32_t read_register(struct peripheral *device, uint32_t offset, uint32_t lanes)
{
    (void)lanes;
    if (offset == DR) {
        clear_flags(device, EOC);
        device->soc->side_effects++;
        update(device);
    }
    return REG(device, offset);
}

/* The orders in CR can only be set. Calibration and the regulator take no time. */
static void write_cr(struct peripheral *device, uint32_t value)
{
    uint32_t state = (REG(device, CR) | value) & (ADEN | ADSTART);
    REG(device, ISR) |= (bit(value, ADCAL_BIT) && is_small(device) ? EOCAL : 0U) |
                        (value & ADEN ? ADRDY : 0U) |
                        ((value & ADVREGEN) && device->soc->family == &stm32u5 ? LDORDY : 0U);
    if (value & (ADDIS | ADSTP)) {
        state &= value & ADDIS ? 0 : ADEN;
        ((struct adc *)device->state)->rank = 0;
        device_set_alarm(device, 0, NEVER);
    } else if ((state & ADSTART) && !device->alarms[0].is_set) {
        convert_in(device, CONVERSION_NS);
    }
    REG(device, CR) = (value & ~(ORDERS | BIT(ADCAL_BIT))) | state;
}

static void write_register(struct peripheral *device, struct write write)
{
    if (write.offset == ISR)
        clear_flags(device, write.value);
    else if (write.offset == CR)
        write_cr(device, write.value);
    else
        device_store(device, write);
    if (device->soc->family == &stm32g0 && (write.offset == CHSELR || write.offset == CFGR))
        REG(device, ISR) |= CCRDY;
    update(device);
}

const struct model adc_v2_model = {.state_size = sizeof(struct adc),
                                   .size = 0x100,
                                   .has_gaps = true,
                                   .read = read_register,
                                   .write = write_register,
                                   .ring = {convert}};
