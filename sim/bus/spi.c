#include "sim/bus/spi.h"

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

static void warn_of_contention(const struct spi *spi, const struct chip *chip)
{
    if (chip_takes_words(chip))
        findings_warn(spi->time->findings, FINDING_BUS_TIMING, chip,
                      "the controller still drove DATA when %s began to send; make the pin an "
                      "input before RD falls",
                      chip->name);
    else
        findings_warn(
            spi->time->findings, FINDING_BUS_TIMING, chip,
            "the controller still drove SDIO when %s began to send (t_t(SDI-SDO)); let go "
            "of SDIO before the falling SCL edge that ends a read's address byte",
            chip->name);
}

static void resolve_sdio(struct spi *spi)
{
    const struct spi_target *driver = driver_of_sdio(spi);
    const bool is_driven = spi->controller != LOGIC_FLOATING && !spi->through_resistor;
    /* No data sheet says when a chip releases DATA after RD rises, so that is never contention. */
    const bool contended =
        driver && is_driven && (driver->is_strobed || !chip_takes_words(driver->chip));
    if (contended && !spi->contended)
        warn_of_contention(spi, driver->chip);
    spi->contended = contended;
    spi->sdio = driver && !is_driven ? driver->output : spi->controller;
    if (spi->has_pull_ups && spi->sdio == LOGIC_FLOATING)
        spi->sdio = LOGIC_HIGH;
    for (unsigned i = 0; i < spi->chips->count; i++)
        spi_target_set_sdio(&spi->targets[i], spi->sdio);
}

static void after_edge(struct spi *spi)
{
    spi->due_ns = NEVER;
    for (unsigned i = 0; i < spi->chips->count; i++)
        spi->due_ns = earlier(spi->due_ns, spi->targets[i].due_ns);
    spi->time->due_ns = earlier(spi->time->due_ns, spi->due_ns);
    if (spi->time->observer.outputs_changed)
        spi->time->refresh(spi->time->owner);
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

bool spi_is_turned_round(const struct spi *spi)
{
    for (unsigned i = 0; i < spi->chips->count; i++)
        if (spi->targets[i].sending || spi->targets[i].is_strobed)
            return true;
    return false;
}
