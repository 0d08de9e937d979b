/* segsim run */
#include "frontends/cli/job.h"
#include "frontends/cli/program.h"

#include <stdlib.h>
#include <string.h>

static bool is_for_run(const char *path, struct error *error)
{
    static const char *const firmware[] = {".elf", ".hex", ".bin", ".ino", NULL};
    static const char *const captures[] = {".sr", ".vcd", ".fst", NULL};
    const char *ending = strrchr(path, '.') ? strrchr(path, '.') : "";
    if (text_find(ending, firmware) >= 0)
        return FAIL_AT(error, path, 0,
                       "run takes scenarios; firmware is for 'segsim avr' or 'segsim stm32'");
    return text_find(ending, captures) < 0 ||
           FAIL_AT(error, path, 0, "run takes scenarios; a capture is for 'segsim replay'");
}

static bool check_usage(const struct options *options, struct error *error)
{
    static const char *const of_one_board[] = {"--vcd", "--png", "--svg", "--scope"};
    if (options->operand_count == 0 && !option(options, "--chip"))
        return FAIL(error, "run needs a scenario file, or - for standard input");
    for (size_t i = 0; i < COUNT_OF(of_one_board) && options->operand_count > 1; i++)
        if (option(options, of_one_board[i]))
            return FAIL(error, "%s is of one board, so it takes one scenario", of_one_board[i]);
    for (size_t i = 0; i < options->operand_count; i++)
        if (!is_for_run(options->operands[i], error))
            return false;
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
