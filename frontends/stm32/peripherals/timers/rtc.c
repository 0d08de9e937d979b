/* The RTC with a calendar, two alarms and the wake-up timer. The later version only moves
 * registers. */
#include "frontends/stm32/peripherals/system/exti.h"
#include "frontends/stm32/peripherals/system/rcc.h"
#include "frontends/stm32/soc/peripheral_models.h"

enum {
    TR = 0x00,
    DR = 0x04,
    ISR = 0x0C,
    PRER = 0x10,
    WUTR = 0x14,
    WPR = 0x24,
    SR = 0x50,
    MISR = 0x54,
    SCR = 0x5C
};
enum {
    FMT = 1 << 6,
    ALRAE = 1 << 8,
    WUTE = 1 << 10,
    ADD1H = 1 << 16,
    SUB1H = 1 << 17,
    PM = 1 << 22
};
enum {
    INITS = 1 << 4,
    RSF = 1 << 5,
    INITF = 1 << 6,
    INIT = 1 << 7
};
enum {
    ALARM_FLAGS = 3,
    WUTF = 1 << 2,
    DAY = 86400
};

struct layout {
    uint8_t cr, ssr, alarms[2], subseconds[2];
};

struct rtc {
    struct ticker ticker;
    uint64_t second_began; /* the tick at which TR and DR became true */
    uint64_t wakes_at;
    uint32_t flags, asking; /* ALRAF, ALRBF and WUTF, from bit 0 */
    uint8_t last_key;
    bool is_unlocked;
};

static bool is_v3(const struct peripheral *device)
{
    return device->unit.kind == KIND_RTC_V3;
}

static const struct layout *layout_of(const struct peripheral *device)
{
    static const struct layout layouts[] = {{0x08, 0x28, {0x1C, 0x20}, {0x44, 0x48}},
                                            {0x18, 0x08, {0x40, 0x48}, {0x44, 0x4C}}};
    return &layouts[is_v3(device)];
}

static uint32_t cr_of(const struct peripheral *device)
{
    return REG(device, layout_of(device)->cr);
}

static uint64_t subsecond_ticks(const struct peripheral *device)
{
    return bits(REG(device, PRER), 22, 16) + 1;
}

static uint64_t second_ticks(const struct peripheral *device)
{
    return subsecond_ticks(device) * (bits(REG(device, PRER), 14, 0) + 1);
}

static unsigned from_bcd(unsigned bcd)
{
    return bcd / 16 * 10 + bcd % 16;
}

static uint32_t to_bcd(uint64_t number)
{
    return (uint32_t)(number / 10 * 16 + number % 10);
}

static uint32_t next_day(uint32_t dr)
{
    const unsigned year = from_bcd(bits(dr, 23, 16));
    const unsigned month = from_bcd(bits(dr, 12, 8));
    const unsigned day = from_bcd(bits(dr, 5, 0));
    const unsigned length = month == 2 ? 28U + (year % 4 == 0) : 30 + (month + month / 8) % 2;
    const bool ends_month = day >= length;
    return to_bcd((year + (ends_month && month >= 12)) % 100) << 16 |
           (bits(dr, 15, 13) % 7 + 1) << 13 | to_bcd(ends_month ? month % 12 + 1 : month) << 8 |
           to_bcd(ends_month ? 1 : day + 1);
}

static void add_seconds(struct peripheral *device, int64_t count)
{
    const uint32_t tr = REG(device, TR);
    const bool has_12_hours = cr_of(device) & FMT;
    const unsigned shown = from_bcd(bits(tr, 21, 16));
    const int64_t hour = has_12_hours ? shown % 12 + (tr & PM ? 12 : 0) : shown;
    const uint64_t seconds = (uint64_t)later(
        (hour * 60 + from_bcd(bits(tr, 14, 8))) * 60 + from_bcd(bits(tr, 6, 0)) + count, 0);
    const uint64_t hours = seconds % DAY / 3600;
    /* The calendar repeats after 700 years, whatever the prescaler makes of a second. */
    for (uint64_t days = seconds / DAY % (UINT64_C(7) * 36525); days > 0; days--)
        REG(device, DR) = next_day(REG(device, DR));
    REG(device, TR) = (has_12_hours ? to_bcd((hours + 11) % 12 + 1) << 16 | (hours >= 12 ? PM : 0)
                                    : to_bcd(hours) << 16) |
                      to_bcd(seconds / 60 % 60) << 8 | to_bcd(seconds % 60);
}

/* Brings TR, DR and SSR up to now, and returns the tick. */
static uint64_t count(struct peripheral *device)
{
    struct rtc *rtc = device->state;
    const uint64_t now = ticker_count(&rtc->ticker, soc_now(device->soc));
    if (REG(device, ISR) & INIT)
        rtc->second_began = now;
    const uint64_t seconds = (now - rtc->second_began) / second_ticks(device);
    if (seconds)
        add_seconds(device, (int64_t)seconds);
    rtc->second_began += seconds * second_ticks(device);
    REG(device, layout_of(device)->ssr) =
        bits(REG(device, PRER), 14, 0) -
        (uint32_t)((now - rtc->second_began) / subsecond_ticks(device));
    return now;
}

static uint64_t wake_up_ticks(const struct peripheral *device)
{
    const unsigned wucksel = cr_of(device) & 7;
    const uint64_t periods = (REG(device, WUTR) & 0xFFFF) + 1 + (wucksel >= 6 ? 0x10000 : 0);
    return periods * (wucksel < 4 ? 16U >> wucksel : second_ticks(device));
}

static unsigned maskss_of(const struct peripheral *device, unsigned which)
{
    return cr_of(device) & (uint32_t)ALRAE << which
               ? bits(REG(device, layout_of(device)->subseconds[which]), 27, 24)
               : 0;
}

static void update(struct peripheral *device)
{
    struct rtc *rtc = device->state;
    const uint64_t now = count(device);
    const uint32_t cr = cr_of(device);
    const uint32_t asking = rtc->flags & bits(cr, 14, 12);
    const uint64_t step = maskss_of(device, 0) || maskss_of(device, 1) ? subsecond_ticks(device)
                                                                       : second_ticks(device);
    ticker_set_rate(&rtc->ticker, soc_now(device->soc), rcc_rtc_hertz(device->soc));
    device_set_alarm(device, 0, cr & WUTE ? ticker_time(&rtc->ticker, rtc->wakes_at) : NEVER);
    if (!device->alarms[1].is_set || device->alarms[1].time_ns > soc_now(device->soc))
        device_set_alarm(device, 1,
                         bits(cr, 9, 8) ? ticker_time(&rtc->ticker,
                                                      now + step - (now - rtc->second_began) % step)
                                        : NEVER);
    exti_signal_rtc(device, 0, rtc->asking & WUTF, asking & WUTF);
    exti_signal_rtc(device, 1, rtc->asking & ALARM_FLAGS, asking & ALARM_FLAGS);
    if (!device->soc->family->rtc_lines[0])
        device_set_irq(device, device->unit.irqs[0], asking);
    rtc->asking = asking;
}

static void wake_up(void *context)
{
    struct peripheral *device = context;
    struct rtc *rtc = device->state;
    rtc->flags |= WUTF;
    rtc->wakes_at += wake_up_ticks(device);
    update(device);
}

static bool matches(const struct peripheral *device, unsigned which)
{
    const struct layout *layout = layout_of(device);
    const uint32_t alarm = REG(device, layout->alarms[which]);
    const uint32_t ssr = REG(device, layout->ssr);
    const uint32_t day =
        bit(alarm, 30) ? bits(REG(device, DR), 15, 13) : bits(REG(device, DR), 5, 0);
    const uint32_t compared = (bit(alarm, 7) ? 0 : 0x7FU) | (bit(alarm, 15) ? 0 : 0x7F00U) |
                              (bit(alarm, 23) ? 0 : 0x7F0000U) | (bit(alarm, 31) ? 0 : 0x3F000000U);
    const unsigned maskss = maskss_of(device, which);
    return !((alarm ^ (REG(device, TR) | day << 24)) & compared) &&
           (maskss ? !((ssr ^ REG(device, layout->subseconds[which])) & low_bits(maskss))
                   : ssr == bits(REG(device, PRER), 14, 0));
}

static void compare(void *context)
{
    struct peripheral *device = context;
    count(device);
    for (unsigned which = 0; which < 2; which++)
        if ((cr_of(device) & (uint32_t)ALRAE << which) && matches(device, which))
            ((struct rtc *)device->state)->flags |= BIT(which);
    update(device);
}

static uint32_t read_register(struct peripheral *device, uint32_t offset, uint32_t lanes)
{
    const struct rtc *rtc = device->state;
    (void)lanes;
    /* An alarm or the wake-up timer may be written while it is off. */
    if (offset == ISR)
        return (REG(device, ISR) & INIT ? REG(device, ISR) | INITF : REG(device, ISR) | RSF) |
               (~cr_of(device) >> 8 & 7) | (bits(REG(device, DR), 23, 16) ? INITS : 0) |
               (is_v3(device) ? 0 : rtc->flags << 8);
    if (is_v3(device) && (offset == SR || offset == MISR))
        return offset == SR ? rtc->flags : rtc->asking;
    if (offset == TR || offset == DR || offset == layout_of(device)->ssr) {
        count(device);
        device->soc->side_effects++;
    }
    return REG(device, offset);
}

static void write_protected(struct peripheral *device, struct write write, uint64_t now)
{
    struct rtc *rtc = device->state;
    const bool was_waking = cr_of(device) & WUTE;
    const bool needs_init = write.offset == TR || write.offset == DR || write.offset == PRER;
    if (write.offset == ISR)
        REG(device, ISR) = write.value & (is_v3(device) ? INIT | 0x1F00 : INIT);
    else if (!needs_init || (REG(device, ISR) & INIT))
        device_store(device, write);
    if (cr_of(device) & (ADD1H | SUB1H))
        add_seconds(device, cr_of(device) & ADD1H ? 3600 : -3600);
    REG(device, layout_of(device)->cr) &= ~(uint32_t)(ADD1H | SUB1H);
    /* On the calendar's clock it counts from the second that has begun. */
    if (!was_waking)
        rtc->wakes_at = (cr_of(device) & 4 ? rtc->second_began : now) + wake_up_ticks(device);
}

/* On the U5 the key guards only the calendar, and ST's HAL sets alarms and wake-ups without it. */
static uint32_t unguarded_bits(const struct peripheral *device, uint32_t offset)
{
    if (((struct rtc *)device->state)->is_unlocked)
        return UINT32_MAX;
    if (device->soc->family != &stm32u5 || offset < WUTR)
        return 0;
    return offset == layout_of(device)->cr ? ~(uint32_t)(FMT | ADD1H | SUB1H) : UINT32_MAX;
}

static void write_register(struct peripheral *device, struct write write)
{
    struct rtc *rtc = device->state;
    const uint64_t now = count(device);
    const uint32_t open = unguarded_bits(device, write.offset);
    if (write.offset == (is_v3(device) ? SCR : ISR))
        rtc->flags &= is_v3(device) ? ~write.value : (write.value | ~write.lanes) >> 8;
    if (write.offset == WPR) {
        rtc->is_unlocked = (rtc->last_key == 0xCA && write.value == 0x53) ||
                           (rtc->is_unlocked && write.value == 0xCA);
        rtc->last_key = (uint8_t)write.value;
    } else if (!is_v3(device) && (write.offset == 0x40 || write.offset >= 0x4C)) {
        /* The tamper and backup registers. */
        device_store(device, write);
    } else if (open && write.offset < SR) {
        write_protected(device,
                        (struct write){write.offset, write.value & open, write.lanes & open}, now);
    }
    update(device);
}

static void reset(struct peripheral *device)
{
    REG(device, DR) = 0x2101;
    REG(device, PRER) = 0x007F00FF;
    REG(device, WUTR) = 0xFFFF;
}

const struct model rtc_model = {.state_size = sizeof(struct rtc),
                                .is_backed_up = true,
                                .has_gaps = true,
                                .reset = reset,
                                .read = read_register,
                                .write = write_register,
                                .ring = {wake_up, compare},
                                .review = update};
