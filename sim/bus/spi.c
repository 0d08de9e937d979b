#include "sim/bus/spi.h"

#include "core/spi_fast_path.h"

void spi_init(struct spi *spi, struct timeline *time, const struct chips *chips)
{
    *spi = (struct spi){.time = time,
                        .chips = chips,
                        .controller = LOGIC_FLOATING,
                        .sdio = LOGIC_FLOATING,
                        .due_ns = NEVER};
}

static const struct spi_target *driver_of_sdio(const struct spi *spi)
{
    for (unsigned i = 0; i < spi->chips->count && !spi->listening; i++)
        if (spi->targets[i].output != LOGIC_FLOATING)
            return &spi->targets[i];
    return NULL;
}

static void warn_of_contention(const struct chip *chip)
{
    CHIP_WARN(chip, FINDING_BUS_TIMING,
              chip_takes_words(chip)
                  ? "the controller still drove DATA when %c began to send; make the pin an input "
                    "before RD falls"
                  : "the controller still drove SDIO when %c began to send (t_t(SDI-SDO)); let go "
                    "of SDIO before the falling SCL edge that ends a read's address byte");
}

static void resolve_sdio(struct spi *spi)
{
    const struct spi_target *driver = driver_of_sdio(spi);
    const bool is_driven = spi->controller != LOGIC_FLOATING && !spi->through_resistor;
    /* No data sheet says when a chip releases DATA after RD rises, so that is never contention. */
    const bool contended =
        driver && is_driven && (driver->is_strobed || !chip_takes_words(driver->chip));
    if (contended && !spi->contended)
        warn_of_contention(driver->chip);
    spi->contended = contended;
    spi->sdio = driver && !is_driven ? driver->output : spi->controller;
    if (spi->has_pull_ups && spi->sdio == LOGIC_FLOATING)
        spi->sdio = LOGIC_HIGH;
    for (unsigned i = 0; i < spi->chips->count; i++)
        spi_target_set_sdio(&spi->targets[i], spi->sdio);
}

static inline void after_edge(struct spi *spi)
{
    spi->due_ns = NEVER;
    for (unsigned i = 0; i < spi->chips->count; i++)
        spi->due_ns = earlier(spi->due_ns, spi->targets[i].due_ns);
    spi->time->due_ns = earlier(spi->time->due_ns, spi->due_ns);
    timeline_follow_chips(spi->time);
    EVENTS_NOTIFY(spi->time->events, bus_changed, timeline_now_ns(spi->time));
}

void spi_run(struct spi *spi)
{
    for (unsigned i = 0; i < spi->chips->count; i++)
        if (spi->targets[i].due_ns <= timeline_now_ns(spi->time))
            spi_target_run(&spi->targets[i]);
    resolve_sdio(spi);
    after_edge(spi);
}

void spi_set_scl(struct spi *spi, bool high)
{
    spi->clocks += high && !spi->scl;
    spi->scl = high;
    for (unsigned i = 0; i < spi->chips->count; i++)
        spi_target_set_scl(&spi->targets[i], high);
    after_edge(spi);
}

void spi_set_sdio(struct spi *spi, enum logic level, bool through_resistor)
{
    spi->controller = level;
    spi->through_resistor = through_resistor;
    resolve_sdio(spi);
    after_edge(spi);
}

void spi_set_ce(struct spi *spi, unsigned chip, bool high)
{
    spi_target_set_ce(&spi->targets[chip], high);
    after_edge(spi);
}

void spi_set_rd(struct spi *spi, unsigned chip, bool high)
{
    spi_target_set_rd(&spi->targets[chip], high);
    after_edge(spi);
}

void spi_pull_up(struct spi *spi)
{
    spi->has_pull_ups = spi->scl = true;
    for (unsigned i = 0; i < spi->chips->count; i++)
        spi_target_set_scl(&spi->targets[i], true);
    resolve_sdio(spi);
}

void spi_note_read(const struct spi *spi, int64_t time_ns)
{
    for (unsigned i = 0; i < spi->chips->count; i++)
        spi->chips->at[i]->data_read_ns = time_ns;
}

bool spi_is_turned_round(const struct spi *spi)
{
    for (unsigned i = 0; i < spi->chips->count; i++)
        if (spi->targets[i].sending || spi->targets[i].is_strobed)
            return true;
    return false;
}

/* The board's controller. */

/* The longest t_LOW and t_HIGH that any part needs at its top speed. */
#define LONGEST_LOW_NS 150
#define LONGEST_HIGH_NS 80
#define LONGEST_RECOVERY_NS 100
/* Of single bits: 1 MHz, which every SPI part takes. */
#define SHORTEST_HALF_NS 500

void spi_set_speed(struct spi *spi, int64_t millihz)
{
    const int64_t period_ns = (HERTZ(SECONDS(1)) + millihz - 1) / millihz;
    const int64_t lopsided_ns = later(LONGEST_HIGH_NS, period_ns - LONGEST_LOW_NS);
    const int64_t high_ns = earlier(period_ns / 2, lopsided_ns);
    spi->timing = (struct bit_time){period_ns - high_ns, high_ns};
    spi->millihz = millihz;
}

/* Ends the half period that SCL is in. */
static void toggle_scl(struct spi *spi)
{
    timeline_pause(spi->time, spi->scl ? spi->timing.high_ns : spi->timing.low_ns);
    spi_set_scl(spi, !spi->scl);
}

void spi_select(struct spi *spi, unsigned chip)
{
    spi_set_scl(spi, spi->mode & SPI_MODE_CPOL);
    timeline_pause(spi->time, spi->timing.low_ns);
    spi_set_ce(spi, chip, false);
}

bool spi_may_skip(const struct spi *spi)
{
    return !spi->scl && !spi->time->steps && !EVENTS_WANT(spi->time->events, bus_changed);
}

unsigned spi_skip_clocks(struct spi *spi, struct bit_time timing, uint32_t word, unsigned count)
{
    struct timeline *time = spi->time;
    if (!spi_may_skip(spi))
        return count;
    unsigned clocks = count - 1;
    for (unsigned i = 0; i < spi->chips->count && clocks > 0; i++)
        clocks = spi_fast_path_clocks(&spi->targets[i], timing, clocks);
    const int64_t end_ns = timeline_now_ns(time) + clocks * (timing.low_ns + timing.high_ns);
    if (clocks == 0 || !timeline_is_quiet_until(time, end_ns))
        return count;

    const unsigned bits = word >> (count - clocks) & (unsigned)low_bits(clocks);
    for (unsigned i = 0; i < spi->chips->count; i++)
        spi_fast_path(&spi->targets[i], timing, bits, clocks, end_ns);
    spi->clocks += clocks;
    time->observer.now_ns = end_ns;
    return count - clocks;
}

static unsigned shift_bits(struct spi *spi, enum segsim_spi_direction direction, unsigned word,
                           unsigned count)
{
    const bool late_phase = spi->mode & SPI_MODE_CPHA;
    unsigned seen = word;
    while (count > 0) {
        if (late_phase)
            toggle_scl(spi);
        if (direction != SEGSIM_SPI_READ)
            count = spi_skip_clocks(spi, spi->timing, word, count);
        const unsigned mask = 1U << --count;
        spi_set_sdio(spi, direction == SEGSIM_SPI_READ ? LOGIC_FLOATING : logic_of(word & mask),
                     direction == SEGSIM_SPI_EXCHANGE);
        toggle_scl(spi);
        if (direction != SEGSIM_SPI_WRITE)
            spi_note_read(spi, timeline_now_ns(spi->time));
        seen = (seen & ~mask) | (spi->sdio == LOGIC_HIGH) * mask;
        if (!late_phase)
            toggle_scl(spi);
    }
    return seen;
}

uint8_t spi_shift(struct spi *spi, enum segsim_spi_direction direction, uint8_t byte)
{
    return (uint8_t)shift_bits(spi, direction, byte, 8);
}

void spi_write_bit(struct spi *spi, bool high)
{
    shift_bits(spi, SEGSIM_SPI_WRITE, high, 1);
}

void spi_deselect(struct spi *spi, unsigned chip)
{
    /* In mode 0 a transfer may end on a read's address byte, and the chip then drives SDIO. */
    if (!spi->scl)
        spi_set_sdio(spi, LOGIC_FLOATING, false);
    timeline_pause(spi->time, spi->timing.low_ns);
    spi_set_ce(spi, chip, true);
    spi_set_sdio(spi, LOGIC_FLOATING, false);
    timeline_pause(spi->time, later(spi->timing.low_ns, LONGEST_RECOVERY_NS));
}

bool spi_transfer(struct spi *spi, unsigned chip, const uint8_t *out, size_t out_count, uint8_t *in,
                  size_t in_count)
{
    bool driven = true;
    spi_select(spi, chip);
    for (size_t i = 0; i < out_count && timeline_may_go_on(spi->time, i); i++)
        spi_shift(spi, SEGSIM_SPI_WRITE, out[i]);
    for (size_t i = 0; i < in_count && timeline_may_go_on(spi->time, i); i++) {
        driven &= spi->targets[chip].sending;
        in[i] = spi_shift(spi, SEGSIM_SPI_READ, 0);
    }
    spi_deselect(spi, chip);
    return driven;
}

/* The longer minimum pulse width plus 20%. No part's set-up or hold time is longer. */
static int64_t half_period_ns(const struct limit *low, const struct limit *high)
{
    return later(SHORTEST_HALF_NS, later(low->min_ns, high->min_ns) * 6 / 5);
}

/* With SCL low. */
static void clock_bit(struct spi *spi, enum logic level, int64_t half_ns)
{
    spi_set_sdio(spi, level, false);
    timeline_pause(spi->time, half_ns);
    spi_set_scl(spi, true);
    timeline_pause(spi->time, half_ns);
}

/* Writes the 0s and 1s that come first among the symbols, up to 32. Returns the symbols left. */
static const char *write_symbols(struct spi *spi, const char *symbols, int64_t half_ns)
{
    uint32_t word = 0;
    unsigned count = 0;
    for (; count < 32 && (symbols[count] == '0' || symbols[count] == '1'); count++)
        word = word << 1 | (symbols[count] == '1');
    for (unsigned left = count; left > 0; left--) {
        spi_set_scl(spi, false);
        left = spi_skip_clocks(spi, (struct bit_time){half_ns, half_ns}, word, left);
        clock_bit(spi, logic_of(bit(word, left - 1)), half_ns);
    }
    return symbols + count;
}

static void read_by_scl(struct spi *spi, int64_t half_ns)
{
    /* A chip that answers a read drives SDIO as soon as SCL falls. */
    spi_set_sdio(spi, LOGIC_FLOATING, false);
    spi_set_scl(spi, false);
    clock_bit(spi, LOGIC_FLOATING, half_ns);
}

static void strobe_rd(struct spi *spi, unsigned chip, int64_t half_ns)
{
    spi_set_sdio(spi, LOGIC_FLOATING, false);
    if (spi->targets[chip].rd_is_low) {
        spi_set_rd(spi, chip, true);
        timeline_pause(spi->time, half_ns);
    }
    spi_set_rd(spi, chip, false);
    timeline_pause(spi->time, half_ns);
    spi_set_rd(spi, chip, true);
    timeline_pause(spi->time, half_ns);
}

bool spi_transfer_bits(struct spi *spi, unsigned chip, const char *symbols, uint8_t *in)
{
    const struct spi_target *target = &spi->targets[chip];
    const struct spi_limits *limits = spi_limits_of(target->chip);
    const int64_t half_ns = half_period_ns(&limits->low, &limits->high);
    const bool idle_scl = spi->scl;
    bool driven = true;
    spi_set_scl(spi, chip_takes_words(target->chip));
    timeline_pause(spi->time, later(half_ns, limits->ce_recovery.min_ns));
    spi_set_ce(spi, chip, false);
    timeline_pause(spi->time, half_ns);
    for (size_t done = 0; *symbols && timeline_may_go_on(spi->time, done); done++) {
        if (*symbols == '0' || *symbols == '1') {
            symbols = write_symbols(spi, symbols, half_ns);
        } else if (*symbols++ != ' ') {
            if (chip_takes_words(target->chip))
                strobe_rd(spi, chip, half_period_ns(&limits->read_low, &limits->read_high));
            else
                read_by_scl(spi, half_ns);
            driven &= target->output != LOGIC_FLOATING;
            *in++ = spi->sdio == LOGIC_HIGH;
        }
    }
    spi_set_sdio(spi, LOGIC_FLOATING, false);
    spi_set_scl(spi, chip_takes_words(target->chip));
    timeline_pause(spi->time, half_ns);
    spi_set_ce(spi, chip, true);
    timeline_pause(spi->time, half_ns);
    spi_set_scl(spi, idle_scl);
    return driven;
}
