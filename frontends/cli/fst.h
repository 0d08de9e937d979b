/* FST is written by GTKWave's own converter, which reads the VCD from a pipe as it is made. */
#ifndef FRONTENDS_CLI_FST_H
#define FRONTENDS_CLI_FST_H

#include "frontends/report/console.h"

#include <sys/types.h>

/* vcd2fst, reading the dump from a pipe. The caller sets the first three. */
struct fst_converter {
    const char *path, *temporary; /* as the user named it, and where it is written meanwhile */
    FILE *placeholder; /* the empty file that is there first, with the right permissions */
    pid_t process;
    FILE *input;
};

bool fst_start(struct fst_converter *fst, struct error *error);
/* The converter may need seconds more, during which the console shows its progress line. */
bool fst_finish(struct fst_converter *fst, struct console *console, struct error *error);
/* Ends a converter that was not finished, and removes what it made beside the file. */
void fst_abandon(struct fst_converter *fst);

#endif
