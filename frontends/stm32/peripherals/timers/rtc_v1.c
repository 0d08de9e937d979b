/*
 * Version 1 of the RTC: a 32-bit counter of seconds with an alarm, in registers of 16 bits. The
 * overflow flag and calibration are not modelled.
 */
#include "frontends/stm32/peripherals/system/exti.h"
#include "frontends/stm32/peripherals/system/rcc.h"

enum {
    /* Registers */
    CRH = 0x00,
    CRL = 0x04,
    PRLH = 0x08,
    DIVH = 0x10,
    DIVL = 0x14,
    CNTH = 0x18,
    CNTL = 0x1C,
    ALRH = 0x20,
    /* CRL */
    SECF = 1 << 0,
    ALRF = 1 << 1,
    FLAGS = BITS(2, 0),
    RSF = 1 << 3,
    CNF = 1 << 4,
    RTOFF = 1 << 5,
    /* PRLH and PRLL together */
    PRL = BITS(19, 0),
};

struct rtc_state {
    struct ticker ticker;
    uint64_t second_began;
};

static uint32_t pair_at(const struct peripheral *self, uint32_t high)
{
    return REG(self, high) << 16 | (REG(self, high + 4) & UINT16_MAX);
}

static uint64_t next_second(const struct peripheral *self)
{
    return ((struct rtc_state *)self->state)->second_began + (pair_at(self, PRLH) & PRL) + 1;
}

static void update(struct peripheral *self)
{
    struct rtc_state *rtc = self->state;
    ticker_set_rate(&rtc->ticker, soc_now(self->soc), rcc_rtc_hertz(self->soc));
    peripheral_schedule_at(
        self, 0, REG(self, CRL) & CNF ? NEVER : ticker_time(&rtc->ticker, next_second(self)));
    peripheral_set_irq(self, REG(self, CRH) & REG(self, CRL) & FLAGS);
}

static void tick(struct peripheral *self)
{
    const uint32_t count = pair_at(self, CNTH) + 1;
    /* The flag rises as the counter leaves the alarm's value. */
    const bool matches = count - 1 == pair_at(self, ALRH);
    ((struct rtc_state *)self->state)->second_began = next_second(self);
    REG(self, CNTH) = count >> 16;
    REG(self, CNTL) = count & UINT16_MAX;
    REG(self, CRL) |= matches ? SECF | ALRF : SECF;
    exti_signal_rtc(self, 1, false, matches);
    update(self);
}

static uint32_t read_register(struct peripheral *self, struct register_access read)
{
    const struct rtc_state *rtc = self->state;
    if (read.offset != DIVH && read.offset != DIVL)
        return REG(self, read.offset) | (read.offset == CRL ? RSF | RTOFF : 0);
    const uint64_t divider = next_second(self) - 1 - ticker_count(&rtc->ticker, soc_now(self->soc));
    self->soc->side_effects++;
    return (uint32_t)(read.offset == DIVH ? divider >> 16 & 0xF : divider & UINT16_MAX);
}

static void write_register(struct peripheral *self, struct register_access write)
{
    struct rtc_state *rtc = self->state;
    const bool is_configuring = REG(self, CRL) & CNF;
    if (write.offset == CRL)
        REG(self, CRL) = (REG(self, CRL) & write.value & FLAGS) | (write.value & CNF);
    else if (write.offset == CRH || is_configuring)
        peripheral_store(self, write);
    if (is_configuring && write.offset >= PRLH && write.offset < ALRH)
        rtc->second_began = ticker_count(&rtc->ticker, soc_now(self->soc));
    update(self);
}

static void reset(struct peripheral *self)
{
    REG(self, PRLH + 4) = 0x8000;
    REG(self, ALRH) = REG(self, ALRH + 4) = UINT16_MAX;
}

static const struct peripheral_ops ops = {.role = ROLE_RTC,
                                          .state_size = sizeof(struct rtc_state),
                                          .is_backed_up = true,
                                          .reset = reset,
                                          .read = read_register,
                                          .write = write_register,
                                          .on_event = {tick},
                                          .refresh = update};
const struct peripheral_version rtc_v1 = {&ops, NULL};
