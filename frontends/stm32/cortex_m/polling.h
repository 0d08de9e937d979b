/* Remembers where firmware has read a register over and over that no model is sure to change. */
#ifndef FRONTENDS_STM32_CORTEX_M_POLLING_H
#define FRONTENDS_STM32_CORTEX_M_POLLING_H

#include "frontends/stm32/soc/soc.h"

enum {
    MAX_WAITS = 32
};

struct wait {
    uint32_t block, address, value; /* the instructions that read it; the word, and what it held */
    unsigned exception, count;
    int64_t since_ns, last_ns;
    bool is_long; /* and has not seen another value since */
    unsigned tries;
    bool has_way_out;
    uint32_t way_out; /* a value that ends it */
};

/* All zero at first. */
struct polling {
    struct wait list[MAX_WAITS];
    struct wait *to_try;
    bool are_counting;
};

void polling_note_read(struct polling *waits, struct soc *soc, uint32_t block, uint32_t address,
                       uint32_t value);
/* Code that writes to a peripheral between its reads is not waiting. */
void polling_note_write(struct polling *waits, const struct soc *soc);
/* The last that was long, never answered, and could have been; or NULL. */
const struct wait *polling_unanswered(const struct polling *waits, struct soc *soc);

#endif
