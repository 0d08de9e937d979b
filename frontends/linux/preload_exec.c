/*
 * Keeps the library in children that are started with an environment of their own, as by `env -i`.
 * They would otherwise reach real devices.
 */
#include "frontends/linux/preload.h"

#include <limits.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define PRELOAD_VARIABLE "LD_PRELOAD="

/* On the stack, since these functions run between vfork and exec. */
struct additions {
    char preload[PATH_MAX];
    char folder[256];
};

static size_t count_of(char *const *strings)
{
    size_t count = 0;
    while (strings && strings[count])
        count++;
    return count;
}

static bool starts_with(const char *string, const char *prefix)
{
    return strncmp(string, prefix, strlen(prefix)) == 0;
}

/* `mended` has room for three more than the environment has. */
static char *const *mend(char *const *environment, char **mended, struct additions *additions)
{
    const char *others = "";
    bool has_folder = false;
    size_t count = 0;
    if (!*client_folder())
        return environment;
    for (char *const *entry = environment; entry && *entry; entry++) {
        has_folder |= starts_with(*entry, FOLDER_VARIABLE "=");
        if (starts_with(*entry, PRELOAD_VARIABLE) && !strstr(*entry, PRELOAD_NAME))
            others = *entry + strlen(PRELOAD_VARIABLE);
        else
            mended[count++] = *entry;
    }
    bool has_preload = false;
    for (size_t i = 0; i < count; i++)
        has_preload |= starts_with(mended[i], PRELOAD_VARIABLE);
    snprintf(additions->preload, sizeof additions->preload, PRELOAD_VARIABLE "%s%s%s/" PRELOAD_NAME,
             others, *others ? ":" : "", client_folder());
    snprintf(additions->folder, sizeof additions->folder, FOLDER_VARIABLE "=%s", client_folder());
    if (!has_preload)
        mended[count++] = additions->preload;
    if (!has_folder)
        mended[count++] = additions->folder;
    mended[count] = NULL;
    return mended;
}

#define INTERPOSE_START(name, parameters, ...)                                                     \
    INTERPOSE int name parameters                                                                  \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        struct additions additions;                                                                \
        char *mended[count_of(environment) + 3];                                                   \
        return real(__VA_ARGS__, mend(environment, mended, &additions));                           \
    }

#define SPAWN_PARAMETERS                                                                           \
    (pid_t * process, const char *path, const posix_spawn_file_actions_t *actions,                 \
     const posix_spawnattr_t *attributes, char *const arguments[], char *const environment[])

INTERPOSE_START(execve, (const char *path, char *const arguments[], char *const environment[]),
                path, arguments)
INTERPOSE_START(execvpe, (const char *path, char *const arguments[], char *const environment[]),
                path, arguments)
INTERPOSE_START(fexecve, (int program, char *const arguments[], char *const environment[]), program,
                arguments)
INTERPOSE_START(posix_spawn, SPAWN_PARAMETERS, process, path, actions, attributes, arguments)
INTERPOSE_START(posix_spawnp, SPAWN_PARAMETERS, process, path, actions, attributes, arguments)

INTERPOSE int execv(const char *path, char *const arguments[])
{
    return execve(path, arguments, environ);
}

INTERPOSE int execvp(const char *path, char *const arguments[])
{
    return execvpe(path, arguments, environ);
}

static size_t count_listed(const char *first, va_list *rest)
{
    size_t count = 0;
    for (const char *argument = first; argument; argument = va_arg(*rest, const char *))
        count++;
    return count;
}

#define INTERPOSE_LISTED(name, start, environment)                                                 \
    INTERPOSE int name(const char *path, const char *first, ...)                                   \
    {                                                                                              \
        va_list rest;                                                                              \
        va_start(rest, first);                                                                     \
        const size_t count = count_listed(first, &rest);                                           \
        va_end(rest);                                                                              \
        char *arguments[count + 1];                                                                \
        memcpy(arguments, &first, sizeof first);                                                   \
        va_start(rest, first);                                                                     \
        for (size_t i = 1; i <= count; i++)                                                        \
            arguments[i] = va_arg(rest, char *);                                                   \
        char *const *chosen = environment;                                                         \
        va_end(rest);                                                                              \
        return start(path, arguments, chosen);                                                     \
    }

INTERPOSE_LISTED(execl, execve, environ)
INTERPOSE_LISTED(execlp, execvpe, environ)
INTERPOSE_LISTED(execle, execve, va_arg(rest, char *const *))
