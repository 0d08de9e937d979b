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
    return frame;
}

void spi_fifo_write(struct spi_fifo *fifo, struct register_access write, unsigned frame_bytes,
                    unsigned depth)
{
    for (unsigned i = 0;
         (i == 0 || i < lane_count(write.lanes) / frame_bytes) && fifo->count < depth; i++)
        fifo->frames[fifo->count++] = write.value >> 8 * frame_bytes * i;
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
    if (wiring_drives(&soc->wiring, SEGSIM_PIN_SCK))
        return wiring_joins(&soc->wiring, sck, SEGSIM_PIN_SCK);
    for (size_t chip = 0; chip < segsim_chip_count(soc->board); chip++)
        if (segsim_has_pin(soc->board, SEGSIM_PIN_SCK, chip))
            return !wiring_uses(&soc->wiring, sck);
    return false;
}

static enum segsim_pin data_pin(const struct soc *soc, struct gpio mosi)
{
    return wiring_joins(&soc->wiring, mosi, SEGSIM_PIN_SDIO) ? SEGSIM_PIN_SDIO : SEGSIM_PIN_MOSI;
}

static bool drives_data(const struct soc *soc, struct gpio mosi)
{
    const struct wiring *wiring = &soc->wiring;
    return mosi.port &&
           (wiring_joins(wiring, mosi, data_pin(soc, mosi)) ||
            (!wiring_drives(wiring, SEGSIM_PIN_SDIO) && !wiring_drives(wiring, SEGSIM_PIN_MOSI)));
}

void spi_port_set_idle_levels(struct peripheral *self, struct spi_setup setup)
{
    struct soc *soc = self->soc;
    if (!setup.is_controller || ((struct spi_port *)self->state)->is_busy)
        return;
    if (reaches_board(self, route_find(self, SIGNAL_CLOCK))) {
        const struct gpio mosi = route_find(self, SIGNAL_OUT);
        player_catch_up(&soc->player);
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
    for (size_t i = 0; i < soc->wiring.count; i++)
        selects |= soc->wiring.wires[i].pin == SEGSIM_PIN_CE && soc->driven[i] == LOGIC_LOW;
    if (!selects)
        return;
    ports_add_wire(soc, SEGSIM_PIN_SCK, sck, false);
    ports_add_wire(soc, SEGSIM_PIN_SDIO, miso, true);
    if (!wiring_drives(&soc->wiring, SEGSIM_PIN_SDIO))
        ports_add_wire(soc, SEGSIM_PIN_MOSI, mosi, false);
}

static void add_edges(struct peripheral *self, uint32_t frame, struct gpio mosi)
{
    struct soc *soc = self->soc;
    const struct spi_setup *setup = &((struct spi_port *)self->state)->setup;
    const bool sends = setup->sends && drives_data(soc, mosi);
    const uint32_t hertz = peripheral_hertz(self);
    struct edges *edges = &soc->player.spi;
    int64_t offset_ns = 0;
    route_begin_edges(soc, edges, SEGSIM_PIN_SDIO);
    for (unsigned half = 0; half < 2 * setup->frame_bits; half++) {
        const bool samples = half % 2 == setup->cpha;
        /* Data changes half a period before the edge that samples it. */
        if (samples && sends)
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
    const uint32_t frame = setup.sends ? pop(&port->tx) : 0;
    spi_port_set_idle_levels(self, setup);
    port->setup = setup;
    port->is_busy = true;
    port->is_connected = reaches_board(self, sck);
    if (!sck.port || (!mosi.port && setup.sends && !miso.port))
        route_note_missing(self, sck.port ? SIGNAL_OUT : SIGNAL_CLOCK, sck.port ? "MOSI" : "SCK");
    else if (!mosi.port && setup.sends && port->is_connected)
        route_note_missing(self, SIGNAL_OUT, "MOSI");
    if (port->is_connected) {
        soc->spi_owner = self;
        claim_wires(self, sck, mosi, miso);
        add_edges(self, frame, mosi);
    }
    port->receives_data = port->is_connected &&
                          (setup.has_one_line ? drives_data(soc, mosi)
                                              : wiring_joins(&soc->wiring, miso, SEGSIM_PIN_SDIO));
    if (sck.port && mosi.port)
        soc->activity.spi =
            (struct bus_activity){soc->activity.spi.bytes + 1,
                                  soc->activity.spi.wired_bytes + port->is_connected, sck, mosi};
    peripheral_schedule_in(
        self, 0, ticks_ns((uint64_t)setup.divider * setup.frame_bits, peripheral_hertz(self)));
}

void spi_port_finish(struct peripheral *self, unsigned depth)
{
    struct soc *soc = self->soc;
    struct spi_port *port = self->state;
    uint32_t frame = 0;
    if (port->is_connected) {
        player_finish(&soc->player, &soc->player.spi);
        soc->spi_owner = NULL;
    }
    for (unsigned i = 0; i < port->setup.frame_bits; i++)
        frame |= (uint32_t)(!port->receives_data ||
                            bit(soc->player.spi.sampled,
                                port->setup.lsb_first ? port->setup.frame_bits - 1 - i : i))
                 << i;
    port->is_busy = false;
    if (port->rx.count < depth)
        port->rx.frames[port->rx.count++] = frame;
    else
        port->has_overrun |= depth > 0;
}

void spi_port_abort(struct peripheral *self)
{
    struct soc *soc = self->soc;
    *(struct spi_port *)self->state = (struct spi_port){0};
    peripheral_schedule_at(self, 0, NEVER);
    if (soc->spi_owner != self)
        return;
    player_catch_up(&soc->player);
    edges_drop(&soc->player.spi);
    soc->spi_owner = NULL;
}
