/* Where each bit of display data lands in the RAM. It is found by probing the chip's decoder. */
#ifndef SIM_CHIPS_LAYOUT_H
#define SIM_CHIPS_LAYOUT_H

#include "sim/chips/chip_copy.h"

enum {
    MAX_RUN_BYTES = 44,
    NO_ROW = UINT8_MAX,
};

struct ram_bit {
    uint8_t row, column;
};

/* The display data of one transfer. */
struct ram_run {
    struct script header;
    size_t count;
    struct ram_bit bits[MAX_RUN_BYTES][8]; /* from bit 0 */
};

/*
 * Probes a transfer of at most `limit` bytes that starts at pointer value `place`. The run ends
 * before the first byte that raises a warning or reaches no new bit.
 */
void layout_probe(const struct chip_copy *started, unsigned place, size_t limit,
                  struct ram_run *run);
void layout_read(const struct ram_run *run, const uint64_t ram[MAX_COMS], uint8_t *bytes);
void layout_write(const struct ram_run *run, const uint8_t *bytes, uint64_t ram[MAX_COMS]);

#endif
