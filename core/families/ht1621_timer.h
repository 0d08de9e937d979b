/*
 * The time base, the watchdog (WDT) and the tone of the HT1621 and HT1622. Nothing is stepped: the
 * pins IRQ, BZ and BZb are functions of `cycles`, the number of system clocks so far.
 */
#ifndef CORE_FAMILIES_HT1621_TIMER_H
#define CORE_FAMILIES_HT1621_TIMER_H

#include "core/clock.h"
#include "core/part.h"

struct ht1621_timer {
    bool timer_en, wdt_en, irq_en, tone_on, tone_2k;
    uint8_t rate;       /* the time base runs at 2^rate Hz */
    unsigned prescaler; /* from the system clock to 32 kHz */
    /* The system clock's count when a period of the time base began, and the WDT's count then. */
    int64_t base_origin, wdt_periods;
};

/*
 * Call after the settings have changed from those of `old`. The time base stays at the same
 * fraction of its period, and the WDT keeps its count.
 */
void ht1621_timer_rebase(struct ht1621_timer *timer, const struct ht1621_timer *old,
                         int64_t cycles);
enum logic ht1621_timer_output(const struct ht1621_timer *timer, enum timer_pin pin,
                               int64_t cycles);
/* When a pin may next change. `clock` counts the system clock. */
int64_t ht1621_timer_next_change_ns(const struct ht1621_timer *timer, const struct counter *clock,
                                    int64_t now_ns);

#endif
