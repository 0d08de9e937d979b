/*
 * The decoded bytes of the buses in a dump. A byte is known only when its last bit has passed, so
 * its value is inserted where it began. The signals float outside a transfer, and for a moment
 * between two equal bytes, which would otherwise look like one.
 */
#ifndef SIM_RECORD_DUMP_BYTES_H
#define SIM_RECORD_DUMP_BYTES_H

#include "sim/record/signals.h"

struct byte_lane {
    const struct vcd_signal *signals;
    bool floats;
    unsigned value;
    uint64_t began; /* the position in the dump from which the next byte is under way */
};

struct dump_bytes {
    struct vcd *vcd;
    struct byte_lane lanes[DECODED_BUSES];
};

/* Writes that no byte is on either bus. `bytes` is zeroed. */
void dump_bytes_begin(struct dump_bytes *bytes, struct vcd *vcd, const struct signals *signals);
void dump_bytes_take(struct dump_bytes *bytes, const struct bus_event *event);
/* Ends the last byte of a transfer that is still open. */
void dump_bytes_end(struct dump_bytes *bytes);

#endif
