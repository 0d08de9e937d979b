/* LPTIM as a time base. The U5's adds a second compare, repetition, and more acknowledgements. */
#include "frontends/stm32/soc/peripheral_models.h"

enum {
    ISR = 0x00,
    ICR = 0x04,
    IER = 0x08,
    CFGR = 0x0C,
    CR = 0x10,
    CMP = 0x14,
    ARR = 0x18,
    CNT = 0x1C,
    RCR = 0x28,
    CCR2 = 0x34
};
enum {
    CMPM = 1 << 0,
    ARRM = 1 << 1,
    CMPOK = 1 << 3,
    ARROK = 1 << 4,
    UE = 1 << 7,
    REPOK = 1 << 8,
    CC2IF = 1 << 9,
    CMP2OK = 1 << 19,
    DIEROK = 1 << 24
};
enum {
    ENABLE = 1 << 0,
    SNGSTRT = 1 << 1,
    CNTSTRT = 1 << 2,
    COUNTRST = 1 << 3
};

struct lptim {
    struct ticker ticker;
    uint64_t counted; /* the tick up to which CNT holds */
    uint32_t acknowledgements, repeats;
    bool runs, is_single;
};

static bool is_v2(const struct peripheral *device)
{
    return device->unit.kind == KIND_LPTIM_V2;
}

static uint64_t prescale_of(const struct peripheral *device)
{
    return UINT64_C(1) << bits(REG(device, CFGR), 11, 9);
}

static uint32_t steps_to(const struct peripheral *device, uint32_t target)
{
    const uint32_t cnt = REG(device, CNT);
    const uint32_t top = cnt > REG(device, ARR) ? UINT16_MAX : REG(device, ARR);
    return target > top ? UINT32_MAX : target > cnt ? target - cnt : top + 1 - cnt + target;
}

static uint32_t steps_to_event(const struct peripheral *device)
{
    const int64_t second = is_v2(device) ? steps_to(device, REG(device, CCR2)) : UINT32_MAX;
    return (uint32_t)earlier(earlier(steps_to(device, REG(device, CMP)), second),
                             earlier(steps_to(device, REG(device, ARR)), steps_to(device, 0)));
}

static void count(struct peripheral *device)
{
    struct lptim *lptim = device->state;
    const uint64_t now = ticker_count(&lptim->ticker, soc_now(device->soc));
    while (lptim->runs && now >= lptim->counted + prescale_of(device)) {
        const uint32_t steps = (uint32_t)earlier(
            (int64_t)((now - lptim->counted) / prescale_of(device)), steps_to_event(device));
        const bool wraps = steps == steps_to(device, 0);
        const uint32_t cnt = REG(device, CNT) = wraps ? 0 : REG(device, CNT) + steps;
        const bool updates = wraps && lptim->repeats-- == 0;
        lptim->counted += steps * prescale_of(device);
        REG(device, ISR) |=
            (cnt == REG(device, CMP) ? CMPM : 0U) | (cnt == REG(device, ARR) ? ARRM : 0U);
        if (is_v2(device))
            REG(device, ISR) |= (cnt == REG(device, CCR2) ? CC2IF : 0U) | (updates ? UE : 0U);
        lptim->repeats = updates ? REG(device, RCR) : lptim->repeats;
        lptim->runs = !(updates && lptim->is_single);
    }
    if (!lptim->runs)
        lptim->counted = now;
}

static void update(struct peripheral *device)
{
    struct lptim *lptim = device->state;
    count(device);
    ticker_set_rate(&lptim->ticker, soc_now(device->soc),
                    device->soc->is_in_standby ? 0 : device_hertz(device));
    device_set_alarm(device, 0,
                     lptim->runs
                         ? ticker_time(&lptim->ticker, lptim->counted + steps_to_event(device) *
                                                                            prescale_of(device))
                         : NEVER);
    device_set_irq(device, device->unit.irqs[0], REG(device, ISR) & REG(device, IER));
}

static void ring(void *device)
{
    update(device);
}

static void acknowledge(void *context)
{
    struct peripheral *device = context;
    struct lptim *lptim = device->state;
    REG(device, ISR) |= lptim->acknowledgements;
    lptim->acknowledgements = 0;
    update(device);
}

static uint32_t read_register(struct peripheral *device, uint32_t offset, uint32_t lanes)
{
    (void)lanes;
    if (offset == CNT) {
        count(device);
        device->soc->side_effects++;
    }
    return REG(device, offset);
}

static void write_cr(struct peripheral *device, uint32_t value)
{
    struct lptim *lptim = device->state;
    REG(device, CR) = value & ~(uint32_t)(SNGSTRT | CNTSTRT | COUNTRST);
    if (value & (SNGSTRT | CNTSTRT)) {
        lptim->repeats = lptim->runs ? lptim->repeats : REG(device, RCR);
        lptim->runs = true;
        lptim->is_single = value & SNGSTRT;
    }
    lptim->runs &= (value & ENABLE) != 0;
    if (!(value & ENABLE) || (value & COUNTRST))
        REG(device, CNT) = 0;
}

static void write_register(struct peripheral *device, struct write write)
{
    struct lptim *lptim = device->state;
    const uint32_t offset = write.offset;
    const uint32_t newer = offset == RCR    ? REPOK
                           : offset == CCR2 ? CMP2OK
                           : offset == IER  ? DIEROK
                                            : 0;
    const uint32_t flag = offset == CMP ? CMPOK : offset == ARR ? ARROK : is_v2(device) ? newer : 0;
    count(device);
    if (offset == ICR)
        REG(device, ISR) &= ~write.value;
    else if (offset == CR)
        write_cr(device, write.value);
    else if (offset != ISR && offset != CNT)
        device_store(device, write);
    REG(device, offset) &= offset == CMP || offset == ARR || offset == CCR2 ? 0xFFFF : UINT32_MAX;
    /* A write takes two of the kernel's clocks to get there. */
    lptim->acknowledgements |= flag;
    if (flag && !device->alarms[1].is_set)
        device_set_alarm(device, 1,
                         soc_now(device->soc) +
                             ticks_ns(2, (uint32_t)later(device_hertz(device), 32000)));
    update(device);
}

static void reset(struct peripheral *device)
{
    REG(device, ARR) = 1;
}

const struct model lptim_model = {.state_size = sizeof(struct lptim),
                                  .has_gaps = true,
                                  .reset = reset,
                                  .read = read_register,
                                  .write = write_register,
                                  .ring = {ring, acknowledge},
                                  .review = update};
