/* The regular conversions of the ADC of the F1, F4 and L1. */
#include "frontends/stm32/peripherals/adc/analog.h"
#include "frontends/stm32/soc/peripheral_models.h"

enum {
    SR = 0x00,
    CR1 = 0x04,
    CR2 = 0x08
};
enum {
    EOC = 1 << 1,
    STRT = 1 << 4,
    ADONS = 1 << 6
};
enum {
    EOCIE = 1 << 5,
    SCAN = 1 << 8,
    DISCEN = 1 << 11
};
enum {
    ADON = 1 << 0,
    CONT = 1 << 1,
    CALIBRATION = 3 << 2,
    DMA = 1 << 8,
    EOCS = 1 << 10,
    ALIGN = 1 << 11,
    EXTTRIG = 1 << 20
};

struct adc {
    unsigned rank;
    bool has_result;
};

static bool is_f1(const struct peripheral *device)
{
    return device->unit.kind == KIND_ADC_F1;
}

/* The L1 has more sampling and sequence registers before it. */
static uint32_t dr_of(const struct peripheral *device)
{
    return device->unit.kind == KIND_ADC_L1 ? 0x58 : 0x4C;
}

static bool is_triggered(const struct peripheral *device)
{
    const uint32_t cr2 = REG(device, CR2);
    return is_f1(device) ? (cr2 & EXTTRIG) && bits(cr2, 19, 17) != 7 : bits(cr2, 29, 28) != 0;
}

static void update(struct peripheral *device)
{
    device_set_irq(device, device->unit.irqs[0],
                   (REG(device, CR1) & EOCIE) && (REG(device, SR) & EOC));
    device_want_dma(device, (REG(device, CR2) & DMA) && ((struct adc *)device->state)->has_result,
                    false);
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
    const uint32_t cr1 = REG(device, CR1);
    const uint32_t cr2 = REG(device, CR2);
    const bool is_l1 = device->unit.kind == KIND_ADC_L1;
    const unsigned length = cr1 & SCAN ? bits(REG(device, is_l1 ? 0x30 : 0x2C), 24, 20) + 1 : 1;
    const unsigned channel =
        REG(device, (is_l1 ? 0x40U : 0x34U) - adc->rank / 6 * 4) >> adc->rank % 6 * 5 & 0x1F;
    const unsigned resolution = is_f1(device) ? 12 : 12 - 2 * bits(cr1, 25, 24);
    REG(device, dr_of(device)) = analog_convert(device, channel, resolution)
                                 << (cr2 & ALIGN ? 16 - resolution : 0);
    adc->has_result = true;
    adc->rank = (adc->rank + 1) % length;
    REG(device, SR) |= adc->rank == 0 || (cr2 & EOCS) || (cr1 & DISCEN) ? EOC : 0;
    if ((adc->rank && !(cr1 & DISCEN)) || (cr2 & CONT) || is_triggered(device))
        convert_in(device, adc->rank && !(cr2 & EOCS) ? CONVERSION_NS : TRIGGER_NS);
    update(device);
}

static uint32_t read_register(struct peripheral *device, uint32_t offset, uint32_t lanes)
{
    struct adc *adc = device->state;
    (void)lanes;
    if (offset == dr_of(device) && adc->has_result) {
        adc->has_result = false;
        REG(device, SR) &= ~(uint32_t)EOC;
        device->soc->side_effects++;
        if (device->alarms[0].is_set && (adc->rank || (REG(device, CR2) & CONT)))
            convert_in(device, CONVERSION_NS);
        update(device);
    }
    const bool is_on =
        offset == SR && device->unit.kind == KIND_ADC_L1 && (REG(device, CR2) & ADON);
    return REG(device, offset) | (is_on ? ADONS : 0);
}

static void write_register(struct peripheral *device, struct write write)
{
    const uint32_t swstart = BIT(is_f1(device) ? 22 : 30);
    /* On the F1, so does setting ADON again and nothing else. */
    const bool starts = write.offset == CR2 && ((write.value & swstart) ||
                                                (is_f1(device) && write.value == REG(device, CR2)));
    if (write.offset == SR)
        REG(device, SR) &= write.value | ~write.lanes;
    else
        device_store(device, write);
    REG(device, CR2) &= ~(swstart | (is_f1(device) ? CALIBRATION : 0));
    if (!(REG(device, CR2) & ADON)) {
        device_set_alarm(device, 0, NEVER);
        *(struct adc *)device->state = (struct adc){0};
    } else if (starts || (is_triggered(device) && !device->alarms[0].is_set)) {
        REG(device, SR) |= STRT;
        convert_in(device, starts ? CONVERSION_NS : TRIGGER_NS);
    }
    update(device);
}

const struct model adc_v1_model = {.state_size = sizeof(struct adc),
                                   .size = 0x100,
                                   .has_gaps = true,
                                   .read = read_register,
                                   .write = write_register,
                                   .ring = {convert}};
