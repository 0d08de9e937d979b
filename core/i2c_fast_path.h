/*
 * Several clocks of SCL at once. The targets act only after the eighth and the ninth clock of a
 * byte. In between, legal clocks only shift bits in or out, so the state that their edges would
 * leave can be written down directly.
 */
#ifndef CORE_I2C_FAST_PATH_H
#define CORE_I2C_FAST_PATH_H

#include "core/i2c_bus.h"
#include "support/bit_time.h"

/* From a fall of SCL: SDA changes after hold_ns, SCL rises after low_ns and falls high_ns later. */
struct i2c_clocking {
    int64_t hold_ns, low_ns, high_ns;
};

static inline int64_t i2c_period_ns(const struct i2c_clocking *clocking)
{
    return clocking->low_ns + clocking->high_ns;
}

/* Whether such clocks break no limit, and each edge has left the input filter before the next. */
static inline bool i2c_fast_path_allows(const struct i2c_bus *bus,
                                        const struct i2c_clocking *clocking)
{
    const int64_t *min_ns = bus->min_ns;
    const int64_t setup_ns = clocking->low_ns - clocking->hold_ns;
    return clocking->hold_ns > I2C_RESPONSE_NS + I2C_SPIKE_NS &&
           earlier(setup_ns, clocking->high_ns) > I2C_SPIKE_NS && setup_ns >= min_ns[I2C_SU_DAT] &&
           clocking->low_ns >= min_ns[I2C_LOW] &&
           clocking->high_ns >= later(min_ns[I2C_HIGH], min_ns[I2C_HD_STA]) &&
           i2c_period_ns(clocking) >= min_ns[I2C_PERIOD];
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
           bus->clocks >= I2C_BYTE_CLOCKS &&
           i2c_fast_path_may_follow(bus, clocking, bus->pending.time_ns);
}

/* A quicker i2c_bus_run(), for when i2c_fast_path_awaits_answer() holds. */
__attribute__((always_inline)) static inline void i2c_fast_path_answer(struct i2c_bus *bus)
{
    const int64_t fell_ns = bus->pending.time_ns;
    bus->filtered = bus->wires;
    bus->scl_fell_ns = fell_ns;
    const unsigned changed =
        i2c_bus_set_targets(bus, bus->clocks == I2C_BYTE_CLOCKS ? i2c_bus_take_byte(bus)
                                                                : i2c_bus_take_acknowledge(bus));
    bus->wires ^= changed;
    bus->pending = (struct i2c_edge){changed, bus->observer->now_ns};
    bus->respond_from = bus->sending ? 0 : I2C_BYTE_CLOCKS;
    bus->due_ns = NEVER;
    if (bus->shortest_timeout_ns)
        i2c_bus_schedule(bus);
}

/* Whether a byte begins now. */
static inline bool i2c_fast_path_begins_byte(const struct i2c_bus *bus,
                                             const struct i2c_clocking *clocking, int64_t now_ns)
{
    return bus->clocks == 0 && bus->phase != I2C_FREE &&
           i2c_fast_path_may_follow(bus, clocking,
                                    bus->pending.line == I2C_SCL ? bus->pending.time_ns : now_ns);
}

/* Whether a byte begins in which only one side sends, and no bus time-out waits for an edge. */
static inline bool i2c_fast_path_takes_byte(const struct i2c_bus *bus,
                                            const struct i2c_clocking *clocking, unsigned byte,
                                            int64_t now_ns)
{
    if (!i2c_fast_path_begins_byte(bus, clocking, now_ns))
        return false;
    if (!bus->sending)
        return bus->respond_from == I2C_BYTE_CLOCKS;
    return (byte == UINT8_MAX || bus->listening) &&
           (!bus->shortest_timeout_ns || bus->timeout_ns != NEVER);
}

/* The eight clocks of a byte, or the one of its acknowledge. The first bit is the highest. */
struct i2c_clocks {
    unsigned count;
    unsigned controller, targets; /* the bits that each side puts on SDA */
    int64_t change_ns; /* from a fall of SCL to the next bit; the first bit comes at hold_ns */
    int64_t end_ns;    /* the last fall */
};

/* What happens on the wires if the controller sends the low `count` bits from that fall on. */
static inline struct i2c_clocks i2c_fast_path_plan(const struct i2c_bus *bus,
                                                   const struct i2c_clocking *clocking,
                                                   unsigned bits, unsigned count, int64_t fell_ns)
{
    const unsigned ones = (1U << count) - 1;
    /* Unless they send a byte, the targets keep SDA as they have it. */
    struct i2c_clocks clocks = {count, bits & ones, (bus->targets >> 1) * ones, clocking->hold_ns,
                                fell_ns + count * i2c_period_ns(clocking)};
    if (count == I2C_BYTE_CLOCKS && bus->sending && !bus->listening) {
        clocks.targets = bus->reply;
        clocks.change_ns = I2C_RESPONSE_NS;
    }
    return clocks;
}

/* A bit for each clock before which SDA changes. `wires` are those before the first clock. */
static inline unsigned i2c_clocks_changes(struct i2c_clocks clocks, unsigned wires)
{
    const unsigned seen = clocks.controller & clocks.targets;
    return bit_changes(seen, clocks.count, wires >> 1);
}

/* Records when SDA last changed. Only the bus time-out needs that, since no limit is broken. */
static inline void i2c_fast_path_note_sda(struct i2c_bus *bus, const struct i2c_clocking *clocking,
                                          struct i2c_clocks clocks)
{
    const unsigned changes = i2c_clocks_changes(clocks, bus->wires);
    if (changes) {
        const unsigned left = (unsigned)__builtin_ctz(changes) + 1;
        bus->sda_changed_ns = clocks.end_ns - left * i2c_period_ns(clocking) +
                              (left == clocks.count ? clocking->hold_ns : clocks.change_ns);
    } else if (bus->pending.line == I2C_SDA) {
        bus->sda_changed_ns = bus->pending.time_ns;
    }
}

/* The receiver's part of `count` clocks, the last of which rises at that time. */
static inline void i2c_fast_path_shift(struct i2c_bus *bus, unsigned seen, unsigned count,
                                       int64_t rose_ns)
{
    bus->scl_rose_ns = rose_ns;
    bus->shift = bus->shift << count | seen;
    bus->clocks += count;
}

/* Leaves the bus as those clocks would. Returns the bits on the wire. */
static inline unsigned i2c_fast_path(struct i2c_bus *bus, const struct i2c_clocking *clocking,
                                     struct i2c_clocks clocks)
{
    const unsigned seen = clocks.controller & clocks.targets;
    if (bus->shortest_timeout_ns)
        i2c_fast_path_note_sda(bus, clocking, clocks);
    i2c_fast_path_shift(bus, seen, clocks.count, clocks.end_ns - clocking->high_ns);
    bus->controller = (clocks.controller & 1) * I2C_SDA;
    bus->targets = (clocks.targets & 1) * I2C_SDA | I2C_SCL;
    bus->wires = (seen & 1) * I2C_SDA;
    /* The last fall is still inside the filter. */
    bus->filtered = bus->wires | I2C_SCL;
    bus->pending = (struct i2c_edge){I2C_SCL, clocks.end_ns};
    bus->due_ns = earlier(bus->due_ns, clocks.end_ns + I2C_RESPONSE_NS);
    return seen;
}

/*
 * Whether the bus is idle, and a legal transfer would leave it so. Its targets then need only the
 * bytes and the conditions. A bus time-out would need the edges, and so would a recording.
 */
static inline bool i2c_fast_path_takes_transfer(const struct i2c_bus *bus,
                                                const struct i2c_clocking *clocking)
{
    return bus->phase == I2C_FREE && bus->wires == I2C_IDLE && bus->due_ns == NEVER &&
           !(bus->pending.line | bus->older.line) && !bus->shortest_timeout_ns && !bus->listening &&
           clocking->high_ns > I2C_RESPONSE_NS;
}

/* The receiver's part of a START or STOP at that time. */
static inline void i2c_fast_path_condition(struct i2c_bus *bus, bool stop, int64_t time_ns)
{
    bus->filtered = stop ? I2C_IDLE : I2C_SCL;
    bus->sda_changed_ns = time_ns;
    i2c_bus_condition(bus, time_ns);
}

#endif
