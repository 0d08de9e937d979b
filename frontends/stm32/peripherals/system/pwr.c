#include "frontends/stm32/peripherals/system/pwr.h"

#include "frontends/stm32/soc/peripheral_models.h"

#include <stdlib.h>

/* Offsets, and for `standby` the flag's mask. */
struct layout {
    uint8_t enable, enable_bit, polarity, wake_flags, status, clear;
    uint32_t standby, stop;
};

static const struct layout layouts[] = {
    [PWR_F1] = {0x04, 8, 0, 0x04, 0x04, 0x00, BIT(1), 0},
    [PWR_L4] = {0x08, 0, 0x0C, 0x10, 0x10, 0x18, BIT(8), 0},
    [PWR_U5] = {0x14, 0, 0x18, 0x44, 0x38, 0x48, BIT(2), BIT(1)},
};

bool pwr_selects_standby(const struct soc *soc)
{
    const uint32_t cr = REG(soc->pwr, 0);
    /* PDDS, or LPMS. */
    return soc->family->pwr == PWR_F1 ? bit(cr, 1)
                                      : bits(cr, 2, 0) >= (soc->family->pwr == PWR_L4 ? 3 : 4);
}

bool pwr_holds_pins(const struct soc *soc)
{
    return soc->family->pwr == PWR_L4 ? bit(REG(soc->pwr, 0x08), 10)
                                      : soc->family->pwr == PWR_U5 && bit(REG(soc->pwr, 0x4C), 0);
}

void pwr_wake(struct soc *soc)
{
    if (!soc->is_in_standby)
        return;
    soc->reset = RESET_STANDBY;
    if (soc->family->pwr == PWR_F1)
        REG(soc->pwr, 0x04) |= 1;
}

void pwr_note_edges(struct soc *soc, unsigned port, unsigned rose, unsigned fell)
{
    const struct layout *layout = &layouts[soc->family->pwr];
    const char *at = soc->family->wakeup_pins;
    for (unsigned i = 0; *at && REG(soc->pwr, layout->enable) >> layout->enable_bit; i++) {
        char *end = NULL;
        const unsigned pin = (unsigned)strtoul(at + 1, &end, 10);
        const bool falls = layout->polarity && bit(REG(soc->pwr, layout->polarity), i);
        if (*at == (char)('A' + port) && bit(falls ? fell : rose, pin) &&
            bit(REG(soc->pwr, layout->enable), layout->enable_bit + i)) {
            REG(soc->pwr, layout->wake_flags) |= layout->polarity ? BIT(i) : 1;
            pwr_wake(soc);
        }
        at = end + (*end == ' ');
    }
}

void pwr_note_sleep(struct soc *soc, bool standby)
{
    const struct layout *layout = &layouts[soc->family->pwr];
    REG(soc->pwr, layout->status) |= standby ? layout->standby : layout->stop;
}

static void write_register(struct peripheral *pwr, struct write write)
{
    const enum pwr_version version = pwr->soc->family->pwr;
    const struct layout *layout = &layouts[version];
    if (version == PWR_F1 && write.offset == layout->clear) {
        /* CWUF and CSBF. */
        REG(pwr, layout->status) &= ~bits(write.value, 3, 2);
        write.value &= ~UINT32_C(0xC);
    } else if (version == PWR_F1 && write.offset == layout->status) {
        write = (struct write){write.offset, write.value & ~3U, write.lanes & ~3U};
    } else if (write.offset == layout->clear) {
        REG(pwr, layout->wake_flags) &= ~write.value;
        return;
    } else if (write.offset == layout->status) {
        /* The U5's CSSF. */
        REG(pwr, layout->status) &= version == PWR_U5 && (write.value & 1) ? 0 : UINT32_MAX;
        return;
    }
    device_store(pwr, write);
}

const struct model pwr_model = {.has_gaps = true, .write = write_register};
