/* The I/O ports, and the wires from their pins to the board's. */
#ifndef FRONTENDS_AVR_PERIPHERALS_PORTS_H
#define FRONTENDS_AVR_PERIPHERALS_PORTS_H

#include "frontends/avr/peripherals/bus_clock.h"
#include "frontends/mcu/activity.h"

enum {
    MAX_PORTS = 'L' - 'A' + 1
};

/* Who may put a level in the place of a bit of PORTx. The later one wins. */
enum overrider {
    BY_USI,
    BY_TIMER,
    OVERRIDER_COUNT,
};

/* What may put a level on an input from outside. The later one wins, and each over the pull-up. */
enum outsider {
    FROM_RESISTOR,
    FROM_SERIAL_LINE,
    FROM_VOLTAGE,
    FROM_LINE,
    OUTSIDER_COUNT,
};

/* What a reset of the CPU leaves as it is. */
struct outside {
    uint8_t holds[OUTSIDER_COUNT], highs[OUTSIDER_COUNT];
    uint8_t held, high;            /* by all of them together */
    uint8_t switches, switched_on; /* pins that supplies hang on */
};

struct port {
    struct ports *ports;
    const avr_ioport_t *registers; /* NULL if the part lacks this one */
    uint8_t wired;
    struct outside outside;
    uint8_t ever_lent;
    uint8_t overridden[OVERRIDER_COUNT], override[OVERRIDER_COUNT];
    uint8_t lent;    /* pins whose wires a peripheral drives itself */
    uint8_t stale;   /* pins whose wires may not be as the port left them */
    uint8_t levels;  /* a pin that nothing drives keeps its last level */
    uint8_t written; /* pins that PORTx and DDRx last pulled low */
    uint8_t held;    /* pins that something drives */
};

struct ports {
    struct avr_core *core;
    const struct wiring *wiring;
    struct player *player;
    struct port list[MAX_PORTS];
    enum logic driven[MAX_WIRES]; /* what each wire has been given */
    struct activity activity;
    struct listeners on_change; /* of a pin's level */
};

void ports_attach(struct ports *ports, struct avr_core *core, const struct wiring *wiring,
                  struct player *player);

/* All of these pass over a GPIO that is none. */

bool ports_is_output(const struct ports *ports, struct gpio gpio);
/* By the CPU or by a line, whatever voltage the pin is given. */
bool ports_is_forced(const struct ports *ports, struct gpio gpio);
/* LOGIC_FLOATING if nothing drives the pin. */
enum logic ports_level(const struct ports *ports, struct gpio gpio);
/* As its input buffer has it. */
bool ports_is_high(const struct ports *ports, struct gpio gpio);
/* Looks at the board, whose chips may have changed the pin since. */
void ports_sense(struct ports *ports, struct gpio gpio);

/* LOGIC_FLOATING lets go. */
void ports_put(struct ports *ports, struct gpio gpio, enum outsider who, enum logic level);

/* These three take effect at the next update. LOGIC_FLOATING ends an override. */
void ports_override(struct ports *ports, struct gpio gpio, enum overrider who, enum logic level);
void ports_lend(struct ports *ports, struct gpio gpio, bool lent);
void ports_toggle(struct ports *ports, struct gpio gpio);
/* Brings the port that has this pin, and its wires, up to date. */
void ports_update(struct ports *ports, struct gpio gpio);

#endif
