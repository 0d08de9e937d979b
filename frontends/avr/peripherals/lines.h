/* Joins the board's lines, which scenarios and buttons work, to the AVR's pins. */
#ifndef FRONTENDS_AVR_PERIPHERALS_LINES_H
#define FRONTENDS_AVR_PERIPHERALS_LINES_H

#include "frontends/avr/peripherals/analog.h"

struct lines {
    struct ports *ports;
    struct analog *analog;
    size_t count;
    struct gpio_line {
        int number; /* on the board */
        struct gpio gpio;
        int reported;
    } list[MAX_PORTS * 8];
    uint8_t pins[MAX_PORTS]; /* that have a line of either kind */
    bool cause_is_outside;   /* so the board is at the time of the change already */
};

/* Call after power-on. It takes the lines that the board has by then. */
void lines_attach(struct lines *lines, struct ports *ports, struct analog *analog);
/* What is put on a line from outside has changed. */
void lines_follow(struct lines *lines, int number);
bool lines_have(const struct lines *lines, struct gpio gpio);

#endif
