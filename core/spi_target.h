/*
 * A chip's 3-wire SPI interface: CE, SCL and SDIO. Data is sampled on rising SCL, so modes 0 and 3
 * both work, and a chip that has turned round changes SDIO after falling SCL.
 *
 * Not modelled: rise and fall times.
 */
#ifndef CORE_SPI_TARGET_H
#define CORE_SPI_TARGET_H

#include "core/chip.h"

/* From falling SCL or rising CE to the change on SDIO; within t_d(R)SDIO and t_dis(SDIO). */
#define SPI_RESPONSE_NS 40

struct spi_target {
    struct chip *chip;
    bool enabled; /* CE is low */
    bool scl, sdio, sdio_floats;
    int64_t ce_changed_ns, scl_rose_ns, scl_fell_ns, sdio_changed_ns;
    int64_t sampled_ns; /* the last rising edge that took write data */

    unsigned clocks;
    uint8_t shift;
    bool sending;
    uint8_t reply;

    enum logic output;
    enum logic next_output;
    int64_t due_ns; /* the host calls spi_target_run() then */
};

void spi_target_init(struct spi_target *spi, struct chip *chip);
void spi_target_set_ce(struct spi_target *spi, bool high);
void spi_target_set_scl(struct spi_target *spi, bool high);
/* A floating line reads as 0. */
void spi_target_set_sdio(struct spi_target *spi, enum logic level);
void spi_target_run(struct spi_target *spi);
/* Call after the chip's reset or power has changed: it lets go of SDIO. */
void spi_target_drop(struct spi_target *spi);

#endif
