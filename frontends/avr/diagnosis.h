/* What only the microcontroller can tell about a display that stays blank. */
#ifndef FRONTENDS_AVR_DIAGNOSIS_H
#define FRONTENDS_AVR_DIAGNOSIS_H

#include "frontends/avr/machine.h"

/* The first that nobody has addressed, or else the number of chips. */
size_t first_silent_chip(const segsim_board *board);
/* Whether the glass is blank for want of traffic. */
bool lacks_set_up(segsim_board *board);
/* Call between turns. Raises a stall that can only be a mistake. */
void diagnose_turn(const struct avr_machine *machine, const struct symbols *symbols);
/* Call when the firmware has ended or been stopped. */
void diagnose_end(const struct avr_machine *machine, const struct symbols *symbols);

#endif
