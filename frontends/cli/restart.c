#include "frontends/cli/restart.h"

#include "frontends/cli/file_watch.h"
#include "frontends/cli/pictures.h"
#include "frontends/cli/program.h"
#include "frontends/cli/signals.h"
#include "frontends/cli/standard_input.h"
#include "support/line_reader.h"

#include <string.h>

/* These outlast each run of the command. */
static struct file_watch inputs;
static bool is_requested;

/* The first file that cannot be read or written a second time, or NULL. */
static const char *find_stream(const struct options *options)
{
    static const char *const read[] = {"--scenario", "--glass", "--preset"};
    static const char *const written_meanwhile[] = {"--vcd", "--to-scenario"};
    for (char **path = options->operands; options->command != COMMAND_EXEC && *path; path++)
        if (is_standard_input(*path) || file_is_stream(*path))
            return *path;
    for (size_t i = 0; i < COUNT_OF(read); i++)
        for (const char *const *path = option_list(options, read[i]); *path; path++)
            if (is_standard_input(*path) || file_is_stream(*path))
                return *path;
    for (size_t i = 0; i < COUNT_OF(written_meanwhile); i++) {
        const char *path = option(options, written_meanwhile[i]);
        if (segsim_is_standard_output(path) || file_is_stream(path))
            return path;
    }
    return NULL;
}

bool restart_is_possible(const struct options *options)
{
    return !find_stream(options) && !option(options, "--gdb");
}

static bool check_usage(const struct options *options, struct error *error)
{
    if (!option(options, "--watch"))
        return true;
    if (!option(options, "--window"))
        return FAIL(error, "--watch starts the run again in its window, so it needs --window");
    if (option(options, "--gdb"))
        return FAIL(error, "--watch cannot go with --gdb, since a new run would end GDB's session");
    return !find_stream(options) ||
           FAIL(error, "--watch needs files that can be used again, and '%.200s' is a stream",
                find_stream(options));
}

/* A program may write to a file that an argument names, so of those only scripts are watched. */
static bool is_data_of_program(const struct options *options, const char *path)
{
    if (options->command != COMMAND_EXEC || text_ends_with(path, ".py") ||
        text_ends_with(path, ".sh"))
        return false;
    for (char **argument = options->operands + 1; *argument; argument++) {
        const char *equals = strchr(*argument, '=');
        if (strcmp(path, *argument) == 0 || (equals && strcmp(path, equals + 1) == 0))
            return true;
    }
    return false;
}

void restart_watch(const struct options *options, const segsim_outputs *outputs)
{
    const char *path = NULL;
    for (size_t i = 0; option(options, "--watch") && (path = segsim_outputs_input(outputs, i)); i++)
        if (!is_data_of_program(options, path) && !is_standard_input(path))
            file_watch_add(&inputs, path);
}

void restart_request(void)
{
    is_requested = true;
}

bool restart_is_due(void)
{
    is_requested = is_requested || file_watch_has_changed(&inputs);
    return is_requested && !signals_interruption();
}

/*
 * A run that failed while reading has not listed its files. So the file that the error names is
 * watched too, and the folders, in which a missing file may appear.
 */
static void watch_for_repair(struct file_watch *watch, const struct error *error)
{
    char named[sizeof error->text];
    const char *cursor = error->text;
    text_take_field(&cursor, ':', named, sizeof named);
    if (error->located) {
        file_watch_add(watch, named);
        file_watch_add_folder(watch, named);
    }
    for (size_t i = 0; i < inputs.count; i++)
        file_watch_add_folder(watch, inputs.files[i].path);
}

/* Shows how the run has ended, until it is to start again. False if the user has had enough. */
static bool await_restart(const struct options *options, int status, const struct error *error)
{
    const bool watches = option(options, "--watch") != NULL;
    struct file_watch repairs = {0};
    struct text message = {0};
    if (status == EXIT_TROUBLE && watches)
        watch_for_repair(&repairs, error);
    text_add(&message, "%s\n%s",
             status == EXIT_PASSED    ? "The run has ended, and passed."
             : status == EXIT_TROUBLE ? error->text
                                      : "The run has ended, and FAILED. The terminal says why.",
             watches ? "It starts again when a file changes." : "");
    enum segsim_window_state state = SEGSIM_WINDOW_OPEN;
    while (state == SEGSIM_WINDOW_OPEN && !signals_interruption() && !restart_is_due() &&
           !file_watch_has_changed(&repairs))
        state = kept_window_hold(text_chars(&message));
    text_free(&message);
    file_watch_free(&repairs);
    return state != SEGSIM_WINDOW_CLOSED && !signals_interruption();
}

int restart_run(command_function *function, const struct options *options, struct error *error)
{
    int status = check_usage(options, error) ? function(options, error) : EXIT_TROUBLE;
    while (kept_window_is_open()) {
        status = program_end(status, error);
        const bool goes_on = await_restart(options, status, error);
        *error = (struct error){0};
        if (!goes_on)
            break;
        if (!option(options, "--quiet"))
            fprintf(stderr, "segsim: starting again\n");
        is_requested = false;
        file_watch_renew(&inputs);
        status = function(options, error);
    }
    if (kept_window_is_open() && signals_interruption())
        status = EXIT_SIGNALLED + signals_interruption();
    kept_window_close();
    file_watch_free(&inputs);
    return status;
}
