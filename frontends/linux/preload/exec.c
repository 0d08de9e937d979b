/*
 * Wraps exec and posix_spawn, so that no child reaches real devices unnoticed. The library is added
 * to any environment that lacks it, as after `env -i`, and segsim is told of each program that
 * would bypass it.
 */
#include "frontends/linux/preload/preload.h"
#include "frontends/linux/preload_check.h"

#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define PRELOAD_VARIABLE "LD_PRELOAD="

/* Buffers are on the stack, since these functions run between vfork and exec. */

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

/* What the environment would preload in place of the library. */
static const char *other_preloads(char *const *environment)
{
    const char *others = "";
    for (char *const *entry = environment; entry && *entry; entry++)
        if (starts_with(*entry, PRELOAD_VARIABLE) && !strstr(*entry, PRELOAD_NAME))
            others = *entry + strlen(PRELOAD_VARIABLE);
    return others;
}

static size_t size_of_additions(char *const *environment)
{
    return strlen(other_preloads(environment)) + 2 * strlen(client_folder()) +
           sizeof PRELOAD_VARIABLE ":/" PRELOAD_NAME + sizeof FOLDER_VARIABLE "=";
}

/* `new_environment` has room for three more entries, and `additions` for their text. */
static char *const *with_library(char *const *environment, char **new_environment, char *additions)
{
    const char *others = other_preloads(environment);
    bool has_folder = false;
    bool has_preload = false;
    size_t count = 0;
    if (!*client_folder())
        return environment;
    for (char *const *entry = environment; entry && *entry; entry++) {
        const bool preloads = starts_with(*entry, PRELOAD_VARIABLE);
        if (preloads && !strstr(*entry, PRELOAD_NAME))
            continue;
        has_folder |= starts_with(*entry, FOLDER_VARIABLE "=");
        has_preload |= preloads;
        new_environment[count++] = *entry;
    }
    if (!has_preload) {
        new_environment[count++] = additions;
        additions = stpcpy(stpcpy(stpcpy(additions, PRELOAD_VARIABLE), others), *others ? ":" : "");
        additions = stpcpy(stpcpy(additions, client_folder()), "/" PRELOAD_NAME) + 1;
    }
    if (!has_folder) {
        new_environment[count++] = additions;
        stpcpy(stpcpy(additions, FOLDER_VARIABLE "="), client_folder());
    }
    new_environment[count] = NULL;
    return new_environment;
}

static bool may_start(const char *path)
{
    char interpreter[INTERPRETER_SIZE];
    if (!*client_folder() || !path || !is_runnable(path))
        return true;
    const enum bypass bypass = bypass_of(path, interpreter);
    const char *program = *interpreter ? interpreter : path;
    if (bypass != BYPASS_NONE && bypass != BYPASS_UNKNOWN)
        client_call_with(NULL, (struct call){.kind = CALL_BYPASS, .value = bypass}, TO_SEGSIM,
                         program, strlen(program));
    return !bypass_is_refused(bypass);
}

static bool may_start_from_path(const char *name)
{
    const char *folders = getenv("PATH");
    if (!name || strchr(name, '/'))
        return may_start(name);
    folders = folders ? folders : "/bin:/usr/bin";
    char found[strnlen(folders, PATH_MAX) + strnlen(name, PATH_MAX) + sizeof "./"];
    return !find_in_folders(folders, name, found) || may_start(found);
}

static bool may_start_at(int folder, const char *path)
{
    if (!path || *path == '/' || folder == AT_FDCWD)
        return may_start(path);
    char whole[strnlen(path, PATH_MAX) + sizeof "/proc/self/fd/-2147483648/"];
    snprintf(whole, sizeof whole, "/proc/self/fd/%d%s%s", folder, *path ? "/" : "", path);
    return may_start(whole);
}

/* `arguments` is the real function's list, with WITH_LIBRARY in place of the environment. */
#define WITH_LIBRARY with_library(environment, new_environment, additions)
#define INTERPOSE_START(name, parameters, allowed, refusal, arguments)                             \
    INTERPOSE int name parameters                                                                  \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        if (!(allowed))                                                                            \
            return refusal;                                                                        \
        char additions[size_of_additions(environment)];                                            \
        char *new_environment[count_of(environment) + 3];                                          \
        return real arguments;                                                                     \
    }

#define SPAWN_PARAMETERS                                                                           \
    (pid_t * process, const char *path, const posix_spawn_file_actions_t *actions,                 \
     const posix_spawnattr_t *attributes, char *const arguments[], char *const environment[])

INTERPOSE_START(execve, (const char *path, char *const arguments[], char *const environment[]),
                may_start(path), fail(EACCES), (path, arguments, WITH_LIBRARY))
INTERPOSE_START(execvpe, (const char *path, char *const arguments[], char *const environment[]),
                may_start_from_path(path), fail(EACCES), (path, arguments, WITH_LIBRARY))
INTERPOSE_START(fexecve, (int program, char *const arguments[], char *const environment[]),
                may_start_at(program, ""), fail(EACCES), (program, arguments, WITH_LIBRARY))
#if __GLIBC_PREREQ(2, 34)
INTERPOSE_START(execveat,
                (int folder, const char *path, char *const arguments[], char *const environment[],
                 int flags),
                may_start_at(folder, path), fail(EACCES),
                (folder, path, arguments, WITH_LIBRARY, flags))
#endif
INTERPOSE_START(posix_spawn, SPAWN_PARAMETERS, may_start(path), EACCES,
                (process, path, actions, attributes, arguments, WITH_LIBRARY))
INTERPOSE_START(posix_spawnp, SPAWN_PARAMETERS, may_start_from_path(path), EACCES,
                (process, path, actions, attributes, arguments, WITH_LIBRARY))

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
