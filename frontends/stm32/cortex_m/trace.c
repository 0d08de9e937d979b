/* The cycle counter of the DWT, and the ITM as a debugger would have set it up. */
#include "frontends/stm32/soc/peripheral_models.h"

enum {
    CTRL = 0x00,
    CYCCNT = 0x04,
    CYCCNTENA = 1 << 0
};
enum {
    STIMULUS_END = 0x80,
    TER = 0xE00,
    TCR = 0xE80
};

struct dwt {
    uint64_t counted;
};

static uint32_t read_dwt(struct peripheral *device, uint32_t offset, uint32_t lanes)
{
    struct dwt *dwt = device->state;
    (void)lanes;
    if (REG(device, CTRL) & CYCCNTENA) {
        REG(device, CYCCNT) += (uint32_t)(device->soc->schedule.cycles - dwt->counted);
        device->soc->side_effects++;
    }
    dwt->counted = device->soc->schedule.cycles;
    return REG(device, offset);
}

static void write_dwt(struct peripheral *device, struct write write)
{
    read_dwt(device, CYCCNT, UINT32_MAX);
    device_store(device, write);
}

static uint32_t read_itm(struct peripheral *device, uint32_t offset, uint32_t lanes)
{
    (void)lanes;
    return offset < STIMULUS_END || offset == TER || offset == TCR ? REG(device, offset) | 1
                                                                   : REG(device, offset);
}

/* Port 0 is the console. */
static void write_itm(struct peripheral *device, struct write write)
{
    for (unsigned i = 0; write.offset == 0 && i < lane_count(write.lanes); i++)
        if ((uint8_t)(write.value >> 8 * i))
            soc_print(device->soc, (uint8_t)(write.value >> 8 * i));
    if (write.offset >= STIMULUS_END)
        device_store(device, write);
}

const struct model dwt_model = {
    .state_size = sizeof(struct dwt), .size = 0x1000, .read = read_dwt, .write = write_dwt};
const struct model itm_model = {.size = 0x1000, .read = read_itm, .write = write_itm};
