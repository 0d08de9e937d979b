/* What happens before each block of instructions: the last one's cycles are counted, and the CPU
 * may pause. */
#include "frontends/stm32/cortex_m/cpu.h"

#include "frontends/mcu/diagnosis.h"

/* Or 0, after a call or a return, which closes no loop. */
static uint32_t last_branch(const struct arm_cpu *cpu)
{
    return cpu->block && cpu->block->ends_in_branch ? cpu->block->last : 0;
}

/* The masks are looked at before every block, since firmware may lift them for two instructions. */
static enum pause pause_before(struct arm_cpu *cpu, const struct code_block *block)
{
    const struct soc *soc = cpu->core.soc;
    if (cpu->idle_until)
        return soc->schedule.cycles < cpu->idle_until ? PAUSE_NONE : PAUSE_IDLE;
    if (soc->schedule.cycles >= cpu->counting.next_look &&
        counting_look(&cpu->counting, last_branch(cpu)))
        return PAUSE_NONE;
    if ((soc->schedule.cycles >= soc->schedule.due_cycle && !arm_cpu_run_events(cpu)) ||
        --cpu->work_left < 0 ||
        (soc->nvic.next_pending && core_would_take(&cpu->core, soc->nvic.next_pending)))
        return PAUSE_REQUESTED;
    if ((--cpu->idle.countdown == 0 || cpu->idle.phase != IDLE_NOT_WATCHING) &&
        idle_check(&cpu->idle, &cpu->core, block, cpu->accesses))
        return PAUSE_IDLE;
    return PAUSE_NONE;
}

/* False only if pause_before() would do nothing but count the block. */
static bool may_pause(const struct arm_cpu *cpu)
{
    const struct soc *soc = cpu->core.soc;
    return cpu->idle_until || soc->schedule.cycles >= cpu->counting.next_look ||
           soc->schedule.cycles >= soc->schedule.due_cycle || cpu->work_left <= 0 ||
           soc->nvic.next_pending || cpu->idle.countdown == 1 ||
           cpu->idle.phase != IDLE_NOT_WATCHING;
}

/* The reset handler's first block runs again without a reset. That is no restart if it heads a
 * loop. */
static void note_restart(struct arm_cpu *cpu)
{
    const struct soc *soc = cpu->core.soc;
    const struct symbols *symbols = &soc->cpu->symbols;
    const struct thumb_instruction jump = thumb_decode(&soc->memory, cpu->came_from);
    struct text text = {0};
    if (soc->nvic.current) {
        text_add(&text, "%s restarted the firmware, without a reset; give it a handler of its own",
                 exception_name(soc, soc->nvic.current).text);
    } else if (thumb_is_branch(&jump) &&
               symbols_find(symbols, jump.address) == symbols_find(symbols, cpu->reset_handler)) {
        cpu->reset_handler = 0;
        return;
    } else {
        text_add(&text, "the code at ");
        cpu_describe_place(soc->cpu, jump.address, &text);
        text_add(&text, " jumped to the reset handler; that resets no peripheral");
    }
    const uint32_t origin = soc->nvic.current ? 0 : core_origin(&cpu->core, jump.address);
    cpu_report(soc->cpu, origin, "restart", soc->nvic.current, "%s", text_chars(&text));
    text_free(&text);
}

static struct code_block *slot_of(struct arm_cpu *cpu, uint32_t address)
{
    return &cpu->blocks[address / 2 % BLOCK_SLOTS];
}

/* Returns NULL if the block must be translated afresh. */
static struct code_block *prepare_block(struct arm_cpu *cpu, uint32_t address, uint32_t size)
{
    const struct soc *soc = cpu->core.soc;
    struct code_block *block = slot_of(cpu, address);
    const bool is_known = block->address == address && block->first_piece == size &&
                          block->cycles && !block_has_changed(block, &soc->memory);
    /* A block can begin inside an IT block after an exception, or at the start of a page. */
    if (!cpu->block || begins_page(address))
        cpu->it_state = core_it_state(&cpu->core);
    if (!is_known)
        block_measure(block, &soc->memory, soc->family->cortex, address, size);
    /* Unicorn 2.1 misses a store to code in RAM if other data in that page was written before. */
    if (!is_known && block->checksum) {
        arm_cpu_forget_code(cpu, address, (uint64_t)address + size);
        traps_stop_at(cpu, address, core_it_state(&cpu->core), PAUSE_RETRY);
        return NULL;
    }
    if (block->bases && !(is_known && block == cpu->block && block->keeps_bases))
        traps_check_bases(cpu, block);
    return (block->checks & cpu->traps.armed) && traps_hook(cpu, block) ? NULL : block;
}

/* Whether Unicorn is at a further piece of the block that is running. */
static bool continues_block(struct arm_cpu *cpu, uint32_t address, uint32_t size)
{
    if (cpu->rest.size == 0 || address != cpu->rest.address || size > cpu->rest.size)
        return false;
    cpu->rest = (struct block_rest){address + size, cpu->rest.size - size};
    return true;
}

static void begin_trial_block(struct arm_cpu *cpu, uint32_t address, uint32_t first_piece)
{
    const uint32_t size = block_size(&cpu->core.soc->memory, address, first_piece);
    cpu->rest = (struct block_rest){address + first_piece, size - first_piece};
    cpu->trial.work_left -= 1 + (int)size / 4;
    if (cpu->trial.work_left < 0)
        uc_emu_stop(cpu->core.uc);
}

static inline void leave_block(struct arm_cpu *cpu, uint32_t next)
{
    struct soc *soc = cpu->core.soc;
    const struct code_block *block = cpu->block;
    const bool has_branched = block && next != block->address + block->size;
    soc->schedule.cycles += cpu->uncounted + (has_branched ? BRANCH_CYCLES + soc->wait_states : 0);
    cpu->uncounted = cpu->stores_made = cpu->it_state = cpu->ccr_writes = cpu->writes = 0;
    cpu->core.pc = next;
    if (block)
        cpu->came_from = block->last;
}

static inline void enter_block(struct arm_cpu *cpu, const struct code_block *block)
{
    cpu->block = block;
    cpu->uncounted = block->cycles;
    cpu->traps.credit += block->size;
}

/* This and the next stay out of line, so that the common case has no registers to save. */
__attribute__((noinline)) static void pause_or_enter(struct arm_cpu *cpu,
                                                     const struct code_block *block)
{
    const enum pause pause = pause_before(cpu, block);
    /* Unicorn does not stop inside an IT block. */
    if (pause && !core_it_state(&cpu->core)) {
        cpu->pause = pause;
        uc_emu_stop(cpu->core.uc);
        return;
    }
    enter_block(cpu, block);
    cpu->rest = (struct block_rest){block->address + block->first_piece,
                                    (uint32_t)block->size - block->first_piece};
    cpu->core.soc->nvic.has_event |= block->sends_event;
    if (block->address == cpu->reset_handler && block->address && cpu->has_begun &&
        !cpu->detour.is_call)
        note_restart(cpu);
    cpu->has_begun = true;
}

__attribute__((noinline)) static void on_any_block(struct arm_cpu *cpu, uint32_t address,
                                                   uint32_t size)
{
    if (!cpu->trial.is_on && cpu->pause) {
        uc_emu_stop(cpu->core.uc);
        return;
    }
    if (continues_block(cpu, address, size))
        return;
    if (cpu->trial.is_on) {
        begin_trial_block(cpu, address, size);
        return;
    }
    leave_block(cpu, address);
    const struct code_block *block = prepare_block(cpu, address, size);
    if (block)
        pause_or_enter(cpu, block);
}

/* Whether on_any_block() would find nothing to do between leave_block() and pause_or_enter(). */
static bool is_common_case(const struct arm_cpu *cpu, const struct code_block *block,
                           uint32_t address, uint32_t size)
{
    return block->address == address && block->size == size && block->is_plain &&
           !(block->checks & cpu->traps.armed) && address != cpu->reset_handler && cpu->block &&
           cpu->rest.size == 0 && !cpu->pause && !cpu->trial.is_on;
}

void arm_cpu_on_block(uc_engine *uc, uint64_t address, uint32_t size, void *context)
{
    struct arm_cpu *cpu = context;
    const struct code_block *block = slot_of(cpu, (uint32_t)address);
    (void)uc;
    if (!is_common_case(cpu, block, (uint32_t)address, size)) {
        on_any_block(cpu, (uint32_t)address, size);
        return;
    }
    leave_block(cpu, (uint32_t)address);
    if (may_pause(cpu)) {
        pause_or_enter(cpu, block);
        return;
    }
    cpu->work_left--;
    cpu->idle.countdown--;
    enter_block(cpu, block);
}
