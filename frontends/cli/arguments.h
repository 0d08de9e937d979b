/* Parses the command line. */
#ifndef FRONTENDS_CLI_ARGUMENTS_H
#define FRONTENDS_CLI_ARGUMENTS_H

#include "frontends/cli/options.h"

/* `arguments` are those after the command's name. */
bool options_parse(struct options *options, enum command command, char **arguments,
                   struct error *error);
void options_free(struct options *options);

#endif
