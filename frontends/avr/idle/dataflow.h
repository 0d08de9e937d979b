/* What each instruction reads and writes. simavr does the computing, and counts the cycles. */
#ifndef FRONTENDS_AVR_IDLE_DATAFLOW_H
#define FRONTENDS_AVR_IDLE_DATAFLOW_H

#include "frontends/avr/idle/loop_trace.h"

/* Adds the instruction that the CPU is about to run to the round, or refuses the round. */
void dataflow_note(struct loop_trace *round);

#endif
