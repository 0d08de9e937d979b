/* For each chip of a glass, the mode that fits it and the transfers that fill its RAM. */
#ifndef SIM_ENCODE_PLAN_H
#define SIM_ENCODE_PLAN_H

#include "sim/chips/sequence.h"
#include "sim/display/scene.h"

struct plan {
    const struct scene *scene;
    size_t count;
    struct planned_chip {
        const struct chip *chip;
        struct sequence sequence;
    } chips[MAX_CHIPS];
    unsigned clock_hz; /* that the board must supply, or 0 */
};

/* NULL with an error; else free() it. */
struct plan *plan_make(const struct scene *scene, struct error *error);
/*
 * Whether some chip's RAM is filled in another mode than it is shown in. Each chip's data must then
 * directly follow its set-up, because all chips on one address take a mode command.
 */
bool plan_changes_mode(const struct plan *plan);

/* The firmware's buffer of display data holds the runs of all the chips, one after another. */
size_t plan_buffer_size(const struct plan *plan);

enum {
    NOT_IN_BUFFER = 0xFFFF
};

/* An element's 8 * byte + bit. Where runs overlap it is in the last, which overwrites the others.
 */
unsigned plan_buffer_place(const struct plan *plan, struct element element);

#endif
