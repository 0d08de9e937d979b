/*
 * Fields of registers. A field is a mask under its reference manual's name, such as
 * `PLLN = BITS(14, 8)`. One that reaches bit 31 is a macro, since an enumerator is an int.
 */
#ifndef SUPPORT_FIELDS_H
#define SUPPORT_FIELDS_H

#include "support/units.h"

#define BIT(n) (UINT32_C(1) << (n))
#define BITS(high, low) (UINT32_MAX >> (31 - (high) + (low)) << (low))

static inline uint32_t field(uint32_t word, uint32_t mask)
{
    return (word & mask) >> __builtin_ctz(mask);
}

/* The value, moved to the field's place. */
static inline uint32_t to_field(uint32_t value, uint32_t mask)
{
    return value << __builtin_ctz(mask) & mask;
}

/* Field `index` of a row of equal ones from bit 0, such as MODER's two bits for each pin. */
static inline uint32_t nth_field(uint32_t word, unsigned width, unsigned index)
{
    return word >> width * index & (BIT(width) - 1);
}

static inline uint32_t with_bits(uint32_t word, uint32_t mask, bool set)
{
    return set ? word | mask : word & ~mask;
}

#endif
