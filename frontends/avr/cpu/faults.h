/* Detects a crash, and an interrupt without a handler, which restarts the program. */
#ifndef FRONTENDS_AVR_CPU_FAULTS_H
#define FRONTENDS_AVR_CPU_FAULTS_H

#include "frontends/avr/cpu/code.h"
#include "frontends/mcu/cpu.h"

struct faults {
    const struct code *code;
    struct cpu *cpu;           /* which records a crash */
    unsigned unhandled_vector; /* the last interrupt that had no handler, or 0 */
};

void faults_attach(struct faults *faults, const struct code *code, struct cpu *cpu);
/* Call when simavr's state is cpu_Crashed, with the address at which it would have gone on. */
void faults_note_crash(struct faults *faults, uint32_t next);
void faults_check_handler(struct faults *faults, unsigned vector);

#endif
