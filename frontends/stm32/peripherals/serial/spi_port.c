#include "frontends/stm32/peripherals/serial/spi_port.h"

#include "frontends/stm32/peripherals/gpio/ports.h"
#include "frontends/stm32/peripherals/gpio/routes.h"

#include <segsim/chips.h>

#include <string.h>

static uint32_t pop(struct spi_fifo *fifo)
{
    const uint32_t frame = fifo->count ? fifo->frames[0] : 0;
    fifo->count -= fifo->count > 0;
    memmove(fifo->frames, fifo->frames + 1, fifo->count * sizeof frame);
    memmove(fifo->origins, fifo->origins + 1, fifo->count * sizeof *fifo->origins);
    return frame;
}

void spi_port_note_origin(struct peripheral *self)
{
    self->origin = cpu_continuing_origin(self->soc->cpu, self->origin);
}

void spi_port_write_data(struct peripheral *self, struct register_access write,
                         unsigned frame_bytes, unsigned depth)
{
    struct spi_fifo *fifo = &((struct spi_port *)self->state)->tx;
    for (unsigned i = 0;
         (i == 0 || i < lane_count(write.lanes) / frame_bytes) && fifo->count < depth; i++) {
        fifo->origins[fifo->count] = self->origin;
        fifo->frames[fifo->count++] = write.value >> 8 * frame_bytes * i;
    }
}

uint32_t spi_fifo_read(struct spi_fifo *fifo, uint32_t lanes, unsigned frame_bytes)
{
    uint32_t value = 0;
    for (unsigned i = 0; i == 0 || i < lane_count(lanes) / frame_bytes; i++)
        value |= pop(fifo) << 8 * frame_bytes * i;
    return value;
}

/* Until SCK has a wire, any controller with a pin may turn out to be the display's. */
static bool reaches_board(const struct peripheral *self, struct gpio sck)
{
    const struct soc *soc = self->soc;
    if (!sck.port || (soc->spi_owner && soc->spi_owner != self))
        return false;
    if (gpio_map_drives(&soc->cpu->gpios, SEGSIM_PIN_SCK))
        return gpio_is_wired_to(&soc->cpu->gpios, sck, SEGSIM_PIN_SCK);
    for (size_t chip = 0; chip < segsim_chip_count(soc->board); chip++)
        if (segsim_has_pin(soc->board, SEGSIM_PIN_SCK, chip))
            return !gpio_is_wired(&soc->cpu->gpios, sck);
    return false;
}

static enum segsim_pin data_pin(const struct soc *soc, struct gpio mosi)
{
    return gpio_is_wired_to(&soc->cpu->gpios, mosi, SEGSIM_PIN_SDIO) ? SEGSIM_PIN_SDIO
                                                                     : SEGSIM_PIN_MOSI;
}

static bool drives_data(const struct soc *soc, struct gpio mosi)
{
    const struct gpio_map *gpios = &soc->cpu->gpios;
    return mosi.port &&
           (gpio_is_wired_to(gpios, mosi, data_pin(soc, mosi)) ||
            (!gpio_map_drives(gpios, SEGSIM_PIN_SDIO) && !gpio_map_drives(gpios, SEGSIM_PIN_MOSI)));
}

void spi_port_set_idle_levels(struct peripheral *self, struct spi_setup setup)
{
    struct soc *soc = self->soc;
    if (!setup.is_controller || ((struct spi_port *)self->state)->is_busy)
        return;
    const struct gpio sck = route_find(self, SIGNAL_CLOCK);
    gpio_map_record_level(&soc->cpu->gpios, sck, setup.cpol);
    if (reaches_board(self, sck)) {
        const struct gpio mosi = route_find(self, SIGNAL_OUT);
        player_catch_up(&soc->cpu->player);
        if (segsim_get_pin_at(soc->board, SEGSIM_PIN_SCK, SEGSIM_ALL_CHIPS) != (int)setup.cpol)
            segsim_set_pin_at(soc->board, SEGSIM_PIN_SCK, SEGSIM_ALL_CHIPS, setup.cpol);
        if (!setup.sends && drives_data(soc, mosi))
            segsim_set_pin_at(soc->board, data_pin(soc, mosi), SEGSIM_ALL_CHIPS, SEGSIM_FLOATING);
    }
    ports_set_alternate(soc, route_find(self, SIGNAL_NSS), setup.nss);
}

/* The first controller to send to a selected chip is the display's. */
static void claim_wires(struct peripheral *self, struct gpio sck, struct gpio mosi,
                        struct gpio miso)
{
    struct soc *soc = self->soc;
    bool selects = false;
    for (size_t chip = 0; chip < segsim_chip_count(soc->board); chip++)
        selects |= segsim_get_pin_at(soc->board, SEGSIM_PIN_CE, chip) == SEGSIM_LOW;
    if (!selects)
        return;
    ports_add_wire(soc, SEGSIM_PIN_SCK, sck, false);
    ports_add_wire(soc, SEGSIM_PIN_SDIO, miso, true);
    if (!gpio_map_drives(&soc->cpu->gpios, SEGSIM_PIN_SDIO))
        ports_add_wire(soc, SEGSIM_PIN_MOSI, mosi, false);
}

static void add_edges(struct peripheral *self, struct edges *edges, uint32_t frame,
                      struct gpio mosi)
{
    struct soc *soc = self->soc;
    const struct spi_setup *setup = &((struct spi_port *)self->state)->setup;
    const uint32_t hertz = peripheral_hertz(self);
    int64_t offset_ns = 0;
    route_begin_edges(soc, edges);
    for (unsigned half = 0; half < 2 * setup->frame_bits; half++) {
        const bool samples = half % 2 == setup->cpha;
        /* Data changes half a period before the edge that samples it. */
        if (samples && setup->sends)
            edges_add(edges, offset_ns, data_pin(soc, mosi),
                      bit(frame, setup->lsb_first ? half / 2 : setup->frame_bits - 1 - half / 2),
                      false);
        offset_ns = (ticks_ns((uint64_t)setup->divider * (half + 1), hertz) + 1) / 2;
        edges_add(edges, offset_ns, SEGSIM_PIN_SCK, setup->cpol == half % 2, samples);
    }
}

void spi_port_begin(struct peripheral *self, struct spi_setup setup)
{
    struct soc *soc = self->soc;
    struct spi_port *port = self->state;
    const struct gpio sck = route_find(self, SIGNAL_CLOCK);
    const struct gpio mosi = route_find(self, SIGNAL_OUT);
    const struct gpio miso = route_find(self, SIGNAL_IN);
    const uint32_t origin = setup.sends && port->tx.count ? port->tx.origins[0] : self->origin;
    const uint32_t frame = setup.sends ? pop(&port->tx) : 0;
    spi_port_set_idle_levels(self, setup);
    port->setup = setup;
    port->is_busy = true;
    port->is_connected = reaches_board(self, sck);
    if (!sck.port)
        route_note_missing(self, SIGNAL_CLOCK, "SCK");
    else if (!mosi.port && setup.sends && (!miso.port || port->is_connected))
        route_note_missing(self, SIGNAL_OUT, "MOSI");
    if (port->is_connected) {
        soc->spi_owner = self;
        claim_wires(self, sck, mosi, miso);
    }
    struct edges unconnected;
    struct edges *edges = port->is_connected ? &soc->cpu->player.spi : &unconnected;
    add_edges(self, edges, frame, mosi);
    edges->origin = origin;
    gpio_map_record_edges(&soc->cpu->gpios, edges, sck, mosi);
    /* The chips get only the data that is wired to them. */
    if (!drives_data(soc, mosi))
        edges_remove(edges, data_pin(soc, mosi));
    port->receives_data =
        port->is_connected &&
        (setup.has_one_line ? drives_data(soc, mosi)
                            : gpio_is_wired_to(&soc->cpu->gpios, miso, SEGSIM_PIN_SDIO));
    soc->cpu->activity.spi.bytes += sck.port && mosi.port;
    soc->cpu->activity.spi.wired_bytes += mosi.port && port->is_connected;
    peripheral_schedule_in(
        self, 0, ticks_ns((uint64_t)setup.divider * setup.frame_bits, peripheral_hertz(self)));
}

void spi_port_finish(struct peripheral *self, unsigned depth)
{
    struct soc *soc = self->soc;
    struct spi_port *port = self->state;
    uint32_t frame = 0;
    if (port->is_connected) {
        player_finish(&soc->cpu->player, &soc->cpu->player.spi);
        soc->spi_owner = NULL;
    }
    for (unsigned i = 0; i < port->setup.frame_bits; i++)
        frame |= (uint32_t)(!port->receives_data ||
                            bit(soc->cpu->player.spi.sampled,
                                port->setup.lsb_first ? port->setup.frame_bits - 1 - i : i))
                 << i;
    port->is_busy = false;
    if (port->rx.count < depth)
        port->rx.frames[port->rx.count++] = frame;
    else
        port->has_overrun |= depth > 0;
}

void spi_port_note_gaps(const struct peripheral *self, bool is_controller, bool has_crc_or_ti)
{
    if (!is_controller)
        gaps_note(&self->soc->gaps, GAP_BLOCK, "%s as a slave", self->config.name);
    if (has_crc_or_ti)
        gaps_note(&self->soc->gaps, GAP_BUS, "the CRC or the TI mode of %s", self->config.name);
}

void spi_port_abort(struct peripheral *self)
{
    struct soc *soc = self->soc;
    *(struct spi_port *)self->state = (struct spi_port){0};
    peripheral_schedule_at(self, 0, NEVER);
    if (soc->spi_owner != self)
        return;
    player_catch_up(&soc->cpu->player);
    edges_drop(&soc->cpu->player.spi);
    soc->spi_owner = NULL;
}
