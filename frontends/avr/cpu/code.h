/*
 * The flash, and running the program in it.
 *
 * simavr 1.6 has a bug: when it skips an ADIW or SBIW whose constant ends in C to F, it takes it
 * for two words. Checking every instruction would halve the speed. So the CPU runs on a copy of the
 * flash in which each such skip instruction is replaced by a SLEEP, as a trap. The trap ends
 * simavr's burst; the real instruction is then run alone, and PC and the cycle are corrected. The
 * instruction at address 0 has a trap too, to detect a restart. A trapped word may really be data,
 * so LPM and ELPM are trapped as well, and read the true flash.
 *
 * A delay of a few microseconds, as in a bit-banged bus, is too short for the skipper to gain by.
 * Its loop has a trap as well, at which the iterations are passed over.
 *
 * A second copy also has a trap at the head of each loop, which is any address that a jump leads
 * back to. On that copy the CPU runs at full speed while the skipper searches for a loop.
 */
#ifndef FRONTENDS_AVR_CPU_CODE_H
#define FRONTENDS_AVR_CPU_CODE_H

#include "frontends/avr/cpu/core.h"
#include "frontends/avr/parts/image.h"

/* RJMP .-2, with which a return from main() ends. */
#define JUMP_TO_ITSELF 0xCFFF
/* Up to this size, relative jumps wrap round at the end of the flash. */
#define SMALL_FLASH_BYTES 8192

struct code {
    struct avr_core *core;
    uint8_t *flash;
    uint8_t *trapped, *trapped_at_loops; /* the copies */
    bool *is_loop_head;                  /* for each word */
    uint32_t end, size;                  /* of the program, and of the flash */
    uint64_t revision;                   /* changes whenever SPM may have changed the flash */
    bool skips_delays;
    avr_cycle_count_t skipped_cycles; /* in short delays */
};

bool code_load(struct code *code, struct avr_core *core, const struct image *image,
               struct error *error);
/* From now on the iterations of short delays are passed over. */
void code_skip_short_delays(struct code *code);
/* Call before the core is closed. */
void code_free(struct code *code);
/*
 * Runs instructions until something else is due, and returns the address of the next. simavr's `pc`
 * is left at the last, and its state is cpu_Sleeping if that was a SLEEP. With
 * `stops_at_loops` it also ends before the head of a loop, unless that is its first instruction.
 */
uint32_t code_run(struct code *code, bool stops_at_loops);

void faults_attach(struct code *code);
/* Call when simavr's state is cpu_Crashed, with the address at which it would have gone on. */
void faults_note_crash(const struct code *code, uint32_t next);
/* Call when the instruction at address 0 is about to run. */
void faults_note_start(const struct code *code);

/* CPSE; SBRC and SBRS; SBIC and SBIS. */
static inline bool word_is_skip(unsigned word)
{
    return (word & 0xFC00) == 0x1000 || (word & 0xFC00) == 0xFC00 || (word & 0xFD00) == 0x9900;
}

/* LDS and STS; JMP and CALL. */
static inline bool word_has_second(unsigned word)
{
    return (word & 0xFC0F) == 0x9000 || (word & 0xFE0C) == 0x940C;
}

static inline unsigned code_word(const struct code *code, uint32_t address)
{
    return (unsigned)(code->flash[address] | code->flash[address + 1] << 8);
}

static inline bool code_is_loop_head(const struct code *code, uint32_t address)
{
    return address < code->end && code->is_loop_head[address / 2];
}

#endif
