#include "frontends/stm32/peripherals/system/pwr.h"

enum {
    /* The first register, and its fields */
    CR = 0x00,
    PDDS = 1 << 1,
    LPMS = BITS(2, 0),
    CWUF = 1 << 2,
    CSBF = 1 << 3,
    /* Version 1's CSR, and version 3's SR */
    WUF = 1 << 0,
    SBF = 1 << 1,
    CSSF = 1 << 0,
    /* Version 2's CR3 */
    EIWUL = 1 << 15,
    /* Version 3's register with WUSEL, the value of that for the RTC, and the line of WKUP7 */
    WUCR3 = 0x1C,
    WUSEL_RTC = 3,
    RTC_WAKEUP_LINE = 6,
};

struct layout {
    /* The offsets of the registers. `polarity` is 0 if there is none. */
    uint8_t enable, polarity, wake_flags, status, clear, apcr;
    uint32_t ewup; /* in `enable`: a bit for each wake-up pin */
    uint32_t apc, sbf, stopf;
    uint32_t mode, standby_mode; /* PDDS or LPMS, and its lowest value that means Standby */
};
static const struct layout v1 = {0x04, 0, 0x04, 0x04, 0x00, 0, BITS(15, 8), 0, SBF, 0, PDDS, 1};
static const struct layout v2 = {0x08,       0x0C,    0x10,   0x10, 0x18, 0x08,
                                 BITS(7, 0), BIT(10), BIT(8), 0,    LPMS, 3};
static const struct layout v3 = {0x14,       0x18,   0x44,   0x38,   0x48, 0x4C,
                                 BITS(7, 0), BIT(0), BIT(2), BIT(1), LPMS, 4};

static const struct layout *layout_of(const struct soc *soc)
{
    return soc->pwr->config.version->traits;
}

bool pwr_selects_standby(const struct soc *soc)
{
    return field(REG(soc->pwr, CR), layout_of(soc)->mode) >= layout_of(soc)->standby_mode;
}

bool pwr_holds_pins(const struct soc *soc)
{
    return REG(soc->pwr, layout_of(soc)->apcr) & layout_of(soc)->apc;
}

static void wake(struct soc *soc)
{
    if (!soc->is_in_standby)
        return;
    soc->reset = RESET_STANDBY;
    if (layout_of(soc) == &v1)
        REG(soc->pwr, v1.wake_flags) |= WUF;
}

/* Without WUSEL, a wake-up line is on whichever of its pins the package has. */
static bool has_edge(const struct soc *soc, unsigned line, unsigned port, unsigned edges)
{
    for (unsigned wusel = 0; wusel < SIGNAL_COUNT; wusel++) {
        const struct route *pin = &soc->pwr->pins[wusel][line];
        if (pin->unit == (char)('A' + port) && bit(edges, pin->index) &&
            (layout_of(soc) != &v3 || nth_field(REG(soc->pwr, WUCR3), 2, line) == wusel))
            return true;
    }
    return false;
}

void pwr_note_edges(struct soc *soc, unsigned port, unsigned rose, unsigned fell)
{
    const struct layout *layout = layout_of(soc);
    const uint32_t enabled = field(REG(soc->pwr, layout->enable), layout->ewup);
    for (unsigned line = 0; enabled >> line; line++) {
        const bool falls = layout->polarity && bit(REG(soc->pwr, layout->polarity), line);
        if (bit(enabled, line) && has_edge(soc, line, port, falls ? fell : rose)) {
            REG(soc->pwr, layout->wake_flags) |= layout->polarity ? BIT(line) : WUF;
            wake(soc);
        }
    }
}

void pwr_note_rtc(struct soc *soc)
{
    if (layout_of(soc) == &v3 && bit(REG(soc->pwr, v3.enable), RTC_WAKEUP_LINE) &&
        nth_field(REG(soc->pwr, WUCR3), 2, RTC_WAKEUP_LINE) == WUSEL_RTC)
        REG(soc->pwr, v3.wake_flags) |= BIT(RTC_WAKEUP_LINE);
    if (layout_of(soc) != &v2 || (REG(soc->pwr, v2.enable) & EIWUL))
        wake(soc);
}

void pwr_note_sleep(struct soc *soc, bool standby)
{
    const struct layout *layout = layout_of(soc);
    REG(soc->pwr, layout->status) |= standby ? layout->sbf : layout->stopf;
}

static void write_register(struct peripheral *pwr, struct register_access write)
{
    const struct layout *layout = layout_of(pwr->soc);
    if (layout == &v1 && write.offset == layout->clear) {
        REG(pwr, layout->status) &= ~field(write.value, CWUF | CSBF);
        write.value &= ~(uint32_t)(CWUF | CSBF);
    } else if (layout == &v1 && write.offset == layout->status) {
        write = limited_to(write, ~(uint32_t)(WUF | SBF));
    } else if (write.offset == layout->clear) {
        REG(pwr, layout->wake_flags) &= ~write.value;
        return;
    } else if (write.offset == layout->status) {
        REG(pwr, layout->status) &= layout == &v3 && (write.value & CSSF) ? 0 : UINT32_MAX;
        return;
    }
    peripheral_store(pwr, write);
}

static const struct peripheral_ops ops = {
    .role = ROLE_PWR, .has_gaps = true, .write = write_register};
const struct peripheral_version pwr_v1 = {&ops, &v1};
const struct peripheral_version pwr_v2 = {&ops, &v2};
const struct peripheral_version pwr_v3 = {&ops, &v3};
