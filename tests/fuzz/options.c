/*
 * Parses a command line, a word to each line, and prepares the board that it describes. The first
 * line is the command's number.
 */
#include "frontends/cli/options.h"
#include "frontends/cli/job.h"
#include "frontends/cli/program.h"
#include "tests/fuzz/fuzz.h"

#include <string.h>

static void ignore_board(void *context, segsim_board *board)
{
    (void)context, (void)board;
}

static bool prepare(const struct options *options, struct error *error)
{
    if (options->command == COMMAND_RMS)
        return command_rms(options, error) == EXIT_PASSED;
    if (options->command == COMMAND_ENCODE)
        return command_encode(options, error) == EXIT_PASSED;
    struct job job = {0};
    const bool prepared =
        job_open(&job, options, NULL, &(struct session_mcu){.take_board = ignore_board}, error);
    job_close(&job);
    return prepared;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    char *text = fuzz_take_text(&data, &size);
    const enum command command = (enum command)((unsigned)(*text - '0') % COMMAND_LIST);
    /* No part has this mode, so rms reads every option, and then measures and writes nothing. */
    char *words[66] = {"--mux=5"};
    char *rest = text;
    struct options options = {0};
    struct error error = {0};
    strsep(&rest, "\n");
    for (size_t i = 1; rest && i + 1 < COUNT_OF(words); i++)
        words[i] = strsep(&rest, "\n");
    if (!options_parse(&options, command, words + (command != COMMAND_RMS), &error) ||
        !prepare(&options, &error))
        fuzz_require_message(error.text);
    options_free(&options);
    free(text);
    return 0;
}
