#include "sim/bus/i2c_transfer.h"

#include <segsim/segsim.h>

/* Handing over: each step happens at the time at which the targets would take it from the wires. */

/* Whether anything listens to the wires, or a dump may begin to by then. */
static bool is_watched_until(const struct timeline *time, int64_t until_ns)
{
    return EVENTS_WANT(time->events, i2c_changed) || EVENTS_WANT(time->events, bus_changed) ||
           time->dump_due_ns <= until_ns;
}

static bool may_hand_over(const struct i2c *i2c, size_t bytes)
{
    const struct timeline *time = i2c->time;
    /* There are up to two addresses, and the conditions together take less than a frame. */
    const int64_t frames = (int64_t)bytes + 3;
    const int64_t longest_ns = frames * I2C_FRAME_CLOCKS * i2c_period_ns(&i2c->clocking);
    return i2c->is_legal && !time->steps &&
           !is_watched_until(time, timeline_now_ns(time) + longest_ns) &&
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
    /* After a frame SCL is low, and must first rise. On an idle bus it is high already. */
    if (i2c->bus.clocks == I2C_FRAME_CLOCKS) {
        rose_ns += clocking->low_ns;
        hand_over_acknowledge(i2c);
        i2c_fast_path_shift(&i2c->bus, !stop, 1, rose_ns);
    }
    const int64_t condition_ns = rose_ns + (stop ? clocking->high_ns : clocking->low_ns);
    run_board_until(time, condition_ns + I2C_RESPONSE_NS);
    i2c_fast_path_condition(&i2c->bus, stop, condition_ns);
    timeline_follow_chips(time);
    run_board_until(time, rose_ns + i2c_period_ns(clocking));
}

/* As i2c_clock_frame(). */
__attribute__((always_inline)) static inline unsigned hand_over_frame(struct i2c *i2c,
                                                                      unsigned bits)
{
    struct timeline *time = i2c->time;
    struct i2c_bus *bus = &i2c->bus;
    const int64_t high_ns = i2c->clocking.high_ns;
    const int64_t period_ns = i2c_period_ns(&i2c->clocking);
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
    origins->unattended++; /* as in i2c_clock_frame() */
    const int result = send_messages(i2c, false, messages);
    hand_over_condition(i2c, true);
    origins->unattended--;
    return result;
}
