#include "frontends/mcu/loops/linear.h"

#include "support/units.h"

/* A step with its top bit set counts down. */
static void keep_within(uint32_t *count, struct linear x, uint32_t low, uint32_t high)
{
    if (x.step == 0)
        return;
    const uint32_t more = bit(x.step, 31) ? (x.value - low) / -x.step : (high - x.value) / x.step;
    if (more < *count)
        *count = more + 1;
}

/* Only the lowest `width` bits may change. */
static void keep_upper_bits(uint32_t *count, struct linear x, unsigned width)
{
    const uint32_t mask = (uint32_t)low_bits(width);
    keep_within(count, x, x.value & ~mask, x.value | mask);
}

static uint32_t extended(uint32_t value, unsigned width, bool is_signed)
{
    const uint32_t mask = (uint32_t)low_bits(width);
    return is_signed && bit(value, width - 1) ? value | ~mask : value & mask;
}

uint32_t linear_fixed(uint32_t *count, struct linear x)
{
    keep_within(count, x, x.value, x.value);
    return x.value;
}

bool linear_bit(uint32_t *count, struct linear x, unsigned index)
{
    if (x.step & low_bits(index + 1))
        keep_upper_bits(count, x, index);
    return bit(x.value, index);
}

bool linear_is_zero(uint32_t *count, struct linear x)
{
    keep_within(count, x, x.value ? 1 : 0, x.value ? UINT32_MAX : 0);
    return x.value == 0;
}

unsigned linear_leading_zeros(uint32_t *count, struct linear x)
{
    if (linear_is_zero(count, x))
        return 32;
    const unsigned zeros = (unsigned)__builtin_clz(x.value);
    keep_upper_bits(count, x, 31 - zeros);
    return zeros;
}

struct linear linear_extend(uint32_t *count, struct linear x, unsigned width, bool is_signed)
{
    if (width == 32)
        return x;
    keep_upper_bits(count, x, width - is_signed);
    return (struct linear){extended(x.value, width, is_signed), x.step};
}

struct linear linear_shift_right(uint32_t *count, struct linear x, unsigned distance,
                                 bool is_signed)
{
    if (distance == 32)
        return linear_constant(is_signed && linear_bit(count, x, 31) ? UINT32_MAX : 0);
    const uint32_t value = extended(x.value >> distance, 32 - distance, is_signed);
    if (x.step & low_bits(distance)) {
        keep_upper_bits(count, x, distance);
        return linear_constant(value);
    }
    keep_upper_bits(count, x, 31);
    return (struct linear){value, extended(x.step >> distance, 32 - distance, true)};
}

struct linear linear_multiply(uint32_t *count, struct linear x, struct linear y)
{
    return x.step ? linear_scale(x, linear_fixed(count, y)) : linear_scale(y, x.value);
}

struct linear linear_and(uint32_t *count, struct linear x, struct linear y)
{
    if (x.value == y.value && x.step == y.step)
        return x;
    const struct linear varying = x.step ? x : y;
    const uint32_t mask = linear_fixed(count, x.step ? y : x);
    if (mask == 0)
        return linear_constant(0);
    if ((mask & (mask + 1)) == 0)
        return linear_extend(count, varying, (unsigned)__builtin_popcount(mask), false);
    keep_upper_bits(count, varying, (unsigned)__builtin_ctz(mask));
    return linear_constant(varying.value & mask);
}

struct linear linear_or(uint32_t *count, struct linear x, struct linear y)
{
    return linear_not(linear_and(count, linear_not(x), linear_not(y)));
}

/* x ^ y = x + y - 2 * (x & y) */
struct linear linear_xor(uint32_t *count, struct linear x, struct linear y)
{
    return linear_add(linear_add(x, y), linear_scale(linear_and(count, x, y), -UINT32_C(2)));
}
