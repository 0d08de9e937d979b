/* Stands in front of the C library's ways to use an open file. */
#include "frontends/linux/preload.h"

#include <stdarg.h>
#include <sys/ioctl.h>
#include <sys/uio.h>
#include <unistd.h>

/* What fortified programs call instead of read(). */
ssize_t __read_chk(int descriptor, void *buffer, size_t count, size_t size);

#define INTERPOSE_TRANSFER(name, parameters, ours, ...)                                            \
    INTERPOSE ssize_t name parameters                                                              \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        return client_owns(descriptor) ? ours(descriptor, buffer, count)                           \
                                       : real(descriptor, __VA_ARGS__);                            \
    }

/* Neither driver has vectored functions, so each buffer is a transfer of its own. */
static ssize_t each_buffer(int descriptor, const struct iovec *buffers, int count, bool reading)
{
    ssize_t total = 0;
    for (const struct iovec *part = buffers; part < buffers + count; part++) {
        const ssize_t moved = part->iov_len == 0 ? 0
                              : reading ? client_read(descriptor, part->iov_base, part->iov_len)
                                        : client_write(descriptor, part->iov_base, part->iov_len);
        if (moved < 0)
            return total ? total : -1;
        total += moved;
    }
    return total;
}

static ssize_t read_each(int descriptor, const struct iovec *buffers, int count)
{
    return each_buffer(descriptor, buffers, count, true);
}

static ssize_t write_each(int descriptor, const struct iovec *buffers, int count)
{
    return each_buffer(descriptor, buffers, count, false);
}

INTERPOSE_TRANSFER(read, (int descriptor, void *buffer, size_t count), client_read, buffer, count)
INTERPOSE_TRANSFER(__read_chk, (int descriptor, void *buffer, size_t count, size_t size),
                   client_read, buffer, count, size)
INTERPOSE_TRANSFER(pread, (int descriptor, void *buffer, size_t count, off_t offset), client_read,
                   buffer, count, offset)
INTERPOSE_TRANSFER(pread64, (int descriptor, void *buffer, size_t count, off64_t offset),
                   client_read, buffer, count, offset)
INTERPOSE_TRANSFER(readv, (int descriptor, const struct iovec *buffer, int count), read_each,
                   buffer, count)
INTERPOSE_TRANSFER(write, (int descriptor, const void *buffer, size_t count), client_write, buffer,
                   count)
INTERPOSE_TRANSFER(pwrite, (int descriptor, const void *buffer, size_t count, off_t offset),
                   client_write, buffer, count, offset)
INTERPOSE_TRANSFER(pwrite64, (int descriptor, const void *buffer, size_t count, off64_t offset),
                   client_write, buffer, count, offset)
INTERPOSE_TRANSFER(writev, (int descriptor, const struct iovec *buffer, int count), write_each,
                   buffer, count)

INTERPOSE int ioctl(int descriptor, unsigned long request, ...)
{
    FIND_REAL(ioctl);
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);
    const bool of_any_file = request == FIOCLEX || request == FIONCLEX || request == FIONBIO;
    return !of_any_file && client_owns(descriptor) ? client_ioctl(descriptor, request, argument)
                                                   : real(descriptor, request, argument);
}
