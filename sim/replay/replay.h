/*
 * Plays a capture into the board. The recorded wires already hold the real chips' answers, so the
 * modelled chips only listen, and what they would have answered is compared.
 */
#ifndef SIM_REPLAY_REPLAY_H
#define SIM_REPLAY_REPLAY_H

#include "sim/pins.h"
#include "waveforms/capture/capture.h"

/* A recorded wire, and the pin that it is. MISO is PIN_SDIO beside a PIN_MOSI. */
struct replay_wire {
    struct pin pin;
    enum logic level;
};

/* The recorded external clock, which goes on after the recording as it did on the bench. */
struct replay_clock {
    int64_t first_ns, last_ns;
    int64_t cycles;
};

struct replay {
    struct segsim_board *board;
    struct capture *capture;
    struct replay_wire wires[CAPTURE_MAX_SELECTED]; /* as capture->selected */
    struct text notes;                              /* what was assumed, a line for each */

    const struct capture_step *step; /* read but not yet played */
    int64_t origin_ns;
    bool started;
    uint64_t cut_frames; /* CE wires whose first frame began before the recording */
    struct replay_clock clock;
    unsigned address_bits;
    bool in_transfer;
};

struct replay_options {
    const char *const *maps; /* "scl=D0,sda=D1"; ends with NULL */
    unsigned address_bits;   /* 7, 8, or 0 to work it out */
};

/* Errors are the board's. `replay` has its board and its open capture, and is otherwise zero. */
bool replay_prepare(struct replay *replay, const struct replay_options *options);
/* Plays up to until_ns, or some thousands of steps. */
bool replay_run(struct replay *replay, int64_t until_ns, bool *ended);

/* channels.c */
bool replay_map_channels(struct replay *replay, const char *const *maps);
/* The index of the wire that is this pin of any chip, or SIZE_MAX. */
size_t replay_find_wire(const struct replay *replay, enum pin_name name);

/* levels.c */
void replay_first_levels(struct replay *replay, const struct capture_step *step);
void replay_levels(struct replay *replay, const struct capture_step *step);
void replay_continue_clock(struct replay *replay);

/* table.c */
bool replay_choose_address_bits(struct replay *replay);
bool replay_symbol(struct replay *replay, const struct capture_step *step);

#endif
