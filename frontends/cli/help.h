/* --help, from which the man page is made too. */
#ifndef FRONTENDS_CLI_HELP_H
#define FRONTENDS_CLI_HELP_H

#include "frontends/cli/options.h"

void help_overview(FILE *stream);
void help_command(FILE *stream, enum command command);

#endif
