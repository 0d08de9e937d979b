#include "sim/glass/range.h"

#include <string.h>

/* One end of a range. */
struct end {
    const char *from, *to;
};

static bool read_number(struct end end, unsigned *number)
{
    return text_take_number(&end.from, number) && end.from == end.to;
}

static bool read_middles(struct end first, struct end last, struct label_range *range)
{
    if (read_number(first, &range->first) && read_number(last, &range->last)) {
        const struct end low = range->first < range->last ? first : last;
        range->digits = (int)(low.to - low.from);
        return true;
    }
    range->digits = 0;
    range->first = (unsigned char)*first.from;
    range->last = range->first + (unsigned)(to_lower(*last.from) - to_lower(*first.from));
    return first.to - first.from == 1 && last.to - last.from == 1 && is_letter(*first.from) &&
           is_letter(*last.from);
}

/* Takes off what both ends have in common, but never part of a number. */
static bool parse_ends(struct end first, struct end last, struct label_range *range)
{
    const struct end whole = first;
    while (first.from < first.to && last.from < last.to &&
           to_lower(*first.from) == to_lower(*last.from))
        first.from++, last.from++;
    const bool is_in_number =
        first.from == first.to || is_digit(*first.from) || is_digit(*last.from);
    while (is_in_number && first.from > whole.from && is_digit(first.from[-1]))
        first.from--, last.from--;
    while (first.from < first.to && last.from < last.to &&
           to_lower(first.to[-1]) == to_lower(last.to[-1]))
        first.to--, last.to--;
    while (is_in_number && first.to < whole.to && is_digit(*first.to))
        first.to++, last.to++;
    *range = (struct label_range){whole.from, first.to, (int)(first.from - whole.from),
                                  .suffix_length = (int)(whole.to - first.to)};
    return read_middles(first, last, range);
}

bool range_parse(const char *word, struct label_range *range)
{
    const char *end = word + strlen(word);
    if (strlen(word) >= sizeof(struct range_name))
        return false;
    /* The labels may have dashes of their own. */
    for (const char *dash = strchr(word, '-'); dash; dash = strchr(dash + 1, '-')) {
        if (!parse_ends((struct end){word, dash}, (struct end){dash + 1, end}, range))
            continue;
        range->count = 1 + (range->first < range->last ? range->last - range->first
                                                       : range->first - range->last);
        return true;
    }
    return false;
}

bool range_check_limit(const struct label_range *range, const char *word, struct error *error)
{
    return range->count <= MAX_RANGE ||
           FAIL(error, "the range '%s' has more than the limit of %d labels", word, MAX_RANGE);
}

struct range_name range_name(const struct label_range *range, size_t index)
{
    struct range_name name;
    char middle[16];
    const unsigned value = range->first < range->last ? range->first + (unsigned)index
                                                      : range->first - (unsigned)index;
    if (range->digits)
        snprintf(middle, sizeof middle, "%0*u", range->digits, value);
    else
        snprintf(middle, sizeof middle, "%c", (char)value);
    snprintf(name.text, sizeof name.text, "%.*s%s%.*s", range->prefix_length, range->prefix, middle,
             range->suffix_length, range->suffix);
    return name;
}
