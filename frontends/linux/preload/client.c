/* Carries the program's calls to segsim. */
#include "frontends/linux/preload/preload.h"
#include "support/wall_clock.h"

#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <unistd.h>

#define ERRAND_STACK_BYTES 65536

static char folder[FOLDER_SIZE];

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

int close_keeping_errno(int descriptor, int result)
{
    const int cause = errno;
    close(descriptor);
    errno = cause;
    return result;
}

static struct sockaddr_un address_of(const char *name)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    stpcpy(stpcpy(stpcpy(address.sun_path, client_folder()), "/"), name);
    return address;
}

/* With segsim gone, the device is gone. */
static bool connect_to(int connection, const char *name)
{
    const struct sockaddr_un address = address_of(name);
    while (connect(connection, (const struct sockaddr *)&address, sizeof address) != 0)
        if (errno != EINTR)
            return fail(ENODEV), false;
    return true;
}

/* The kernel checks the program's pointers for us, and says EFAULT as the real driver would. */
static bool move(int connection, enum direction direction, const void *bytes, size_t count)
{
    for (size_t done = 0; done < count;) {
        char *rest = (char *)bytes + done;
        const ssize_t moved = direction == FROM_SEGSIM
                                  ? recv(connection, rest, count - done, 0)
                                  : send(connection, rest, count - done, MSG_NOSIGNAL);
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

/*
 * A device's socket has its request for an abstract name, two letters for a byte. So whoever
 * inherits the descriptor knows what it is, without asking segsim.
 */
static bool name_socket(int connection, struct open_request *request)
{
    struct sockaddr_un name = {.sun_family = AF_UNIX};
    struct stat64 status;
    if (fstat64(connection, &status) != 0)
        return false;
    request->handle = status.st_ino;
    uint8_t bytes[sizeof *request];
    memcpy(bytes, request, sizeof bytes);
    for (size_t i = 0; i < sizeof bytes; i++) {
        name.sun_path[1 + 2 * i] = (char)('a' + bytes[i] % 16);
        name.sun_path[2 + 2 * i] = (char)('a' + bytes[i] / 16);
    }
    return bind(connection, (const struct sockaddr *)&name,
                offsetof(struct sockaddr_un, sun_path) + 1 + 2 * sizeof *request) == 0;
}

static bool read_name(int connection, struct open_request *request)
{
    struct sockaddr_un name = {0};
    socklen_t size = sizeof name;
    if (getsockname(connection, (struct sockaddr *)&name, &size) != 0)
        return false;
    for (size_t i = 0; i < sizeof *request; i++)
        ((uint8_t *)request)[i] =
            (uint8_t)(name.sun_path[1 + 2 * i] - 'a' + (name.sun_path[2 + 2 * i] - 'a') * 16);
    return true;
}

/* A file that reads as the chip's `dev` in sysfs does. */
static int open_gpio_number(struct device_name device, int flags)
{
    char text[24];
    const int length = snprintf(text, sizeof text, "%d:%u\n", GPIO_MAJOR, device.bus);
    if ((flags & O_ACCMODE) != O_RDONLY)
        return fail(EACCES);
    const int file = memfd_create("dev", flags & O_CLOEXEC ? MFD_CLOEXEC : 0);
    return file < 0 || pwrite(file, text, (size_t)length, 0) == length
               ? file
               : close_keeping_errno(file, -1);
}

int client_open(struct device_name device, int flags)
{
    if ((flags & O_CREAT) && (flags & O_EXCL))
        return fail(EEXIST);
    if (flags & O_DIRECTORY)
        return fail(ENOTDIR);
    if (device.kind == DEVICE_GPIO_NUMBER)
        return open_gpio_number(device, flags);
    if (device.kind == DEVICE_GPIO_SUBSYSTEM)
        return fail(ENOENT);
    struct open_request request = {.device = device, .flags = (uint32_t)flags};
    int32_t cause = 0;
    const int connection =
        socket(AF_UNIX, SOCK_SEQPACKET | (flags & O_CLOEXEC ? SOCK_CLOEXEC : 0), 0);
    if (connection < 0)
        return -1;
    if (!name_socket(connection, &request) || !connect_to(connection, DEVICES_SOCKET) ||
        !move(connection, TO_SEGSIM, &request, sizeof request) ||
        !move(connection, FROM_SEGSIM, &cause, sizeof cause))
        return close_keeping_errno(connection, -1);
    if (cause)
        return close_keeping_errno(connection, fail(cause));
    /* Only a read of GPIO events heeds either, but the program may ask for them back. */
    fcntl(connection, F_SETFL, flags & (O_NONBLOCK | O_APPEND));
    return connection;
}

bool client_owns(int descriptor, struct open_request *file)
{
    struct sockaddr_un peer = {0};
    socklen_t size = sizeof peer;
    const int cause = errno;
    const bool owned =
        getpeername(descriptor, (struct sockaddr *)&peer, &size) == 0 &&
        peer.sun_family == AF_UNIX &&
        strncmp(peer.sun_path, address_of(DEVICES_SOCKET).sun_path, sizeof peer.sun_path) == 0 &&
        read_name(descriptor, file);
    errno = cause;
    return owned;
}

struct carrier {
    struct call call;
    layout_function *layout;
    const void *context;
    enum {
        COUNTING,
        SENDING,
        RECEIVING
    } stage;
    int connection;
    struct call_reply reply; /* its length is what is still to come */
    int passed;              /* a descriptor that came with it */
    int cause;               /* why the call did not get across, or 0 */
};

void carry(struct carrier *carrier, enum direction direction, const void *bytes, size_t length)
{
    if (carrier->cause)
        return;
    if (carrier->stage == COUNTING) {
        carrier->cause = length > 0 && !bytes ? EFAULT : 0;
        carrier->call.length += direction == TO_SEGSIM ? (uint32_t)length : 0;
        return;
    }
    if (direction != (carrier->stage == SENDING ? TO_SEGSIM : FROM_SEGSIM))
        return;
    if (direction == FROM_SEGSIM) {
        length = length < carrier->reply.length ? length : carrier->reply.length;
        carrier->reply.length -= (uint32_t)length;
    }
    if (!move(carrier->connection, direction, bytes, length))
        carrier->cause = errno;
}

/* Returns 0 or an errno. The reply is too short to come in pieces. */
static int receive_reply(struct carrier *carrier)
{
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof carrier->passed)];
    struct msghdr message = {.msg_iov = &(struct iovec){&carrier->reply, sizeof carrier->reply},
                             .msg_iovlen = 1,
                             .msg_control = control,
                             .msg_controllen = sizeof control};
    ssize_t got = 0;
    do
        got = recvmsg(carrier->connection, &message, MSG_CMSG_CLOEXEC);
    while (got < 0 && errno == EINTR);
    if (got != sizeof carrier->reply)
        return ENODEV;
    if (message.msg_flags & MSG_CTRUNC)
        return EMFILE;
    const struct cmsghdr *header = CMSG_FIRSTHDR(&message);
    if (header)
        memcpy(&carrier->passed, CMSG_DATA(header), sizeof carrier->passed);
    return 0;
}

static void run_stage(struct carrier *carrier, unsigned stage)
{
    carrier->stage = stage;
    if (carrier->layout)
        carrier->layout(carrier, carrier->context);
}

static void converse(struct carrier *carrier)
{
    carrier->connection = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const bool begun = carrier->connection >= 0 && connect_to(carrier->connection, CALLS_SOCKET) &&
                       move(carrier->connection, TO_SEGSIM, &carrier->call, sizeof carrier->call);
    carrier->cause = begun ? 0 : errno;
    run_stage(carrier, SENDING);
    if (!carrier->cause)
        carrier->cause = receive_reply(carrier);
    run_stage(carrier, RECEIVING);
    if (carrier->connection >= 0)
        close(carrier->connection);
}

static int run_errand(void *carrier)
{
    /* All if the kernel can, or the copies might outlive a close() that follows the call. */
    syscall(SYS_close, 0);
#ifdef SYS_close_range
    syscall(SYS_close_range, 0, ~0U, 0);
#endif
    converse(carrier);
    return 0;
}

/*
 * A real device works in a program that has no descriptor left. So the call is then made by a
 * thread with a copy of the descriptor table, in which it can make room. It borrows this thread's
 * errno and the like, so this one sleeps meanwhile, and no handler may run or cancel it.
 */
static void converse_by_errand(struct carrier *carrier)
{
    sigset_t all;
    sigset_t before;
    int cancelling = 0;
    char *stack = mmap(NULL, ERRAND_STACK_BYTES, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
    if (stack == MAP_FAILED)
        return;
    sigfillset(&all);
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancelling);
    sigprocmask(SIG_SETMASK, &all, &before);
    clone(run_errand, stack + ERRAND_STACK_BYTES,
          CLONE_VM | CLONE_SIGHAND | CLONE_THREAD | CLONE_VFORK, carrier);
    sigprocmask(SIG_SETMASK, &before, NULL);
    munmap(stack, ERRAND_STACK_BYTES);
    pthread_setcancelstate(cancelling, NULL);
}

static int result_of(const struct carrier *carrier)
{
    if (carrier->cause)
        return fail(carrier->cause);
    return carrier->reply.result < 0 ? fail(-carrier->reply.result) : carrier->reply.result;
}

static struct call stamped(struct call call, const struct open_request *file)
{
    call.wall_ns = wall_clock_ns();
    call.handle = file ? file->handle : 0;
    return call;
}

int client_call(const struct open_request *file, struct call call, layout_function *layout,
                const void *context)
{
    struct carrier carrier = {.call = stamped(call, file), .layout = layout, .context = context};
    const int cause = errno;
    run_stage(&carrier, COUNTING);
    if (!carrier.cause)
        converse(&carrier);
    if (carrier.cause == EMFILE)
        converse_by_errand(&carrier);
    errno = cause;
    return result_of(&carrier);
}

int client_lock_file(const struct open_request *file, enum lock_family family)
{
    struct carrier carrier = {
        .call = stamped((struct call){.kind = CALL_LOCK_FILE, .value = family}, file)};
    converse(&carrier);
    return result_of(&carrier) < 0 ? -1 : carrier.passed;
}

struct buffer {
    enum direction direction;
    const void *bytes;
    size_t length;
};

static void lay_out_buffer(struct carrier *carrier, const void *context)
{
    const struct buffer *buffer = context;
    carry(carrier, buffer->direction, buffer->bytes, buffer->length);
}

int client_call_with(const struct open_request *file, struct call call, const void *out, void *in,
                     size_t length)
{
    const struct buffer buffer = {out ? TO_SEGSIM : FROM_SEGSIM, out ? out : in, length};
    return client_call(file, call, lay_out_buffer, &buffer);
}

static size_t capped(size_t count)
{
    return count < I2C_MAX_BYTES ? count : I2C_MAX_BYTES;
}

ssize_t client_read(const struct open_request *file, void *buffer, size_t count)
{
    return client_call_with(file, (struct call){.kind = CALL_READ, .value = capped(count)}, NULL,
                            buffer, capped(count));
}

ssize_t client_write(const struct open_request *file, const void *buffer, size_t count)
{
    return client_call_with(file, (struct call){.kind = CALL_WRITE}, buffer, NULL, capped(count));
}
