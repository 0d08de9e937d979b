/* Notices firmware that uses a block which segsim lacks, so that it is not blamed for the result.
 */
#ifndef FRONTENDS_AVR_DIAGNOSIS_UNMODELLED_H
#define FRONTENDS_AVR_DIAGNOSIS_UNMODELLED_H

#include "frontends/avr/peripherals/analog.h"
#include "frontends/avr/peripherals/uart.h"

enum {
    MAX_TRIPWIRES = 20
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
/* As describe_gaps() of struct cpu_model. */
enum gap_kind unmodelled_describe(const struct unmodelled *unmodelled, enum gap_kind least,
                                  struct text *text);

#endif
