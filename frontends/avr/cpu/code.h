/*
 * The flash, and the running of what is in it.
 *
 * simavr 1.6 takes ADIW and SBIW with a constant that ends in C to F for two words when it skips
 * them. To look at every instruction would halve the speed, so the CPU runs on a copy of the flash
 * in which such a skip is a SLEEP. That ends simavr's burst, and the instruction is then run alone
 * from the true flash and put right. A word that looks like a skip may be data, so in such a
 * program all that reads the flash as data is trapped in the same way.
 */
#ifndef FRONTENDS_AVR_CPU_CODE_H
#define FRONTENDS_AVR_CPU_CODE_H

#include "frontends/avr/cpu/core.h"
#include "frontends/avr/parts/image.h"

struct code {
    struct avr_core *core;
    uint8_t *flash;
    uint8_t *trapped; /* the copy */
    uint32_t end;
};

bool code_load(struct code *code, struct avr_core *core, const struct image *image,
               struct error *error);
/* Call before the core is closed. */
void code_free(struct code *code);
/*
 * Runs instructions until something else is due, and returns the address of the next. simavr's `pc`
 * is left at the last, and its state is cpu_Sleeping if that was a SLEEP.
 */
uint32_t code_run(struct code *code);

static inline unsigned code_word(const struct code *code, uint32_t address)
{
    return (unsigned)(code->flash[address] | code->flash[address + 1] << 8);
}

#endif
