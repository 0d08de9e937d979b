#include "frontends/stm32/cortex_m/scb.h"

#include "frontends/stm32/soc/peripheral_models.h"

enum {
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
    FPCCR = 0xE34
};
enum {
    RETTOBASE = 11,
    PENDSTCLR = 25,
    PENDSTSET = 26,
    PENDSVCLR = 27,
    PENDSVSET = 28,
    NMIPENDSET = 31,
    SYSRESETREQ = 2
};
enum {
    IRQ_COUNT = EXCEPTION_COUNT - EXCEPTION_IRQ0,
    VECTKEY = 0x05FA
};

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
        const struct exception *exception = &nvic->exceptions[EXCEPTION_IRQ0 + irq];
        value = with_bits(value, BIT(i),
                          offset < ISPR   ? exception->is_enabled
                          : offset < IABR ? exception->is_pending
                                          : exception->is_active);
    }
    return value;
}

static uint32_t read_register(struct peripheral *device, uint32_t offset, uint32_t lanes)
{
    const struct nvic *nvic = &device->soc->nvic;
    uint32_t value = 0;
    (void)lanes;
    if (offset < IABR + 0x80)
        return read_bits(nvic, offset);
    if (offset == ICSR)
        return nvic->current | nvic->foremost << 12 |
               (uint32_t)(nvic_active_count(nvic) < 2) << RETTOBASE |
               (uint32_t)nvic->exceptions[EXCEPTION_SYSTICK].is_pending << PENDSTSET |
               (uint32_t)nvic->exceptions[EXCEPTION_PENDSV].is_pending << PENDSVSET;
    if (offset == AIRCR)
        return 0xFA050000 | nvic->prigroup << 8;
    for (unsigned i = 0; i < 4 && priorities_at(offset); i++)
        value |= (uint32_t)nvic->exceptions[priorities_at(offset) + i].priority << 8 * i;
    return priorities_at(offset) ? value : REG(device, offset);
}

static void write_bits(struct nvic *nvic, struct write write)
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
    if (bits(value, PENDSTSET, PENDSTCLR))
        nvic_set_pending(nvic, EXCEPTION_SYSTICK, bit(value, PENDSTSET));
    if (bits(value, PENDSVSET, PENDSVCLR))
        nvic_set_pending(nvic, EXCEPTION_PENDSV, bit(value, PENDSVSET));
    if (bit(value, NMIPENDSET))
        nvic_set_pending(nvic, EXCEPTION_NMI, true);
}

static void write_register(struct peripheral *device, struct write write)
{
    struct nvic *nvic = &device->soc->nvic;
    const bool is_small = device->soc->family->cortex < CORTEX_M3;
    if (write.offset < IABR) {
        write_bits(nvic, write);
    } else if (write.offset == ICSR) {
        write_icsr(nvic, write.value);
    } else if (write.offset == STIR && write.value < IRQ_COUNT) {
        nvic_set_pending(nvic, EXCEPTION_IRQ0 + write.value, true);
    } else if (write.offset == AIRCR && write.value >> 16 == VECTKEY) {
        nvic->prigroup = is_small ? 0 : bits(write.value, 10, 8);
        device->soc->reset = bit(write.value, SYSRESETREQ) ? RESET_SOFTWARE : device->soc->reset;
    } else if (write.offset != CPUID &&
               (write.offset != SCB_VTOR || device->soc->family->cortex != CORTEX_M0)) {
        device_store(device, write);
    }
    for (unsigned i = 0; i < 4 && priorities_at(write.offset); i++)
        if (bit(write.lanes, 8 * i))
            nvic->exceptions[priorities_at(write.offset) + i].priority =
                (uint8_t)(write.value >> 8 * i & (is_small ? 0xC0 : 0xF0));
    nvic->sevonpend = REG(device, SCB_SCR) & SCR_SEVONPEND;
    nvic_review(nvic);
}

static void reset(struct peripheral *device)
{
    static const uint32_t cpuids[] = {0x410CC200, 0x410CC601, 0x412FC231, 0x410FC241, 0x410FD214};
    const struct soc *soc = device->soc;
    REG(device, CPUID) = cpuids[soc->family->cortex];
    REG(device, CCR) = 0x200;
    REG(device, MPU_TYPE) = soc->family->cortex == CORTEX_M0 ? 0 : 0x800;
    REG(device, FPCCR) = 0xC0000000;
    REG(device, SCB_VTOR) =
        soc->memory.vector_table == FLASH_BASE && soc->family->cortex != CORTEX_M33
            ? 0
            : soc->memory.vector_table;
}

const struct model scb_model = {
    .size = 0xF00, .reset = reset, .read = read_register, .write = write_register};
