/* The blocks of the families that segsim does not model, so that it can name them. */
#ifndef FRONTENDS_STM32_FAMILIES_BLOCKS_H
#define FRONTENDS_STM32_FAMILIES_BLOCKS_H

#include "frontends/mcu/cpu.h"
#include "frontends/stm32/families/family.h"

struct unmodelled_block {
    const char *name;
    uint32_t base, size;
    enum gap_kind kind;   /* GAP_NONE if registers that read back what was written serve for it */
    uint32_t mask;        /* if not 0, the row is only about a write that sets one of these bits */
    const char *families; /* NULL for all that have no model at that address */
};

/* NULL if the table has none there. `written` is 0 for a read. */
const struct unmodelled_block *block_at(const struct stm32_family *family, uint32_t address,
                                        uint32_t written);

#endif
