/* The watchdog. It has an oscillator of its own, which no prescaler or sleep mode touches. */
#ifndef FRONTENDS_AVR_PERIPHERALS_WATCHDOG_H
#define FRONTENDS_AVR_PERIPHERALS_WATCHDOG_H

#include "frontends/avr/cpu/core.h"

#include <avr_watchdog.h>

struct watchdog {
    avr_io_t io; /* must be first: simavr passes it to the ioctl for WDR */
    struct avr_core *core;
    avr_watchdog_t *bits; /* or NULL */
    struct alarm alarm;
    bool reset_is_due; /* it has timed out, and the reset is still to be made */
};

void watchdog_attach(struct watchdog *watchdog, struct avr_core *core);
bool watchdog_will_reset(const struct watchdog *watchdog);
/* Call between instructions, when `reset_is_due` is set. */
void watchdog_reset_cpu(struct watchdog *watchdog);

#endif
