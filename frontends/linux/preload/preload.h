/*
 * Shared by the files of libsegsim-preload.so, which runs in the user's program and wraps functions
 * of the C library. A call may come from a signal handler or from a thread with the smallest stack,
 * so only the wrappers of stdio, scandir and realpath use the heap, and nothing keeps a large
 * buffer on the stack.
 */
#ifndef FRONTENDS_LINUX_PRELOAD_PRELOAD_H
#define FRONTENDS_LINUX_PRELOAD_PRELOAD_H

#include "frontends/linux/protocol.h"

#include <dlfcn.h>
#include <errno.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

#define INTERPOSE __attribute__((visibility("default")))

/*
 * Declares `real`, the C library's function of that name. Where the C library lacks it, `real` is
 * the function `equal`. POSIX allows the cast.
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

/*
 * Wraps a function that has a parameter `path`. If that leads to a `device`, it returns `ours`;
 * otherwise it calls the real function with the last arguments.
 */
#define INTERPOSE_BY_PATH(type, name, parameters, folder, ours, ...)                               \
    INTERPOSE type name parameters                                                                 \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        const struct device_name device = device_named(folder, path);                              \
        return device.kind ? (ours) : real(__VA_ARGS__);                                           \
    }

/* The same for a first parameter `descriptor` that is an open device `file`, if `applies`. */
#define INTERPOSE_BY_DESCRIPTOR(type, name, parameters, applies, ours, ...)                        \
    INTERPOSE type name parameters                                                                 \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        struct open_request file;                                                                  \
        return (applies) && client_owns(descriptor, &file) ? (ours)                                \
                                                           : real(descriptor, __VA_ARGS__);        \
    }

/* Wraps a function like ioctl(), and hands the real one and its three arguments to `control`. */
#define INTERPOSE_CONTROL(name, equal, request_type, control)                                      \
    INTERPOSE int name(int descriptor, request_type request, ...)                                  \
    {                                                                                              \
        FIND_REAL_OR(name, equal);                                                                 \
        va_list rest;                                                                              \
        va_start(rest, request);                                                                   \
        void *argument = va_arg(rest, void *);                                                     \
        va_end(rest);                                                                              \
        return control(real, descriptor, request, argument);                                       \
    }

static inline int fail(int cause)
{
    errno = cause;
    return -1;
}

/* Given to the real function in place of a device's path. Anyone may read and write it. */
#define SUBSTITUTE_PATH "/dev/null"

#define NO_DEVICE ((struct device_name){.kind = DEVICE_NONE})

enum {
    I2C_MAJOR = 89,
    SPIDEV_MAJOR = 153,
    /* The kernel's is whichever is free. This one is for local use, so sysfs has nothing there. */
    GPIO_MAJOR = 124,
};

/* paths.c: which device a path leads to, by whatever spelling or link. */
struct device_name device_named(int folder, const char *path);
/* Whether it is /dev, and no gpiochip0 is really there. errno is kept. */
bool is_dev_without_chip(int folder, const char *path);

/* client.c. These set errno and return -1 as the system calls do. */

/* The private folder; "" if this process was not started by segsim. */
const char *client_folder(void);
int client_open(struct device_name device, int flags);
/* Whether it is an open device, and if so how it was opened. errno is kept. */
bool client_owns(int descriptor, struct open_request *file);
int close_keeping_errno(int descriptor, int result);

/*
 * A call's bytes are in several of the program's own buffers. A layout function passes each in
 * order to call_buffer(). It runs three times: to count the bytes, to send and to receive.
 */
struct call_state;
typedef void layout_function(struct call_state *state, const void *context);
enum direction {
    TO_SEGSIM = 1,
    FROM_SEGSIM = 2,
    BOTH_WAYS = TO_SEGSIM | FROM_SEGSIM,
};
void call_buffer(struct call_state *state, enum direction direction, const void *bytes,
                 size_t length);

/* `file` is NULL for a call about no device. */
int client_call(const struct open_request *file, struct call call, layout_function *layout,
                const void *context);
/* For a call that has only one buffer. */
int client_call_with(const struct open_request *file, struct call call, enum direction direction,
                     const void *bytes, size_t length);
/* Returns a descriptor, which the caller closes. */
int client_lock_file(const struct open_request *file, enum lock_family family);

/* gpio.c. These too set errno and return -1. */
int gpio_control(const struct open_request *file, struct call call, void *bytes);
ssize_t gpio_read(int descriptor, const struct open_request *file, void *buffer, size_t count);

#endif
