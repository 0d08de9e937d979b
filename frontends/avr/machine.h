/*
 * An AVR wired to the board. libsimavr executes the instructions, and says where each part has its
 * registers. The rest is put together here.
 */
#ifndef FRONTENDS_AVR_MACHINE_H
#define FRONTENDS_AVR_MACHINE_H

#include "frontends/avr/cpu/prescaler.h"
#include "frontends/avr/cpu/sleep.h"
#include "frontends/avr/diagnosis/diagnosis.h"
#include "frontends/avr/idle/skipper.h"
#include "frontends/avr/peripherals/eeprom.h"
#include "frontends/avr/peripherals/spi.h"
#include "frontends/avr/peripherals/timer_clock.h"
#include "frontends/avr/peripherals/usi.h"
#include "frontends/avr/peripherals/watchdog.h"

struct avr_machine {
    struct cpu cpu;
    struct avr_core core;
    struct code code;
    struct faults faults;
    struct skipper skipper;
    struct avr_diagnosis diagnosis;

    struct sleep sleep;
    struct prescaler prescaler;
    struct watchdog watchdog;
    struct eeprom eeprom;
    struct uarts uarts;
    struct ports ports;
    struct pin_interrupts pin_interrupts;
    struct timers timers;
    struct timer_clock timer_clock;
    struct twi twi;
    struct avr_spi spi;
    struct usi usi;
    struct analog analog;
    struct sender sender;

    struct alarm end_of_run;
    bool has_halted, mcu_is_overruled;
};

/* The machine must be all zero but for its `cpu`. */
bool avr_machine_open(struct avr_machine *machine, const char *mcu, uint32_t hertz,
                      const struct image *image, struct error *error);
/* Call with the wiring complete. */
void avr_machine_start(struct avr_machine *machine);
/* Runs towards until_ns, for some hundredths of a second at most; or only one instruction. */
void avr_machine_run(struct avr_machine *machine, int64_t until_ns, bool single_step);

#endif
