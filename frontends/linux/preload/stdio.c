/* stdio reads and writes from inside the C library, so a device's stream gets functions of ours. */
#include "frontends/linux/preload/preload.h"

#include <stdio_ext.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* What fortified programs call instead. */
size_t __fread_chk(void *buffer, size_t room, size_t size, size_t count, FILE *stream);
size_t __fread_unlocked_chk(void *buffer, size_t room, size_t size, size_t count, FILE *stream);
int __dprintf_chk(int descriptor, int level, const char *format, ...);
int __vdprintf_chk(int descriptor, int level, const char *format, va_list arguments);
int __vfprintf_chk(FILE *stream, int level, const char *format, va_list arguments);

struct cookie {
    int descriptor;
    bool closes;
    char buffer[4096]; /* a device's block size, as stdio would choose */
};

static ssize_t read_stream(void *cookie, char *buffer, size_t count)
{
    return read(((struct cookie *)cookie)->descriptor, buffer, count);
}

static ssize_t write_stream(void *cookie, const char *buffer, size_t count)
{
    size_t done = 0;
    while (done < count) {
        const ssize_t written =
            write(((struct cookie *)cookie)->descriptor, buffer + done, count - done);
        if (written <= 0)
            break;
        done += (size_t)written;
    }
    return (ssize_t)done;
}

/* Passes on ESPIPE, which is the only failure of a seek that stdio ignores. */
static int seek_stream(void *cookie, off64_t *offset, int whence)
{
    *offset = lseek64(((struct cookie *)cookie)->descriptor, *offset, whence);
    return *offset < 0 ? -1 : 0;
}

static int close_stream(void *context)
{
    struct cookie *cookie = context;
    const int result = cookie->closes ? close(cookie->descriptor) : 0;
    free(cookie);
    return result;
}

static FILE *make_stream(int descriptor, int flags, bool closes)
{
    const cookie_io_functions_t functions = {read_stream, write_stream, seek_stream, close_stream};
    const int access = flags & O_ACCMODE;
    const char *mode = access == O_RDWR ? "r+" : access == O_RDONLY ? "r" : "w";
    struct cookie *cookie = malloc(sizeof *cookie);
    FILE *stream = cookie ? fopencookie(cookie, mode, functions) : NULL;
    if (!stream) {
        free(cookie);
        return NULL;
    }
    cookie->descriptor = descriptor;
    cookie->closes = closes;
    setvbuf(stream, cookie->buffer, _IOFBF, sizeof cookie->buffer);
    /* Programs need fileno() for their ioctls. */
    stream->_fileno = descriptor;
    /* The C library leaves a pointer here that its own freopen() would crash on. */
    stream->_wide_data = NULL;
    return stream;
}

/* The flags for open(), or -1 with errno. */
static int flags_of(const char *mode)
{
    const size_t length = strcspn(mode, ",");
    if (!*mode || !strchr("rwa", *mode))
        return fail(EINVAL);
    const int access = memchr(mode, '+', length) ? O_RDWR : *mode == 'r' ? O_RDONLY : O_WRONLY;
    return access | (*mode == 'r' ? 0 : O_CREAT) | (memchr(mode, 'x', length) ? O_EXCL : 0) |
           (memchr(mode, 'e', length) ? O_CLOEXEC : 0);
}

static int open_for_stream(struct device_name device, const char *mode)
{
    const int flags = flags_of(mode);
    return flags < 0 ? -1 : client_open(device, flags);
}

static FILE *open_stream(struct device_name device, const char *mode)
{
    const int descriptor = open_for_stream(device, mode);
    FILE *stream = descriptor < 0 ? NULL : make_stream(descriptor, flags_of(mode), true);
    if (descriptor >= 0 && !stream)
        close_keeping_errno(descriptor, 0);
    return stream;
}

static FILE *stream_of_file(int descriptor, const struct open_request *file, const char *mode)
{
    const int flags = flags_of(mode);
    const int access = (int)(file->flags & O_ACCMODE);
    if (flags < 0 || (access != O_RDWR && access != (flags & O_ACCMODE)))
        return fail(EINVAL), NULL;
    return make_stream(descriptor, flags, true);
}

INTERPOSE_BY_DESCRIPTOR(FILE *, fdopen, (int descriptor, const char *mode), true,
                        stream_of_file(descriptor, &file, mode), mode)

static FILE *redirect(FILE *stream, struct device_name device, const char *mode)
{
    const int descriptor = stream ? open_for_stream(device, mode) : -1;
    if (descriptor < 0)
        return NULL;
    dup2(descriptor, fileno(stream));
    close(descriptor);
    return stream;
}

#define INTERPOSE_FOPEN(suffix)                                                                    \
    INTERPOSE_BY_PATH(FILE *, fopen##suffix, (const char *path, const char *mode), AT_FDCWD,       \
                      open_stream(device, mode), path, mode)                                       \
    INTERPOSE_BY_PATH(FILE *, freopen##suffix, (const char *path, const char *mode, FILE *stream), \
                      AT_FDCWD, redirect(real(SUBSTITUTE_PATH, mode, stream), device, mode), path, \
                      mode, stream)

INTERPOSE_FOPEN()
INTERPOSE_FOPEN(64)

INTERPOSE int __vdprintf_chk(int descriptor, int level, const char *format, va_list arguments)
{
    FIND_REAL(__vdprintf_chk);
    struct open_request file;
    if (!client_owns(descriptor, &file))
        return real(descriptor, level, format, arguments);
    FILE *stream = make_stream(descriptor, O_WRONLY, false);
    if (!stream)
        return -1;
    const int length = __vfprintf_chk(stream, level, format, arguments);
    return fclose(stream) == 0 ? length : -1;
}

/* At level 0 the fortified function checks nothing. */
INTERPOSE int vdprintf(int descriptor, const char *format, va_list arguments)
{
    return __vdprintf_chk(descriptor, 0, format, arguments);
}

#define INTERPOSE_DPRINTF(name, parameters, level)                                                 \
    INTERPOSE int name parameters                                                                  \
    {                                                                                              \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        const int length = __vdprintf_chk(descriptor, level, format, arguments);                   \
        va_end(arguments);                                                                         \
        return length;                                                                             \
    }

INTERPOSE_DPRINTF(dprintf, (int descriptor, const char *format, ...), 0)
INTERPOSE_DPRINTF(__dprintf_chk, (int descriptor, int level, const char *format, ...), level)

static bool reads_a_device(FILE *stream)
{
    struct open_request file;
    const int cause = errno;
    const bool ours = __freadable(stream) && client_owns(fileno(stream), &file);
    errno = cause;
    return ours;
}

#undef fread_unlocked

static size_t read_through_buffer(char *buffer, size_t count, FILE *stream)
{
    FIND_REAL(fread_unlocked);
    return real(buffer, 1, count, stream);
}

static size_t read_past_buffer(char *buffer, size_t count, FILE *stream)
{
    size_t done = 0;
    while (done < count && !ferror_unlocked(stream)) {
        const ssize_t got = read(fileno(stream), buffer + done, count - done);
        stream->_flags |= got > 0 ? 0 : _IO_ERR_SEEN;
        done += got > 0 ? (size_t)got : 0;
    }
    return done;
}

/*
 * As stdio reads a file: what its buffer holds, then whole blocks in one transfer, then the rest
 * through the buffer. Left alone it would read an unbuffered stream of ours byte by byte.
 */
static size_t read_bytes(char *buffer, size_t count, FILE *stream)
{
    const size_t held = (size_t)(stream->_IO_read_end - stream->_IO_read_ptr);
    const size_t block = __fbufsize(stream) ? __fbufsize(stream) : 1;
    size_t done = read_through_buffer(buffer, held < count ? held : count, stream);
    done += read_past_buffer(buffer + done, (count - done) / block * block, stream);
    if (!ferror_unlocked(stream))
        done += read_through_buffer(buffer + done, count - done, stream);
    /* A device has no end. This is a stream such as stdin, which has read the bare socket. */
    if (feof_unlocked(stream)) {
        stream->_flags &= ~_IO_EOF_SEEN;
        done += read_past_buffer(buffer + done, count - done, stream);
    }
    return done;
}

static size_t read_items(void *buffer, size_t size, size_t count, FILE *stream)
{
    flockfile(stream);
    if (__fpending(stream) > 0)
        fflush(stream);
    /* An earlier failure stays on record, but does not stop this read. */
    const int failed_before = stream->_flags & _IO_ERR_SEEN;
    stream->_flags &= ~_IO_ERR_SEEN;
    const size_t done = read_bytes(buffer, size * count, stream);
    stream->_flags |= failed_before;
    funlockfile(stream);
    return done / size;
}

#define INTERPOSE_FREAD(name)                                                                      \
    INTERPOSE size_t name(void *buffer, size_t size, size_t count, FILE *stream)                   \
    {                                                                                              \
        FIND_REAL(name);                                                                           \
        return (size > 0 && reads_a_device(stream) ? read_items : real)(buffer, size, count,       \
                                                                        stream);                   \
    }                                                                                              \
    INTERPOSE size_t __##name##_chk(void *buffer, size_t room, size_t size, size_t count,          \
                                    FILE *stream)                                                  \
    {                                                                                              \
        FIND_REAL(__##name##_chk);                                                                 \
        return size > 0 && count <= room / size ? name(buffer, size, count, stream)                \
                                                : real(buffer, room, size, count, stream);         \
    }

INTERPOSE_FREAD(fread)
INTERPOSE_FREAD(fread_unlocked)
