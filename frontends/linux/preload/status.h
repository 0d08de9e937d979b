/* Macros that wrap a function of the stat() family, whatever its struct. */
#ifndef FRONTENDS_LINUX_PRELOAD_STATUS_H
#define FRONTENDS_LINUX_PRELOAD_STATUS_H

#include "frontends/linux/preload/preload.h"

#include <string.h>
#include <sys/stat.h>

#define DEVICE_MODE (S_IFCHR | 0666)
#define DEVICE_BLOCK_SIZE 4096

/*
 * The number of the device that a call has asked about, or 0. `mode` is what the real function
 * found, or 0 if it failed. An empty path asks about `folder` itself.
 */
uint64_t device_number(int folder, const char *path, mode_t mode);

/* The device's number serves as its inode too, so that two names of one device compare equal. */
#define INTERPOSE_STATUS(name, equal, parameters, folder, path, ...)                               \
    int name parameters;                                                                           \
    INTERPOSE int name parameters                                                                  \
    {                                                                                              \
        FIND_REAL_OR(name, equal);                                                                 \
        const int result = real(__VA_ARGS__);                                                      \
        const uint64_t number = device_number(folder, path, result == 0 ? status->st_mode : 0);    \
        if (!number)                                                                               \
            return result;                                                                         \
        memset(status, 0, sizeof *status);                                                         \
        status->st_mode = DEVICE_MODE;                                                             \
        status->st_nlink = 1;                                                                      \
        status->st_blksize = DEVICE_BLOCK_SIZE;                                                    \
        status->st_rdev = number;                                                                  \
        status->st_ino = (uint32_t)number;                                                         \
        return 0;                                                                                  \
    }

/* stat(), lstat(), fstat() and fstatat(), with a prefix and a suffix to their names. */
#define INTERPOSE_STATUS_FAMILY(prefix, suffix, type)                                              \
    INTERPOSE_STATUS(prefix##stat##suffix, stat64, (const char *path, struct type *status),        \
                     AT_FDCWD, path, path, status)                                                 \
    INTERPOSE_STATUS(prefix##lstat##suffix, lstat64, (const char *path, struct type *status),      \
                     AT_FDCWD, path, path, status)                                                 \
    INTERPOSE_STATUS(prefix##fstat##suffix, fstat64, (int descriptor, struct type *status),        \
                     descriptor, "", descriptor, status)                                           \
    INTERPOSE_STATUS(prefix##fstatat##suffix, fstatat64,                                           \
                     (int folder, const char *path, struct type *status, int flags), folder, path, \
                     folder, path, status, flags)

#endif
