/* The F1's RTC: a counter of seconds with an alarm, in registers of 16 bits. */
#include "frontends/stm32/peripherals/system/exti.h"
#include "frontends/stm32/peripherals/system/rcc.h"
#include "frontends/stm32/soc/peripheral_models.h"

enum {
    CRH = 0x00,
    CRL = 0x04,
    PRLH = 0x08,
    DIVH = 0x10,
    DIVL = 0x14,
    CNTH = 0x18,
    CNTL = 0x1C,
    ALRH = 0x20
};
enum {
    SECF = 1 << 0,
    ALRF = 1 << 1,
    FLAGS = 7,
    RSF = 1 << 3,
    CNF = 1 << 4,
    RTOFF = 1 << 5
};

struct rtc {
    struct ticker ticker;
    uint64_t second_began;
};

static uint32_t pair_at(const struct peripheral *device, uint32_t high)
{
    return REG(device, high) << 16 | (REG(device, high + 4) & 0xFFFF);
}

static uint64_t next_second(const struct peripheral *device)
{
    return ((struct rtc *)device->state)->second_began + (pair_at(device, PRLH) & 0xFFFFF) + 1;
}

static void update(struct peripheral *device)
{
    struct rtc *rtc = device->state;
    ticker_set_rate(&rtc->ticker, soc_now(device->soc), rcc_rtc_hertz(device->soc));
    device_set_alarm(
        device, 0, REG(device, CRL) & CNF ? NEVER : ticker_time(&rtc->ticker, next_second(device)));
    device_set_irq(device, device->unit.irqs[0], REG(device, CRH) & REG(device, CRL) & FLAGS);
}

static void tick(void *context)
{
    struct peripheral *device = context;
    const uint32_t count = pair_at(device, CNTH) + 1;
    /* The flag rises as the counter leaves the alarm's value. */
    const bool rings = count - 1 == pair_at(device, ALRH);
    ((struct rtc *)device->state)->second_began = next_second(device);
    REG(device, CNTH) = count >> 16;
    REG(device, CNTL) = count & 0xFFFF;
    REG(device, CRL) |= rings ? SECF | ALRF : SECF;
    exti_signal_rtc(device, 1, false, rings);
    update(device);
}

static uint32_t read_register(struct peripheral *device, uint32_t offset, uint32_t lanes)
{
    const struct rtc *rtc = device->state;
    (void)lanes;
    if (offset != DIVH && offset != DIVL)
        return REG(device, offset) | (offset == CRL ? RSF | RTOFF : 0);
    const uint64_t divider =
        next_second(device) - 1 - ticker_count(&rtc->ticker, soc_now(device->soc));
    device->soc->side_effects++;
    return (uint32_t)(offset == DIVH ? divider >> 16 & 0xF : divider & 0xFFFF);
}

static void write_register(struct peripheral *device, struct write write)
{
    struct rtc *rtc = device->state;
    const bool is_configuring = REG(device, CRL) & CNF;
    if (write.offset == CRL)
        REG(device, CRL) = (REG(device, CRL) & write.value & FLAGS) | (write.value & CNF);
    else if (write.offset == CRH || is_configuring)
        device_store(device, write);
    if (is_configuring && write.offset >= PRLH && write.offset < ALRH)
        rtc->second_began = ticker_count(&rtc->ticker, soc_now(device->soc));
    update(device);
}

static void reset(struct peripheral *device)
{
    REG(device, PRLH + 4) = 0x8000;
    REG(device, ALRH) = REG(device, ALRH + 4) = 0xFFFF;
}

const struct model rtc_v1_model = {.state_size = sizeof(struct rtc),
                                   .is_backed_up = true,
                                   .reset = reset,
                                   .read = read_register,
                                   .write = write_register,
                                   .ring = {tick},
                                   .review = update};
