/* The events of a board, and the listeners that subscribe to them (the observer pattern). */
#ifndef SIM_EVENTS_EVENTS_H
#define SIM_EVENTS_EVENTS_H

#include "core/chip.h"

struct dc_stress;
struct display;
struct i2c_clocking;
struct i2c_clocks;
struct readings;

/* Any of the functions may be NULL. */
struct listener {
    void *context;
    void (*bus_event)(void *context, const struct bus_event *event);
    /* After the bus event of a STOP, a repeated START or the rise of a CE. */
    void (*transfer_ended)(void *context, int64_t now_ns);
    /* An on-chip controller has taken a write, which `explained` has described. */
    void (*register_written)(void *context, const struct chip *chip, struct register_write write);
    /* A chip has decoded the current byte, and the phrase says what it meant. */
    void (*explained)(void *context, const struct chip *chip, const struct phrase *phrase);
    /* The controller has driven a wire of I2C. With such a listener, no edge of I2C is skipped. */
    void (*i2c_changed)(void *context, int64_t now_ns);
    /*
     * Optional. If every listener with `i2c_changed` has this too, it replaces those calls for the
     * clocks that are about to take the fast path. No other event falls between them.
     */
    void (*i2c_clocked)(void *context, const struct i2c_clocking *clocking,
                        const struct i2c_clocks *clocks);
    /*
     * The wires of a bus may have changed, and with them a decoder's registers. With such a
     * listener, no edge of SPI is skipped.
     */
    void (*bus_changed)(void *context, int64_t now_ns);
    /* Any logic pin may have changed, or due_ns has come. */
    void (*pins_changed)(void *context, int64_t now_ns);
    int64_t due_ns;
    /* A chip's supplies, clock or settings may have changed. */
    void (*chips_changed)(void *context, int64_t now_ns);
    /* All displays that were due have been advanced, and at least one meter has a new reading. */
    void (*scene_measured)(void *context, int64_t now_ns);
    /* A line of the microcontroller may have changed, or a byte has passed its serial port. */
    void (*mcu_changed)(void *context, int64_t now_ns);
    /* RST, CLK or SYNC has been driven from outside. */
    void (*pin_driven)(void *context, const struct chip *chip);
    /* A display's outputs may have changed. With such a listener, no slot is skipped. */
    void (*sampled)(void *context, const struct display *display);
    /*
     * Optional. If every listener with `sampled` has this too, it replaces those calls while the
     * drive period that has just begun repeats unchanged.
     */
    void (*repeated)(void *context, const struct display *display, int64_t until_ns);
    void (*measured)(void *context, const struct display *display, const struct readings *readings);
    void (*stressed)(void *context, const struct display *display, const struct dc_stress *stress);
};

#define MAX_LISTENERS 16

/* The listeners of each event, newest first. Each list ends with NULL. */
struct events {
    const struct listener *bus_event[MAX_LISTENERS + 1], *explained[MAX_LISTENERS + 1],
        *i2c_changed[MAX_LISTENERS + 1], *bus_changed[MAX_LISTENERS + 1],
        *pins_changed[MAX_LISTENERS + 1], *chips_changed[MAX_LISTENERS + 1],
        *scene_measured[MAX_LISTENERS + 1], *mcu_changed[MAX_LISTENERS + 1],
        *pin_driven[MAX_LISTENERS + 1], *sampled[MAX_LISTENERS + 1], *repeated[MAX_LISTENERS + 1],
        *measured[MAX_LISTENERS + 1], *stressed[MAX_LISTENERS + 1],
        *register_written[MAX_LISTENERS + 1], *transfer_ended[MAX_LISTENERS + 1],
        *i2c_clocked[MAX_LISTENERS + 1];
    /* Those with `i2c_changed` that lack `i2c_clocked`. */
    const struct listener *each_i2c_edge[MAX_LISTENERS + 1];
};

/* The caller keeps the listener alive, and does not change its functions while it listens. */
void events_listen(struct events *events, const struct listener *listener);
/* Does nothing for one that is not listening. */
void events_leave(struct events *events, const struct listener *listener);

#define EVENTS_WANT(events, event) ((events)->event[0] != NULL)
#define EVENTS_NOTIFY(events, event, ...)                                                          \
    for (const struct listener *const *to = (events)->event; *to; to++)                            \
    (*to)->event((*to)->context, __VA_ARGS__)

static inline bool events_take_repeats(const struct events *events)
{
    for (const struct listener *const *to = events->sampled; *to; to++)
        if (!(*to)->repeated)
            return false;
    return true;
}

static inline int64_t events_due_ns(const struct events *events)
{
    int64_t due_ns = NEVER;
    for (const struct listener *const *to = events->pins_changed; *to; to++)
        due_ns = earlier(due_ns, (*to)->due_ns);
    return due_ns;
}

#endif
