/* The core's own timer. */
#include "frontends/stm32/soc/peripheral_models.h"

enum {
    CTRL = 0x00,
    LOAD = 0x04,
    VAL = 0x08,
    ENABLE = 1 << 0,
    TICKINT = 1 << 1,
    CLKSOURCE = 1 << 2,
    COUNTFLAG = 1 << 16
};

struct systick {
    struct ticker ticker;
    uint64_t counted; /* the tick up to which VAL holds */
};

static void count(struct peripheral *device)
{
    struct systick *systick = device->state;
    const uint64_t now = ticker_count(&systick->ticker, soc_now(device->soc));
    const uint64_t ticks = now - systick->counted;
    const uint32_t val = REG(device, VAL);
    const uint32_t period = REG(device, LOAD) + 1;
    systick->counted = now;
    REG(device, VAL) =
        (uint32_t)(ticks < val ? val - ticks : (period - (ticks - val) % period) % period);
    if (val ? ticks < val : period == 1 || ticks < period)
        return;
    REG(device, CTRL) |= COUNTFLAG;
    if (REG(device, CTRL) & TICKINT)
        nvic_set_pending(&device->soc->nvic, EXCEPTION_SYSTICK, true);
}

static uint32_t hertz_of(const struct peripheral *device)
{
    const struct soc *soc = device->soc;
    /* The U5's SYSTICKSEL. */
    const unsigned source = soc->family == &stm32u5 ? bits(REG(soc->rcc, 0xE0), 23, 22) : 0;
    if (!(REG(device, CTRL) & ENABLE) || soc->schedule.is_stopped)
        return 0;
    if (REG(device, CTRL) & CLKSOURCE)
        return device_hertz(device);
    return source == 0 ? device_hertz(device) / 8 : source == 1 ? soc->clocks.lsi : soc->clocks.lse;
}

static void update(struct peripheral *device)
{
    struct systick *systick = device->state;
    count(device);
    ticker_set_rate(&systick->ticker, soc_now(device->soc), hertz_of(device));
    const uint32_t ticks = REG(device, VAL)    ? REG(device, VAL)
                           : REG(device, LOAD) ? REG(device, LOAD) + 1
                                               : 0;
    const bool matters = (REG(device, CTRL) & TICKINT) || !(REG(device, CTRL) & COUNTFLAG);
    device_set_alarm(device, 0,
                     ticks && matters ? ticker_time(&systick->ticker, systick->counted + ticks)
                                      : NEVER);
}

static void ring(void *device)
{
    update(device);
}

static uint32_t read_register(struct peripheral *device, uint32_t offset, uint32_t lanes)
{
    (void)lanes;
    count(device);
    const uint32_t value = REG(device, offset);
    device->soc->side_effects += offset == VAL || (offset == CTRL && (value & COUNTFLAG));
    if (offset == CTRL && (value & COUNTFLAG)) {
        REG(device, CTRL) &= ~(uint32_t)COUNTFLAG;
        update(device);
    }
    return value;
}

static void write_register(struct peripheral *device, struct write write)
{
    count(device);
    if (write.offset == CTRL) {
        REG(device, CTRL) =
            (REG(device, CTRL) & COUNTFLAG) | (write.value & (ENABLE | TICKINT | CLKSOURCE));
    } else if (write.offset == LOAD) {
        REG(device, LOAD) = write.value & 0xFFFFFF;
    } else if (write.offset == VAL) {
        REG(device, VAL) = 0;
        REG(device, CTRL) &= ~(uint32_t)COUNTFLAG;
    }
    update(device);
}

const struct model systick_model = {.state_size = sizeof(struct systick),
                                    .size = 0x10,
                                    .read = read_register,
                                    .write = write_register,
                                    .ring = {ring},
                                    .review = update};
