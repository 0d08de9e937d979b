/*
 * What the firmware has used that segsim does not model. It is told at the end of the run, and
 * stands in for blame where it may be why the display got nothing.
 */
#ifndef FRONTENDS_STM32_SOC_GAPS_H
#define FRONTENDS_STM32_SOC_GAPS_H

#include "frontends/mcu/cpu.h"

struct stm32_gaps {
    struct cpu *cpu;
    struct stm32_gap {
        enum gap_kind kind;
        char name[64];
    } list[16];
    size_t count;
};

/* The name follows "the firmware uses". */
void gaps_note(struct stm32_gaps *gaps, enum gap_kind kind, const char *format, ...) PRINTF_LIKE(3);
/* For one that makes the firmware read a false value. This raises not-modelled at once. */
void gaps_note_false_value(struct stm32_gaps *gaps, const char *format, ...) PRINTF_LIKE(2);
/* Whether the display's traffic may be on one of them. */
bool gaps_may_be_the_bus(const struct stm32_gaps *gaps);
/* As describe_gaps() of struct cpu_model. */
enum gap_kind gaps_describe(const struct stm32_gaps *gaps, enum gap_kind least, struct text *text);

#endif
