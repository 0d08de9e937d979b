#include "frontends/stm32/cortex_m/idle.h"

#include <stdlib.h>
#include <string.h>

enum {
    MIN_BACKOFF = 24,
    MAX_BACKOFF = 65536,
    LONGEST_LOOP = 400,
    PAGE_BYTES = 4096,
    /* Comparing this much RAM costs about as much as running one cycle of the loop. */
    BYTES_A_CYCLE = 256
};

bool idle_open(struct idle_detector *idle, const struct stm32_memory *memory)
{
    for (size_t i = 0; i < AREA_FLASH; i++)
        if (!(idle->copies[i] = calloc((size_t)memory->areas[i].size + 1, 1)))
            return false;
    return true;
}

void idle_close(struct idle_detector *idle)
{
    for (size_t i = 0; i < AREA_FLASH; i++)
        free(idle->copies[i]);
}

void idle_check_soon(struct idle_detector *idle)
{
    idle->phase = IDLE_NOT_WATCHING;
    idle->countdown = idle->backoff = MIN_BACKOFF;
}

/* The part of an area that is in the span, as offsets. */
static struct ram_range part_of(const struct memory_area *area, struct ram_range span)
{
    const int64_t begin = later((int64_t)span.begin - area->base, 0);
    const int64_t end = earlier((int64_t)span.end - area->base, area->size);
    return begin < end ? (struct ram_range){(uint32_t)begin, (uint32_t)end} : (struct ram_range){0};
}

bool idle_copy_ram(struct idle_detector *idle, const struct stm32_memory *memory,
                   struct ram_range span, enum copy_direction direction)
{
    bool was_equal = true;
    for (size_t i = 0; i < AREA_FLASH; i++) {
        const struct ram_range part = part_of(&memory->areas[i], span);
        const uint8_t *from = direction == SAVE_RAM ? memory->areas[i].bytes : idle->copies[i];
        uint8_t *to = direction == SAVE_RAM ? idle->copies[i] : memory->areas[i].bytes;
        for (uint32_t at = part.begin; at < part.end; at += PAGE_BYTES) {
            const size_t count = (size_t)earlier(part.end - at, PAGE_BYTES);
            if (memcmp(to + at, from + at, count) != 0) {
                memcpy(to + at, from + at, count);
                was_equal = false;
            }
        }
    }
    return was_equal;
}

uint32_t idle_comparing_cost(const struct idle_detector *idle, const struct stm32_memory *memory)
{
    uint32_t count = 0;
    for (size_t i = 0; i < AREA_FLASH; i++) {
        const struct ram_range part = part_of(&memory->areas[i], idle->written);
        count += part.end - part.begin;
    }
    return count / BYTES_A_CYCLE;
}

static int register_at(int index)
{
    static const int others[] = {UC_ARM_REG_SP,      UC_ARM_REG_LR,      UC_ARM_REG_CPSR,
                                 UC_ARM_REG_PRIMASK, UC_ARM_REG_BASEPRI, UC_ARM_REG_FAULTMASK,
                                 UC_ARM_REG_CONTROL, UC_ARM_REG_MSP,     UC_ARM_REG_PSP,
                                 UC_ARM_REG_FPSCR};
    return index < 13                        ? UC_ARM_REG_R0 + index
           : index <= IDLE_INTEGER_REGISTERS ? others[index - 13]
                                             : UC_ARM_REG_S0 + index - IDLE_INTEGER_REGISTERS - 1;
}

/* One call of Unicorn for all costs half as much as a call for each. Returns their number. */
static int read_registers(const struct arm_core *core, uint32_t values[IDLE_REGISTERS])
{
    const bool has_floats =
        core_has_fpu(core) && (core_get(core, UC_ARM_REG_CONTROL) & CONTROL_FPCA);
    const int count = has_floats ? IDLE_REGISTERS : IDLE_INTEGER_REGISTERS;
    int ids[IDLE_REGISTERS];
    void *places[IDLE_REGISTERS];
    for (int i = 0; i < count; i++) {
        ids[i] = register_at(i);
        places[i] = &values[i];
    }
    uc_reg_read_batch(core->uc, ids, places, count);
    return count;
}

static bool back_off(struct idle_detector *idle)
{
    idle->phase = IDLE_NOT_WATCHING;
    idle->backoff = idle->backoff < MAX_BACKOFF ? 2 * idle->backoff + 1 : idle->backoff;
    idle->countdown = idle->backoff;
    return false;
}

/* Reading a register is slow, and the one that differed last time mostly differs again. */
static bool has_same_registers(struct idle_detector *idle, const struct arm_core *core)
{
    if (idle->registers[idle->differed] != core_get(core, register_at(idle->differed)))
        return false;
    uint32_t values[IDLE_REGISTERS];
    for (int i = 0, count = read_registers(core, values); i < count; i++) {
        if (idle->registers[i] != values[i]) {
            idle->differed = i < IDLE_INTEGER_REGISTERS ? i : 0;
            return false;
        }
    }
    return true;
}

/* Widens `written` by what the block can write to, and says whether that was needed. */
static bool widen(struct idle_detector *idle, const struct arm_core *core,
                  const struct code_block *block)
{
    if (block->reach == REACH_NOWHERE ||
        (idle->written.begin == ALL_RAM.begin && idle->written.end == ALL_RAM.end))
        return false;
    const uint32_t sp = core_get(core, UC_ARM_REG_SP);
    const struct ram_range span =
        block->reach == REACH_PUSH ? (struct ram_range){sp - LONGEST_PUSH_BYTES, sp} : ALL_RAM;
    const struct ram_range before = idle->written;
    idle->written.begin = span.begin < before.begin ? span.begin : before.begin;
    idle->written.end = span.end > before.end ? span.end : before.end;
    return span.begin < before.begin || span.end > before.end;
}

static void begin_watch(struct idle_detector *idle, const struct arm_core *core,
                        const struct code_block *block)
{
    read_registers(core, idle->registers);
    idle->phase = IDLE_REGISTERS_WATCHED;
    idle->loop_start = block->address;
    idle->was_stopped = false;
    idle->side_effects = core->soc->side_effects;
    idle->countdown = idle->backoff > LONGEST_LOOP ? LONGEST_LOOP : 2 * idle->backoff;
    idle->written = (struct ram_range){UINT32_MAX, 0};
    widen(idle, core, block);
}

/* One iteration shows where the loop writes, and the next that it changes nothing there. */
bool idle_check(struct idle_detector *idle, const struct arm_core *core,
                const struct code_block *block, uint64_t accesses)
{
    const struct soc *soc = core->soc;
    const struct stm32_schedule *schedule = &soc->schedule;
    if (idle->phase == IDLE_NOT_WATCHING) {
        begin_watch(idle, core, block);
        return false;
    }
    if (idle->countdown == 0 || idle->side_effects != soc->side_effects ||
        (widen(idle, core, block) && idle->phase == IDLE_RAM_WATCHED))
        return back_off(idle);
    if (block->address != idle->loop_start || !has_same_registers(idle, core))
        return false;
    if (idle->phase == IDLE_REGISTERS_WATCHED) {
        if (schedule->due_cycle < schedule->cycles + idle_comparing_cost(idle, &soc->memory))
            return back_off(idle);
        idle_copy_ram(idle, &soc->memory, idle->written, SAVE_RAM);
        idle->phase = IDLE_RAM_WATCHED;
        idle->countdown = LONGEST_LOOP;
        idle->cycles = schedule->cycles;
        idle->accesses = accesses;
        return false;
    }
    if (!idle_copy_ram(idle, &soc->memory, idle->written, SAVE_RAM))
        return back_off(idle);
    idle->period = schedule->cycles - idle->cycles;
    idle->is_one_block = idle->countdown == LONGEST_LOOP - 1;
    idle->polls = accesses != idle->accesses;
    idle_check_soon(idle);
    return true;
}
