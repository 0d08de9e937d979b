/* The external interrupts INTn, and the pin change interrupts. */
#ifndef FRONTENDS_AVR_PERIPHERALS_PIN_INTERRUPTS_H
#define FRONTENDS_AVR_PERIPHERALS_PIN_INTERRUPTS_H

#include "frontends/avr/peripherals/ports.h"

#include <avr_extint.h>

struct external_interrupt {
    const struct ports *ports;
    struct gpio pin;
    const avr_regbit_t *isc; /* its two bits */
    const struct interrupt *interrupt;
    unsigned number;
    bool was_high;
    bool has_lost_edge; /* an enabled edge came while its clock was stopped */
};

struct pin_interrupts {
    const struct ports *ports;
    size_t count;
    struct external_interrupt external[EXTINT_COUNT];
    uint8_t levels[GPIO_PORTS]; /* as they were last seen */
};

void pin_interrupts_attach(struct pin_interrupts *pins, struct ports *ports);
/* Whether an interrupt is enabled that this pin can raise, in the present sleep. */
bool pin_interrupts_enabled_for(const struct pin_interrupts *pins, struct gpio gpio);

#endif
