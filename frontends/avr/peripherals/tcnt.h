/* The counting of a Timer/Counter: its waveform modes and compare units, tick by tick. */
#ifndef FRONTENDS_AVR_PERIPHERALS_TCNT_H
#define FRONTENDS_AVR_PERIPHERALS_TCNT_H

#include "support/units.h"

#define COMPARE_UNITS 3

enum tcnt_kind {
    EIGHT_BIT,
    SIXTEEN_BIT,
    TOP_IN_OCRC, /* timer 1 of the ATtiny25 */
};

enum tcnt_shape {
    NOT_PWM,
    FAST_PWM,
    PHASE_CORRECT,
    PHASE_AND_FREQUENCY_CORRECT,
};

enum {
    TOP_ICR = -1,
    TOP_OCRA = -2,
    TOP_OCRC = -3,
};

/* The events of a tick. Bits 0 to 2 are matches of compare units A to C. */
enum {
    EVENT_OVERFLOW = 1 << COMPARE_UNITS,
    EVENT_TOP_IN_ICR = EVENT_OVERFLOW << 1,
};

struct compare_unit {
    bool exists;
    uint16_t ocr;      /* as it was written */
    uint16_t compared; /* the active value; double-buffered in the PWM modes */
    unsigned com;
    bool output;
};

struct tcnt {
    enum tcnt_kind kind;
    uint16_t modes_without_toggle; /* as in struct series */
    enum tcnt_shape shape;
    bool may_toggle; /* OCnA, in this PWM mode */
    int32_t top;     /* or, if negative, the register that has it */
    uint16_t count, icr;
    bool counts_down;
    bool was_written; /* which blocks the compare matches of the next tick */
    struct compare_unit units[COMPARE_UNITS];
};

/* Call with the WGM bits, also after a change of an OCR. */
void tcnt_set_mode(struct tcnt *tcnt, unsigned wgm);
/* How many ticks until one at which something may happen; at least 1. */
uint32_t tcnt_ticks_to_event(const struct tcnt *tcnt);
/* The count after fewer ticks than that. */
uint16_t tcnt_after_quiet_ticks(const struct tcnt *tcnt, uint64_t ticks);
/* Counts any number of ticks, and returns the events among them. */
unsigned tcnt_advance(struct tcnt *tcnt, uint64_t ticks);
/* What writing a 1 to FOCnx does. */
void tcnt_force_match(struct tcnt *tcnt, unsigned unit);
/* Whether the unit's output takes the place of PORTx. */
bool tcnt_drives_pin(const struct tcnt *tcnt, unsigned unit);
/* The output's period in ticks, from the registers as written; 0 if it does not toggle. */
int64_t tcnt_output_period(const struct tcnt *tcnt, unsigned unit);

#endif
