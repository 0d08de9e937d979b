/*
 * Plays recorded levels onto the board's pins. The recorded wires already hold the real chips'
 * answers, so the modelled chips only listen.
 */
#ifndef SIM_REPLAY_REPLAY_H
#define SIM_REPLAY_REPLAY_H

#include "sim/bus/pins.h"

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
    struct listener listener;
    struct replay_answers {
        const bool *reads_unrecorded;
        const struct chip *preset; /* one that was addressed before the recording, or NULL */
        bool has_traffic;          /* for any chip */
        bool has_answered[MAX_CHIPS];
        bool unanswered; /* the recorded chip took no part in the transfer under way */
    } answers;
};

/* A bit for each wire. */
struct replay_step {
    uint64_t high, floating, unknown;
};

/* Sets *reads_unrecorded if the recording lacks the wire that the chips answer on. */
void replay_begin(struct replay *replay, int64_t resolution_ns, bool *reads_unrecorded);
void replay_levels(struct replay *replay, const struct replay_step *step);
/* Continues the clock, and raises a note if the chips were addressed only by a preset. */
void replay_end(struct replay *replay);

#endif
