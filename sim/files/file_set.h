/*
 * The files that a run writes. All are opened before it starts, and none replaces an earlier file
 * until all are complete.
 */
#ifndef SIM_FILES_FILE_SET_H
#define SIM_FILES_FILE_SET_H

#include "sim/files/conflicts.h"
#include "support/output_file.h"

enum {
    MAX_OUTPUTS = 24
};

/* All zero is empty. */
struct file_set {
    struct file_conflicts conflicts;
    size_t count;
    struct named_output {
        char name[32]; /* for messages, such as "--png" */
        char *path;
        struct output_file file;
    } outputs[MAX_OUTPUTS];
    struct named_output *dump, *view; /* among those, or NULL */
    bool is_committed;
};

/* Whether a path, which may be NULL, is "-" or another name for it. */
bool is_standard_output(const char *path);
/* NULL with an error. */
struct named_output *file_set_add(struct file_set *set, const char *name, const char *path,
                                  struct error *error);
/* Opens them all, and GTKWave's view beside a dump. */
bool file_set_open(struct file_set *set, struct error *error);
/* Finds any failed write, without touching an earlier file yet. */
bool file_set_close(struct file_set *set, struct error *error);
bool file_set_commit(struct file_set *set, struct error *error);
/* Unless they were committed, every earlier file stays as it was. The set is then empty. */
void file_set_free(struct file_set *set);

#endif
