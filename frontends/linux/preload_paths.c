/* Tells whether a path leads to an i2c-dev or spidev device, real or not. */
#include "frontends/linux/preload.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

enum {
    I2C_MAJOR = 89,
    SPIDEV_MAJOR = 153,
    MAX_LINKS = 8,
};

/* Not the fstatat() of this library, which would come back here. */
static bool look_up(int folder, const char *path, struct stat *status)
{
    FIND_REAL(fstatat);
    return real(folder, path, status, 0) == 0;
}

static const char *after_number(const char *text, unsigned *number)
{
    const size_t digits = strspn(text, "0123456789");
    *number = 0;
    for (size_t i = 0; i < digits && i < 9; i++)
        *number = *number * 10 + (unsigned)(text[i] - '0');
    return digits ? text + digits : "?";
}

static bool is_dev(int folder, const char *path, size_t length)
{
    char parent[PATH_MAX];
    struct stat here;
    struct stat dev;
    snprintf(parent, sizeof parent, "%.*s.", (int)length, path);
    return look_up(folder, parent, &here) && look_up(AT_FDCWD, "/dev", &dev) &&
           here.st_dev == dev.st_dev && here.st_ino == dev.st_ino;
}

/* /dev/i2c-N, /dev/i2c/N or /dev/spidevB.C, however /dev itself is spelt. */
static struct device_name by_spelling(int folder, const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    struct device_name device = {DEVICE_I2C, 0};
    const char *rest = "?";
    if (name - path >= 4 && strncmp(name - 4, "i2c/", 4) == 0 &&
        (name - path == 4 || name[-5] == '/')) {
        rest = after_number(name, &device.number);
        name -= 4;
    } else if (strncmp(name, "i2c-", 4) == 0) {
        rest = after_number(name + 4, &device.number);
    } else if (strncmp(name, "spidev", 6) == 0) {
        rest = after_number(name + 6, &device.number);
        rest = *rest == '.' ? after_number(rest + 1, &device.number) : "?";
        device.kind = DEVICE_SPI;
    }
    return !*rest && is_dev(folder, path, (size_t)(name - path))
               ? device
               : (struct device_name){DEVICE_NONE, 0};
}

/* Replaces a link's path with where it leads. */
static bool follow(int folder, char path[PATH_MAX])
{
    char target[PATH_MAX];
    const ssize_t length = readlinkat(folder, path, target, sizeof target - 1);
    const char *slash = strrchr(path, '/');
    if (length <= 0)
        return false;
    const size_t kept = slash && target[0] != '/' ? (size_t)(slash + 1 - path) : 0;
    if (kept + (size_t)length >= PATH_MAX)
        return false;
    memcpy(path + kept, target, (size_t)length);
    path[kept + (size_t)length] = '\0';
    return true;
}

static struct device_name identify(int folder, const char *path)
{
    struct device_name device = by_spelling(folder, path);
    struct stat status;
    char followed[PATH_MAX];
    if (device.kind != DEVICE_NONE || strlen(path) >= sizeof followed)
        return device;
    const bool exists = look_up(folder, path, &status);
    if (exists && !S_ISCHR(status.st_mode))
        return device;
    memcpy(followed, path, strlen(path) + 1);
    for (unsigned links = 0;
         links < MAX_LINKS && device.kind == DEVICE_NONE && follow(folder, followed); links++)
        device = by_spelling(folder, followed);
    /* A real device under a name of its own. */
    if (device.kind == DEVICE_NONE && exists &&
        (major(status.st_rdev) == I2C_MAJOR || major(status.st_rdev) == SPIDEV_MAJOR))
        device.kind = major(status.st_rdev) == I2C_MAJOR ? DEVICE_I2C : DEVICE_SPI;
    return device;
}

struct device_name device_named(int folder, const char *path)
{
    const int cause = errno;
    const struct device_name device =
        path && *path ? identify(folder, path) : (struct device_name){DEVICE_NONE, 0};
    errno = cause;
    return device;
}
