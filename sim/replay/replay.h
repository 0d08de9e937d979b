/*
 * Plays recorded levels onto the board's pins. The recorded wires already hold the real chips'
 * answers, so the modelled chips only listen.
 */
#ifndef SIM_REPLAY_REPLAY_H
#define SIM_REPLAY_REPLAY_H

#include "sim/bus/pins.h"
#include "sim/replay/comparison.h"

enum {
    MAX_REPLAY_WIRES = 64
};

/* A recorded wire, and the pin that it is. MISO is PIN_SDIO beside a PIN_MOSI. */
struct replay_wire {
    struct pin pin;
    enum logic level;
};

/* The recorded external clock. It is continued after the recording ends, as the real one was. */
struct replay_clock {
    int64_t first_ns, last_ns;
    int64_t cycles;
};

/* To start, zero it and set `pins`. */
struct replay {
    struct pins *pins;
    struct replay_wire wires[MAX_REPLAY_WIRES];
    unsigned count;
    bool started;
    struct replay_clock clock;
    struct comparison comparison;
};

/* A bit for each wire. */
struct replay_step {
    uint64_t high, floating, unknown;
};

/* The index of the wire that is this pin of any chip, or SIZE_MAX. */
size_t replay_find_wire(const struct replay *replay, enum pin_name name);
void replay_begin(struct replay *replay, int64_t resolution_ns);
void replay_levels(struct replay *replay, const struct replay_step *step);
void replay_continue_clock(struct replay *replay);

#endif
