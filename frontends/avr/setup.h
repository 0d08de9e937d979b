/* From the options to a session, and a machine on its board that is ready to run. */
#ifndef FRONTENDS_AVR_SETUP_H
#define FRONTENDS_AVR_SETUP_H

#include "frontends/avr/machine.h"
#include "frontends/session/prepare.h"

/* All zero at first. */
struct firmware {
    struct session session;
    struct avr_machine machine;
    struct symbols symbols;
    struct serial_source serial;
    bool mcu_is_guessed, mcu_is_overruled;
    bool wiring_is_final;
    struct place named; /* the namer's last answer */
};

/* Whatever it returns, the caller frees the session, the machine and the symbols. */
bool firmware_set_up(struct firmware *firmware, const struct options *options, struct error *error);

#endif
