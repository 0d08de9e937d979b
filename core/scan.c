#include "core/scan.h"

/* First-half levels in twelfths of V_LCD. The selected COM is at 0 and a SEG that is on at 12. */
static const struct {
    uint8_t other_coms;
    uint8_t seg_off;
} first_half[] = {
    [BIAS_STATIC] = {0, 0},
    [BIAS_HALF] = {6, 0},
    [BIAS_THIRD] = {8, 4},
    [BIAS_QUARTER] = {9, 6},
};

/* The COMs that a line selects. Below 1:4 the spare ones double up; 1:3 pairs COM3 with COM1. */
static uint8_t selected_coms(const struct drive *drive, unsigned line)
{
    static const uint8_t doubled[3][3] = {{0xF}, {0x5, 0xA}, {0x1, 0xA, 0x4}};
    return (uint8_t)(drive->mux < 4 ? doubled[drive->mux - 1][line] : 1U << line);
}

unsigned scan_line_of_com(const struct drive *drive, unsigned com)
{
    unsigned line = 0;
    while (line + 1 < drive->mux && !bit(selected_coms(drive, line), com))
        line++;
    return line;
}

int scan_row(const struct scan *scan, const struct drive *drive, unsigned line)
{
    if (drive->pixels != PIXELS_FROM_RAM)
        return drive->pixels == PIXELS_ON && !scan->blink_second_half ? ROW_ALL_ON : ROW_ALL_OFF;
    if (!scan->blink_second_half)
        return (int)(drive->first_row + line);
    return drive->blink_swaps_bank ? (int)((drive->first_row ^ 2) + line) : ROW_ALL_OFF;
}

static void latch_line(struct scan *scan, const struct drive *drive, const uint64_t *ram)
{
    scan->latched_row = scan_row(scan, drive, scan->slot / 2);
    scan->latch = scan->latched_row >= 0            ? ram[scan->latched_row]
                  : scan->latched_row == ROW_ALL_ON ? low_bits(drive->ram_columns)
                                                    : 0;
}

static void follow_blink(struct scan *scan, const struct drive *drive)
{
    scan->blink_second_half =
        drive->blink_frames > 0 && (scan->frame - scan->blink_start) / drive->blink_frames % 2;
}

static int64_t slot_start(const struct scan *scan, unsigned slot)
{
    return scan->frame_start + (int64_t)slot * scan->slot_cycles;
}

static void schedule(struct scan *scan)
{
    scan->slot_ends_ns = counter_reaches_ns(&scan->counter, slot_start(scan, scan->slot + 1));
}

static void step(struct scan *scan, const struct drive *drive, const uint64_t *ram, int64_t now_ns)
{
    if (++scan->slot == 2 * drive->mux) {
        scan->slot = 0;
        scan->frame++;
        scan->frame_start += drive->frame_cycles;
        follow_blink(scan, drive);
    }
    if (scan->slot % 2 == 0)
        latch_line(scan, drive, ram);
    scan->slot_began_ns = now_ns;
    schedule(scan);
}

static void jump(struct scan *scan, const struct drive *drive, const uint64_t *ram, int64_t now_ns)
{
    const int64_t cycles = counter_value(&scan->counter, now_ns) - scan->frame_start;
    const int64_t frames = cycles / drive->frame_cycles;
    scan->frame += frames;
    scan->frame_start += frames * drive->frame_cycles;
    scan->slot = (unsigned)(cycles % drive->frame_cycles) / scan->slot_cycles;
    scan->slot_began_ns = counter_reaches_ns(&scan->counter, slot_start(scan, scan->slot));
    follow_blink(scan, drive);
    latch_line(scan, drive, ram);
    schedule(scan);
}

void scan_restart(struct scan *scan, const struct drive *drive, int64_t now_ns)
{
    scan->frame = 0;
    scan->blink_start = 0;
    scan->frame_start = counter_value(&scan->counter, now_ns);
    scan->slot = 0;
    /* Only an oscillator that starts with the scan gives the first slot its full length. */
    scan->slot_began_ns = drive->source == SOURCE_OSCILLATOR ? now_ns : LONG_AGO;
}

void scan_place(struct scan *scan, const struct drive *drive, const uint64_t *ram, int64_t now_ns,
                int64_t cycles)
{
    const unsigned previous_slot = scan->slot;
    scan->frame_start = counter_value(&scan->counter, now_ns) - cycles;
    scan->slot_cycles = drive->frame_cycles / (2 * drive->mux);
    scan->slot = (unsigned)cycles / scan->slot_cycles;
    if (scan->slot != previous_slot)
        scan->slot_began_ns = LONG_AGO;
    follow_blink(scan, drive);
    if (scan->latched_row != scan_row(scan, drive, scan->slot / 2))
        latch_line(scan, drive, ram);
    schedule(scan);
}

void scan_advance(struct scan *scan, const struct drive *drive, const uint64_t *ram, int64_t now_ns)
{
    if (now_ns == scan->slot_ends_ns)
        step(scan, drive, ram, now_ns);
    else if (now_ns > scan->slot_ends_ns)
        jump(scan, drive, ram, now_ns);
}

void scan_tick(struct scan *scan, const struct drive *drive, const uint64_t *ram, int64_t now_ns)
{
    if (++scan->counter.offset == slot_start(scan, scan->slot + 1))
        step(scan, drive, ram, now_ns);
}

int64_t scan_position(const struct scan *scan, const struct drive *drive, int64_t now_ns)
{
    return (counter_value(&scan->counter, now_ns) - scan->frame_start) % drive->frame_cycles;
}

int64_t scan_frame_ns(const struct scan *scan, const struct drive *drive, int64_t frames)
{
    return counter_reaches_ns(&scan->counter, scan->frame_start + frames * drive->frame_cycles);
}

int64_t scan_frames_to_blink(const struct scan *scan, const struct drive *drive)
{
    return drive->blink_frames - (scan->frame - scan->blink_start) % drive->blink_frames;
}

static uint8_t level(uint8_t in_first_half, bool second_half)
{
    return second_half ? (uint8_t)(LEVEL_VLCD - in_first_half) : in_first_half;
}

void scan_levels(const struct scan *scan, const struct drive *drive, struct levels *levels)
{
    const uint8_t idle = drive->idle_level;
    const bool second = drive->frame_inversion ? scan->frame & 1 : scan->slot & 1;
    if (!drive->enabled) {
        *levels = (struct levels){drive->segs, 0, drive->coms, 0, {idle, idle}, {idle, idle}};
        return;
    }
    const uint8_t seg_off = (uint8_t)(first_half[drive->bias].seg_off + drive->seg_off_lift);
    *levels = (struct levels){
        .segs = drive->segs,
        .segs_on = scan->latch,
        .coms = drive->coms,
        .coms_selected = selected_coms(drive, scan->slot / 2),
        .seg_level = {level(seg_off, second), level(LEVEL_VLCD, second)},
        .com_level = {level(first_half[drive->bias].other_coms, second), level(0, second)},
    };
}
