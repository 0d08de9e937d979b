/*
 * Skips the iterations of a loop that counts, such as a delay. The CPU ends in exactly the state,
 * and at the cycle, that running them would give.
 *
 * 1. Search. From time to time, a few blocks are looked at for a branch that goes backwards.
 * 2. Prove. proof.h finds how many iterations take the same path, and what they change.
 * 3. Confirm. The emulator runs the first of them, which shows any fault, breakpoint or watchpoint
 *    on the path. It must arrive at the cycle and with the values that the proof gave.
 * 4. Skip. The cycle and the counters are advanced over the others that end before the next event.
 *    Only an event can raise an interrupt or start DMA, and the loop reaches no peripheral.
 *
 * With --no-skip, or after a debugger's stop, the emulator runs the iterations of step 4. They then
 * count as no work, so that the slices of time end where they otherwise would.
 */
#ifndef FRONTENDS_STM32_CORTEX_M_COUNTING_SKIPPER_H
#define FRONTENDS_STM32_CORTEX_M_COUNTING_SKIPPER_H

#include "frontends/mcu/loops/backoff.h"
#include "frontends/stm32/cortex_m/counting/proof.h"
#include "frontends/stm32/cortex_m/idle.h"

enum {
    HISTORY_SLOTS = 1024
};

struct counting_skipper {
    /* The owner sets these four, and zeroes the rest. */
    const struct arm_core *core;
    struct idle_detector *idle;
    const uint32_t *reset_handler;
    bool may_skip;

    uint64_t next_look;  /* the cycle from which counting_look() must be called */
    uint64_t runs_until; /* the end of iterations that are run instead of being skipped */
    uint64_t skipped_cycles;
    unsigned unconfirmed; /* proofs that the emulator has not agreed with */

    unsigned blocks_searched;
    uint64_t search_at, search_interval;
    /* Of the loops whose branches hash to one slot. */
    struct loop_history {
        struct backoff backoff;
        bool has_counted;
    } histories[HISTORY_SLOTS];

    /* The loops whose first iteration the emulator is running, from the outermost. */
    unsigned proven_count;
    struct proven_loop {
        struct iteration iteration;
        uint64_t ends_at;
        bool was_stopped;
    } proven[MAX_NESTING];
};

/*
 * Call before a block, with the address of the instruction before it, or 0. True if the block
 * belongs to iterations that are run instead of being skipped.
 */
bool counting_look(struct counting_skipper *skipper, uint32_t came_from);
/* Call when a debugger has stopped the CPU. */
void counting_note_stop(struct counting_skipper *skipper);
/* Call when anything but the CPU's own instructions may have changed its state. */
void counting_lose_track(struct counting_skipper *skipper);

#endif
