/*
 * The inside of libsegsim-preload.so, which runs in the user's program. A call may come from a
 * signal handler or from a thread with the smallest stack, so only what stands in front of stdio
 * and realpath uses the heap, and nothing keeps a large buffer on the stack.
 */
#ifndef FRONTENDS_LINUX_PRELOAD_PRELOAD_H
#define FRONTENDS_LINUX_PRELOAD_PRELOAD_H

#include "frontends/linux/protocol.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

#define INTERPOSE __attribute__((visibility("default")))

/*
 * Declares `real`, the function that this one stands in front of; or `equal`, in a C library that
 * has no need of both. POSIX allows the cast.
 */
#define FIND_REAL_OR(name, equal)                                                                  \
    static __typeof__(&(name)) real;                                                               \
    if (!real)                                                                                     \
    *(void **)&real = find_next(#name, #equal)
#define FIND_REAL(name) FIND_REAL_OR(name, name)

static inline void *find_next(const char *name, const char *equal)
{
    void *function = dlsym(RTLD_NEXT, name);
    return function ? function : dlsym(RTLD_NEXT, equal);
}

static inline int fail(int cause)
{
    errno = cause;
    return -1;
}

/* A device that exists for everyone to read and write. */
#define STAND_IN "/dev/null"

#define NO_DEVICE ((struct device_name){.kind = DEVICE_NONE})

enum {
    I2C_MAJOR = 89,
    SPIDEV_MAJOR = 153,
    /* The kernel's is whichever is free. This one is for local use, so sysfs has nothing there. */
    GPIO_MAJOR = 124,
};

/* preload_paths.c: which device a path leads to, by whatever spelling or link. */
struct device_name device_named(int folder, const char *path);
/* Whether it is /dev, and no gpiochip0 is really there. errno is kept. */
bool is_dev_without_chip(int folder, const char *path);

/* preload_client.c. These set errno and return -1 as the system calls do. */

/* The private folder; "" if this process was not started by segsim. */
const char *client_folder(void);
int client_open(struct device_name device, int flags);
/* Whether it is an open device, and if so how it was opened. errno is kept. */
bool client_owns(int descriptor, struct open_request *file);
int close_keeping_errno(int descriptor, int result);

/*
 * A call's bytes lie scattered over the program's own buffers. A layout names them in order, by
 * carry(), and is run once to count them, once to send and once to receive.
 */
struct carrier;
typedef void layout_function(struct carrier *carrier, const void *context);
enum direction {
    TO_SEGSIM,
    FROM_SEGSIM,
};
void carry(struct carrier *carrier, enum direction direction, const void *bytes, size_t length);

/* `file` is NULL for a call about no device. */
int client_call(const struct open_request *file, struct call call, layout_function *layout,
                const void *context);
/* With one buffer: `out`, or else `in`. */
int client_call_with(const struct open_request *file, struct call call, const void *out, void *in,
                     size_t length);
/* Returns a descriptor, which the caller closes. */
int client_lock_file(const struct open_request *file, enum lock_family family);
ssize_t client_read(const struct open_request *file, void *buffer, size_t count);
ssize_t client_write(const struct open_request *file, const void *buffer, size_t count);

/* preload_gpio.c, in the same manner. */
int gpio_control(const struct open_request *file, struct call call, void *bytes);
ssize_t gpio_read(int descriptor, const struct open_request *file, void *buffer, size_t count);

#endif
