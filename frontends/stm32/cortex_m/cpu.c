#include "frontends/stm32/cortex_m/cpu.h"

#include "frontends/stm32/cortex_m/scb.h"
#include "frontends/stm32/peripherals/system/flash.h"

#include <sys/mman.h>

/* QEMU's numbers for its exceptions. */
enum {
    EXCP_SWI = 2,
    EXCP_PREFETCH_ABORT = 3,
    EXCP_DATA_ABORT = 4,
    EXCP_BKPT = 7,
    EXCP_EXCEPTION_EXIT = 8,
    EXCP_NOCP = 17,
    EXCP_INVSTATE = 18,
    EXCP_STKOF = 19,
    EXCP_UNALIGNED = 22
};
enum {
    BRANCH_CYCLES = 2,
    TRIAL_WORK = 2400,
    ACCESS_WORK = 8,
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

/* Runs the events that are due, and returns whether the slice goes on. */
static bool run_due_events(struct arm_cpu *cpu)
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

/* The masks are looked at before every block, since firmware may lift them for two instructions. */
static enum pause pause_before(struct arm_cpu *cpu, const struct code_block *block)
{
    const struct soc *soc = cpu->core.soc;
    if (cpu->idle_until)
        return soc->schedule.cycles < cpu->idle_until ? PAUSE_NONE : PAUSE_IDLE;
    if ((soc->schedule.cycles >= soc->schedule.due_cycle && !run_due_events(cpu)) ||
        --cpu->work_left < 0 ||
        (soc->nvic.next_pending && core_would_take(&cpu->core, soc->nvic.next_pending)))
        return PAUSE_REQUESTED;
    if ((--cpu->idle.countdown == 0 || cpu->idle.phase != IDLE_NOT_WATCHING) &&
        idle_check(&cpu->idle, &cpu->core, block, cpu->accesses))
        return PAUSE_IDLE;
    return PAUSE_NONE;
}

static void on_block(uc_engine *uc, uint64_t address, uint32_t size, void *context)
{
    struct arm_cpu *cpu = context;
    struct soc *soc = cpu->core.soc;
    if (cpu->trial.is_on ? (cpu->trial.work_left -= 1 + (int)size / 4) < 0
                         : cpu->pause != PAUSE_NONE)
        uc_emu_stop(uc);
    if (cpu->trial.is_on || cpu->pause)
        return;
    const bool has_branched = cpu->block && address != cpu->block->address + cpu->block->size;
    soc->schedule.cycles += cpu->uncounted + (has_branched ? BRANCH_CYCLES + soc->wait_states : 0);
    cpu->uncounted = cpu->stores_made = 0;
    cpu->core.pc = (uint32_t)address;
    struct code_block *block = &cpu->blocks[address / 2 % BLOCK_SLOTS];
    if (block->address != address || block->size != size || !block->cycles)
        block_measure(block, &soc->memory, soc->family->cortex, (uint32_t)address, size);
    const enum pause pause = pause_before(cpu, block);
    /* Unicorn does not stop inside an IT block. */
    if (pause && !(core_get(&cpu->core, UC_ARM_REG_CPSR) & IT_BITS)) {
        cpu->pause = pause;
        uc_emu_stop(uc);
        return;
    }
    cpu->block = block;
    cpu->uncounted = block->cycles;
    soc->nvic.has_event |= block->sends_event;
    if (block->uses_fpu && core_has_fpu(&cpu->core) &&
        !(REG(soc->scb, SCB_CPACR) & CPACR_CP10_ENABLED)) {
        core_fault(&cpu->core, cpu->core.pc, "it used the FPU, which CPACR has not enabled");
        cpu->pause = PAUSE_FAULT;
        uc_emu_stop(uc);
    }
}

static void on_exception(uc_engine *uc, uint32_t number, void *context)
{
    struct arm_cpu *cpu = context;
    const uint32_t pc = core_get(&cpu->core, UC_ARM_REG_PC);
    const char *cause =
        number == EXCP_NOCP
            ? "it used an FPU or coprocessor that this family lacks; is --mcu right?"
        : number == EXCP_INVSTATE
            ? "it jumped to an even address, through a null or damaged pointer"
        : number == EXCP_STKOF          ? "the stack has passed its limit"
        : number == EXCP_PREFETCH_ABORT ? "it jumped to where there is no code"
        : number == EXCP_DATA_ABORT || number == EXCP_UNALIGNED ? "it made an unaligned access"
                                                                : "that is no instruction";
    uc_emu_stop(uc);
    if (cpu->trial.is_on || cpu->pause)
        return;
    cpu->pause = number == EXCP_SWI              ? PAUSE_SVC
                 : number == EXCP_BKPT           ? PAUSE_BKPT
                 : number == EXCP_EXCEPTION_EXIT ? PAUSE_RETURN
                                                 : PAUSE_FAULT;
    if (cpu->pause == PAUSE_RETURN)
        cpu->exc_return = pc;
    else if (cpu->pause != PAUSE_FAULT)
        cpu->core.pc = pc;
    else
        core_fault(&cpu->core, cpu->core.pc, "%s", cause);
}

static bool on_bad_access(uc_engine *uc, uc_mem_type type, uint64_t address, int size,
                          int64_t value, void *context)
{
    struct arm_cpu *cpu = context;
    (void)uc;
    if (cpu->trial.is_on)
        return false;
    if (type == UC_MEM_WRITE_PROT) {
        if (!flash_program(cpu->core.soc, (uint32_t)address, (unsigned)size, (uint64_t)value) &&
            !cpu->stray_write.block)
            cpu->stray_write =
                (struct stray_write){cpu->core.pc, (uint32_t)address, soc_now(cpu->core.soc)};
        return true;
    }
    const bool is_external = address >= 0x60000000 && address < 0xE0000000;
    core_fault(&cpu->core, cpu->core.pc, "it %s 0x%08X, where there is %s",
               type == UC_MEM_READ_UNMAPPED    ? "read"
               : type == UC_MEM_WRITE_UNMAPPED ? "wrote to"
                                               : "jumped to",
               (uint32_t)address,
               is_external                 ? "no memory, or an external one, which is not modelled"
               : type == UC_MEM_FETCH_PROT ? "no code"
                                           : "no memory");
    return false;
}

static void before_access(struct arm_cpu *cpu, const struct peripheral *peripheral)
{
    struct soc *soc = cpu->core.soc;
    cpu->accesses++;
    cpu->work_left -= ACCESS_WORK;
    if (soc->schedule.cycles >= soc->schedule.due_cycle)
        run_due_events(cpu);
    if (!peripheral || peripheral->ops->role != ROLE_GPIO)
        soc->untimed_since = soc->schedule.cycles;
}

static void after_access(struct arm_cpu *cpu)
{
    struct soc *soc = cpu->core.soc;
    if (soc->dma_has_work || soc->reset || soc->must_pause || cpu->waits.to_try)
        run_due_events(cpu);
}

static uint64_t on_read(uc_engine *uc, uint64_t offset, unsigned size, void *context)
{
    const struct mmio_window *window = context;
    struct arm_cpu *cpu = window->cpu;
    struct soc *soc = cpu->core.soc;
    const uint32_t address = window->base + (uint32_t)offset;
    const uint32_t word = soc_word_of(soc, address);
    (void)uc;
    if (cpu->trial.is_on) {
        cpu->trial.work_left--;
        cpu->trial.reads += word == cpu->trial.address;
        return soc_extract(soc, address,
                           word == cpu->trial.address ? cpu->trial.value : soc_peek(soc, word));
    }
    before_access(cpu, soc_peripheral_at(soc, word));
    const uint64_t side_effects = soc->side_effects;
    const uint32_t value = soc_read(soc, address, size);
    if (side_effects == soc->side_effects && !cpu->idle_until && word >= 0x40000000 &&
        !soc_is_modelled(soc, word))
        polling_note_read(&cpu->waits, soc, cpu->core.pc, word, soc_read(soc, word, 4));
    after_access(cpu);
    return value;
}

/* Unicorn does not say which instruction writes, so the nth write is taken for the nth store. */
static void on_write(uc_engine *uc, uint64_t offset, unsigned size, uint64_t value, void *context)
{
    const struct mmio_window *window = context;
    struct arm_cpu *cpu = window->cpu;
    struct soc *soc = cpu->core.soc;
    const uint32_t address = window->base + (uint32_t)offset;
    const struct code_block *block = cpu->block;
    (void)uc;
    if (cpu->trial.is_on || !block || soc->reset)
        return;
    const unsigned spent = block->cycles - cpu->uncounted;
    const unsigned due =
        cpu->stores_made < block->store_count ? block->stores[cpu->stores_made++] : 0;
    const unsigned cycles = (unsigned)earlier(due > spent ? due - spent : 2, cpu->uncounted);
    soc->schedule.cycles += cycles;
    cpu->uncounted -= cycles;
    before_access(cpu, soc_peripheral_at(soc, soc_word_of(soc, address)));
    polling_note_write(&cpu->waits, soc);
    soc_write(soc, address, size, (uint32_t)value);
    after_access(cpu);
}

static bool add_hook(struct arm_cpu *cpu, int type, void (*function)(void))
{
    const union {
        void (*function)(void);
        void *pointer;
    } callback = {function};
    uc_hook hook = 0;
    return uc_hook_add(cpu->core.uc, &hook, type, callback.pointer, cpu, 1, 0) == UC_ERR_OK;
}

/* Without uc_mem_protect(), Unicorn would carry out a store that on_bad_access() has handled. */
static bool map_area(uc_engine *uc, uint32_t base, const struct memory_area *area, bool is_ram)
{
    const uint32_t access = is_ram ? UC_PROT_ALL : UC_PROT_READ | UC_PROT_EXEC;
    return !uc_mem_map_ptr(uc, base, area->size, access, area->bytes) &&
           !uc_mem_protect(uc, base, area->size, access);
}

static bool map_memory(struct arm_cpu *cpu)
{
    static const struct address_range windows[] = {{0x40000000, 0x20000000},
                                                   {0xE0000000, 0x100000},
                                                   {0xA0000000, 0x2000},
                                                   {0x22000000, 0x2000000}};
    const struct soc *soc = cpu->core.soc;
    const struct memory_area *areas = soc->memory.areas;
    const bool has_bit_band = soc->family->cortex == CORTEX_M3 || soc->family->cortex == CORTEX_M4;
    uc_engine *uc = cpu->core.uc;
    bool good = map_area(uc, 0, &areas[AREA_FLASH], false);
    for (size_t i = 0; i < AREA_COUNT; i++)
        good &= !areas[i].size || map_area(uc, areas[i].base, &areas[i], i < AREA_FLASH);
    for (size_t i = 0; i < COUNT_OF(windows) - !has_bit_band; i++) {
        cpu->windows[i] = (struct mmio_window){cpu, windows[i].base};
        good &= !uc_mmio_map(uc, windows[i].base, windows[i].size, on_read, &cpu->windows[i],
                             on_write, &cpu->windows[i]);
    }
    return good;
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

bool arm_cpu_open(struct arm_cpu *cpu, struct soc *soc, struct error *error)
{
    static const int models[] = {UC_CPU_ARM_CORTEX_M0, UC_CPU_ARM_CORTEX_M0, UC_CPU_ARM_CORTEX_M3,
                                 UC_CPU_ARM_CORTEX_M4, UC_CPU_ARM_CORTEX_M33};
    cpu->core.soc = soc;
    if (!has_address_space())
        return FAIL(error, "the STM32's emulator needs 1.2 GB of address space; raise ulimit -v");
    /* UC_MODE_MCLASS would force a Cortex-M33. */
    if (uc_open(UC_ARCH_ARM, UC_MODE_THUMB, &cpu->core.uc))
        return FAIL(error, "libunicorn cannot start its Arm emulator");
    uc_engine *uc = cpu->core.uc;
    const bool good =
        !uc_ctl(uc, write_control(UC_CTL_CPU_MODEL, 1), models[soc->family->cortex]) &&
        map_memory(cpu) && !uc_ctl(uc, write_control(UC_CTL_UC_USE_EXITS, 1), 1) &&
        add_hook(cpu, UC_HOOK_BLOCK, (void (*)(void))on_block) &&
        add_hook(cpu, UC_HOOK_INTR, (void (*)(void))on_exception) &&
        add_hook(cpu, UC_HOOK_MEM_INVALID, (void (*)(void))on_bad_access) &&
        !uc_context_alloc(uc, &cpu->at_reset) && !uc_context_alloc(uc, &cpu->before_trial) &&
        !uc_context_save(uc, cpu->at_reset) && idle_open(&cpu->idle, &soc->memory);
    return good || FAIL(error, "libunicorn cannot set up a Cortex-M");
}

void arm_cpu_close(struct arm_cpu *cpu)
{
    idle_close(&cpu->idle);
    if (cpu->at_reset)
        uc_context_free(cpu->at_reset);
    if (cpu->before_trial)
        uc_context_free(cpu->before_trial);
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
    cpu->core.pc = memory_read(memory, memory->vector_table + 4, 4) & ~UINT32_C(1);
}

/* WFI returns without an error, but WFE and YIELD as if they were no instructions. */
static enum pause pause_of_return(struct arm_cpu *cpu, uc_err result)
{
    const uint32_t pc = core_get(&cpu->core, UC_ARM_REG_PC);
    const uint32_t hint = memory_read(&cpu->core.soc->memory, pc - 2, 2);
    const bool is_past = cpu->block && pc == cpu->block->address + cpu->block->size;
    const bool is_wfe = hint == 0xBF20 || hint == 0x8002;
    if (result == UC_ERR_OK || (result == UC_ERR_INSN_INVALID && is_past &&
                                (is_wfe || hint == 0xBF10 || hint == 0x8001))) {
        cpu->core.pc = pc;
        return is_past && (hint == 0xBF30 || hint == 0x8003) ? PAUSE_WFI
               : is_past && is_wfe                           ? PAUSE_WFE
                                                             : PAUSE_REQUESTED;
    }
    if (result != UC_ERR_INSN_INVALID)
        core_fault(&cpu->core, cpu->core.pc, "%s", uc_strerror(result));
    else if (core_get(&cpu->core, UC_ARM_REG_CPSR) & CPSR_THUMB)
        core_fault(&cpu->core, pc, "that is no instruction of this family's CPU");
    else
        core_fault(&cpu->core, cpu->block ? cpu->block->address : pc,
                   "it jumped to 0x%08X, an even address, through a null or damaged pointer", pc);
    return PAUSE_FAULT;
}

enum pause arm_cpu_run(struct arm_cpu *cpu)
{
    struct soc *soc = cpu->core.soc;
    cpu->pause = PAUSE_NONE;
    cpu->block = NULL;
    cpu->work_left -= RUN_WORK;
    soc->schedule.due_cycle = 0;
    idle_check_soon(&cpu->idle);
    const uc_err result = uc_emu_start(cpu->core.uc, cpu->core.pc | 1, 0, 0, 0);
    soc->schedule.cycles += cpu->uncounted;
    cpu->uncounted = 0;
    return core_has_crashed(&cpu->core) ? PAUSE_FAULT
           : cpu->pause                 ? cpu->pause
                                        : pause_of_return(cpu, result);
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
    const uint32_t first = memory_read(memory, address, 2);
    const bool is_it = first >> 8 == 0xBF && (first & 0xF);
    for (int count = is_it ? 5 - __builtin_ctz(first) : 1; count > 0; count--)
        address += memory_read(memory, address, 2) >= 0xE800 ? 4 : 2;
    return address;
}

/* Unicorn looks for exits only while it translates, so the code is translated afresh both times. */
static void set_exits(struct arm_cpu *cpu, uint64_t from, uint64_t end, size_t count)
{
    uc_ctl(cpu->core.uc, write_control(UC_CTL_UC_EXITS, 2), &end, count);
    uc_ctl(cpu->core.uc, write_control(UC_CTL_TB_REMOVE_CACHE, 2), from, end + 2);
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

static unsigned reads_with(struct arm_cpu *cpu, uint32_t value)
{
    cpu->trial.value = value;
    cpu->trial.reads = 0;
    cpu->trial.work_left = TRIAL_WORK;
    cpu->work_left -= TRIAL_WORK;
    uc_emu_start(cpu->core.uc, cpu->core.pc | 1, 0, 0, 0);
    uc_context_restore(cpu->core.uc, cpu->before_trial);
    core_set(&cpu->core, UC_ARM_REG_CPSR, core_get(&cpu->core, UC_ARM_REG_CPSR));
    idle_copy_ram(&cpu->idle, &cpu->core.soc->memory, ALL_RAM, RESTORE_RAM);
    return cpu->trial.reads;
}

void arm_cpu_find_exit_value(struct arm_cpu *cpu, struct polled_register *wait)
{
    uc_context_save(cpu->core.uc, cpu->before_trial);
    idle_copy_ram(&cpu->idle, &cpu->core.soc->memory, ALL_RAM, SAVE_RAM);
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
