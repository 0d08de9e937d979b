/* What the microcontroller's pins and buses have been doing, to say why a chip heard none of it. */
#ifndef FRONTENDS_MCU_ACTIVITY_H
#define FRONTENDS_MCU_ACTIVITY_H

#include "frontends/mcu/gpio_map.h"
#include "support/text.h"

/* A bus peripheral. Its pins are those that it last used. */
struct bus_activity {
    uint64_t bytes, wired_bytes; /* all that it has sent, and those that reached the board */
    struct gpio clock, data;
};

/* All zero at first. */
struct activity {
    struct pin_activity {
        uint64_t edges;
        int64_t last_ns;
    } pins[GPIO_PORTS][GPIO_PINS];
    struct bus_activity i2c, spi;
    uint8_t i2c_address; /* the first that was sent, or 0 */
};

/* Firmware has changed these pins of a port. */
void activity_note(struct activity *activity, char port, unsigned changed, int64_t now_ns);
/* Raises wrong-pins, and returns true, if it shows where the traffic for a silent chip went. */
bool activity_report_wrong_pins(const struct activity *activity, const struct gpio_map *gpios,
                                size_t chip);
/* The same for a bit-banged chip that heard something, but was not set up: its wires may be
 * crossed. */
void activity_report_crossed_wires(const struct activity *activity, const struct gpio_map *gpios);
/* Whether I2C traffic on a board without those wires was for something other than a display. */
bool activity_lacks_device(const struct activity *activity, const struct gpio_map *gpios);

#endif
