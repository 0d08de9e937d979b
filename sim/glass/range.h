/* A range of names that differ in one number or one letter: B1-B8, B8-B1, 1DP-3DP, 1A-1G. */
#ifndef SIM_GLASS_RANGE_H
#define SIM_GLASS_RANGE_H

#include "sim/glass/glass.h"

enum {
    MAX_RANGE = 1024
};

struct label_range {
    const char *prefix, *suffix; /* in the word */
    int prefix_length, suffix_length;
    unsigned first, last;
    int digits; /* with leading zeros; 0 for letters */
    size_t count;
};

struct range_name {
    char text[2 * LABEL_SIZE];
};

/* Whether the word has the form of a range. The caller first sees whether it is a label. */
bool range_parse(const char *word, struct label_range *range);
/* Call before going through its names. */
bool range_check_limit(const struct label_range *range, const char *word, struct error *error);
struct range_name range_name(const struct label_range *range, size_t index);

#endif
