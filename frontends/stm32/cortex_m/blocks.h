/*
 * How long a block of instructions takes, by the cycle counts of the Cortex-M manuals. Pipelined
 * loads and stalls on the bus are not modelled.
 */
#ifndef FRONTENDS_STM32_CORTEX_M_BLOCKS_H
#define FRONTENDS_STM32_CORTEX_M_BLOCKS_H

#include "frontends/stm32/cortex_m/thumb.h"

enum {
    BRANCH_CYCLES = 2, /* that a branch adds if it is taken, beside the wait states */
    BLOCK_SLOTS = 8192,
    BLOCK_STORES = 14,
    LONGEST_PUSH_BYTES = 64,
    CODE_PAGE_BYTES = 1024 /* of Unicorn's translator */
};

/* Where its instructions can write. */
enum write_reach {
    REACH_NOWHERE,
    REACH_PUSH, /* only the first one writes, and it is a PUSH */
    REACH_ANYWHERE
};

struct code_block {
    uint32_t address, last; /* of its first and its last instruction */
    uint16_t size, cycles;  /* without the branch at its end being taken */
    uint16_t first_piece;   /* the size that Unicorn gave for it */
    bool sends_event, ends_in_branch;
    uint8_t checks; /* that its instructions can need, and that traps_hook() has not yet seen to */
    /* Registers that, if aligned at its start, spare it CHECK_STRICT; and whether they stay so. */
    uint16_t bases;
    bool keeps_bases;
    bool
        is_plain; /* it is in flash, in one piece, does not begin a page, and has no bases or SEV */
    enum write_reach reach;
    /* The cycle at which each store that is not to the stack ends. Those are what move pins. */
    uint8_t store_count;
    uint16_t stores[BLOCK_STORES];
    uint32_t only_store; /* the address of its one store that is not by SP; else 0 */
    uint32_t checksum;   /* of its bytes, if it is in RAM; else 0 */
};

/* Unicorn ends a block at the end of a page, even inside an IT block. */
static inline bool begins_page(uint32_t address)
{
    return address % CODE_PAGE_BYTES < 4;
}

/*
 * Unicorn cuts a long block into pieces, and sooner if it has hooks, as under a debugger. So that
 * hooks change no timing, the pieces count as one block. This gives its size from that of the
 * first.
 */
uint32_t block_size(const struct stm32_memory *memory, uint32_t address, uint32_t first_piece);
void block_measure(struct code_block *block, const struct stm32_memory *memory, enum cortex cortex,
                   uint32_t address, uint32_t first_piece);
/* Whether it is in RAM, and has been overwritten since it was measured. */
bool block_has_changed(const struct code_block *block, const struct stm32_memory *memory);
unsigned instruction_cycles(const struct thumb_instruction *instruction, enum cortex cortex);

#endif
