/*
 * The board's I2C controller: bytes in, timed edges out. Its timing is legal at every speed up to
 * 400 kHz.
 */
#ifndef SIM_I2C_CONTROLLER_H
#define SIM_I2C_CONTROLLER_H

#include "sim/board.h"

#define I2C_SPEED_RANGE ((struct range){QUANTITY_FREQUENCY, HERTZ(1), HERTZ(4000000)})

struct bit_time i2c_bit_time(int64_t millihz);
/* How long after falling SCL the controller changes SDA. */
int64_t i2c_hold_ns(struct bit_time timing);

/* A START, or a repeated START if SCL is low. */
void i2c_start(struct segsim_board *board);
void i2c_stop(struct segsim_board *board);
/* Clocks out nine bits, a 1 leaving SDA alone, and returns the nine that the wire carried. */
unsigned i2c_clock_frame(struct segsim_board *board, unsigned bits);

/* Returns whether the byte was acknowledged. */
static inline bool i2c_send(struct segsim_board *board, uint8_t byte)
{
    return !(i2c_clock_frame(board, (unsigned)byte << 1 | 1) & 1);
}

static inline uint8_t i2c_receive(struct segsim_board *board, bool acknowledge)
{
    return (uint8_t)(i2c_clock_frame(board, 0x1FEU | !acknowledge) >> 1);
}

/* START, the address and the bytes, without STOP. Each returns SEGSIM_OK or the kind of NACK. */
int i2c_write_message(struct segsim_board *board, unsigned address, const uint8_t *bytes,
                      size_t count);
int i2c_read_message(struct segsim_board *board, unsigned address, uint8_t *bytes, size_t count);
/* A write, which may be of no bytes, if `writes`; then any read; then STOP. */
int i2c_transfer(struct segsim_board *board, unsigned address, const uint8_t *out, size_t out_count,
                 uint8_t *in, size_t in_count, bool writes);

#endif
