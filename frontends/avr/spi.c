/* The ATmega's SPI as a controller. MOSI reaches SDIO as it is wired, and MISO reads SDIO. */
#include "frontends/avr/machine.h"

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

static uint8_t spcr(const struct machine *machine)
{
    return machine->avr->data[machine->spi.registers->r_spcr];
}

static uint8_t *spsr(const struct machine *machine)
{
    return &machine->avr->data[machine->spi.registers->r_spsr];
}

static bool is_controller(const struct machine *machine)
{
    return machine->spi.registers && (spcr(machine) & (SPE | MSTR)) == (SPE | MSTR);
}

/* The peripheral overrides PORT, but leaves it to DDR whether a pin drives at all. */
static const struct wire *driven_wire(const struct machine *machine, struct gpio gpio)
{
    const struct wire *wire = wiring_at(machine, gpio);
    return wire && gpio_is_output(machine, wire) ? wire : NULL;
}

bool spi_has_pin(const struct machine *machine, struct gpio gpio)
{
    return is_controller(machine) &&
           (gpio_equal(gpio, machine->pinout->sck) || gpio_equal(gpio, machine->pinout->mosi));
}

static bool drives_the_clock(const struct machine *machine)
{
    const struct wire *sck = driven_wire(machine, machine->pinout->sck);
    return sck && sck->pin.name == PIN_SCK;
}

static uint8_t in_wire_order(const struct machine *machine, uint8_t byte)
{
    return spcr(machine) & DORD ? reversed_bits(byte) : byte;
}

static avr_cycle_count_t complete(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct machine *machine = context;
    (void)when;
    machine_catch_up(machine);
    machine->spi.busy = false;
    machine->spi.received = in_wire_order(machine, (uint8_t)machine->spi.edges.sampled);
    avr_raise_interrupt(avr, &machine->spi.registers->spi);
    return 0;
}

static void begin(struct machine *machine, uint8_t byte)
{
    static const int64_t dividers[] = {4, 16, 64, 128};
    struct edges *edges = &machine->spi.edges;
    const struct wire *mosi = driven_wire(machine, machine->pinout->mosi);
    const bool idle = spcr(machine) & CPOL;
    const unsigned late = (spcr(machine) & CPHA) != 0;
    const int64_t period = SECONDS(dividers[spcr(machine) & SPR] >> (*spsr(machine) & SPI2X));
    const int64_t now_ns = machine_now_ns(machine);
    int64_t time_ns = now_ns;
    *edges = (struct edges){.data = PIN_SDIO, .connected = drives_the_clock(machine)};
    edges_add(edges, now_ns, PIN_SCK, idle, false);
    for (unsigned half = 0; half < 16; half++) {
        /* Data changes half a period before the edge that samples it. */
        if (half % 2 == late && mosi && (mosi->pin.name == PIN_MOSI || mosi->pin.name == PIN_SDIO))
            edges_add(edges, time_ns, mosi->pin.name,
                      bit(in_wire_order(machine, byte), 7 - half / 2), false);
        time_ns = now_ns + period * (half + 1) / 2 / machine->avr->frequency;
        edges_add(edges, time_ns, PIN_SCK, idle == half % 2, half % 2 == late);
    }
    machine->spi.busy = true;
    machine_call_at(machine, time_ns, complete);
}

static void clear_flags(struct machine *machine)
{
    avr_clear_interrupt(machine->avr, &machine->spi.registers->spi);
    *spsr(machine) &= (uint8_t) ~(SPIF | WCOL);
}

static void write_spdr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct machine *machine = context;
    (void)avr, (void)address;
    machine_catch_up(machine);
    clear_flags(machine);
    if (machine->spi.busy)
        *spsr(machine) |= WCOL;
    else if (is_controller(machine))
        begin(machine, value);
}

static uint8_t read_spdr(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct machine *machine = context;
    (void)avr, (void)address;
    clear_flags(machine);
    return machine->spi.received;
}

static void write_spcr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct machine *machine = context;
    const bool was_controller = is_controller(machine);
    machine_catch_up(machine);
    avr->data[address] = value;
    if (is_controller(machine) && !machine->spi.busy && drives_the_clock(machine))
        pins_drive(machine->board, (struct pin){PIN_SCK, 0}, logic_of(value & CPOL));
    if (!was_controller || is_controller(machine))
        return;
    /* The ports take the pins back from wherever the peripheral has left them. */
    for (struct wire *wire = machine->wires; wire < machine->wires + machine->wire_count; wire++)
        if (wire->pin.name >= PIN_SCK && wire->pin.name <= PIN_MOSI)
            wire->level = wire->pin.name == PIN_SCK ? logic_of(machine->board->spi.scl)
                                                    : machine->board->spi.controller;
    gpio_update(machine);
}

static void write_spsr(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    (void)context;
    avr->data[address] = (uint8_t)((avr->data[address] & ~SPI2X) | (value & SPI2X));
}

void spi_reset(struct machine *machine)
{
    machine->spi.edges.count = machine->spi.edges.played = 0;
    machine->spi.busy = false;
}

void spi_attach(struct machine *machine)
{
    const avr_spi_t *registers = machine->spi.registers =
        (avr_spi_t *)machine_find(machine, "spi", NULL);
    if (!registers)
        return;
    machine_take_register(machine, registers->r_spdr, read_spdr, write_spdr);
    machine_take_register(machine, registers->r_spcr, NULL, write_spcr);
    machine_take_register(machine, registers->r_spsr, NULL, write_spsr);
}
