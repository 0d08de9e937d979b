/* Tells whether a path leads to an i2c-dev, spidev or GPIO device, real or not. */
#include "frontends/linux/preload/preload.h"

#include <limits.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

/* As many as the kernel follows. */
#define MAX_LINKS 40

/* Not the fstatat() of this library, which would come back here. */
static bool look_up(int folder, const char *path, struct stat64 *status)
{
    FIND_REAL(fstatat64);
    return real(folder, path, status, 0) == 0;
}

static ssize_t read_link(int folder, const char *path, char *target, size_t size)
{
    FIND_REAL(readlinkat);
    return real(folder, path, target, size);
}

static const char *after_number(const char *text, uint32_t *number)
{
    const size_t digits = strspn(text, "0123456789");
    *number = 0;
    for (size_t i = 0; i < digits && i < 9; i++)
        *number = *number * 10 + (unsigned)(text[i] - '0');
    return digits ? text + digits : "?";
}

static bool is_dev(int folder, const char *path)
{
    struct stat64 here;
    struct stat64 dev;
    return look_up(folder, path, &here) && look_up(AT_FDCWD, "/dev", &dev) &&
           here.st_dev == dev.st_dev && here.st_ino == dev.st_ino;
}

static bool begins_with_dev(int folder, const char *path, size_t length)
{
    char parent[length + sizeof "."];
    memcpy(mempcpy(parent, path, length), ".", sizeof ".");
    return is_dev(folder, parent);
}

bool is_dev_without_chip(int folder, const char *path)
{
    const int cause = errno;
    struct stat64 status;
    const bool result = is_dev(folder, path) && !look_up(AT_FDCWD, "/dev/gpiochip0", &status);
    errno = cause;
    return result;
}

static const char *after(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : "?";
}

/* The two paths by which libgpiod 1 and 2 make sure of a chip, as they spell them. */
static struct device_name in_sysfs(const char *path)
{
    struct device_name device = {.kind = DEVICE_GPIO_NUMBER};
    uint32_t major_number = 0;
    const char *rest = after_number(after(path, "/sys/bus/gpio/devices/gpiochip"), &device.bus);
    if (strcmp(rest, "/dev") == 0)
        return device;
    rest = after_number(after(path, "/sys/dev/char/"), &major_number);
    rest = after_number(after(rest, ":"), &device.bus);
    device.kind = DEVICE_GPIO_SUBSYSTEM;
    return major_number == GPIO_MAJOR && strcmp(rest, "/subsystem") == 0 ? device : NO_DEVICE;
}

/* /dev/i2c-N, /dev/i2c/N, /dev/spidevB.C or /dev/gpiochipN, however /dev itself is spelt. */
static struct device_name by_spelling(int folder, const char *path)
{
    const char *slash = strrchr(path, '/');
    const char *name = slash ? slash + 1 : path;
    struct device_name device = {.kind = DEVICE_I2C};
    const char *rest = "?";
    if (name - path >= 4 && strncmp(name - 4, "i2c/", 4) == 0 &&
        (name - path == 4 || name[-5] == '/')) {
        rest = after_number(name, &device.bus);
        name -= 4;
    } else if (strncmp(name, "i2c-", 4) == 0) {
        rest = after_number(name + 4, &device.bus);
    } else if (strncmp(name, "spidev", 6) == 0) {
        rest = after_number(name + 6, &device.bus);
        rest = *rest == '.' ? after_number(rest + 1, &device.chip_select) : "?";
        device.kind = DEVICE_SPI;
    } else if (strncmp(name, "gpiochip", 8) == 0) {
        rest = after_number(name + 8, &device.bus);
        device.kind = DEVICE_GPIO;
    }
    return !*rest && begins_with_dev(folder, path, (size_t)(name - path)) ? device : NO_DEVICE;
}

struct link_walk {
    char path[PATH_MAX], target[PATH_MAX];
};

/* Replaces a link's path with where it leads. */
static bool follow(int folder, struct link_walk *walk)
{
    const ssize_t length = read_link(folder, walk->path, walk->target, sizeof walk->target);
    const char *slash = strrchr(walk->path, '/');
    if (length <= 0)
        return false;
    const size_t kept = slash && walk->target[0] != '/' ? (size_t)(slash + 1 - walk->path) : 0;
    if (kept + (size_t)length >= PATH_MAX)
        return false;
    memcpy(walk->path + kept, walk->target, (size_t)length);
    walk->path[kept + (size_t)length] = '\0';
    return true;
}

static struct device_name by_links(int folder, const char *path)
{
    struct device_name device = NO_DEVICE;
    char first = 0;
    if (read_link(folder, path, &first, 1) <= 0)
        return device;
    /* Too large for a small stack, and the heap is not for signal handlers. */
    struct link_walk *walk =
        mmap(NULL, sizeof *walk, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (walk == MAP_FAILED)
        return device;
    memcpy(walk->path, path, strlen(path) + 1);
    for (unsigned links = 0; links < MAX_LINKS && !device.kind && follow(folder, walk); links++)
        device = by_spelling(folder, walk->path);
    munmap(walk, sizeof *walk);
    return device;
}

/* GPIO chips have no fixed major number, so only sysfs can tell. */
static bool is_real_gpio_chip(dev_t number)
{
    static const char ending[] = "/bus/gpio";
    const ssize_t ending_length = sizeof ending - 1;
    char path[48];
    char target[128];
    snprintf(path, sizeof path, "/sys/dev/char/%u:%u/subsystem", major(number), minor(number));
    const ssize_t length = read_link(AT_FDCWD, path, target, sizeof target);
    return length >= ending_length &&
           memcmp(target + length - ending_length, ending, sizeof ending - 1) == 0;
}

/* A real device under a name of its own. */
static struct device_name by_number(dev_t number)
{
    if (major(number) == I2C_MAJOR)
        return (struct device_name){.kind = DEVICE_I2C, .bus = minor(number)};
    if (major(number) == SPIDEV_MAJOR)
        return (struct device_name){.kind = DEVICE_SPI};
    return is_real_gpio_chip(number)
               ? (struct device_name){.kind = DEVICE_GPIO, .bus = minor(number)}
               : NO_DEVICE;
}

static struct device_name identify(int folder, const char *path)
{
    struct device_name device = by_spelling(folder, path);
    struct stat64 status;
    if (!device.kind)
        device = in_sysfs(path);
    if (device.kind)
        return device;
    const bool exists = look_up(folder, path, &status);
    if (exists && !S_ISCHR(status.st_mode))
        return device;
    device = by_links(folder, path);
    return device.kind || !exists ? device : by_number(status.st_rdev);
}

struct device_name device_named(int folder, const char *path)
{
    const int cause = errno;
    const struct device_name device =
        path && *path && strlen(path) < PATH_MAX ? identify(folder, path) : NO_DEVICE;
    errno = cause;
    return device;
}
