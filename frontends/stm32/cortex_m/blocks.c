#include "frontends/stm32/cortex_m/blocks.h"

/* Fields of 16-bit loads and stores, and of the two halves of 32-bit instructions. */
enum {
    NARROW_RN = BITS(5, 3),
    NARROW_OPB = BITS(11, 9),
    NARROW_LOAD = 1 << 11,
    WIDE_RN = BITS(3, 0),
    WIDE_LOAD = 1 << 4,
    WIDE_DUAL = 1 << 6,
    WIDE_FPU_OPERATION = 1 << 9,
    WIDE_COPROCESSOR_PAIR = BITS(11, 9)
};

struct instruction {
    unsigned cycles;
    bool stores;
};

static struct instruction narrow(unsigned code)
{
    if (code >> 12 == 0x5)
        return (struct instruction){2, field(code, NARROW_OPB) < 3};
    /* Unoptimised code keeps its locals behind r7. */
    if (code >> 12 >= 0x6 && code >> 12 <= 0x8)
        return (struct instruction){2, !(code & NARROW_LOAD) && field(code, NARROW_RN) != 7};
    if (code >> 12 == 0x9 || code >> 11 == 0x09)
        return (struct instruction){2, false};
    /* LDM and STM; PUSH and POP. */
    if (code >> 12 == 0xC || (code & 0xF600) == 0xB400)
        return (struct instruction){
            1 + (unsigned)__builtin_popcount(code & (code >> 12 == 0xC ? 0xFF : 0x1FF)), false};
    return (struct instruction){1, false};
}

static struct instruction wide(unsigned first, unsigned second)
{
    if ((first & 0xEC00) == 0xEC00) {
        const bool divides =
            (first & 0xFFB0) == 0xEE80 || ((first & 0xFFBF) == 0xEEB1 && (second & 0xD0) == 0xC0);
        const bool is_list =
            (first & 0xFE00) == 0xEC00 && (first & 0x0120) != 0x0100 && (first & 0x0180);
        return (struct instruction){divides                      ? 14
                                    : is_list                    ? 1 + (second & 0x3F)
                                    : first & WIDE_FPU_OPERATION ? 1
                                                                 : 2,
                                    false};
    }
    if ((first & 0xFE00) == 0xE800)
        return (struct instruction){
            first & WIDE_DUAL ? 3 : 1 + (unsigned)__builtin_popcount(second), false};
    if ((first & 0xFE00) == 0xF800)
        return (struct instruction){2, !(first & WIDE_LOAD) && field(first, WIDE_RN) != 13};
    /* SDIV and UDIV take from 2 to 12. */
    if ((first & 0xFFD0) == 0xFB90)
        return (struct instruction){7, false};
    /* MSR, MRS and the barriers; long multiplies. */
    return (struct instruction){((first & 0xFF80) == 0xF380 && (second & 0xD000) == 0x8000) ||
                                        (first & 0xFF80) == 0xFB80
                                    ? 2
                                    : 1,
                                false};
}

static enum write_reach reach_of(unsigned first, unsigned second)
{
    if ((first & 0xFE00) == 0xB400 || first == 0xE92D ||
        (first == 0xF84D && (second & 0xFFF) == 0xD04))
        return REACH_PUSH;
    /* Wide: multiple, dual and exclusive; single; the FPU's. */
    const bool moves_wide = (first & 0xEE00) == 0xE800 || (first & 0xEE00) == 0xEC00;
    const unsigned group = first >> 12;
    const bool writes = group == 0x5 ? field(first, NARROW_OPB) < 3
                        : (group >= 0x6 && group <= 0x9) || group == 0xC
                            ? !(first & NARROW_LOAD)
                            : moves_wide && !(first & WIDE_LOAD);
    return writes ? REACH_ANYWHERE : REACH_NOWHERE;
}

void block_measure(struct code_block *block, const struct stm32_memory *memory, enum cortex cortex,
                   uint32_t address, uint32_t size)
{
    /* Code in RAM may change after it has been measured. */
    *block = (struct code_block){.address = address,
                                 .size = (uint16_t)size,
                                 .reach = memory_ram_at(memory, address, 2) ? REACH_ANYWHERE
                                                                            : REACH_NOWHERE};
    for (uint32_t at = 0; at == 0 || at < size; at += 2) {
        const unsigned code = memory_read(memory, address + at, 2);
        const bool is_wide = code >= 0xE800;
        const unsigned second = memory_read(memory, address + at + 2, 2);
        const struct instruction instruction = is_wide ? wide(code, second) : narrow(code);
        const enum write_reach reach = reach_of(code, second);
        if (reach != REACH_NOWHERE)
            block->reach = at == 0 && block->reach == REACH_NOWHERE ? reach : REACH_ANYWHERE;
        at += is_wide ? 2 : 0;
        /* The small cores fetch a wide instruction in two halves. */
        block->cycles =
            (uint16_t)(block->cycles + instruction.cycles + (is_wide && cortex < CORTEX_M3));
        block->sends_event |= code == 0xBF40;
        block->uses_fpu |= (code & 0xEC00) == 0xEC00 && field(second, WIDE_COPROCESSOR_PAIR) == 5;
        if (instruction.stores && block->store_count < BLOCK_STORES)
            block->stores[block->store_count++] = block->cycles;
    }
}
