/* What a Thumb instruction does to memory, and which faults it can cause that Unicorn misses. */
#ifndef FRONTENDS_STM32_CORTEX_M_THUMB_H
#define FRONTENDS_STM32_CORTEX_M_THUMB_H

#include "frontends/stm32/soc/memory.h"

enum {
    THUMB_SP = 13,
    THUMB_PC = 15
};

/* Each is a bit of a set. */
enum thumb_check {
    CHECK_STRICT = 1 << 0,    /* it must always be aligned, as LDRD must */
    CHECK_UNALIGNED = 1 << 1, /* it must be aligned under UNALIGN_TRP */
    CHECK_DIVISOR = 1 << 2,
    CHECK_FPU = 1 << 3,
    CHECK_NOT_V6 = 1 << 4, /* CBZ, CBNZ and IT, which a Cortex-M0 lacks */
    CHECK_SETS_SP = 1 << 5,
    CHECK_SP = 1 << 6, /* it follows one that sets SP; thumb_decode() cannot know that */
};

/* It reaches `bytes` from R[base] + offset, plus R[index] * scale. */
struct data_access {
    uint16_t bytes; /* 0 if it is no load or store */
    int16_t offset;
    uint8_t base, index, scale;
    bool is_store;
};

struct thumb_instruction {
    uint32_t address;
    uint16_t first, second; /* its halfwords */
    uint8_t size, checks;
    struct data_access access;
};

struct thumb_instruction thumb_decode(const struct stm32_memory *memory, uint32_t address);
/* The registers whose two low bits it may change, as a set. That can have too many. */
unsigned thumb_may_misalign(const struct thumb_instruction *instruction);
/* ITSTATE for the next instruction, from that for this one. It is 0 outside an IT block. */
unsigned thumb_next_it_state(const struct thumb_instruction *instruction, unsigned it_state);
/* Whether it is B, with a condition or without. */
bool thumb_is_branch(const struct thumb_instruction *instruction);

static inline unsigned access_alignment(struct data_access access)
{
    return access.bytes < 4 ? access.bytes : 4;
}

#endif
