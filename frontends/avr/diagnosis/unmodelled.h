/* Detects the use of a block that segsim lacks, so that the firmware is not blamed for it. */
#ifndef FRONTENDS_AVR_DIAGNOSIS_UNMODELLED_H
#define FRONTENDS_AVR_DIAGNOSIS_UNMODELLED_H

#include "frontends/avr/peripherals/analog.h"
#include "frontends/avr/peripherals/uart.h"

#define MAX_GAP_WATCHES 20

struct unmodelled {
    const struct analog *analog;
    const struct uarts *uarts;
    size_t count;
    struct gap_watch {
        struct cpu *cpu;
        const struct gap *gap;
        const uint8_t *value;
        bool was_used;
    } list[MAX_GAP_WATCHES];
};

void unmodelled_attach(struct unmodelled *unmodelled, const struct analog *analog,
                       const struct uarts *uarts);
/* As describe_gaps() of struct cpu_model. */
enum gap_kind unmodelled_describe(const struct unmodelled *unmodelled, enum gap_kind least,
                                  struct text *text);

#endif
