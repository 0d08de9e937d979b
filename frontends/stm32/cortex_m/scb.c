/* The NVIC's registers and the system control block. The MPU's only read back what was written. */
#include "frontends/stm32/cortex_m/scb.h"

#include "frontends/stm32/soc/soc.h"

enum {
    /* Registers */
    ISER = 0x000,
    ICER = 0x080,
    ISPR = 0x100,
    ICPR = 0x180,
    IABR = 0x200,
    IPR = 0x300,
    CPUID = 0xC00,
    ICSR = 0xC04,
    AIRCR = 0xC0C,
    SHPR1 = 0xC18,
    SHPR2 = 0xC1C,
    SHCSR = 0xC24,
    MPU_TYPE = 0xC90,
    MPU_CTRL = 0xC94,
    MPU_END = 0xCC8,
    FPCCR = 0xE34,
    /* ICSR */
    RETTOBASE = 1 << 11,
    VECTPENDING = BITS(20, 12),
    ISRPENDING = 1 << 22,
    PENDSTCLR = 1 << 25,
    PENDSTSET = 1 << 26,
    PENDSVCLR = 1 << 27,
    PENDSVSET = 1 << 28,
    /* AIRCR */
    SYSRESETREQ = 1 << 2,
    PRIGROUP = BITS(10, 8),
    WRITE_KEY = 0x05FA,
    READ_KEY = 0xFA05,
    /* CCR, and MPU_CTRL */
    STKALIGN = 1 << 9,
    MPU_ENABLE = 1 << 0,
};
#define NMIPENDSET BIT(31)   /* in ICSR */
#define VECTKEY BITS(31, 16) /* in AIRCR */

#define IRQ_COUNT (EXCEPTION_COUNT - EXCEPTION_IRQ0)

/* SHCSR's bits for each exception, as masks. */
static const struct {
    uint32_t active, pended, enabled;
} shcsr_bits[EXCEPTION_IRQ0] = {[EXCEPTION_MEMMANAGE] = {BIT(0), BIT(13), BIT(16)},
                                [EXCEPTION_BUSFAULT] = {BIT(1), BIT(14), BIT(17)},
                                [EXCEPTION_USAGEFAULT] = {BIT(3), BIT(12), BIT(18)},
                                [EXCEPTION_SVCALL] = {BIT(7), BIT(15), 0},
                                [EXCEPTION_PENDSV] = {BIT(10), 0, 0},
                                [EXCEPTION_SYSTICK] = {BIT(11), 0, 0}};

/* ARMv6-M lacks many registers. They read as 0 there, and ignore writes. */
static bool exists(const struct peripheral *self, uint32_t offset)
{
    const enum cortex cortex = self->soc->family->cortex;
    if (offset == SCB_VTOR || (offset >= MPU_TYPE && offset < MPU_END))
        return cortex != CORTEX_M0;
    return cortex >= CORTEX_M3 || offset < IABR || (offset >= IPR && offset < SHPR1) ||
           (offset >= SHPR2 && offset < SHCSR);
}

/* The first of the four exceptions whose priorities a register holds, or 0. */
static unsigned priorities_at(uint32_t offset)
{
    return offset - IPR < IRQ_COUNT ? EXCEPTION_IRQ0 + offset - IPR
           : offset - SHPR1 < 12    ? EXCEPTION_MEMMANAGE + offset - SHPR1
                                    : 0;
}

static uint32_t read_bits(const struct nvic *nvic, uint32_t offset)
{
    uint32_t value = 0;
    for (unsigned i = 0, irq = offset % 0x80 * 8; i < 32 && irq < IRQ_COUNT; i++, irq++) {
        const struct exception_state *exception = &nvic->exceptions[EXCEPTION_IRQ0 + irq];
        value = with_bits(value, BIT(i),
                          offset < ISPR   ? exception->is_enabled
                          : offset < IABR ? exception->is_pending
                                          : exception->is_active);
    }
    return value;
}

static uint32_t read_icsr(const struct soc *soc)
{
    const struct nvic *nvic = &soc->nvic;
    bool irq_is_pending = false;
    for (unsigned i = EXCEPTION_IRQ0; i < EXCEPTION_COUNT; i++)
        irq_is_pending |= nvic->exceptions[i].is_pending;
    return nvic->current | to_field(nvic->next_pending, VECTPENDING) |
           to_field(nvic->active_count < 2 && soc->family->cortex >= CORTEX_M3, RETTOBASE) |
           to_field(irq_is_pending, ISRPENDING) |
           to_field(nvic->exceptions[EXCEPTION_SYSTICK].is_pending, PENDSTSET) |
           to_field(nvic->exceptions[EXCEPTION_PENDSV].is_pending, PENDSVSET) |
           to_field(nvic->exceptions[EXCEPTION_NMI].is_pending, NMIPENDSET);
}

static uint32_t read_shcsr(const struct soc *soc)
{
    const struct exception_state *exceptions = soc->nvic.exceptions;
    uint32_t value = 0;
    for (unsigned i = 0; i < EXCEPTION_IRQ0; i++)
        value |= (exceptions[i].is_active ? shcsr_bits[i].active : 0) |
                 (exceptions[i].is_pending ? shcsr_bits[i].pended : 0) |
                 (exceptions[i].is_enabled ? shcsr_bits[i].enabled : 0);
    /* ARMv8-M adds HARDFAULTACT and NMIACT. */
    if (soc->family->cortex == CORTEX_M33)
        value |= to_field(exceptions[EXCEPTION_HARDFAULT].is_active, BIT(2)) |
                 to_field(exceptions[EXCEPTION_NMI].is_active, BIT(5));
    return value;
}

static uint32_t read_register(struct peripheral *self, struct register_access read)
{
    const struct nvic *nvic = &self->soc->nvic;
    uint32_t value = 0;
    if (!exists(self, read.offset))
        return 0;
    if (read.offset < IABR + 0x80)
        return read_bits(nvic, read.offset);
    if (read.offset == ICSR)
        return read_icsr(self->soc);
    if (read.offset == SHCSR)
        return read_shcsr(self->soc);
    if (read.offset == AIRCR)
        return to_field(READ_KEY, VECTKEY) | to_field(nvic->prigroup, PRIGROUP);
    for (unsigned i = 0; i < 4 && priorities_at(read.offset); i++)
        value |= (uint32_t)nvic->exceptions[priorities_at(read.offset) + i].priority << 8 * i;
    return priorities_at(read.offset) ? value : REG(self, read.offset);
}

static void write_bits(struct nvic *nvic, struct register_access write)
{
    for (unsigned i = 0, irq = write.offset % 0x80 * 8; i < 32 && irq < IRQ_COUNT; i++, irq++) {
        if (bit(write.value, i) && write.offset < ISPR)
            nvic->exceptions[EXCEPTION_IRQ0 + irq].is_enabled = write.offset < ICER;
        else if (bit(write.value, i))
            nvic_set_pending(nvic, EXCEPTION_IRQ0 + irq, write.offset < ICPR);
    }
}

static void write_icsr(struct nvic *nvic, uint32_t value)
{
    if (value & (PENDSTSET | PENDSTCLR))
        nvic_set_pending(nvic, EXCEPTION_SYSTICK, value & PENDSTSET);
    if (value & (PENDSVSET | PENDSVCLR))
        nvic_set_pending(nvic, EXCEPTION_PENDSV, value & PENDSVSET);
    if (value & NMIPENDSET)
        nvic_set_pending(nvic, EXCEPTION_NMI, true);
}

static void write_shcsr(struct nvic *nvic, struct register_access write)
{
    for (unsigned i = 0; i < EXCEPTION_IRQ0; i++) {
        if (write.lanes & shcsr_bits[i].active)
            nvic->exceptions[i].is_active = write.value & shcsr_bits[i].active;
        if (write.lanes & shcsr_bits[i].pended)
            nvic->exceptions[i].is_pending = write.value & shcsr_bits[i].pended;
        if (write.lanes & shcsr_bits[i].enabled)
            nvic->exceptions[i].is_enabled = write.value & shcsr_bits[i].enabled;
    }
}

static void write_register(struct peripheral *self, struct register_access write)
{
    struct nvic *nvic = &self->soc->nvic;
    const bool is_small = self->soc->family->cortex < CORTEX_M3;
    if (!exists(self, write.offset))
        return;
    if (write.offset < IABR) {
        write_bits(nvic, write);
    } else if (write.offset == ICSR) {
        write_icsr(nvic, write.value);
    } else if (write.offset == SHCSR) {
        write_shcsr(nvic, write);
    } else if (write.offset == SCB_CFSR || write.offset == SCB_HFSR) {
        REG(self, write.offset) &= ~write.value;
    } else if (write.offset == SCB_STIR && write.value < IRQ_COUNT) {
        nvic_set_pending(nvic, EXCEPTION_IRQ0 + write.value, true);
    } else if (write.offset == AIRCR && field(write.value, VECTKEY) == WRITE_KEY) {
        nvic->prigroup = is_small ? 0 : field(write.value, PRIGROUP);
        self->soc->reset = write.value & SYSRESETREQ ? RESET_SOFTWARE : self->soc->reset;
    } else if (write.offset != CPUID && write.offset != MPU_TYPE &&
               (write.offset != SCB_CCR || !is_small)) {
        peripheral_store(self, write);
    }
    for (unsigned i = 0; i < 4 && priorities_at(write.offset); i++)
        if (bit(write.lanes, 8 * i))
            nvic->exceptions[priorities_at(write.offset) + i].priority =
                (uint8_t)(write.value >> 8 * i & (is_small ? 0xC0 : 0xF0));
    if (write.offset == MPU_CTRL && (write.value & MPU_ENABLE))
        gaps_note(&self->soc->gaps, GAP_BLOCK, "the MPU");
    nvic->sevonpend = REG(self, SCB_SCR) & SCR_SEVONPEND;
    nvic_update(nvic);
}

static void reset(struct peripheral *self)
{
    static const uint32_t cpuids[] = {0x410CC200, 0x410CC601, 0x412FC231, 0x410FC241, 0x410FD214};
    const struct soc *soc = self->soc;
    REG(self, CPUID) = cpuids[soc->family->cortex];
    REG(self, SCB_CCR) = STKALIGN | (soc->family->cortex < CORTEX_M3 ? CCR_UNALIGN_TRP : 0) |
                         (soc->family->cortex == CORTEX_M33 ? CCR_NONBASETHRDENA : 0);
    REG(self, MPU_TYPE) = 0x800;
    REG(self, FPCCR) = 0xC0000000;
    REG(self, SCB_VTOR) =
        soc->memory.vector_table == FLASH_BASE && soc->family->cortex != CORTEX_M33
            ? 0
            : soc->memory.vector_table;
}

static const struct peripheral_ops ops = {.role = ROLE_SCB,
                                          .size = 0xF00,
                                          .reset = reset,
                                          .read = read_register,
                                          .write = write_register};
const struct peripheral_version arm_scb = {&ops, NULL};
