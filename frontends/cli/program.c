#include "frontends/cli/program.h"

#include "core/units.h"
#include "support/text.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

static volatile sig_atomic_t interruption;

static volatile sig_atomic_t from_terminal;

static void note_signal(int number, siginfo_t *details, void *context)
{
    (void)context;
    if (number == SIGPIPE || number == SIGXFSZ)
        return;
    interruption = number;
    from_terminal = details->si_code == SI_KERNEL;
}

static void catch_signal(int number)
{
    struct sigaction action = {.sa_flags = SA_RESTART | SA_SIGINFO};
    struct sigaction inherited;
    action.sa_sigaction = note_signal;
    sigemptyset(&action.sa_mask);
    /* Under nohup the hang-up stays ignored. */
    sigaction(number, NULL, &inherited);
    if (number != SIGHUP || inherited.sa_handler != SIG_IGN)
        sigaction(number, &action, NULL);
}

void program_catch_signals(void)
{
    catch_signal(SIGINT);
    catch_signal(SIGTERM);
    catch_signal(SIGHUP);
}

int program_interruption(void)
{
    return interruption;
}

bool program_was_interrupted_by_terminal(void)
{
    return from_terminal;
}

int program_run(enum command command, char **arguments, command_function *function)
{
    struct options options;
    struct error error = {0};
    int status = EXIT_TROUBLE;
    /* Failed writes become errors. A handler, unlike SIG_IGN, is not passed on to children. */
    catch_signal(SIGPIPE);
    catch_signal(SIGXFSZ);
    const bool parsed = options_parse(&options, command, arguments, &error);
    if (parsed && option(&options, FLAG_HELP)) {
        help_command(stdout, command);
        status = EXIT_PASSED;
    } else if (parsed) {
        status = function(&options, &error);
    }
    options_free(&options);

    errno = 0;
    if ((fflush(stdout) != 0 || ferror(stdout)) && status != EXIT_TROUBLE) {
        error_set(&error, "cannot write standard output%s%s", errno ? ": " : "",
                  errno ? strerror(errno) : "");
        status = EXIT_TROUBLE;
    }
    if (status == EXIT_TROUBLE && *error.text)
        fprintf(stderr, "%s%s\n", error.located ? "" : "segsim: ", error.text);
    return status;
}

char *program_find_companion(const char *name)
{
    static const char *const folders[] = {"", SEGSIM_PRIVATE_LIBDIR "/"};
    char *self = realpath("/proc/self/exe", NULL);
    char *found = NULL;
    for (size_t i = 0; self && !found && i < COUNT_OF(folders); i++) {
        struct text relative = {0};
        text_add(&relative, "%s%s", folders[i], name);
        char *path = path_beside(self, text_chars(&relative));
        found = path ? realpath(path, NULL) : NULL;
        free(path);
        text_free(&relative);
    }
    free(self);
    return found;
}
