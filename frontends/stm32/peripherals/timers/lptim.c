/*
 * LPTIM as a time base. Version 2 adds a second compare, repetition, and more flags that
 * acknowledge a write. Pins, triggers and the encoder are not modelled.
 */
#include "frontends/stm32/soc/soc.h"

enum {
    /* Registers */
    ISR = 0x00,
    ICR = 0x04,
    IER = 0x08,
    CFGR = 0x0C,
    CR = 0x10,
    CMP = 0x14,
    ARR = 0x18,
    CNT = 0x1C,
    RCR = 0x28,
    CCR2 = 0x34,
    /* ISR */
    CMPM = 1 << 0,
    ARRM = 1 << 1,
    CMPOK = 1 << 3,
    ARROK = 1 << 4,
    UE = 1 << 7,
    REPOK = 1 << 8,
    CC2IF = 1 << 9,
    CMP2OK = 1 << 19,
    DIEROK = 1 << 24,
    /* CFGR and CR */
    CKSEL = 1 << 0,
    PRESC = BITS(11, 9),
    TRIGEN = BITS(18, 17),
    COUNTMODE = 1 << 23,
    ENC = 1 << 24,
    ENABLE = 1 << 0,
    SNGSTRT = 1 << 1,
    CNTSTRT = 1 << 2,
    COUNTRST = 1 << 3,
};

struct lptim {
    struct ticker ticker;
    uint64_t counted; /* the tick up to which CNT holds */
    uint32_t acknowledgements, repeats;
    bool runs, is_single;
};

static bool is_v2(const struct peripheral *self)
{
    return self->config.version == &lptim_v2;
}

static uint64_t prescale_of(const struct peripheral *self)
{
    return UINT64_C(1) << field(REG(self, CFGR), PRESC);
}

static uint32_t steps_to(const struct peripheral *self, uint32_t target)
{
    const uint32_t cnt = REG(self, CNT);
    const uint32_t top = cnt > REG(self, ARR) ? UINT16_MAX : REG(self, ARR);
    return target > top ? UINT32_MAX : target > cnt ? target - cnt : top + 1 - cnt + target;
}

static uint32_t steps_to_event(const struct peripheral *self)
{
    const int64_t second = is_v2(self) ? steps_to(self, REG(self, CCR2)) : UINT32_MAX;
    return (uint32_t)earlier(earlier(steps_to(self, REG(self, CMP)), second),
                             earlier(steps_to(self, REG(self, ARR)), steps_to(self, 0)));
}

static void count(struct peripheral *self)
{
    struct lptim *lptim = self->state;
    const uint64_t now = ticker_count(&lptim->ticker, soc_now(self->soc));
    while (lptim->runs && now >= lptim->counted + prescale_of(self)) {
        const uint32_t steps = (uint32_t)earlier(
            (int64_t)((now - lptim->counted) / prescale_of(self)), steps_to_event(self));
        const bool wraps = steps == steps_to(self, 0);
        const uint32_t cnt = REG(self, CNT) = wraps ? 0 : REG(self, CNT) + steps;
        const bool updates = wraps && lptim->repeats-- == 0;
        lptim->counted += steps * prescale_of(self);
        REG(self, ISR) |= (cnt == REG(self, CMP) ? CMPM : 0U) | (cnt == REG(self, ARR) ? ARRM : 0U);
        if (is_v2(self))
            REG(self, ISR) |= (cnt == REG(self, CCR2) ? CC2IF : 0U) | (updates ? UE : 0U);
        lptim->repeats = updates ? REG(self, RCR) : lptim->repeats;
        lptim->runs = !(updates && lptim->is_single);
    }
    if (!lptim->runs)
        lptim->counted = now;
}

static void update(struct peripheral *self)
{
    struct lptim *lptim = self->state;
    count(self);
    ticker_set_rate(&lptim->ticker, soc_now(self->soc),
                    self->soc->is_in_standby ? 0 : peripheral_hertz(self));
    peripheral_schedule_at(
        self, 0,
        lptim->runs
            ? ticker_time(&lptim->ticker, lptim->counted + steps_to_event(self) * prescale_of(self))
            : NEVER);
    peripheral_set_irq(self, REG(self, ISR) & REG(self, IER));
}

static void acknowledge(struct peripheral *self)
{
    struct lptim *lptim = self->state;
    REG(self, ISR) |= lptim->acknowledgements;
    lptim->acknowledgements = 0;
    update(self);
}

static uint32_t read_register(struct peripheral *self, struct register_access read)
{
    if (read.offset == CNT) {
        count(self);
        self->soc->side_effects++;
    }
    return REG(self, read.offset);
}

static void write_cr(struct peripheral *self, uint32_t value)
{
    struct lptim *lptim = self->state;
    REG(self, CR) = value & ~(uint32_t)(SNGSTRT | CNTSTRT | COUNTRST);
    if (value & (SNGSTRT | CNTSTRT)) {
        lptim->repeats = lptim->runs ? lptim->repeats : REG(self, RCR);
        lptim->runs = true;
        lptim->is_single = value & SNGSTRT;
    }
    lptim->runs &= (value & ENABLE) != 0;
    if (!(value & ENABLE) || (value & COUNTRST))
        REG(self, CNT) = 0;
}

static void write_register(struct peripheral *self, struct register_access write)
{
    struct lptim *lptim = self->state;
    const uint32_t offset = write.offset;
    const uint32_t newer = offset == RCR    ? REPOK
                           : offset == CCR2 ? CMP2OK
                           : offset == IER  ? DIEROK
                                            : 0;
    const uint32_t flag = offset == CMP ? CMPOK : offset == ARR ? ARROK : is_v2(self) ? newer : 0;
    if (offset == CFGR && (write.value & (CKSEL | TRIGEN | COUNTMODE | ENC)))
        gaps_note_false_value(&self->soc->gaps, "the inputs of %s", self->config.name);
    count(self);
    if (offset == ICR)
        REG(self, ISR) &= ~write.value;
    else if (offset == CR)
        write_cr(self, write.value);
    else if (offset != ISR && offset != CNT)
        peripheral_store(self, write);
    REG(self, offset) &= offset == CMP || offset == ARR || offset == CCR2 ? UINT16_MAX : UINT32_MAX;
    /* A write takes two kernel clocks to reach the counter. */
    lptim->acknowledgements |= flag;
    if (flag && !self->events[1].is_set)
        peripheral_schedule_in(self, 1,
                               ticks_ns(2, (uint32_t)later(peripheral_hertz(self), 32000)));
    update(self);
}

static void reset(struct peripheral *self)
{
    REG(self, ARR) = 1;
}

static const struct peripheral_ops ops = {.state_size = sizeof(struct lptim),
                                          .has_gaps = true,
                                          .reset = reset,
                                          .read = read_register,
                                          .write = write_register,
                                          .on_event = {update, acknowledge},
                                          .refresh = update};
const struct peripheral_version lptim_v1 = {&ops, NULL};
const struct peripheral_version lptim_v2 = {&ops, NULL};
