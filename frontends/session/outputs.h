/*
 * The files that a run writes. All are opened before it starts, and none replaces an earlier file
 * until all are complete.
 */
#ifndef FRONTENDS_SESSION_OUTPUTS_H
#define FRONTENDS_SESSION_OUTPUTS_H

#include "frontends/session/file_conflicts.h"
#include "frontends/session/fst.h"
#include "frontends/session/state.h"

struct outputs {
    struct claims claims;
    struct output_file files[FLAG_COUNT];
    struct output_file gtkw;
    struct fst_converter fst;
    bool committed;
};

bool outputs_use_stdout(const struct options *options);
/* Finds any failed write to standard output. */
bool outputs_flush_stdout(struct error *error);
/* Opens the file of each flag that names one, unless the claims have another use for it. */
bool outputs_open_files(struct outputs *outputs, const struct options *options,
                        struct error *error);
/* Finds any failed write, without touching an earlier file yet. */
bool outputs_close_files(struct outputs *outputs, struct error *error);
/* Puts the files in place, if they and standard output are whole. */
bool outputs_commit_files(struct outputs *outputs, struct error *error);

bool outputs_open(struct outputs *outputs, struct session *sessions, size_t count,
                  struct error *error);
/* Writes and closes them all, ready for outputs_commit_files(). */
bool outputs_complete(struct outputs *outputs, struct session *sessions, struct error *error);
/* `board` has the dump, and may be NULL. */
void outputs_discard(struct outputs *outputs, segsim_board *board);

#endif
