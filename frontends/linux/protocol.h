/*
 * Between the preloaded library and segsim. The library only carries calls across; all that the
 * kernel's drivers would decide is decided in segsim.
 *
 * An open device is a connection to the DEVICES socket, so it follows dup, fork and exec as a real
 * one does, and ends with its last descriptor. Each call is a connection of its own to the CALLS
 * socket, so that threads and processes never read each other's replies.
 */
#ifndef FRONTENDS_LINUX_PROTOCOL_H
#define FRONTENDS_LINUX_PROTOCOL_H

#include <linux/i2c.h>
#include <stdint.h>

/* Names the private folder that holds the two sockets. */
#define FOLDER_VARIABLE "SEGSIM_EXEC_FOLDER"
#define DEVICES_SOCKET "devices"
#define CALLS_SOCKET "calls"
#define PRELOAD_NAME "libsegsim-preload.so"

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
};

/*
 * The first packet on a device's connection, answered by an int32_t errno. Any more are writes that
 * went past the library, as those of a shell's printf do.
 */
struct open_request {
    uint64_t handle; /* the inode of the opener's socket */
    uint32_t kind;
    uint32_t chip_select;
    uint32_t flags;
};

enum call_kind {
    CALL_READ,
    CALL_WRITE,
    CALL_IOCTL,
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
    uint64_t request;
    uint64_t value; /* an ioctl's argument or count, or how much to read */
};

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
