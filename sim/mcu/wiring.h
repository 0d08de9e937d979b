/* Which of the microcontroller's pins goes to which pin or supply of the chips. */
#ifndef SIM_MCU_WIRING_H
#define SIM_MCU_WIRING_H

#include "sim/mcu/state.h"

/* "rst=PD2,ce=D9,vdd=PD4" */
bool wiring_parse(struct mcu *mcu, const char *list, struct error *error);
/* Joins the first chip that has the pin, unless either end is taken or missing. */
bool wiring_add_default(struct mcu *mcu, enum pin_name pin, const char *gpio, bool only_listens,
                        struct error *error);
/* The wire that drives a pin, or NULL. */
const struct wire *wiring_driver_of(const struct mcu *mcu, struct pin pin);
/* "scl=PC5, sda=PC4" */
void wiring_describe(const struct mcu *mcu, struct text *text);

#endif
