/* GTKWave's view of a dump: which signals to show, and from when. */
#ifndef SIM_RECORD_VIEW_H
#define SIM_RECORD_VIEW_H

#include "sim/record/dump.h"

/* The time of a transfer's first bytes, or of all if it is short. */
struct transfer_span {
    bool is_seen;
    int64_t from_ns, to_ns;
    int64_t failed_ns; /* or NEVER */
};

/* All zero is before any traffic. */
struct first_failure {
    struct transfer_span open, first, first_with_data, first_failed;
    unsigned bytes;        /* of the open transfer */
    unsigned next_address; /* that a bus scan would call */
    unsigned rising_calls; /* in a row */
    bool failed_in_calls;  /* first_failed is one of them */
};

struct view {
    struct listener listener;
    struct window_ns span; /* of the dump; its owner sets the end */
    /* For each chip, its first steady period with anything on. */
    struct window_ns first_pictures[MAX_CHIPS];
    struct first_failure first_failure;
};

void view_begin(struct view *view, const struct scene *scene, int64_t now_ns);
void view_write(const struct view *view, const struct scene *scene, const struct dump_shape *shape,
                FILE *stream, const char *dump_path);

#endif
