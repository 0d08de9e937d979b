/* Exception entry and return. The FPU's registers are stacked at once, never lazily. */
#include "frontends/stm32/cortex_m/core.h"
#include "frontends/stm32/cortex_m/scb.h"

enum {
    /* Words of a stack frame */
    FRAME_PC = 6,
    FRAME_XPSR = 7,
    FRAME_FPSCR = 24,
    BASIC_WORDS = 8,
    EXTENDED_WORDS = 26,
    /* EXC_RETURN */
    RETURN_PSP = 1 << 2,
    RETURN_THREAD = 1 << 3,
    RETURN_BASIC = 1 << 4,
    /* xPSR */
    XPSR_IPSR = 0x1FF,
    XPSR_PADDED = 1 << 9,
    XPSR_THUMB = 1 << 24,
    /* SYSCFG */
    SYSCFG_CFGR1 = 0x00,
    MEM_MODE = BITS(1, 0),
    MEM_MODE_SRAM = 3,
    /* Of an entry or a return */
    LATENCY_CYCLES = 10,
};
#define TBLOFF BITS(31, 7) /* in VTOR */

/* The flags, GE and IT, which CPSR has in the same places. */
#define XPSR_SHARED (UINT32_C(0xF80F0000) | IT_BITS)

/* The register that a word of a frame holds, or UC_ARM_REG_INVALID. */
static int register_in(size_t word)
{
    static const int basic[BASIC_WORDS] = {UC_ARM_REG_R0, UC_ARM_REG_R1,  UC_ARM_REG_R2,
                                           UC_ARM_REG_R3, UC_ARM_REG_R12, UC_ARM_REG_LR};
    if (word >= FRAME_FPSCR)
        return word == FRAME_FPSCR ? UC_ARM_REG_FPSCR : UC_ARM_REG_INVALID;
    return word < BASIC_WORDS ? basic[word] : UC_ARM_REG_S0 + (int)word - BASIC_WORDS;
}

static uint32_t vector_of(const struct soc *soc, unsigned number)
{
    const bool is_in_ram = soc->family->has_vectors_by_mem_mode &&
                           field(REG(soc->syscfg, SYSCFG_CFGR1), MEM_MODE) == MEM_MODE_SRAM;
    return memory_read(&soc->memory,
                       (is_in_ram ? RAM_BASE : REG(soc->scb, SCB_VTOR) & TBLOFF) + 4 * number, 4);
}

static bool push_frame(struct arm_core *core, bool is_extended)
{
    const uint32_t size = 4U * (is_extended ? EXTENDED_WORDS : BASIC_WORDS);
    const uint32_t old_sp = core_get(core, UC_ARM_REG_SP);
    const uint32_t sp = (old_sp - size) & ~UINT32_C(7);
    uint8_t *frame = memory_ram_at(&core->soc->memory, sp, size);
    if (!frame) {
        core_fault(core, core->pc,
                   "an exception found SP at 0x%08X, outside the RAM; is the stack full?", old_sp);
        return false;
    }
    for (size_t i = 0; i < size / 4; i++)
        if (register_in(i))
            put_bytes(frame + 4 * i, 4, core_get(core, register_in(i)));
    put_bytes(frame + 4 * FRAME_PC, 4, core->pc);
    put_bytes(frame + 4 * FRAME_XPSR, 4,
              (core_get(core, UC_ARM_REG_CPSR) & XPSR_SHARED) | XPSR_THUMB |
                  (old_sp & 4 ? XPSR_PADDED : 0) | core->soc->nvic.current);
    core_set(core, UC_ARM_REG_SP, sp);
    return true;
}

void exception_enter(struct arm_core *core, unsigned number)
{
    struct soc *soc = core->soc;
    const uint32_t control = core_get(core, UC_ARM_REG_CONTROL);
    const bool is_extended = core_has_fpu(core) && (control & CONTROL_FPCA);
    const uint32_t handler = vector_of(soc, number);
    if (!(handler & 1))
        core_fault(core, core->pc, "the vector of exception %u is 0x%08X, which is no handler",
                   number, handler);
    if (core_has_crashed(core) || !push_frame(core, is_extended))
        return;
    const uint32_t mode =
        soc->nvic.current ? 0 : RETURN_THREAD | (control & CONTROL_SPSEL ? RETURN_PSP : 0);
    core_set(core, UC_ARM_REG_LR,
             (soc->family->cortex == CORTEX_M33 ? 0xFFFFFFA0 : 0xFFFFFFE1) |
                 (is_extended ? 0 : RETURN_BASIC) | mode);
    core_set(core, UC_ARM_REG_CPSR, core_get(core, UC_ARM_REG_CPSR) & ~(uint32_t)IT_BITS);
    core_set_mode(core, number, control & CONTROL_NPRIV);
    nvic_activate(&soc->nvic, number);
    core->pc = handler & ~UINT32_C(1);
    soc->schedule.cycles += LATENCY_CYCLES;
    soc->side_effects++;
}

void exception_return(struct arm_core *core, uint32_t exc_return)
{
    struct soc *soc = core->soc;
    const bool is_extended = core_has_fpu(core) && !(exc_return & RETURN_BASIC);
    const bool uses_psp =
        (exc_return & (RETURN_THREAD | RETURN_PSP)) == (RETURN_THREAD | RETURN_PSP);
    const uint32_t size = 4U * (is_extended ? EXTENDED_WORDS : BASIC_WORDS);
    const uint32_t sp = core_get(core, uses_psp ? UC_ARM_REG_PSP : UC_ARM_REG_SP);
    const uint8_t *frame = memory_ram_at(&soc->memory, sp, size);
    const uint32_t xpsr = frame ? get_bytes(frame + 4 * FRAME_XPSR, 4) : 0;
    const unsigned ipsr = exc_return & RETURN_THREAD ? 0 : xpsr & XPSR_IPSR;
    if (!(xpsr & XPSR_THUMB) || exc_return < 0xFFFFFF80 || ipsr >= EXCEPTION_COUNT ||
        (!(exc_return & RETURN_THREAD) && !soc->nvic.exceptions[ipsr].is_active)) {
        core_fault(core, core->pc, "a handler returned by 0x%08X to a damaged frame at 0x%08X",
                   exc_return, sp);
        return;
    }
    if (soc->family->cortex >= CORTEX_M3 && soc->nvic.current != EXCEPTION_NMI)
        core_set(core, UC_ARM_REG_FAULTMASK, 0);
    for (size_t i = 0; i < size / 4; i++)
        if (register_in(i))
            core_set(core, register_in(i), get_bytes(frame + 4 * i, 4));
    /* Unicorn's M33 is in its secure state, where without SFPA it would begin a new FPSCR. */
    core_set_mode(core, ipsr,
                  (core_get(core, UC_ARM_REG_CONTROL) & CONTROL_NPRIV) |
                      (uses_psp ? CONTROL_SPSEL : 0) |
                      (is_extended ? CONTROL_FPCA | CONTROL_SFPA : 0));
    core_set(core, UC_ARM_REG_SP, sp + size + (xpsr & XPSR_PADDED ? 4 : 0));
    core_set(core, UC_ARM_REG_CPSR,
             (core_get(core, UC_ARM_REG_CPSR) & ~XPSR_SHARED) | (xpsr & XPSR_SHARED));
    core->pc = get_bytes(frame + 4 * FRAME_PC, 4) & ~UINT32_C(1);
    nvic_deactivate(&soc->nvic, ipsr);
    soc->schedule.cycles += LATENCY_CYCLES;
    soc->side_effects++;
}
