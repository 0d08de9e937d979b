/* The sequence of transfers that starts a chip in a mode, fills its RAM and switches it on. */
#ifndef SIM_CHIPS_SEQUENCE_H
#define SIM_CHIPS_SEQUENCE_H

#include "sim/chips/layout.h"
#include "support/text.h"

enum {
    MAX_RUNS = 6,
    /* What Arduino's Wire buffer and an SMBus block hold. */
    SHORT_TRANSFER_BYTES = 32,
    MAX_SEQUENCE_TRANSFERS = START_UP_TRANSFERS + MAX_RUNS + 1,
};

struct sequence {
    struct start_up start_up;
    struct drive drive; /* the chip's settings after the last transfer */
    /* If some bit cannot be written in the wanted mode, the RAM is filled in the next wider one. */
    bool fills_in_other_mode;
    size_t run_count;
    struct ram_run runs[MAX_RUNS]; /* they may overlap */
};

/*
 * The runs cover all that one long transfer would, and the SEGs that `wanted` has for each COM.
 * NULL means every element of the mode. Returns false if the chip has no such mode.
 */
bool sequence_make(struct sequence *sequence, const struct chip *chip, const struct mode *mode,
                   const uint64_t *wanted);
/* Makes the transfers for these contents of the RAM, and returns how many there are. */
size_t sequence_transfers(const struct sequence *sequence, const uint64_t ram[MAX_COMS],
                          struct script transfers[MAX_SEQUENCE_TRANSFERS]);
/* Adds a transfer's bits, with a space before each word as the chip will take them. */
void script_spell(const struct script *script, const struct chip *chip, struct text *text);

#endif
