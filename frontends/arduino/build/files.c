#include "frontends/arduino/build/files.h"

#include "support/array.h"
#include "support/system.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define LARGEST_FILE ((size_t)LARGEST_FILE_MIB << 20)
/* A symbolic link may lead in a circle. */
#define DEEPEST_FOLDER 8

void *must_have(void *memory)
{
    if (memory)
        return memory;
    fputs("segsim: out of memory\n", stderr);
    exit(2);
}

static char *format_string(const char *format, va_list arguments)
    __attribute__((format(printf, 1, 0)));

static char *format_string(const char *format, va_list arguments)
{
    char *string = NULL;
    return must_have(vasprintf(&string, format, arguments) < 0 ? NULL : string);
}

char *string_of_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *string = format_string(format, arguments);
    va_end(arguments);
    return string;
}

void strings_add(struct strings *list, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *string = format_string(format, arguments);
    va_end(arguments);
    list->at = (char **)must_have(
        array_reserve((void *)list->at, &list->capacity, list->count + 2, sizeof *list->at));
    list->at[list->count++] = string;
    list->at[list->count] = NULL;
}

void strings_add_all(struct strings *list, const char *const *more)
{
    for (; more && *more; more++)
        strings_add(list, "%s", *more);
}

bool strings_have(const struct strings *list, const char *string)
{
    for (size_t i = 0; i < list->count; i++)
        if (strcmp(list->at[i], string) == 0)
            return true;
    return false;
}

bool strings_add_once(struct strings *list, const char *string)
{
    const bool is_new = !strings_have(list, string);
    if (is_new)
        strings_add(list, "%s", string);
    return is_new;
}

void strings_free(struct strings *list)
{
    for (size_t i = 0; i < list->count; i++)
        free(list->at[i]);
    free((void *)list->at);
    *list = (struct strings){0};
}

bool file_is_of_kind(const char *path, unsigned kinds)
{
    static const char *const tabs[] = {".ino", ".pde", NULL};
    static const char *const sources[] = {".c", ".cpp", ".cc", ".cxx", NULL};
    static const char *const headers[] = {".h", ".hpp", ".hh", NULL};
    const char *dot = strrchr(system_file_name(path), '.');
    return dot && ((kinds & FILES_TABS && text_find(dot, tabs) >= 0) ||
                   (kinds & FILES_SOURCES && text_find(dot, sources) >= 0) ||
                   (kinds & FILES_HEADERS && text_find(dot, headers) >= 0));
}

static int compare_names(const struct dirent **a, const struct dirent **b)
{
    const int order = strcasecmp((*a)->d_name, (*b)->d_name);
    return order ? order : strcmp((*a)->d_name, (*b)->d_name);
}

/* NOLINTNEXTLINE(misc-no-recursion) */
static void list_at_depth(const char *folder, unsigned kinds, struct strings *paths, unsigned depth)
{
    struct dirent **entries = NULL;
    const int count = scandir(folder, &entries, NULL, compare_names);
    for (int i = 0; i < count; i++) {
        const char *name = entries[i]->d_name;
        const bool is_hidden = *name == '.' || strchr(name, '\n');
        char *path = string_of_format("%s/%s", folder, name);
        const bool is_inner =
            !is_hidden && kinds & (FILES_FOLDERS | FILES_BELOW) && is_folder(path);
        if (is_inner ? kinds & FILES_FOLDERS : !is_hidden && file_is_of_kind(name, kinds))
            strings_add(paths, "%s", path);
        if (is_inner && kinds & FILES_BELOW && depth < DEEPEST_FOLDER)
            list_at_depth(path, kinds, paths, depth + 1);
        free(path);
        free(entries[i]);
    }
    free((void *)entries);
}

void folder_list(const char *folder, unsigned kinds, struct strings *paths)
{
    list_at_depth(folder, kinds, paths, 0);
}

bool is_folder(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

bool folder_has(const char *folder, const char *name)
{
    char *path = string_of_format("%s/%s", folder, name);
    const bool exists = access(path, F_OK) == 0;
    free(path);
    return exists;
}

bool folder_make(const char *path)
{
    for (const char *end = path; *end;) {
        end = strchrnul(end + 1, '/');
        char *part = string_of_format("%.*s", (int)(end - path), path);
        const bool exists = mkdir(part, S_IRWXU) == 0 || errno == EEXIST;
        free(part);
        if (!exists)
            return false;
    }
    return true;
}

bool lies_in(const char *path, const char *folder)
{
    const size_t length = strlen(folder);
    return strncmp(path, folder, length) == 0 && path[length] == '/';
}

char *folder_of(const char *path)
{
    return string_of_format("%.*s", (int)(strrchr(path, '/') - path), path);
}

const char *short_path(const char *path)
{
    char here[PATH_MAX];
    return getcwd(here, sizeof here) && lies_in(path, here) ? path + strlen(here) + 1 : path;
}

bool file_read(const char *path, struct text *text)
{
    struct file_status status;
    if (!system_status(path, &status))
        return false;
    errno = EINVAL;
    FILE *file = status.is_regular ? system_open(path, OPEN_TO_READ) : NULL;
    if (!file)
        return false;
    text_add_file(text, file, LARGEST_FILE);
    const bool is_read = !ferror(file) && !text->failed && text->length <= LARGEST_FILE;
    fclose(file);
    errno = text->length > LARGEST_FILE ? EFBIG : errno;
    return is_read;
}

bool file_replace(const char *path, const char *content)
{
    char *draft = string_of_format("%s.XXXXXX", path);
    const int descriptor = mkstemp(draft);
    const size_t length = strlen(content);
    bool is_done = descriptor >= 0 && write(descriptor, content, length) == (ssize_t)length;
    is_done = descriptor >= 0 && close(descriptor) == 0 && is_done && rename(draft, path) == 0;
    if (!is_done)
        remove(draft);
    free(draft);
    return is_done;
}
