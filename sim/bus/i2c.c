#include "sim/bus/i2c.h"

#include "support/bit_time.h"

#include <segsim/segsim.h>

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
        fell_ns += clocking.low_ns + clocking.high_ns;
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

static bool is_quiet_until(const struct i2c *i2c, int64_t end_ns)
{
    return i2c->time->due_ns > end_ns && i2c->bus.due_ns > end_ns;
}

/* The answer to the byte may make an event due before the end of the ninth clock. */
__attribute__((always_inline)) static inline unsigned
fast_frame(struct i2c *i2c, const struct i2c_clocking *clocking, unsigned bits, int64_t fell_ns)
{
    const int64_t period_ns = clocking->low_ns + clocking->high_ns;
    const int64_t eighth_ns = fell_ns + I2C_BYTE_CLOCKS * period_ns;
    const unsigned byte = fast_bits(i2c, clocking, bits >> 1, I2C_BYTE_CLOCKS, fell_ns);
    i2c_run(i2c, i2c_fast_path_answer);
    return byte << 1 | (is_quiet_until(i2c, eighth_ns + period_ns)
                            ? fast_bits(i2c, clocking, bits, 1, eighth_ns)
                            : step_bits(i2c, *clocking, bits, 1, eighth_ns));
}

static inline unsigned clock_frame(struct i2c *i2c, unsigned bits)
{
    struct i2c_bus *bus = &i2c->bus;
    const int64_t period_ns = i2c->clocking.low_ns + i2c->clocking.high_ns;
    const int64_t fell_ns = timeline_now_ns(i2c->time);
    const int64_t ninth_ns = fell_ns + I2C_FRAME_CLOCKS * period_ns;
    const bool may_go_fast = i2c->is_legal && !i2c->time->steps && i2c->time->due_ns > ninth_ns &&
                             !EVENTS_WANT(i2c->time->events, each_i2c_edge);
    i2c->next_is_address = false;

    if (may_go_fast && bus->due_ns == fell_ns + I2C_RESPONSE_NS) {
        if (i2c_fast_path_awaits_answer(bus, &i2c->clocking))
            i2c_run(i2c, i2c_fast_path_answer);
        else
            i2c_run(i2c, i2c_bus_run);
    }
    if (!may_go_fast || !is_quiet_until(i2c, ninth_ns) ||
        !i2c_fast_path_begins_byte(bus, &i2c->clocking, fell_ns) ||
        !i2c_fast_path_takes_byte(bus, bits >> 1))
        return step_bits(i2c, i2c->clocking, bits, I2C_FRAME_CLOCKS, fell_ns);
    return fast_frame(i2c, &i2c->clocking, bits, fell_ns);
}

unsigned i2c_clock_frame(struct i2c *i2c, unsigned bits)
{
    /* Time passes, on the fast path too, so nothing that happens is the host's present call. */
    struct origins *origins = i2c->time->findings->origins;
    origins->unattended++;
    const unsigned seen = clock_frame(i2c, bits);
    origins->unattended--;
    return seen;
}

bool i2c_skip_frame(struct i2c *i2c, const struct i2c_clocking *clocking, unsigned *bits)
{
    const struct i2c_bus *bus = &i2c->bus;
    struct origins *origins = i2c->time->findings->origins;
    const int64_t now_ns = timeline_now_ns(i2c->time);
    const int64_t fell_ns = now_ns - clocking->hold_ns;
    const int64_t ninth_ns = fell_ns + I2C_FRAME_CLOCKS * (clocking->low_ns + clocking->high_ns);
    const bool has_settled = bus->pending.line != I2C_SCL && bus->scl_fell_ns <= fell_ns &&
                             bus->pending.time_ns + I2C_SPIKE_NS < now_ns;
    if (i2c->time->steps || EVENTS_WANT(i2c->time->events, each_i2c_edge) || !has_settled ||
        !is_quiet_until(i2c, ninth_ns) || !i2c_fast_path_allows(bus, clocking) ||
        !i2c_fast_path_begins_byte(bus, clocking, fell_ns) ||
        !i2c_fast_path_takes_byte(bus, *bits >> 1))
        return false;
    origins_clock_i2c(origins);
    origins->unattended++;
    *bits = fast_frame(i2c, clocking, *bits, fell_ns);
    origins->unattended--;
    return true;
}

/*
 * A whole transfer that nobody watches. The wires stay idle, and the targets are handed its bytes
 * and conditions at the times at which they would have taken them from the wires.
 */

static bool may_hand_over(const struct i2c *i2c, size_t bytes)
{
    const struct timeline *time = i2c->time;
    /* Two more for the addresses, and one for the conditions. */
    const int64_t periods = I2C_FRAME_CLOCKS * ((int64_t)bytes + 3);
    const int64_t longest_ns = periods * (i2c->clocking.low_ns + i2c->clocking.high_ns);
    return i2c->is_legal && !time->steps && !EVENTS_WANT(time->events, i2c_changed) &&
           !EVENTS_WANT(time->events, bus_changed) &&
           time->dump_due_ns > timeline_now_ns(time) + longest_ns &&
           i2c_fast_path_takes_transfer(&i2c->bus, &i2c->clocking);
}

/* The I2C bus has nothing due during such a transfer, but the displays go on. */
static inline void run_board_until(struct timeline *time, int64_t until_ns)
{
    if (time->due_ns <= until_ns)
        time->run(time->owner, until_ns);
    time->observer.now_ns = until_ns;
}

/* The targets answer a frame's last fall only once the next frame or condition has begun. */
static inline void hand_over_acknowledge(struct i2c *i2c)
{
    run_board_until(i2c->time, timeline_now_ns(i2c->time) + I2C_RESPONSE_NS);
    i2c_bus_take_acknowledge(&i2c->bus);
}

/* As i2c_start() or i2c_stop(). */
static void hand_over_condition(struct i2c *i2c, bool stop)
{
    struct timeline *time = i2c->time;
    const struct i2c_clocking *clocking = &i2c->clocking;
    int64_t rose_ns = timeline_now_ns(time);
    if (i2c->bus.clocks == I2C_FRAME_CLOCKS) {
        rose_ns += clocking->low_ns;
        hand_over_acknowledge(i2c);
        i2c_fast_path_shift(&i2c->bus, !stop, 1, rose_ns);
    }
    const int64_t condition_ns = rose_ns + (stop ? clocking->high_ns : clocking->low_ns);
    run_board_until(time, condition_ns + I2C_RESPONSE_NS);
    i2c_fast_path_condition(&i2c->bus, stop, condition_ns);
    timeline_follow_chips(time);
    run_board_until(time, rose_ns + clocking->low_ns + clocking->high_ns);
}

/* As i2c_clock_frame(). */
__attribute__((always_inline)) static inline unsigned hand_over_frame(struct i2c *i2c,
                                                                      unsigned bits)
{
    struct timeline *time = i2c->time;
    struct i2c_bus *bus = &i2c->bus;
    const int64_t high_ns = i2c->clocking.high_ns;
    const int64_t period_ns = i2c->clocking.low_ns + high_ns;
    const int64_t eighth_ns = timeline_now_ns(time) + I2C_BYTE_CLOCKS * period_ns;
    if (bus->clocks == I2C_FRAME_CLOCKS)
        hand_over_acknowledge(i2c);
    const unsigned byte = bus->sending ? bus->reply : bits >> 1;
    run_board_until(time, eighth_ns + I2C_RESPONSE_NS);
    i2c_fast_path_shift(bus, byte, I2C_BYTE_CLOCKS, eighth_ns - high_ns);
    const unsigned ninth = i2c_bus_take_byte(bus) & bits;
    timeline_follow_chips(time);
    run_board_until(time, eighth_ns + period_ns);
    i2c_fast_path_shift(bus, ninth, 1, eighth_ns + period_ns - high_ns);
    return byte << 1 | ninth;
}

/* Transfers, over the wires or handed over. These are inlined, so that the compiler knows which. */

__attribute__((always_inline)) static inline unsigned send_frame(struct i2c *i2c, bool on_wires,
                                                                 unsigned bits)
{
    return on_wires ? i2c_clock_frame(i2c, bits) : hand_over_frame(i2c, bits);
}

/* Returns whether the address was acknowledged. */
__attribute__((always_inline)) static inline bool begin_message(struct i2c *i2c, bool on_wires,
                                                                unsigned address_byte)
{
    if (on_wires)
        i2c_start(i2c);
    else
        hand_over_condition(i2c, false);
    return !(send_frame(i2c, on_wires, i2c_frame_to_send(address_byte)) & I2C_NACK);
}

/* The arguments of i2c_transfer(). */
struct i2c_messages {
    unsigned address;
    const uint8_t *out;
    size_t out_count;
    uint8_t *in;
    size_t in_count;
    bool writes;
};

__attribute__((always_inline)) static inline int send_messages(struct i2c *i2c, bool on_wires,
                                                               struct i2c_messages messages)
{
    if (messages.writes && !begin_message(i2c, on_wires, messages.address << 1))
        return SEGSIM_NACK_ADDRESS;
    for (size_t i = 0; i < messages.out_count && timeline_may_go_on(i2c->time, i); i++)
        if (send_frame(i2c, on_wires, i2c_frame_to_send(messages.out[i])) & I2C_NACK)
            return SEGSIM_NACK_DATA;

    bool reads = messages.in_count > 0;
    if (reads && !begin_message(i2c, on_wires, messages.address << 1 | 1))
        return SEGSIM_NACK_ADDRESS;
    for (size_t i = 0; reads; i++) {
        reads = i + 1 < messages.in_count && timeline_may_go_on(i2c->time, i);
        messages.in[i] = (uint8_t)(send_frame(i2c, on_wires, i2c_frame_to_receive(reads)) >> 1);
    }
    return SEGSIM_OK;
}

int i2c_transfer(struct i2c *i2c, unsigned address, const uint8_t *out, size_t out_count,
                 uint8_t *in, size_t in_count, bool writes)
{
    struct i2c_messages messages = {address, out, out_count, .in_count = in_count,
                                    .writes = writes};
    messages.in = in;
    if (!may_hand_over(i2c, out_count + in_count)) {
        const int result = send_messages(i2c, true, messages);
        i2c_stop(i2c);
        return result;
    }
    struct origins *origins = i2c->time->findings->origins;
    i2c->next_is_address = false;
    origins_begin_i2c(origins);
    origins->unattended++;
    const int result = send_messages(i2c, false, messages);
    hand_over_condition(i2c, true);
    origins->unattended--;
    return result;
}
