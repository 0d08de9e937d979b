/*
 * Tells from a program's file whether it would go past the preloaded library. Both segsim and the
 * library ask, so it uses no heap and little stack.
 */
#ifndef FRONTENDS_LINUX_PRELOAD_CHECK_H
#define FRONTENDS_LINUX_PRELOAD_CHECK_H

#include <stdbool.h>

enum escape {
    ESCAPE_NONE,
    ESCAPE_UNKNOWN, /* the file cannot be read, and errno says why */
    ESCAPE_GO,
    ESCAPE_SET_ID,
    ESCAPE_FOREIGN,
    ESCAPE_STATIC,
};

#define ESCAPE_ROUTE "past segsim's library, to real devices"

/* As much of a script as the kernel reads. */
#define INTERPRETER_SIZE 256

bool is_runnable(const char *path);
/*
 * Searches a list such as PATH. `found` has room for the name, "./", and the shorter of the list
 * and PATH_MAX.
 */
bool find_in_folders(const char *folders, const char *name, char *found);

/* For a script the answer is about its interpreter, whose name is left; otherwise "" is. */
enum escape escape_of(const char *path, char interpreter[INTERPRETER_SIZE]);

/* What follows "the program", and what follows ESCAPE_ROUTE. */
const char *escape_cause(enum escape escape);
const char *escape_advice(enum escape escape);

/* The other kinds are let through, since right programs start such helpers as ldconfig. */
static inline bool escape_stops_a_child(enum escape escape)
{
    return escape == ESCAPE_GO;
}

#endif
