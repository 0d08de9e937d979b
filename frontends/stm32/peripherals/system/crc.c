/* The CRC unit, with which firmware checks its settings. The oldest never write INIT or POL. */
#include "frontends/stm32/soc/peripheral_models.h"

enum {
    DR = 0x00,
    CR = 0x08,
    INIT = 0x10,
    POL = 0x14,
    RESET = 1 << 0,
    REV_OUT = 1 << 7
};

static unsigned width_of(const struct peripheral *device)
{
    static const unsigned widths[] = {32, 16, 8, 7};
    return widths[bits(REG(device, CR), 4, 3)];
}

static uint32_t read_register(struct peripheral *device, uint32_t offset, uint32_t lanes)
{
    uint32_t value = 0;
    (void)lanes;
    if (offset != DR)
        return REG(device, offset);
    for (unsigned i = 0; i < width_of(device); i++)
        value |=
            (uint32_t)bit(REG(device, DR), REG(device, CR) & REV_OUT ? width_of(device) - 1 - i : i)
            << i;
    return value;
}

static void feed(struct peripheral *device, uint32_t data, unsigned count)
{
    /* REV_IN reverses the bits of each byte, half-word or word. */
    const unsigned rev_in = bits(REG(device, CR), 6, 5);
    const unsigned flip = rev_in ? ((4U << rev_in) - 1) & (count - 1) : 0;
    for (unsigned i = count; i-- > 0;) {
        const bool divides = bit(REG(device, DR), width_of(device) - 1) != bit(data, i ^ flip);
        REG(device, DR) = REG(device, DR) << 1 ^ (divides ? REG(device, POL) : 0);
    }
}

static void write_register(struct peripheral *device, struct write write)
{
    if (write.offset == DR)
        feed(device, write.value, 8 * lane_count(write.lanes));
    else
        device_store(device, write);
    if (write.offset == INIT || (REG(device, CR) & RESET))
        REG(device, DR) = REG(device, INIT);
    REG(device, CR) &= ~(uint32_t)RESET;
}

static void reset(struct peripheral *device)
{
    REG(device, DR) = REG(device, INIT) = UINT32_MAX;
    REG(device, POL) = 0x04C11DB7;
}

const struct model crc_model = {.reset = reset, .read = read_register, .write = write_register};
