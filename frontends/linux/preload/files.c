/* Wraps the C library's functions that open a file or ask about a path. */
#include "frontends/linux/preload/preload.h"

#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/xattr.h>
#include <unistd.h>

/* What fortified programs call instead. */
int __open_2(const char *path, int flags);
int __open64_2(const char *path, int flags);
int __openat_2(int folder, const char *path, int flags);
int __openat64_2(int folder, const char *path, int flags);
char *__realpath_chk(const char *path, char *resolved, size_t size);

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
    INTERPOSE_BY_PATH(int, name, parameters, folder, client_open(device, flags), __VA_ARGS__)

INTERPOSE_FIXED_OPEN(__open_2, (const char *path, int flags), AT_FDCWD, flags, path, flags)
INTERPOSE_FIXED_OPEN(__open64_2, (const char *path, int flags), AT_FDCWD, flags, path, flags)
INTERPOSE_FIXED_OPEN(__openat_2, (int folder, const char *path, int flags), folder, flags, folder,
                     path, flags)
INTERPOSE_FIXED_OPEN(__openat64_2, (int folder, const char *path, int flags), folder, flags, folder,
                     path, flags)
INTERPOSE_FIXED_OPEN(creat, (const char *path, mode_t mode), AT_FDCWD, O_WRONLY, path, mode)
INTERPOSE_FIXED_OPEN(creat64, (const char *path, mode_t mode), AT_FDCWD, O_WRONLY, path, mode)

/* The child would open the path from inside the C library, where no wrapper sees the call. */
INTERPOSE_BY_PATH(int, posix_spawn_file_actions_addopen,
                  (posix_spawn_file_actions_t * actions, int descriptor, const char *path,
                   int flags, mode_t mode),
                  AT_FDCWD, ENOTSUP, actions, descriptor, path, flags, mode)

#define INTERPOSE_ACCESS(name)                                                                     \
    INTERPOSE_BY_PATH(int, name, (const char *path, int mode), AT_FDCWD,                           \
                      real(SUBSTITUTE_PATH, mode), path, mode)

INTERPOSE_ACCESS(access)
INTERPOSE_ACCESS(eaccess)
INTERPOSE_ACCESS(euidaccess)
INTERPOSE_BY_PATH(int, faccessat, (int folder, const char *path, int mode, int flags), folder,
                  real(folder, SUBSTITUTE_PATH, mode, flags), folder, path, mode, flags)

/* These may ask about a link itself, so the real answer stands unless the path does not exist. */
#define INTERPOSE_IF_MISSING(name, parameters, folder, ...)                                        \
    INTERPOSE ssize_t name parameters                                                              \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        const ssize_t result = real(__VA_ARGS__);                                                  \
        if (result >= 0 || errno != ENOENT || !device_named(folder, path).kind)                    \
            return result;                                                                         \
        path = SUBSTITUTE_PATH;                                                                    \
        return real(__VA_ARGS__);                                                                  \
    }

INTERPOSE_IF_MISSING(readlink, (const char *path, char *target, size_t size), AT_FDCWD, path,
                     target, size)
INTERPOSE_IF_MISSING(readlinkat, (int folder, const char *path, char *target, size_t size), folder,
                     folder, path, target, size)
INTERPOSE_IF_MISSING(getxattr, (const char *path, const char *key, void *value, size_t size),
                     AT_FDCWD, path, key, value, size)
INTERPOSE_IF_MISSING(lgetxattr, (const char *path, const char *key, void *value, size_t size),
                     AT_FDCWD, path, key, value, size)

static char *device_path(struct device_name device, char *resolved)
{
    char path[64];
    if (device.kind == DEVICE_I2C)
        snprintf(path, sizeof path, "/dev/i2c-%u", device.bus);
    else if (device.kind == DEVICE_GPIO)
        snprintf(path, sizeof path, "/dev/gpiochip%u", device.bus);
    else if (device.kind == DEVICE_GPIO_NUMBER)
        snprintf(path, sizeof path, "/sys/bus/gpio/devices/gpiochip%u/dev", device.bus);
    else if (device.kind == DEVICE_GPIO_SUBSYSTEM)
        snprintf(path, sizeof path, "/sys/bus/gpio");
    else
        snprintf(path, sizeof path, "/dev/spidev%u.%u", device.bus, device.chip_select);
    return resolved ? memcpy(resolved, path, strlen(path) + 1) : strdup(path);
}

INTERPOSE_BY_PATH(char *, canonicalize_file_name, (const char *path), AT_FDCWD,
                  device_path(device, NULL), path)

INTERPOSE char *realpath(const char *path, char *resolved)
{
    FIND_REAL(realpath);
    /* dlsym() may find the oldest realpath(), which cannot allocate. */
    if (!resolved)
        return canonicalize_file_name(path);
    const struct device_name device = device_named(AT_FDCWD, path);
    return device.kind ? device_path(device, resolved) : real(path, resolved);
}

INTERPOSE char *__realpath_chk(const char *path, char *resolved, size_t size)
{
    FIND_REAL(__realpath_chk);
    return size < PATH_MAX ? real(path, resolved, size) : realpath(path, resolved);
}
