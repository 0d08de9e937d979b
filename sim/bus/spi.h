/*
 * The SPI wires and the board's controller: bytes in, timed edges out. SCL and SDIO are shared, and
 * each chip has its own CE. At any speed that a part allows, the timing meets that part's limits.
 */
#ifndef SIM_BUS_SPI_H
#define SIM_BUS_SPI_H

#include "core/spi_target.h"
#include "sim/bus/timeline.h"
#include "sim/chips/chips.h"
#include "support/bit_time.h"

#include <segsim/traffic.h>

#define SPI_MODE_CPHA 1
#define SPI_MODE_CPOL 2

struct spi {
    struct timeline *time;
    const struct chips *chips;
    struct spi_target targets[MAX_CHIPS]; /* for each chip, whether it is on SPI or not */

    bool has_pull_ups; /* those of a chip that takes words, on SCL and SDIO */
    bool scl;
    uint64_t clocks;
    enum logic controller;
    bool through_resistor; /* the controller yields to a chip that drives, as MOSI does */
    enum logic sdio;
    bool contended;
    bool listening; /* the wires are a recording that already holds the real chips' answers */
    int64_t due_ns;

    /* Of the board's controller. */
    int64_t millihz;
    struct bit_time timing;
    unsigned mode;
};

void spi_init(struct spi *spi, struct timeline *time, const struct chips *chips);
void spi_set_scl(struct spi *spi, bool high);
void spi_set_sdio(struct spi *spi, enum logic level, bool through_resistor);
void spi_set_ce(struct spi *spi, unsigned chip, bool high);
void spi_set_rd(struct spi *spi, unsigned chip, bool high);
/* Pulls SCL and SDIO up, for a new chip that has internal pull-ups. */
void spi_pull_up(struct spi *spi);
/* Call at due_ns, or after a chip has let go of SDIO. */
void spi_run(struct spi *spi);
/* The controller has read SDIO at that time. */
void spi_note_read(const struct spi *spi, int64_t time_ns);
/* Whether a chip is driving the data line to answer a read. */
bool spi_is_turned_round(const struct spi *spi);
/* Whether SCL is low, and nobody needs to see each edge. */
bool spi_may_skip(const struct spi *spi);
/*
 * A controller is about to write the low `count` bits of a word, the highest first. This takes the
 * fast path through as many as it can, but never the last. Returns how many are left.
 */
unsigned spi_skip_clocks(struct spi *spi, struct bit_time timing, uint32_t word, unsigned count);

void spi_set_speed(struct spi *spi, int64_t millihz);
void spi_select(struct spi *spi, unsigned chip);
uint8_t spi_shift(struct spi *spi, enum segsim_spi_direction direction, uint8_t byte);
void spi_write_bit(struct spi *spi, bool high);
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
