/* segsim run */
#include "frontends/cli/job.h"
#include "frontends/cli/program.h"

#include <stdlib.h>

static bool check_usage(const struct options *options, struct error *error)
{
    static const char *const of_one_board[] = {"--vcd", "--png", "--svg", "--scope", "--spice"};
    if (options->operand_count == 0 && !option(options, "--chip"))
        return FAIL(error, "run needs a scenario file, or - for standard input");
    for (size_t i = 0; i < COUNT_OF(of_one_board) && options->operand_count > 1; i++)
        if (option(options, of_one_board[i]))
            return FAIL(error, "%s is of one board, so it takes one scenario", of_one_board[i]);
    return true;
}

int command_run(const struct options *options, struct error *error)
{
    const size_t count = options->operand_count ? options->operand_count : 1;
    struct job *jobs = calloc(count, sizeof *jobs);
    bool ready = jobs ? check_usage(options, error) : FAIL_MEMORY(error);
    /* All are read before any runs, so that a bad one costs no time and no output. */
    for (size_t i = 0; ready && i < count; i++)
        ready = job_open(&jobs[i], options, options->operands[i], NULL, error);
    const int status = ready ? jobs_run(jobs, count, NULL, error) : EXIT_TROUBLE;
    for (size_t i = 0; jobs && i < count; i++)
        job_close(&jobs[i]);
    free(jobs);
    return status;
}
