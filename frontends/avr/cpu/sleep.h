/*
 * The SLEEP instruction. simavr paces it to the wall clock, sleeps whatever SE says, and keeps
 * every clock running in every mode.
 */
#ifndef FRONTENDS_AVR_CPU_SLEEP_H
#define FRONTENDS_AVR_CPU_SLEEP_H

#include "frontends/avr/cpu/core.h"

struct sleep {
    struct avr_core *core;
    struct alarm conversion; /* of the ADC, which runs on in ADC noise reduction mode */
};

void sleep_attach(struct sleep *sleep, struct avr_core *core);
/* Call when the CPU has executed SLEEP. */
void sleep_begin(struct sleep *sleep);
/* Advances time to the next event, or wakes the CPU. Some alarm must be set. */
void sleep_go_on(struct sleep *sleep);

#endif
