/* Notices firmware that uses a block which segsim lacks, so that it is not blamed for the result.
 */
#ifndef FRONTENDS_AVR_DIAGNOSIS_UNMODELLED_H
#define FRONTENDS_AVR_DIAGNOSIS_UNMODELLED_H

#include "frontends/avr/peripherals/analog.h"
#include "frontends/avr/peripherals/uart.h"

enum {
    MAX_TRIPWIRES = 20
};

/* In the order of how well it explains a display that gets nothing. */
enum gap_kind {
    GAP_NONE,
    GAP_ROUTINE, /* the Arduino core sets it up for every sketch */
    GAP_BLOCK,
    GAP_BUS, /* the display's traffic may be on it */
};

struct unmodelled {
    const struct analog *analog;
    const struct uarts *uarts;
    size_t count;
    struct tripwire {
        const struct gap *gap;
        const uint8_t *value;
        bool is_tripped;
    } list[MAX_TRIPWIRES];
};

void unmodelled_attach(struct unmodelled *unmodelled, const struct analog *analog,
                       const struct uarts *uarts);
/*
 * Adds "the firmware uses USB (USBCON), which segsim does not model", if it has used anything of at
 * least that kind. Returns the highest kind among them.
 */
enum gap_kind unmodelled_describe(const struct unmodelled *unmodelled, enum gap_kind least,
                                  struct text *text);

#endif
