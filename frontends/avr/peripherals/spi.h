/*
 * The ATmega's SPI as a controller; simavr's ignores the bit rate. MOSI reaches SDIO as it is
 * wired, and MISO reads SDIO.
 */
#ifndef FRONTENDS_AVR_PERIPHERALS_SPI_H
#define FRONTENDS_AVR_PERIPHERALS_SPI_H

#include "frontends/avr/peripherals/ports.h"

#include <avr_spi.h>

struct avr_spi {
    struct avr_core *core;
    struct ports *ports;
    const avr_spi_t *registers;
    bool busy;
    uint8_t received;
    uint8_t flags_seen; /* in SPSR, which the next access to SPDR clears */
};

void spi_attach(struct avr_spi *spi, struct ports *ports);

#endif
