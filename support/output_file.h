/*
 * A file that is replaced only once its new content is complete, so that a failed run loses no
 * earlier output. Pipes, devices and "-" (standard output) are written directly.
 */
#ifndef SUPPORT_OUTPUT_FILE_H
#define SUPPORT_OUTPUT_FILE_H

#include "support/error.h"

#include <stdio.h>

/* All zero is a file that is not open; commit and discard then do nothing. */
struct output_file {
    FILE *stream;
    char *path;      /* as given */
    char *target;    /* see output_target() */
    char *temporary; /* NULL when written directly */
};

bool output_open(struct output_file *output, const char *path, struct error *error);
/* Finds any failed write, without touching the earlier file yet. */
bool output_close(struct output_file *output, struct error *error);
/* Closes and puts the file in place. On failure the earlier file stays. */
bool output_commit(struct output_file *output, struct error *error);
void output_discard(struct output_file *output);

/*
 * For a file that has to be in place before the run is over. Keeps the earlier one under a second
 * name, if there is one and the file system allows it, until it is restored or discarded.
 */
void output_keep_earlier(struct output_file *kept, const char *path);
void output_restore(struct output_file *kept);

/*
 * Where a file written to `path` would be: absolute, so that it outlasts a change of folder, and at
 * the end of any links, even ones that dangle. The caller frees it. NULL with errno.
 */
char *output_target(const char *path);

#endif
