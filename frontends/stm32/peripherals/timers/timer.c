/*
 * TIM as a time base: prescaler, reload, repetition and compare flags. Pins, input capture, DMA and
 * the links between timers are not modelled.
 */
#include "frontends/stm32/soc/soc.h"

enum {
    /* Registers */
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
    CCR1 = 0x34,
    /* CR1 */
    CEN = 1 << 0,
    UDIS = 1 << 1,
    URS = 1 << 2,
    OPM = 1 << 3,
    DIR = 1 << 4,
    CMS = BITS(6, 5),
    ARPE = 1 << 7,
    /* SMCR */
    SMS = BITS(2, 0),
    SMS_RESET_MODE = 4,
    ECE = 1 << 14,
    /* DIER */
    DMA_ENABLES = BITS(14, 8),
    /* SR, EGR, and each byte of CCMR */
    UIF = 1 << 0,
    CC1IF = 1 << 1,
    CCIF = BITS(4, 1),
    UG = 1 << 0,
    CCS = BITS(1, 0),
    BOTH_CCS = CCS | CCS << 8,
};

#define CHANNELS 4

struct timer_state {
    struct ticker ticker;
    uint64_t counted;  /* the tick up to which `position` holds */
    uint64_t position; /* steps since the last overflow, whichever way it counts */
    uint32_t psc, arr, repeats;
    bool is_descending; /* in the second half of a centre-aligned period */
};

static uint32_t top_of(const struct peripheral *self)
{
    return self->config.version == &tim_32_bit ? UINT32_MAX : UINT16_MAX;
}

static bool counts_down(const struct peripheral *self)
{
    return REG(self, CR1) & CMS ? ((struct timer_state *)self->state)->is_descending
                                : (REG(self, CR1) & DIR) != 0;
}

/* Converts the counter's value to its position, or back. */
static uint64_t mirrored(const struct peripheral *self, uint64_t value)
{
    return counts_down(self) ? (((struct timer_state *)self->state)->arr - value) & top_of(self)
                             : value;
}

static uint64_t period_of(const struct peripheral *self)
{
    const struct timer_state *timer = self->state;
    return (uint64_t)timer->arr + (REG(self, CR1) & CMS && timer->arr ? 0 : 1);
}

/* A counter that is beyond ARR runs on until it wraps. */
static uint64_t steps_to_overflow(const struct peripheral *self)
{
    const struct timer_state *timer = self->state;
    return (timer->position < period_of(self) ? period_of(self) : (uint64_t)top_of(self) + 1) -
           timer->position;
}

static uint64_t steps_to_match(const struct peripheral *self, unsigned channel)
{
    const struct timer_state *timer = self->state;
    const uint32_t ccr = REG(self, CCR1 + 4 * channel) & top_of(self);
    const uint64_t target = mirrored(self, ccr);
    const bool is_input = nth_field(REG(self, CCMR1 + channel / 2 * 4), 8, channel % 2) & CCS;
    if (is_input)
        return UINT64_MAX;
    if (ccr > timer->arr)
        return steps_to_overflow(self);
    return target > timer->position ? target - timer->position : steps_to_overflow(self) + target;
}

static void load_shadows(struct peripheral *self)
{
    struct timer_state *timer = self->state;
    timer->psc = REG(self, PSC) & UINT16_MAX;
    timer->arr = REG(self, ARR) & top_of(self);
    timer->repeats = REG(self, RCR) & UINT16_MAX;
    timer->position = 0;
}

static void overflow(struct peripheral *self)
{
    struct timer_state *timer = self->state;
    timer->position = 0;
    timer->is_descending ^= true;
    if ((REG(self, CR1) & UDIS) || timer->repeats-- > 0)
        return;
    load_shadows(self);
    REG(self, SR) |= UIF;
    REG(self, CR1) &= REG(self, CR1) & OPM ? ~(uint32_t)CEN : UINT32_MAX;
}

static void count(struct peripheral *self)
{
    struct timer_state *timer = self->state;
    const uint64_t now = ticker_count(&timer->ticker, soc_now(self->soc));
    for (unsigned overflows = 0; (REG(self, CR1) & CEN) && timer->arr && now > timer->counted;
         overflows++) {
        const uint64_t prescale = (uint64_t)timer->psc + 1;
        const uint64_t double_period = 2 * prescale * period_of(self);
        /* Every flag that a period sets is set by now, so whole periods can be skipped. */
        if (overflows > 2 && (REG(self, SR) & UIF || REG(self, CR1) & UDIS))
            timer->counted += (now - timer->counted) / double_period * double_period;
        const uint64_t available = (now - timer->counted) / prescale;
        const uint64_t steps =
            available < steps_to_overflow(self) ? available : steps_to_overflow(self);
        for (unsigned i = 0; i < CHANNELS; i++)
            REG(self, SR) |= steps_to_match(self, i) <= steps ? (uint32_t)CC1IF << i : 0;
        timer->counted += steps * prescale;
        if (steps < steps_to_overflow(self)) {
            timer->position += steps;
            return;
        }
        overflow(self);
    }
    timer->counted = now > timer->counted ? now : timer->counted;
}

/* A divided APB gives its timers twice its clock. On an external clock a timer does not count. */
static uint32_t hertz_of(const struct peripheral *self)
{
    const uint32_t hertz = peripheral_hertz(self);
    const unsigned sms = field(REG(self, SMCR), SMS);
    if (!peripheral_is_clocked(self) || (sms != 0 && sms != SMS_RESET_MODE) ||
        (REG(self, SMCR) & ECE))
        return 0;
    return peripheral_clock(self) != CLOCK_BUS || hertz == self->soc->clocks.buses[AHB] ? hertz
                                                                                        : 2 * hertz;
}

/* Only a flag that is clear needs an event. */
static void update(struct peripheral *self)
{
    struct timer_state *timer = self->state;
    count(self);
    ticker_set_rate(&timer->ticker, soc_now(self->soc), hertz_of(self));
    const uint32_t requests = REG(self, SR) & REG(self, DIER);
    const bool shares = self->config.irqs[1] == NO_IRQ;
    uint64_t steps =
        REG(self, SR) & UIF && !(REG(self, CR1) & OPM) ? UINT64_MAX : steps_to_overflow(self);
    for (unsigned i = 0; i < CHANNELS; i++)
        if (!(REG(self, SR) & (uint32_t)CC1IF << i) && steps_to_match(self, i) < steps)
            steps = steps_to_match(self, i);
    if (steps != UINT64_MAX && steps > steps_to_overflow(self))
        steps = steps_to_overflow(self);
    const bool is_due = (REG(self, CR1) & CEN) && timer->arr && steps != UINT64_MAX;
    peripheral_schedule_at(
        self, 0,
        is_due ? ticker_time(&timer->ticker, timer->counted + steps * (timer->psc + 1)) : NEVER);
    peripheral_set_irq(self, requests & (shares ? UIF | CCIF : UIF));
    peripheral_drive_irq(self, self->config.irqs[1], requests & CCIF);
}

static uint32_t read_register(struct peripheral *self, struct register_access read)
{
    if (read.offset != CNT)
        return REG(self, read.offset);
    count(self);
    self->soc->side_effects += REG(self, CR1) & CEN;
    return (uint32_t)mirrored(self, ((struct timer_state *)self->state)->position);
}

static void note_gaps(const struct peripheral *self, struct register_access write)
{
    if (write.offset == DIER && (write.value & DMA_ENABLES))
        gaps_note(&self->soc->gaps, GAP_BUS, "DMA requests of %s", self->config.name);
    if (write.offset == SMCR && (write.value & (SMS | ECE)))
        gaps_note_false_value(&self->soc->gaps, "a slave mode or external clock of %s",
                              self->config.name);
    if ((write.offset == CCMR1 || write.offset == CCMR1 + 4) && (write.value & BOTH_CCS))
        gaps_note_false_value(&self->soc->gaps, "input capture of %s", self->config.name);
}

static void write_register(struct peripheral *self, struct register_access write)
{
    struct timer_state *timer = self->state;
    note_gaps(self, write);
    count(self);
    const uint64_t value =
        write.offset == CNT ? write.value & top_of(self) : mirrored(self, timer->position);
    if (write.offset == SR)
        REG(self, SR) &= write.value | ~write.lanes;
    else if (write.offset != EGR)
        peripheral_store(self, write);
    if (!(REG(self, CR1) & ARPE))
        timer->arr = REG(self, ARR) & top_of(self);
    timer->position = mirrored(self, value);
    if (write.offset == EGR)
        REG(self, SR) |= write.value & (REG(self, CR1) & (URS | UDIS) ? CCIF : CCIF | UIF);
    if (write.offset == EGR && (write.value & UG)) {
        load_shadows(self);
        timer->is_descending = false;
        timer->counted = ticker_count(&timer->ticker, soc_now(self->soc));
    }
    update(self);
}

static void reset(struct peripheral *self)
{
    REG(self, ARR) = top_of(self);
    load_shadows(self);
}

static const struct peripheral_ops ops = {.state_size = sizeof(struct timer_state),
                                          .has_gaps = true,
                                          .reset = reset,
                                          .read = read_register,
                                          .write = write_register,
                                          .on_event = {update},
                                          .refresh = update};
const struct peripheral_version tim_16_bit = {&ops, NULL};
const struct peripheral_version tim_32_bit = {&ops, NULL};
