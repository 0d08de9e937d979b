#include "frontends/stm32/peripherals/system/rcc.h"

#include <string.h>

#define LSE_HERTZ 32768
#define RESET_FLAGS BITS(31, 25)

enum {
    /* The first register, and its fields */
    CR = 0x00,
    HSEON = 1 << 16,
    PLLON = 1 << 24,
    PLL2ON = 1 << 26,
    PLL3ON = 1 << 28,
    /* CSR */
    PINRSTF = 1 << 26,
    PORRSTF = 1 << 27,
    SFTRSTF = 1 << 28,
    IWDGRSTF = 1 << 29,
    WWDGRSTF = 1 << 30,
    /* The first register of PWR, in the families with an LCD controller */
    DBP = 1 << 8,
};

static unsigned field_at(const struct soc *soc, struct rcc_bit lowest, unsigned width)
{
    return lowest.offset ? nth_field(REG(soc->rcc, lowest.offset) >> lowest.bit, width, 0) : 0;
}

/* SWS follows SW once that source is ready. */
static void switch_clock(struct peripheral *rcc)
{
    const struct rcc_layout *layout = rcc->soc->family->rcc;
    const uint32_t mask = BIT(layout->sw.width) - 1;
    const uint32_t sw = REG(rcc, layout->sw.cfgr) & mask;
    if (sw < COUNT_OF(layout->sw.ready) &&
        bit(soc_peek(rcc->soc, rcc->config.base + CR), layout->sw.ready[sw]))
        REG(rcc, layout->sw.cfgr) =
            (REG(rcc, layout->sw.cfgr) & ~(mask << layout->sw.width)) | sw << layout->sw.width;
}

static void derive_clocks(struct soc *soc)
{
    static const unsigned hpre_shifts[] = {1, 2, 3, 4, 6, 7, 8, 9};
    const struct rcc_layout *layout = soc->family->rcc;
    const struct clock_tree tree = layout->tree(soc->rcc->registers, soc->hse);
    const unsigned hpre = field_at(soc, layout->prescalers[AHB], 4);
    const bool has_lse = REG(soc->rcc, layout->bdcr.offset) & layout->bdcr.masks->lseon;
    struct stm32_clocks *clocks = &soc->clocks;
    const uint32_t sysclk_before = clocks->sysclk;
    /* The limits keep a wrong setting of the PLL from stopping or overflowing the time. */
    clocks->sysclk = (uint32_t)earlier(later(tree.sysclk, 32000), (int64_t)MEGAHERTZ(500));
    clocks->hsi = tree.hsi;
    clocks->msik = tree.msik;
    clocks->timer_pll = (uint32_t)earlier(tree.timer_pll, (int64_t)MEGAHERTZ(500));
    clocks->lse = has_lse ? LSE_HERTZ : 0;
    clocks->lsi = field_at(soc, layout->lsi.on, 1) ? layout->lsi.hertz : 0;
    clocks->rtc_hse = tree.rtc_hse_divider ? soc->hse / tree.rtc_hse_divider : 0;
    clocks->buses[AHB] = clocks->sysclk >> (hpre & 8 ? hpre_shifts[hpre & 7] : 0);
    for (unsigned bus = APB1; bus < BUS_COUNT; bus++) {
        const unsigned ppre = field_at(soc, layout->prescalers[bus], 3);
        clocks->buses[bus] = clocks->buses[AHB] >> (ppre & 4 ? ppre - 3 : 0);
    }
    soc->has_used_hse |= tree.uses_hse;
    if (clocks->sysclk > soc->family->max_hertz && clocks->sysclk != sysclk_before)
        cpu_report(soc->cpu, cpu_access_origin(soc->cpu), "overclock", false,
                   "the CPU was set to run at %s; that is faster than any %s can run%s",
                   hertz_name(clocks->sysclk).text, soc->family->name,
                   soc->has_used_hse ? ", so see that --hse gives the crystal" : "");
    schedule_set_rate(&soc->schedule, clocks->buses[AHB]);
    soc_refresh(soc);
}

/* A peripheral has the same bit in its reset register as in its enable register. */
static bool is_reset_by(const struct peripheral *peripheral, struct register_access write)
{
    const struct rcc_layout *layout = peripheral->soc->family->rcc;
    const struct rcc_bit enable = peripheral->config.enable;
    if (!enable.offset || !bit(write.value, enable.bit))
        return false;
    return enable.offset == layout->ahb.enable
               ? write.offset == layout->ahb.reset && bit(layout->ahb.mask, enable.bit)
               : write.offset + layout->reset_distance == enable.offset;
}

/* The wake-up settings and flags, which follow PWR's first register, outlast PWRRST. */
static void reset_pwr(struct peripheral *pwr)
{
    uint32_t kept[0x50 / 4];
    memcpy(kept, pwr->registers + 1, sizeof kept);
    peripheral_reset(pwr);
    memcpy(pwr->registers + 1, kept, sizeof kept);
}

static void reset_peripherals(struct peripheral *rcc, struct register_access write)
{
    struct soc *soc = rcc->soc;
    const struct rcc_layout *layout = soc->family->rcc;
    const bool resets_backup =
        write.offset == layout->bdcr.offset && (write.value & layout->bdcr.masks->reset);
    for (size_t i = 0; i < soc->peripheral_count; i++) {
        struct peripheral *peripheral = soc->peripherals[i];
        if (peripheral->ops->is_backed_up ? resets_backup : is_reset_by(peripheral, write))
            (peripheral == soc->pwr ? reset_pwr : peripheral_reset)(peripheral);
    }
    if (resets_backup)
        REG(rcc, write.offset) &= ~layout->bdcr.masks->cleared_by_reset;
}

static void write_register(struct peripheral *rcc, struct register_access write)
{
    const struct rcc_layout *layout = rcc->soc->family->rcc;
    const uint32_t flags = RESET_FLAGS | BIT(layout->rmvf.bit);
    const uint32_t sws = (BIT(layout->sw.width) - 1) << layout->sw.width;
    const uint32_t kept = write.offset == layout->sw.cfgr       ? sws
                          : write.offset == layout->rmvf.offset ? flags
                                                                : 0;
    peripheral_store(rcc, limited_to(write, ~kept));
    if (write.offset == layout->rmvf.offset && bit(write.value, layout->rmvf.bit))
        REG(rcc, write.offset) &= ~flags;
    reset_peripherals(rcc, write);
    if (write.offset == layout->bdcr.offset && (REG(rcc->soc->pwr, 0) & DBP))
        rcc->soc->bdcr_under_dbp = REG(rcc, write.offset);
    switch_clock(rcc);
    derive_clocks(rcc->soc);
}

void rcc_reset_system(struct soc *soc, enum reset_cause cause)
{
    static const uint32_t flags[] = {[RESET_POWER] = PORRSTF | PINRSTF,
                                     [RESET_SOFTWARE] = SFTRSTF | PINRSTF,
                                     [RESET_IWDG] = IWDGRSTF | PINRSTF,
                                     [RESET_WWDG] = WWDGRSTF | PINRSTF,
                                     [RESET_STANDBY] = 0};
    const struct rcc_layout *layout = soc->family->rcc;
    const uint32_t backup = REG(soc->rcc, layout->bdcr.offset);
    const uint32_t earlier_flags = REG(soc->rcc, layout->rmvf.offset) & RESET_FLAGS;
    const uint32_t lsi = REG(soc->rcc, layout->lsi.on.offset) & BIT(layout->lsi.on.bit);
    soc_reset(soc, cause == RESET_POWER);
    REG(soc->rcc, layout->bdcr.offset) = backup;
    REG(soc->rcc, layout->rmvf.offset) |= earlier_flags | flags[cause];
    if (cause == RESET_STANDBY)
        REG(soc->rcc, layout->lsi.on.offset) |= lsi;
    derive_clocks(soc);
}

void rcc_stop(struct soc *soc, bool stopped)
{
    const struct rcc_layout *layout = soc->family->rcc;
    schedule_stop_clocks(&soc->schedule, stopped);
    if (!stopped) {
        const uint32_t sw = field_at(soc, layout->stopwuck, 1);
        REG(soc->rcc, CR) &= ~(uint32_t)(HSEON | PLLON | PLL2ON | PLL3ON);
        for (const struct status_flag *row = soc->family->status_flags; row->address; row++)
            if (row->address == soc->rcc->config.base + CR)
                REG(soc->rcc, CR) |= field(BIT(layout->sw.ready[sw]), row->mask) << row->source_bit;
        REG(soc->rcc, layout->sw.cfgr) =
            (REG(soc->rcc, layout->sw.cfgr) & ~(BIT(layout->sw.width) - 1)) | sw;
        switch_clock(soc->rcc);
    }
    derive_clocks(soc);
}

enum rtc_source rcc_rtc_source(const struct soc *soc)
{
    const struct rcc_layout *layout = soc->family->rcc;
    return (enum rtc_source)field(REG(soc->rcc, layout->bdcr.offset), layout->bdcr.masks->rtcsel);
}

static uint32_t rtc_source_hertz(const struct soc *soc)
{
    const uint32_t sources[] = {0, soc->clocks.lse, soc->clocks.lsi, soc->clocks.rtc_hse};
    return sources[rcc_rtc_source(soc)];
}

uint32_t rcc_rtc_hertz(const struct soc *soc)
{
    const struct rcc_layout *layout = soc->family->rcc;
    return REG(soc->rcc, layout->bdcr.offset) & layout->bdcr.masks->rtcen ? rtc_source_hertz(soc)
                                                                          : 0;
}

bool rcc_lacks_dbp(const struct soc *soc)
{
    const struct rcc_layout *layout = soc->family->rcc;
    const uint32_t lseon = rcc_rtc_source(soc) == RTCSEL_LSE ? layout->bdcr.masks->lseon : 0;
    return (REG(soc->rcc, layout->bdcr.offset) & ~soc->bdcr_under_dbp &
            (layout->bdcr.masks->rtcsel | lseon)) != 0;
}

uint32_t rcc_lcd_hertz(const struct soc *soc)
{
    if (rcc_lacks_dbp(soc))
        return 0;
    const bool hse_runs = (REG(soc->rcc, CR) & HSEON) && !soc->schedule.is_stopped;
    return rcc_rtc_source(soc) == RTCSEL_HSE && !hse_runs ? 0 : rtc_source_hertz(soc);
}

static const struct peripheral_ops ops = {
    .role = ROLE_RCC, .has_gaps = true, .write = write_register};
const struct peripheral_version rcc_v1 = {&ops, NULL};
