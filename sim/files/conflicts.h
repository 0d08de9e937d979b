/*
 * Which files a run reads and writes, gathered before it starts. No output may be an input, or
 * another output. Links and other spellings of a path make no difference.
 */
#ifndef SIM_FILES_CONFLICTS_H
#define SIM_FILES_CONFLICTS_H

#include "support/error.h"

enum file_use {
    USE_INPUT,
    USE_REFERENCE, /* of `expect image`: an input, unless an earlier screenshot makes it */
    USE_SCREENSHOT,
    USE_EVIDENCE, /* that a failed `expect image` would write */
    USE_OUTPUT,
};

/* All zero is empty. */
struct file_conflicts {
    struct used_file **buckets;
};

/*
 * Call in the order of the run. Pipes and devices are passed over, since nothing overwrites them.
 * `output` is what messages call a USE_OUTPUT, and must last.
 */
bool conflicts_add(struct file_conflicts *conflicts, const char *path, enum file_use use,
                   const char *output, struct error *error);
/* Pictures are saved as the run goes on. `undo` brings back the files that they have replaced. */
void conflicts_free(struct file_conflicts *conflicts, bool undo);

#endif
