/* The CPU's accesses that Unicorn cannot make alone: to peripherals, to flash, and to no memory. */
#include "frontends/stm32/cortex_m/cpu.h"
#include "frontends/stm32/cortex_m/scb.h"
#include "frontends/stm32/peripherals/system/flash.h"

#define OPTION_BYTES_END UINT32_C(0x1FFFF880) /* in no family higher */
#define PPB_BASE UINT32_C(0xE0000000)
#define ITM_END UINT32_C(0xE0001000)

/* The factory's area is mapped up to the RAM. Only option bytes are ever written there, and no
 * stack. */
static bool is_below_ram(const struct arm_cpu *cpu, uint32_t address)
{
    const uint32_t factory = cpu->core.soc->memory.areas[AREA_FACTORY].base;
    const uint32_t sp = core_get(&cpu->core, UC_ARM_REG_SP);
    return address >= OPTION_BYTES_END || (address >= factory && sp >= factory && sp < RAM_BASE);
}

static bool on_bad_access(uc_engine *uc, uc_mem_type type, uint64_t address, int size,
                          int64_t value, void *context)
{
    struct arm_cpu *cpu = context;
    (void)uc;
    /* A bad fetch is left to arm_cpu_run(). */
    if (cpu->trial.is_on || cpu->pause || type == UC_MEM_FETCH_UNMAPPED ||
        type == UC_MEM_FETCH_PROT)
        return false;
    if (type == UC_MEM_WRITE_PROT && !is_below_ram(cpu, (uint32_t)address)) {
        if (!flash_program(cpu->core.soc, (uint32_t)address, (unsigned)size, (uint64_t)value) &&
            !cpu->stray_write.block)
            cpu->stray_write = (struct stray_write){
                cpu->core.pc, (uint32_t)address,
                core_origin(&cpu->core, traps_find_store(cpu, (uint32_t)address)),
                soc_now(cpu->core.soc)};
        return true;
    }
    const bool is_external = address >= 0x60000000 && address < PPB_BASE;
    traps_bus_fault(cpu, (uint32_t)address, type != UC_MEM_READ_UNMAPPED,
                    is_external
                        ? "where there is no memory, or an external one, which is not modelled"
                        : "where there is no memory");
    return false;
}

/* False after a fault, by this access or by one before it in an IT block. */
static bool may_access(struct arm_cpu *cpu, uint32_t address, bool is_store)
{
    const struct soc *soc = cpu->core.soc;
    if (cpu->pause)
        return false;
    if (address >= ITM_END && !core_is_privileged(&cpu->core) &&
        !(address == SCB_BASE + SCB_STIR && (REG(soc->scb, SCB_CCR) & CCR_USERSETMPEND)))
        traps_bus_fault(cpu, address, is_store, "which an unprivileged thread must not access");
    else if (address < 0x40000000 && !memory_at(&soc->memory, soc_word_of(soc, address), 4))
        traps_bus_fault(cpu, address, is_store, "a bit-band alias with no memory behind it");
    return !cpu->pause;
}

static void before_access(struct arm_cpu *cpu, const struct peripheral *peripheral)
{
    struct soc *soc = cpu->core.soc;
    cpu->accesses++;
    cpu->work_left -= ACCESS_WORK;
    if (soc->schedule.cycles >= soc->schedule.due_cycle)
        arm_cpu_run_events(cpu);
    if (!peripheral || peripheral->ops->role != ROLE_GPIO)
        soc->untimed_since = soc->schedule.cycles;
}

static void after_access(struct arm_cpu *cpu)
{
    struct soc *soc = cpu->core.soc;
    if (soc->dma_has_work || soc->reset || soc->must_pause || cpu->waits.to_try)
        arm_cpu_run_events(cpu);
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
    if (!may_access(cpu, address, false))
        return 0;
    before_access(cpu, soc_peripheral_at(soc, word));
    cpu->last_read = word;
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
    if (cpu->trial.is_on || !block || soc->reset || !may_access(cpu, address, true))
        return;
    const unsigned spent = block->cycles - cpu->uncounted;
    const unsigned due =
        cpu->stores_made < block->store_count ? block->stores[cpu->stores_made++] : 0;
    const unsigned cycles = (unsigned)earlier(due > spent ? due - spent : 2, cpu->uncounted);
    soc->schedule.cycles += cycles;
    cpu->uncounted -= cycles;
    before_access(cpu, soc_peripheral_at(soc, soc_word_of(soc, address)));
    polling_note_write(&cpu->waits, soc);
    /* Code that writes to a peripheral between its waits has not stalled. */
    if (cpu->loop.exception == soc->nvic.current)
        cpu->loop.since_ns = soc_now(soc);
    cpu->writes++;
    cpu->written = address;
    soc->cpu->is_executing = true;
    soc_write(soc, address, size, (uint32_t)value);
    soc->cpu->is_executing = false;
    if (address >= SCB_BASE)
        traps_arm(cpu);
    if (address == SCB_BASE + SCB_CCR)
        traps_note_ccr_write(cpu);
    after_access(cpu);
}

/* Without uc_mem_protect(), Unicorn would carry out a store that on_bad_access() has handled. */
static bool map_area(uc_engine *uc, uint32_t base, const struct memory_area *area, bool is_ram)
{
    const uint32_t access = is_ram ? UC_PROT_ALL : UC_PROT_READ | UC_PROT_EXEC;
    return !uc_mem_map_ptr(uc, base, area->size, access, area->bytes) &&
           !uc_mem_protect(uc, base, area->size, access);
}

bool bus_map(struct arm_cpu *cpu)
{
    static const struct address_range windows[] = {{0x40000000, 0x20000000},
                                                   {PPB_BASE, 0x100000},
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
    return good &&
           arm_cpu_add_hook(cpu, UC_HOOK_MEM_INVALID, (void (*)(void))on_bad_access, EVERYWHERE);
}
