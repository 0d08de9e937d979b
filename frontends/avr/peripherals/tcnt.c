#include "frontends/avr/peripherals/tcnt.h"

enum {
    COM_TOGGLE = 1,
    COM_CLEAR,
    COM_SET,
};

/* By WGM. A reserved mode has a top of 0 here, and counts as the normal one. */
static const struct {
    int32_t top;
    enum tcnt_shape shape;
} modes[][16] = {
    [EIGHT_BIT] = {[1] = {0xFF, PHASE_CORRECT},
                   [2] = {TOP_OCRA, NOT_PWM},
                   [3] = {0xFF, FAST_PWM},
                   [5] = {TOP_OCRA, PHASE_CORRECT},
                   [7] = {TOP_OCRA, FAST_PWM}},
    [SIXTEEN_BIT] = {[1] = {0xFF, PHASE_CORRECT},
                     [2] = {0x1FF, PHASE_CORRECT},
                     [3] = {0x3FF, PHASE_CORRECT},
                     [4] = {TOP_OCRA, NOT_PWM},
                     [5] = {0xFF, FAST_PWM},
                     [6] = {0x1FF, FAST_PWM},
                     [7] = {0x3FF, FAST_PWM},
                     [8] = {TOP_ICR, PHASE_AND_FREQUENCY_CORRECT},
                     [9] = {TOP_OCRA, PHASE_AND_FREQUENCY_CORRECT},
                     [10] = {TOP_ICR, PHASE_CORRECT},
                     [11] = {TOP_OCRA, PHASE_CORRECT},
                     [12] = {TOP_ICR, NOT_PWM},
                     [14] = {TOP_ICR, FAST_PWM},
                     [15] = {TOP_OCRA, FAST_PWM}},
    [TOP_IN_OCRC] = {[1] = {TOP_OCRC, NOT_PWM},
                     [2] = {TOP_OCRC, FAST_PWM},
                     [3] = {TOP_OCRC, FAST_PWM},
                     [4] = {TOP_OCRC, FAST_PWM},
                     [5] = {TOP_OCRC, FAST_PWM},
                     [6] = {TOP_OCRC, FAST_PWM},
                     [7] = {TOP_OCRC, FAST_PWM}},
};

static uint16_t max_of(const struct tcnt *tcnt)
{
    return tcnt->kind == SIXTEEN_BIT ? 0xFFFF : 0xFF;
}

static uint16_t top_of(const struct tcnt *tcnt)
{
    return tcnt->top == TOP_ICR    ? tcnt->icr
           : tcnt->top == TOP_OCRA ? tcnt->units[0].compared
           : tcnt->top == TOP_OCRC ? tcnt->units[2].ocr
                                   : (uint16_t)tcnt->top;
}

static void update_ocrs(struct tcnt *tcnt)
{
    for (unsigned i = 0; i < COMPARE_UNITS; i++)
        tcnt->units[i].compared = tcnt->units[i].ocr;
}

void tcnt_set_mode(struct tcnt *tcnt, unsigned wgm)
{
    tcnt->top = modes[tcnt->kind][wgm].top ? modes[tcnt->kind][wgm].top : max_of(tcnt);
    tcnt->shape = modes[tcnt->kind][wgm].shape;
    tcnt->may_toggle = tcnt->top < 0 && !bit(tcnt->modes_without_toggle, wgm);
    if (tcnt->shape < PHASE_CORRECT)
        tcnt->counts_down = false;
    if (tcnt->shape == NOT_PWM)
        update_ocrs(tcnt);
}

/* In the PWM modes COM = 1 toggles only OCnA, and only in some where a register has the top. */
static unsigned com_of(const struct tcnt *tcnt, unsigned unit)
{
    const unsigned com = tcnt->units[unit].com;
    if (com != COM_TOGGLE || tcnt->shape == NOT_PWM)
        return com;
    if (tcnt->kind == TOP_IN_OCRC)
        return COM_CLEAR;
    return unit == 0 && tcnt->may_toggle ? com : 0;
}

bool tcnt_drives_pin(const struct tcnt *tcnt, unsigned unit)
{
    return com_of(tcnt, unit) != 0;
}

static void move_output(struct tcnt *tcnt, unsigned unit, bool inverted)
{
    const unsigned com = com_of(tcnt, unit);
    bool *output = &tcnt->units[unit].output;
    if (com)
        *output = com == COM_TOGGLE ? !*output : (com == COM_SET) != inverted;
}

void tcnt_force_match(struct tcnt *tcnt, unsigned unit)
{
    if (tcnt->shape == NOT_PWM)
        move_output(tcnt, unit, false);
}

static unsigned match(struct tcnt *tcnt)
{
    unsigned events = 0;
    for (unsigned i = 0; i < COMPARE_UNITS; i++) {
        if (tcnt->units[i].exists && tcnt->units[i].compared == tcnt->count) {
            events |= 1U << i;
            move_output(tcnt, i, tcnt->counts_down);
        }
    }
    return events;
}

static unsigned step_single_slope(struct tcnt *tcnt, bool at_top)
{
    const bool overflows = tcnt->shape == FAST_PWM ? at_top : tcnt->count == max_of(tcnt);
    tcnt->count = at_top ? 0 : (tcnt->count + 1) & max_of(tcnt);
    if (tcnt->shape == FAST_PWM && tcnt->count == 0) {
        update_ocrs(tcnt);
        for (unsigned i = 0; i < COMPARE_UNITS; i++)
            if (com_of(tcnt, i) != COM_TOGGLE)
                move_output(tcnt, i, true);
    }
    return overflows ? EVENT_OVERFLOW : 0;
}

static unsigned step_dual_slope(struct tcnt *tcnt, bool at_top)
{
    if (at_top && tcnt->shape == PHASE_CORRECT) {
        update_ocrs(tcnt);
        /* The pulse is symmetric about BOTTOM, so a new OCR below the top begins it afresh. */
        for (unsigned i = 0; i < COMPARE_UNITS; i++)
            if (com_of(tcnt, i) != COM_TOGGLE)
                move_output(tcnt, i, tcnt->units[i].compared >= tcnt->count);
    }
    if (!tcnt->counts_down)
        tcnt->count = (tcnt->count + 1) & max_of(tcnt);
    else if (tcnt->count > 0)
        tcnt->count--;
    if (!tcnt->counts_down || tcnt->count > 0)
        return 0;
    tcnt->counts_down = false;
    if (tcnt->shape == PHASE_AND_FREQUENCY_CORRECT)
        update_ocrs(tcnt);
    return EVENT_OVERFLOW;
}

/* A match is seen at the tick that leaves its count, as in the data sheet's timing diagrams. */
static unsigned tick(struct tcnt *tcnt)
{
    const bool compares = !tcnt->was_written;
    const bool at_top = tcnt->count == top_of(tcnt) && (compares || tcnt->top > 0);
    const bool has_two_slopes = tcnt->shape >= PHASE_CORRECT;
    tcnt->was_written = false;
    tcnt->counts_down |= at_top && has_two_slopes;
    const unsigned events =
        (compares ? match(tcnt) : 0) | (at_top && tcnt->top == TOP_ICR ? EVENT_TOP_IN_ICR : 0);
    return events |
           (has_two_slopes ? step_dual_slope(tcnt, at_top) : step_single_slope(tcnt, at_top));
}

/* The lesser of `distance` and the ticks until the count is at `value`, if that lies ahead. */
static uint32_t nearer(const struct tcnt *tcnt, uint32_t distance, uint32_t value)
{
    const uint32_t to_value = tcnt->counts_down ? tcnt->count - value : value - tcnt->count;
    return to_value < distance ? to_value : distance;
}

uint32_t tcnt_ticks_to_event(const struct tcnt *tcnt)
{
    if (tcnt->was_written || (tcnt->counts_down && tcnt->count == 0))
        return 1;
    uint32_t distance = nearer(tcnt, UINT32_MAX, tcnt->counts_down ? 1 : max_of(tcnt));
    distance = nearer(tcnt, distance, top_of(tcnt));
    for (unsigned i = 0; i < COMPARE_UNITS; i++)
        if (tcnt->units[i].exists)
            distance = nearer(tcnt, distance, tcnt->units[i].compared);
    return distance + 1;
}

uint16_t tcnt_after_quiet_ticks(const struct tcnt *tcnt, uint64_t ticks)
{
    return (uint16_t)(tcnt->counts_down ? tcnt->count - ticks : tcnt->count + ticks);
}

unsigned tcnt_advance(struct tcnt *tcnt, uint64_t ticks)
{
    unsigned events = 0;
    while (ticks > 0) {
        const uint32_t to_event = tcnt_ticks_to_event(tcnt);
        tcnt->count = tcnt_after_quiet_ticks(tcnt, ticks < to_event ? ticks : to_event - 1);
        if (ticks < to_event)
            break;
        events |= tick(tcnt);
        ticks -= to_event;
    }
    return events;
}

int64_t tcnt_output_period(const struct tcnt *tcnt, unsigned unit)
{
    const int64_t top = tcnt->top == TOP_OCRA ? tcnt->units[0].ocr : top_of(tcnt);
    const int64_t compare = tcnt->units[unit].ocr;
    const int64_t ticks = tcnt->shape >= PHASE_CORRECT ? 2 * top : top + 1;
    const unsigned com = com_of(tcnt, unit);
    if (!com || compare > top)
        return 0;
    if (com == COM_TOGGLE)
        return 2 * ticks;
    return tcnt->shape != NOT_PWM && compare < top && (compare > 0 || tcnt->shape == FAST_PWM)
               ? ticks
               : 0;
}
