/*
 * Finds from a program's file whether it would bypass the preloaded library and reach real devices.
 * The library itself calls this between vfork and exec, so it uses no heap and little stack.
 */
#ifndef FRONTENDS_LINUX_PRELOAD_CHECK_H
#define FRONTENDS_LINUX_PRELOAD_CHECK_H

#include <stdbool.h>

enum bypass {
    BYPASS_NONE,
    BYPASS_UNKNOWN, /* the file cannot be read, and errno says why */
    BYPASS_GO,
    BYPASS_SET_ID,
    BYPASS_FOREIGN,
    BYPASS_STATIC,
};

#define BYPASS_WORDING "past segsim's library, to real devices"

/* As much of a script as the kernel reads. */
#define INTERPRETER_SIZE 256

bool is_runnable(const char *path);
/*
 * Searches a list such as PATH. `found` has room for the name, "./", and the shorter of the list
 * and PATH_MAX.
 */
bool find_in_folders(const char *folders, const char *name, char *found);

/*
 * For a script the result is about its interpreter. That name, or else "", goes in `interpreter`.
 */
enum bypass bypass_of(const char *path, char interpreter[INTERPRETER_SIZE]);

/* Parts of a message: the cause follows "the program", and the advice follows BYPASS_WORDING. */
const char *bypass_cause(enum bypass bypass);
const char *bypass_advice(enum bypass bypass);

/* Whether a child may not start it. Correct programs do start static tools, such as ldconfig. */
static inline bool bypass_is_refused(enum bypass bypass)
{
    return bypass == BYPASS_GO;
}

#endif
