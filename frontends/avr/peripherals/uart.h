/*
 * The USARTs, with their transmitters, which print. simavr's have no buffer, count a parity bit in
 * every frame, and in 1.6 lose UDRE for good when they are switched off.
 */
#ifndef FRONTENDS_AVR_PERIPHERALS_UART_H
#define FRONTENDS_AVR_PERIPHERALS_UART_H

#include "frontends/avr/peripherals/receiver.h"
#include "frontends/mcu/cpu.h"

enum {
    MAX_UARTS = 4
};

struct frame_format {
    unsigned bit_cycles, data_bits, stop_bits;
    bool has_parity, parity_is_odd;
};

struct uart {
    struct avr_core *core;
    struct uarts *all;
    const avr_uart_t *registers;
    uint8_t ucsrc, ubrrh; /* some parts have these at one address */
    unsigned frames;      /* in the shift register and the buffer */
    struct receiver receiver;
};

struct uarts {
    struct cpu *cpu;
    bool has_printed;
    size_t count;
    struct uart list[MAX_UARTS];
};

void uarts_attach(struct uarts *uarts, struct avr_core *core, struct cpu *cpu);
struct frame_format uart_format(const struct uart *uart);
/* Also true in master SPI mode. */
bool uart_is_synchronous(const struct uart *uart);

#endif
