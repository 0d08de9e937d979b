/* Wraps the C library's functions that read and write an open file. */
#include "frontends/linux/preload/preload.h"

#include <limits.h>
#include <sys/uio.h>
#include <unistd.h>

/* What fortified programs call instead. */
ssize_t __read_chk(int descriptor, void *buffer, size_t count, size_t size);
ssize_t __pread_chk(int descriptor, void *buffer, size_t count, off_t offset, size_t size);
ssize_t __pread64_chk(int descriptor, void *buffer, size_t count, off64_t offset, size_t size);

/* The offset and the flags of pread(), preadv2() and the like. */
struct io_options {
    bool has_offset;
    off64_t offset;
    int flags;
};

#define READING true
#define WRITING false
#define PLAIN ((struct io_options){false, 0, 0})
#define AT_OFFSET ((struct io_options){true, offset, 0})
#define WITH_FLAGS ((struct io_options){offset != -1, offset, flags})

/* Returns 0 or an errno. i2c-dev ignores an offset, and the others are streams, which have none. */
static int check_access(const struct open_request *file, bool reading, struct io_options options)
{
    if (options.has_offset && options.offset < 0)
        return EINVAL;
    if (options.has_offset && file->device.kind != DEVICE_I2C)
        return ESPIPE;
    return allows(file, reading) ? 0 : EBADF;
}

static ssize_t one_buffer(int descriptor, const struct open_request *file, bool reading,
                          const void *buffer, size_t count, struct io_options options)
{
    const int cause = check_access(file, reading, options);
    if (cause)
        return fail(cause);
    if (reading && is_gpio(file->device))
        return gpio_read(descriptor, file, (void *)buffer, count);
    const size_t length = count < I2C_MAX_BYTES ? count : I2C_MAX_BYTES;
    const struct call call = {.kind = reading ? CALL_READ : CALL_WRITE, .value = length};
    return client_call_with(file, call, reading ? FROM_SEGSIM : TO_SEGSIM, buffer, length);
}

/* No driver here has vectored functions, so each buffer is a transfer, until one falls short. */
static ssize_t each_buffer(int descriptor, const struct open_request *file, bool reading,
                           const struct iovec *buffers, int count, struct io_options options)
{
    const int cause = check_access(file, reading, options);
    ssize_t total = 0;
    if (cause || count < 0 || count > IOV_MAX)
        return fail(cause ? cause : EINVAL);
    if (count > 0 && !buffers)
        return fail(EFAULT);
    for (int i = 0; i < count; i++) {
        if (buffers[i].iov_len == 0)
            continue;
        if (options.flags & ~RWF_HIPRI)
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

/* A fortified call that overflows its buffer is left to the C library, which ends the program. */
#define INTERPOSE_BUFFER(name, parameters, fits, reading, options, ...)                            \
    INTERPOSE_BY_DESCRIPTOR(ssize_t, name, parameters, fits,                                       \
                            one_buffer(descriptor, &file, reading, buffer, count, options),        \
                            __VA_ARGS__)

#define INTO int descriptor, void *buffer, size_t count
#define FROM int descriptor, const void *buffer, size_t count

INTERPOSE_BUFFER(read, (INTO), true, READING, PLAIN, buffer, count)
INTERPOSE_BUFFER(__read_chk, (INTO, size_t size), count <= size, READING, PLAIN, buffer, count,
                 size)
INTERPOSE_BUFFER(write, (FROM), true, WRITING, PLAIN, buffer, count)

#define INTERPOSE_AT_OFFSET(suffix, type)                                                          \
    INTERPOSE_BUFFER(pread##suffix, (INTO, type offset), true, READING, AT_OFFSET, buffer, count,  \
                     offset)                                                                       \
    INTERPOSE_BUFFER(__pread##suffix##_chk, (INTO, type offset, size_t size), count <= size,       \
                     READING, AT_OFFSET, buffer, count, offset, size)                              \
    INTERPOSE_BUFFER(pwrite##suffix, (FROM, type offset), true, WRITING, AT_OFFSET, buffer, count, \
                     offset)

INTERPOSE_AT_OFFSET(, off_t)
INTERPOSE_AT_OFFSET(64, off64_t)

#define INTERPOSE_VECTOR(name, parameters, reading, options, ...)                                  \
    INTERPOSE_BY_DESCRIPTOR(ssize_t, name, parameters, true,                                       \
                            each_buffer(descriptor, &file, reading, buffers, count, options),      \
                            __VA_ARGS__)

#define VECTOR int descriptor, const struct iovec *buffers, int count
#define INTERPOSE_VECTORED(verb, reading)                                                          \
    INTERPOSE_VECTOR(verb##v, (VECTOR), reading, PLAIN, buffers, count)                            \
    INTERPOSE_VECTOR(p##verb##v, (VECTOR, off_t offset), reading, AT_OFFSET, buffers, count,       \
                     offset)                                                                       \
    INTERPOSE_VECTOR(p##verb##v64, (VECTOR, off64_t offset), reading, AT_OFFSET, buffers, count,   \
                     offset)                                                                       \
    INTERPOSE_VECTOR(p##verb##v2, (VECTOR, off_t offset, int flags), reading, WITH_FLAGS, buffers, \
                     count, offset, flags)                                                         \
    INTERPOSE_VECTOR(p##verb##v64v2, (VECTOR, off64_t offset, int flags), reading, WITH_FLAGS,     \
                     buffers, count, offset, flags)

INTERPOSE_VECTORED(read, READING)
INTERPOSE_VECTORED(write, WRITING)
