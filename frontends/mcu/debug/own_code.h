/* Tells the user's own code from that of libraries. own_code.c lists their names. */
#ifndef FRONTENDS_MCU_DEBUG_OWN_CODE_H
#define FRONTENDS_MCU_DEBUG_OWN_CODE_H

#include <stdbool.h>

/* Turns \ into /, and takes out each "." and "..". */
void tidy_path(char *path);
/* Both paths are tidy. `main_file` has the program's main(), or is NULL. */
bool is_own_file(const char *path, const char *main_file);
/* For a program that has symbols only. */
bool is_own_function(const char *name);
/* Whether a handler only hands its interrupt to ST's HAL, as those that CubeMX writes do. */
bool only_forwards(const char *function, const char *callee);

#endif
