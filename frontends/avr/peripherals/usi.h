/* The Universal Serial Interface of the ATtinys, in two-wire and three-wire mode. */
#ifndef FRONTENDS_AVR_PERIPHERALS_USI_H
#define FRONTENDS_AVR_PERIPHERALS_USI_H

#include "frontends/avr/peripherals/timer.h"

struct usi {
    struct avr_core *core;
    struct ports *ports;
    bool counts_strobes; /* USICLK, which reads as 0, was written as 1 */
    bool latch;          /* between the top bit of USIDR and DO or SDA */
    bool usck, di;       /* as they were last seen */
};

void usi_attach(struct usi *usi, struct ports *ports, struct timers *timers);

#endif
