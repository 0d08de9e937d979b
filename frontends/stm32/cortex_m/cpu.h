/*
 * Runs instructions on Unicorn, and counts their cycles block by block. The MPU, TrustZone and the
 * caches are not modelled.
 */
#ifndef FRONTENDS_STM32_CORTEX_M_CPU_H
#define FRONTENDS_STM32_CORTEX_M_CPU_H

#include "frontends/stm32/cortex_m/blocks.h"
#include "frontends/stm32/cortex_m/counting/skipper.h"
#include "frontends/stm32/cortex_m/idle.h"
#include "frontends/stm32/cortex_m/polling.h"

/* Why the emulator has returned. */
enum pause {
    PAUSE_NONE,
    PAUSE_REQUESTED,
    PAUSE_IDLE,
    PAUSE_WFI,
    PAUSE_WFE,
    PAUSE_SVC,
    PAUSE_BKPT,
    PAUSE_RETURN,
    PAUSE_FAULT,
    PAUSE_RETRY /* only to translate the code afresh; arm_cpu_run() sees to that */
};

enum {
    TRAP_SLOTS = 16384,
    MAX_TRAP_HOOKS = 256
};

/* See traps.c. */
struct traps {
    unsigned armed; /* the checks that the core and its registers call for */
    struct thumb_instruction hooked[TRAP_SLOTS]; /* hashed by address; a free slot has no size */
    unsigned hooked_count;
    uc_hook hooks[MAX_TRAP_HOOKS];
    unsigned hook_count;
    bool hooks_everything;
    int64_t credit; /* bytes of code that have run, less the hooks that Unicorn has looked at */
    /* What to put back after the emulator has stopped. */
    bool must_rewind, has_saved_ram;
    unsigned it_state;
};

struct arm_cpu {
    struct arm_core core;
    uc_context *at_reset, *saved;
    struct idle_detector idle;
    struct counting_skipper counting;
    struct polling waits;
    struct traps traps;
    struct mmio_window {
        struct arm_cpu *cpu;
        uint32_t base;
    } windows[4];

    struct block_rest {
        uint32_t address, size;
    } rest; /* of the running block, after the piece that Unicorn is in */
    struct code_block blocks[BLOCK_SLOTS];
    const struct code_block *block;  /* the one that is running */
    unsigned uncounted, stores_made; /* its cycles that are not yet counted */
    unsigned it_state;               /* at its start */
    unsigned ccr_writes;             /* that it has made */
    unsigned writes;                 /* to peripherals, that it has made or is making */
    uint32_t written;                /* the address of the last */
    uint32_t came_from;              /* the last instruction of the block before it */
    uint64_t accesses;               /* to peripherals */
    uint32_t last_read;              /* the address of the last register that was read */
    int64_t work_left;               /* host work that this slice may still do, in blocks */
    int64_t end_ns;
    uint64_t idle_until; /* where an idle loop ends that --no-skip is executing */
    enum pause pause;
    uint32_t exc_return;
    uint32_t reset_handler; /* or 0, if that is the head of a loop */
    bool has_begun;         /* it has run its first block since the reset */
    struct stray_write {
        uint32_t block, address, origin;
        int64_t time_ns;
    } stray_write; /* the first store to the flash that was not set up, or all 0 */
    enum {
        AWAKE,
        WAITS_FOR_INTERRUPT,
        WAITS_FOR_EVENT,
        EXITED
    } state;
    bool has_halted; /* nothing can make it go on */
    int64_t asleep_since_ns;
    struct idle_loop {
        uint32_t address;
        unsigned exception;
        bool polls;
        int64_t since_ns, until_ns;
        uint32_t polled; /* if it polls, the register that it read last */
    } loop;              /* the last idle loop */
    struct {
        bool is_on;
        int work_left;
        unsigned reads;
        uint32_t address, value;
    } trial;
    /* Where a debugger last made the CPU jump away from. */
    struct {
        uint32_t address;
        unsigned it_state;
        bool is_call; /* of GDB's, which returns to the reset handler */
    } detour;
};

bool arm_cpu_open(struct arm_cpu *cpu, struct soc *soc, struct error *error);
void arm_cpu_close(struct arm_cpu *cpu);
void arm_cpu_restart(struct arm_cpu *cpu);
/* Runs the events that are due and DMA, and charges that to the slice's work. */
void arm_cpu_catch_up(struct arm_cpu *cpu);
/* Runs until end_ns, until the work is used up, or until the emulator needs help. */
enum pause arm_cpu_run(struct arm_cpu *cpu);
/*
 * Executes an idle loop up to that cycle, for --no-skip. Like a skip, this counts neither as work
 * nor as evidence of a stall, so that slices and findings are the same either way.
 */
enum pause arm_cpu_run_idle(struct arm_cpu *cpu, uint64_t end_cycle);
/* Runs one instruction, or one IT block, since Unicorn cannot stop inside that. */
enum pause arm_cpu_step(struct arm_cpu *cpu);
/* Tries values for the register on a copy of the CPU, to find one that ends the wait. */
void arm_cpu_find_exit_value(struct arm_cpu *cpu, struct polled_register *wait);

/* Enters an exception while there is a debugger. */
void arm_debug_enter_exception(struct arm_cpu *cpu);
/* As stack_top() of struct instruction_set. */
struct stack_top arm_cpu_stack_top(const struct arm_cpu *cpu);

/* For the files of this folder. */

#define ACCESS_WORK 8 /* in blocks, as work_left */
#define EVERYWHERE UINT64_MAX
/* For one address, or EVERYWHERE. Returns 0 if it fails. */
uc_hook arm_cpu_add_hook(struct arm_cpu *cpu, int type, void (*function)(void), uint64_t address);
/* Has Unicorn translate the code between those addresses afresh. */
void arm_cpu_forget_code(struct arm_cpu *cpu, uint64_t begin, uint64_t end);
/* Runs the events that are due, and returns whether the slice goes on. */
bool arm_cpu_run_events(struct arm_cpu *cpu);
/* Unicorn calls this before each block of instructions, or piece of one. */
void arm_cpu_on_block(uc_engine *uc, uint64_t address, uint32_t size, void *context);
/* Announces an instruction to the debugger, from the hook on it. */
void arm_debug_instruction(struct arm_cpu *cpu, uint32_t address);
/* Gives Unicorn the memories and the peripherals. */
bool bus_map(struct arm_cpu *cpu);

/* Call after a reset, and after a write to the system control block; for CCR, then the other too.
 */
void traps_arm(struct arm_cpu *cpu);
void traps_note_ccr_write(struct arm_cpu *cpu);
/* If one of the block's bases is unaligned, the block needs its hooks after all. */
void traps_check_bases(const struct arm_cpu *cpu, struct code_block *block);
/* Hooks what the block needs. If that changes anything, it stops the emulator and returns true. */
bool traps_hook(struct arm_cpu *cpu, struct code_block *block);
/* For the hook on an instruction: the address that it reaches, and the ITSTATE that it runs with.
 */
uint32_t traps_address_reached(const struct arm_core *core,
                               const struct thumb_instruction *instruction);
unsigned traps_it_state_at(const struct arm_cpu *cpu, uint32_t address);
/* For that hook too. The instruction does not run, and the CPU goes on at the address. */
void traps_stop_at(struct arm_cpu *cpu, uint32_t address, unsigned it_state, enum pause pause);
/* Call before each run. */
void traps_prepare(struct arm_cpu *cpu);
/* The store of the running block that is reaching that address; with INEXACT if that is open. */
uint32_t traps_find_store(const struct arm_cpu *cpu, uint32_t address);
/* Stops at the load or store that is reaching that address, with a BusFault. */
void traps_bus_fault(struct arm_cpu *cpu, uint32_t address, bool is_store, const char *problem);
/* Call after each run. It undoes what has run beyond the instruction at which a trap stopped. */
void traps_rewind(struct arm_cpu *cpu);

#endif
