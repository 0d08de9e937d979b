/* CLKPR, which divides the clock of the CPU and of all that runs on clk_IO. */
#ifndef FRONTENDS_AVR_CPU_PRESCALER_H
#define FRONTENDS_AVR_CPU_PRESCALER_H

#include "frontends/avr/cpu/core.h"

struct prescaler {
    struct avr_core *core;
    avr_regbit_t clkpce;
};

void prescaler_attach(struct prescaler *prescaler, struct avr_core *core);

#endif
