/* The names of the interrupt vectors. */
#ifndef FRONTENDS_AVR_PARTS_VECTORS_H
#define FRONTENDS_AVR_PARTS_VECTORS_H

#include "support/quantity.h"

/* As avr-libc's ISR() takes it, "PCINT2_vect"; or "number 5" if the name is not known. */
struct short_text vector_name(const char *mcu, unsigned vector);

#endif
