/*
 * The SPI of the F1, F4, L0 and L1, and its successor on the F0, F3, G0 and L4. That has the same
 * registers, with FIFOs of four bytes behind DR and any frame from 4 to 16 bits.
 */
#include "frontends/stm32/peripherals/serial/spi_port.h"
#include "frontends/stm32/soc/peripheral_models.h"

enum {
    CR1 = 0x00,
    CR2 = 0x04,
    SR = 0x08,
    DR = 0x0C
};
enum {
    CPHA = 1 << 0,
    CPOL = 1 << 1,
    MSTR = 1 << 2,
    SPE = 1 << 6,
    LSBFIRST = 1 << 7,
    SSI = 1 << 8,
    SSM = 1 << 9,
    RXONLY = 1 << 10,
    DFF = 1 << 11,
    BIDIOE = 1 << 14,
    BIDIMODE = 1 << 15
};
enum {
    RXDMAEN = 1 << 0,
    TXDMAEN = 1 << 1,
    SSOE = 1 << 2,
    NSSP = 1 << 3,
    ERRIE = 1 << 5,
    RXNEIE = 1 << 6,
    TXEIE = 1 << 7,
    DS_8_BITS = 7 << 8,
    FRXTH = 1 << 12,
    LDMA_TX = 1 << 14
};
enum {
    RXNE = 1 << 0,
    TXE = 1 << 1,
    MODF = 1 << 5,
    OVR = 1 << 6,
    BSY = 1 << 7
};

struct spi {
    struct spi_port port;
    bool has_mode_fault, dr_was_read;
    bool is_pulsing; /* NSS is high between two frames */
};

static bool has_fifo(const struct peripheral *device)
{
    return device->unit.kind == KIND_SPI_V2;
}

static unsigned frame_bits(const struct peripheral *device)
{
    const unsigned ds = bits(REG(device, CR2), 11, 8);
    return has_fifo(device) ? (ds < 3 ? 8 : ds + 1) : REG(device, CR1) & DFF ? 16 : 8;
}

/* Without a FIFO any access is one frame. */
static unsigned frame_bytes(const struct peripheral *device)
{
    return has_fifo(device) && frame_bits(device) <= 8 ? 1 : 2;
}

static unsigned depth(const struct peripheral *device)
{
    return has_fifo(device) ? 4 / frame_bytes(device) : 1;
}

static bool pulses_nss(const struct peripheral *device)
{
    return has_fifo(device) && (REG(device, CR2) & (NSSP | SSOE)) == (NSSP | SSOE) &&
           !(REG(device, CR1) & (CPHA | SSM));
}

static struct spi_setup setup_of(const struct peripheral *device, bool is_sending)
{
    const uint32_t cr1 = REG(device, CR1);
    const bool has_nss = (REG(device, CR2) & SSOE) && !(cr1 & SSM);
    const bool selects = (cr1 & SPE) && (is_sending || !pulses_nss(device));
    return (struct spi_setup){.is_controller = cr1 & MSTR,
                              .cpol = cr1 & CPOL,
                              .cpha = cr1 & CPHA,
                              .lsb_first = cr1 & LSBFIRST,
                              .sends = cr1 & BIDIMODE ? (cr1 & BIDIOE) != 0 : !(cr1 & RXONLY),
                              .has_one_line = cr1 & BIDIMODE,
                              .frame_bits = frame_bits(device),
                              .divider = 2U << bits(cr1, 5, 3),
                              .nss = has_nss ? logic_of(!selects) : LOGIC_FLOATING};
}

static uint32_t status_of(const struct peripheral *device)
{
    const struct spi *spi = device->state;
    const unsigned tx = spi->port.tx.count * frame_bytes(device);
    const unsigned rx = spi->port.rx.count * frame_bytes(device);
    const bool is_busy = spi->port.is_busy || spi->is_pulsing;
    const uint32_t common =
        (is_busy ? BSY : 0) | (spi->port.has_overrun ? OVR : 0) | (spi->has_mode_fault ? MODF : 0U);
    if (!has_fifo(device))
        return common | (rx ? RXNE : 0) | (tx ? 0 : TXE);
    return common | (rx >= (REG(device, CR2) & FRXTH ? 1U : 2U) ? RXNE : 0) | (tx <= 2 ? TXE : 0) |
           (rx < 3 ? rx : 3) << 9 | (tx < 3 ? tx : 3) << 11;
}

static void update(struct peripheral *device)
{
    const struct spi *spi = device->state;
    const struct spi_setup setup = setup_of(device, true);
    if ((REG(device, CR1) & SPE) && setup.is_controller && !spi->port.is_busy && !spi->is_pulsing &&
        (spi->port.tx.count || !setup.sends))
        spi_port_begin(device, setup);
    const uint32_t cr2 = REG(device, CR2);
    const uint32_t sr = status_of(device);
    device_set_irq(device, device->unit.irqs[0],
                   ((cr2 & TXEIE) && (sr & TXE)) || ((cr2 & RXNEIE) && (sr & RXNE)) ||
                       ((cr2 & ERRIE) && (sr & (OVR | MODF))));
    device_want_dma(device, (cr2 & RXDMAEN) && (sr & RXNE), (cr2 & TXDMAEN) && (sr & TXE));
}

static void review(struct peripheral *device)
{
    spi_port_rest(device, setup_of(device, false));
}

static int64_t period_ns(const struct peripheral *device)
{
    return ticks_ns(setup_of(device, false).divider, device_hertz(device));
}

static void finish(void *context)
{
    struct peripheral *device = context;
    struct spi *spi = device->state;
    const struct spi_setup *setup = &spi->port.setup;
    spi_port_finish(device,
                    setup->has_one_line && setup->sends && !has_fifo(device) ? 0 : depth(device));
    spi->is_pulsing = pulses_nss(device);
    if (spi->is_pulsing)
        device_set_alarm(device, 1, soc_now(device->soc) + period_ns(device) / 2);
    update(device);
    if (!spi->is_pulsing)
        review(device);
}

/* NSS rises half a period after the frame, and stays high for one. */
static void pulse(void *context)
{
    struct peripheral *device = context;
    struct spi *spi = device->state;
    spi->is_pulsing = spi->port.setup.nss == LOGIC_LOW;
    spi->port.setup.nss = LOGIC_HIGH;
    review(device);
    if (spi->is_pulsing)
        device_set_alarm(device, 1, soc_now(device->soc) + period_ns(device));
    update(device);
}

static uint32_t read_register(struct peripheral *device, uint32_t offset, uint32_t lanes)
{
    struct spi *spi = device->state;
    uint32_t value = offset == SR ? status_of(device) : REG(device, offset);
    if (offset == DR && spi->port.rx.count)
        REG(device, DR) = value = spi_fifo_read(&spi->port.rx, lanes & 0xFFFF, frame_bytes(device));
    if (offset == DR || (offset == SR && spi->dr_was_read)) {
        spi->port.has_overrun &= offset == DR;
        spi->dr_was_read = offset == DR && spi->port.has_overrun;
        device->soc->side_effects++;
        update(device);
    }
    return value;
}

static void check_mode(struct peripheral *device)
{
    struct spi *spi = device->state;
    spi->has_mode_fault = (REG(device, CR1) & (SPE | MSTR | SSM | SSI)) == (SPE | MSTR | SSM) &&
                          !(REG(device, CR2) & SSOE);
    if (!spi->has_mode_fault)
        return;
    REG(device, CR1) &= ~(uint32_t)(SPE | MSTR);
    soc_note_setup_fault(device->soc, false,
                         "%s had a mode fault, and switched itself off; set SSI together with SSM",
                         device->unit.name);
}

static void write_register(struct peripheral *device, struct write write)
{
    struct spi *spi = device->state;
    if (write.offset == DR) {
        /* Of DMA's last two bytes only one counts, if their number is odd. */
        const bool is_odd_end = (REG(device, CR2) & (LDMA_TX | TXDMAEN)) == (LDMA_TX | TXDMAEN) &&
                                device->dma_left == 1;
        spi->port.tx.count = has_fifo(device) ? spi->port.tx.count : 0;
        write.lanes &= is_odd_end ? 0xFF : 0xFFFF;
        spi_fifo_write(&spi->port.tx, write, frame_bytes(device), depth(device));
        if (!(REG(device, CR1) & MSTR))
            soc_note_setup_fault(device->soc, false,
                                 "%s was given data while it was no master; set MSTR",
                                 device->unit.name);
    } else if (write.offset != SR) {
        device_store(device, write);
        if (write.offset == CR1)
            check_mode(device);
        review(device);
    }
    update(device);
}

static void reset(struct peripheral *device)
{
    spi_port_abort(device);
    REG(device, CR2) = has_fifo(device) ? DS_8_BITS : 0;
}

const struct model spi_v1_model = {.state_size = sizeof(struct spi),
                                   .reset = reset,
                                   .read = read_register,
                                   .write = write_register,
                                   .ring = {finish, pulse},
                                   .review = review};
