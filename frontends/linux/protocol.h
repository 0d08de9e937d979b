/*
 * The protocol between the preloaded library and segsim. The library does what the kernel does for
 * any file, and sends the rest to segsim, which does what the kernel's drivers would.
 *
 * An open device is a connection to the DEVICES socket, so it follows dup, fork and exec as a real
 * one does, and ends with its last descriptor. Each call is a connection of its own to the CALLS
 * socket, so that threads and processes never read each other's replies.
 */
#ifndef FRONTENDS_LINUX_PROTOCOL_H
#define FRONTENDS_LINUX_PROTOCOL_H

#include <fcntl.h>
#include <linux/i2c.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>

/* Names the private folder that holds the two sockets. */
#define FOLDER_VARIABLE "SEGSIM_EXEC_FOLDER"
#define DEVICES_SOCKET "devices"
#define CALLS_SOCKET "calls"
#define PRELOAD_NAME "libsegsim-preload.so"

enum {
    FOLDER_SIZE = 80,
    LOCK_PATH_SIZE = FOLDER_SIZE + 48,
};

/* The path of a file in the private folder, as the address of a socket. */
static inline struct sockaddr_un folder_entry(const char *folder, const char *name)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    stpcpy(stpcpy(stpcpy(address.sun_path, folder), "/"), name);
    return address;
}

/* The kernel's limits. */
enum {
    I2C_MAX_BYTES = 8192,
    I2C_MAX_MESSAGES = 42,
    SPI_MAX_BYTES = 4096,
    CALL_MAX_BYTES = I2C_MAX_MESSAGES * (I2C_MAX_BYTES + 64),
};

enum device_kind {
    DEVICE_NONE,
    DEVICE_I2C,
    DEVICE_SPI,
    DEVICE_GPIO,
    /* The library opens one for each request for lines, and names it in the request. */
    DEVICE_GPIO_LINES,
    /* What libgpiod looks up in sysfs to know a chip. The library answers for these itself. */
    DEVICE_GPIO_NUMBER,
    DEVICE_GPIO_SUBSYSTEM,
};

struct device_name {
    uint32_t kind;
    uint32_t bus, chip_select;
};

static inline bool is_gpio(struct device_name device)
{
    return device.kind == DEVICE_GPIO || device.kind == DEVICE_GPIO_LINES;
}

/*
 * The first packet on a device's connection, answered by an int32_t errno. Any further packets are
 * writes that bypassed the library, as those of a shell's printf do.
 */
struct open_request {
    uint64_t handle; /* the inode of the opener's socket */
    struct device_name device;
    uint32_t flags;
};

static inline bool allows(const struct open_request *file, bool reading)
{
    const uint32_t access = file->flags & (O_ACCMODE | O_PATH);
    return access == O_RDWR || access == (reading ? O_RDONLY : O_WRONLY);
}

/*
 * Each open of a device is a separate socket, so locks on them would never conflict. They are taken
 * on files in the private folder instead. Each family of locks has its own file, since closing any
 * descriptor of a file ends a process's record locks on it.
 */
enum lock_family {
    LOCKS_FLOCK,
    LOCKS_RECORD,
    LOCK_FAMILIES,
};

static inline void lock_path(char path[LOCK_PATH_SIZE], const char *folder,
                             struct device_name device, enum lock_family family)
{
    snprintf(path, LOCK_PATH_SIZE, "%s/lock-%x-%x-%x-%x", folder, device.kind, device.bus,
             device.chip_select, (unsigned)family);
}

/* Opens it with the device's own access mode, which decides what locks may be taken. */
static inline int open_lock_file(const char *path, const struct open_request *file)
{
    return open(path, (int)(file->flags & O_ACCMODE) | O_CREAT | O_CLOEXEC, 0600);
}

enum call_kind {
    CALL_READ,
    CALL_WRITE,
    CALL_IOCTL,
    /* Answered with a descriptor of the lock file of family `value`, open as long as the device. */
    CALL_LOCK_FILE,
    /* A child is about to start a program. Its name follows, and `value` is its enum bypass. */
    CALL_BYPASS,
};

/*
 * Followed by `length` bytes. For I2C_RDWR and SPI_IOC_MESSAGE those are the kernel's structs and
 * then all that is to be written, and the reply has all that was read.
 */
struct call {
    uint64_t handle;
    int64_t wall_ns; /* CLOCK_MONOTONIC, when the program made it */
    uint32_t kind;
    uint32_t length;
    uint64_t request; /* of an ioctl; for a read of GPIO events, 1 if it took the wake-up byte */
    uint64_t value;   /* an ioctl's argument, count or new file, or how much to read */
};

/* Whether a message's buffer is among those bytes. With I2C_M_RECV_LEN it goes both ways. */
static inline bool is_sent(const struct i2c_msg *message)
{
    return !(message->flags & I2C_M_RD) || (message->flags & I2C_M_RECV_LEN);
}

/* Followed by `length` bytes. */
struct call_reply {
    int32_t result; /* or minus an errno */
    uint32_t length;
};

struct smbus_call {
    uint32_t size;
    uint8_t read_write, command;
    union i2c_smbus_data data;
};

#endif
