/* Records the board's wires and outputs as VCD. */
#ifndef SIM_RECORD_DUMP_H
#define SIM_RECORD_DUMP_H

#include "sim/display/scene.h"
#include "sim/record/signals.h"

struct dump_shape {
    struct probes probes;
    int64_t tick_ns;
    bool with_registers; /* the decoders', as vectors */
    struct window_ns span;
};

struct dump;

/* Writes the header. The stream stays the caller's. NULL without memory. */
struct dump *dump_open(const struct mcu *mcu, const struct scene *scene,
                       const struct dump_shape *shape, FILE *stream);
/* It listens from the one call to the other. */
void dump_begin(struct dump *dump, const struct scene *scene);
void dump_end(struct dump *dump);
/* As it was asked for, but with any probes that have been added to make up two. */
const struct dump_shape *dump_shape_of(const struct dump *dump);
/* Writes the last of it, if `complete`. Returns 0, or the errno of the first write that failed. */
int dump_close(struct dump *dump, bool complete);

#endif
