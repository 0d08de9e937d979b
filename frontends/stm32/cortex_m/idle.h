/*
 * Finds a loop that changes nothing: registers and RAM come round to what they were, and no
 * peripheral is stirred. Until the next alarm its rounds are all alike, so they can be skipped.
 */
#ifndef FRONTENDS_STM32_CORTEX_M_IDLE_H
#define FRONTENDS_STM32_CORTEX_M_IDLE_H

#include "frontends/stm32/cortex_m/blocks.h"
#include "frontends/stm32/cortex_m/core.h"

enum {
    IDLE_INTEGER_REGISTERS = 22,
    IDLE_REGISTERS = IDLE_INTEGER_REGISTERS + 33
};

/* Addresses from `begin` to just before `end`. */
struct ram_range {
    uint32_t begin, end;
};
#define ALL_RAM ((struct ram_range){0, UINT32_MAX})

struct idle {
    enum {
        IDLE_RESTING,
        IDLE_REGISTERS_WATCHED,
        IDLE_RAM_WATCHED
    } phase;
    uint32_t countdown, patience; /* in blocks */
    uint32_t anchor, registers[IDLE_REGISTERS];
    struct ram_range written; /* all that a round can write to */
    uint64_t side_effects, cycles, accesses;
    uint64_t period; /* in cycles, once found */
    bool polls;      /* it reads a peripheral */
    bool is_one_block;
    uint8_t *copies[AREA_FLASH];
};

bool idle_open(struct idle *idle, const struct memory *memory);
void idle_close(struct idle *idle);
/* Call before each block while `countdown` is 0 or it is not resting. True if it is such a loop. */
bool idle_look(struct idle *idle, const struct arm_core *core, const struct block *block,
               uint64_t accesses);
/* The CPU has been elsewhere, and may well come back to a loop. */
void idle_look_soon(struct idle *idle);
/* Makes the copies equal to that part of the RAM, and says whether they were. */
bool idle_copy_ram(struct idle *idle, const struct memory *memory, struct ram_range span);
uint32_t idle_bytes_compared(const struct idle *idle, const struct memory *memory);
void idle_restore_ram(const struct idle *idle, struct memory *memory);

#endif
