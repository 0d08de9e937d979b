/* A USART's receiver: its buffer of two, the shift register behind that, RXC and DOR. */
#ifndef FRONTENDS_AVR_PERIPHERALS_RECEIVER_H
#define FRONTENDS_AVR_PERIPHERALS_RECEIVER_H

#include "frontends/avr/cpu/core.h"

#include <avr_uart.h>

enum {
    RECEIVER_BUFFER = 2
};

struct receiver {
    struct avr_core *core;
    const avr_uart_t *registers;
    unsigned count;
    struct received {
        uint8_t byte;
        bool follows_loss;
    } frames[RECEIVER_BUFFER + 1];
    bool has_lost; /* a frame was lost since the last one that was stored */
    bool was_read; /* ever */
    uint64_t overruns;
};

void receiver_attach(struct receiver *receiver, struct avr_core *core, const avr_uart_t *registers);
bool receiver_is_enabled(const struct receiver *receiver);
/* Call at the start bit, and at the middle of the stop bit. */
void receiver_begin_frame(struct receiver *receiver);
void receiver_end_frame(struct receiver *receiver, uint8_t byte);

#endif
