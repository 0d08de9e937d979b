/*
 * Which files a run reads and writes, gathered before it starts. A file is known by what it is, so
 * links and other spellings of its path make no difference. No output may be an input, or another
 * output.
 */
#ifndef FRONTENDS_SESSION_FILE_CONFLICTS_H
#define FRONTENDS_SESSION_FILE_CONFLICTS_H

#include "support/error.h"

enum use {
    USE_INPUT,
    USE_REFERENCE, /* of `expect image`: an input, unless an earlier screenshot makes it */
    USE_SCREENSHOT,
    USE_EVIDENCE, /* that a failed `expect image` would write */
    USE_FLAG,
};

/* All zero is empty. */
struct claims {
    void *tree;
    struct claim *latest;
};

/* In the order of the run. Pipes and devices are passed over, since nothing overwrites them. */
bool claims_add(struct claims *claims, const char *path, enum use use, struct error *error);
/* The output of a flag, whose name must last. */
bool claims_add_flag(struct claims *claims, const char *path, const char *flag,
                     struct error *error);
/* Pictures are saved as the run goes on. `undo` brings back the files that they have replaced. */
void claims_release(struct claims *claims, bool undo);

#endif
