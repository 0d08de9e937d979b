/* The SPI of the U5, which counts the frames of a transfer itself. */
#include "frontends/stm32/peripherals/serial/spi_port.h"
#include "frontends/stm32/soc/peripheral_models.h"

enum {
    CR1 = 0x00,
    CR2 = 0x04,
    CFG1 = 0x08,
    CFG2 = 0x0C,
    IER = 0x10,
    SR = 0x14,
    IFCR = 0x18,
    TXDR = 0x20,
    RXDR = 0x30
};
enum {
    SPE = 1 << 0,
    MASRX = 1 << 8,
    CSTART = 1 << 9,
    CSUSP = 1 << 10,
    HDDIR = 1 << 11
};
enum {
    RXDMAEN = 1 << 14,
    TXDMAEN = 1 << 15,
    BPASS_BIT = 31
};
enum {
    MASTER = 1 << 22,
    LSBFRST = 1 << 23,
    CPHA = 1 << 24,
    CPOL = 1 << 25,
    SSM = 1 << 26,
    SSIOP = 1 << 28,
    SSOE = 1 << 29
};
enum {
    RXP = 1 << 0,
    TXP = 1 << 1,
    DXP = 1 << 2,
    EOT = 1 << 3,
    TXTF = 1 << 4,
    OVR = 1 << 6,
    SUSP = 1 << 11,
    TXC = 1 << 12,
    RXWNE = 1 << 15
};
enum {
    FULL_DUPLEX,
    TRANSMITTER,
    RECEIVER,
    HALF_DUPLEX
};

struct spi {
    struct spi_port port;
    uint32_t written, shifted; /* frames of this transfer */
};

static unsigned frame_bytes(const struct peripheral *device)
{
    const unsigned dsize = bits(REG(device, CFG1), 4, 0);
    return dsize < 8 ? 1 : dsize < 16 ? 2 : 4;
}

static unsigned depth(const struct peripheral *device)
{
    return (device->unit.bus == APB3 ? 8 : 16) / frame_bytes(device);
}

static uint32_t tsize(const struct peripheral *device)
{
    return bits(REG(device, CR2), 15, 0);
}

static struct spi_setup setup_of(const struct peripheral *device)
{
    const uint32_t cfg1 = REG(device, CFG1);
    const uint32_t cfg2 = REG(device, CFG2);
    const unsigned comm = bits(cfg2, 18, 17);
    const bool selects = REG(device, CR1) & CSTART;
    return (struct spi_setup){
        .is_controller = cfg2 & MASTER,
        .cpol = cfg2 & CPOL,
        .cpha = cfg2 & CPHA,
        .lsb_first = cfg2 & LSBFRST,
        .sends = comm == HALF_DUPLEX ? (REG(device, CR1) & HDDIR) != 0 : comm != RECEIVER,
        .has_one_line = comm == HALF_DUPLEX,
        .frame_bits = bits(cfg1, 4, 0) + 1,
        .divider = bit(cfg1, BPASS_BIT) ? 1 : 2U << bits(cfg1, 30, 28),
        .nss = (cfg2 & (SSOE | SSM)) == SSOE ? logic_of(selects == ((cfg2 & SSIOP) != 0))
                                             : LOGIC_FLOATING};
}

static uint32_t status_of(const struct peripheral *device)
{
    const struct spi *spi = device->state;
    const unsigned packet = bits(REG(device, CFG1), 8, 5) + 1;
    const unsigned rx = spi->port.rx.count;
    const bool rxp = rx >= packet;
    const bool txp = spi->port.tx.count + packet <= depth(device);
    const bool txc = tsize(device) && (REG(device, CR1) & SPE)
                         ? (REG(device, SR) & EOT) != 0
                         : !spi->port.is_busy && !spi->port.tx.count;
    return REG(device, SR) | (rxp ? RXP : 0) | (txp ? TXP : 0) | (rxp && txp ? DXP : 0) |
           (txc ? TXC : 0) | (spi->port.has_overrun ? OVR : 0) |
           (rx * frame_bytes(device) >= 4 ? RXWNE : rx << 13) |
           (tsize(device) ? tsize(device) - spi->shifted : 0) << 16;
}

static void review(struct peripheral *device)
{
    spi_port_rest(device, setup_of(device));
}

static void go_on(struct peripheral *device)
{
    const struct spi *spi = device->state;
    const struct spi_setup setup = setup_of(device);
    const uint32_t cr1 = REG(device, CR1);
    if (spi->port.is_busy || device->alarms[1].is_set || !setup.is_controller)
        return;
    if (cr1 & CSUSP) {
        REG(device, CR1) &= ~(uint32_t)(CSUSP | CSTART);
        REG(device, SR) |= SUSP;
        review(device);
    } else if ((cr1 & CSTART) &&
               (setup.sends ? spi->port.tx.count > 0
                            : !(cr1 & MASRX) || spi->port.rx.count < depth(device))) {
        spi_port_begin(device, setup);
    }
}

static void update(struct peripheral *device)
{
    const struct spi *spi = device->state;
    go_on(device);
    const uint32_t sr = status_of(device);
    const uint32_t cfg1 = REG(device, CR1) & SPE ? REG(device, CFG1) : 0;
    const bool has_more = !tsize(device) || spi->written < tsize(device);
    const bool has_ended = (sr & SUSP) || ((sr & TXC) && (REG(device, CR1) & CSTART));
    device_set_irq(device, device->unit.irqs[0],
                   (REG(device, IER) & sr & 0x3FF) || ((REG(device, IER) & EOT) && has_ended));
    device_want_dma(device, (cfg1 & RXDMAEN) && spi->port.rx.count && ((sr & RXP) || (sr & EOT)),
                    (cfg1 & TXDMAEN) && (sr & TXP) && has_more);
}

static void finish(void *context)
{
    struct peripheral *device = context;
    struct spi *spi = device->state;
    const bool receives = bits(REG(device, CFG2), 18, 17) == FULL_DUPLEX || !spi->port.setup.sends;
    spi_port_finish(device, receives ? depth(device) : 0);
    /* The transfer ends, and NSS with it, a period after its last edge. */
    if (++spi->shifted == tsize(device))
        device_set_alarm(device, 1,
                         soc_now(device->soc) +
                             ticks_ns(spi->port.setup.divider, device_hertz(device)));
    update(device);
}

static void end_transfer(void *context)
{
    struct peripheral *device = context;
    REG(device, SR) |= EOT;
    REG(device, CR1) &= ~(uint32_t)CSTART;
    review(device);
    update(device);
}

static uint32_t read_register(struct peripheral *device, uint32_t offset, uint32_t lanes)
{
    struct spi *spi = device->state;
    if (offset != RXDR)
        return offset == SR ? status_of(device) : REG(device, offset);
    const uint32_t value = spi_fifo_read(&spi->port.rx, lanes, frame_bytes(device));
    device->soc->side_effects++;
    update(device);
    return value;
}

/* Frames beyond TSIZE are dropped. */
static void write_txdr(struct peripheral *device, struct write write)
{
    struct spi *spi = device->state;
    const unsigned before = spi->port.tx.count;
    const int64_t room =
        tsize(device) ? earlier(depth(device), (int64_t)before + tsize(device) - spi->written)
                      : depth(device);
    if (!(REG(device, CR1) & SPE))
        return;
    spi_fifo_write(&spi->port.tx, write, frame_bytes(device), (unsigned)later(room, 0));
    spi->written += spi->port.tx.count - before;
    if (spi->port.tx.count > before && spi->written == tsize(device)) {
        REG(device, SR) |= TXTF;
        REG(device, IER) &= ~(uint32_t)(TXP | DXP);
    }
}

static void write_register(struct peripheral *device, struct write write)
{
    struct spi *spi = device->state;
    if (write.offset == TXDR) {
        write_txdr(device, write);
    } else if (write.offset == IFCR) {
        if (write.value & REG(device, SR) & EOT)
            spi->written = spi->shifted = 0;
        REG(device, SR) &= ~write.value;
        spi->port.has_overrun &= !(write.value & OVR);
    } else if (write.offset != SR) {
        const uint32_t started = REG(device, CR1) & CSTART;
        device_store(device, write);
        REG(device, CR1) |= started;
        if (!(REG(device, CR1) & SPE)) {
            spi_port_abort(device);
            device_set_alarm(device, 1, NEVER);
            spi->written = spi->shifted = 0;
            REG(device, CR1) &= ~(uint32_t)(CSTART | CSUSP);
        }
        review(device);
    }
    update(device);
}

static void reset(struct peripheral *device)
{
    spi_port_abort(device);
    REG(device, CFG1) = 0x00070007;
}

const struct model spi_v3_model = {.state_size = sizeof(struct spi),
                                   .reset = reset,
                                   .read = read_register,
                                   .write = write_register,
                                   .ring = {finish, end_transfer},
                                   .review = review};
