/* Where simavr's descriptions of the parts differ from their data sheets. */
#ifndef FRONTENDS_AVR_PARTS_CORRECTIONS_H
#define FRONTENDS_AVR_PARTS_CORRECTIONS_H

#include <sim_avr.h>

/* Call before anything reads the descriptions. */
void corrections_apply(avr_t *avr);

#endif
