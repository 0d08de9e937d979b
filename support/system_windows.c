#include "support/system.h"

#ifdef _WIN32

#include "support/compiler.h"

#include <direct.h>
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

enum {
    MAX_WIDE_PATH = 4096,
    MAY_WRITE = 2,
};

struct wide_path {
    wchar_t chars[MAX_WIDE_PATH];
};

/* What is not UTF-8, as the argv of most programs, is in the system's code page. */
static bool widen(struct wide_path *wide, const char *path)
{
    if (MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, wide->chars, MAX_WIDE_PATH) ||
        MultiByteToWideChar(CP_ACP, 0, path, -1, wide->chars, MAX_WIDE_PATH))
        return true;
    errno = ENAMETOOLONG;
    return false;
}

static char *narrow(const wchar_t *wide)
{
    const int size = WideCharToMultiByte(CP_UTF8, 0, wide, -1, NULL, 0, NULL, NULL);
    char *path = size > 0 ? malloc((size_t)size) : NULL;
    if (path)
        WideCharToMultiByte(CP_UTF8, 0, wide, -1, path, size, NULL, NULL);
    return path;
}

static bool fail_with_last_error(void)
{
    const DWORD cause = GetLastError();
    errno = EIO;
    if (cause == ERROR_FILE_NOT_FOUND || cause == ERROR_PATH_NOT_FOUND)
        errno = ENOENT;
    if (cause == ERROR_FILE_EXISTS || cause == ERROR_ALREADY_EXISTS)
        errno = EEXIST;
    if (cause == ERROR_ACCESS_DENIED || cause == ERROR_SHARING_VIOLATION)
        errno = EACCES;
    return false;
}

/* Not by fopen(), which passes over an x in its mode. */
FILE *system_open(const char *path, enum open_mode mode)
{
    static const struct {
        int flags;
        const char *letters;
    } modes[] = {[OPEN_TO_READ] = {_O_RDONLY, "rb"},
                 [OPEN_TO_WRITE] = {_O_WRONLY | _O_CREAT | _O_TRUNC, "wb"},
                 [OPEN_TO_APPEND] = {_O_WRONLY | _O_CREAT | _O_APPEND, "ab"},
                 [OPEN_NEW] = {_O_WRONLY | _O_CREAT | _O_EXCL, "wb"}};
    struct wide_path wide;
    if (!widen(&wide, path))
        return NULL;
    const int descriptor =
        _wopen(wide.chars, modes[mode].flags | _O_BINARY | _O_NOINHERIT, _S_IREAD | _S_IWRITE);
    FILE *file = descriptor < 0 ? NULL : _fdopen(descriptor, modes[mode].letters);
    if (descriptor >= 0 && !file)
        _close(descriptor);
    return file;
}

/* NUL, CON and named pipes come out as \\.\NAME. */
static bool is_device(const struct wide_path *wide)
{
    struct wide_path full;
    const DWORD length = GetFullPathNameW(wide->chars, MAX_WIDE_PATH, full.chars, NULL);
    return length > 0 && length < MAX_WIDE_PATH && wcsncmp(full.chars, L"\\\\.\\", 4) == 0;
}

bool system_status(const char *path, struct file_status *status)
{
    struct wide_path wide;
    *status = (struct file_status){0};
    if (!widen(&wide, path))
        return false;
    if (is_device(&wide))
        return true;
    const DWORD attributes = GetFileAttributesW(wide.chars);
    status->is_folder = (attributes & FILE_ATTRIBUTE_DIRECTORY) != 0;
    status->is_regular = !status->is_folder;
    return attributes != INVALID_FILE_ATTRIBUTES || fail_with_last_error();
}

bool system_may_write(const char *path)
{
    struct wide_path wide;
    return widen(&wide, path) && _waccess(wide.chars, MAY_WRITE) == 0;
}

/* A new file has the permissions of its folder. */
void system_set_permissions(FILE *file, unsigned permissions)
{
    (void)file;
    (void)permissions;
}

bool system_link(const char *path, const char *new_path)
{
    struct wide_path from;
    struct wide_path to;
    return widen(&from, path) && widen(&to, new_path) &&
           (CreateHardLinkW(to.chars, from.chars, NULL) || fail_with_last_error());
}

/* rename() would not replace a file. */
bool system_rename(const char *path, const char *new_path)
{
    struct wide_path from;
    struct wide_path to;
    return widen(&from, path) && widen(&to, new_path) &&
           (MoveFileExW(from.chars, to.chars, MOVEFILE_REPLACE_EXISTING) || fail_with_last_error());
}

void system_remove(const char *path)
{
    struct wide_path wide;
    if (widen(&wide, path))
        _wunlink(wide.chars);
}

void system_make_folder(const char *path)
{
    struct wide_path wide;
    if (widen(&wide, path))
        _wmkdir(wide.chars);
}

char *system_real_path(const char *path)
{
    struct wide_path wide;
    struct wide_path full;
    struct file_status status;
    if (!system_status(path, &status) || !widen(&wide, path) ||
        !_wfullpath(full.chars, wide.chars, MAX_WIDE_PATH))
        return NULL;
    for (wchar_t *at = full.chars; *at; at++)
        *at = *at == L'\\' ? L'/' : *at;
    return narrow(full.chars);
}

/* Links take a privilege to make, and are rare. An output replaces the link itself. */
char *system_read_link(const char *path)
{
    (void)path;
    errno = EINVAL;
    return NULL;
}

static bool has_drive(const char *path)
{
    return (path[0] | 0x20) >= 'a' && (path[0] | 0x20) <= 'z' && path[1] == ':';
}

const char *system_file_name(const char *path)
{
    const char *name = has_drive(path) ? path + 2 : path;
    for (const char *at = name; *at; at++)
        if (*at == '/' || *at == '\\')
            name = at + 1;
    return name;
}

bool system_is_absolute(const char *path)
{
    return path[0] == '/' || path[0] == '\\' || has_drive(path);
}

long system_process_id(void)
{
    return (long)GetCurrentProcessId();
}

const char *system_memmem(const char *whole, size_t size, const char *part, size_t part_size)
{
    for (size_t at = 0; at + part_size <= size; at++)
        if (memcmp(whole + at, part, part_size) == 0)
            return whole + at;
    return NULL;
}

char *system_strndup(const char *string, size_t limit)
{
    const size_t length = strnlen(string, limit);
    char *copy = calloc(length + 1, 1);
    return copy ? memcpy(copy, string, length) : NULL;
}

#endif
