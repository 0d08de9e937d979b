/* What the user has asked for. One table of flags serves the parser and --help. */
#ifndef FRONTENDS_CLI_OPTIONS_H
#define FRONTENDS_CLI_OPTIONS_H

#include "support/quantity.h"
#include "support/text.h"

#include <segsim/chips.h>

enum exit_status {
    EXIT_PASSED = 0,
    EXIT_FAILED = 1,
    EXIT_TROUBLE = 2,
    EXIT_SIGNALLED = 128, /* plus the signal's number */
};

enum command {
    COMMAND_RUN,
    COMMAND_SKETCH,
    COMMAND_AVR,
    COMMAND_STM32,
    COMMAND_EXEC,
    COMMAND_REPLAY,
    COMMAND_RMS,
    COMMAND_ENCODE,
    COMMAND_MEASURE,
    COMMAND_LIST,
    COMMAND_COUNT,
};

#define MAX_FLAGS 96

enum flag_kind {
    ONCE,
    REPEATS,
    OUTPUT, /* once, and its value is a file to write */
};

struct flag {
    const char *name;     /* with its dashes */
    const char *argument; /* NULL for a switch */
    unsigned commands;
    enum flag_kind kind;
    const char *help;
};

extern const struct flag flags[]; /* ends with a name of NULL */
extern const char *const command_names[COMMAND_COUNT + 1];

struct options {
    enum command command;
    const char **values[MAX_FLAGS]; /* see option_list() */
    char **operands;                /* ends with NULL */
    size_t operand_count;
};

/* `arguments` are those after the command's name. */
bool options_parse(struct options *options, enum command command, char **arguments,
                   struct error *error);
void options_free(struct options *options);

/* The values of a flag such as "--chip", and then NULL. A switch that is given has the value "". */
const char *const *option_list(const struct options *options, const char *flag);

/* The first of them, or NULL. */
static inline const char *option(const struct options *options, const char *flag)
{
    return *option_list(options, flag);
}

/* Whether one of the files is to be written to standard output. */
bool options_use_stdout(const struct options *options);
/* Leaves *value alone if the flag was not given. */
bool option_quantity(const struct options *options, const char *flag, struct range range,
                     int64_t *value, struct error *error);
/* The backplanes of --mux, and the denominator of --bias. Each is 0 if it was not given. */
bool option_mode(const struct options *options, unsigned *mux, unsigned *bias, struct error *error);
/* Puts the flag's name in front of an error. Returns false. */
bool option_blame(const char *flag, struct error *error);
/* Finds a part, built-in glass or finding by the name that a user has typed. */
bool list_find(enum segsim_list list, const char *name, size_t *index);

/* help.c: prints --help, from which the man page is made too. */
void help_overview(FILE *stream);
void help_command(FILE *stream, enum command command);
/*
 * Ends a line that is already `indent` columns long with the text up to a newline, wrapped at
 * `width` and indented alike. Returns the text after that newline.
 */
const char *print_wrapped(FILE *stream, const char *text, int indent, int width);

#endif
