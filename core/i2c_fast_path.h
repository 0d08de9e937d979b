/*
 * Several clocks of SCL at once. Between the moments at which a target answers, legal clocks only
 * shift bits in, so the state that their edges would leave can be written down directly.
 */
#ifndef CORE_I2C_FAST_PATH_H
#define CORE_I2C_FAST_PATH_H

#include "core/i2c_bus.h"

/* From a fall of SCL: SDA changes after hold_ns, SCL rises after low_ns and falls high_ns later. */
struct i2c_clocking {
    int64_t hold_ns, low_ns, high_ns;
};

/* Whether such clocks break no limit, and keep their edges and the answers out of the filter. */
static inline bool i2c_fast_path_allows(const struct i2c_bus *bus,
                                        const struct i2c_clocking *clocking)
{
    const int64_t *min_ns = bus->min_ns;
    const int64_t setup_ns = clocking->low_ns - clocking->hold_ns;
    return clocking->hold_ns > I2C_RESPONSE_NS + I2C_SPIKE_NS &&
           earlier(setup_ns, clocking->high_ns) > I2C_SPIKE_NS && setup_ns >= min_ns[I2C_SU_DAT] &&
           clocking->low_ns >= min_ns[I2C_LOW] &&
           clocking->high_ns >= later(min_ns[I2C_HIGH], min_ns[I2C_HD_STA]) &&
           clocking->low_ns + clocking->high_ns >= min_ns[I2C_PERIOD];
}

/* Whether SCL is low, and its fall broke no limit. */
static inline bool i2c_fast_path_may_follow(const struct i2c_bus *bus,
                                            const struct i2c_clocking *clocking, int64_t fell_ns)
{
    return !((bus->controller & I2C_SCL) | bus->older.line) &&
           later(bus->scl_rose_ns, bus->start_ns) + clocking->high_ns <= fell_ns;
}

/* Whether all that is due is the answer to the fall that has ended a byte or its acknowledge. */
static inline bool i2c_fast_path_awaits_answer(const struct i2c_bus *bus,
                                               const struct i2c_clocking *clocking)
{
    return bus->pending.line == I2C_SCL && bus->pending.time_ns + I2C_RESPONSE_NS == bus->due_ns &&
           bus->clocks >= I2C_BYTE_CLOCKS && !bus->shortest_timeout_ns &&
           i2c_fast_path_may_follow(bus, clocking, bus->pending.time_ns);
}

/* Whether a byte begins now, to whose first eight clocks no target need answer. */
static inline bool i2c_fast_path_begins_byte(const struct i2c_bus *bus,
                                             const struct i2c_clocking *clocking, int64_t now_ns)
{
    return bus->clocks == 0 && bus->respond_from == I2C_BYTE_CLOCKS && bus->phase != I2C_FREE &&
           i2c_fast_path_may_follow(bus, clocking,
                                    bus->pending.line == I2C_SCL ? bus->pending.time_ns : now_ns);
}

/* Records when SDA last changed. Only the bus time-out needs that, since no limit is broken. */
static inline void i2c_fast_path_note_sda(struct i2c_bus *bus, const struct i2c_clocking *clocking,
                                          unsigned seen, unsigned count, int64_t end_ns)
{
    const int64_t period_ns = clocking->low_ns + clocking->high_ns;
    const unsigned changes = (seen ^ (seen | bus->wires >> 1 << count) >> 1) & ((1U << count) - 1);
    if (changes)
        bus->sda_changed_ns = end_ns - (__builtin_ctz(changes) + 1) * period_ns + clocking->hold_ns;
    else if (bus->pending.line == I2C_SDA)
        bus->sda_changed_ns = bus->pending.time_ns;
}

/*
 * The controller sends a byte or its acknowledge: the low `count` bits, the highest first. Returns
 * those on the wire.
 */
static inline unsigned i2c_fast_path(struct i2c_bus *bus, const struct i2c_clocking *clocking,
                                     unsigned bits, unsigned count, int64_t end_ns)
{
    const unsigned seen = bits & (bus->targets >> 1) * ((1U << count) - 1);
    if (bus->shortest_timeout_ns)
        i2c_fast_path_note_sda(bus, clocking, seen, count, end_ns);
    bus->scl_rose_ns = end_ns - clocking->high_ns;
    bus->shift = bus->shift << count | seen;
    bus->clocks += count;
    bus->controller = (bits & 1) * I2C_SDA;
    bus->wires = (seen & 1) * I2C_SDA;
    /* The last fall is still inside the filter. */
    bus->filtered = bus->wires | I2C_SCL;
    bus->pending = (struct i2c_edge){I2C_SCL, end_ns};
    bus->due_ns = earlier(bus->due_ns, end_ns + I2C_RESPONSE_NS);
    return seen;
}

#endif
