#include "frontends/stm32/cortex_m/idle.h"

#include <stdlib.h>
#include <string.h>

enum {
    SHORTEST_REST = 24,
    LONGEST_REST = 65536,
    LONGEST_LOOP = 400,
    LONGEST_PUSH_BYTES = 64,
    PAGE_BYTES = 4096
};
/* With less to gain, comparing the RAM costs more than running the loop. */
enum {
    BYTES_A_CYCLE = 256
};

bool idle_open(struct idle *idle, const struct memory *memory)
{
    for (size_t i = 0; i < AREA_FLASH; i++)
        if (!(idle->copies[i] = calloc((size_t)memory->areas[i].size + 1, 1)))
            return false;
    idle_look_soon(idle);
    return true;
}

void idle_close(struct idle *idle)
{
    for (size_t i = 0; i < AREA_FLASH; i++)
        free(idle->copies[i]);
}

void idle_look_soon(struct idle *idle)
{
    idle->phase = IDLE_RESTING;
    idle->countdown = idle->patience = SHORTEST_REST;
}

/* The part of an area that is in the span, as offsets. */
static struct ram_range part_of(const struct area *area, struct ram_range span)
{
    const int64_t begin = later((int64_t)span.begin - area->base, 0);
    const int64_t end = earlier((int64_t)span.end - area->base, area->size);
    return begin < end ? (struct ram_range){(uint32_t)begin, (uint32_t)end} : (struct ram_range){0};
}

bool idle_copy_ram(struct idle *idle, const struct memory *memory, struct ram_range span)
{
    bool was_equal = true;
    for (size_t i = 0; i < AREA_FLASH; i++) {
        const struct area *area = &memory->areas[i];
        const struct ram_range part = part_of(area, span);
        for (uint32_t at = part.begin; at < part.end; at += PAGE_BYTES) {
            const size_t count = (size_t)earlier(part.end - at, PAGE_BYTES);
            if (memcmp(idle->copies[i] + at, area->bytes + at, count) != 0) {
                memcpy(idle->copies[i] + at, area->bytes + at, count);
                was_equal = false;
            }
        }
    }
    return was_equal;
}

uint32_t idle_bytes_compared(const struct idle *idle, const struct memory *memory)
{
    uint32_t count = 0;
    for (size_t i = 0; i < AREA_FLASH; i++) {
        const struct ram_range part = part_of(&memory->areas[i], idle->written);
        count += part.end - part.begin;
    }
    return count;
}

void idle_restore_ram(const struct idle *idle, struct memory *memory)
{
    for (size_t i = 0; i < AREA_FLASH; i++)
        for (uint32_t at = 0; at < memory->areas[i].size; at += PAGE_BYTES)
            if (memcmp(idle->copies[i] + at, memory->areas[i].bytes + at, PAGE_BYTES) != 0)
                memcpy(memory->areas[i].bytes + at, idle->copies[i] + at, PAGE_BYTES);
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

static int register_count(const struct arm_core *core)
{
    return core_has_fpu(core) && (core_get(core, UC_ARM_REG_CONTROL) & CONTROL_FPCA)
               ? IDLE_REGISTERS
               : IDLE_INTEGER_REGISTERS;
}

static bool rest(struct idle *idle)
{
    idle->phase = IDLE_RESTING;
    idle->patience = idle->patience < LONGEST_REST ? 2 * idle->patience + 1 : idle->patience;
    idle->countdown = idle->patience;
    return false;
}

static bool has_come_round(const struct idle *idle, const struct arm_core *core)
{
    for (int i = 0, count = register_count(core); i < count; i++)
        if (idle->registers[i] != core_get(core, register_at(i)))
            return false;
    return true;
}

/* Widens `written` by what the block can write to, and says whether that was needed. */
static bool widen(struct idle *idle, const struct arm_core *core, const struct block *block)
{
    if (block->reach == REACH_NOWHERE)
        return false;
    const uint32_t sp = core_get(core, UC_ARM_REG_SP);
    const struct ram_range span =
        block->reach == REACH_PUSH ? (struct ram_range){sp - LONGEST_PUSH_BYTES, sp} : ALL_RAM;
    const struct ram_range before = idle->written;
    idle->written.begin = span.begin < before.begin ? span.begin : before.begin;
    idle->written.end = span.end > before.end ? span.end : before.end;
    return span.begin < before.begin || span.end > before.end;
}

static void begin_watch(struct idle *idle, const struct arm_core *core, const struct block *block)
{
    for (int i = 0, count = register_count(core); i < count; i++)
        idle->registers[i] = core_get(core, register_at(i));
    idle->phase = IDLE_REGISTERS_WATCHED;
    idle->anchor = block->address;
    idle->side_effects = core->soc->side_effects;
    idle->countdown = idle->patience > LONGEST_LOOP ? LONGEST_LOOP : 2 * idle->patience;
    idle->written = (struct ram_range){UINT32_MAX, 0};
    widen(idle, core, block);
}

/* One round shows where the loop writes, and the next that it leaves there what it found. */
bool idle_look(struct idle *idle, const struct arm_core *core, const struct block *block,
               uint64_t accesses)
{
    const struct soc *soc = core->soc;
    const struct schedule *schedule = &soc->schedule;
    if (idle->phase == IDLE_RESTING) {
        begin_watch(idle, core, block);
        return false;
    }
    if (idle->countdown == 0 || idle->side_effects != soc->side_effects ||
        (widen(idle, core, block) && idle->phase == IDLE_RAM_WATCHED))
        return rest(idle);
    if (block->address != idle->anchor || !has_come_round(idle, core))
        return false;
    if (idle->phase == IDLE_REGISTERS_WATCHED) {
        if (schedule->due_cycle <
            schedule->cycles + idle_bytes_compared(idle, &soc->memory) / BYTES_A_CYCLE)
            return rest(idle);
        idle_copy_ram(idle, &soc->memory, idle->written);
        idle->phase = IDLE_RAM_WATCHED;
        idle->countdown = LONGEST_LOOP;
        idle->cycles = schedule->cycles;
        idle->accesses = accesses;
        return false;
    }
    if (!idle_copy_ram(idle, &soc->memory, idle->written))
        return rest(idle);
    idle->period = schedule->cycles - idle->cycles;
    idle->is_one_block = idle->countdown == LONGEST_LOOP - 1;
    idle->polls = accesses != idle->accesses;
    idle_look_soon(idle);
    return true;
}
