/* What only the AVR can tell about a display that stays blank, and its notes at the end of a run.
 */
#ifndef FRONTENDS_AVR_DIAGNOSIS_DIAGNOSIS_H
#define FRONTENDS_AVR_DIAGNOSIS_DIAGNOSIS_H

#include "frontends/avr/cpu/faults.h"
#include "frontends/avr/diagnosis/stall.h"
#include "frontends/avr/diagnosis/unmodelled.h"
#include "frontends/avr/peripherals/pin_interrupts.h"
#include "frontends/avr/peripherals/sender.h"
#include "frontends/avr/peripherals/twi.h"

struct avr_diagnosis {
    struct cpu *cpu;
    const struct faults *faults;
    const struct twi *twi;
    const struct pin_interrupts *pin_interrupts;
    const struct sender *sender;
    struct stall stall;
    struct unmodelled unmodelled;
};

/* Call between runs. Raises a stall that can only be a mistake. */
void diagnose_midway(const struct avr_diagnosis *diagnosis);
/* As diagnose() and conclude() of struct cpu_model. */
void diagnose_end(const struct avr_diagnosis *diagnosis);
bool diagnosis_conclude(const struct avr_diagnosis *diagnosis, struct error *error);

#endif
