/* Lists of strings, and files and folders, for the build. Without memory these end the program. */
#ifndef FRONTENDS_ARDUINO_BUILD_FILES_H
#define FRONTENDS_ARDUINO_BUILD_FILES_H

#include "support/text.h"

/* All zero is empty. It owns its strings, and a NULL follows the last. */
struct strings {
    char **at;
    size_t count, capacity;
};

/* Returns its argument, unless that is NULL. */
void *must_have(void *memory);
/* The caller frees it. */
char *string_of_format(const char *format, ...) PRINTF_LIKE(1);

void strings_add(struct strings *list, const char *format, ...) PRINTF_LIKE(2);
/* `more` ends with NULL, or is NULL. */
void strings_add_all(struct strings *list, const char *const *more);
bool strings_have(const struct strings *list, const char *string);
/* Returns whether it was new. */
bool strings_add_once(struct strings *list, const char *string);
void strings_free(struct strings *list);

static inline const char *const *strings_of(const struct strings *list)
{
    static const char *const none[] = {NULL};
    return list->at ? (const char *const *)list->at : none;
}

enum file_kinds {
    FILES_TABS = 1,
    FILES_SOURCES = 2,
    FILES_HEADERS = 4,
    FILES_FOLDERS = 8,
    FILES_BELOW = 16, /* also in the folders below */
};

/* Adds the paths of those kinds in a folder, sorted by name. Hidden ones are left out. */
void folder_list(const char *folder, unsigned kinds, struct strings *paths);
bool file_is_of_kind(const char *path, unsigned kinds);
bool is_folder(const char *path);
bool folder_has(const char *folder, const char *name);
/* Makes it and its parents. */
bool folder_make(const char *path);
bool lies_in(const char *path, const char *folder);
/* The caller frees it. The path must be absolute. */
char *folder_of(const char *path);
/* As the user would write it: without the current folder in front. */
const char *short_path(const char *path);

#define LARGEST_FILE_MIB 256

/* False, with errno, if it cannot be read. For a larger one, errno is EFBIG. */
bool file_read(const char *path, struct text *text);
/* Other processes see the old file or the whole new one. */
bool file_replace(const char *path, const char *content);

#endif
