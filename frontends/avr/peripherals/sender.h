/*
 * The terminal at the other end of the serial line. It sends the board's serial input to the first
 * UART whose receiver is enabled, at that UART's own rate and format, frame after frame.
 */
#ifndef FRONTENDS_AVR_PERIPHERALS_SENDER_H
#define FRONTENDS_AVR_PERIPHERALS_SENDER_H

#include "frontends/avr/peripherals/ports.h"
#include "frontends/avr/peripherals/uart.h"

/* Frames that were lost, and are still to be reported. */
struct losses {
    uint64_t count;
    int64_t first_ns;
};

struct sender {
    struct avr_core *core;
    struct ports *ports;
    struct uarts *uarts;
    struct alarm alarm;
    bool has_receiver; /* some receiver is enabled */
    struct losses overruns, lost_in_sleep;

    /* The frame on the line. */
    struct uart *uart; /* that it goes to; NULL while the line is idle */
    struct frame_format format;
    uint8_t byte;
    unsigned half_bits; /* from its start to the alarm */
    int64_t began_ns;
    double bit_ns;
    bool met_sleep;
};

void sender_attach(struct sender *sender, struct ports *ports, struct uarts *uarts);
/* Begins to send, if the line is idle and something has come. */
void sender_poll(struct sender *sender);
/* The UART that later bytes would go to; NULL if none listens, or none can come. */
const struct uart *sender_target(const struct sender *sender);
/* The RXD of the first UART, unless that is wired to the display. None for the other UARTs. */
struct gpio sender_pin(const struct sender *sender, const struct uart *uart);

#endif
