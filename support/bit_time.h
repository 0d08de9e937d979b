/* How a controller divides the period of its clock, and when its data line moves. */
#ifndef SUPPORT_BIT_TIME_H
#define SUPPORT_BIT_TIME_H

#include "support/units.h"

struct bit_time {
    int64_t low_ns, high_ns;
};

/* For SCL. */
static inline struct bit_time bit_time_of(int64_t millihz)
{
    const int64_t period_ns = (HERTZ(SECONDS(1)) + millihz - 1) / millihz;
    /* An even split would make t_LOW 1.25 us at 400 kHz, where 1.3 us is the least. */
    const int64_t low_ns = period_ns < 2600 ? period_ns * 13 / 25 : period_ns - period_ns / 2;
    return (struct bit_time){low_ns, period_ns - low_ns};
}

/* How long after falling SCL the controller changes SDA. */
static inline int64_t bit_time_hold_ns(struct bit_time timing)
{
    return earlier(300, timing.low_ns / 4);
}

/* Of `count` bits that are sent highest first, those that differ from the level before them. */
static inline unsigned bit_changes(unsigned bits, unsigned count, unsigned first_level)
{
    return bits ^ (bits | first_level << count) >> 1;
}

#endif
