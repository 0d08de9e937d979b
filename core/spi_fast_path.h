/*
 * Several clocks of an SPI write at once. A chip acts only on the first clock of a transfer, and on
 * the last of each byte or word. Other legal clocks only shift bits in, so the state that their
 * edges would leave can be written down directly.
 *
 * Each clock begins with SCL low: SDIO changes at once, and SCL rises and then falls again.
 */
#ifndef CORE_SPI_FAST_PATH_H
#define CORE_SPI_FAST_PATH_H

#include "core/spi_target.h"
#include "support/bit_time.h"

/* Whether clocks with that timing break no limit, if the first begins now. */
static inline bool spi_fast_path_allows(const struct spi_target *spi, struct bit_time timing)
{
    const struct spi_limits *limits = spi_limits_of(spi->chip);
    const int64_t now_ns = chip_now_ns(spi->chip);
    const int64_t first_low_ns = now_ns + timing.low_ns - spi->scl_fell_ns;
    return spi->scl_rose_ns + timing.high_ns <= now_ns &&
           timing.low_ns >= later(limits->low.min_ns, limits->setup.min_ns) &&
           timing.high_ns >= later(limits->high.min_ns, limits->hold.min_ns) &&
           timing.low_ns + timing.high_ns >= limits->period.min_ns &&
           (!limits->longest_pulse_ns ||
            later(first_low_ns, timing.high_ns) <= limits->longest_pulse_ns);
}

/* How many of the next `count` clocks would only shift a bit in, or be ignored as CE is high. */
static inline unsigned spi_fast_path_clocks(const struct spi_target *spi, struct bit_time timing,
                                            unsigned count)
{
    if (spi->output != LOGIC_FLOATING)
        return 0;
    if (!spi->enabled)
        return count;
    if (spi->sending || spi->scl_rose_ns == LONG_AGO || !spi_fast_path_allows(spi, timing))
        return 0;
    return (unsigned)earlier(count, spi->width - spi->clocks - 1);
}

/* Leaves the chip as those clocks would. They carry `count` bits, the highest first. */
static inline void spi_fast_path(struct spi_target *spi, struct bit_time timing, unsigned bits,
                                 unsigned count, int64_t end_ns)
{
    const unsigned changes = bit_changes(bits, count, spi->sdio);
    if (changes)
        spi->sdio_changed_ns =
            end_ns - (__builtin_ctz(changes) + 1) * (timing.low_ns + timing.high_ns);
    spi->sdio = bits & 1;
    spi->sdio_floats = false;
    if (!spi->enabled)
        return;
    spi->scl_rose_ns = spi->sampled_ns = end_ns - timing.high_ns;
    spi->scl_fell_ns = end_ns;
    spi->shift = spi->shift << count | bits;
    spi->clocks += count;
}

#endif
