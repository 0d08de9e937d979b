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
    char *target;    /* with links followed */
    char *temporary; /* NULL when written directly */
};

bool output_open(struct output_file *output, const char *path, struct error *error);
/* Finds any failed write, without touching the earlier file yet. */
bool output_flush(struct output_file *output, struct error *error);
/* Flushes, closes and puts the file in place. On failure the earlier file stays. */
bool output_commit(struct output_file *output, struct error *error);
void output_discard(struct output_file *output);

/* Whether two paths name one regular file, or would once it is made. */
bool paths_collide(const char *a, const char *b);

#endif
