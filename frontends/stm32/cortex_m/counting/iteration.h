/*
 * One iteration of a loop, worked out ahead of the CPU, which it leaves untouched. It has a cell
 * for each register and each variable in RAM that it uses. A cell gets its first value from the
 * iteration of the loop around it or, if there is none, from the CPU.
 */
#ifndef FRONTENDS_STM32_CORTEX_M_COUNTING_ITERATION_H
#define FRONTENDS_STM32_CORTEX_M_COUNTING_ITERATION_H

#include "frontends/mcu/loops/linear.h"
#include "frontends/stm32/cortex_m/core.h"
#include "frontends/stm32/cortex_m/thumb.h"

enum {
    THUMB_LR = 14,
    /* The PC needs no cell, so its number stands for N, Z, C and V, in bits 3 to 0. */
    FLAGS_REGISTER = THUMB_PC,
    MAX_CELLS = 48
};

/* Bytes of RAM or, with a size of 0, the register of that number. */
struct loop_place {
    uint32_t address;
    unsigned size;
};

struct loop_cell {
    struct loop_place place;
    bool is_input;       /* it is read before it is written */
    struct linear first; /* of an input, when the iteration begins */
    struct linear now;
};

/* An iteration runs from `head` until the instruction at `branch` jumps back there. */
struct loop_ends {
    uint32_t head, branch;
};

struct iteration {
    const struct arm_core *core;
    struct iteration *outer; /* or NULL */
    struct loop_ends ends;
    uint32_t pc;
    unsigned it_state;
    unsigned open_calls;
    uint64_t cycles;
    /* For how many iterations the cells hold, this one included. 0 if not even for this one. */
    uint32_t count;
    bool has_inner_loop;
    unsigned cell_count;
    uint8_t register_cells[16]; /* 1 + the index of each one's cell, or 0 */
    struct loop_cell cells[MAX_CELLS];
};

void iteration_open(struct iteration *iteration, const struct arm_core *core,
                    struct iteration *outer, struct loop_ends ends);
struct linear iteration_read(struct iteration *iteration, struct loop_place place);
void iteration_write(struct iteration *iteration, struct loop_place place, struct linear content);

static inline void iteration_refuse(struct iteration *iteration)
{
    iteration->count = 0;
}

/* These reach the CPU itself. The flags cannot be written. */
uint32_t place_read(const struct arm_core *core, struct loop_place place);
void place_write(const struct arm_core *core, struct loop_place place, uint32_t value);

#endif
