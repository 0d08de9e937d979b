/*
 * The I2C bus as its targets see it: two open-drain wires, the 50 ns input filter, the timing
 * limits, and the framing of bits into bytes. One receiver serves all the chips on the bus, with
 * the limits of the slowest.
 *
 * An edge counts only once it has outlasted the filter. It waits as `pending` until the next edge
 * shows that it has, or until `due_ns` where something must happen sooner. That keeps most edges
 * free of any timed event, and i2c_bus_drive() small enough to inline into a controller.
 *
 * Not modelled: rise and fall times, 10-bit addresses, the general call, and stretching of SCL.
 */
#ifndef CORE_I2C_BUS_H
#define CORE_I2C_BUS_H

#include "core/chip.h"

enum {
    I2C_SCL = 1,
    I2C_SDA = 2,
    I2C_IDLE = I2C_SCL | I2C_SDA,
    I2C_MAX_TARGETS = 32,
    I2C_BYTE_CLOCKS = 8,
    I2C_FRAME_CLOCKS = 9,
    I2C_SPIKE_NS = 50,
    /* From SCL falling to a target's change of SDA. */
    I2C_RESPONSE_NS = 100,
};

enum i2c_phase {
    I2C_FREE,
    I2C_ADDRESSING,
    I2C_WRITING,
    I2C_READING,
};

struct i2c_edge {
    unsigned line; /* 0: none */
    int64_t time_ns;
};

/* Devices on the bus that are not LCD drivers. The same receiver frames their bytes. */
struct i2c_other_devices {
    void *context;
    /* Returns the name of one that acknowledges this address byte, or NULL. */
    const char *(*begin)(void *context, uint8_t byte);
    bool (*write)(void *context, uint8_t byte);
    uint8_t (*read)(void *context);
    void (*end)(void *context, bool stop);
};

struct i2c_bus {
    /* Sets of I2C_SCL and I2C_SDA: the lines that are high, or that a side leaves alone. */
    unsigned controller, targets, wires, filtered;
    struct i2c_edge pending;
    struct i2c_edge older; /* an earlier edge of the other line, still inside the filter */

    int64_t scl_rose_ns, scl_fell_ns, sda_changed_ns, start_ns, stop_ns;
    int64_t min_ns[I2C_LIMIT_COUNT];
    enum i2c_phase phase;
    unsigned clocks;       /* rising edges in this byte, 0 to 9 */
    unsigned shift;        /* what they sampled */
    unsigned respond_from; /* from this many clocks on, targets answer a fall of SCL */

    int64_t due_ns; /* the host calls i2c_bus_run() then */
    int64_t respond_ns;
    int64_t timeout_ns;
    int64_t timed_out_ns; /* the falling edge whose time-out has been dealt with */

    /* The wires are a recording that already holds the real chips' answers. */
    bool listening;
    bool acknowledging;
    bool sending;
    uint8_t reply;
    uint32_t reset_since_start; /* a bit for each chip that must wait for the next START */
    const struct chip *addressed;
    const char *device; /* the name of another device that acknowledged its address */

    struct observer *observer;
    struct chip *chips[I2C_MAX_TARGETS];
    unsigned chip_count;
    struct i2c_other_devices devices; /* zero if there are none */
    int64_t shortest_timeout_ns;
};

/* By enum i2c_limit. */
const struct limit *i2c_limits_of(const struct chip *chip);

void i2c_bus_init(struct i2c_bus *bus, struct observer *observer);
void i2c_bus_attach(struct i2c_bus *bus, struct chip *chip);
/* Takes the wires as they are found, with no edge: a recording may begin anywhere. */
void i2c_bus_listen(struct i2c_bus *bus, unsigned lines);
/* Accepts the edges that have outlasted the filter by now_ns. */
void i2c_bus_settle(struct i2c_bus *bus, int64_t now_ns);
void i2c_bus_run(struct i2c_bus *bus);
/* At the end of a run: accepts the last edge, and reports a byte whose acknowledge is missing. */
void i2c_bus_conclude(struct i2c_bus *bus);
/* Call after a chip's reset or power has changed: it lets go of SDA and waits for a START. */
void i2c_bus_drop(struct i2c_bus *bus, const struct chip *chip);

/*
 * The steps of i2c_bus_run() that the fast path shares. The first two are what the targets do after
 * a byte's eighth and ninth clock, and return the level that they then put on SDA.
 */
bool i2c_bus_take_byte(struct i2c_bus *bus);
bool i2c_bus_take_acknowledge(struct i2c_bus *bus);
void i2c_bus_schedule(struct i2c_bus *bus);

/* The rare cases of the inline functions below. */
void i2c_bus_violation(struct i2c_bus *bus, enum i2c_limit limit, int64_t from_ns, int64_t to_ns);
void i2c_bus_condition(struct i2c_bus *bus, int64_t time_ns);
void i2c_bus_masked_condition(struct i2c_bus *bus);
void i2c_bus_edge_in_filter(struct i2c_bus *bus, unsigned line, int64_t now_ns);

static inline void i2c_bus_check(struct i2c_bus *bus, enum i2c_limit limit, int64_t from_ns,
                                 int64_t to_ns)
{
    if (to_ns - from_ns < bus->min_ns[limit])
        i2c_bus_violation(bus, limit, from_ns, to_ns);
}

static inline void i2c_bus_scl_rose(struct i2c_bus *bus, int64_t time_ns)
{
    i2c_bus_check(bus, I2C_LOW, bus->scl_fell_ns, time_ns);
    i2c_bus_check(bus, I2C_PERIOD, bus->scl_rose_ns, time_ns);
    i2c_bus_check(bus, I2C_SU_DAT, bus->sda_changed_ns, time_ns);
    bus->scl_rose_ns = time_ns;
    bus->shift = bus->shift << 1 | bus->filtered >> 1;
    bus->clocks += bus->phase != I2C_FREE;
}

static inline void i2c_bus_scl_fell(struct i2c_bus *bus, int64_t time_ns)
{
    i2c_bus_check(bus, I2C_HIGH, bus->scl_rose_ns, time_ns);
    i2c_bus_check(bus, I2C_HD_STA, bus->start_ns, time_ns);
    bus->scl_fell_ns = time_ns;
    if (bus->clocks >= bus->respond_from)
        bus->respond_ns = time_ns + I2C_RESPONSE_NS;
}

static inline void i2c_bus_accept(struct i2c_bus *bus, struct i2c_edge edge)
{
    bus->filtered ^= edge.line;
    if (edge.line == I2C_SDA) {
        bus->sda_changed_ns = edge.time_ns;
        if (bus->filtered & I2C_SCL)
            i2c_bus_condition(bus, edge.time_ns);
    } else if (edge.line == I2C_SCL) {
        if (bus->filtered & I2C_SCL)
            i2c_bus_scl_rose(bus, edge.time_ns);
        else
            i2c_bus_scl_fell(bus, edge.time_ns);
    }
}

/* One wire has changed. */
static inline void i2c_bus_edge(struct i2c_bus *bus, unsigned line, int64_t now_ns)
{
    bus->wires ^= line;
    if (now_ns - bus->pending.time_ns <= I2C_SPIKE_NS || bus->older.line) {
        i2c_bus_edge_in_filter(bus, line, now_ns);
        return;
    }
    i2c_bus_accept(bus, bus->pending);
    bus->pending = (struct i2c_edge){line, now_ns};

    const bool scl_high = bus->wires & I2C_SCL;
    const bool urgent = line == I2C_SDA ? scl_high : !scl_high && bus->clocks >= bus->respond_from;
    if (urgent)
        bus->due_ns = earlier(bus->due_ns, now_ns + I2C_RESPONSE_NS);
}

/* The targets' side of SDA. Returns I2C_SDA if the wire must change with it, and else 0. */
static inline unsigned i2c_bus_set_targets(struct i2c_bus *bus, bool high)
{
    bus->targets = I2C_SCL | (high | bus->listening) * I2C_SDA;
    return ((bus->controller & bus->targets) ^ bus->wires) & I2C_SDA;
}

/* The controller's side of one line: pulled low, or left to the pull-up. */
static inline void i2c_bus_drive(struct i2c_bus *bus, unsigned line, bool high, int64_t now_ns)
{
    const unsigned before = bus->controller;
    bus->controller = high ? before | line : before & ~line;
    if (((bus->controller & bus->targets) ^ bus->wires) & line)
        i2c_bus_edge(bus, line, now_ns);
    else if (line == I2C_SDA && (bus->wires & I2C_SCL) && bus->controller != before)
        i2c_bus_masked_condition(bus);
}

#endif
