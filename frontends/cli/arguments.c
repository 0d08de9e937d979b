#include "frontends/cli/arguments.h"

#include <stdlib.h>
#include <string.h>

/* Names match whole. An abbreviation that works today would break when a flag is added. */
static bool find_flag(enum command command, const char *argument, enum flag *flag,
                      struct error *error)
{
    const size_t length = strcspn(argument, "=");
    bool exists = false;
    for (unsigned i = 0; i < FLAG_COUNT; i++) {
        if (strlen(flags[i].name) != length || strncmp(argument, flags[i].name, length) != 0)
            continue;
        *flag = (enum flag)i;
        exists = true;
        if (bit(flags[i].commands, command))
            return true;
    }
    return FAIL(error, "%s '%.*s'; 'segsim %s --help' lists the options",
                exists ? "this command has no option" : "unknown option", (int)length, argument,
                command_names[command]);
}

static bool add_value(const char ***list, const char *value)
{
    size_t count = 0;
    while (*list && (*list)[count])
        count++;
    const char **longer = realloc((void *)*list, (count + 2) * sizeof *longer);
    if (!longer)
        return false;
    longer[count] = value;
    longer[count + 1] = NULL;
    *list = longer;
    return true;
}

static bool take_flag(struct options *options, char ***cursor, struct error *error)
{
    const char *argument = strcmp(**cursor, "-h") == 0 ? "--help" : **cursor;
    const char *equals = strchr(argument, '=');
    enum flag flag = FLAG_HELP;
    if (!find_flag(options->command, argument, &flag, error))
        return false;
    const struct flag_info *info = &flags[flag];
    const char *value = equals ? equals + 1 : info->argument ? *++*cursor : "";
    if (!info->argument && equals)
        return FAIL(error, "%s takes no value", info->name);
    if (info->argument && (!value || !*value || (!equals && strncmp(value, "--", 2) == 0)))
        return FAIL(error, "%s needs a value: %s", info->name, info->argument);
    if (info->argument && info->kind != REPEATS && option(options, flag))
        return FAIL(error, "%s is given twice", info->name);
    return add_value(&options->values[flag], value) || FAIL_MEMORY(error);
}

/* As -12.5 or --:--, which no flag looks like. */
static bool is_signed_text(enum command command, const char *argument)
{
    return command == COMMAND_ENCODE && strcmp(argument, "--") != 0 &&
           !is_letter(argument[strspn(argument, "-")]);
}

static bool take_operand(struct options *options, char *word, struct error *error)
{
    const enum command command = options->command;
    options->operands[options->operand_count++] = word;
    return options->operand_count == 1 ||
           (command != COMMAND_AVR && command != COMMAND_STM32 && command != COMMAND_REPLAY) ||
           FAIL(
               error,
               "%s takes one file, not both '%.60s' and '%.60s'; a scenario goes after --scenario, "
               "a chip's keys after commas, and an expectation in quotes",
               command_names[command], options->operands[0], word);
}

bool options_parse(struct options *options, enum command command, char **arguments,
                   struct error *error)
{
    size_t count = 0;
    while (arguments[count])
        count++;
    *options = (struct options){command, .operands = calloc(count + 1, sizeof *options->operands)};
    if (!options->operands)
        return FAIL_MEMORY(error);
    bool only_operands = false;
    for (char **cursor = arguments; *cursor; cursor++) {
        const bool is_flag = !only_operands && (*cursor)[0] == '-' && (*cursor)[1] &&
                             !is_signed_text(command, *cursor);
        if (is_flag && strcmp(*cursor, "--") == 0) {
            only_operands = true;
        } else if (!is_flag) {
            if (!take_operand(options, *cursor, error))
                return false;
            /* What follows the program's name is the program's. */
            only_operands |= command == COMMAND_EXEC;
        } else if (!take_flag(options, &cursor, error)) {
            return false;
        }
    }
    return true;
}

void options_free(struct options *options)
{
    for (size_t i = 0; i < FLAG_COUNT; i++)
        free((void *)options->values[i]);
    free(options->operands);
}
