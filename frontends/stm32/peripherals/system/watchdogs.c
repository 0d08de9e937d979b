/*
 * The independent watchdog, which runs in every sleep, and the window watchdog. The IWDG's early
 * interrupt, and starting either by the option bytes, are not modelled.
 */
#include "frontends/stm32/soc/soc.h"

enum {
    /* The IWDG's registers, the mask of its counts, and its keys */
    KR = 0x00,
    PR = 0x04,
    RLR = 0x08,
    IWDG_SR = 0x0C,
    WINR = 0x10,
    RL = BITS(11, 0),
    RELOAD_KEY = 0xAAAA,
    ACCESS_KEY = 0x5555,
    START_KEY = 0xCCCC,
    /* The WWDG's registers */
    CR = 0x00,
    CFR = 0x04,
    SR = 0x08,
    /* CR, CFR and SR */
    T = BITS(6, 0),
    T6 = 1 << 6,
    WDGA = 1 << 7,
    W = BITS(6, 0),
    WDGTB = BITS(8, 7),
    EWI = 1 << 9,
    WIDE_WDGTB = BITS(13, 11),
    EWIF = 1 << 0,
};

struct iwdg {
    bool runs, is_unlocked;
};

static int64_t iwdg_ns(const struct peripheral *self, uint32_t counts)
{
    const int64_t pr = earlier(REG(self, PR), self->config.version == &iwdg_v2 ? 8 : 6);
    return ticks_ns((uint64_t)counts * 4 << pr, self->soc->family->rcc->lsi.hertz);
}

static void write_iwdg(struct peripheral *self, struct register_access write)
{
    struct iwdg *iwdg = self->state;
    const int64_t now_ns = soc_now(self->soc);
    const bool starts = write.offset == KR && write.value == START_KEY && !iwdg->runs;
    const bool reloads = write.offset == KR && write.value == RELOAD_KEY;
    if (write.offset == KR)
        iwdg->is_unlocked = write.value == ACCESS_KEY;
    else if (iwdg->is_unlocked && write.offset != IWDG_SR)
        REG(self, write.offset) = write.value & RL;
    iwdg->runs |= starts;
    if (reloads && iwdg->runs && REG(self, WINR) < REG(self, RLR) &&
        self->events[0].time_ns - now_ns > iwdg_ns(self, REG(self, WINR) + 1))
        self->soc->reset = RESET_IWDG;
    if (iwdg->runs && (starts || reloads || write.offset == WINR))
        peripheral_schedule_at(self, 0, now_ns + iwdg_ns(self, REG(self, RLR) + 1));
}

static void expire_iwdg(struct peripheral *self)
{
    self->soc->reset = RESET_IWDG;
}

static void reset_iwdg(struct peripheral *self)
{
    REG(self, RLR) = REG(self, WINR) = RL;
}

static void schedule_count(struct peripheral *self)
{
    const unsigned wdgtb = field(REG(self, CFR), WDGTB) | field(REG(self, CFR), WIDE_WDGTB);
    if (!(REG(self, CR) & T6))
        self->soc->reset = RESET_WWDG;
    else if (!self->events[0].is_set)
        peripheral_schedule_in(self, 0, ticks_ns(UINT64_C(4096) << wdgtb, peripheral_hertz(self)));
}

static void count_wwdg(struct peripheral *self)
{
    if (--REG(self, CR) == (WDGA | T6))
        REG(self, SR) = EWIF;
    peripheral_set_irq(self, REG(self, SR) && (REG(self, CFR) & EWI));
    schedule_count(self);
}

static void write_wwdg(struct peripheral *self, struct register_access write)
{
    const uint32_t cr = REG(self, CR);
    if (write.offset == CR && (cr & WDGA) && (cr & T) > (REG(self, CFR) & W))
        self->soc->reset = RESET_WWDG;
    if (write.offset == SR)
        REG(self, SR) &= write.value;
    else
        peripheral_store(self, write);
    REG(self, CR) = (REG(self, CR) & (WDGA | T)) | (cr & WDGA);
    peripheral_set_irq(self, REG(self, SR) && (REG(self, CFR) & EWI));
    if (REG(self, CR) & WDGA)
        schedule_count(self);
}

static void reset_wwdg(struct peripheral *self)
{
    REG(self, CR) = T;
    REG(self, CFR) = W;
}

static const struct peripheral_ops iwdg_ops = {.role = ROLE_WATCHDOG,
                                               .state_size = sizeof(struct iwdg),
                                               .reset = reset_iwdg,
                                               .write = write_iwdg,
                                               .on_event = {expire_iwdg}};
const struct peripheral_version iwdg_v1 = {&iwdg_ops, NULL};
const struct peripheral_version iwdg_v2 = {&iwdg_ops, NULL};
static const struct peripheral_ops wwdg_ops = {.role = ROLE_WATCHDOG,
                                               .halts_in_stop = true,
                                               .reset = reset_wwdg,
                                               .write = write_wwdg,
                                               .on_event = {count_wwdg}};
const struct peripheral_version wwdg_v1 = {&wwdg_ops, NULL};
