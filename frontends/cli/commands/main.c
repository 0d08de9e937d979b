/* Chooses the command. */
#include "frontends/cli/companion.h"
#include "frontends/cli/help.h"
#include "frontends/cli/outputs.h"
#include "frontends/cli/program.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/*
 * libsimavr and libunicorn are GPL, so each CPU is a program of its own. So is replay, whose
 * libraries would add a third to the start of every other command.
 */
static const struct companion {
    const char *program, *remedy;
} companions[COMMAND_COUNT] = {
    [COMMAND_AVR] =
        {"segsim-avr",
         "install libsimavr-dev and libelf-dev, and build segsim again with SEGSIM_AVR on"},
    [COMMAND_STM32] =
        {"segsim-stm32",
         "install libunicorn-dev and libelf-dev, and build segsim again with SEGSIM_STM32 on"},
    [COMMAND_REPLAY] = {"segsim-replay", "it is built with segsim, and must be installed with it"},
};

static int start_companion(const struct companion *companion, char **arguments)
{
    char *path = companion_find(companion->program);
    if (!path) {
        fprintf(stderr, "segsim: %s is not installed; %s\n", companion->program, companion->remedy);
        return EXIT_TROUBLE;
    }
    arguments[0] = path;
    execv(path, arguments);
    fprintf(stderr, "segsim: cannot start %s: %s\n", path, strerror(errno));
    free(path);
    return EXIT_TROUBLE;
}

static bool answer_without_command(char **arguments, struct error *error)
{
    const int topic = arguments[1] ? text_find(arguments[1], command_names) : -1;
    /* A failed write is an error with a message, as in the commands. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    if (strcmp(arguments[0], "--version") == 0) {
        printf("segsim %s\n", segsim_version());
    } else if (text_find(arguments[0], (const char *const[]){"--help", "-h", "help", NULL}) < 0) {
        return FAIL(error, "unknown command '%.40s'; 'segsim --help' lists the commands",
                    arguments[0]);
    } else if (topic >= 0) {
        help_command(stdout, (enum command)topic);
    } else {
        help_overview(stdout);
    }
    return outputs_flush_stdout(error);
}

static int run_without_command(char **arguments)
{
    struct error error;
    if (answer_without_command(arguments, &error))
        return EXIT_PASSED;
    fprintf(stderr, "segsim: %s\n", error.text);
    return EXIT_TROUBLE;
}

int main(int argc, char **argv)
{
    static command_function *const functions[COMMAND_COUNT] = {
        [COMMAND_RUN] = command_run,   [COMMAND_EXEC] = command_exec,
        [COMMAND_RMS] = command_rms,   [COMMAND_ENCODE] = command_encode,
        [COMMAND_LIST] = command_list,
    };
    if (argc < 2) {
        help_overview(stderr);
        return EXIT_TROUBLE;
    }
    const int command = text_find(argv[1], command_names);
    if (command < 0)
        return run_without_command(argv + 1);
    if (companions[command].program)
        return start_companion(&companions[command], argv + 1);
    return program_run((enum command)command, argv + 2, functions[command]);
}
