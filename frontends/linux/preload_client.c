/* Carries the program's calls to segsim. It uses no heap, since a call may come from anywhere. */
#include "frontends/linux/preload.h"
#include "support/wall_clock.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/spi/spidev.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

static char folder[sizeof(struct sockaddr_un) - 16];

/* At load time, before the program can clear its environment. */
__attribute__((constructor)) static void remember_folder(void)
{
    const char *value = getenv(FOLDER_VARIABLE);
    if (value && strlen(value) < sizeof folder)
        memcpy(folder, value, strlen(value) + 1);
}

const char *client_folder(void)
{
    /* Another library's constructor may come first. */
    if (!*folder)
        remember_folder();
    return folder;
}

static int fail(int cause)
{
    errno = cause;
    return -1;
}

static struct sockaddr_un address_of(const char *name)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s/%s", client_folder(), name);
    return address;
}

/* With segsim gone, the device is gone. */
static int connect_to(const char *name, int type)
{
    const struct sockaddr_un address = address_of(name);
    const int connection = socket(AF_UNIX, type, 0);
    int result = -1;
    if (connection < 0)
        return -1;
    do
        result = connect(connection, (const struct sockaddr *)&address, sizeof address);
    while (result != 0 && errno == EINTR);
    if (result == 0)
        return connection;
    close(connection);
    return fail(ENODEV);
}

/* The kernel checks the program's pointers for us, and says EFAULT as the real driver would. */
static bool move(int connection, const void *out, void *in, size_t count)
{
    for (size_t done = 0; done < count;) {
        const ssize_t moved =
            in ? recv(connection, (char *)in + done, count - done, 0)
               : send(connection, (const char *)out + done, count - done, MSG_NOSIGNAL);
        if (moved < 0 && errno == EINTR)
            continue;
        if (moved <= 0) {
            errno = moved < 0 && errno == EFAULT ? EFAULT : ENODEV;
            return false;
        }
        done += (size_t)moved;
    }
    return true;
}

static uint64_t handle_of(int descriptor)
{
    struct stat status;
    return fstatat(descriptor, "", &status, AT_EMPTY_PATH) == 0 ? status.st_ino : 0;
}

static int close_keeping_errno(int descriptor, int result)
{
    const int cause = errno;
    close(descriptor);
    errno = cause;
    return result;
}

int client_open(struct device_name device, int flags)
{
    if ((flags & O_CREAT) && (flags & O_EXCL))
        return fail(EEXIST);
    if (flags & O_DIRECTORY)
        return fail(ENOTDIR);
    const int connection =
        connect_to(DEVICES_SOCKET, SOCK_SEQPACKET | (flags & O_CLOEXEC ? SOCK_CLOEXEC : 0));
    if (connection < 0)
        return -1;
    struct open_request request;
    int32_t cause = 0;
    memset(&request, 0, sizeof request);
    request.handle = handle_of(connection);
    request.kind = device.kind;
    request.chip_select = device.number;
    request.flags = (uint32_t)flags;
    if (!move(connection, &request, NULL, sizeof request) ||
        !move(connection, NULL, &cause, sizeof cause))
        return close_keeping_errno(connection, -1);
    return cause ? close_keeping_errno(connection, fail(cause)) : connection;
}

bool client_owns(int descriptor)
{
    struct sockaddr_un peer = {0};
    socklen_t size = sizeof peer;
    const int cause = errno;
    const bool connected = getpeername(descriptor, (struct sockaddr *)&peer, &size) == 0;
    errno = cause;
    if (!connected || peer.sun_family != AF_UNIX)
        return false;
    const struct sockaddr_un ours = address_of(DEVICES_SOCKET);
    return strncmp(peer.sun_path, ours.sun_path, sizeof ours.sun_path) == 0;
}

/* A call's bytes lie scattered over the program's own buffers. */
struct scatter {
    size_t count;
    struct {
        const void *out;
        void *in;
        size_t length;
    } parts[2 * 512 + 1];
};

static void add_out(struct scatter *scatter, const void *bytes, size_t length)
{
    scatter->parts[scatter->count].out = bytes;
    scatter->parts[scatter->count].in = NULL;
    scatter->parts[scatter->count++].length = length;
}

static void add_in(struct scatter *scatter, void *bytes, size_t length)
{
    add_out(scatter, NULL, length);
    scatter->parts[scatter->count - 1].in = bytes;
}

static int make_call(int descriptor, struct call call, const struct scatter *scatter)
{
    struct call_reply reply = {0};
    call.wall_ns = wall_clock_ns();
    call.handle = handle_of(descriptor);
    for (size_t i = 0; i < scatter->count; i++) {
        if (scatter->parts[i].length && !scatter->parts[i].out && !scatter->parts[i].in)
            return fail(EFAULT);
        call.length += scatter->parts[i].out ? (uint32_t)scatter->parts[i].length : 0;
    }
    const int connection = connect_to(CALLS_SOCKET, SOCK_STREAM | SOCK_CLOEXEC);
    if (connection < 0)
        return -1;
    bool good = move(connection, &call, NULL, sizeof call);
    for (size_t i = 0; good && i < scatter->count; i++)
        good = !scatter->parts[i].out ||
               move(connection, scatter->parts[i].out, NULL, scatter->parts[i].length);
    good = good && move(connection, NULL, &reply, sizeof reply);
    for (size_t i = 0; good && i < scatter->count && reply.length > 0; i++) {
        const size_t length =
            scatter->parts[i].length < reply.length ? scatter->parts[i].length : reply.length;
        good = !scatter->parts[i].in || move(connection, NULL, scatter->parts[i].in, length);
        reply.length -= scatter->parts[i].in ? (uint32_t)length : 0;
    }
    return close_keeping_errno(connection, !good              ? -1
                                           : reply.result < 0 ? fail(-reply.result)
                                                              : reply.result);
}

static int call_with(int descriptor, struct call call, const void *out, void *in, size_t length)
{
    struct scatter scatter;
    scatter.count = 0;
    if (!out && !in && length > 0)
        return fail(EFAULT);
    if (out)
        add_out(&scatter, out, length);
    if (in)
        add_in(&scatter, in, length);
    return make_call(descriptor, call, &scatter);
}

static size_t capped(size_t count)
{
    return count < I2C_MAX_BYTES ? count : I2C_MAX_BYTES;
}

ssize_t client_read(int descriptor, void *buffer, size_t count)
{
    return call_with(descriptor, (struct call){.kind = CALL_READ, .value = capped(count)}, NULL,
                     buffer, capped(count));
}

ssize_t client_write(int descriptor, const void *buffer, size_t count)
{
    return call_with(descriptor, (struct call){.kind = CALL_WRITE}, buffer, NULL, capped(count));
}

static int call_rdwr(int descriptor, struct call call, const struct i2c_rdwr_ioctl_data *data)
{
    struct scatter scatter;
    scatter.count = 0;
    if (!data->msgs || data->nmsgs == 0 || data->nmsgs > I2C_MAX_MESSAGES)
        return fail(EINVAL);
    call.value = data->nmsgs;
    add_out(&scatter, data->msgs, data->nmsgs * sizeof *data->msgs);
    for (const struct i2c_msg *message = data->msgs; message < data->msgs + data->nmsgs;
         message++) {
        if (message->len > I2C_MAX_BYTES)
            return fail(EINVAL);
        if (message->flags & I2C_M_RD)
            add_in(&scatter, message->buf, message->len);
        else
            add_out(&scatter, message->buf, message->len);
    }
    return make_call(descriptor, call, &scatter);
}

/* Only as much of the caller's data is touched as the kernel would touch. */
static int call_smbus(int descriptor, struct call call, const struct i2c_smbus_ioctl_data *data)
{
    struct smbus_call smbus;
    const bool is_write = data->read_write == I2C_SMBUS_WRITE;
    const bool bare = data->size == I2C_SMBUS_QUICK || (data->size == I2C_SMBUS_BYTE && is_write);
    const size_t length = bare                                ? 0
                          : data->size <= I2C_SMBUS_BYTE_DATA ? 1
                          : data->size <= I2C_SMBUS_PROC_CALL ? 2
                                                              : sizeof smbus.data;
    struct scatter scatter;
    if (!bare && !data->data)
        return fail(EINVAL);
    memset(&smbus, 0, sizeof smbus);
    smbus.size = data->size;
    smbus.read_write = data->read_write;
    smbus.command = data->command;
    if (!bare)
        memcpy(&smbus.data, data->data, length);
    scatter.count = 0;
    add_out(&scatter, &smbus, sizeof smbus);
    add_in(&scatter, data->data, length);
    return make_call(descriptor, call, &scatter);
}

static void *pointer_in(uint64_t field)
{
    const uintptr_t address = (uintptr_t)field;
    void *pointer = NULL;
    memcpy(&pointer, &address, sizeof pointer);
    return pointer;
}

static int call_spi_message(int descriptor, struct call call,
                            const struct spi_ioc_transfer *transfers)
{
    struct scatter scatter;
    uint64_t total = 0;
    scatter.count = 0;
    if (_IOC_SIZE(call.request) % sizeof *transfers)
        return fail(EINVAL);
    call.value = _IOC_SIZE(call.request) / sizeof *transfers;
    add_out(&scatter, transfers, _IOC_SIZE(call.request));
    for (const struct spi_ioc_transfer *transfer = transfers; transfer < transfers + call.value;
         transfer++) {
        total += transfer->len;
        if (total > (uint64_t)2 * SPI_MAX_BYTES)
            return fail(EMSGSIZE);
        if (transfer->tx_buf)
            add_out(&scatter, pointer_in(transfer->tx_buf), transfer->len);
        if (transfer->rx_buf)
            add_in(&scatter, pointer_in(transfer->rx_buf), transfer->len);
    }
    return make_call(descriptor, call, &scatter);
}

int client_ioctl(int descriptor, unsigned long request, void *argument)
{
    /* The kernel takes 32 bits, whatever sign the caller's int had. */
    const struct call call = {
        .kind = CALL_IOCTL, .request = (uint32_t)request, .value = (uintptr_t)argument};
    const bool is_spi = _IOC_TYPE(call.request) == SPI_IOC_MAGIC;
    const bool reads = _IOC_DIR(call.request) & _IOC_READ;
    if (call.request != I2C_RDWR && call.request != I2C_SMBUS && call.request != I2C_FUNCS &&
        !is_spi)
        return call_with(descriptor, call, NULL, NULL, 0);
    if (!argument)
        return fail(EFAULT);
    if (call.request == I2C_RDWR)
        return call_rdwr(descriptor, call, argument);
    if (call.request == I2C_SMBUS)
        return call_smbus(descriptor, call, argument);
    if (call.request == I2C_FUNCS)
        return call_with(descriptor, call, NULL, argument, sizeof(unsigned long));
    if (_IOC_NR(call.request) == 0 && !reads)
        return call_spi_message(descriptor, call, argument);
    return call_with(descriptor, call, reads ? NULL : argument, reads ? argument : NULL,
                     _IOC_SIZE(call.request));
}
