/* TIM as a time base: prescaler, reload, repetition and compare flags. It has no pins. */
#include "frontends/stm32/soc/peripheral_models.h"

enum {
    CR1 = 0x00,
    SMCR = 0x08,
    DIER = 0x0C,
    SR = 0x10,
    EGR = 0x14,
    CCMR1 = 0x18,
    CNT = 0x24,
    PSC = 0x28,
    ARR = 0x2C,
    RCR = 0x30,
    CCR1 = 0x34
};
enum {
    CEN = 1 << 0,
    UDIS = 1 << 1,
    URS = 1 << 2,
    OPM = 1 << 3,
    DIR = 1 << 4,
    CMS = 3 << 5,
    ARPE = 1 << 7,
    ECE = 1 << 14
};
enum {
    UIF = 1 << 0,
    CCIF = 0xF << 1,
    UG = 1 << 0,
    CHANNELS = 4
};

struct timer {
    struct ticker ticker;
    uint64_t counted;  /* the tick up to which `position` holds */
    uint64_t position; /* steps since the last overflow, whichever way it counts */
    uint32_t psc, arr, repeats;
    bool is_descending; /* in the second half of a centre-aligned period */
};

static uint32_t top_of(const struct peripheral *device)
{
    return device->unit.kind == KIND_TIM32 ? UINT32_MAX : UINT16_MAX;
}

static bool counts_down(const struct peripheral *device)
{
    return REG(device, CR1) & CMS ? ((struct timer *)device->state)->is_descending
                                  : (REG(device, CR1) & DIR) != 0;
}

/* Between the counter's value and its position; it is its own inverse. */
static uint64_t mirrored(const struct peripheral *device, uint64_t value)
{
    return counts_down(device) ? (((struct timer *)device->state)->arr - value) & top_of(device)
                               : value;
}

static uint64_t period_of(const struct peripheral *device)
{
    const struct timer *timer = device->state;
    return (uint64_t)timer->arr + (REG(device, CR1) & CMS && timer->arr ? 0 : 1);
}

/* A counter that is beyond ARR goes all the way round. */
static uint64_t steps_to_overflow(const struct peripheral *device)
{
    const struct timer *timer = device->state;
    return (timer->position < period_of(device) ? period_of(device)
                                                : (uint64_t)top_of(device) + 1) -
           timer->position;
}

static uint64_t steps_to_match(const struct peripheral *device, unsigned channel)
{
    const struct timer *timer = device->state;
    const uint32_t ccr = REG(device, CCR1 + 4 * channel) & top_of(device);
    const uint64_t target = mirrored(device, ccr);
    const bool is_input = REG(device, CCMR1 + channel / 2 * 4) >> channel % 2 * 8 & 3;
    if (is_input)
        return UINT64_MAX;
    if (ccr > timer->arr)
        return steps_to_overflow(device);
    return target > timer->position ? target - timer->position : steps_to_overflow(device) + target;
}

static void load_shadows(struct peripheral *device)
{
    struct timer *timer = device->state;
    timer->psc = REG(device, PSC) & 0xFFFF;
    timer->arr = REG(device, ARR) & top_of(device);
    timer->repeats = REG(device, RCR) & 0xFFFF;
    timer->position = 0;
}

static void overflow(struct peripheral *device)
{
    struct timer *timer = device->state;
    timer->position = 0;
    timer->is_descending ^= true;
    if ((REG(device, CR1) & UDIS) || timer->repeats-- > 0)
        return;
    load_shadows(device);
    REG(device, SR) |= UIF;
    REG(device, CR1) &= REG(device, CR1) & OPM ? ~(uint32_t)CEN : UINT32_MAX;
}

static void count(struct peripheral *device)
{
    struct timer *timer = device->state;
    const uint64_t now = ticker_count(&timer->ticker, soc_now(device->soc));
    for (unsigned overflows = 0; (REG(device, CR1) & CEN) && timer->arr && now > timer->counted;
         overflows++) {
        const uint64_t prescale = (uint64_t)timer->psc + 1;
        const uint64_t lap = 2 * prescale * period_of(device);
        /* By now every flag that a period sets is set. */
        if (overflows > 2 && (REG(device, SR) & UIF || REG(device, CR1) & UDIS))
            timer->counted += (now - timer->counted) / lap * lap;
        const uint64_t available = (now - timer->counted) / prescale;
        const uint64_t steps =
            available < steps_to_overflow(device) ? available : steps_to_overflow(device);
        for (unsigned i = 0; i < CHANNELS; i++)
            REG(device, SR) |= steps_to_match(device, i) <= steps ? 2U << i : 0;
        timer->counted += steps * prescale;
        if (steps < steps_to_overflow(device)) {
            timer->position += steps;
            return;
        }
        overflow(device);
    }
    timer->counted = now > timer->counted ? now : timer->counted;
}

/* An APB that is divided gives its timers twice its clock. Encoders and external clocks give none.
 */
static uint32_t hertz_of(const struct peripheral *device)
{
    const uint32_t hertz = device_hertz(device);
    const unsigned sms = REG(device, SMCR) & 7;
    if (!device_is_clocked(device) || (sms != 0 && sms != 4) || (REG(device, SMCR) & ECE))
        return 0;
    return hertz == device->soc->clocks.buses[AHB] ? hertz : 2 * hertz;
}

/* Only a flag that is clear needs an alarm. */
static void update(struct peripheral *device)
{
    struct timer *timer = device->state;
    count(device);
    ticker_set_rate(&timer->ticker, soc_now(device->soc), hertz_of(device));
    const uint32_t asking = REG(device, SR) & REG(device, DIER);
    const bool shares = device->unit.irqs[1] == NO_IRQ;
    uint64_t steps =
        REG(device, SR) & UIF && !(REG(device, CR1) & OPM) ? UINT64_MAX : steps_to_overflow(device);
    for (unsigned i = 0; i < CHANNELS; i++)
        if (!bit(REG(device, SR), i + 1) && steps_to_match(device, i) < steps)
            steps = steps_to_match(device, i);
    if (steps != UINT64_MAX && steps > steps_to_overflow(device))
        steps = steps_to_overflow(device);
    const bool is_due = (REG(device, CR1) & CEN) && timer->arr && steps != UINT64_MAX;
    device_set_alarm(device, 0,
                     is_due ? ticker_time(&timer->ticker, timer->counted + steps * (timer->psc + 1))
                            : NEVER);
    device_set_irq(device, device->unit.irqs[0], asking & (shares ? UIF | CCIF : UIF));
    device_set_irq(device, device->unit.irqs[1], asking & CCIF);
}

static void ring(void *device)
{
    update(device);
}

static uint32_t read_register(struct peripheral *device, uint32_t offset, uint32_t lanes)
{
    (void)lanes;
    if (offset != CNT)
        return REG(device, offset);
    count(device);
    device->soc->side_effects += REG(device, CR1) & CEN;
    return (uint32_t)mirrored(device, ((struct timer *)device->state)->position);
}

static void write_register(struct peripheral *device, struct write write)
{
    struct timer *timer = device->state;
    count(device);
    const uint64_t value =
        write.offset == CNT ? write.value & top_of(device) : mirrored(device, timer->position);
    if (write.offset == SR)
        REG(device, SR) &= write.value | ~write.lanes;
    else if (write.offset != EGR)
        device_store(device, write);
    if (!(REG(device, CR1) & ARPE))
        timer->arr = REG(device, ARR) & top_of(device);
    timer->position = mirrored(device, value);
    if (write.offset == EGR)
        REG(device, SR) |= write.value & (REG(device, CR1) & (URS | UDIS) ? CCIF : CCIF | UIF);
    if (write.offset == EGR && (write.value & UG)) {
        load_shadows(device);
        timer->is_descending = false;
        timer->counted = ticker_count(&timer->ticker, soc_now(device->soc));
    }
    update(device);
}

static void reset(struct peripheral *device)
{
    REG(device, ARR) = top_of(device);
    load_shadows(device);
}

const struct model timer_model = {.state_size = sizeof(struct timer),
                                  .has_gaps = true,
                                  .reset = reset,
                                  .read = read_register,
                                  .write = write_register,
                                  .ring = {ring},
                                  .review = update};
