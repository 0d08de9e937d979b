/* Sends the program's calls to segsim, and receives the replies. */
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
#include <unistd.h>

#define HELPER_STACK_BYTES 65536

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

/* If segsim has ended, the call fails as it would on a device that was unplugged. */
static bool connect_to(int connection, const char *name)
{
    const struct sockaddr_un address = folder_entry(client_folder(), name);
    while (connect(connection, (const struct sockaddr *)&address, sizeof address) != 0)
        if (errno != EINTR)
            return fail(ENODEV), false;
    return true;
}

/* The kernel checks the program's pointers for us, and says EFAULT as the real driver would. */
static bool move_bytes(int connection, enum direction direction, const void *bytes, size_t count)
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
 * A device's socket is bound to an abstract name that encodes its open_request, two letters for a
 * byte. So a process that inherits the descriptor can identify it without asking segsim.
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
        !move_bytes(connection, TO_SEGSIM, &request, sizeof request) ||
        !move_bytes(connection, FROM_SEGSIM, &cause, sizeof cause))
        return close_keeping_errno(connection, -1);
    if (cause)
        return close_keeping_errno(connection, fail(cause));
    /* Only O_NONBLOCK on GPIO events has an effect, but F_GETFL must return both flags. */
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
        strncmp(peer.sun_path, folder_entry(client_folder(), DEVICES_SOCKET).sun_path,
                sizeof peer.sun_path) == 0 &&
        read_name(descriptor, file);
    errno = cause;
    return owned;
}

struct call_state {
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
    int cause;               /* the errno of a failure to reach segsim, or 0 */
};

void call_buffer(struct call_state *state, enum direction direction, const void *bytes,
                 size_t length)
{
    if (state->cause)
        return;
    if (state->stage == COUNTING) {
        state->cause = length > 0 && !bytes ? EFAULT : 0;
        state->call.length += direction & TO_SEGSIM ? (uint32_t)length : 0;
        return;
    }
    const enum direction current = state->stage == SENDING ? TO_SEGSIM : FROM_SEGSIM;
    if (!(direction & current))
        return;
    if (current == FROM_SEGSIM) {
        length = length < state->reply.length ? length : state->reply.length;
        state->reply.length -= (uint32_t)length;
    }
    if (!move_bytes(state->connection, current, bytes, length))
        state->cause = errno;
}

/* Returns 0 or an errno. The reply is too short to come in pieces. */
static int receive_reply(struct call_state *state)
{
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof state->passed)];
    struct msghdr message = {.msg_iov = &(struct iovec){&state->reply, sizeof state->reply},
                             .msg_iovlen = 1,
                             .msg_control = control,
                             .msg_controllen = sizeof control};
    ssize_t got = 0;
    do
        got = recvmsg(state->connection, &message, MSG_CMSG_CLOEXEC);
    while (got < 0 && errno == EINTR);
    if (got != sizeof state->reply)
        return ENODEV;
    if (message.msg_flags & MSG_CTRUNC)
        return EMFILE;
    const struct cmsghdr *header = CMSG_FIRSTHDR(&message);
    if (header)
        memcpy(&state->passed, CMSG_DATA(header), sizeof state->passed);
    return 0;
}

static void run_stage(struct call_state *state, unsigned stage)
{
    state->stage = stage;
    if (state->layout)
        state->layout(state, state->context);
}

static void exchange(struct call_state *state)
{
    state->connection = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    const bool begun = state->connection >= 0 && connect_to(state->connection, CALLS_SOCKET) &&
                       move_bytes(state->connection, TO_SEGSIM, &state->call, sizeof state->call);
    state->cause = begun ? 0 : errno;
    run_stage(state, SENDING);
    if (!state->cause)
        state->cause = receive_reply(state);
    run_stage(state, RECEIVING);
    if (state->connection >= 0)
        close(state->connection);
}

static int run_helper_thread(void *state)
{
    /*
     * Frees a descriptor in this thread's copy of the table. Where the kernel can, it closes them
     * all, so that no copy keeps a file open after the program's next close().
     */
    syscall(SYS_close, 0);
#ifdef SYS_close_range
    syscall(SYS_close_range, 0, ~0U, 0);
#endif
    exchange(state);
    return 0;
}

/*
 * A real device still works when the program has no free descriptor, but our call needs one. So a
 * helper thread makes it, with its own copy of the descriptor table. The helper shares this
 * thread's errno and other thread-local data, so this thread sleeps until it ends, with signals and
 * cancellation blocked.
 */
static void exchange_in_helper_thread(struct call_state *state)
{
    sigset_t all;
    sigset_t before;
    int cancelling = 0;
    char *stack = mmap(NULL, HELPER_STACK_BYTES, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_STACK, -1, 0);
    if (stack == MAP_FAILED)
        return;
    sigfillset(&all);
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancelling);
    sigprocmask(SIG_SETMASK, &all, &before);
    clone(run_helper_thread, stack + HELPER_STACK_BYTES,
          CLONE_VM | CLONE_SIGHAND | CLONE_THREAD | CLONE_VFORK, state);
    sigprocmask(SIG_SETMASK, &before, NULL);
    munmap(stack, HELPER_STACK_BYTES);
    pthread_setcancelstate(cancelling, NULL);
}

static int result_of(const struct call_state *state)
{
    if (state->cause)
        return fail(state->cause);
    return state->reply.result < 0 ? fail(-state->reply.result) : state->reply.result;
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
    struct call_state state = {.call = stamped(call, file), .layout = layout, .context = context};
    const int cause = errno;
    run_stage(&state, COUNTING);
    if (!state.cause)
        exchange(&state);
    if (state.cause == EMFILE)
        exchange_in_helper_thread(&state);
    errno = cause;
    return result_of(&state);
}

int client_lock_file(const struct open_request *file, enum lock_family family)
{
    struct call_state state = {
        .call = stamped((struct call){.kind = CALL_LOCK_FILE, .value = family}, file)};
    exchange(&state);
    return result_of(&state) < 0 ? -1 : state.passed;
}

struct buffer {
    enum direction direction;
    const void *bytes;
    size_t length;
};

static void lay_out_buffer(struct call_state *state, const void *context)
{
    const struct buffer *buffer = context;
    call_buffer(state, buffer->direction, buffer->bytes, buffer->length);
}

int client_call_with(const struct open_request *file, struct call call, enum direction direction,
                     const void *bytes, size_t length)
{
    return client_call(file, call, lay_out_buffer, &(struct buffer){direction, bytes, length});
}
