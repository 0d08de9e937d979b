/*
 * The decoded bytes of the buses in a dump. A byte is known only when its last bit has passed, so
 * its value is inserted where it began. Between bytes the signals float.
 */
#ifndef SIM_RECORD_DUMP_BYTES_H
#define SIM_RECORD_DUMP_BYTES_H

#include "sim/record/signals.h"

struct dump_bytes {
    struct vcd *vcd;
    struct byte_lane {
        /* The changes of all eight signals, to 'z' and to the last byte. */
        char floating[BYTE_BITS * VCD_CHANGE_BYTES], driven[BYTE_BITS * VCD_CHANGE_BYTES];
        size_t length;
        uint8_t level_at[BYTE_BITS]; /* where each bit's level is in those texts */
        uint64_t began;              /* the position in the dump from which a byte is under way */
    } lanes[DECODED_BUSES];
};

/* Writes that no byte is on either bus. */
void dump_bytes_begin(struct dump_bytes *bytes, struct vcd *vcd, const struct signals *signals);
void dump_bytes_take(struct dump_bytes *bytes, const struct bus_event *event);

#endif
