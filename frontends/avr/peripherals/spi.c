#include "frontends/avr/peripherals/spi.h"

enum {
    SPR = 0x03,
    CPHA = 0x04,
    CPOL = 0x08,
    MSTR = 0x10,
    DORD = 0x20,
    SPE = 0x40,
    SPI2X = 0x01,
    WCOL = 0x40,
    SPIF = 0x80,
};

static uint8_t spcr(const struct avr_spi *spi)
{
    return spi->core->avr->data[spi->registers->r_spcr];
}

static uint8_t *spsr(const struct avr_spi *spi)
{
    return &spi->core->avr->data[spi->registers->r_spsr];
}

static bool is_controller(const struct avr_spi *spi)
{
    return (spcr(spi) & (SPE | MSTR)) == (SPE | MSTR);
}

/* The peripheral overrides PORT, but leaves it to DDR whether a pin drives at all. */
static bool drives(const struct avr_spi *spi, struct gpio gpio, enum segsim_pin name)
{
    return gpio_is_wired_to(&spi->core->cpu->gpios, gpio, name) &&
           ports_is_output(spi->ports, gpio);
}

static bool drives_the_clock(const struct avr_spi *spi)
{
    return drives(spi, spi->core->series->pinout.sck, SEGSIM_PIN_SCK);
}

static uint8_t in_wire_order(const struct avr_spi *spi, uint8_t byte)
{
    return spcr(spi) & DORD ? reversed_bits(byte) : byte;
}

static avr_cycle_count_t complete(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct avr_spi *spi = context;
    struct player *player = &spi->core->cpu->player;
    (void)avr, (void)when;
    player_finish(player, &player->spi);
    spi->busy = false;
    spi->received = in_wire_order(spi, (uint8_t)player->spi.sampled);
    interrupts_raise(&spi->core->interrupts, spi->registers->spi.raised);
    return 0;
}

static void add_edges(const struct avr_spi *spi, struct edges *edges, enum segsim_pin data,
                      uint8_t byte)
{
    static const int64_t dividers[] = {4, 16, 64, 128};
    const bool idle = spcr(spi) & CPOL;
    const bool late = spcr(spi) & CPHA;
    const unsigned bits = in_wire_order(spi, byte);
    const int64_t hertz = spi->core->avr->frequency;
    /* In nanoseconds, times the frequency. */
    const int64_t half_period =
        SECONDS(dividers[spcr(spi) & SPR] >> (*spsr(spi) & SPI2X)) / 2 * spi->core->time.division;
    int64_t offset_ns = 0;
    edges_add(edges, offset_ns, SEGSIM_PIN_SCK, idle, false);
    for (unsigned i = 0; i < 8; i++) {
        /* Data changes half a period before the edge that samples it. */
        if (!late)
            edges_add(edges, offset_ns, data, bit(bits, 7 - i), false);
        offset_ns = half_period * (2 * i + 1) / hertz;
        edges_add(edges, offset_ns, SEGSIM_PIN_SCK, !idle, !late);
        if (late)
            edges_add(edges, offset_ns, data, bit(bits, 7 - i), false);
        offset_ns = half_period * (2 * i + 2) / hertz;
        edges_add(edges, offset_ns, SEGSIM_PIN_SCK, idle, late);
    }
}

static void begin(struct avr_spi *spi, uint8_t byte)
{
    const struct avr_core *core = spi->core;
    struct edges *edges = &spi->core->cpu->player.spi;
    const struct gpio mosi = core->series->pinout.mosi;
    const enum segsim_pin data =
        drives(spi, mosi, SEGSIM_PIN_SDIO) ? SEGSIM_PIN_SDIO : SEGSIM_PIN_MOSI;
    timebase_begin_edges(&core->time, edges, drives_the_clock(spi));
    edges->origin = cpu_continuing_origin(core->cpu, edges->origin);
    add_edges(spi, edges, data, byte);
    core->cpu->activity.spi.bytes++;
    core->cpu->activity.spi.wired_bytes += edges->connected;
    if (ports_is_output(spi->ports, core->series->pinout.sck))
        gpio_map_record_edges(&core->cpu->gpios, edges, core->series->pinout.sck, mosi);
    /* The chips get only the data that is wired to them. */
    if (!drives(spi, mosi, data))
        edges_remove(edges, data);
    spi->busy = true;
    timebase_await_edges(&core->time, edges, complete, spi);
    core_expect_wait(core);
}

static void clear_flags(struct avr_spi *spi)
{
    *spsr(spi) &= (uint8_t)~spi->flags_seen;
    spi->flags_seen = 0;
}

static void write_spdr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct avr_spi *spi = context;
    (void)avr, (void)address;
    player_catch_up(&spi->core->cpu->player);
    clear_flags(spi);
    if (spi->busy)
        *spsr(spi) |= WCOL;
    else if (is_controller(spi))
        begin(spi, value);
}

static uint8_t read_spdr(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct avr_spi *spi = context;
    (void)avr, (void)address;
    clear_flags(spi);
    return spi->received;
}

static void write_spcr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct avr_spi *spi = context;
    struct ports *ports = spi->ports;
    const struct pinout *pinout = &spi->core->series->pinout;
    player_catch_up(&ports->core->cpu->player);
    avr->data[address] = value;
    if (is_controller(spi) && !spi->busy && drives_the_clock(spi))
        segsim_set_pin_at(ports->core->cpu->board, SEGSIM_PIN_SCK, SEGSIM_ALL_CHIPS,
                          (value & CPOL) != 0);
    if (is_controller(spi) && !spi->busy)
        gpio_map_record_level(&ports->core->cpu->gpios, pinout->sck, value & CPOL);
    ports_hand_over(ports, pinout->sck, is_controller(spi));
    ports_hand_over(ports, pinout->mosi, is_controller(spi));
    ports_update(ports, pinout->sck);
}

static uint8_t read_spsr(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct avr_spi *spi = context;
    spi->flags_seen = avr->data[address] & (SPIF | WCOL);
    return avr->data[address];
}

static void reset(void *context)
{
    struct avr_spi *spi = context;
    edges_drop(&spi->core->cpu->player.spi);
    spi->busy = false;
    spi->flags_seen = 0;
}

void spi_attach(struct avr_spi *spi, struct ports *ports)
{
    struct avr_core *core = ports->core;
    struct registers *all = &core->registers;
    const avr_spi_t *registers = simavr_find(core->avr, "spi", NULL);
    if (!registers)
        return;
    *spi = (struct avr_spi){.core = core, .ports = ports, .registers = registers};
    registers_take(all, registers->r_spdr, write_spdr, spi);
    registers_take(all, registers->r_spcr, write_spcr, spi);
    registers_take_read_only(all, registers->r_spsr, (uint8_t)~SPI2X);
    registers_take_reads(all, registers->r_spdr, read_spdr, NULL, spi);
    registers_note_reads(all, registers->r_spsr, read_spsr, spi);
    listeners_add(&core->on_reset, reset, spi);
}
