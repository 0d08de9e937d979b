#include "support/quantity.h"

#include "support/text.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#define GIGA INT64_C(1000000000)
#define MAX_DIGITS 60

struct unit {
    const char *name;
    int64_t scale;
    bool written; /* as well as read */
};

/* Written units come first, smallest to largest. An empty name lets the unit be left out. */
static const struct {
    const char *example;
    struct unit units[14];
} quantities[] = {
    [QUANTITY_DURATION] = {"a duration such as 100ms (ns, us, ms, s, min, h or d)",
                           {{"ns", 1, true},
                            {"us", 1000, true},
                            {"ms", 1000000, true},
                            {"s", GIGA, true},
                            {"µs", 1000, false},
                            {"μs", 1000, false},
                            {"sec", GIGA, false},
                            {"min", 60 * GIGA, false},
                            {"h", 3600 * GIGA, false},
                            {"d", 86400 * GIGA, false}}},
    [QUANTITY_FREQUENCY] = {"a frequency such as 400kHz",
                            {{"Hz", 1000, true},
                             {"kHz", 1000000, true},
                             {"MHz", GIGA, true},
                             {"GHz", 1000 * GIGA, true},
                             {"k", 1000000, false},
                             {"M", GIGA, false},
                             {"", 1000, false}}},
    [QUANTITY_VOLTAGE] = {"a voltage such as 3.3V",
                          {{"V", 1000000, true},
                           {"mV", 1000, false},
                           {"uV", 1, false},
                           {"µV", 1, false},
                           {"μV", 1, false},
                           {"", 1000000, false}}},
    [QUANTITY_CURRENT] = {"a current such as 5uA (nA, uA or mA)",
                          {{"nA", 1000, true},
                           {"uA", 1000000, true},
                           {"mA", GIGA, true},
                           {"µA", 1000000, false},
                           {"μA", 1000000, false},
                           {"A", 1000 * GIGA, false}}},
    [QUANTITY_CAPACITANCE] = {"a capacitance such as 0.72nF",
                              {{"pF", 1000, true}, {"nF", 1000000, true}}},
    [QUANTITY_RESISTANCE] = {"a resistance such as 10k",
                             {{"ohm", 1, true},
                              {"kohm", 1000, true},
                              {"Mohm", 1000000, true},
                              {"ohms", 1, false},
                              {"Ω", 1, false},
                              {"kΩ", 1000, false},
                              {"MΩ", 1000000, false},
                              {"R", 1, false},
                              {"k", 1000, false},
                              {"M", 1000000, false},
                              {"", 1, false}}},
    [QUANTITY_TEMPERATURE] =
        {"a temperature such as 25C",
         {{"°C", 1000, true}, {"C", 1000, false}, {"degC", 1000, false}, {"", 1000, false}}},
    [QUANTITY_PERCENTAGE] = {"a percentage such as 50%", {{"%", 10000, true}}},
};

static int take_exponent(const char **cursor)
{
    const char *at = *cursor;
    unsigned exponent = 0;
    if (to_lower(*at++) != 'e')
        return 0;
    const bool negative = *at == '-';
    at += negative || *at == '+';
    if (!text_take_number(&at, &exponent))
        return 0;
    *cursor = at;
    return (negative ? -1 : 1) * (int)(exponent < 99 ? exponent : 99);
}

static long double power_of_ten(int exponent)
{
    long double power = 1;
    for (int i = 0; i < exponent; i++)
        power *= 10;
    return power;
}

/* Its digits as a whole number, and a power of ten. */
struct decimal {
    long double digits;
    int exponent;
};

/* Tens cancel first, so that a whole result is exact even where long double is only a double. */
static long double scaled_by(struct decimal number, int64_t scale)
{
    for (; number.exponent < 0 && scale % 10 == 0; scale /= 10)
        number.exponent++;
    const long double product = number.digits * (long double)scale;
    return number.exponent < 0 ? product / power_of_ten(-number.exponent)
                               : product * power_of_ten(number.exponent);
}

static bool take_decimal(const char **cursor, bool allow_comma, struct decimal *number)
{
    const char *at = *cursor;
    const bool negative = *at == '-';
    long double digits = 0;
    int count = 0;
    int exponent = 0;
    at += negative || *at == '+';
    for (; is_digit(*at) && count <= MAX_DIGITS; at++, count++)
        digits = digits * 10 + (*at - '0');
    if (*at == '.' || (allow_comma && *at == ',' && count > 0 && is_digit(at[1])))
        for (at++; is_digit(*at) && count <= MAX_DIGITS; at++, count++, exponent--)
            digits = digits * 10 + (*at - '0');
    if (count == 0 || count > MAX_DIGITS)
        return false;
    exponent += take_exponent(&at);
    *number = (struct decimal){negative ? -digits : digits, exponent};
    *cursor = at;
    return true;
}

bool decimal_take(const char **cursor, bool allow_comma, long double *number)
{
    struct decimal decimal;
    if (!take_decimal(cursor, allow_comma, &decimal))
        return false;
    *number = scaled_by(decimal, 1);
    return true;
}

static bool ends_word(char c)
{
    return c == '\0' || strchr(" \t,;#", c) != NULL;
}

static const struct unit *take_unit(const char **cursor, enum quantity quantity)
{
    const char *word = *cursor + strspn(*cursor, " \t");
    for (const struct unit *unit = quantities[quantity].units; unit->name; unit++) {
        const char *rest = *unit->name ? text_after(word, unit->name) : *cursor;
        if (rest && ends_word(*rest)) {
            *cursor = rest;
            return unit;
        }
    }
    return NULL;
}

/* 1,500 is one and a half in Germany and fifteen hundred in England. */
static bool may_group_thousands(const char *number)
{
    const size_t whole = strspn(number, "0123456789");
    return whole >= 1 && whole <= 3 && number[0] != '0' && number[whole] == ',' &&
           strspn(number + whole + 1, "0123456789") == 3;
}

bool quantity_take(const char **cursor, struct range range, int64_t *value, struct error *error)
{
    const char *start = *cursor + strspn(*cursor, " \t");
    const char *at = start;
    const char *example = quantities[range.quantity].example;
    struct decimal number = {0};
    if (ends_word(*start))
        return FAIL(error, "expected %s", example);
    const struct unit *unit =
        take_decimal(&at, true, &number) ? take_unit(&at, range.quantity) : NULL;
    if (!unit)
        return FAIL(error, "expected %s, not '%.40s'", example, start);

    const int length = (int)(at - start);
    const long double scaled = roundl(scaled_by(number, unit->scale));
    if (scaled < (long double)range.min || scaled > (long double)range.max)
        return FAIL(error, "%.*s is outside the range of %s to %s", length, start,
                    quantity_name(range.quantity, range.min).text,
                    quantity_name(range.quantity, range.max).text);
    if (may_group_thousands(start) && scaled * 1000 <= (long double)range.max)
        return FAIL(error,
                    "the comma in %.*s could be a decimal comma or group thousands; use a "
                    "point, or leave it out",
                    length, start);
    *value = (int64_t)scaled;
    *cursor = at;
    return true;
}

bool quantity_parse(const char *string, struct range range, int64_t *value, struct error *error)
{
    const char *at = string;
    if (!quantity_take(&at, range, value, error))
        return false;
    if (at[strspn(at, " \t")])
        return FAIL(error, "expected %s, not '%.40s'", quantities[range.quantity].example, string);
    return true;
}

struct short_text decimal_name(int64_t value, unsigned decimals)
{
    struct short_text name;
    const uint64_t size = value < 0 ? -(uint64_t)value : (uint64_t)value;
    const uint64_t scale = (uint64_t)power_of_ten((int)decimals);
    int length = snprintf(name.text, sizeof name.text, "%s%" PRIu64 ".%0*" PRIu64,
                          value < 0 ? "-" : "", size / scale, (int)decimals, size % scale);
    while (name.text[length - 1] == '0')
        length--;
    name.text[length - (name.text[length - 1] == '.')] = '\0';
    return name;
}

struct short_text quantity_name(enum quantity quantity, int64_t value)
{
    static const struct unit days = {"d", 86400 * GIGA, true};
    const long double size = fabsl((long double)value);
    const struct unit *unit = quantities[quantity].units;
    while (unit[1].written && size >= (long double)unit[1].scale)
        unit++;
    if (quantity == QUANTITY_DURATION && value >= days.scale)
        unit = &days;

    /* Below 10 mV, four decimals of a volt would say too little. */
    if (quantity == QUANTITY_VOLTAGE && value != 0 && size < 10000)
        unit++;

    const long double number = (long double)value / (long double)unit->scale;
    const unsigned decimals = fabsl(number) < 10 ? 4 : 3;
    struct short_text name =
        decimal_name((int64_t)roundl(number * power_of_ten((int)decimals)), decimals);
    const size_t length = strlen(name.text);
    snprintf(name.text + length, sizeof name.text - length, " %s", unit->name);
    return name;
}

struct short_text duration_name(int64_t ns)
{
    return quantity_name(QUANTITY_DURATION, ns);
}

struct short_text volts_name(double volts)
{
    return quantity_name(QUANTITY_VOLTAGE, llround(volts * 1e6));
}

struct short_text hertz_name(double hertz)
{
    return quantity_name(QUANTITY_FREQUENCY, llround(hertz * 1e3));
}
