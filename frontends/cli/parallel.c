#include "frontends/cli/parallel.h"

#include "frontends/cli/outputs.h"
#include "frontends/cli/signals.h"
#include "frontends/cli/worker.h"
#include "support/system.h"

#include <stdlib.h>

/* Jobs that have begun and are yet to be printed. Each holds three file descriptors. */
#define MAX_PENDING 256

struct pool {
    const struct parallel_plan *plan;
    struct worker *workers; /* one for each job */
    size_t started, printed;
    bool has_passed_signal_on;
};

/* By the name alone, since its folder may be spelled in two ways. */
static bool uses_picture(const struct job *job, const char *path)
{
    const segsim_scenario *scenario = job->session.run.scripts[SCRIPT_FILE];
    const char *used = NULL;
    for (size_t i = 0; (used = segsim_scenario_picture(scenario, i, NULL, NULL)); i++)
        if (text_equal(system_file_name(used), system_file_name(path)))
            return true;
    return false;
}

static bool saves_picture_of(const struct job *job, const struct job *other)
{
    const segsim_scenario *scenario = job->session.run.scripts[SCRIPT_FILE];
    enum segsim_request request = SEGSIM_SAVE_PICTURE;
    const char *path = NULL;
    for (size_t i = 0; (path = segsim_scenario_picture(scenario, i, &request, NULL)); i++)
        if (request == SEGSIM_SAVE_PICTURE && uses_picture(other, path))
            return true;
    return false;
}

/* Two jobs that share the file of a screenshot run in turn. */
static bool may_start_next(struct pool *pool)
{
    struct job *const *jobs = pool->plan->jobs;
    size_t running = 0;
    if (pool->started == pool->plan->count || pool->started - pool->printed == MAX_PENDING)
        return false;
    for (size_t i = pool->printed; i < pool->started; i++) {
        if (!worker_is_running(&pool->workers[i]))
            continue;
        if (++running == pool->plan->at_once || saves_picture_of(jobs[i], jobs[pool->started]) ||
            saves_picture_of(jobs[pool->started], jobs[i]))
            return false;
    }
    return true;
}

static json_t *run_next(void *context, struct error *error)
{
    const struct pool *pool = context;
    return pool->plan->run(pool->plan->context, pool->plan->jobs[pool->started], error);
}

/* Ctrl-C reaches the whole process group, but `kill` only this process. */
static void pass_signal_on(struct pool *pool)
{
    pool->has_passed_signal_on = true;
    for (size_t i = pool->printed; i < pool->started; i++)
        worker_signal(&pool->workers[i], signals_interruption());
}

static bool print_next(struct pool *pool, struct results *results, struct error *error)
{
    struct worker *worker = &pool->workers[pool->printed++];
    json_t *result = worker_finish(worker, error);
    worker_free(worker);
    return result && results_add(results, result, error) && outputs_flush_stdout(error) &&
           (!ferror(stderr) || FAIL(error, "cannot write standard error"));
}

bool parallel_run(const struct parallel_plan *plan, struct results *results, size_t *done,
                  struct error *error)
{
    struct pool pool = {plan, .workers = calloc(plan->count, sizeof *pool.workers)};
    bool good = pool.workers || FAIL_MEMORY(error);
    while (good && pool.printed < (pool.has_passed_signal_on ? pool.started : plan->count)) {
        if (signals_interruption() && !pool.has_passed_signal_on) {
            pass_signal_on(&pool);
        } else if (!pool.has_passed_signal_on && may_start_next(&pool)) {
            good = worker_start(&pool.workers[pool.started], run_next, &pool, error);
            pool.started++;
        } else if (!worker_is_running(&pool.workers[pool.printed])) {
            good = print_next(&pool, results, error);
        } else {
            workers_wait();
        }
    }
    for (size_t i = pool.printed; i < pool.started; i++)
        worker_free(&pool.workers[i]);
    free(pool.workers);
    *done = pool.printed;
    return good;
}
