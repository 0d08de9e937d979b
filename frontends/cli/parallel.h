/* --jobs: runs each job in a process of its own, with the results of running them in turn. */
#ifndef FRONTENDS_CLI_PARALLEL_H
#define FRONTENDS_CLI_PARALLEL_H

#include "frontends/cli/results.h"

struct parallel_plan {
    struct job *const *jobs;
    size_t count, at_once;
    /* Called in the job's process. Returns its job_result(), or NULL with an error. */
    json_t *(*run)(void *context, struct job *job, struct error *error);
    void *context;
};

/*
 * Prints and adds the jobs in their order, up to the first that has an error. After a signal it
 * starts no further process, so `done` may be less than their count.
 */
bool parallel_run(const struct parallel_plan *plan, struct results *results, size_t *done,
                  struct error *error);

#endif
