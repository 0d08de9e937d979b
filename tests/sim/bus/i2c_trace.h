/* A listener that writes down each edge on the I2C wires, whether stepped or on the fast path. */
#ifndef TESTS_SIM_BUS_I2C_TRACE_H
#define TESTS_SIM_BUS_I2C_TRACE_H

#include "tests/kit/kit.h"

struct i2c_trace {
    struct listener listener;
    struct text *text;
    unsigned wires, fast_runs, fast_reads;
};

static inline void i2c_trace_add(struct i2c_trace *trace, unsigned wires, int64_t time_ns)
{
    if (wires != trace->wires)
        text_add(trace->text, "%u@%lld ", wires, (long long)time_ns);
    trace->wires = wires;
}

static inline void i2c_trace_take_wires(void *trace, int64_t now_ns)
{
    i2c_trace_add(trace, board->pins.i2c.bus.wires, now_ns);
}

static inline void i2c_trace_take_clocks(void *context, const struct i2c_clocking *clocking,
                                         const struct i2c_clocks *clocks)
{
    struct i2c_trace *trace = context;
    const int64_t period_ns = clocking->low_ns + clocking->high_ns;
    trace->fast_runs++;
    trace->fast_reads += clocks->count > 1 && board->pins.i2c.bus.sending;
    for (unsigned left = clocks->count; left > 0; left--) {
        const int64_t fell_ns = clocks->end_ns - left * period_ns;
        const int64_t change_ns = left == clocks->count ? clocking->hold_ns : clocks->change_ns;
        const unsigned sda = bit(clocks->controller & clocks->targets, left - 1) * I2C_SDA;
        i2c_trace_add(trace, sda, fell_ns + change_ns);
        i2c_trace_add(trace, sda | I2C_SCL, fell_ns + clocking->low_ns);
        i2c_trace_add(trace, sda, fell_ns + period_ns);
    }
}

/* End it with events_leave(). */
static inline void i2c_trace_begin(struct i2c_trace *trace, struct text *text)
{
    *trace = (struct i2c_trace){{trace, .i2c_changed = i2c_trace_take_wires,
                                 .i2c_clocked = i2c_trace_take_clocks,
                                 .bus_changed = i2c_trace_take_wires},
                                text,
                                .wires = I2C_IDLE};
    events_listen(&board->events, &trace->listener);
}

#endif
