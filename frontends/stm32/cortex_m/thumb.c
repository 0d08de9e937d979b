/* The encodings and their fields' names are those of the ARMv7-M manual, chapters A5 and A6. */
#include "frontends/stm32/cortex_m/thumb.h"

/* In the first halfword of a 32-bit load or store. */
enum {
    RN = BITS(3, 0),
    L = 1 << 4,
    W = 1 << 5,
    U = 1 << 7,
    P = 1 << 8,
};

static struct data_access immediate(unsigned base, int offset, unsigned bytes, bool is_load)
{
    return (struct data_access){.bytes = (uint16_t)bytes,
                                .offset = (int16_t)offset,
                                .base = (uint8_t)base,
                                .is_store = !is_load};
}

static struct data_access indexed(struct data_access access, unsigned index, unsigned scale)
{
    access.index = (uint8_t)index;
    access.scale = (uint8_t)scale;
    return access;
}

static struct data_access multiple(unsigned base, unsigned list, bool is_below, bool is_load)
{
    const int bytes = 4 * __builtin_popcount(list);
    return immediate(base, is_below ? -bytes : 0, (unsigned)bytes, is_load);
}

/* The offset that applies to the access itself, and not only to the base after it. */
static int pre_offset(unsigned magnitude, bool is_pre_indexed, bool adds)
{
    return is_pre_indexed ? (int)magnitude * (adds ? 1 : -1) : 0;
}

static struct data_access narrow_access(unsigned code)
{
    /* STR, STRH, STRB, LDRSB, LDR, LDRH, LDRB and LDRSH by register; then by immediate. */
    static const uint8_t by_register[] = {4, 2, 1, 1, 4, 2, 1, 2}, by_immediate[] = {4, 1, 2};
    const unsigned group = code >> 12;
    const unsigned op = bits(code, 11, 9);
    const bool is_load = bit(code, 11);
    if (group == 0x5)
        return indexed(immediate(bits(code, 5, 3), 0, by_register[op], op >= 3), bits(code, 8, 6),
                       1);
    if (group >= 0x6 && group <= 0x8)
        return immediate(bits(code, 5, 3), (int)(bits(code, 10, 6) * by_immediate[group - 0x6]),
                         by_immediate[group - 0x6], is_load);
    if (group == 0x9)
        return immediate(THUMB_SP, 4 * (int)bits(code, 7, 0), 4, is_load);
    if (group == 0xC)
        return multiple(bits(code, 10, 8), bits(code, 7, 0), false, is_load);
    /* PUSH and POP */
    if ((code & 0xF600) == 0xB400)
        return multiple(THUMB_SP, bits(code, 8, 0), !is_load, is_load);
    return (struct data_access){0};
}

static struct data_access single_access(unsigned first, unsigned second)
{
    const unsigned bytes = 1U << bits(first, 6, 5);
    const unsigned base = field(first, RN);
    /* PLD and PLI never fault. */
    if ((first & L) && bits(second, 15, 12) == THUMB_PC && bytes < 4)
        return (struct data_access){0};
    if ((first & U) || base == THUMB_PC)
        return immediate(base, pre_offset(bits(second, 11, 0), true, first & U), bytes, first & L);
    if (bit(second, 11))
        return immediate(base, pre_offset(bits(second, 7, 0), bit(second, 10), bit(second, 9)),
                         bytes, first & L);
    return indexed(immediate(base, 0, bytes, first & L), bits(second, 3, 0),
                   1U << bits(second, 5, 4));
}

static struct data_access dual_or_exclusive_access(unsigned first, unsigned second)
{
    const unsigned base = field(first, RN);
    const unsigned magnitude = 4 * bits(second, 7, 0);
    const unsigned op3 = bits(second, 7, 4);
    if (first & (P | W))
        return immediate(base, pre_offset(magnitude, first & P, first & U), 8, first & L);
    /* LDREX and STREX. With PC for Rt this is ARMv8-M's TT, which reaches no memory. */
    if (!(first & U))
        return immediate(base, (int)magnitude, bits(second, 15, 12) == THUMB_PC ? 0 : 4, first & L);
    /* TBB and TBH; then the exclusive bytes and halfwords, and ARMv8-M's LDA and STL. */
    if (op3 < 2)
        return indexed(immediate(base, 0, 1U << op3, true), bits(second, 3, 0), 1U << op3);
    return immediate(base, 0, 1U << op3 % 4, first & L);
}

static bool uses_fpu(unsigned first, unsigned second)
{
    return (first & 0xEC00) == 0xEC00 && bits(second, 11, 9) == 5;
}

static struct data_access wide_access(unsigned first, unsigned second)
{
    if ((first & 0xFE00) == 0xF800)
        return single_access(first, second);
    if ((first & 0xFE40) == 0xE800)
        return multiple(field(first, RN), second, first & P, first & L);
    if ((first & 0xFE40) == 0xE840)
        return dual_or_exclusive_access(first, second);
    if ((first & 0xFE00) != 0xEC00 || !uses_fpu(first, second) || !(first & (P | U)))
        return (struct data_access){0};
    /* VLDR and VSTR move one register, VLDM and VSTM a list. */
    const unsigned magnitude = 4 * bits(second, 7, 0);
    return immediate(field(first, RN), pre_offset(magnitude, first & P, first & U),
                     (first & (P | W)) == P ? 4U << bit(second, 8) : magnitude, first & L);
}

static unsigned alignment_check(const struct thumb_instruction *instruction)
{
    const struct data_access access = instruction->access;
    const unsigned first = instruction->first;
    const bool has_aligned_base = access.base == THUMB_SP || access.base == THUMB_PC;
    if (access.bytes < 2 ||
        (has_aligned_base && !access.scale && access.offset % (int)access_alignment(access) == 0))
        return 0;
    /* Only single loads and stores, and TBH, may be unaligned. */
    return first < 0xC000 || first >= 0xF800 || access.scale ? CHECK_UNALIGNED : CHECK_STRICT;
}

static bool is_it(unsigned first)
{
    return first >> 8 == 0xBF && (first & 0xF);
}

/* MOV SP, R7 ends every function of unoptimised code, and only undoes what its start did. */
static bool sets_sp(unsigned first, unsigned second)
{
    const bool is_mov_or_add = (first & 0xFD87) == 0x4485 && first != 0x46BD;
    const bool is_ldr = (first & 0xFF70) == 0xF850 && bits(second, 15, 12) == THUMB_SP;
    const bool is_by_register = (first & 0xFE00) == 0xEA00 && bits(second, 11, 8) == THUMB_SP;
    /* To MSP, PSP or CONTROL */
    const bool is_msr =
        (first & 0xFFF0) == 0xF380 && (second == 0x8808 || second == 0x8809 || second == 0x8814);
    return is_mov_or_add || is_ldr || is_by_register || is_msr;
}

struct thumb_instruction thumb_decode(const struct stm32_memory *memory, uint32_t address)
{
    const unsigned first = memory_read(memory, address, 2);
    const bool is_wide = first >= 0xE800;
    const unsigned second = is_wide ? memory_read(memory, address + 2, 2) : 0;
    struct thumb_instruction instruction = {.address = address,
                                            .first = (uint16_t)first,
                                            .second = (uint16_t)second,
                                            .size = is_wide ? 4 : 2,
                                            .access = is_wide ? wide_access(first, second)
                                                              : narrow_access(first)};
    const bool is_cbz = (first & 0xF500) == 0xB100;
    instruction.checks =
        (uint8_t)(alignment_check(&instruction) | ((first & 0xFFD0) == 0xFB90 ? CHECK_DIVISOR : 0) |
                  (uses_fpu(first, second) ? CHECK_FPU : 0) |
                  (is_cbz || is_it(first) ? CHECK_NOT_V6 : 0) |
                  (sets_sp(first, second) ? CHECK_SETS_SP : 0));
    return instruction;
}

static unsigned narrow_results(unsigned code)
{
    const bool adds_words = code >> 12 == 0x3 && code % 4 == 0;
    const bool compares = code >> 11 == 0x05 || code >> 7 == 0x85 || code >> 8 == 0x45;
    if (adds_words || compares || code >> 12 >= 0xD || is_it(code))
        return 0;
    /* LDM and POP */
    if (code >> 12 == 0xC || code >> 9 == 0x5E)
        return bits(code, 7, 0);
    /* With an immediate of 8 bits, a literal, SP or PC. */
    if (code >> 13 == 1 || code >> 11 == 0x09 || code >> 12 == 0x9 || code >> 12 == 0xA)
        return BIT(bits(code, 10, 8));
    /* ADD and MOV reach the high registers too. */
    return BIT(bits(code, 2, 0) + (code >> 10 == 0x11 ? 8 * bits(code, 7, 7) : 0));
}

static unsigned wide_results(unsigned first, unsigned second)
{
    const unsigned rt = BIT(bits(second, 15, 12));
    const unsigned rd = BIT(bits(second, 11, 8));
    const unsigned rn = BIT(field(first, RN));
    /* Of the FPU's, only VMOV and VMRS write a register of the core. */
    if (uses_fpu(first, second))
        return (first & 0xFFF0) == 0xEC50                     ? rt | rn
               : (first & 0xFF10) == 0xEE10 && bit(second, 4) ? rt
                                                              : 0;
    if ((first & 0xFE40) == 0xE800)
        return first & L ? second : 0;
    /* LDRD and STRD keep their base aligned. STREXB and STREXH have their result in bits 0 to 3. */
    if ((first & 0xFE40) == 0xE840 && (first & (P | W)))
        return first & L ? rt | rd : 0;
    if ((first & 0xFE40) == 0xE840)
        return rt | rd | BIT(bits(second, 3, 0));
    /* A single load or store with an offset of 8 bits may write its base back. */
    if ((first & 0xFE00) == 0xF800)
        return (first & L ? rt : 0) | (first & U ? 0 : rn);
    /* A long multiply has two results. */
    return (first & 0xFF80) == 0xFB80 ? rt | rd : rd;
}

unsigned thumb_may_misalign(const struct thumb_instruction *instruction)
{
    if (instruction->size == 4)
        return wide_results(instruction->first, instruction->second);
    return instruction->access.is_store ? 0 : narrow_results(instruction->first);
}

unsigned thumb_next_it_state(const struct thumb_instruction *instruction, unsigned it_state)
{
    if (is_it(instruction->first))
        return instruction->first & 0xFF;
    return it_state & 7 ? (it_state & 0xE0) | (it_state << 1 & 0x1F) : 0;
}

bool thumb_is_branch(const struct thumb_instruction *instruction)
{
    const unsigned first = instruction->first;
    return first >> 12 == 0xD || first >> 11 == 0x1C ||
           (first >> 11 == 0x1E && instruction->second >> 14 == 2);
}
