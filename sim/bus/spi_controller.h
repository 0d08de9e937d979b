/*
 * The board's SPI controller: bytes in, timed edges out. At any speed that a part allows, the
 * timing meets that part's limits.
 */
#ifndef SIM_BUS_SPI_CONTROLLER_H
#define SIM_BUS_SPI_CONTROLLER_H

#include "sim/bus/spi.h"

#include <segsim/traffic.h>

enum {
    SPI_MODE_CPHA = 1,
    SPI_MODE_CPOL = 2,
};

void spi_set_speed(struct spi *spi, int64_t millihz);
void spi_select(struct spi *spi, unsigned chip);
uint8_t spi_shift(struct spi *spi, enum segsim_spi_direction direction, uint8_t byte);
void spi_deselect(struct spi *spi, unsigned chip);
/* One chip-enable pulse. False if the chip left SDIO floating while it was read. */
bool spi_transfer(struct spi *spi, unsigned chip, const uint8_t *out, size_t out_count, uint8_t *in,
                  size_t in_count);
/*
 * The same for any number of bits, at a rate that the chip allows. SCL rests low, but WR high. In
 * `symbols`, 0 and 1 are written, a space is passed over, and any other reads a bit into the next
 * byte of `in`.
 */
bool spi_transfer_bits(struct spi *spi, unsigned chip, const char *symbols, uint8_t *in);

#endif
