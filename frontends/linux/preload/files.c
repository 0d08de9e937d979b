/* Stands in front of the C library's ways to open a file, and to ask about a path. */
#include "frontends/linux/preload/preload.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdio.h>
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

INTERPOSE_LOOK(access, (const char *path, int mode), AT_FDCWD, path, mode)
INTERPOSE_LOOK(eaccess, (const char *path, int mode), AT_FDCWD, path, mode)
INTERPOSE_LOOK(euidaccess, (const char *path, int mode), AT_FDCWD, path, mode)
INTERPOSE_LOOK(faccessat, (int folder, const char *path, int mode, int flags), folder, folder, path,
               mode, flags)

/* These may be asked about a link itself, so only a device that is not really there is made up. */
#define INTERPOSE_LOOK_IF_MISSING(name, parameters, folder, ...)                                   \
    INTERPOSE ssize_t name parameters                                                              \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        const ssize_t result = real(__VA_ARGS__);                                                  \
        if (result >= 0 || errno != ENOENT || !is_device(folder, path))                            \
            return result;                                                                         \
        path = STAND_IN;                                                                           \
        return real(__VA_ARGS__);                                                                  \
    }

INTERPOSE_LOOK_IF_MISSING(readlink, (const char *path, char *target, size_t size), AT_FDCWD, path,
                          target, size)
INTERPOSE_LOOK_IF_MISSING(readlinkat, (int folder, const char *path, char *target, size_t size),
                          folder, folder, path, target, size)
INTERPOSE_LOOK_IF_MISSING(getxattr, (const char *path, const char *key, void *value, size_t size),
                          AT_FDCWD, path, key, value, size)
INTERPOSE_LOOK_IF_MISSING(lgetxattr, (const char *path, const char *key, void *value, size_t size),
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

INTERPOSE char *canonicalize_file_name(const char *path)
{
    FIND_REAL(canonicalize_file_name);
    const struct device_name device = device_named(AT_FDCWD, path);
    return device.kind ? device_path(device, NULL) : real(path);
}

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
