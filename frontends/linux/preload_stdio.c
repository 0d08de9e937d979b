/* stdio reads and writes from inside the C library, so a device's stream gets functions of ours. */
#include "frontends/linux/preload.h"

#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

size_t __fread_chk(void *buffer, size_t room, size_t size, size_t count, FILE *stream);

static int open_for_stream(struct device_name device, const char *mode)
{
    const int access = strchr(mode, '+') ? O_RDWR : *mode == 'r' ? O_RDONLY : O_WRONLY;
    return client_open(device, access | (strchr(mode, 'e') ? O_CLOEXEC : 0));
}

/* A buffered stream on a real device asks for a page at a time. */
static ssize_t read_stream(void *descriptor, char *buffer, size_t count)
{
    return client_read(*(int *)descriptor, buffer, count < SPI_MAX_BYTES ? count : SPI_MAX_BYTES);
}

static ssize_t write_stream(void *descriptor, const char *buffer, size_t count)
{
    const ssize_t written = client_write(*(int *)descriptor, buffer, count);
    return written < 0 ? 0 : written;
}

static int close_stream(void *descriptor)
{
    const int result = close(*(int *)descriptor);
    free(descriptor);
    return result;
}

static FILE *open_stream(struct device_name device, const char *mode)
{
    const cookie_io_functions_t functions = {read_stream, write_stream, NULL, close_stream};
    int *descriptor = malloc(sizeof *descriptor);
    if (descriptor)
        *descriptor = open_for_stream(device, mode);
    FILE *stream = descriptor && *descriptor >= 0 ? fopencookie(descriptor, mode, functions) : NULL;
    /* Programs need fileno() for their ioctls. */
    if (stream)
        stream->_fileno = *descriptor;
    else
        free(descriptor);
    return stream;
}

#define INTERPOSE_FOPEN(name)                                                                      \
    INTERPOSE FILE *name(const char *path, const char *mode)                                       \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        const struct device_name device = device_named(AT_FDCWD, path);                            \
        return device.kind ? open_stream(device, mode) : real(path, mode);                         \
    }

INTERPOSE_FOPEN(fopen)
INTERPOSE_FOPEN(fopen64)

static FILE *redirect(FILE *stream, struct device_name device, const char *mode)
{
    const int descriptor = stream ? open_for_stream(device, mode) : -1;
    if (descriptor < 0)
        return NULL;
    dup2(descriptor, fileno(stream));
    close(descriptor);
    return stream;
}

#define INTERPOSE_FREOPEN(name)                                                                    \
    INTERPOSE FILE *name(const char *path, const char *mode, FILE *stream)                         \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        const struct device_name device = device_named(AT_FDCWD, path);                            \
        return device.kind ? redirect(real(STAND_IN, mode, stream), device, mode)                  \
                           : real(path, mode, stream);                                             \
    }

INTERPOSE_FREOPEN(freopen)
INTERPOSE_FREOPEN(freopen64)

static bool is_ours(FILE *stream, size_t size)
{
    const int cause = errno;
    const bool ours = size > 0 && client_owns(fileno(stream));
    errno = cause;
    return ours;
}

/* One transfer of the size asked for, also on a stream that was made from a descriptor. */
static size_t read_items(void *buffer, size_t size, size_t count, FILE *stream)
{
    fflush(stream);
    const ssize_t got = client_read(fileno(stream), buffer, size * count);
    stream->_flags |= got < 0 ? _IO_ERR_SEEN : 0;
    return got < 0 ? 0 : (size_t)got / size;
}

#undef fread_unlocked
#define INTERPOSE_FREAD(name)                                                                      \
    INTERPOSE size_t name(void *buffer, size_t size, size_t count, FILE *stream)                   \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        return (is_ours(stream, size) ? read_items : real)(buffer, size, count, stream);           \
    }

INTERPOSE_FREAD(fread)
INTERPOSE_FREAD(fread_unlocked)

INTERPOSE size_t __fread_chk(void *buffer, size_t room, size_t size, size_t count, FILE *stream)
{
    FIND_REAL(__fread_chk);
    return is_ours(stream, size) && count <= room / size ? read_items(buffer, size, count, stream)
                                                         : real(buffer, room, size, count, stream);
}
