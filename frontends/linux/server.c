#include "frontends/linux/server.h"

#include "frontends/linux/kernel.h"
#include "support/array.h"
#include "support/wall_clock.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>
#include <unistd.h>

#define POLL_MS 4
#define LONGEST_HOLD_NS MILLISECONDS(200)
/* For a program that has been stopped in the middle of a call. */
#define STALL_SECONDS 2

enum {
    LISTEN_DEVICES,
    LISTEN_CALLS,
    LISTENERS,
};

struct open_file {
    int connection;
    struct open_request request;
    struct i2c_client i2c;
};

struct server {
    struct segsim_board *board;
    char folder[80];
    int listeners[LISTENERS];
    struct open_file *files;
    size_t file_count, file_capacity;
    struct pollfd *polls;
    size_t poll_capacity;
    struct spi_device spis[MAX_CHIPS];
    unsigned spi_count;
    const char *complaint;
    bool has_complained;
    bool unplugged;
    int64_t owed_ns; /* bus time that no call has been held for yet */

    /* The end of the last call, by both clocks. What the program does after it takes real time. */
    int64_t mark_wall_ns, mark_ns;
    int caller; /* whose call has been read but is not yet due; or -1 */
    struct call call;
    uint8_t in[CALL_MAX_BYTES], out[CALL_MAX_BYTES];
    uint8_t stray[I2C_MAX_BYTES];
};

static const char *const entries[] = {DEVICES_SOCKET, CALLS_SOCKET, PRELOAD_NAME};

static struct sockaddr_un entry_path(const struct server *server, const char *name)
{
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    snprintf(address.sun_path, sizeof address.sun_path, "%s/%s", server->folder, name);
    return address;
}

/* LD_PRELOAD cannot hold a space or a colon, nor a socket's address a long path. */
static bool make_folder(struct server *server)
{
    const char *parent = getenv("TMPDIR");
    if (!parent || *parent != '/' || strpbrk(parent, " :") || strlen(parent) > 60 ||
        access(parent, W_OK) != 0)
        parent = "/tmp";
    snprintf(server->folder, sizeof server->folder, "%.60s/segsim-XXXXXX", parent);
    if (mkdtemp(server->folder))
        return true;
    server->folder[0] = '\0';
    return false;
}

static bool start_listening(struct server *server, unsigned which)
{
    const struct sockaddr_un address = entry_path(server, entries[which]);
    const int type = which == LISTEN_DEVICES ? SOCK_SEQPACKET : SOCK_STREAM;
    const int listener = server->listeners[which] =
        socket(AF_UNIX, type | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    return listener >= 0 &&
           bind(listener, (const struct sockaddr *)&address, sizeof address) == 0 &&
           listen(listener, SOMAXCONN) == 0;
}

struct server *server_open(struct segsim_board *board, const char *library, struct error *error)
{
    struct server *server = calloc(1, sizeof *server);
    if (!server) {
        error_set(error, "out of memory");
        return NULL;
    }
    server->board = board;
    server->listeners[LISTEN_DEVICES] = server->listeners[LISTEN_CALLS] = server->caller = -1;
    server->mark_wall_ns = wall_clock_ns();
    server->mark_ns = board_ready_ns(board);
    for (unsigned i = 0; i < board->device_count; i++)
        if (chip_bus(&board->devices[i]->chip) == BUS_SPI)
            server->spis[server->spi_count++].device = board->devices[i];
    if (make_folder(server) && start_listening(server, LISTEN_DEVICES) &&
        start_listening(server, LISTEN_CALLS) &&
        symlink(library, entry_path(server, PRELOAD_NAME).sun_path) == 0)
        return server;
    error_set(error, "cannot make a private folder with sockets: %s", strerror(errno));
    server_close(server);
    return NULL;
}

static void close_if_open(int descriptor)
{
    if (descriptor >= 0)
        close(descriptor);
}

void server_close(struct server *server)
{
    if (!server)
        return;
    for (size_t i = 0; i < server->file_count; i++)
        close(server->files[i].connection);
    for (unsigned i = 0; i < LISTENERS; i++)
        close_if_open(server->listeners[i]);
    close_if_open(server->caller);
    for (size_t i = 0; *server->folder && i < COUNT_OF(entries); i++)
        unlink(entry_path(server, entries[i]).sun_path);
    rmdir(server->folder);
    free(server->files);
    free(server->polls);
    free(server);
}

const char *server_folder(const struct server *server)
{
    return server->folder;
}

void server_unplug(struct server *server)
{
    server->unplugged = true;
}

const char *server_take_complaint(struct server *server)
{
    const char *complaint = server->has_complained ? NULL : server->complaint;
    server->has_complained |= complaint != NULL;
    return complaint;
}

static int accept_with_patience(int listener)
{
    const struct timeval patience = {STALL_SECONDS, 0};
    const int connection = accept4(listener, NULL, NULL, SOCK_CLOEXEC);
    if (connection >= 0) {
        setsockopt(connection, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
        setsockopt(connection, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
    }
    return connection;
}

static bool receive(int connection, void *bytes, size_t count)
{
    for (size_t done = 0; done < count;) {
        const ssize_t got = recv(connection, (char *)bytes + done, count - done, 0);
        if (got == 0 || (got < 0 && errno != EINTR))
            return false;
        done += got > 0 ? (size_t)got : 0;
    }
    return true;
}

static int judge_open(struct server *server, const struct open_request *request)
{
    const struct segsim_board *board = server->board;
    if (request->kind == DEVICE_I2C ? board->i2c.chip_count > 0
                                    : request->chip_select < server->spi_count) {
        struct spi_device *spi =
            request->kind == DEVICE_SPI ? &server->spis[request->chip_select] : NULL;
        if (spi && !spi->speed_hz)
            spi->speed_hz =
                (uint32_t)(SECONDS(1) / (board->spi.timing.low_ns + board->spi.timing.high_ns));
        return 0;
    }
    server->complaint =
        request->kind == DEVICE_I2C
            ? "the program asked for /dev/i2c-N, but the board has no chip on I2C"
        : server->spi_count
            ? "the program asked for a chip select that the board lacks; its SPI "
              "chips are /dev/spidevB.0, B.1 and so on, in order"
            : "the program asked for /dev/spidevB.C, but the board has no chip on SPI";
    return ENOENT;
}

static void open_device(struct server *server)
{
    struct open_file file = {accept_with_patience(server->listeners[LISTEN_DEVICES]), {0}, {0}};
    struct open_file *files =
        array_reserve(server->files, &server->file_capacity, server->file_count + 1, sizeof file);
    server->files = files ? files : server->files;
    if (file.connection < 0)
        return;
    const int32_t cause = !files ? ENOMEM
                          : receive(file.connection, &file.request, sizeof file.request)
                              ? judge_open(server, &file.request)
                              : EIO;
    send(file.connection, &cause, sizeof cause, MSG_NOSIGNAL);
    /* A read that goes past the library then ends at once, where it would wait for ever. */
    shutdown(file.connection, SHUT_WR);
    if (cause)
        close(file.connection);
    else
        files[server->file_count++] = file;
}

static int run_call(struct server *server, struct open_file *file, struct exchange *exchange)
{
    const uint32_t access = file->request.flags & O_ACCMODE;
    if ((exchange->call.kind == CALL_READ && access == O_WRONLY) ||
        (exchange->call.kind == CALL_WRITE && access == O_RDONLY))
        return -EBADF;
    if (server->unplugged)
        return -ENODEV;
    if (file->request.kind == DEVICE_I2C)
        return i2c_dev_call(server->board, &file->i2c, exchange);
    return spidev_call(server->board, &server->spis[file->request.chip_select], exchange);
}

static void mark(struct server *server)
{
    server->mark_ns = board_now_ns(server->board);
    server->mark_wall_ns = wall_clock_ns();
}

/* False if the board may not yet run as far as that moment of the program's. */
static bool reach(struct server *server, int64_t wall_ns, int64_t until_ns)
{
    const int64_t due_ns = server->mark_ns + later(0, wall_ns - server->mark_wall_ns);
    board_wait(server->board, earlier(due_ns, until_ns));
    return due_ns <= until_ns || server->unplugged;
}

/* With its last close, spidev forgets a speed that was set. */
static void close_file(struct server *server, struct open_file *file)
{
    const struct open_request closed = file->request;
    close(file->connection);
    *file = server->files[--server->file_count];
    for (size_t i = 0; i < server->file_count; i++)
        if (server->files[i].request.kind == closed.kind &&
            server->files[i].request.chip_select == closed.chip_select)
            return;
    if (closed.kind == DEVICE_SPI)
        server->spis[closed.chip_select].speed_hz = 0;
}

/* Writes that went past the library, and closes. True if there was a write. */
static bool serve_file(struct server *server, size_t index, int64_t until_ns)
{
    struct open_file *file = &server->files[index];
    const ssize_t count = recv(file->connection, server->stray, sizeof server->stray, MSG_DONTWAIT);
    if (count > 0) {
        struct exchange exchange = {
            {.kind = CALL_WRITE, .length = (uint32_t)count}, server->stray, server->out, 0};
        reach(server, server->caller >= 0 ? server->call.wall_ns : wall_clock_ns(), until_ns);
        run_call(server, file, &exchange);
        mark(server);
    } else if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
        close_file(server, file);
    }
    return count > 0;
}

static void take_call(struct server *server)
{
    const int caller = accept_with_patience(server->listeners[LISTEN_CALLS]);
    if (caller >= 0 && receive(caller, &server->call, sizeof server->call) &&
        server->call.length <= CALL_MAX_BYTES && receive(caller, server->in, server->call.length))
        server->caller = caller;
    else
        close_if_open(caller);
}

/* A call lasts as long as its transfer, as on a real bus. Short ones are saved up for one sleep. */
static void hold_call(struct server *server, int64_t duration_ns)
{
    server->owed_ns = earlier(server->owed_ns + duration_ns, LONGEST_HOLD_NS);
    if (server->owed_ns < MILLISECONDS(1))
        return;
    nanosleep(&(struct timespec){0, server->owed_ns}, NULL);
    server->owed_ns = 0;
}

static void answer_call(struct server *server)
{
    const int64_t began_ns = board_now_ns(server->board);
    struct exchange exchange = {server->call, server->in, server->out, 0};
    struct call_reply reply = {-EBADF, 0};
    for (size_t i = 0; i < server->file_count; i++)
        if (server->files[i].request.handle == server->call.handle)
            reply.result = run_call(server, &server->files[i], &exchange);
    reply.length = reply.result >= 0 ? exchange.out_length : 0;
    hold_call(server, board_now_ns(server->board) - began_ns);
    /* Before the reply, since the program may be running again before send() has returned. */
    mark(server);
    send(server->caller, &reply, sizeof reply, MSG_NOSIGNAL);
    send(server->caller, server->out, reply.length, MSG_NOSIGNAL);
    close(server->caller);
    server->caller = -1;
}

static bool wait_for_traffic(struct server *server, int milliseconds)
{
    const size_t count = LISTENERS + server->file_count;
    struct pollfd *polls =
        array_reserve(server->polls, &server->poll_capacity, count, sizeof *polls);
    if (!polls)
        return false;
    server->polls = polls;
    for (size_t i = 0; i < count; i++)
        polls[i] = (struct pollfd){i < LISTENERS ? server->listeners[i]
                                                 : server->files[i - LISTENERS].connection,
                                   POLLIN, 0};
    return poll(polls, count, milliseconds) > 0;
}

bool server_serve(struct server *server, int64_t until_ns)
{
    /* Whatever the program did before this moment is in the sockets by the time of the poll. */
    const int64_t wall_ns = wall_clock_ns();
    const bool behind = server->mark_ns + (wall_ns - server->mark_wall_ns) >= until_ns;
    const bool ready = wait_for_traffic(server, server->caller >= 0 || behind ? 0 : POLL_MS);
    bool wrote = false;
    if (ready && server->caller < 0 && server->polls[LISTEN_CALLS].revents)
        take_call(server);
    /* A stray write may have come between the poll and the call, so every file is asked. */
    for (size_t i = ready ? server->file_count : 0; i-- > 0;)
        wrote |= serve_file(server, i, until_ns);
    /* Not before, so that a file that is closed and opened again keeps its writes in order. */
    if (ready && !wrote && server->polls[LISTEN_DEVICES].revents)
        open_device(server);
    if (server->caller >= 0 && !wrote && reach(server, server->call.wall_ns, until_ns))
        answer_call(server);
    else if (!ready && server->caller < 0)
        reach(server, wall_ns, until_ns);
    return ready || server->caller >= 0;
}
