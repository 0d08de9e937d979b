/* The I/O ports. */
#ifndef FRONTENDS_AVR_PERIPHERALS_PORTS_H
#define FRONTENDS_AVR_PERIPHERALS_PORTS_H

#include "frontends/avr/cpu/core.h"

/* Who may put a level in the place of a bit of PORTx. The later one wins. */
enum overrider {
    BY_USI,
    BY_TIMER,
    OVERRIDER_COUNT,
};

/* Levels on an input that are modelled here. The later one wins; a scenario's level beats both. */
enum input_source {
    FROM_SERIAL_LINE,
    FROM_VOLTAGE,
    INPUT_SOURCE_COUNT,
};

struct port {
    struct avr_core *core;
    struct ports *ports;
    const avr_ioport_t *registers; /* NULL if the part lacks this one */
    const struct port_lines *lines;
    struct pin_levels inputs[INPUT_SOURCE_COUNT];
    uint8_t was_with_peripheral;

    /* A reset clears the rest. */
    struct pin_levels overrides[OVERRIDER_COUNT];
    uint8_t with_peripheral; /* pins whose wires the TWI or the SPI drives itself */
    uint8_t open_drain;      /* the USI's, in two-wire mode */
    uint8_t levels;          /* a pin that nothing drives keeps its last level */
    uint8_t held;            /* pins that something drives or pulls */
};

struct ports {
    struct avr_core *core;
    struct port list[GPIO_PORTS];
    struct listeners on_change; /* of a pin's level */
};

void ports_attach(struct ports *ports, struct avr_core *core);

/* All of these pass over a GPIO that is none. */

bool ports_is_output(const struct ports *ports, struct gpio gpio);
/* By the CPU or by the scenario, whatever voltage the pin is given. */
bool ports_is_forced(const struct ports *ports, struct gpio gpio);
/* LOGIC_FLOATING if nothing drives the pin. */
enum logic ports_level(const struct ports *ports, struct gpio gpio);
/* As its input buffer has it. */
static inline bool ports_is_high(const struct ports *ports, struct gpio gpio)
{
    return gpio.port && bit(ports->list[gpio.port - 'A'].levels, gpio.bit);
}
/* Looks at the board, whose chips may have changed the pin since. */
void ports_sense(struct ports *ports, struct gpio gpio);
/* LOGIC_FLOATING lets go. */
void ports_put(struct ports *ports, struct gpio gpio, enum input_source source, enum logic level);

/* These three take effect at the next update. LOGIC_FLOATING ends an override. */
void ports_override(struct ports *ports, struct gpio gpio, enum overrider who, enum logic level);
void ports_hand_over(struct ports *ports, struct gpio gpio, bool to_peripheral);
void ports_set_open_drain(struct ports *ports, struct gpio gpio, bool is_open_drain);
/* Brings the port that has this pin, and its wires, up to date. */
void ports_update(struct ports *ports, struct gpio gpio);

#endif
