/*
 * The USART, UART and LPUART. The two versions have the same flags at other offsets. What any of
 * them sends is printed, and the first that listens gets the serial input. Pins, flow control and
 * errors of reception are not modelled.
 */
#include "frontends/stm32/soc/soc.h"

enum {
    /* Registers that only version 2 has */
    RQR = 0x18,
    ICR = 0x20,
    PRESC = 0x2C,
    /* SR or ISR; CR1 enables IDLE to TXE with the same bits */
    IDLE = 1 << 4,
    RXNE = 1 << 5,
    TC = 1 << 6,
    TXE = 1 << 7,
    RTOF = 1 << 11,
    CMF = 1 << 17,
    TEACK = 1 << 21,
    REACK = 1 << 22,
    TXFE = 1 << 23,
    RXFT = 1 << 26,
    TXFT = 1 << 27,
    /* CR1 */
    UESM = 1 << 1,
    RE = 1 << 2,
    TE = 1 << 3,
    M0 = 1 << 12,
    CMIE = 1 << 14,
    OVER8 = 1 << 15,
    RTOIE = 1 << 26,
    FIFOEN = 1 << 29,
    /* CR3 */
    DMAR = 1 << 6,
    DMAT = 1 << 7,
    TXFTIE = 1 << 23,
    RXFTIE = 1 << 28,
    /* BRR, PRESC and RQR */
    BRR_VALUE = BITS(19, 0),
    PRESCALER = BITS(3, 0),
    RXFRQ = 1 << 3,
    /* CR2 */
    CLKEN = 1 << 11,
    TWO_STOP_BITS = 1 << 13,
    RTOEN = 1 << 23,
};
#define ADD BITS(31, 24) /* in CR2 */

struct layout {
    uint8_t cr1, cr2, cr3, brr, status, rdr, tdr;
    uint32_t ue;
};
static const struct layout v1 = {0x0C, 0x10, 0x14, 0x08, 0x00, 0x04, 0x04, BIT(13)};
static const struct layout v2 = {0x00, 0x04, 0x08, 0x0C, 0x1C, 0x24, 0x28, BIT(0)};

struct uart_state {
    unsigned frames; /* in TDR and the shift register */
    uint8_t received;
    bool is_receiving, has_received, was_polled;
};

static bool is_v2(const struct peripheral *self)
{
    return self->config.version->traits == &v2;
}

static const struct layout *layout_of(const struct peripheral *self)
{
    return self->config.version->traits;
}

static uint32_t cr1_of(const struct peripheral *self)
{
    const uint32_t cr1 = REG(self, layout_of(self)->cr1);
    return cr1 & layout_of(self)->ue ? cr1 : 0;
}

static uint32_t *flags_of(struct peripheral *self)
{
    return &REG(self, layout_of(self)->status);
}

static int64_t frame_ns(const struct peripheral *self)
{
    static const uint16_t prescalers[16] = {1,  2,  4,   6,   8,   10,  12,  16,
                                            32, 64, 128, 256, 256, 256, 256, 256};
    const uint32_t brr = REG(self, layout_of(self)->brr) & BRR_VALUE;
    const bool is_lp = self->config.version == &lpuart_v2;
    const uint64_t bit_ticks = cr1_of(self) & OVER8 ? brr >> 4 << 3 | (brr & 7) : brr;
    const unsigned frame_bits =
        10U + field(cr1_of(self), M0) + field(REG(self, layout_of(self)->cr2), TWO_STOP_BITS);
    const uint64_t ticks =
        bit_ticks * frame_bits * prescalers[field(REG(self, PRESC), PRESCALER)] / (is_lp ? 256 : 1);
    const uint32_t hertz = peripheral_hertz(self);
    return later(ticks_ns(ticks, hertz ? hertz : self->soc->clocks.hsi), 1000);
}

static bool listens(struct peripheral *self)
{
    struct soc *soc = self->soc;
    const uint32_t cr1 = cr1_of(self);
    const uint32_t cr3 = REG(self, layout_of(self)->cr3);
    const bool uses_irq_or_dma = (cr1 & RXNE) || (cr3 & (DMAR | RXFTIE));
    /* Sending polls the same register, so a UART that only polls yields to one with IRQ or DMA. */
    if (soc->serial_port && !(cr1_of(soc->serial_port) & RE))
        soc->serial_port = NULL;
    const bool may_take_over =
        !soc->serial_port || ((struct uart_state *)soc->serial_port->state)->was_polled;
    if ((cr1 & RE) &&
        (uses_irq_or_dma ? may_take_over
                         : !soc->serial_port && ((struct uart_state *)self->state)->was_polled))
        soc->serial_port = self;
    ((struct uart_state *)self->state)->was_polled &= !uses_irq_or_dma;
    return soc->serial_port == self && (!soc->schedule.is_stopped || (is_v2(self) && (cr1 & UESM)));
}

static uint32_t status_of(struct peripheral *self)
{
    const uint32_t cr1 = cr1_of(self);
    const uint32_t flags =
        *flags_of(self) | (((struct uart_state *)self->state)->frames < 2 ? TXE : 0);
    const uint32_t fifo = (flags & TXE ? TXFE | TXFT : 0U) | (flags & RXNE ? RXFT : 0U);
    return is_v2(self)
               ? flags | (cr1 & TE ? TEACK : 0) | (cr1 & RE ? REACK : 0) | (cr1 & FIFOEN ? fifo : 0)
               : flags;
}

/* The next byte of input waits until the last has been read, so none is lost. */
static void update(struct peripheral *self)
{
    struct soc *soc = self->soc;
    struct uart_state *uart = self->state;
    const uint32_t cr1 = cr1_of(self);
    const uint32_t cr3 = REG(self, layout_of(self)->cr3);
    const uint32_t status = status_of(self);
    if (listens(self) && !uart->is_receiving && !(status & RXNE)) {
        uart->is_receiving = cpu_serial_waits(soc->cpu);
        if (uart->is_receiving || (uart->has_received && !self->events[1].is_set))
            peripheral_schedule_in(self, 1, frame_ns(self));
    }
    peripheral_set_irq(
        self, (cr1 & status & (IDLE | RXNE | TC | TXE)) || ((cr1 & RTOIE) && (status & RTOF)) ||
                  ((cr1 & CMIE) && (status & CMF)) || ((cr3 & TXFTIE) && (status & TXFT)) ||
                  ((cr3 & RXFTIE) && (status & RXFT)));
    peripheral_want_dma(self, (cr3 & DMAR) && (status & RXNE),
                        (cr3 & DMAT) && (cr1 & TE) && (status & TXE));
}

static void end_sent_frame(struct peripheral *self)
{
    struct uart_state *uart = self->state;
    if (--uart->frames)
        peripheral_schedule_in(self, 0, frame_ns(self));
    else
        *flags_of(self) |= TC;
    update(self);
}

static void end_received_frame(struct peripheral *self)
{
    struct uart_state *uart = self->state;
    const uint32_t cr2 = is_v2(self) ? REG(self, layout_of(self)->cr2) : 0;
    const int byte = uart->is_receiving ? segsim_serial_receive(self->soc->board) : SEGSIM_ERROR;
    uart->is_receiving = false;
    uart->has_received = byte != SEGSIM_ERROR;
    if (uart->has_received) {
        uart->received = (uint8_t)byte;
        *flags_of(self) |= RXNE | (is_v2(self) && uart->received == field(cr2, ADD) ? CMF : 0);
    } else {
        *flags_of(self) |= IDLE | (cr2 & RTOEN ? RTOF : 0);
    }
    update(self);
}

static uint32_t read_register(struct peripheral *self, struct register_access read)
{
    struct uart_state *uart = self->state;
    if (read.offset == layout_of(self)->rdr) {
        *flags_of(self) &= ~(uint32_t)(is_v2(self) ? RXNE : RXNE | IDLE);
        self->soc->side_effects++;
        update(self);
        return uart->received;
    }
    if (read.offset == layout_of(self)->status && !self->soc->serial_port && (cr1_of(self) & RE)) {
        uart->was_polled = true;
        update(self);
    }
    return read.offset == layout_of(self)->status ? status_of(self) : REG(self, read.offset);
}

static void send(struct peripheral *self, uint8_t byte)
{
    struct uart_state *uart = self->state;
    if (!(cr1_of(self) & TE))
        return;
    cpu_serial_print(self->soc->cpu, (char)byte);
    *flags_of(self) &= ~(uint32_t)TC;
    if (uart->frames == 0)
        peripheral_schedule_in(self, 0, frame_ns(self));
    uart->frames = uart->frames ? 2 : 1;
}

static void write_register(struct peripheral *self, struct register_access write)
{
    if (write.offset == layout_of(self)->cr2 && (write.value & CLKEN))
        gaps_note(&self->soc->gaps, GAP_BUS, "%s with a clock, as an SPI", self->config.name);
    if (write.offset == layout_of(self)->tdr)
        send(self, (uint8_t)write.value);
    else if (write.offset == layout_of(self)->status)
        *flags_of(self) &= is_v2(self) ? UINT32_MAX : write.value | ~(write.lanes & (TC | RXNE));
    else if (is_v2(self) && write.offset == ICR)
        *flags_of(self) &= ~(write.value & (IDLE | TC | RTOF | CMF));
    else if (is_v2(self) && write.offset == RQR)
        *flags_of(self) &= write.value & RXFRQ ? ~(uint32_t)RXNE : UINT32_MAX;
    else
        peripheral_store(self, write);
    update(self);
}

static void reset(struct peripheral *self)
{
    *flags_of(self) = TC;
}

static const struct peripheral_ops ops = {.role = ROLE_UART,
                                          .state_size = sizeof(struct uart_state),
                                          .reset = reset,
                                          .read = read_register,
                                          .write = write_register,
                                          .on_event = {end_sent_frame, end_received_frame},
                                          .refresh = update};
const struct peripheral_version uart_v1 = {&ops, &v1};
const struct peripheral_version uart_v2 = {&ops, &v2};
const struct peripheral_version lpuart_v2 = {&ops, &v2};
