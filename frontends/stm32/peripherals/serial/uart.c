/*
 * The USART, UART and LPUART. The two versions have the same flags at other offsets. What any of
 * them sends is printed, and the first that listens gets the serial input. No pins are involved.
 */
#include "frontends/stm32/soc/peripheral_models.h"

enum {
    RE = 1 << 2,
    TE = 1 << 3,
    IDLE = 1 << 4,
    RXNE = 1 << 5,
    TC = 1 << 6,
    TXE = 1 << 7,
    RTOF = 1 << 11,
    CMF = 1 << 17,
    TEACK = 1 << 21,
    REACK = 1 << 22,
    TXFE = 1 << 23,
    TXFT = 1 << 27,
    RXFT = 1 << 26
};
enum {
    UESM = 1 << 1,
    M0 = 1 << 12,
    CMIE = 1 << 14,
    OVER8 = 1 << 15,
    RTOIE = 1 << 26,
    FIFOEN = 1 << 29
};
enum {
    DMAR = 1 << 6,
    DMAT = 1 << 7,
    TXFTIE = 1 << 23,
    RXFTIE = 1 << 28,
    RTOEN = 1 << 23,
    RXFRQ = 1 << 3
};
enum {
    RQR = 0x18,
    ICR = 0x20,
    PRESC = 0x2C
};

struct layout {
    uint8_t cr1, cr2, cr3, brr, status, rdr, tdr, ue;
};

struct uart {
    unsigned frames; /* in TDR and the shift register */
    uint8_t received;
    bool is_receiving, has_received, was_polled;
};

static bool is_v2(const struct peripheral *device)
{
    return device->unit.kind == KIND_UART_V2;
}

static const struct layout *layout_of(const struct peripheral *device)
{
    static const struct layout layouts[] = {{0x0C, 0x10, 0x14, 0x08, 0x00, 0x04, 0x04, 13},
                                            {0x00, 0x04, 0x08, 0x0C, 0x1C, 0x24, 0x28, 0}};
    return &layouts[is_v2(device)];
}

static uint32_t cr1_of(const struct peripheral *device)
{
    const uint32_t cr1 = REG(device, layout_of(device)->cr1);
    return bit(cr1, layout_of(device)->ue) ? cr1 : 0;
}

static uint32_t *flags_of(struct peripheral *device)
{
    return &REG(device, layout_of(device)->status);
}

static int64_t frame_ns(const struct peripheral *device)
{
    static const uint16_t prescalers[16] = {1,  2,  4,   6,   8,   10,  12,  16,
                                            32, 64, 128, 256, 256, 256, 256, 256};
    const uint32_t brr = REG(device, layout_of(device)->brr) & 0xFFFFF;
    const bool is_lp = device->unit.name[0] == 'L';
    const uint64_t bit_ticks = cr1_of(device) & OVER8 ? brr >> 4 << 3 | (brr & 7) : brr;
    const unsigned frame_bits =
        10U + ((cr1_of(device) & M0) != 0) + bit(REG(device, layout_of(device)->cr2), 13);
    const uint64_t ticks =
        bit_ticks * frame_bits * prescalers[REG(device, PRESC) % 16] / (is_lp ? 256 : 1);
    const uint32_t hertz = device_hertz(device);
    return later(ticks_ns(ticks, hertz ? hertz : device->soc->family->rcc.hsi), 1000);
}

static bool listens(struct peripheral *device)
{
    struct soc *soc = device->soc;
    const uint32_t cr1 = cr1_of(device);
    const uint32_t cr3 = REG(device, layout_of(device)->cr3);
    const bool is_eager = (cr1 & RXNE) || (cr3 & (DMAR | RXFTIE));
    /* Sending polls the same register, so one that only polls yields to one that is eager. */
    if (soc->serial_port && !(cr1_of(soc->serial_port) & RE))
        soc->serial_port = NULL;
    const bool may_take_over =
        !soc->serial_port || ((struct uart *)soc->serial_port->state)->was_polled;
    if ((cr1 & RE) && (is_eager ? may_take_over
                                : !soc->serial_port && ((struct uart *)device->state)->was_polled))
        soc->serial_port = device;
    ((struct uart *)device->state)->was_polled &= !is_eager;
    return soc->serial_port == device &&
           (!soc->schedule.is_stopped || (is_v2(device) && (cr1 & UESM)));
}

static uint32_t status_of(struct peripheral *device)
{
    const uint32_t cr1 = cr1_of(device);
    const uint32_t flags =
        *flags_of(device) | (((struct uart *)device->state)->frames < 2 ? TXE : 0);
    const uint32_t fifo = (flags & TXE ? TXFE | TXFT : 0U) | (flags & RXNE ? RXFT : 0U);
    return is_v2(device)
               ? flags | (cr1 & TE ? TEACK : 0) | (cr1 & RE ? REACK : 0) | (cr1 & FIFOEN ? fifo : 0)
               : flags;
}

/* A byte waits outside until the last has been read, so none is lost. */
static void update(struct peripheral *device)
{
    struct soc *soc = device->soc;
    struct uart *uart = device->state;
    const uint32_t cr1 = cr1_of(device);
    const uint32_t cr3 = REG(device, layout_of(device)->cr3);
    const uint32_t status = status_of(device);
    if (listens(device) && !uart->is_receiving && !(status & RXNE)) {
        standard_input_feed(soc->input, soc->board);
        uart->is_receiving = segsim_serial_waiting(soc->board) > 0;
        if (uart->is_receiving || (uart->has_received && !device->alarms[1].is_set))
            device_set_alarm(device, 1, soc_now(soc) + frame_ns(device));
    }
    device_set_irq(device, device->unit.irqs[0],
                   (cr1 & status & (IDLE | RXNE | TC | TXE)) ||
                       ((cr1 & RTOIE) && (status & RTOF)) || ((cr1 & CMIE) && (status & CMF)) ||
                       ((cr3 & TXFTIE) && (status & TXFT)) || ((cr3 & RXFTIE) && (status & RXFT)));
    device_want_dma(device, (cr3 & DMAR) && (status & RXNE),
                    (cr3 & DMAT) && (cr1 & TE) && (status & TXE));
}

static void end_sent_frame(void *context)
{
    struct peripheral *device = context;
    struct uart *uart = device->state;
    if (--uart->frames)
        device_set_alarm(device, 0, soc_now(device->soc) + frame_ns(device));
    else
        *flags_of(device) |= TC;
    update(device);
}

static void end_received_frame(void *context)
{
    struct peripheral *device = context;
    struct uart *uart = device->state;
    const uint32_t cr2 = is_v2(device) ? REG(device, layout_of(device)->cr2) : 0;
    const int byte = uart->is_receiving ? segsim_serial_receive(device->soc->board) : SEGSIM_ERROR;
    uart->is_receiving = false;
    uart->has_received = byte != SEGSIM_ERROR;
    if (uart->has_received) {
        uart->received = (uint8_t)byte;
        *flags_of(device) |= RXNE | (is_v2(device) && uart->received == cr2 >> 24 ? CMF : 0);
    } else {
        *flags_of(device) |= IDLE | (cr2 & RTOEN ? RTOF : 0);
    }
    update(device);
}

static uint32_t read_register(struct peripheral *device, uint32_t offset, uint32_t lanes)
{
    struct uart *uart = device->state;
    (void)lanes;
    if (offset == layout_of(device)->rdr) {
        *flags_of(device) &= ~(uint32_t)(is_v2(device) ? RXNE : RXNE | IDLE);
        device->soc->side_effects++;
        update(device);
        return uart->received;
    }
    if (offset == layout_of(device)->status && !device->soc->serial_port && (cr1_of(device) & RE)) {
        uart->was_polled = true;
        update(device);
    }
    return offset == layout_of(device)->status ? status_of(device) : REG(device, offset);
}

static void send(struct peripheral *device, uint8_t byte)
{
    struct uart *uart = device->state;
    if (!(cr1_of(device) & TE))
        return;
    soc_print(device->soc, byte);
    *flags_of(device) &= ~(uint32_t)TC;
    if (uart->frames == 0)
        device_set_alarm(device, 0, soc_now(device->soc) + frame_ns(device));
    uart->frames = uart->frames ? 2 : 1;
}

static void write_register(struct peripheral *device, struct write write)
{
    if (write.offset == layout_of(device)->tdr)
        send(device, (uint8_t)write.value);
    else if (write.offset == layout_of(device)->status)
        *flags_of(device) &=
            is_v2(device) ? UINT32_MAX : write.value | ~(write.lanes & (TC | RXNE));
    else if (is_v2(device) && write.offset == ICR)
        *flags_of(device) &= ~(write.value & (IDLE | TC | RTOF | CMF));
    else if (is_v2(device) && write.offset == RQR)
        *flags_of(device) &= write.value & RXFRQ ? ~(uint32_t)RXNE : UINT32_MAX;
    else
        device_store(device, write);
    update(device);
}

static void reset(struct peripheral *device)
{
    *flags_of(device) = TC;
}

const struct model uart_model = {.state_size = sizeof(struct uart),
                                 .reset = reset,
                                 .read = read_register,
                                 .write = write_register,
                                 .ring = {end_sent_frame, end_received_frame},
                                 .review = update};
