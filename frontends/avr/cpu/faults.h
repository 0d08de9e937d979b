/* Detects a crash, and an interrupt without a handler, which restarts the program. */
#ifndef FRONTENDS_AVR_CPU_FAULTS_H
#define FRONTENDS_AVR_CPU_FAULTS_H

#include "frontends/avr/cpu/code.h"

struct faults {
    const struct code *code;
    const char *cause; /* of the crash, or NULL */
    uint32_t address;
    unsigned stack_pointer;
    unsigned unhandled_vector; /* the last interrupt that had no handler, or 0 */
};

void faults_attach(struct faults *faults, const struct code *code);
/* Call when simavr's state is cpu_Crashed, with the address at which it would have gone on. */
void faults_note_crash(struct faults *faults, uint32_t next);
void faults_check_handler(struct faults *faults, unsigned vector);

#endif
