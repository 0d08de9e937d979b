/* What one cell holds: a level, a number, a time, or a heading with a unit. */
#include "support/quantity.h"
#include "waveforms/capture/csv.h"

#include <math.h>
#include <string.h>
#include <time.h>

char csv_level(const char *cell)
{
    const char level = to_lower(*cell);
    const bool whole = level && (!cell[1] || (is_digit(level) && strcmp(cell + 1, ".0") == 0));
    return (char)(whole && strchr("01xz", level) ? level : '\0');
}

bool csv_number(const char *cell, long double *number)
{
    return decimal_take(&cell, true, number) && !*cell;
}

/* The zone is left alone, since only differences count. */
static bool parse_iso_8601(const char *cell, int64_t *time_ns)
{
    struct tm date = {0};
    long double second = 0;
    const char *at = strptime(cell, "%Y-%m-%d", &date);
    at = at && *at && strchr("Tt ", *at) ? strptime(at + 1, "%H:%M:", &date) : NULL;
    if (!at || date.tm_year < 70 || date.tm_year > 200 || !decimal_take(&at, true, &second) ||
        second < 0 || second >= 61 || (*at && !strchr("Zz+-", *at)))
        return false;
    *time_ns = SECONDS(timegm(&date)) + llroundl(second * 1e9L);
    return true;
}

bool csv_parse_time(const char *cell, long double unit_ns, int64_t *time_ns, struct error *error)
{
    long double number = 0;
    if (!csv_number(cell, &number))
        return parse_iso_8601(cell, time_ns) || FAIL(error, "'%.40s' is not a time", cell);
    if (!(fabsl(number * unit_ns) < (long double)MAX_DURATION_NS))
        return FAIL(error, "the time '%.40s' is past the limit of 100 years; is its unit right?",
                    cell);
    *time_ns = llroundl(number * unit_ns);
    return true;
}

/* The units in headings, however they are spelt: "Time [ms]", "time_ns", "TimeUs", "C1 in V". */

#define WORD_SIZE 24

static bool is_in_word(char c)
{
    return is_letter(c) || (unsigned char)c >= 0x80;
}

static bool take_word(const char **cursor, char word[WORD_SIZE])
{
    size_t length = 0;
    while (**cursor && !is_in_word(**cursor))
        ++*cursor;
    for (; is_in_word(**cursor); ++*cursor)
        if (length + 1 < WORD_SIZE)
            word[length++] = **cursor;
    word[length] = '\0';
    return length > 0;
}

static const char *without_time(const char *word)
{
    const char *rest = text_after(word, "timestamp");
    rest = rest ? rest : text_after(word, "time");
    return rest ? rest : word;
}

static bool is_time_unit(const char *word, long double *unit_ns)
{
    static const char *const seconds[] = {"s", "sec", "secs", "second", "seconds", NULL};
    static const char *const counts[] = {"sample", "samples", "sequence", "counter", NULL};
    static const char *const minutes[] = {"min", "minutes", NULL};
    static const struct {
        const char *prefix;
        long double ns;
    } scales[] = {{"", 1e9L},  {"milli", 1e6L}, {"m", 1e6L},  {"micro", 1e3L},
                  {"u", 1e3L}, {"µ", 1e3L},     {"μ", 1e3L},  {"nano", 1},
                  {"n", 1},    {"pico", 1e-3L}, {"p", 1e-3L}, {"f", 1e-6L}};
    for (size_t i = 0; i < COUNT_OF(scales); i++) {
        const char *rest = text_after(word, scales[i].prefix);
        if (rest && text_find(rest, seconds) >= 0)
            return *unit_ns = scales[i].ns, true;
    }
    if (text_find(word, minutes) >= 0)
        return *unit_ns = 60e9L, true;
    if (text_find(word, counts) >= 0)
        return *unit_ns = 0, true;
    return false;
}

/* The last one counts, as in "Sample time (s)". */
bool csv_time_unit(const char *heading, long double *unit_ns)
{
    bool found = false;
    for (char word[WORD_SIZE]; take_word(&heading, word);)
        found |= is_time_unit(without_time(word), unit_ns);
    return found;
}

double csv_volts_unit(const char *heading)
{
    static const char *const volts[] = {"v", "volt", "volts", "voltage", NULL};
    double unit = 0;
    for (char word[WORD_SIZE]; take_word(&heading, word);)
        unit = text_equal(word, "mV") ? 1e-3 : text_find(word, volts) >= 0;
    return unit;
}

bool csv_is_plainly_time(const char *heading)
{
    char word[WORD_SIZE];
    long double unit_ns = 0;
    const bool has_unit = csv_time_unit(heading, &unit_ns);
    if (!take_word(&heading, word))
        return false;
    const char *rest = without_time(word);
    const bool says_time = (rest != word && (!*rest || is_time_unit(rest, &unit_ns))) ||
                           text_ends_with(word, "seconds") ||
                           ((text_equal(word, "t") || text_equal(word, "in")) && has_unit);
    while (says_time && take_word(&heading, word))
        if (!text_equal(word, "in") && !is_time_unit(word, &unit_ns))
            return false;
    return says_time;
}

bool csv_is_row_of_units(const struct cells *row)
{
    size_t units = 0;
    size_t others = 0;
    size_t numbers = 0;
    bool begins_with_time = false;
    for (size_t i = 0; i < row->count; i++) {
        const char *cell = row->text[i];
        char word[WORD_SIZE];
        long double number = 0;
        const bool is_number = csv_number(cell, &number);
        numbers += is_number;
        if (is_number || !take_word(&cell, word))
            continue;
        const bool is_alone = !cell[strspn(cell, ")]")];
        const bool is_time = is_alone && is_time_unit(word, &number);
        begins_with_time |= is_time && i == 0;
        if (is_time || (is_alone && (csv_volts_unit(word) > 0 || text_equal(word, "value"))))
            units++;
        else
            others++;
    }
    /* After a unit of time, some channels may have another unit, as in "s,V,A", or none: "s,-,-".
     */
    return units >= 2 ? others == 0 || begins_with_time
                      : begins_with_time && row->count > 1 && others + numbers == 0;
}
