#include "sim/spi_bus.h"

#include "sim/dump.h"

static bool is_on_spi(const struct device *device)
{
    return chip_bus(&device->chip) == BUS_SPI;
}

static const struct device *driver_of_sdio(const struct segsim_board *board)
{
    /* A recording already holds the real chip's answers. */
    for (unsigned i = 0; i < board->device_count && !board->i2c.listening; i++)
        if (board->devices[i]->spi.output != LOGIC_FLOATING)
            return board->devices[i];
    return NULL;
}

static void resolve_sdio(struct segsim_board *board)
{
    struct spi_wires *spi = &board->spi;
    const struct device *driver = driver_of_sdio(board);
    const bool contended = driver && spi->controller != LOGIC_FLOATING && !spi->through_resistor;
    if (contended && !spi->contended)
        board_warn(board, FINDING_BUS_TIMING, driver,
                   "the controller still drove SDIO when %s began to send (t_t(SDI-SDO)); let go "
                   "of SDIO before the falling SCL edge that ends a read's address byte",
                   driver->name);
    spi->contended = contended;
    spi->sdio = driver && !contended ? driver->spi.output : spi->controller;
    for (unsigned i = 0; i < board->device_count; i++)
        spi_target_set_sdio(&board->devices[i]->spi, spi->sdio);
}

static void after_edge(struct segsim_board *board)
{
    board->spi.due_ns = NEVER;
    for (unsigned i = 0; i < board->device_count; i++)
        board->spi.due_ns = earlier(board->spi.due_ns, board->devices[i]->spi.due_ns);
    board->due_ns = earlier(board->due_ns, board->spi.due_ns);
    if (board->observer.outputs_changed)
        board_refresh(board);
    if (board->dump)
        dump_bus_activity(board);
}

void spi_bus_run(struct segsim_board *board)
{
    for (unsigned i = 0; i < board->device_count; i++)
        if (board->devices[i]->spi.due_ns <= board_now_ns(board))
            spi_target_run(&board->devices[i]->spi);
    resolve_sdio(board);
    after_edge(board);
}

void spi_bus_set_scl(struct segsim_board *board, bool high)
{
    board->spi.scl = high;
    for (unsigned i = 0; i < board->device_count; i++)
        spi_target_set_scl(&board->devices[i]->spi, high);
    after_edge(board);
}

void spi_bus_set_sdio(struct segsim_board *board, enum logic level, bool through_resistor)
{
    board->spi.controller = level;
    board->spi.through_resistor = through_resistor;
    resolve_sdio(board);
    after_edge(board);
}

void spi_bus_set_ce(struct segsim_board *board, struct device *device, bool high)
{
    spi_target_set_ce(&device->spi, high);
    after_edge(board);
}

bool spi_bus_is_turned_round(const struct segsim_board *board)
{
    for (unsigned i = 0; i < board->device_count; i++)
        if (board->devices[i]->spi.sending)
            return true;
    return false;
}

struct device *spi_bus_find(struct segsim_board *board, const char *name)
{
    for (unsigned i = 0; i < board->device_count && !name; i++)
        if (is_on_spi(board->devices[i]))
            return board->devices[i];
    struct device *device = board_find_device(board, name);
    if (device && !is_on_spi(device)) {
        const bool selectable = device->chip.part->bus == BUS_BY_IFS;
        error_set(&board->error, "%s is on I2C, not SPI%s", device->name,
                  selectable ? "; ifs=1 puts it on SPI" : "");
        return NULL;
    }
    return device;
}
