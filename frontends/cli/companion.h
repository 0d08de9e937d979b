/* Finds the private programs and libraries that segsim starts. */
#ifndef FRONTENDS_CLI_COMPANION_H
#define FRONTENDS_CLI_COMPANION_H

/* With this one argument, the program of a CPU prints its rows of `segsim list mcus`. */
#define LIST_MCUS_ARGUMENT "--list-mcus"

/* A file that is built or installed with this program. The caller frees it; NULL if missing. */
char *companion_find(const char *name);

#endif
