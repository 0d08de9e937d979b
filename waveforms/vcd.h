/*
 * Writes a Value Change Dump (IEEE 1364) through a fixed buffer. It carries no date, so that two
 * runs give the same bytes.
 */
#ifndef WAVEFORMS_VCD_H
#define WAVEFORMS_VCD_H

#include "support/units.h"

#include <stdio.h>
#include <string.h>

enum {
    VCD_BUFFER_BYTES = 1 << 18,
    /* So many of the latest bytes are always still in the buffer, for vcd_insert(). */
    VCD_HELD_BYTES = 1 << 13,
    /* The most bytes that may be written after one vcd_room() or vcd_begin(). */
    VCD_BLOCK_BYTES = 1 << 13,
    VCD_CHANGE_BYTES = 24,
    VCD_FOUR_DIGITS = 10000,
    VCD_TAIL_RANGE = VCD_FOUR_DIGITS * VCD_FOUR_DIGITS,
};

/* A signal's identifier code and the newline after it. */
struct vcd_signal {
    char text[7];
    uint8_t length;
};

/* What time stamps are made from. A loop that writes many is quicker with a copy of its own. */
struct vcd_stamps {
    int64_t tick_ns;
    int64_t last_tick;
    /* What successive time stamps share: all but their last eight digits. */
    int64_t head_tick;
    char head_text[16];
    size_t head_length;
};

struct vcd {
    FILE *stream;
    int write_error; /* errno of the first failure, after which output is dropped */
    struct vcd_stamps stamps;
    char four_digits[VCD_FOUR_DIGITS][4];
    unsigned signal_count;
    uint64_t flushed; /* how many bytes have left the buffer */
    size_t used;
    char buffer[VCD_BUFFER_BYTES + VCD_HELD_BYTES + 2 * VCD_BLOCK_BYTES];
};

/* `tick_ns` is a power of ten from 1 ns to 1 s. */
void vcd_open(struct vcd *vcd, FILE *stream, int64_t tick_ns, const char *version);
void vcd_scope(struct vcd *vcd, const char *name);
void vcd_upscope(struct vcd *vcd);
/* A width of 0 declares a real. */
struct vcd_signal vcd_declare(struct vcd *vcd, const char *name, unsigned width);
void vcd_print(struct vcd *vcd, const char *text);
/*
 * Puts changes that are known only now at an earlier time: after the first time stamp that lies at
 * or after `position`, and within the last VCD_HELD_BYTES. Without such a stamp they go at
 * the end. Returns their position. `length` is at most VCD_BLOCK_BYTES.
 */
uint64_t vcd_insert(struct vcd *vcd, uint64_t position, const char *text, size_t length);
/* Writes what is left. The stream stays open. */
void vcd_close(struct vcd *vcd);

/* The slow paths of the inline functions below. */
void vcd_flush(struct vcd *vcd);
char *vcd_put_whole_stamp(struct vcd_stamps *stamps, char *out, int64_t tick);

/* How many bytes the dump has so far. */
static inline uint64_t vcd_position(const struct vcd *vcd)
{
    return vcd->flushed + vcd->used;
}

/* Returns where the next text goes. Hand its end to vcd_end(). */
static inline char *vcd_room(struct vcd *vcd)
{
    if (vcd->used >= VCD_BUFFER_BYTES + VCD_HELD_BYTES)
        vcd_flush(vcd);
    return vcd->buffer + vcd->used;
}

/* Writes a time stamp at `out`, unless it equals the last one, and returns its end. */
static inline char *vcd_put_time(const struct vcd *vcd, struct vcd_stamps *stamps, char *out,
                                 int64_t time_ns)
{
    /* A division is slow. If the test were for 1 exactly, gcc would drop it and always divide. */
    const int64_t tick = stamps->tick_ns > 1 ? time_ns / stamps->tick_ns : time_ns;
    const uint64_t tail = (uint64_t)(tick - stamps->head_tick);
    if (tick == stamps->last_tick)
        return out;
    stamps->last_tick = tick;
    if (tail >= VCD_TAIL_RANGE) {
        /* The address of the caller's copy is not passed on, so that it can stay in registers. */
        struct vcd_stamps renewed = *stamps;
        out = vcd_put_whole_stamp(&renewed, out, tick);
        *stamps = renewed;
        return out;
    }
    char *digits = out + stamps->head_length;
    memcpy(out, stamps->head_text, sizeof stamps->head_text);
    memcpy(digits, vcd->four_digits[(uint32_t)tail / VCD_FOUR_DIGITS], 4);
    memcpy(digits + 4, vcd->four_digits[(uint32_t)tail % VCD_FOUR_DIGITS], 4);
    digits[8] = '\n';
    return digits + 9;
}

/* Returns where the changes at `time_ns` go. */
static inline char *vcd_begin(struct vcd *vcd, int64_t time_ns)
{
    return vcd_put_time(vcd, &vcd->stamps, vcd_room(vcd), time_ns);
}

static inline void vcd_end(struct vcd *vcd, const char *end)
{
    vcd->used = (size_t)(end - vcd->buffer);
}

/* Each writes one change of at most VCD_CHANGE_BYTES at `out`, and returns its end. */

static inline char *vcd_put_bit(char *out, struct vcd_signal signal, enum logic level)
{
    *out = "01z"[level];
    memcpy(out + 1, &signal, sizeof signal);
    return out + 1 + signal.length;
}

char *vcd_put_microvolts(char *out, struct vcd_signal signal, int64_t uv);
char *vcd_put_byte(char *out, struct vcd_signal signal, uint8_t value);

#endif
