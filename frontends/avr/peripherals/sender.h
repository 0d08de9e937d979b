/*
 * The other end of the serial line. It sends what waits on the board to the first UART whose
 * receiver is enabled, in that UART's own format, and with no gaps whatever the firmware does.
 */
#ifndef FRONTENDS_AVR_PERIPHERALS_SENDER_H
#define FRONTENDS_AVR_PERIPHERALS_SENDER_H

#include "frontends/avr/peripherals/ports.h"
#include "frontends/avr/peripherals/uart.h"

struct sender {
    struct ports *ports;
    struct uarts *uarts;
    struct alarm alarm;
    bool has_receiver, had_receiver; /* some receiver is enabled */

    /* The frame on the line. */
    struct uart *uart; /* or NULL for none */
    struct frame_format format;
    uint8_t byte;
    unsigned half_bits; /* of it that have passed */
    int64_t began_ns;
    double bit_ns;
    bool is_missed;

    uint64_t missed; /* frames that met a sleep with no clock for the UART */
};

void sender_attach(struct sender *sender, struct ports *ports, struct uarts *uarts);
/* Begins to send, if the line is idle and something has come. */
void sender_poll(struct sender *sender);
/* The UART that later bytes would go to; NULL if none listens, or none can come. */
const struct uart *sender_may_reach(const struct sender *sender);
/* The RXD of a UART, where it is known. */
struct gpio sender_pin(const struct sender *sender, const struct uart *uart);

#endif
