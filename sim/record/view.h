/* GTKWave's view of a dump: which signals to show, and from when. */
#ifndef SIM_RECORD_VIEW_H
#define SIM_RECORD_VIEW_H

#include "sim/record/dump.h"
#include "sim/record/first_failure.h"

struct view {
    struct listener listener;
    struct window_ns span; /* of the dump; its owner sets the end */
    /* For each chip, its first steady period with anything on. */
    struct window_ns first_pictures[MAX_CHIPS];
    struct first_failure first_failure;
};

void view_begin(struct view *view, const struct scene *scene, int64_t now_ns);
void view_write(const struct view *view, const struct chips *chips, const struct dump_shape *shape,
                FILE *stream, const char *dump_path);

#endif
