/* What a user should know at the end of a run, and no finding says. */
#ifndef FRONTENDS_AVR_NOTES_H
#define FRONTENDS_AVR_NOTES_H

#include "frontends/avr/machine.h"
#include "frontends/report/console.h"

void notes_tell(const struct avr_machine *machine, const struct console *console);
/* Fails if the scenario has used a pin whose level was not simulated, since no verdict would hold.
 */
bool notes_check_lines(const struct avr_machine *machine, struct error *error);

#endif
