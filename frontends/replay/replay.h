/* Plays a logic-analyser capture into a board. */
#ifndef FRONTENDS_REPLAY_REPLAY_H
#define FRONTENDS_REPLAY_REPLAY_H

#include "frontends/common/board_error.h"
#include "waveforms/capture/capture.h"

#include <segsim/scenario.h>
#include <segsim/traffic.h>

/* On four-wire SPI, which has a SEGSIM_PIN_MOSI, MISO is SEGSIM_PIN_SDIO. */
struct wired_pin {
    enum segsim_pin name;
    size_t chip;
};

/* In place of 7 or 8 bits: the first of some bare bytes is data. */
#define NO_ADDRESS_BITS 1

struct table_state {
    size_t chip;         /* whose CE an SPI table has */
    int64_t gap_ns;      /* a longer one ends a transfer; 0 if the table itself says where */
    int64_t last_ns;     /* of the step before */
    int64_t earliest_ns; /* for the step that has been read, on the board's clock */
    uint8_t address;     /* as it was on the wire */
    unsigned word_bits;  /* on SPI, where a step does not say */
    bool is_refused;     /* the address was not acknowledged */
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

struct replay_options {
    const char *const *maps; /* "scl=D0,sda=D1"; ends with NULL */
    unsigned address_bits;   /* 7, 8, NO_ADDRESS_BITS, or 0 to work it out */
    unsigned word_bits;      /* or 0 */
    int64_t sample_millihz;  /* or 0 */
    const char *preset;      /* or NULL */
};

/*
 * Whether a chip takes words of any length, as an HT1621 does, in place of bytes. Only such a chip
 * has an RD pin. SEGSIM_ALL_CHIPS asks whether any does.
 */
static inline bool replay_takes_words(const struct capture_replay *replay, size_t chip)
{
    return segsim_has_pin(replay->board, SEGSIM_PIN_RD, chip);
}

/* player.c. Set `board`, and leave the rest zero. Close it either way, before the board. */
bool replay_open(struct capture_replay *replay, const char *path,
                 const struct replay_options *options, struct error *error);
void replay_close(struct capture_replay *replay);
/* Plays up to until_ns, or some thousands of steps. */
bool replay_run(struct capture_replay *replay, int64_t until_ns, bool *ended, struct error *error);

/* channels.c. Selects the channels of the capture that was opened from `path`. */
bool channels_map(struct capture_replay *replay, const char *path,
                  const struct replay_options *options, struct error *error);
/* The index of the wire that is this pin of any chip, or SIZE_MAX. */
size_t channels_find(const struct capture_replay *replay, enum segsim_pin name);

/*
 * decoding.c. Returns as segsim_find_wires(), whose list then has the channels by their indices. A
 * pipe `is_used_up` by this.
 */
int decoding_find_wires(struct capture_replay *replay, const char *path,
                        const struct replay_options *options, bool *is_used_up);

/* preset.c. The caller frees replay->preset, before the board. */
bool preset_load(struct capture_replay *replay, const char *path, struct error *error);
/* Runs it up to until_ns, or some statements further. A failed expectation is an error. */
bool preset_run(const struct capture_replay *replay, int64_t until_ns, bool *ended,
                struct error *error);
/* Call when the run is over, with or without a preset. An expectation not reached is an error. */
bool preset_end(const struct capture_replay *replay, struct error *error);

/* addresses.c. Sets replay->address_bits, unless the user has. */
bool addresses_choose_form(struct capture_replay *replay, struct error *error);
bool addresses_reach_chip(const segsim_board *board, unsigned address);
/* The byte that began the transfer on the wire. */
bool addresses_take(const struct capture_replay *replay, const struct capture_step *step,
                    uint8_t *byte, struct error *error);

/* word_size.c. Sets replay->table.word_bits, for SPI. */
bool word_size_choose(struct capture_replay *replay, struct error *error);

/* table.c. Checks that the board has the bus, and guesses what the table does not state. */
bool table_prepare(struct capture_replay *replay, const struct replay_options *options,
                   struct error *error);
void table_begin(const struct capture_replay *replay);
/* Call when a step has been read, before time passes up to it; and with NULL after the last. */
void table_before_step(struct capture_replay *replay, const struct capture_step *step);
bool table_play(struct capture_replay *replay, const struct capture_step *step,
                struct error *error);

#endif
