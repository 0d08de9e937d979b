/*
 * Arithmetic on the values of a loop. In iteration k, a linear value is `value + k * step`, modulo
 * 2^32. A sum of such values is linear for ever, but most other results are only for a while: a
 * byte until it overflows, or a flag until it changes. So those functions take `count`, the number
 * of iterations from 0 for which all results so far hold, and lower it as far as they need.
 */
#ifndef FRONTENDS_MCU_LOOPS_LINEAR_H
#define FRONTENDS_MCU_LOOPS_LINEAR_H

#include <stdbool.h>
#include <stdint.h>

struct linear {
    uint32_t value, step;
};

static inline struct linear linear_constant(uint32_t value)
{
    return (struct linear){value, 0};
}

static inline uint32_t linear_at(struct linear x, uint32_t iteration)
{
    return x.value + iteration * x.step;
}

static inline struct linear linear_add(struct linear x, struct linear y)
{
    return (struct linear){x.value + y.value, x.step + y.step};
}

static inline struct linear linear_not(struct linear x)
{
    return (struct linear){~x.value, -x.step};
}

static inline struct linear linear_scale(struct linear x, uint32_t factor)
{
    return (struct linear){x.value * factor, x.step * factor};
}

/* These return what stays the same: the whole value, one bit, or a fact about it. */
uint32_t linear_fixed(uint32_t *count, struct linear x);
bool linear_bit(uint32_t *count, struct linear x, unsigned index);
bool linear_is_zero(uint32_t *count, struct linear x);
unsigned linear_leading_zeros(uint32_t *count, struct linear x);

/* `width` and `distance` are from 1 to 32. */
struct linear linear_extend(uint32_t *count, struct linear x, unsigned width, bool is_signed);
struct linear linear_shift_right(uint32_t *count, struct linear x, unsigned distance,
                                 bool is_signed);
struct linear linear_multiply(uint32_t *count, struct linear x, struct linear y);
struct linear linear_and(uint32_t *count, struct linear x, struct linear y);
struct linear linear_or(uint32_t *count, struct linear x, struct linear y);
struct linear linear_xor(uint32_t *count, struct linear x, struct linear y);

#endif
