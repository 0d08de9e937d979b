/* Makes AVR firmware of any bytes: accesses to the peripherals, and loops that may be waits. */
#ifndef TESTS_FRONTENDS_AVR_SCRIBBLE_H
#define TESTS_FRONTENDS_AVR_SCRIBBLE_H

#include "frontends/avr/parts/image.h"

/* `ram` is the first address of the part's RAM. */
void scribble_firmware(struct image *image, unsigned ram, const uint8_t *data, size_t size);

#endif
