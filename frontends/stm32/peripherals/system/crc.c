/* The CRC unit. The oldest version has no INIT or POL, and its firmware never writes them. */
#include "frontends/stm32/soc/soc.h"

enum {
    /* Registers */
    DR = 0x00,
    CR = 0x08,
    INIT = 0x10,
    POL = 0x14,
    /* CR */
    RESET = 1 << 0,
    POLYSIZE = BITS(4, 3),
    REV_IN = BITS(6, 5),
    REV_OUT = 1 << 7,
};

static unsigned width_of(const struct peripheral *self)
{
    static const unsigned widths[] = {32, 16, 8, 7};
    return widths[field(REG(self, CR), POLYSIZE)];
}

static uint32_t read_register(struct peripheral *self, struct register_access read)
{
    uint32_t value = 0;
    if (read.offset != DR)
        return REG(self, read.offset);
    for (unsigned i = 0; i < width_of(self); i++)
        value |= (uint32_t)bit(REG(self, DR), REG(self, CR) & REV_OUT ? width_of(self) - 1 - i : i)
                 << i;
    return value;
}

static void feed(struct peripheral *self, uint32_t data, unsigned count)
{
    /* REV_IN reverses the bits of each byte, half-word or word. */
    const unsigned rev_in = field(REG(self, CR), REV_IN);
    const unsigned flip = rev_in ? ((4U << rev_in) - 1) & (count - 1) : 0;
    for (unsigned i = count; i-- > 0;) {
        const bool divides = bit(REG(self, DR), width_of(self) - 1) != bit(data, i ^ flip);
        REG(self, DR) = REG(self, DR) << 1 ^ (divides ? REG(self, POL) : 0);
    }
}

static void write_register(struct peripheral *self, struct register_access write)
{
    if (write.offset == DR)
        feed(self, write.value, 8 * lane_count(write.lanes));
    else
        peripheral_store(self, write);
    if (write.offset == INIT || (REG(self, CR) & RESET))
        REG(self, DR) = REG(self, INIT);
    REG(self, CR) &= ~(uint32_t)RESET;
}

static void reset(struct peripheral *self)
{
    REG(self, DR) = REG(self, INIT) = UINT32_MAX;
    REG(self, POL) = 0x04C11DB7;
}

static const struct peripheral_ops ops = {
    .reset = reset, .read = read_register, .write = write_register};
const struct peripheral_version crc_v1 = {&ops, NULL};
