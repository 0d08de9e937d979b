/*
 * An AVR wired to the board. libsimavr executes the instructions, and says where each part has its
 * registers. The rest is put together here.
 */
#ifndef FRONTENDS_AVR_MACHINE_H
#define FRONTENDS_AVR_MACHINE_H

#include "frontends/avr/cpu/faults.h"
#include "frontends/avr/cpu/prescaler.h"
#include "frontends/avr/cpu/sleep.h"
#include "frontends/avr/diagnosis/stall.h"
#include "frontends/avr/diagnosis/unmodelled.h"
#include "frontends/avr/idle/skipper.h"
#include "frontends/avr/peripherals/eeprom.h"
#include "frontends/avr/peripherals/lines.h"
#include "frontends/avr/peripherals/pin_interrupts.h"
#include "frontends/avr/peripherals/pinout.h"
#include "frontends/avr/peripherals/sender.h"
#include "frontends/avr/peripherals/spi.h"
#include "frontends/avr/peripherals/timer_clock.h"
#include "frontends/avr/peripherals/twi.h"
#include "frontends/avr/peripherals/uart.h"
#include "frontends/avr/peripherals/usi.h"
#include "frontends/avr/peripherals/watchdog.h"

struct avr_machine {
    struct avr_core core;
    struct code code;
    struct faults faults;
    struct stall stall;
    struct skipper skipper;
    struct wiring wiring;
    struct player player;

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
    struct unmodelled unmodelled;

    struct lines lines;
    struct sender sender;
    bool has_started;

    struct alarm end_of_turn;
};

/* The machine must be all zeros. */
bool avr_machine_open(struct avr_machine *machine, const char *mcu, uint32_t hertz,
                      const struct image *image, struct error *error);
/* Call with the wiring complete, and its board at time 0. The UARTs print to `console`. */
void avr_machine_start(struct avr_machine *machine, FILE *console, struct serial_source *serial);
/* For the board's notifier. */
void machine_take_news(struct avr_machine *machine, enum segsim_mcu_news news, int line);
void avr_machine_close(struct avr_machine *machine);
/* Runs towards until_ns. Sets *ended when the program has stopped for good, or crashed. */
void avr_machine_run(struct avr_machine *machine, int64_t until_ns, bool *ended);

#endif
