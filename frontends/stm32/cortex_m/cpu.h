/* Runs instructions on Unicorn, and counts their cycles block by block. */
#ifndef FRONTENDS_STM32_CORTEX_M_CPU_H
#define FRONTENDS_STM32_CORTEX_M_CPU_H

#include "frontends/stm32/cortex_m/blocks.h"
#include "frontends/stm32/cortex_m/idle.h"
#include "frontends/stm32/cortex_m/polling.h"

/* Why it has come back. */
enum pause {
    PAUSE_NONE,
    PAUSE_ATTENTION,
    PAUSE_IDLE,
    PAUSE_WFI,
    PAUSE_WFE,
    PAUSE_SVC,
    PAUSE_BKPT,
    PAUSE_RETURN,
    PAUSE_FAULT
};

struct cpu {
    struct arm_core core;
    uc_context *at_reset, *before_trial;
    struct idle idle;
    struct polling waits;
    struct window {
        struct cpu *cpu;
        uint32_t base;
    } windows[4];

    struct block blocks[BLOCK_SLOTS];
    const struct block *block;  /* the one that is running */
    unsigned owed, stores_made; /* its cycles that are not yet counted */
    uint64_t accesses;          /* to peripherals */
    int64_t work_left;          /* in blocks, for this turn */
    int64_t end_ns;
    uint64_t
        idle_until; /* while it executes rounds that could be skipped: the cycle at their end */
    enum pause pause;
    uint32_t exc_return;
    struct {
        uint32_t block, address;
        int64_t time_ns;
        bool has_happened;
    } stray_write; /* the first to the flash */
    struct {
        bool is_on;
        int work_left;
        unsigned reads;
        uint32_t address, value;
    } trial;
};

bool cpu_open(struct cpu *cpu, struct soc *soc, struct error *error);
void cpu_close(struct cpu *cpu);
void cpu_restart(struct cpu *cpu);
/* Rings the alarms that are due and lets DMA run, as work of this turn. */
void cpu_catch_up(struct cpu *cpu);
/* Runs until end_ns, the end of its work, or something that the emulator cannot do itself. */
enum pause cpu_run(struct cpu *cpu);
/*
 * Executes an idle loop up to that cycle, for --no-skip. Like a skip, this is no work and no
 * evidence of a stall, so that turns and findings come as they would have.
 */
enum pause cpu_run_idle(struct cpu *cpu, uint64_t end_cycle);
/* Tries values for the register on a copy of the CPU, to find one that ends the wait. */
void cpu_find_way_out(struct cpu *cpu, struct wait *wait);

#endif
