/* Stands in front of the C library's ways to read and write an open file. */
#include "frontends/linux/preload/preload.h"

#include <limits.h>
#include <sys/uio.h>
#include <unistd.h>

/* What fortified programs call instead. */
ssize_t __read_chk(int descriptor, void *buffer, size_t count, size_t size);
ssize_t __pread_chk(int descriptor, void *buffer, size_t count, off_t offset, size_t size);
ssize_t __pread64_chk(int descriptor, void *buffer, size_t count, off64_t offset, size_t size);

/* What a call asks for besides its bytes. */
struct manner {
    bool has_offset;
    off64_t offset;
    int flags;
};

#define PLAIN ((struct manner){false, 0, 0})
#define AT_OFFSET ((struct manner){true, offset, 0})
#define WITH_FLAGS ((struct manner){offset != -1, offset, flags})

/* Returns 0 or an errno. i2c-dev ignores an offset, and the others are streams, which have none. */
static int judge(const struct open_request *file, bool reading, struct manner manner)
{
    if (manner.has_offset && manner.offset < 0)
        return EINVAL;
    if (manner.has_offset && file->device.kind != DEVICE_I2C)
        return ESPIPE;
    return allows(file, reading) ? 0 : EBADF;
}

static ssize_t one_buffer(int descriptor, const struct open_request *file, bool reading,
                          const void *buffer, size_t count, struct manner manner)
{
    const int cause = judge(file, reading, manner);
    if (cause)
        return fail(cause);
    if (reading && is_gpio(file->device))
        return gpio_read(descriptor, file, (void *)buffer, count);
    return reading ? client_read(file, (void *)buffer, count) : client_write(file, buffer, count);
}

/* No driver here has vectored functions, so each buffer is a transfer, until one falls short. */
static ssize_t each_buffer(int descriptor, const struct open_request *file, bool reading,
                           const struct iovec *buffers, int count, struct manner manner)
{
    const int cause = judge(file, reading, manner);
    ssize_t total = 0;
    if (cause || count < 0 || count > IOV_MAX)
        return fail(cause ? cause : EINVAL);
    if (count > 0 && !buffers)
        return fail(EFAULT);
    for (int i = 0; i < count; i++) {
        if (buffers[i].iov_len == 0)
            continue;
        if (manner.flags & ~RWF_HIPRI)
            return fail(EOPNOTSUPP);
        const ssize_t moved =
            one_buffer(descriptor, file, reading, buffers[i].iov_base, buffers[i].iov_len, PLAIN);
        if (moved < 0)
            return total ? total : -1;
        total += moved;
        if ((size_t)moved < buffers[i].iov_len)
            break;
    }
    return total;
}

/* A call that does not fit its buffer is left to the C library, which ends the program. */
#define INTERPOSE_TRANSFER(name, parameters, fits, ours, ...)                                      \
    INTERPOSE ssize_t name parameters                                                              \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        struct open_request file;                                                                  \
        return (fits) && client_owns(descriptor, &file) ? (ours) : real(descriptor, __VA_ARGS__);  \
    }

#define READS(manner) one_buffer(descriptor, &file, true, buffer, count, manner)
#define WRITES(manner) one_buffer(descriptor, &file, false, buffer, count, manner)

INTERPOSE_TRANSFER(read, (int descriptor, void *buffer, size_t count), true, READS(PLAIN), buffer,
                   count)
INTERPOSE_TRANSFER(__read_chk, (int descriptor, void *buffer, size_t count, size_t size),
                   count <= size, READS(PLAIN), buffer, count, size)
INTERPOSE_TRANSFER(write, (int descriptor, const void *buffer, size_t count), true, WRITES(PLAIN),
                   buffer, count)

#define INTERPOSE_AT_OFFSET(suffix, type)                                                          \
    INTERPOSE_TRANSFER(pread##suffix, (int descriptor, void *buffer, size_t count, type offset),   \
                       true, READS(AT_OFFSET), buffer, count, offset)                              \
    INTERPOSE_TRANSFER(__pread##suffix##_chk,                                                      \
                       (int descriptor, void *buffer, size_t count, type offset, size_t size),     \
                       count <= size, READS(AT_OFFSET), buffer, count, offset, size)               \
    INTERPOSE_TRANSFER(pwrite##suffix,                                                             \
                       (int descriptor, const void *buffer, size_t count, type offset), true,      \
                       WRITES(AT_OFFSET), buffer, count, offset)

INTERPOSE_AT_OFFSET(, off_t)
INTERPOSE_AT_OFFSET(64, off64_t)

#define VECTOR int descriptor, const struct iovec *buffers, int count
#define INTERPOSE_VECTORED(verb, reading)                                                          \
    INTERPOSE_TRANSFER(verb##v, (VECTOR), true,                                                    \
                       each_buffer(descriptor, &file, reading, buffers, count, PLAIN), buffers,    \
                       count)                                                                      \
    INTERPOSE_TRANSFER(p##verb##v, (VECTOR, off_t offset), true,                                   \
                       each_buffer(descriptor, &file, reading, buffers, count, AT_OFFSET),         \
                       buffers, count, offset)                                                     \
    INTERPOSE_TRANSFER(p##verb##v64, (VECTOR, off64_t offset), true,                               \
                       each_buffer(descriptor, &file, reading, buffers, count, AT_OFFSET),         \
                       buffers, count, offset)                                                     \
    INTERPOSE_TRANSFER(p##verb##v2, (VECTOR, off_t offset, int flags), true,                       \
                       each_buffer(descriptor, &file, reading, buffers, count, WITH_FLAGS),        \
                       buffers, count, offset, flags)                                              \
    INTERPOSE_TRANSFER(p##verb##v64v2, (VECTOR, off64_t offset, int flags), true,                  \
                       each_buffer(descriptor, &file, reading, buffers, count, WITH_FLAGS),        \
                       buffers, count, offset, flags)

INTERPOSE_VECTORED(read, true)
INTERPOSE_VECTORED(write, false)
