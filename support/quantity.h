/* Numbers with units, read as people type them and written as engineers say them. */
#ifndef SUPPORT_QUANTITY_H
#define SUPPORT_QUANTITY_H

#include "support/error.h"
#include "support/units.h"

#include <stdint.h>

/* Each is held as a whole number of the unit named. */
enum quantity {
    QUANTITY_DURATION,    /* nanoseconds */
    QUANTITY_FREQUENCY,   /* millihertz */
    QUANTITY_VOLTAGE,     /* microvolts */
    QUANTITY_CURRENT,     /* picoamperes */
    QUANTITY_CAPACITANCE, /* femtofarads */
    QUANTITY_RESISTANCE,  /* ohms */
    QUANTITY_TEMPERATURE, /* thousandths of a degree Celsius */
    QUANTITY_PERCENTAGE,  /* millionths of the whole */
};

/* A hundred years. */
#define MAX_DURATION_NS (INT64_C(36525) * 86400 * 1000000000)

struct range {
    enum quantity quantity;
    int64_t min, max;
};

#define DURATION_RANGE ((struct range){QUANTITY_DURATION, 0, MAX_DURATION_NS})
#define SUPPLY_RANGE ((struct range){QUANTITY_VOLTAGE, 0, 100000000})
#define I2C_SPEED_RANGE ((struct range){QUANTITY_FREQUENCY, HERTZ(1), HERTZ(4000000)})
#define SPI_SPEED_RANGE ((struct range){QUANTITY_FREQUENCY, HERTZ(1), HERTZ(250000000)})
#define THRESHOLD_RANGE ((struct range){QUANTITY_VOLTAGE, 1000, 20000000})
#define LEVEL_ERROR_RANGE ((struct range){QUANTITY_VOLTAGE, 0, 1000000})
#define LEVEL_SHARE_RANGE ((struct range){QUANTITY_PERCENTAGE, 0, 100000})
#define TEMPCO_RANGE ((struct range){QUANTITY_PERCENTAGE, -20000, 20000})
#define FRAME_RATE_RANGE ((struct range){QUANTITY_FREQUENCY, 1, HERTZ(1000000)})
#define CAPACITANCE_RANGE ((struct range){QUANTITY_CAPACITANCE, 1, INT64_C(1000000000)})
#define TEMPERATURE_RANGE ((struct range){QUANTITY_TEMPERATURE, -55000, 150000})

/*
 * Reads a decimal number with a point or a comma and an optional exponent, and steps past it. False
 * if there is none.
 */
bool decimal_take(const char **cursor, bool allow_comma, long double *number);

/* Reads a number and its unit, with or without a space between them, and steps past both. */
bool quantity_take(const char **cursor, struct range range, int64_t *value, struct error *error);
/* The same, for a string that holds nothing else. */
bool quantity_parse(const char *string, struct range range, int64_t *value, struct error *error);

/* Returned by value, so that `quantity_name(...).text` can go straight into a printf. */
struct short_text {
    char text[40];
};

/* To about five digits, in the unit that suits: "1.2 ms", "3.3 V". */
struct short_text quantity_name(enum quantity quantity, int64_t value);
/* value / 10^decimals, without trailing zeros. */
struct short_text decimal_name(int64_t value, unsigned decimals);

struct short_text duration_name(int64_t ns);
struct short_text volts_name(double volts);
struct short_text hertz_name(double hertz);

#endif
