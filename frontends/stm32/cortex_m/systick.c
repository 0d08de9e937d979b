/* SysTick, the core's own timer. CALIB is among each family's reset values. */
#include "frontends/stm32/cortex_m/scb.h"
#include "frontends/stm32/soc/soc.h"

enum {
    /* Registers, after SYST_CSR */
    LOAD = 0x04,
    VAL = 0x08,
    /* SYST_CSR and LOAD */
    ENABLE = 1 << 0,
    CLKSOURCE = 1 << 2,
    COUNTFLAG = 1 << 16,
    RELOAD = BITS(23, 0),
};

struct systick {
    struct ticker ticker;
    uint64_t counted; /* the tick up to which VAL holds */
};

static void count(struct peripheral *self)
{
    struct systick *systick = self->state;
    const uint64_t now = ticker_count(&systick->ticker, soc_now(self->soc));
    const uint64_t ticks = now - systick->counted;
    const uint32_t val = REG(self, VAL);
    const uint32_t period = REG(self, LOAD) + 1;
    systick->counted = now;
    REG(self, VAL) =
        (uint32_t)(ticks < val ? val - ticks : (period - (ticks - val) % period) % period);
    if (val ? ticks < val : period == 1 || ticks < period)
        return;
    REG(self, SYST_CSR) |= COUNTFLAG;
    if (REG(self, SYST_CSR) & CSR_TICKINT)
        nvic_set_pending(&self->soc->nvic, EXCEPTION_SYSTICK, true);
}

static uint32_t hertz_of(const struct peripheral *self)
{
    const struct soc *soc = self->soc;
    const struct rcc_bit systicksel = soc->family->rcc->systicksel;
    const unsigned source =
        systicksel.offset ? (REG(soc->rcc, systicksel.offset) >> systicksel.bit) % 4 : 0;
    if (!(REG(self, SYST_CSR) & ENABLE) || soc->schedule.is_stopped)
        return 0;
    if (REG(self, SYST_CSR) & CLKSOURCE)
        return peripheral_hertz(self);
    return source == 0   ? peripheral_hertz(self) / 8
           : source == 1 ? soc->clocks.lsi
                         : soc->clocks.lse;
}

static void update(struct peripheral *self)
{
    struct systick *systick = self->state;
    count(self);
    ticker_set_rate(&systick->ticker, soc_now(self->soc), hertz_of(self));
    const uint32_t ticks = REG(self, VAL)    ? REG(self, VAL)
                           : REG(self, LOAD) ? REG(self, LOAD) + 1
                                             : 0;
    const bool matters = (REG(self, SYST_CSR) & CSR_TICKINT) || !(REG(self, SYST_CSR) & COUNTFLAG);
    peripheral_schedule_at(
        self, 0,
        ticks && matters ? ticker_time(&systick->ticker, systick->counted + ticks) : NEVER);
}

static uint32_t read_register(struct peripheral *self, struct register_access read)
{
    count(self);
    const uint32_t value = REG(self, read.offset);
    self->soc->side_effects +=
        read.offset == VAL || (read.offset == SYST_CSR && (value & COUNTFLAG));
    if (read.offset == SYST_CSR && (value & COUNTFLAG)) {
        REG(self, SYST_CSR) &= ~(uint32_t)COUNTFLAG;
        update(self);
    }
    return value;
}

static void write_register(struct peripheral *self, struct register_access write)
{
    count(self);
    if (write.offset == SYST_CSR) {
        REG(self, SYST_CSR) =
            (REG(self, SYST_CSR) & COUNTFLAG) | (write.value & (ENABLE | CSR_TICKINT | CLKSOURCE));
    } else if (write.offset == LOAD) {
        REG(self, LOAD) = write.value & RELOAD;
    } else if (write.offset == VAL) {
        REG(self, VAL) = 0;
        REG(self, SYST_CSR) &= ~(uint32_t)COUNTFLAG;
    }
    update(self);
}

static const struct peripheral_ops ops = {.role = ROLE_SYSTICK,
                                          .state_size = sizeof(struct systick),
                                          .size = 0x10,
                                          .read = read_register,
                                          .write = write_register,
                                          .on_event = {update},
                                          .refresh = update};
const struct peripheral_version arm_systick = {&ops, NULL};
