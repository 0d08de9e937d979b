/* From a command's scenarios to its jobs. */
#include "frontends/cli/job.h"

#include <stdlib.h>
#include <string.h>

#define MAX_JOBS 256

static bool parse_jobs(const struct options *options, size_t *at_once, struct error *error)
{
    const char *text = option(options, "--jobs");
    const char *cursor = text;
    unsigned number = 1;
    if (text && (!text_take_number(&cursor, &number) || *cursor || number < 1))
        return FAIL(error, "--jobs: expected a whole number from 1, not '%.40s'", text);
    *at_once = number < MAX_JOBS ? number : MAX_JOBS;
    return true;
}

static bool check_several(const struct options *options, size_t at_once, struct error *error)
{
    static const char *const of_one_board[] = {"--vcd",   "--png",         "--svg", "--scope",
                                               "--spice", "--to-scenario", "--gdb"};
    for (size_t i = 0; i < COUNT_OF(of_one_board); i++)
        if (option(options, of_one_board[i]))
            return FAIL(error, "%s describes a single run, so it takes one scenario",
                        of_one_board[i]);
    return at_once == 1 || !option(options, "--window") ||
           FAIL(error, "--window shows one scenario at a time, so it takes no --jobs");
}

int jobs_open_and_run(const struct job_kind *kind, const struct options *options,
                      struct error *error)
{
    const char *const *scenarios = jobs_scenarios(options);
    const size_t count = jobs_count(options);
    size_t at_once = 1;
    if (!parse_jobs(options, &at_once, error) ||
        (count > 1 && !check_several(options, at_once, error)))
        return EXIT_TROUBLE;
    struct job **jobs = calloc(count, sizeof(struct job *));
    bool ready = jobs || FAIL_MEMORY(error);
    /* All are read before any runs, so that a bad one costs no time and no output. */
    for (size_t i = 0; ready && i < count; i++) {
        jobs[i] = calloc(1, kind->size);
        ready = jobs[i] ? kind->open(jobs[i], options, scenarios[i], error) : FAIL_MEMORY(error);
    }
    const int status = ready ? jobs_run(kind, jobs, count, at_once, error) : EXIT_TROUBLE;
    for (size_t i = 0; jobs && i < count && jobs[i]; i++) {
        jobs[i]->exit_status = status;
        kind->close(jobs[i]);
        free(jobs[i]);
    }
    free((void *)jobs);
    return status;
}
