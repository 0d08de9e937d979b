/* The microcontroller as the board knows it. Whoever runs the firmware simulates the rest. */
#ifndef SIM_MCU_STATE_H
#define SIM_MCU_STATE_H

#include "sim/bus/pins.h"
#include "support/text.h"

#include <segsim/mcu.h>

enum {
    MAX_NAMED_LINES = 64,
    MAX_WIRES = 192, /* CE, RST, CLK and both supplies of 32 chips, and the buses */
    MAX_LINES = MAX_NAMED_LINES + MAX_WIRES,
    MAX_BUTTONS = 16,
    MAX_STUBS = 256,
    SERIAL_BYTES = 1 << 16,
};

/* One pin of the microcontroller, with all that drives it. */
struct line {
    char name[CHIP_NAME_SIZE];
    bool is_analog;
    bool is_named; /* by a scenario, a button or a program, and not only by a wire */

    /* From outside. */
    enum logic input, pull;
    int64_t input_uv;
    bool has_outside_driver; /* a button or a statement is going to drive it */
    char *driver_file;       /* where the first of those stands, or NULL */
    size_t driver_line;

    /* From the microcontroller. */
    enum logic output, own_pull;
    bool is_with_peripheral;
    bool is_resolved;        /* the board finds its level, and nobody reports it */
    const struct wire *wire; /* its first, or NULL; one to a supply only if it has no other */

    bool has_level; /* it has been reported or resolved */
    enum logic level;
};

/* From a line to a pin or a supply of the chips. */
struct wire {
    struct pin pin;
    unsigned line;
    bool only_listens; /* MISO */
    int32_t supply_uv; /* of a supply, while the line drives high */
    enum logic level;  /* that the pin was last given */
    bool is_stale;     /* a peripheral has driven the pin since */
};

struct button {
    char name[CHIP_NAME_SIZE];
    char key[2];
    unsigned line;
    enum logic active;
    bool is_pressed;
    int64_t released_ns;
};

struct mcu {
    struct pins *pins;
    bool is_there;
    segsim_namer *name;
    segsim_notifier *notify;
    void *context;
    const char *file_being_read; /* of a scenario, or NULL */

    unsigned line_count, named_count, wire_count, button_count, stub_count;
    struct line lines[MAX_LINES];
    struct wire wires[MAX_WIRES];
    struct button buttons[MAX_BUTTONS];
    struct stub {
        uint32_t address, value;
    } stubs[MAX_STUBS];

    bool uses_serial_input;
    struct text serial_input; /* from `taken` on, it is still to be received */
    size_t taken;
    uint8_t last_taken;
    struct text serial_output; /* the latest, as far as no expectation has used it */
};

static inline bool wire_is_supply(const struct wire *wire)
{
    return wire->pin.name == PIN_VDD || wire->pin.name == PIN_VLCD;
}

/* Tells the dump, and any expectation that is watching. */
static inline void mcu_announce_change(const struct mcu *mcu)
{
    EVENTS_NOTIFY(mcu->pins->time->events, mcu_changed, timeline_now_ns(mcu->pins->time));
}

#endif
