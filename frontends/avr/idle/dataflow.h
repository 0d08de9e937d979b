/*
 * Decodes what each AVR instruction reads and writes, for the trace of a loop. It computes no
 * results and counts no cycles: simavr does that when it runs the instruction.
 */
#ifndef FRONTENDS_AVR_IDLE_DATAFLOW_H
#define FRONTENDS_AVR_IDLE_DATAFLOW_H

#include "frontends/avr/idle/loop_trace.h"

/* Adds the instruction that the CPU is about to run to the trace, or marks the trace as refused. */
void dataflow_record(struct loop_trace *trace);

#endif
