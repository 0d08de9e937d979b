/* The computer's GPIO pins, joined to the board's lines. */
#ifndef FRONTENDS_LINUX_SERVER_GPIO_PINS_H
#define FRONTENDS_LINUX_SERVER_GPIO_PINS_H

#include "support/error.h"
#include "support/text.h"

#include <segsim/wiring.h>

enum {
    USUAL_GPIO_PINS = 64,
    MAX_GPIO_PINS = 256,
};

/* Levels are SEGSIM_LOW, SEGSIM_HIGH or SEGSIM_FLOATING. */
struct gpio_pin {
    int drive, bias; /* the program's; gpio_pins_settle() gives them effect */
    int level;       /* all things considered */
    int line;        /* the board's, or -1 */
    int recorded;    /* the drive that the board has recorded, to find the wires */
};

/* All zero but for the board at first. */
struct gpio_pins {
    segsim_board *board;
    unsigned count; /* 0 until they are started */
    struct gpio_pin at[MAX_GPIO_PINS];
    char name[16];
    bool has_noted_output, has_noted_input;
    char note[200]; /* for the user, until whoever prints it empties it */
};

/* As a segsim_namer. */
const char *gpio_pins_name(struct gpio_pins *pins, enum segsim_mcu_part part, const char *name);
/* Once the wiring and the scenario are read. Every pin is an input. */
void gpio_pins_start(struct gpio_pins *pins);
/* Carries what has changed to the board, and finds each pin's level. */
void gpio_pins_settle(struct gpio_pins *pins);
void gpio_pins_report_read(const struct gpio_pins *pins, unsigned number);

/* Each leaves a note, once, if the program uses a pin that the user has joined to nothing. */
void gpio_pins_note_output(struct gpio_pins *pins, unsigned number);
void gpio_pins_note_input(struct gpio_pins *pins, unsigned number);

#endif
