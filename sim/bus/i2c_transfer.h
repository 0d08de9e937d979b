/*
 * A whole transfer by the board's I2C controller, from START to STOP. If its timing is legal and
 * nothing watches the wires, they stay idle, and the targets are handed its bytes and conditions
 * directly. That gives the same results as sending it over the wires.
 */
#ifndef SIM_BUS_I2C_TRANSFER_H
#define SIM_BUS_I2C_TRANSFER_H

#include "sim/bus/i2c.h"

/*
 * A write, possibly empty, if `writes` is set; a read if in_count > 0; then STOP. Returns
 * SEGSIM_OK, or which kind of NACK ended it.
 */
int i2c_transfer(struct i2c *i2c, unsigned address, const uint8_t *out, size_t out_count,
                 uint8_t *in, size_t in_count, bool writes);

#endif
