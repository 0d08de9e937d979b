/* Wraps the stat() family, by path and by descriptor. */
#include "frontends/linux/preload/status.h"

#include <sys/sysmacros.h>

/* The kernel hands out spidev's minor numbers as it likes. */
#define CHIP_SELECTS_PER_BUS 32

static struct device_name device_asked_about(int folder, const char *path, mode_t mode)
{
    struct open_request file;
    if (S_ISSOCK(mode))
        return (!path || !*path) && client_owns(folder, &file) ? file.device : NO_DEVICE;
    /* A link that was asked about as a link stays one. */
    return S_ISCHR(mode) || (!mode && errno == ENOENT) ? device_named(folder, path) : NO_DEVICE;
}

uint64_t device_number(int folder, const char *path, mode_t mode)
{
    const struct device_name device = device_asked_about(folder, path, mode);
    if (device.kind == DEVICE_SPI)
        return makedev(SPIDEV_MAJOR, device.bus * CHIP_SELECTS_PER_BUS + device.chip_select);
    if (is_gpio(device))
        return makedev(GPIO_MAJOR, device.bus);
    return device.kind == DEVICE_I2C ? makedev(I2C_MAJOR, device.bus) : 0;
}

INTERPOSE_STATUS_FAMILY(, , stat)
INTERPOSE_STATUS_FAMILY(, 64, stat64)

/* What programs that were built against a C library before 2.33 call instead. */
#define INTERPOSE_VERSIONED_FAMILY(suffix)                                                         \
    INTERPOSE_STATUS(__xstat##suffix, __xstat##suffix,                                             \
                     (int version, const char *path, struct stat##suffix *status), AT_FDCWD, path, \
                     version, path, status)                                                        \
    INTERPOSE_STATUS(__lxstat##suffix, __lxstat##suffix,                                           \
                     (int version, const char *path, struct stat##suffix *status), AT_FDCWD, path, \
                     version, path, status)                                                        \
    INTERPOSE_STATUS(__fxstat##suffix, __fxstat##suffix,                                           \
                     (int version, int descriptor, struct stat##suffix *status), descriptor, "",   \
                     version, descriptor, status)                                                  \
    INTERPOSE_STATUS(                                                                              \
        __fxstatat##suffix, __fxstatat##suffix,                                                    \
        (int version, int folder, const char *path, struct stat##suffix *status, int flags),       \
        folder, path, version, folder, path, status, flags)

INTERPOSE_VERSIONED_FAMILY()
INTERPOSE_VERSIONED_FAMILY(64)

INTERPOSE int statx(int folder, const char *path, int flags, unsigned mask, struct statx *status)
{
    FIND_REAL(statx);
    const int result = real(folder, path, flags, mask, status);
    const uint64_t number = device_number(folder, path, result == 0 ? status->stx_mode : 0);
    if (!number)
        return result;
    *status = (struct statx){.stx_mask = STATX_BASIC_STATS,
                             .stx_mode = DEVICE_MODE,
                             .stx_nlink = 1,
                             .stx_blksize = DEVICE_BLOCK_SIZE,
                             .stx_rdev_major = major(number),
                             .stx_rdev_minor = minor(number),
                             .stx_ino = (uint32_t)number};
    return 0;
}
