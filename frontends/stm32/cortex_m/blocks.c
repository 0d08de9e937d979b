#include "frontends/stm32/cortex_m/blocks.h"

#include "frontends/stm32/cortex_m/thumb_frames.h"

/* Unicorn has room for more code than this in any piece. */
#define SHORTEST_PIECE_BYTES 32

/* Beside branches, those that raise an exception, wait, or may change the CPU's mode or masks. */
static bool ends_block(const struct thumb_instruction *instruction)
{
    const unsigned first = instruction->first;
    const unsigned second = instruction->second;
    if (thumb_changes_flow(instruction))
        return true;
    if (instruction->size == 2)
        return first >> 8 == 0xDF || first >> 8 == 0xBE ||              /* SVC and BKPT */
               (first & 0xFFE0) == 0xB660 ||                            /* CPS */
               first == 0xBF10 || first == 0xBF20 || first == 0xBF30;   /* YIELD, WFE and WFI */
    return (first == 0xF3AF && second >= 0x8001 && second <= 0x8003) || /* the same three */
           ((first & 0xFFE0) == 0xF380 && second >> 12 == 0x8) ||       /* MSR */
           (first == 0xEEE1 && (second & 0xFFF) == 0xA10) ||            /* VMSR */
           (first == 0xF3BF && second >> 4 == 0x8F6) ||                 /* ISB */
           ((first & 0xFFF0) == 0xF7F0 && second >> 12 == 0xA) ||       /* UDF */
           ((first & 0xFE50) == 0xE810 && bit(second, THUMB_PC));       /* LDM with PC */
}

uint32_t block_size(const struct stm32_memory *memory, uint32_t address, uint32_t first_piece)
{
    const uint32_t left_in_page = CODE_PAGE_BYTES - address % CODE_PAGE_BYTES;
    uint32_t size = 0;
    if (first_piece < SHORTEST_PIECE_BYTES)
        return first_piece;
    for (bool has_ended = false; !has_ended || size < first_piece;) {
        const struct thumb_instruction instruction = thumb_decode(memory, address + size);
        if (size >= first_piece && size + instruction.size > left_in_page)
            break;
        size += instruction.size;
        has_ended = ends_block(&instruction);
    }
    return size;
}

static bool is_literal_load(const struct thumb_instruction *instruction)
{
    return instruction->first >> 11 == 0x09;
}

static unsigned narrow_cycles(const struct thumb_instruction *instruction)
{
    return 1U + is_literal_load(instruction) + (instruction->access.bytes + 3U) / 4;
}

static unsigned coprocessor_cycles(unsigned first, unsigned second)
{
    /* VDIV and VSQRT */
    if ((first & 0xFFB0) == 0xEE80 || ((first & 0xFFBF) == 0xEEB1 && (second & 0xD0) == 0xC0))
        return 14;
    /* VLDM and VSTM */
    if ((first & 0xFE00) == 0xEC00 && (first & 0x0120) != 0x0100 && (first & 0x0180))
        return 1 + (second & 0x3F);
    return bit(first, 9) ? 1 : 2;
}

static unsigned wide_cycles(const struct thumb_instruction *instruction)
{
    const unsigned first = instruction->first;
    if ((first & 0xEC00) == 0xEC00)
        return coprocessor_cycles(first, instruction->second);
    /* Dual and exclusive; multiple. */
    if ((first & 0xFE00) == 0xE800)
        return bit(first, 6) ? 3 : 1U + instruction->access.bytes / 4;
    /* SDIV and UDIV take from 2 to 12. */
    if (instruction->checks & CHECK_DIVISOR)
        return 7;
    /* Single loads and stores; long multiplies; MSR, MRS and the barriers. */
    const bool takes_two = (first & 0xFE00) == 0xF800 || (first & 0xFF80) == 0xFB80 ||
                           ((first & 0xFF80) == 0xF380 && (instruction->second & 0xD000) == 0x8000);
    return takes_two ? 2 : 1;
}

/* The small cores fetch a wide instruction in two halves. */
unsigned instruction_cycles(const struct thumb_instruction *instruction, enum cortex cortex)
{
    return instruction->size == 2 ? narrow_cycles(instruction)
                                  : wide_cycles(instruction) + (cortex < CORTEX_M3);
}

/* A single store that is not to the stack. Unoptimised code keeps its locals behind r7. */
static bool may_move_a_pin(const struct thumb_instruction *instruction)
{
    const struct data_access access = instruction->access;
    if (instruction->size == 4)
        return access.is_store && instruction->first >= 0xF800 && access.base != THUMB_SP;
    return access.is_store && instruction->first < 0x9000 && (access.scale || access.base != 7);
}

static enum write_reach reach_of(struct data_access access)
{
    const bool is_push = access.base == THUMB_SP && !access.scale &&
                         access.offset == -access.bytes && access.bytes <= LONGEST_PUSH_BYTES;
    return is_push ? REACH_PUSH : REACH_ANYWHERE;
}

/* Sets of registers, part of the way through a block. */
struct alignments {
    unsigned unknown;  /* they may be unaligned even if they were aligned at its start */
    unsigned constant; /* they are aligned whatever they were */
    unsigned it_state;
};

static void add_checks(struct code_block *block, const struct thumb_instruction *instruction,
                       struct alignments known)
{
    unsigned checks = instruction->checks;
    if ((checks & CHECK_STRICT) && !bit(known.unknown, instruction->access.base)) {
        block->bases |= (uint16_t)(BIT(instruction->access.base) & ~known.constant);
        checks &= ~(unsigned)CHECK_STRICT;
    }
    block->checks |= (uint8_t)checks;
}

/* Code mostly gets the address of a variable from a literal. One in an IT block may not be loaded.
 */
static struct alignments alignments_after(const struct thumb_instruction *instruction,
                                          const struct stm32_memory *memory,
                                          struct alignments known)
{
    const unsigned changed = thumb_may_misalign(instruction);
    const uint32_t literal = (instruction->address & ~3U) + 4 + 4 * bits(instruction->first, 7, 0);
    const bool aligns =
        is_literal_load(instruction) && !known.it_state && memory_read(memory, literal, 4) % 4 == 0;
    return (struct alignments){with_bits(known.unknown, changed, !aligns),
                               known.constant | (aligns ? changed : 0),
                               thumb_next_it_state(instruction, known.it_state)};
}

/* FNV-1a, and never 0 in RAM. */
static uint32_t checksum_of(const struct stm32_memory *memory, uint32_t address, uint32_t size)
{
    const uint8_t *bytes = memory_ram_at(memory, address, size);
    uint32_t sum = 2166136261U;
    if (!bytes)
        return 0;
    for (uint32_t i = 0; i < size; i++)
        sum = (sum ^ bytes[i]) * 16777619U;
    return sum ? sum : 1;
}

bool block_has_changed(const struct code_block *block, const struct stm32_memory *memory)
{
    return block->checksum && block->checksum != checksum_of(memory, block->address, block->size);
}

void block_measure(struct code_block *block, const struct stm32_memory *memory, enum cortex cortex,
                   uint32_t address, uint32_t first_piece)
{
    const uint32_t size = block_size(memory, address, first_piece);
    /* Code in RAM may change after it has been measured. */
    *block = (struct code_block){.address = address,
                                 .size = (uint16_t)size,
                                 .first_piece = (uint16_t)first_piece,
                                 .reach = memory_ram_at(memory, address, 2) ? REACH_ANYWHERE
                                                                            : REACH_NOWHERE};
    struct alignments known = {0};
    unsigned stores = 0;
    for (uint32_t at = 0; at == 0 || at < size;) {
        const struct thumb_instruction instruction = thumb_decode(memory, address + at);
        if (instruction.access.is_store)
            block->reach = at == 0 && block->reach == REACH_NOWHERE ? reach_of(instruction.access)
                                                                    : REACH_ANYWHERE;
        block->cycles = (uint16_t)(block->cycles + instruction_cycles(&instruction, cortex));
        block->sends_event |= instruction.first == 0xBF40;
        add_checks(block, &instruction, known);
        known = alignments_after(&instruction, memory, known);
        block->last = instruction.address;
        block->ends_in_branch = thumb_is_branch(&instruction);
        if (may_move_a_pin(&instruction) && block->store_count < BLOCK_STORES)
            block->stores[block->store_count++] = block->cycles;
        if (instruction.access.is_store && instruction.access.base != THUMB_SP)
            block->only_store = stores++ ? 0 : instruction.address;
        at += instruction.size;
    }
    block->keeps_bases = !(block->bases & known.unknown);
    /* Unicorn's Cortex-M0 needs no help with alignment. */
    if (cortex < CORTEX_M3)
        block->bases = 0;
    block->checksum = checksum_of(memory, address, size);
    block->is_plain = !block->checksum && size == first_piece && !begins_page(address) &&
                      !block->bases && !block->sends_event;
}
