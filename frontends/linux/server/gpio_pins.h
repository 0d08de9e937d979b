/* The computer's GPIO pins as electrical things: what drives each, and where it is wired to. */
#ifndef FRONTENDS_LINUX_SERVER_GPIO_PINS_H
#define FRONTENDS_LINUX_SERVER_GPIO_PINS_H

#include "frontends/mcu/wiring.h"

#include <segsim/mcu.h>

enum {
    USUAL_GPIO_PINS = 64,
    MAX_GPIO_PINS = 256,
};

/* Levels are SEGSIM_LOW, SEGSIM_HIGH or SEGSIM_FLOATING. */
struct gpio_pin {
    int drive, bias; /* the program's; gpio_pins_settle() gives them effect */
    int level;       /* all things considered */
    int put;         /* what the board's pin was last given */
    int line;        /* by which the scenario and the buttons know it; or -1 */
    const struct wire *wire;
    bool has_supply, is_supplying;
};

struct gpio_pins {
    struct wiring wiring;
    unsigned count; /* 0 until they are started */
    struct gpio_pin at[MAX_GPIO_PINS];
    char name[16];
    bool has_noted_output, has_noted_input;
    char note[200]; /* for the user, until whoever prints it empties it */
};

/* The pins are all zero before this, and the wiring can be parsed after it. */
void gpio_pins_init(struct gpio_pins *pins, segsim_board *board);
/* As a segsim_namer. */
const char *gpio_pins_name(struct gpio_pins *pins, enum segsim_mcu_part part, const char *name,
                           struct error *error);
/* Once the wiring and the scenario are read. Every pin is an input, so switched supplies go off. */
void gpio_pins_start(struct gpio_pins *pins);
/* Carries what has changed to the board, and finds and reports each pin's level. */
void gpio_pins_settle(struct gpio_pins *pins);
/* Whether a GPIO is that chip's CE, which the SPI controller then is not. */
bool gpio_pins_enable(const struct gpio_pins *pins, size_t chip);

/* Each leaves a note, once, if the program uses a pin that the user has joined to nothing. */
void gpio_pins_note_output(struct gpio_pins *pins, unsigned number);
void gpio_pins_note_input(struct gpio_pins *pins, unsigned number);

#endif
