/* The independent watchdog, which runs in every sleep, and the window watchdog. */
#include "frontends/stm32/soc/peripheral_models.h"

enum {
    KR = 0x00,
    PR = 0x04,
    RLR = 0x08,
    WINR = 0x10,
    RELOAD_KEY = 0xAAAA,
    ACCESS_KEY = 0x5555,
    START_KEY = 0xCCCC
};
enum {
    CR = 0x00,
    CFR = 0x04,
    SR = 0x08,
    WDGA = 1 << 7,
    EWI = 1 << 9,
    LAST_COUNT = 0x40
};

struct iwdg {
    bool runs, is_unlocked;
};

static int64_t iwdg_ns(const struct peripheral *device, uint32_t counts)
{
    const int64_t pr = earlier(REG(device, PR), device->soc->family == &stm32u5 ? 8 : 6);
    return ticks_ns((uint64_t)counts * 4 << pr, device->soc->family->rcc.lsi);
}

static void write_iwdg(struct peripheral *device, struct write write)
{
    struct iwdg *iwdg = device->state;
    const int64_t now_ns = soc_now(device->soc);
    const bool starts = write.offset == KR && write.value == START_KEY && !iwdg->runs;
    const bool reloads = write.offset == KR && write.value == RELOAD_KEY;
    if (write.offset == KR)
        iwdg->is_unlocked = write.value == ACCESS_KEY;
    else if (iwdg->is_unlocked && write.offset != 0x0C)
        REG(device, write.offset) = write.value & 0xFFF;
    iwdg->runs |= starts;
    if (reloads && iwdg->runs && REG(device, WINR) < REG(device, RLR) &&
        device->alarms[0].time_ns - now_ns > iwdg_ns(device, REG(device, WINR) + 1))
        device->soc->reset = RESET_IWDG;
    if (iwdg->runs && (starts || reloads || write.offset == WINR))
        device_set_alarm(device, 0, now_ns + iwdg_ns(device, REG(device, RLR) + 1));
}

static void iwdg_bites(void *device)
{
    ((struct peripheral *)device)->soc->reset = RESET_IWDG;
}

static void reset_iwdg(struct peripheral *device)
{
    REG(device, RLR) = REG(device, WINR) = 0xFFF;
}

static void count_on(struct peripheral *device)
{
    const unsigned wdgtb = bits(REG(device, CFR), 8, 7) | bits(REG(device, CFR), 13, 11);
    device->alarms[0].needs_clocks = true;
    if (!(REG(device, CR) & LAST_COUNT))
        device->soc->reset = RESET_WWDG;
    else if (!device->alarms[0].is_set)
        device_set_alarm(device, 0,
                         soc_now(device->soc) +
                             ticks_ns(UINT64_C(4096) << wdgtb, device_hertz(device)));
}

static void count_wwdg(void *context)
{
    struct peripheral *device = context;
    if (--REG(device, CR) == (WDGA | LAST_COUNT))
        REG(device, SR) = 1;
    device_set_irq(device, device->unit.irqs[0], REG(device, SR) && (REG(device, CFR) & EWI));
    count_on(device);
}

static void write_wwdg(struct peripheral *device, struct write write)
{
    const uint32_t cr = REG(device, CR);
    if (write.offset == CR && (cr & WDGA) && (cr & 0x7F) > (REG(device, CFR) & 0x7F))
        device->soc->reset = RESET_WWDG;
    if (write.offset == SR)
        REG(device, SR) &= write.value;
    else
        device_store(device, write);
    REG(device, CR) = (REG(device, CR) & 0xFF) | (cr & WDGA);
    device_set_irq(device, device->unit.irqs[0], REG(device, SR) && (REG(device, CFR) & EWI));
    if (REG(device, CR) & WDGA)
        count_on(device);
}

static void reset_wwdg(struct peripheral *device)
{
    REG(device, CR) = REG(device, CFR) = 0x7F;
}

const struct model iwdg_model = {.state_size = sizeof(struct iwdg),
                                 .reset = reset_iwdg,
                                 .write = write_iwdg,
                                 .ring = {iwdg_bites}};
const struct model wwdg_model = {.reset = reset_wwdg, .write = write_wwdg, .ring = {count_wwdg}};
