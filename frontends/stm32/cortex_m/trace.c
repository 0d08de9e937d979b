/* The cycle counter of the DWT, and the ITM as a debugger would have set it up. */
#include "frontends/stm32/soc/soc.h"

enum {
    /* DWT */
    CTRL = 0x00,
    CYCCNT = 0x04,
    CYCCNTENA = 1 << 0,
    /* ITM */
    STIMULUS_END = 0x80,
    TER = 0xE00,
    TCR = 0xE80,
};

static uint32_t read_dwt(struct peripheral *self, struct register_access read)
{
    uint64_t *counted = self->state; /* the cycle up to which CYCCNT holds */
    if (REG(self, CTRL) & CYCCNTENA) {
        REG(self, CYCCNT) += (uint32_t)(self->soc->schedule.cycles - *counted);
        self->soc->side_effects++;
    }
    *counted = self->soc->schedule.cycles;
    return REG(self, read.offset);
}

static void write_dwt(struct peripheral *self, struct register_access write)
{
    /* The DWT of an ARMv6-M has no counters, and only a debugger reaches it. */
    if (self->soc->family->cortex < CORTEX_M3) {
        self->soc->lacks_cyccnt |= write.offset == CTRL && (write.value & CYCCNTENA);
        return;
    }
    read_dwt(self, (struct register_access){CYCCNT, 0, UINT32_MAX});
    peripheral_store(self, write);
}

static uint32_t read_itm(struct peripheral *self, struct register_access read)
{
    return read.offset < STIMULUS_END || read.offset == TER || read.offset == TCR
               ? REG(self, read.offset) | 1
               : REG(self, read.offset);
}

/* Port 0 is the console. */
static void write_itm(struct peripheral *self, struct register_access write)
{
    for (unsigned i = 0; write.offset == 0 && i < lane_count(write.lanes); i++)
        if ((uint8_t)(write.value >> 8 * i))
            cpu_serial_print(self->soc->cpu, (char)(uint8_t)(write.value >> 8 * i));
    if (write.offset >= STIMULUS_END)
        peripheral_store(self, write);
}

static const struct peripheral_ops dwt_ops = {
    .state_size = sizeof(uint64_t), .size = 0x1000, .read = read_dwt, .write = write_dwt};
const struct peripheral_version arm_dwt = {&dwt_ops, NULL};
static const struct peripheral_ops itm_ops = {.size = 0x1000, .read = read_itm, .write = write_itm};
const struct peripheral_version arm_itm = {&itm_ops, NULL};
