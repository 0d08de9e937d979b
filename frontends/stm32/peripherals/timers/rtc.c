/*
 * The RTC with a calendar, two alarms and the wake-up timer. Version 3 moves the registers, and
 * version 4 protects fewer of them. Time stamps, tamper and calibration are not modelled.
 */
#include "frontends/stm32/peripherals/system/exti.h"
#include "frontends/stm32/peripherals/system/rcc.h"

enum {
    /* Registers */
    TR = 0x00,
    DR = 0x04,
    ISR = 0x0C,
    PRER = 0x10,
    WUTR = 0x14,
    WPR = 0x24,
    V2_TAFCR = 0x40,
    V2_OR = 0x4C,
    SR = 0x50,
    MISR = 0x54,
    SCR = 0x5C,
    /* TR and DR, with tens and units together */
    SECOND = BITS(6, 0),
    MINUTE = BITS(14, 8),
    HOUR = BITS(21, 16),
    PM = 1 << 22,
    DATE = BITS(5, 0),
    MONTH = BITS(12, 8),
    WDU = BITS(15, 13),
    YEAR = BITS(23, 16),
    /* CR */
    WUCKSEL = BITS(2, 0),
    FMT = 1 << 6,
    ALRAE = 1 << 8,
    ALRBE = 1 << 9,
    WUTE = 1 << 10,
    TSE = 1 << 11,
    ALRAIE = 1 << 12,
    ALRBIE = 1 << 13,
    WUTIE = 1 << 14,
    ADD1H = 1 << 16,
    SUB1H = 1 << 17,
    /* ISR */
    INITS = 1 << 4,
    RSF = 1 << 5,
    INITF = 1 << 6,
    INIT = 1 << 7,
    V2_FLAGS = BITS(10, 8),
    BIN = BITS(9, 8),
    BIN_BCDU = BITS(12, 8),
    /* SR */
    ALARM_FLAGS = BITS(1, 0),
    WUTF = 1 << 2,
    /* PRER and WUTR */
    PREDIV_S = BITS(14, 0),
    PREDIV_A = BITS(22, 16),
    WUT = BITS(15, 0),
    /* ALRMxR */
    MSK1 = 1 << 7,
    MSK2 = 1 << 15,
    MSK3 = 1 << 23,
    ALARM_DATE = BITS(29, 24),
    WDSEL = 1 << 30,
    /* ALRMxSSR */
    MASKSS = BITS(27, 24),
};
#define MSK4 BIT(31) /* in ALRMxR */

#define DAY 86400

struct layout {
    uint8_t cr, ssr, alrmr[2], alrmssr[2];
};
static const struct layout v2 = {0x08, 0x28, {0x1C, 0x20}, {0x44, 0x48}};
static const struct layout v3 = {0x18, 0x08, {0x40, 0x48}, {0x44, 0x4C}};

struct rtc_state {
    struct ticker ticker;
    uint64_t second_began; /* the tick at which TR and DR became true */
    uint64_t wakes_at;
    uint32_t flags, requests; /* ALRAF, ALRBF and WUTF, from bit 0 */
    uint8_t last_key;
    bool is_unlocked;
};

static bool is_v3(const struct peripheral *self)
{
    return self->config.version->traits == &v3;
}

static const struct layout *layout_of(const struct peripheral *self)
{
    return self->config.version->traits;
}

static uint32_t cr_of(const struct peripheral *self)
{
    return REG(self, layout_of(self)->cr);
}

static uint64_t subsecond_ticks(const struct peripheral *self)
{
    return field(REG(self, PRER), PREDIV_A) + 1;
}

static uint64_t second_ticks(const struct peripheral *self)
{
    return subsecond_ticks(self) * (field(REG(self, PRER), PREDIV_S) + 1);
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
    const unsigned year = from_bcd(field(dr, YEAR));
    const unsigned month = from_bcd(field(dr, MONTH));
    const unsigned day = from_bcd(field(dr, DATE));
    const unsigned length = month == 2 ? 28U + (year % 4 == 0) : 30 + (month + month / 8) % 2;
    const bool ends_month = day >= length;
    return to_field(to_bcd((year + (ends_month && month >= 12)) % 100), YEAR) |
           to_field(field(dr, WDU) % 7 + 1, WDU) |
           to_field(to_bcd(ends_month ? month % 12 + 1 : month), MONTH) |
           to_bcd(ends_month ? 1 : day + 1);
}

static void add_seconds(struct peripheral *self, int64_t count)
{
    const uint32_t tr = REG(self, TR);
    const bool has_12_hours = cr_of(self) & FMT;
    const unsigned shown = from_bcd(field(tr, HOUR));
    const int64_t hour = has_12_hours ? shown % 12 + (tr & PM ? 12 : 0) : shown;
    const uint64_t seconds = (uint64_t)later(
        (hour * 60 + from_bcd(field(tr, MINUTE))) * 60 + from_bcd(field(tr, SECOND)) + count, 0);
    const uint64_t hours = seconds % DAY / 3600;
    /* The calendar repeats after 700 years, whatever the prescaler makes of a second. */
    for (uint64_t days = seconds / DAY % (UINT64_C(7) * 36525); days > 0; days--)
        REG(self, DR) = next_day(REG(self, DR));
    REG(self, TR) = (has_12_hours && hours >= 12 ? PM : 0) |
                    to_field(to_bcd(has_12_hours ? (hours + 11) % 12 + 1 : hours), HOUR) |
                    to_field(to_bcd(seconds / 60 % 60), MINUTE) | to_bcd(seconds % 60);
}

/* Brings TR, DR and SSR up to now, and returns the tick. */
static uint64_t count(struct peripheral *self)
{
    struct rtc_state *rtc = self->state;
    const uint64_t now = ticker_count(&rtc->ticker, soc_now(self->soc));
    if (REG(self, ISR) & INIT)
        rtc->second_began = now;
    const uint64_t seconds = (now - rtc->second_began) / second_ticks(self);
    if (seconds)
        add_seconds(self, (int64_t)seconds);
    rtc->second_began += seconds * second_ticks(self);
    REG(self, layout_of(self)->ssr) = field(REG(self, PRER), PREDIV_S) -
                                      (uint32_t)((now - rtc->second_began) / subsecond_ticks(self));
    return now;
}

static uint64_t wake_up_ticks(const struct peripheral *self)
{
    const unsigned wucksel = field(cr_of(self), WUCKSEL);
    const uint64_t periods = (REG(self, WUTR) & WUT) + 1 + (wucksel >= 6 ? 0x10000 : 0);
    return periods * (wucksel < 4 ? 16U >> wucksel : second_ticks(self));
}

static unsigned maskss_of(const struct peripheral *self, unsigned which)
{
    return cr_of(self) & (uint32_t)ALRAE << which
               ? field(REG(self, layout_of(self)->alrmssr[which]), MASKSS)
               : 0;
}

static void update(struct peripheral *self)
{
    struct rtc_state *rtc = self->state;
    const uint64_t now = count(self);
    const uint32_t cr = cr_of(self);
    const uint32_t requests = rtc->flags & field(cr, ALRAIE | ALRBIE | WUTIE);
    const uint64_t step =
        maskss_of(self, 0) || maskss_of(self, 1) ? subsecond_ticks(self) : second_ticks(self);
    ticker_set_rate(&rtc->ticker, soc_now(self->soc), rcc_rtc_hertz(self->soc));
    peripheral_schedule_at(self, 0, cr & WUTE ? ticker_time(&rtc->ticker, rtc->wakes_at) : NEVER);
    if (!self->events[1].is_set || self->events[1].time_ns > soc_now(self->soc))
        peripheral_schedule_at(
            self, 1,
            field(cr, ALRAE | ALRBE)
                ? ticker_time(&rtc->ticker, now + step - (now - rtc->second_began) % step)
                : NEVER);
    exti_signal_rtc(self, 0, rtc->requests & WUTF, requests & WUTF);
    exti_signal_rtc(self, 1, rtc->requests & ALARM_FLAGS, requests & ALARM_FLAGS);
    if (!self->soc->family->rtc_lines[0])
        peripheral_set_irq(self, requests);
    rtc->requests = requests;
}

static void wake_up(struct peripheral *self)
{
    struct rtc_state *rtc = self->state;
    rtc->flags |= WUTF;
    rtc->wakes_at += wake_up_ticks(self);
    update(self);
}

static bool matches(const struct peripheral *self, unsigned which)
{
    const struct layout *layout = layout_of(self);
    const uint32_t alarm = REG(self, layout->alrmr[which]);
    const uint32_t ssr = REG(self, layout->ssr);
    const uint32_t day = alarm & WDSEL ? field(REG(self, DR), WDU) : field(REG(self, DR), DATE);
    const uint32_t compared = (alarm & MSK1 ? 0U : SECOND) | (alarm & MSK2 ? 0U : MINUTE) |
                              (alarm & MSK3 ? 0U : HOUR | PM) | (alarm & MSK4 ? 0U : ALARM_DATE);
    const unsigned maskss = maskss_of(self, which);
    return !((alarm ^ (REG(self, TR) | to_field(day, ALARM_DATE))) & compared) &&
           (maskss ? !((ssr ^ REG(self, layout->alrmssr[which])) & low_bits(maskss))
                   : ssr == field(REG(self, PRER), PREDIV_S));
}

static void compare(struct peripheral *self)
{
    count(self);
    for (unsigned which = 0; which < 2; which++)
        if ((cr_of(self) & (uint32_t)ALRAE << which) && matches(self, which))
            ((struct rtc_state *)self->state)->flags |= BIT(which);
    update(self);
}

static uint32_t read_register(struct peripheral *self, struct register_access read)
{
    const struct rtc_state *rtc = self->state;
    /* ALRAWF, ALRBWF and WUTWF are set while that alarm or timer is off. */
    if (read.offset == ISR)
        return (REG(self, ISR) & INIT ? REG(self, ISR) | INITF : REG(self, ISR) | RSF) |
               field(~cr_of(self), ALRAE | ALRBE | WUTE) |
               (field(REG(self, DR), YEAR) ? INITS : 0) |
               (is_v3(self) ? 0 : to_field(rtc->flags, V2_FLAGS));
    if (is_v3(self) && (read.offset == SR || read.offset == MISR))
        return read.offset == SR ? rtc->flags : rtc->requests;
    if (read.offset == TR || read.offset == DR || read.offset == layout_of(self)->ssr) {
        count(self);
        self->soc->side_effects++;
    }
    return REG(self, read.offset);
}

static void write_protected(struct peripheral *self, struct register_access write, uint64_t now)
{
    struct rtc_state *rtc = self->state;
    const bool was_waking = cr_of(self) & WUTE;
    const bool needs_init = write.offset == TR || write.offset == DR || write.offset == PRER;
    if (write.offset == ISR)
        REG(self, ISR) = write.value & (is_v3(self) ? INIT | BIN_BCDU : INIT);
    else if (!needs_init || (REG(self, ISR) & INIT))
        peripheral_store(self, write);
    if (REG(self, ISR) & BIN)
        gaps_note_false_value(&self->soc->gaps, "the RTC's binary mode");
    if (cr_of(self) & TSE)
        gaps_note(&self->soc->gaps, GAP_BLOCK, "the RTC's time stamps");
    if (cr_of(self) & (ADD1H | SUB1H))
        add_seconds(self, cr_of(self) & ADD1H ? 3600 : -3600);
    REG(self, layout_of(self)->cr) &= ~(uint32_t)(ADD1H | SUB1H);
    /* On the 1 Hz clock, the wake-up timer counts from the start of this second. */
    if (!was_waking)
        rtc->wakes_at =
            (field(cr_of(self), WUCKSEL) >= 4 ? rtc->second_began : now) + wake_up_ticks(self);
}

/* In version 4 the key protects only the calendar: ST's HAL sets the alarms without it. */
static uint32_t unguarded_bits(const struct peripheral *self, uint32_t offset)
{
    if (((struct rtc_state *)self->state)->is_unlocked)
        return UINT32_MAX;
    if (self->config.version != &rtc_v4 || offset < WUTR)
        return 0;
    return offset == layout_of(self)->cr ? ~(uint32_t)(FMT | ADD1H | SUB1H) : UINT32_MAX;
}

static void write_register(struct peripheral *self, struct register_access write)
{
    struct rtc_state *rtc = self->state;
    const uint64_t now = count(self);
    const uint32_t open = unguarded_bits(self, write.offset);
    if (write.offset == (is_v3(self) ? SCR : ISR))
        rtc->flags &= is_v3(self) ? ~write.value : field(write.value | ~write.lanes, V2_FLAGS);
    if (write.offset == WPR) {
        rtc->is_unlocked = (rtc->last_key == 0xCA && write.value == 0x53) ||
                           (rtc->is_unlocked && write.value == 0xCA);
        rtc->last_key = (uint8_t)write.value;
    } else if (!is_v3(self) && (write.offset == V2_TAFCR || write.offset >= V2_OR)) {
        /* The tamper and backup registers. */
        peripheral_store(self, write);
    } else if (open && write.offset < SR) {
        write_protected(self, limited_to(write, open), now);
    }
    update(self);
}

static void reset(struct peripheral *self)
{
    REG(self, DR) = 0x2101;
    REG(self, PRER) = 0x007F00FF;
    REG(self, WUTR) = WUT;
}

static const struct peripheral_ops ops = {.role = ROLE_RTC,
                                          .state_size = sizeof(struct rtc_state),
                                          .is_backed_up = true,
                                          .has_gaps = true,
                                          .reset = reset,
                                          .read = read_register,
                                          .write = write_register,
                                          .on_event = {wake_up, compare},
                                          .refresh = update};
const struct peripheral_version rtc_v2 = {&ops, &v2};
const struct peripheral_version rtc_v3 = {&ops, &v3};
const struct peripheral_version rtc_v4 = {&ops, &v3};
