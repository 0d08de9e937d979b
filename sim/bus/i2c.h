/*
 * The I2C wires and the board's controller: bytes in, timed edges out. Its timing is legal at every
 * speed up to 400 kHz.
 *
 * Each frame of nine bits takes the fast path if it can, and else is stepped edge by edge. Both
 * give the same results.
 */
#ifndef SIM_BUS_I2C_H
#define SIM_BUS_I2C_H

#include "core/i2c_fast_path.h"
#include "sim/bus/timeline.h"

struct i2c {
    struct i2c_bus bus;
    struct timeline *time;
    struct i2c_clocking clocking;
    bool is_legal; /* the timing meets every chip's limits, so the fast path may be used */
    bool next_is_address;
};

void i2c_init(struct i2c *i2c, struct timeline *time);
void i2c_attach(struct i2c *i2c, struct chip *chip);
void i2c_set_speed(struct i2c *i2c, int64_t millihz);
/* Drives one line at the present time, for callers that make their own edges. */
void i2c_drive(struct i2c *i2c, unsigned line, bool high);

/* Advances time to the bus's due_ns and lets the targets respond. Nothing may be due earlier. */
__attribute__((always_inline)) static inline void i2c_run(struct i2c *i2c,
                                                          void (*act)(struct i2c_bus *bus))
{
    struct timeline *time = i2c->time;
    time->observer.now_ns = i2c->bus.due_ns;
    act(&i2c->bus);
    timeline_follow_chips(time);
    EVENTS_NOTIFY(time->events, bus_changed, timeline_now_ns(time));
}

/* A START, or a repeated START if SCL is low. */
void i2c_start(struct i2c *i2c);
void i2c_stop(struct i2c *i2c);
/* Clocks out nine bits, a 1 leaving SDA alone, and returns the nine that the wire carried. */
unsigned i2c_clock_frame(struct i2c *i2c, unsigned bits);
/*
 * The same for another controller, at the moment when it would put the first bit on SDA. Does
 * nothing, and returns false, unless the frame can take the fast path.
 */
bool i2c_skip_frame(struct i2c *i2c, const struct i2c_clocking *clocking, unsigned *bits);

/* The ninth bit of a frame. */
#define I2C_NACK 1U

static inline unsigned i2c_frame_to_send(unsigned byte)
{
    return byte << 1 | I2C_NACK;
}

static inline unsigned i2c_frame_to_receive(bool acknowledge)
{
    return UINT8_MAX << 1 | !acknowledge;
}

/* Returns whether the byte was acknowledged. */
static inline bool i2c_send(struct i2c *i2c, uint8_t byte)
{
    return !(i2c_clock_frame(i2c, i2c_frame_to_send(byte)) & I2C_NACK);
}

static inline uint8_t i2c_receive(struct i2c *i2c, bool acknowledge)
{
    return (uint8_t)(i2c_clock_frame(i2c, i2c_frame_to_receive(acknowledge)) >> 1);
}

#endif
