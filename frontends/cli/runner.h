/* The course of a command: it opens the outputs, steps each job to its verdict, and writes them. */
#ifndef FRONTENDS_CLI_RUNNER_H
#define FRONTENDS_CLI_RUNNER_H

#include "frontends/cli/job.h"

/* `traffic` may be NULL. Returns the exit status. */
int jobs_run(struct job *jobs, size_t count, const struct traffic *traffic, struct error *error);

#endif
