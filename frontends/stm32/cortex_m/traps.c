/*
 * The faults that Unicorn does not raise. A code hook slows its instruction down, so only those
 * that can fault get one, when their block first runs. Most that must be aligned need none, since a
 * look at their base register before the block will do.
 */
#include "frontends/stm32/cortex_m/cpu.h"
#include "frontends/stm32/cortex_m/scb.h"

#include <string.h>

enum {
    MAX_DEBT = 1000000,
    LONGEST_BLOCK = 1024
};

uint32_t traps_address_reached(const struct arm_core *core,
                               const struct thumb_instruction *instruction)
{
    const struct data_access access = instruction->access;
    /* A table of TBH follows it at once, and a literal is counted from the next word. */
    const uint32_t base = access.base == THUMB_PC
                              ? (instruction->address + 4) & ~(access.scale ? 0U : 3U)
                              : core_get(core, core_register(access.base));
    const uint32_t index = access.scale ? core_get(core, core_register(access.index)) : 0;
    return (uint32_t)((int64_t)base + access.offset) + index * access.scale;
}

/* Unicorn finishes an IT block before it stops, so the state is saved for traps_rewind(). */
void traps_stop_at(struct arm_cpu *cpu, uint32_t address, unsigned it_state, enum pause pause)
{
    uc_context_save(cpu->core.uc, cpu->saved);
    if (it_state)
        idle_copy_ram(&cpu->idle, &cpu->core.soc->memory, ALL_RAM, SAVE_RAM);
    cpu->traps.must_rewind = true;
    cpu->traps.has_saved_ram = it_state;
    cpu->traps.it_state = it_state;
    cpu->core.pc = address;
    cpu->pause = pause;
    uc_emu_stop(cpu->core.uc);
}

/* Unicorn keeps ITSTATE only between blocks, so it is worked out from the block's start. */
unsigned traps_it_state_at(const struct arm_cpu *cpu, uint32_t address)
{
    unsigned it_state = cpu->it_state;
    for (uint32_t at = cpu->block->address; at < address;) {
        const struct thumb_instruction instruction = thumb_decode(&cpu->core.soc->memory, at);
        it_state = thumb_next_it_state(&instruction, it_state);
        at += instruction.size;
    }
    return it_state;
}

static void stop_in_block(struct arm_cpu *cpu, uint32_t address, enum pause pause)
{
    traps_stop_at(cpu, address, traps_it_state_at(cpu, address), pause);
}

void traps_rewind(struct arm_cpu *cpu)
{
    if (!cpu->traps.must_rewind)
        return;
    cpu->traps.must_rewind = false;
    uc_context_restore(cpu->core.uc, cpu->saved);
    core_set_it_state(&cpu->core, cpu->traps.it_state);
    if (cpu->traps.has_saved_ram)
        idle_copy_ram(&cpu->idle, &cpu->core.soc->memory, ALL_RAM, RESTORE_RAM);
}

/*
 * Unicorn does not say which instruction makes an access, but the registers are as they were before
 * it. This counts those of the running block that would reach the address, and gives the nth.
 */
static unsigned find_access(const struct arm_cpu *cpu, uint32_t address, bool is_store,
                            unsigned nth, struct thumb_instruction *found)
{
    unsigned count = 0;
    *found = thumb_decode(&cpu->core.soc->memory, cpu->block->address);
    for (uint32_t at = cpu->block->address; at <= cpu->block->last;) {
        const struct thumb_instruction instruction = thumb_decode(&cpu->core.soc->memory, at);
        if (instruction.access.is_store == is_store &&
            address - traps_address_reached(&cpu->core, &instruction) < instruction.access.bytes &&
            ++count == nth)
            *found = instruction;
        at += instruction.size;
    }
    return count;
}

uint32_t traps_find_store(const struct arm_cpu *cpu, uint32_t address)
{
    const struct stm32_memory *memory = &cpu->core.soc->memory;
    struct thumb_instruction store;
    if (cpu->block->only_store)
        return cpu->block->only_store;
    if (find_access(cpu, address, true, 1, &store) == 1)
        return store.address;
    /* Of several, it is the one that has as many writes to peripherals before it as were made. */
    unsigned writes = 0;
    for (uint32_t at = cpu->block->address; at <= cpu->block->last; at += store.size) {
        store = thumb_decode(memory, at);
        const uint32_t reached =
            store.access.is_store ? traps_address_reached(&cpu->core, &store) : 0;
        if (reached >= PERIPHERAL_BASE && ++writes == cpu->writes && reached == address)
            return at;
    }
    return cpu->block->address | INEXACT;
}

void traps_bus_fault(struct arm_cpu *cpu, uint32_t address, bool is_store, const char *problem)
{
    struct arm_core *core = &cpu->core;
    struct peripheral *scb = core->soc->scb;
    struct thumb_instruction instruction;
    find_access(cpu, address, is_store, 1, &instruction);
    REG(scb, SCB_BFAR) = address;
    REG(scb, SCB_CFSR) |= CFSR_BFARVALID | BIT(FAULT_PRECISERR);
    if ((REG(scb, SCB_CCR) & CCR_BFHFNMIGN) && !core_would_take(core, EXCEPTION_HARDFAULT)) {
        stop_in_block(cpu, instruction.address, PAUSE_REQUESTED);
        core->pc += instruction.size;
        cpu->traps.it_state = thumb_next_it_state(&instruction, cpu->traps.it_state);
        return;
    }
    stop_in_block(cpu, instruction.address, PAUSE_FAULT);
    core_fault(core, FAULT_PRECISERR, core->pc, "it %s 0x%08X, %s", is_store ? "wrote to" : "read",
               address, problem);
}

/* The first of the armed checks that the instruction fails, or 0. */
static unsigned failed_check(const struct arm_cpu *cpu, const struct thumb_instruction *instruction)
{
    const struct arm_core *core = &cpu->core;
    const unsigned checks = instruction->checks & cpu->traps.armed;
    if ((checks & CHECK_FPU) &&
        !((REG(core->soc->scb, SCB_CPACR) & CPACR_CP10_PRIVILEGED) && core_is_privileged(core)))
        return CHECK_FPU;
    if ((checks & (CHECK_STRICT | CHECK_UNALIGNED)) &&
        (traps_address_reached(core, instruction) & (access_alignment(instruction->access) - 1)))
        return checks & (CHECK_STRICT | CHECK_UNALIGNED);
    if ((checks & CHECK_DIVISOR) && !core_get(core, core_register(bits(instruction->second, 3, 0))))
        return CHECK_DIVISOR;
    return checks & CHECK_NOT_V6;
}

/* Code in RAM may have changed since it was hooked, so the instruction is decoded afresh. */
static void raise_fault(struct arm_cpu *cpu, uint32_t address)
{
    struct arm_core *core = &cpu->core;
    const struct thumb_instruction instruction = thumb_decode(&core->soc->memory, address);
    const unsigned check = failed_check(cpu, &instruction);
    if (!check)
        return;
    stop_in_block(cpu, address, PAUSE_FAULT);
    if (check == CHECK_FPU)
        core_fault(core, FAULT_NOCP, address, "it used the FPU, which CPACR has not enabled");
    else if (check == CHECK_DIVISOR)
        core_fault(core, FAULT_DIVBYZERO, address, "it divided by zero, with DIV_0_TRP set");
    else if (check == CHECK_NOT_V6)
        core_fault(core, FAULT_UNDEFINSTR, address, NO_INSTRUCTION);
    else
        core_fault(core, FAULT_UNALIGNED, address, "it made an unaligned access to 0x%08X, %s",
                   traps_address_reached(core, &instruction),
                   check == CHECK_STRICT ? "which that instruction never allows"
                                         : "with UNALIGN_TRP set");
}

static struct thumb_instruction *slot_of(struct traps *traps, uint32_t address)
{
    size_t i = address / 2 % TRAP_SLOTS;
    while (traps->hooked[i].size && traps->hooked[i].address != address)
        i = (i + 1) % TRAP_SLOTS;
    return &traps->hooked[i];
}

static void on_instruction(uc_engine *uc, uint64_t address, uint32_t size, void *context)
{
    struct arm_cpu *cpu = context;
    const struct thumb_instruction *instruction = slot_of(&cpu->traps, (uint32_t)address);
    (void)uc;
    (void)size;
    if (cpu->core.soc->cpu->debugger && !cpu->trial.is_on && !cpu->pause)
        arm_debug_instruction(cpu, (uint32_t)address);
    if (!instruction->size || cpu->trial.is_on || cpu->pause)
        return;
    cpu->traps.credit -= cpu->traps.hook_count;
    /* The silicon has no bits 0 and 1 in SP, so PUSH and POP are never unaligned. */
    if (instruction->checks & CHECK_SP)
        core_set(&cpu->core, UC_ARM_REG_SP, core_get(&cpu->core, UC_ARM_REG_SP) & ~UINT32_C(3));
    if (failed_check(cpu, instruction))
        raise_fault(cpu, (uint32_t)address);
}

/*
 * Unicorn goes through all hooks for each hooked instruction. Once that costs more than one hook on
 * everything would, that one takes their place.
 */
static void hook_everything(struct arm_cpu *cpu)
{
    struct traps *traps = &cpu->traps;
    while (traps->hook_count > 0)
        uc_hook_del(cpu->core.uc, traps->hooks[--traps->hook_count]);
    traps->hooks_everything =
        arm_cpu_add_hook(cpu, UC_HOOK_CODE, (void (*)(void))on_instruction, EVERYWHERE);
}

void traps_prepare(struct arm_cpu *cpu)
{
    if ((cpu->traps.credit < -MAX_DEBT || cpu->core.soc->cpu->debugger) &&
        !cpu->traps.hooks_everything)
        hook_everything(cpu);
}

/* Returns whether it had no hook yet. */
static bool hook(struct arm_cpu *cpu, uint32_t address, unsigned more_checks)
{
    struct traps *traps = &cpu->traps;
    struct thumb_instruction *slot = slot_of(traps, address);
    const bool is_new = !slot->size;
    more_checks |= slot->checks & CHECK_SP;
    *slot = thumb_decode(&cpu->core.soc->memory, address);
    slot->checks |= (uint8_t)more_checks;
    if (!is_new)
        return false;
    traps->hooked_count++;
    if (traps->hook_count == MAX_TRAP_HOOKS)
        hook_everything(cpu);
    if (!traps->hooks_everything)
        traps->hooks[traps->hook_count++] =
            arm_cpu_add_hook(cpu, UC_HOOK_CODE, (void (*)(void))on_instruction, address);
    arm_cpu_forget_code(cpu, address, address + 2);
    return true;
}

/* A full table is emptied. Each block then hooks its instructions again when it next runs. */
static void make_room(struct arm_cpu *cpu)
{
    if (cpu->traps.hooked_count + LONGEST_BLOCK < TRAP_SLOTS / 4 * 3)
        return;
    memset(cpu->traps.hooked, 0, sizeof cpu->traps.hooked);
    cpu->traps.hooked_count = 0;
    for (size_t i = 0; i < BLOCK_SLOTS; i++)
        cpu->blocks[i].checks = UINT8_MAX;
}

void traps_check_bases(const struct arm_cpu *cpu, struct code_block *block)
{
    for (unsigned bases = block->bases; bases; bases &= bases - 1)
        if (core_get(&cpu->core, core_register((unsigned)__builtin_ctz(bases))) % 4)
            block->checks |= CHECK_STRICT;
}

bool traps_hook(struct arm_cpu *cpu, struct code_block *block)
{
    bool has_changed = false;
    make_room(cpu);
    for (uint32_t at = block->address; at - block->address < block->size;) {
        const struct thumb_instruction instruction = thumb_decode(&cpu->core.soc->memory, at);
        at += instruction.size;
        if (instruction.checks & CHECK_SETS_SP)
            has_changed |= hook(cpu, at, CHECK_SP);
        if (instruction.checks & cpu->traps.armed & ~(unsigned)CHECK_SETS_SP)
            has_changed |= hook(cpu, instruction.address, 0);
    }
    block->bases = 0;
    block->checks &= (uint8_t)~cpu->traps.armed;
    if (has_changed)
        traps_stop_at(cpu, block->address, core_it_state(&cpu->core), PAUSE_RETRY);
    return has_changed;
}

void traps_arm(struct arm_cpu *cpu)
{
    const struct soc *soc = cpu->core.soc;
    const uint32_t ccr = REG(soc->scb, SCB_CCR);
    /* Unicorn's Cortex-M0 checks every access itself. */
    const bool is_v6 = soc->family->cortex < CORTEX_M3;
    unsigned armed = CHECK_SETS_SP | (is_v6 ? CHECK_NOT_V6 : CHECK_STRICT);
    if (!is_v6 && (ccr & CCR_UNALIGN_TRP))
        armed |= CHECK_UNALIGNED;
    if (ccr & CCR_DIV_0_TRP)
        armed |= CHECK_DIVISOR;
    if (core_has_fpu(&cpu->core) && (~REG(soc->scb, SCB_CPACR) & CPACR_CP10_FULL))
        armed |= CHECK_FPU;
    cpu->traps.armed = armed;
}

/*
 * The rest of the running block may need hooks. It gets them if the block begins again at this
 * store, which is safe only if no later one could be taken for it.
 */
void traps_note_ccr_write(struct arm_cpu *cpu)
{
    struct thumb_instruction store;
    const unsigned nth = ++cpu->ccr_writes;
    if ((cpu->block->checks & cpu->traps.armed) &&
        find_access(cpu, SCB_BASE + SCB_CCR, true, nth, &store) == nth)
        stop_in_block(cpu, store.address, PAUSE_RETRY);
}
