/*
 * The USARTs. What they transmit is printed. simavr's have no buffer, count a parity bit in
 * every frame, and in 1.6 lose UDRE for good when they are switched off.
 */
#ifndef FRONTENDS_AVR_PERIPHERALS_UART_H
#define FRONTENDS_AVR_PERIPHERALS_UART_H

#include "frontends/avr/cpu/core.h"

#include <avr_uart.h>

enum {
    MAX_UARTS = 4,
    RECEIVE_BUFFER = 2, /* frames, behind which the shift register holds one more */
};

struct frame_format {
    unsigned bit_cycles, data_bits, stop_bits;
    bool has_parity, parity_is_odd;
};

struct uart {
    struct avr_core *core;
    const avr_uart_t *registers;
    uint8_t ucsrc, ubrrh;    /* some parts have these at one address */
    unsigned unsent, unread; /* frames in each direction's shift register and buffer */
    struct received {
        uint8_t byte;
        bool follows_loss;
    } received[RECEIVE_BUFFER + 1];
    bool has_lost; /* a frame was lost since the last one that was stored */
    bool was_read; /* ever */
};

struct uarts {
    size_t count;
    struct uart list[MAX_UARTS];
};

void uarts_attach(struct uarts *uarts, struct avr_core *core);
struct frame_format uart_format(const struct uart *uart);
/* Also true in master SPI mode. */
bool uart_is_synchronous(const struct uart *uart);
bool uart_is_receiving(const struct uart *uart);
/* False if that overruns a frame which has not been read. */
bool uart_take_start_bit(struct uart *uart);
/* Call at the middle of that bit. */
void uart_take_stop_bit(struct uart *uart, uint8_t byte);

#endif
