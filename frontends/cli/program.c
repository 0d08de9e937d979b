#include "frontends/cli/program.h"

#include "frontends/cli/arguments.h"
#include "frontends/cli/help.h"
#include "frontends/cli/outputs.h"
#include "frontends/cli/signals.h"

int program_run(enum command command, char **arguments, command_function *function)
{
    struct options options;
    struct error error = {0};
    int status = EXIT_TROUBLE;
    signals_survive_failed_writes();
    const bool parsed = options_parse(&options, command, arguments, &error);
    if (parsed && option(&options, FLAG_HELP)) {
        help_command(stdout, command);
        status = EXIT_PASSED;
    } else if (parsed) {
        status = function(&options, &error);
    }
    options_free(&options);

    if (status != EXIT_TROUBLE && !outputs_flush_stdout(&error))
        status = EXIT_TROUBLE;
    if (status == EXIT_TROUBLE && *error.text)
        fprintf(stderr, "%s%s\n", error.located ? "" : "segsim: ", error.text);
    return status;
}
