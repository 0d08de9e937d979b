/* The state of a replay: which channel is which pin, and how far the capture has been played. */
#ifndef FRONTENDS_REPLAY_REPLAY_H
#define FRONTENDS_REPLAY_REPLAY_H

#include "waveforms/capture/capture.h"

#include <segsim/scenario.h>
#include <segsim/traffic.h>

/* On four-wire SPI, which has a SEGSIM_PIN_MOSI, MISO is SEGSIM_PIN_SDIO. */
struct wired_pin {
    enum segsim_pin name;
    size_t chip;
};

struct table_state {
    size_t chip;     /* whose CE an SPI table has */
    int64_t gap_ns;  /* a longer one ends a transfer; 0 if the table itself says where */
    int64_t last_ns; /* of the step before */
    uint8_t address; /* as it was on the wire */
    bool in_transfer, has_skipped;
};

struct capture_replay {
    segsim_board *board;
    struct capture *capture;
    struct wired_pin pins[CAPTURE_MAX_SELECTED]; /* as capture->selected */
    segsim_scenario *preset;                     /* or NULL */

    bool has_begun;                  /* the capture itself, after any preset */
    const struct capture_step *step; /* read but not yet played */
    int64_t origin_ns;
    uint64_t cut_frames; /* CE wires whose first frame began before the recording */
    unsigned address_bits;
    struct table_state table;
};

#endif
