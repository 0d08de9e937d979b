/*
 * A chip's 3-wire SPI interface: CE, SCL and SDIO. Data is sampled on rising SCL, so modes 0 and 3
 * both work, and a chip that has turned round changes SDIO after falling SCL.
 *
 * A chip that takes words calls these wires CS, WR and DATA. It never turns round: it sends a bit
 * after each fall of a fourth wire, RD, and keeps it on DATA until RD or WR falls or CS rises.
 *
 * A bit that it sends appears sooner than its data sheet promises. So the last time at which the
 * controller read that bit is checked against the promise, once the bit is over. An earlier read
 * does not count, since firmware may read a whole port for the sake of another pin.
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
    bool ce_has_risen;
    bool scl, sdio, sdio_floats;
    int64_t ce_changed_ns, scl_rose_ns, scl_fell_ns, sdio_changed_ns;
    int64_t sampled_ns; /* the last rising edge that took write data */

    unsigned clocks, width; /* bits so far, and in all, of the current byte or word */
    unsigned shift;
    bool sending;
    uint8_t reply;
    int64_t bit_sent_ns; /* the falling edge that began the bit that it sends; or NEVER */

    /*
     * While firmware sets its pins up, the pull-ups may make a stray clock or two at any speed. So
     * the first broken limit is kept here, and reported only once the first word is complete.
     */
    bool defers_violations;
    struct violation {
        const struct limit *limit;
        int64_t from_ns, to_ns;
    } violation;

    bool rd_is_low;
    bool is_readable; /* RD may fall now */
    bool is_strobed;  /* RD has fallen for a read, and is still low */
    int64_t rd_fell_ns, rd_rose_ns;
    unsigned read_clocks, read_shift;

    enum logic output;
    enum logic next_output;
    int64_t due_ns; /* the host calls spi_target_run() then */
};

/* The limits at the chip's present V_DD. */
static inline const struct spi_limits *spi_limits_of(const struct chip *chip)
{
    const struct spi_limits *row = chip->part->ratings->spi;
    while (chip->vdd_uv < row->min_vdd_uv)
        row++;
    return row;
}

void spi_target_init(struct spi_target *spi, struct chip *chip);
void spi_target_set_ce(struct spi_target *spi, bool high);
void spi_target_set_scl(struct spi_target *spi, bool high);
void spi_target_set_rd(struct spi_target *spi, bool high);
/* A floating line reads as 0. */
void spi_target_set_sdio(struct spi_target *spi, enum logic level);
/* Checks the controller's last read of the bit that the chip is sending. */
void spi_target_check_read(const struct spi_target *spi);
/* At the end of a run: reports a CE that has never ended a transfer. */
void spi_target_conclude(const struct spi_target *spi);
void spi_target_run(struct spi_target *spi);
/* Call after the chip's reset or power has changed: it lets go of SDIO. */
void spi_target_drop(struct spi_target *spi);

#endif
