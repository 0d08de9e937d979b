/* Stands in front of the C library's ways to open and examine a file. */
#include "frontends/linux/preload.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdarg.h>
#include <sys/stat.h>
#include <unistd.h>

/* What fortified programs, and those built against an older C library, call instead. */
int __open_2(const char *path, int flags);
int __open64_2(const char *path, int flags);
int __openat_2(int folder, const char *path, int flags);
int __openat64_2(int folder, const char *path, int flags);
int __xstat(int version, const char *path, struct stat *status);
int __xstat64(int version, const char *path, struct stat64 *status);

static bool is_device(int folder, const char *path)
{
    return device_named(folder, path).kind != DEVICE_NONE;
}

static bool takes_mode(int flags)
{
    return (flags & O_CREAT) || (flags & O_TMPFILE) == O_TMPFILE;
}

#define INTERPOSE_OPEN(name, parameters, folder, ...)                                              \
    INTERPOSE int name parameters                                                                  \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        const struct device_name device = device_named(folder, path);                              \
        va_list rest;                                                                              \
        va_start(rest, flags);                                                                     \
        const mode_t mode = takes_mode(flags) ? va_arg(rest, mode_t) : 0;                          \
        va_end(rest);                                                                              \
        return device.kind ? client_open(device, flags) : real(__VA_ARGS__, mode);                 \
    }

INTERPOSE_OPEN(open, (const char *path, int flags, ...), AT_FDCWD, path, flags)
INTERPOSE_OPEN(open64, (const char *path, int flags, ...), AT_FDCWD, path, flags)
INTERPOSE_OPEN(openat, (int folder, const char *path, int flags, ...), folder, folder, path, flags)
INTERPOSE_OPEN(openat64, (int folder, const char *path, int flags, ...), folder, folder, path,
               flags)

#define INTERPOSE_FIXED_OPEN(name, parameters, folder, flags, ...)                                 \
    INTERPOSE int name parameters                                                                  \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        const struct device_name device = device_named(folder, path);                              \
        return device.kind ? client_open(device, flags) : real(__VA_ARGS__);                       \
    }

INTERPOSE_FIXED_OPEN(__open_2, (const char *path, int flags), AT_FDCWD, flags, path, flags)
INTERPOSE_FIXED_OPEN(__open64_2, (const char *path, int flags), AT_FDCWD, flags, path, flags)
INTERPOSE_FIXED_OPEN(__openat_2, (int folder, const char *path, int flags), folder, flags, folder,
                     path, flags)
INTERPOSE_FIXED_OPEN(__openat64_2, (int folder, const char *path, int flags), folder, flags, folder,
                     path, flags)
INTERPOSE_FIXED_OPEN(creat, (const char *path, mode_t mode), AT_FDCWD, O_WRONLY, path, mode)
INTERPOSE_FIXED_OPEN(creat64, (const char *path, mode_t mode), AT_FDCWD, O_WRONLY, path, mode)

/* The child would open the path from inside the C library, where nothing can stand in front. */
INTERPOSE int posix_spawn_file_actions_addopen(posix_spawn_file_actions_t *actions, int descriptor,
                                               const char *path, int flags, mode_t mode)
{
    FIND_REAL(posix_spawn_file_actions_addopen);
    return is_device(AT_FDCWD, path) ? ENOTSUP : real(actions, descriptor, path, flags, mode);
}

#define INTERPOSE_LOOK(name, parameters, folder, ...)                                              \
    INTERPOSE int name parameters                                                                  \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        path = is_device(folder, path) ? STAND_IN : path;                                          \
        return real(__VA_ARGS__);                                                                  \
    }

INTERPOSE_LOOK(stat, (const char *path, struct stat *status), AT_FDCWD, path, status)
INTERPOSE_LOOK(stat64, (const char *path, struct stat64 *status), AT_FDCWD, path, status)
INTERPOSE_LOOK(__xstat, (int version, const char *path, struct stat *status), AT_FDCWD, version,
               path, status)
INTERPOSE_LOOK(__xstat64, (int version, const char *path, struct stat64 *status), AT_FDCWD, version,
               path, status)
INTERPOSE_LOOK(access, (const char *path, int mode), AT_FDCWD, path, mode)
INTERPOSE_LOOK(eaccess, (const char *path, int mode), AT_FDCWD, path, mode)
INTERPOSE_LOOK(euidaccess, (const char *path, int mode), AT_FDCWD, path, mode)
INTERPOSE_LOOK(faccessat, (int folder, const char *path, int mode, int flags), folder, folder, path,
               mode, flags)

/* These may be asked about a link itself, so only a device that is not really there is made up. */
#define INTERPOSE_LOOK_IF_MISSING(name, parameters, folder, ...)                                   \
    INTERPOSE int name parameters                                                                  \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        const int result = real(__VA_ARGS__);                                                      \
        if (result == 0 || !is_device(folder, path))                                               \
            return result;                                                                         \
        path = STAND_IN;                                                                           \
        return real(__VA_ARGS__);                                                                  \
    }

INTERPOSE_LOOK_IF_MISSING(lstat, (const char *path, struct stat *status), AT_FDCWD, path, status)
INTERPOSE_LOOK_IF_MISSING(lstat64, (const char *path, struct stat64 *status), AT_FDCWD, path,
                          status)
INTERPOSE_LOOK_IF_MISSING(fstatat, (int folder, const char *path, struct stat *status, int flags),
                          folder, folder, path, status, flags)
INTERPOSE_LOOK_IF_MISSING(fstatat64,
                          (int folder, const char *path, struct stat64 *status, int flags), folder,
                          folder, path, status, flags)
INTERPOSE_LOOK_IF_MISSING(statx,
                          (int folder, const char *path, int flags, unsigned mask,
                           struct statx *status),
                          folder, folder, path, flags, mask, status)

#define INTERPOSE_FSTAT(name, type)                                                                \
    INTERPOSE int name(int descriptor, struct type *status)                                        \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        const int result = real(descriptor, status);                                               \
        if (result == 0 && S_ISSOCK(status->st_mode) && client_owns(descriptor))                   \
            status->st_mode = S_IFCHR | 0666;                                                      \
        return result;                                                                             \
    }

INTERPOSE_FSTAT(fstat, stat)
INTERPOSE_FSTAT(fstat64, stat64)
