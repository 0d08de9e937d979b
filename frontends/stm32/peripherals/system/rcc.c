#include "frontends/stm32/peripherals/system/rcc.h"

#include "frontends/stm32/soc/peripheral_models.h"

#define LSE_HERTZ 32768
#define RESET_FLAGS UINT32_C(0xFE000000)

enum {
    CR = 0,
    HSEON = 16,
    PLLON = 24,
    PINRSTF = 26,
    PORRSTF = 27,
    SFTRSTF = 28,
    IWDGRSTF = 29,
    WWDGRSTF = 30
};

static bool is_set(const struct soc *soc, struct field field)
{
    return field.at && bit(REG(soc->rcc, field.at), field.bit);
}

/* SWS follows SW once that source is ready. */
static void switch_clock(struct peripheral *rcc)
{
    const struct rcc_layout *layout = &rcc->soc->family->rcc;
    const uint32_t mask = BIT(layout->sw_bits) - 1;
    const uint32_t sw = REG(rcc, layout->cfgr) & mask;
    if (sw < COUNT_OF(layout->ready) &&
        bit(soc_peek(rcc->soc, rcc->unit.base + CR), layout->ready[sw]))
        REG(rcc, layout->cfgr) =
            (REG(rcc, layout->cfgr) & ~(mask << layout->sw_bits)) | sw << layout->sw_bits;
}

static void derive_clocks(struct soc *soc)
{
    static const unsigned hpre_shifts[] = {1, 2, 3, 4, 6, 7, 8, 9};
    const struct rcc_layout *layout = &soc->family->rcc;
    const struct clock_tree tree = layout->tree(soc->rcc->registers, soc->hse);
    struct clocks *clocks = &soc->clocks;
    /* No setting of the PLL may make time stand still, or race. */
    const uint32_t sysclk = (uint32_t)earlier(later(tree.sysclk, 32000), (int64_t)MEGAHERTZ(500));
    *clocks = (struct clocks){sysclk,
                              tree.hsi,
                              tree.msik,
                              is_set(soc, layout->lse_on) ? LSE_HERTZ : 0,
                              is_set(soc, layout->lsi_on) ? layout->lsi : 0,
                              {0}};
    clocks->buses[AHB] = sysclk >> (tree.hpre & 8 ? hpre_shifts[tree.hpre & 7] : 0);
    for (unsigned i = 0; i < COUNT_OF(tree.ppre); i++)
        clocks->buses[APB1 + i] = clocks->buses[AHB] >> (tree.ppre[i] & 4 ? tree.ppre[i] - 3 : 0);
    soc->has_used_hse |= tree.uses_hse;
    schedule_set_rate(&soc->schedule, clocks->buses[AHB]);
    soc_review(soc);
}

static void reset_peripherals(struct peripheral *rcc, struct write write)
{
    struct soc *soc = rcc->soc;
    const struct rcc_layout *layout = &soc->family->rcc;
    /* BDRST, or on the L0 and L1 RTCRST. */
    const unsigned backup_bit = layout->rtcsel.bit == 8 ? 16 : soc->family == &stm32l0 ? 19 : 23;
    const bool resets_backup = write.offset == layout->rtcsel.at && bit(write.value, backup_bit);
    for (size_t i = 0; i < soc->device_count; i++) {
        const struct unit *unit = &soc->devices[i]->unit;
        if ((unit->bus != AHB && unit->enable.at == write.offset + layout->reset_distance &&
             bit(write.value, unit->enable.bit)) ||
            (resets_backup && soc->devices[i]->model->is_backed_up))
            device_reset(soc->devices[i]);
    }
    if (resets_backup)
        REG(rcc, write.offset) &= layout->rtcsel.bit == 8 ? 0xFFFF0000 : ~UINT32_C(0x00470700);
}

static void write_register(struct peripheral *rcc, struct write write)
{
    const struct rcc_layout *layout = &rcc->soc->family->rcc;
    const uint32_t flags = RESET_FLAGS | BIT(layout->rmvf.bit);
    const uint32_t sws = (BIT(layout->sw_bits) - 1) << layout->sw_bits;
    const uint32_t kept = write.offset == layout->cfgr      ? sws
                          : write.offset == layout->rmvf.at ? flags
                                                            : 0;
    device_store(rcc, (struct write){write.offset, write.value & ~kept, write.lanes & ~kept});
    if (write.offset == layout->rmvf.at && bit(write.value, layout->rmvf.bit))
        REG(rcc, write.offset) &= ~flags;
    reset_peripherals(rcc, write);
    switch_clock(rcc);
    derive_clocks(rcc->soc);
}

void rcc_reset_system(struct soc *soc, enum reset_cause cause)
{
    static const uint32_t flags[] = {[RESET_POWER] = BIT(PORRSTF) | BIT(PINRSTF),
                                     [RESET_SOFTWARE] = BIT(SFTRSTF) | BIT(PINRSTF),
                                     [RESET_IWDG] = BIT(IWDGRSTF) | BIT(PINRSTF),
                                     [RESET_WWDG] = BIT(WWDGRSTF) | BIT(PINRSTF),
                                     [RESET_STANDBY] = 0};
    const struct rcc_layout *layout = &soc->family->rcc;
    const uint32_t backup = REG(soc->rcc, layout->rtcsel.at);
    const uint32_t earlier_flags = REG(soc->rcc, layout->rmvf.at) & RESET_FLAGS;
    const uint32_t lsi = REG(soc->rcc, layout->lsi_on.at) & BIT(layout->lsi_on.bit);
    soc_reset(soc, cause == RESET_POWER);
    REG(soc->rcc, layout->rtcsel.at) = backup;
    REG(soc->rcc, layout->rmvf.at) |= earlier_flags | flags[cause];
    if (cause == RESET_STANDBY)
        REG(soc->rcc, layout->lsi_on.at) |= lsi;
    derive_clocks(soc);
}

void rcc_stop(struct soc *soc, bool stopped)
{
    const struct rcc_layout *layout = &soc->family->rcc;
    schedule_stop_clocks(&soc->schedule, stopped);
    if (!stopped) {
        const uint32_t sw = is_set(soc, layout->stopwuck);
        REG(soc->rcc, CR) &= ~(BIT(HSEON) | BIT(PLLON) | BIT(PLLON + 2) | BIT(PLLON + 4));
        for (const struct follower *row = soc->family->followers; row->address; row++)
            if (row->address == soc->rcc->unit.base + CR && row->bit == layout->ready[sw])
                REG(soc->rcc, CR) |= BIT(row->source_bit);
        REG(soc->rcc, layout->cfgr) =
            (REG(soc->rcc, layout->cfgr) & ~(BIT(layout->sw_bits) - 1)) | sw;
        switch_clock(soc->rcc);
    }
    derive_clocks(soc);
}

uint32_t rcc_rtc_hertz(const struct soc *soc)
{
    const struct field rtcsel = soc->family->rcc.rtcsel;
    const uint32_t control = REG(soc->rcc, rtcsel.at);
    const bool is_in_csr = rtcsel.bit != 8;
    const uint32_t rtcpre =
        soc->family == &stm32l0 ? bits(REG(soc->rcc, CR), 21, 20) : bits(REG(soc->rcc, CR), 30, 29);
    const uint32_t hse_divider = is_in_csr                 ? 2U << rtcpre
                                 : soc->family == &stm32f1 ? 128
                                 : soc->family == &stm32f4 ? bits(REG(soc->rcc, 8), 20, 16)
                                                           : 32;
    const uint32_t sources[] = {0, soc->clocks.lse, soc->clocks.lsi,
                                hse_divider ? soc->hse / hse_divider : 0};
    const unsigned rtcen = !is_in_csr ? 15 : soc->family == &stm32l0 ? 18 : 22;
    return bit(control, rtcen) ? sources[control >> rtcsel.bit & 3] : 0;
}

const struct model rcc_model = {.has_gaps = true, .write = write_register};
