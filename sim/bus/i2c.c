#include "sim/bus/i2c.h"

#include "support/bit_time.h"

void i2c_set_speed(struct i2c *i2c, int64_t millihz)
{
    const struct bit_time timing = bit_time_of(millihz);
    i2c->clocking = (struct i2c_clocking){bit_time_hold_ns(timing), timing.low_ns, timing.high_ns};
    i2c->is_legal = i2c_fast_path_allows(&i2c->bus, &i2c->clocking);
}

void i2c_init(struct i2c *i2c, struct timeline *time)
{
    *i2c = (struct i2c){.time = time};
    i2c_bus_init(&i2c->bus, &time->observer);
    time->i2c_due_ns = &i2c->bus.due_ns;
    i2c_set_speed(i2c, HERTZ(100000));
}

void i2c_attach(struct i2c *i2c, struct chip *chip)
{
    i2c_bus_attach(&i2c->bus, chip);
    i2c->is_legal = i2c_fast_path_allows(&i2c->bus, &i2c->clocking);
}

/* These are inlined into each use, so that the compiler knows the line. */
__attribute__((always_inline)) static inline void drive_now(struct i2c *i2c, int64_t now_ns,
                                                            unsigned line, bool high)
{
    i2c_bus_drive(&i2c->bus, line, high, now_ns);
    EVENTS_NOTIFY(i2c->time->events, i2c_changed, now_ns);
}

void i2c_drive(struct i2c *i2c, unsigned line, bool high)
{
    if (line == I2C_SDA && !high && i2c->bus.controller == I2C_IDLE)
        origins_begin_i2c(i2c->time->findings->origins);
    else if (line == I2C_SCL && high)
        origins_clock_i2c(i2c->time->findings->origins);
    drive_now(i2c, timeline_now_ns(i2c->time), line, high);
}

__attribute__((always_inline)) static inline void drive_at(struct i2c *i2c, int64_t time_ns,
                                                           unsigned line, bool high)
{
    struct timeline *time = i2c->time;
    if (time_ns >= i2c->bus.due_ns || time_ns >= time->due_ns)
        time->run(time->owner, time_ns);
    time->observer.now_ns = time_ns;
    drive_now(i2c, time_ns, line, high);
}

/* START and STOP. */

__attribute__((always_inline)) static inline void drive_after(struct i2c *i2c, int64_t delay_ns,
                                                              unsigned line, bool high)
{
    drive_at(i2c, timeline_now_ns(i2c->time) + delay_ns, line, high);
}

/* From a low SCL to a high one, with SDA at the given level. */
static void raise_scl(struct i2c *i2c, bool sda)
{
    drive_after(i2c, i2c->clocking.hold_ns, I2C_SDA, sda);
    drive_after(i2c, i2c->clocking.low_ns - i2c->clocking.hold_ns, I2C_SCL, true);
}

void i2c_start(struct i2c *i2c)
{
    if (i2c->bus.controller != I2C_IDLE)
        raise_scl(i2c, true);
    origins_begin_i2c(i2c->time->findings->origins);
    /* Bus free time also comes first, so that a decoder sees the bus idle at the very start. */
    drive_after(i2c, i2c->clocking.low_ns, I2C_SDA, false);
    if (i2c->bus.targets != I2C_IDLE)
        findings_warn(
            i2c->time->findings, FINDING_BUS_STUCK, i2c->bus.addressed,
            "a chip held SDA low when a transfer should have begun; end a read with a NACK, "
            "or clock SCL up to nine times to free the bus");
    drive_after(i2c, i2c->clocking.high_ns, I2C_SCL, false);
    i2c->next_is_address = true;
}

void i2c_stop(struct i2c *i2c)
{
    raise_scl(i2c, false);
    drive_after(i2c, i2c->clocking.high_ns, I2C_SDA, true);
    timeline_pause(i2c->time, i2c->clocking.low_ns);
}

/* Bytes. Each function sends the low `count` bits, and returns those that the wire carried. */

__attribute__((noinline)) static unsigned step_bits(struct i2c *i2c, struct i2c_clocking clocking,
                                                    unsigned bits, unsigned count, int64_t fell_ns)
{
    unsigned seen = 0;
    while (count-- > 0) {
        drive_at(i2c, fell_ns + clocking.hold_ns, I2C_SDA, bit(bits, count));
        drive_at(i2c, fell_ns + clocking.low_ns, I2C_SCL, true);
        seen = seen << 1 | i2c->bus.wires >> 1;
        fell_ns += i2c_period_ns(&clocking);
        drive_at(i2c, fell_ns, I2C_SCL, false);
    }
    return seen;
}

/* Inlined into each use, so that the compiler knows the count. */
__attribute__((always_inline)) static inline unsigned fast_bits(struct i2c *i2c,
                                                                const struct i2c_clocking *clocking,
                                                                unsigned bits, unsigned count,
                                                                int64_t fell_ns)
{
    const struct i2c_clocks clocks = i2c_fast_path_plan(&i2c->bus, clocking, bits, count, fell_ns);
    /* The listeners get a copy, so that `clocks` can stay in registers. */
    EVENTS_NOTIFY(i2c->time->events, i2c_clocked, clocking, (const struct i2c_clocks[]){clocks});
    i2c->time->observer.now_ns = clocks.end_ns;
    return i2c_fast_path(&i2c->bus, clocking, clocks);
}

/* timeline_is_quiet_until(), without its load of a pointer. */
static bool is_quiet_until(const struct i2c *i2c, int64_t end_ns)
{
    return i2c->time->due_ns > end_ns && i2c->bus.due_ns > end_ns;
}

static bool must_step(const struct i2c *i2c)
{
    return i2c->time->steps || EVENTS_WANT(i2c->time->events, each_i2c_edge);
}

static int64_t frame_end_ns(const struct i2c_clocking *clocking, int64_t fell_ns)
{
    return fell_ns + I2C_FRAME_CLOCKS * i2c_period_ns(clocking);
}

/* The answer to the byte may make an event due before the end of the ninth clock. */
__attribute__((always_inline)) static inline unsigned
fast_frame(struct i2c *i2c, const struct i2c_clocking *clocking, unsigned bits, int64_t fell_ns)
{
    const int64_t period_ns = i2c_period_ns(clocking);
    const int64_t eighth_ns = fell_ns + I2C_BYTE_CLOCKS * period_ns;
    const unsigned byte = fast_bits(i2c, clocking, bits >> 1, I2C_BYTE_CLOCKS, fell_ns);
    i2c_run(i2c, i2c_fast_path_answer);
    return byte << 1 | (is_quiet_until(i2c, eighth_ns + period_ns)
                            ? fast_bits(i2c, clocking, bits, 1, eighth_ns)
                            : step_bits(i2c, *clocking, bits, 1, eighth_ns));
}

/* Lets the targets answer the fall of SCL that has ended the last frame or a START. */
static inline void await_answer(struct i2c *i2c, int64_t fell_ns)
{
    if (i2c->bus.due_ns != fell_ns + I2C_RESPONSE_NS)
        return;
    if (i2c_fast_path_awaits_answer(&i2c->bus, &i2c->clocking))
        i2c_run(i2c, i2c_fast_path_answer);
    else
        i2c_run(i2c, i2c_bus_run);
}

/* Not inlined, so that what its caller keeps takes none of its registers. */
__attribute__((noinline)) static unsigned clock_frame(struct i2c *i2c, unsigned bits)
{
    const int64_t fell_ns = timeline_now_ns(i2c->time);
    const int64_t end_ns = frame_end_ns(&i2c->clocking, fell_ns);
    const bool may_go_fast = i2c->is_legal && i2c->time->due_ns > end_ns && !must_step(i2c);
    if (may_go_fast)
        await_answer(i2c, fell_ns);
    if (!may_go_fast || !is_quiet_until(i2c, end_ns) ||
        !i2c_fast_path_takes_byte(&i2c->bus, &i2c->clocking, bits >> 1, fell_ns))
        return step_bits(i2c, i2c->clocking, bits, I2C_FRAME_CLOCKS, fell_ns);
    return fast_frame(i2c, &i2c->clocking, bits, fell_ns);
}

unsigned i2c_clock_frame(struct i2c *i2c, unsigned bits)
{
    struct origins *origins = i2c->time->findings->origins;
    i2c->next_is_address = false;
    /* A finding gets no origin from the host while time passes. That holds on the fast path too. */
    origins->unattended++;
    const unsigned seen = clock_frame(i2c, bits);
    origins->unattended--;
    return seen;
}

/* Whether SCL had fallen by that time, and every edge since has outlasted the filter. */
static bool has_settled(const struct i2c_bus *bus, int64_t fell_ns, int64_t now_ns)
{
    return bus->pending.line != I2C_SCL && bus->scl_fell_ns <= fell_ns &&
           bus->pending.time_ns + I2C_SPIKE_NS < now_ns;
}

bool i2c_skip_frame(struct i2c *i2c, const struct i2c_clocking *clocking, unsigned *bits)
{
    struct origins *origins = i2c->time->findings->origins;
    const int64_t now_ns = timeline_now_ns(i2c->time);
    /* SCL may have fallen earlier than this, which only makes its first low time longer. */
    const int64_t fell_ns = now_ns - clocking->hold_ns;
    if (must_step(i2c) || !has_settled(&i2c->bus, fell_ns, now_ns) ||
        !i2c_fast_path_allows(&i2c->bus, clocking) ||
        !is_quiet_until(i2c, frame_end_ns(clocking, fell_ns)) ||
        !i2c_fast_path_takes_byte(&i2c->bus, clocking, *bits >> 1, fell_ns))
        return false;
    origins_clock_i2c(origins);
    origins->unattended++;
    *bits = fast_frame(i2c, clocking, *bits, fell_ns);
    origins->unattended--;
    return true;
}
