/* What segsim and its companions share as processes: arguments, --help and errors. */
#ifndef FRONTENDS_CLI_PROGRAM_H
#define FRONTENDS_CLI_PROGRAM_H

#include "frontends/cli/options.h"

/* A command returns its exit status; EXIT_TROUBLE with a non-empty error has that printed. */
typedef int command_function(const struct options *options, struct error *error);

/* Parses the arguments, answers --help, runs the command and prints any error. */
int program_run(enum command command, char **arguments, command_function *function);

command_function command_run, command_exec, command_rms, command_encode, command_list;

#endif
