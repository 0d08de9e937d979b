#include "frontends/stm32/cortex_m/cpu.h"

#include <sys/mman.h>

/* QEMU's numbers for its exceptions. */
enum {
    EXCP_SWI = 2,
    EXCP_PREFETCH_ABORT = 3,
    EXCP_DATA_ABORT = 4,
    EXCP_BKPT = 7,
    EXCP_EXCEPTION_EXIT = 8,
    EXCP_NOCP = 17,
    EXCP_STKOF = 19,
    EXCP_UNALIGNED = 22
};
enum {
    TRIAL_WORK = 2400,
    RUN_WORK = 40,
    MAX_EXTRA_WORK = 2000000
};

/* A linked list of DMA can loop, so one block of instructions might start any amount of work. */
void arm_cpu_catch_up(struct arm_cpu *cpu)
{
    struct soc *soc = cpu->core.soc;
    const uint64_t side_effects = soc->side_effects;
    if (cpu->work_left > -MAX_EXTRA_WORK)
        soc_catch_up(soc);
    cpu->work_left -= (int64_t)(soc->side_effects - side_effects) * ACCESS_WORK;
}

bool arm_cpu_run_events(struct arm_cpu *cpu)
{
    struct soc *soc = cpu->core.soc;
    struct stm32_schedule *schedule = &soc->schedule;
    arm_cpu_catch_up(cpu);
    const int64_t due_ns = earlier(schedule_next(schedule), cpu->end_ns);
    const bool goes_on =
        soc_now(soc) < cpu->end_ns && !soc->reset && !soc->must_pause && !cpu->waits.to_try;
    schedule->due_cycle = goes_on ? ticker_count(&schedule->cpu, due_ns - 1) + 1 : 0;
    return goes_on;
}

/* The instruction that has jumped to `target`. */
static uint32_t jump_to(const struct arm_cpu *cpu, uint32_t target)
{
    return cpu->block && cpu->block->address != target ? cpu->block->last : cpu->came_from;
}

/* The peripherals, the external devices and the system's addresses are Execute Never. */
static void fail_to_fetch(struct arm_cpu *cpu, uint32_t pc)
{
    const bool is_xn = pc >> 29 == 2 || pc >= 0xA0000000;
    core_fault(&cpu->core, is_xn ? FAULT_IACCVIOL : FAULT_IBUSERR, jump_to(cpu, pc),
               "it jumped to 0x%08X, where there is no %s", pc, is_xn ? "code" : "memory");
}

static void fail_to_decode(struct arm_cpu *cpu, uint32_t pc)
{
    if (core_get(&cpu->core, UC_ARM_REG_CPSR) & CPSR_THUMB)
        core_fault(&cpu->core, FAULT_UNDEFINSTR, pc, NO_INSTRUCTION);
    else
        core_fault(&cpu->core, FAULT_INVSTATE, jump_to(cpu, pc),
                   "it jumped to 0x%08X, an even address, through a null or damaged pointer", pc);
}

static uint32_t pc_with_thumb_bit(const struct arm_core *core, uint32_t pc)
{
    return pc | field(core_get(core, UC_ARM_REG_CPSR), CPSR_THUMB);
}

static enum pause pause_of_exception(struct arm_cpu *cpu, uint32_t number)
{
    struct arm_core *core = &cpu->core;
    const uint32_t pc = core->pc = core_get(core, UC_ARM_REG_PC);
    if (number == EXCP_SWI || number == EXCP_BKPT)
        return number == EXCP_SWI ? PAUSE_SVC : PAUSE_BKPT;
    if (number == EXCP_EXCEPTION_EXIT && core->soc->nvic.current) {
        cpu->exc_return = pc_with_thumb_bit(core, pc);
        core->pc = jump_to(cpu, pc);
        return PAUSE_RETURN;
    }
    if (number == EXCP_EXCEPTION_EXIT || number == EXCP_PREFETCH_ABORT)
        fail_to_fetch(cpu, pc);
    else if (number == EXCP_DATA_ABORT || number == EXCP_UNALIGNED)
        core_fault(core, FAULT_UNALIGNED, pc, "it made an unaligned access");
    else if (number == EXCP_STKOF)
        core_fault(core, FAULT_STKOF, pc, "the stack has passed its limit");
    else if (number == EXCP_NOCP)
        core_fault(core, FAULT_NOCP, pc,
                   "it used an FPU or coprocessor that this family lacks; is --mcu right?");
    else
        fail_to_decode(cpu, pc);
    return PAUSE_FAULT;
}

static void on_exception(uc_engine *uc, uint32_t number, void *context)
{
    struct arm_cpu *cpu = context;
    uc_emu_stop(uc);
    if (!cpu->trial.is_on && !cpu->pause)
        cpu->pause = pause_of_exception(cpu, number);
}

uc_hook arm_cpu_add_hook(struct arm_cpu *cpu, int type, void (*function)(void), uint64_t address)
{
    const union {
        void (*function)(void);
        void *pointer;
    } callback = {function};
    uc_hook hook = 0;
    /* A range that ends before it begins means every address. */
    return uc_hook_add(cpu->core.uc, &hook, type, callback.pointer, cpu, address,
                       address == EVERYWHERE ? 0 : address)
               ? 0
               : hook;
}

/* libunicorn reserves 1 GiB for translated code, and ends the process if it cannot. */
static bool has_address_space(void)
{
    const size_t size = (size_t)(sizeof(void *) > 4 ? 1024 + 16 : 32 + 16) << 20;
    void *space = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return space != MAP_FAILED && munmap(space, size) == 0;
}

/* The header's macros for these shift into the sign bit. */
static uc_control_type write_control(uint32_t type, uint32_t argument_count)
{
    return (uc_control_type)(UINT32_C(1) << 30 | argument_count << 26 | type);
}

void arm_cpu_forget_code(struct arm_cpu *cpu, uint64_t begin, uint64_t end)
{
    uc_ctl(cpu->core.uc, write_control(UC_CTL_TB_REMOVE_CACHE, 2), begin, end);
}

bool arm_cpu_open(struct arm_cpu *cpu, struct soc *soc, struct error *error)
{
    static const int models[] = {UC_CPU_ARM_CORTEX_M0, UC_CPU_ARM_CORTEX_M0, UC_CPU_ARM_CORTEX_M3,
                                 UC_CPU_ARM_CORTEX_M4, UC_CPU_ARM_CORTEX_M33};
    cpu->core.soc = soc;
    cpu->counting.core = &cpu->core;
    cpu->counting.idle = &cpu->idle;
    cpu->counting.reset_handler = &cpu->reset_handler;
    if (!has_address_space())
        return FAIL(error, "the STM32's emulator needs 1.2 GB of address space; raise ulimit -v");
    /* UC_MODE_MCLASS would force a Cortex-M33. */
    if (uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &cpu->core.uc))
        return FAIL(error, "libunicorn cannot start its Arm emulator");
    uc_engine *uc = cpu->core.uc;
    const bool good =
        !uc_ctl(uc, write_control(UC_CTL_CPU_MODEL, 1), models[soc->family->cortex]) &&
        bus_map(cpu) && !uc_ctl(uc, write_control(UC_CTL_UC_USE_EXITS, 1), 1) &&
        arm_cpu_add_hook(cpu, UC_HOOK_BLOCK, (void (*)(void))arm_cpu_on_block, EVERYWHERE) &&
        arm_cpu_add_hook(cpu, UC_HOOK_INTR, (void (*)(void))on_exception, EVERYWHERE) &&
        !uc_context_alloc(uc, &cpu->at_reset) && !uc_context_alloc(uc, &cpu->saved) &&
        !uc_context_save(uc, cpu->at_reset) && idle_open(&cpu->idle, &soc->memory);
    return good || FAIL(error, "libunicorn cannot set up a Cortex-M");
}

void arm_cpu_close(struct arm_cpu *cpu)
{
    idle_close(&cpu->idle);
    if (cpu->at_reset)
        uc_context_free(cpu->at_reset);
    if (cpu->saved)
        uc_context_free(cpu->saved);
    if (cpu->core.uc)
        uc_close(cpu->core.uc);
}

void arm_cpu_restart(struct arm_cpu *cpu)
{
    const struct stm32_memory *memory = &cpu->core.soc->memory;
    uc_context_restore(cpu->core.uc, cpu->at_reset);
    core_set_mode(&cpu->core, 0, 0);
    core_set(&cpu->core, UC_ARM_REG_SP,
             memory_read(memory, memory->vector_table, 4) & ~UINT32_C(3));
    core_set(&cpu->core, UC_ARM_REG_LR, UINT32_MAX);
    core_set(&cpu->core, UC_ARM_REG_CPSR, core_get(&cpu->core, UC_ARM_REG_CPSR) | CPSR_THUMB);
    cpu->core.pc = cpu->reset_handler =
        memory_read(memory, memory->vector_table + 4, 4) & ~UINT32_C(1);
    cpu->has_begun = false;
    traps_arm(cpu);
}

/* WFI returns without an error, but WFE and YIELD as if they were no instructions. */
static enum pause pause_of_return(struct arm_cpu *cpu, uc_err result)
{
    const uint32_t pc = cpu->core.pc = core_get(&cpu->core, UC_ARM_REG_PC);
    const uint32_t hint = memory_read(&cpu->core.soc->memory, pc - 2, 2);
    const bool is_past = cpu->block && pc == cpu->block->address + cpu->block->size;
    const bool is_wfe = hint == 0xBF20 || hint == 0x8002;
    if (result == UC_ERR_OK || (result == UC_ERR_INSN_INVALID && is_past &&
                                (is_wfe || hint == 0xBF10 || hint == 0x8001))) {
        return is_past && (hint == 0xBF30 || hint == 0x8003) ? PAUSE_WFI
               : is_past && is_wfe                           ? PAUSE_WFE
                                                             : PAUSE_REQUESTED;
    }
    if (result == UC_ERR_INSN_INVALID)
        fail_to_decode(cpu, pc);
    else if (result == UC_ERR_FETCH_UNMAPPED || result == UC_ERR_FETCH_PROT)
        fail_to_fetch(cpu, pc);
    else
        core_crash(&cpu->core, pc, uc_strerror(result));
    return PAUSE_FAULT;
}

static enum pause emulate(struct arm_cpu *cpu)
{
    cpu->pause = PAUSE_NONE;
    cpu->block = NULL;
    cpu->rest.size = 0;
    const uc_err result =
        uc_emu_start(cpu->core.uc, pc_with_thumb_bit(&cpu->core, cpu->core.pc), 0, 0, 0);
    traps_rewind(cpu);
    const enum pause pause = cpu->pause ? cpu->pause : pause_of_return(cpu, result);
    cpu->came_from = jump_to(cpu, cpu->core.pc);
    cpu->core.soc->schedule.cycles += cpu->uncounted;
    cpu->uncounted = 0;
    return pause;
}

enum pause arm_cpu_run(struct arm_cpu *cpu)
{
    enum pause pause = PAUSE_RETRY;
    cpu->work_left -= RUN_WORK;
    cpu->core.soc->schedule.due_cycle = 0;
    idle_check_soon(&cpu->idle);
    counting_lose_track(&cpu->counting);
    traps_prepare(cpu);
    while (pause == PAUSE_RETRY)
        pause = emulate(cpu);
    return pause;
}

enum pause arm_cpu_run_idle(struct arm_cpu *cpu, uint64_t end_cycle)
{
    const int64_t work_left = cpu->work_left;
    cpu->idle_until = end_cycle;
    const enum pause pause = arm_cpu_run(cpu);
    cpu->idle_until = 0;
    cpu->work_left = work_left;
    return pause;
}

static uint64_t end_of_step(const struct stm32_memory *memory, uint32_t address)
{
    unsigned it_state = 0;
    do {
        const struct thumb_instruction instruction = thumb_decode(memory, address);
        it_state = thumb_next_it_state(&instruction, it_state);
        address += instruction.size;
    } while (it_state);
    return address;
}

/* Unicorn looks for exits only while it translates, so the code is translated afresh both times. */
static void set_exits(struct arm_cpu *cpu, uint64_t from, uint64_t end, size_t count)
{
    uc_ctl(cpu->core.uc, write_control(UC_CTL_UC_EXITS, 2), &end, count);
    arm_cpu_forget_code(cpu, from, end + 2);
}

enum pause arm_cpu_step(struct arm_cpu *cpu)
{
    const uint32_t from = cpu->core.pc;
    const uint64_t end = end_of_step(&cpu->core.soc->memory, from);
    set_exits(cpu, from, end, 1);
    /* After a branch, the next block is where it stops. */
    const enum pause pause = arm_cpu_run_idle(cpu, cpu->core.soc->schedule.cycles + 1);
    set_exits(cpu, from, end, 0);
    return pause == PAUSE_IDLE ? PAUSE_REQUESTED : pause;
}

struct stack_top arm_cpu_stack_top(const struct arm_cpu *cpu)
{
    const bool is_asleep = cpu->state == WAITS_FOR_INTERRUPT || cpu->state == WAITS_FOR_EVENT;
    if (cpu->core.soc->cpu->is_executing)
        return core_stack_top(&cpu->core, traps_find_store(cpu, cpu->written));
    /* In a sleep, PC is past the WFI. */
    return core_stack_top(&cpu->core, cpu->core.pc - (is_asleep ? 2 : 0));
}

static unsigned reads_with(struct arm_cpu *cpu, uint32_t value)
{
    cpu->trial.value = value;
    cpu->trial.reads = 0;
    cpu->rest.size = 0;
    cpu->trial.work_left = TRIAL_WORK;
    cpu->work_left -= TRIAL_WORK;
    uc_emu_start(cpu->core.uc, pc_with_thumb_bit(&cpu->core, cpu->core.pc), 0, 0, 0);
    uc_context_restore(cpu->core.uc, cpu->saved);
    core_set(&cpu->core, UC_ARM_REG_CPSR, core_get(&cpu->core, UC_ARM_REG_CPSR));
    idle_copy_ram(&cpu->idle, &cpu->core.soc->memory, ALL_RAM, RESTORE_RAM);
    return cpu->trial.reads;
}

void arm_cpu_find_exit_value(struct arm_cpu *cpu, struct polled_register *wait)
{
    uc_context_save(cpu->core.uc, cpu->saved);
    idle_copy_ram(&cpu->idle, &cpu->core.soc->memory, ALL_RAM, SAVE_RAM);
    wait->origin = core_origin(&cpu->core, cpu->core.pc);
    cpu->trial.is_on = true;
    cpu->trial.address = wait->address;
    const unsigned usual = reads_with(cpu, wait->value);
    /* Each bit, each pair of neighbours, and then all. */
    for (unsigned i = 0; i <= 64 && usual >= 12 && !wait->has_exit_value; i++) {
        wait->exit_value = wait->value ^ (i < 32   ? BIT(i)
                                          : i < 64 ? UINT32_C(3) << i % 32
                                                   : UINT32_MAX);
        wait->has_exit_value = reads_with(cpu, wait->exit_value) <= 4;
    }
    cpu->trial.is_on = false;
    wait->tries++;
}
