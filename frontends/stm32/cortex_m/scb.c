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
    CCR = 0xC14,
    SHPR1 = 0xC18,
    MPU_TYPE = 0xC90,
    STIR = 0xE00,
    FPCCR = 0xE34,
    /* ICSR */
    RETTOBASE = 1 << 11,
    VECTPENDING = BITS(20, 12),
    PENDSTCLR = 1 << 25,
    PENDSTSET = 1 << 26,
    PENDSVCLR = 1 << 27,
    PENDSVSET = 1 << 28,
    /* AIRCR */
    SYSRESETREQ = 1 << 2,
    PRIGROUP = BITS(10, 8),
    WRITE_KEY = 0x05FA,
    READ_KEY = 0xFA05,
};
#define NMIPENDSET BIT(31)   /* in ICSR */
#define VECTKEY BITS(31, 16) /* in AIRCR */

#define IRQ_COUNT (EXCEPTION_COUNT - EXCEPTION_IRQ0)

/* The first of the four exceptions whose priorities a register holds, or 0. */
static unsigned priorities_at(uint32_t offset)
{
    return offset - IPR < IRQ_COUNT ? EXCEPTION_IRQ0 + offset - IPR
           : offset - SHPR1 < 12    ? 4 + offset - SHPR1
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

static uint32_t read_register(struct peripheral *self, struct register_access read)
{
    const struct nvic *nvic = &self->soc->nvic;
    uint32_t value = 0;
    if (read.offset < IABR + 0x80)
        return read_bits(nvic, read.offset);
    if (read.offset == ICSR)
        return nvic->current | to_field(nvic->next_pending, VECTPENDING) |
               to_field(nvic->active_count < 2, RETTOBASE) |
               to_field(nvic->exceptions[EXCEPTION_SYSTICK].is_pending, PENDSTSET) |
               to_field(nvic->exceptions[EXCEPTION_PENDSV].is_pending, PENDSVSET);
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

static void write_register(struct peripheral *self, struct register_access write)
{
    struct nvic *nvic = &self->soc->nvic;
    const bool is_small = self->soc->family->cortex < CORTEX_M3;
    if (write.offset < IABR) {
        write_bits(nvic, write);
    } else if (write.offset == ICSR) {
        write_icsr(nvic, write.value);
    } else if (write.offset == STIR && write.value < IRQ_COUNT) {
        nvic_set_pending(nvic, EXCEPTION_IRQ0 + write.value, true);
    } else if (write.offset == AIRCR && field(write.value, VECTKEY) == WRITE_KEY) {
        nvic->prigroup = is_small ? 0 : field(write.value, PRIGROUP);
        self->soc->reset = write.value & SYSRESETREQ ? RESET_SOFTWARE : self->soc->reset;
    } else if (write.offset != CPUID &&
               (write.offset != SCB_VTOR || self->soc->family->cortex != CORTEX_M0)) {
        peripheral_store(self, write);
    }
    for (unsigned i = 0; i < 4 && priorities_at(write.offset); i++)
        if (bit(write.lanes, 8 * i))
            nvic->exceptions[priorities_at(write.offset) + i].priority =
                (uint8_t)(write.value >> 8 * i & (is_small ? 0xC0 : 0xF0));
    nvic->sevonpend = REG(self, SCB_SCR) & SCR_SEVONPEND;
    nvic_update(nvic);
}

static void reset(struct peripheral *self)
{
    static const uint32_t cpuids[] = {0x410CC200, 0x410CC601, 0x412FC231, 0x410FC241, 0x410FD214};
    const struct soc *soc = self->soc;
    REG(self, CPUID) = cpuids[soc->family->cortex];
    REG(self, CCR) = 0x200;
    REG(self, MPU_TYPE) = soc->family->cortex == CORTEX_M0 ? 0 : 0x800;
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
