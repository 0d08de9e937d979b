/* The inside of libsegsim-preload.so, which runs in the user's program. */
#ifndef FRONTENDS_LINUX_PRELOAD_H
#define FRONTENDS_LINUX_PRELOAD_H

#include "frontends/linux/protocol.h"

#include <dlfcn.h>
#include <stdbool.h>
#include <stddef.h>
#include <sys/types.h>

#define INTERPOSE __attribute__((visibility("default")))

/* Declares `real`, the function that this one stands in front of. POSIX allows the cast. */
#define FIND_REAL(name)                                                                            \
    static __typeof__(&(name)) real;                                                               \
    if (!real)                                                                                     \
    *(void **)&real = dlsym(RTLD_NEXT, #name)

/* A device that exists for everyone to read and write. */
#define STAND_IN "/dev/null"

struct device_name {
    enum device_kind kind;
    unsigned number; /* an I2C bus, or an SPI chip select */
};

/* preload_paths.c: which device a path leads to, by whatever spelling or link. */
struct device_name device_named(int folder, const char *path);

/* preload_client.c. These set errno and return -1 as the system calls do. */

/* The private folder; "" if this process was not started by segsim. */
const char *client_folder(void);
int client_open(struct device_name device, int flags);
bool client_owns(int descriptor);
ssize_t client_read(int descriptor, void *buffer, size_t count);
ssize_t client_write(int descriptor, const void *buffer, size_t count);
int client_ioctl(int descriptor, unsigned long request, void *argument);

#endif
