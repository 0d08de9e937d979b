#include "frontends/linux/server/server.h"

#include "frontends/linux/server/kernel.h"
#include "frontends/linux/server/open_files.h"
#include "support/wall_clock.h"

#include <segsim/chips.h>

#include <dirent.h>
#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define POLL_MS 4
#define LONGEST_DELAY_NS MILLISECONDS(200)
#define LONGEST_GPIO_CALL_NS MILLISECONDS(1)
/* For a program that has been stopped in the middle of a call. */
#define STALL_SECONDS 2

#define MAX_CHIP_SELECTS 32

struct server {
    segsim_board *board;
    struct gpio_chip *gpio;
    char folder[FOLDER_SIZE]; /* through which the program finds segsim */
    int devices, calls;       /* the sockets in it that listen */
    struct open_files files;
    struct spi_device spis[MAX_CHIP_SELECTS];
    unsigned spi_count;
    struct server_news news;
    bool has_refused, unplugged;
    int64_t unslept_ns; /* bus time that has not yet delayed a reply */

    /* When the last call ended, by the wall clock and the board's. Both run alike from there. */
    int64_t aligned_wall_ns, aligned_ns;
    int caller; /* whose call has been read but is not yet due; or -1 */
    struct call call;
    uint8_t in[CALL_MAX_BYTES], out[CALL_MAX_BYTES];
    uint8_t direct_write[I2C_MAX_BYTES];
};

static void align_clocks(struct server *server, int64_t board_ns, int64_t wall_ns)
{
    server->aligned_ns = board_ns;
    server->aligned_wall_ns = wall_ns;
    server->gpio->clock_offset_ns = wall_ns - board_ns;
}

static bool start_listening(const struct server *server, const char *name, int type, int *listener)
{
    const struct sockaddr_un address = folder_entry(server->folder, name);
    *listener = socket(AF_UNIX, type | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    return *listener >= 0 &&
           bind(*listener, (const struct sockaddr *)&address, sizeof address) == 0 &&
           listen(*listener, SOMAXCONN) == 0;
}

/* LD_PRELOAD cannot hold a space or a colon, nor a socket's address a long path. */
static bool make_folder(struct server *server, const char *library)
{
    char path[FOLDER_SIZE];
    const char *parent = getenv("TMPDIR");
    if (!parent || *parent != '/' || strpbrk(parent, " :") || strlen(parent) > 60 ||
        access(parent, W_OK) != 0)
        parent = "/tmp";
    snprintf(path, sizeof path, "%.60s/segsim-XXXXXX", parent);
    return mkdtemp(path) && text_copy(server->folder, sizeof server->folder, path) &&
           start_listening(server, DEVICES_SOCKET, SOCK_SEQPACKET, &server->devices) &&
           start_listening(server, CALLS_SOCKET, SOCK_STREAM, &server->calls) &&
           symlink(library, folder_entry(path, PRELOAD_NAME).sun_path) == 0;
}

static void remove_folder(const char *path)
{
    DIR *entries = opendir(path);
    if (!entries)
        return;
    for (const struct dirent *entry = NULL; (entry = readdir(entries));)
        unlinkat(dirfd(entries), entry->d_name, 0);
    closedir(entries);
    rmdir(path);
}

struct server *server_open(segsim_board *board, struct gpio_chip *gpio, const char *library,
                           struct error *error)
{
    struct server *server = calloc(1, sizeof *server);
    if (!server) {
        error_set(error, "out of memory");
        return NULL;
    }
    server->board = board;
    server->gpio = gpio;
    server->devices = server->calls = server->files.watch = server->caller = -1;
    align_clocks(server, segsim_ready_at(board), wall_clock_ns());
    for (size_t i = 0; i < segsim_chip_count(board) && server->spi_count < COUNT_OF(server->spis);
         i++)
        if (segsim_has_pin(board, SEGSIM_PIN_CE, i))
            server->spis[server->spi_count++] = (struct spi_device){
                .chip = i,
                .is_enabled_by_gpio = segsim_pin_driver(gpio->pins.board, SEGSIM_PIN_CE, i) >= 0};
    if (make_folder(server, library) && open_files_init(&server->files))
        return server;
    error_set(error, "cannot make a private folder with sockets: %s", strerror(errno));
    server_close(server);
    return NULL;
}

void server_close(struct server *server)
{
    if (!server)
        return;
    open_files_free(&server->files);
    close_if_open(server->caller);
    close_if_open(server->devices);
    close_if_open(server->calls);
    remove_folder(server->folder);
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

const struct server_news *server_news(const struct server *server)
{
    return &server->news;
}

static int accept_with_timeout(int listener)
{
    const struct timeval timeout = {STALL_SECONDS, 0};
    const int connection = accept4(listener, NULL, NULL, SOCK_CLOEXEC);
    if (connection >= 0) {
        setsockopt(connection, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout);
        setsockopt(connection, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout);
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

static int check_open(struct server *server, const struct device_name *device)
{
    if (is_gpio(*device) ||
        (device->kind == DEVICE_I2C &&
         segsim_has_pin(server->board, SEGSIM_PIN_SDA, SEGSIM_ALL_CHIPS)) ||
        (device->kind == DEVICE_SPI && device->chip_select < server->spi_count))
        return 0;
    if (server->has_refused)
        return ENOENT;
    server->has_refused = true;
    server->news.refusal =
        device->kind == DEVICE_I2C
            ? "the program asked for /dev/i2c-N, but the board has no chip on I2C"
        : server->spi_count
            ? "the program asked for a chip select that the board lacks; its SPI "
              "chips are /dev/spidevB.0, B.1 and so on, in order"
            : "the program asked for /dev/spidevB.C, but the board has no chip on SPI";
    return ENOENT;
}

static void open_device(struct server *server)
{
    struct open_request request;
    const int connection = accept_with_timeout(server->devices);
    if (connection < 0)
        return;
    int32_t cause =
        receive(connection, &request, sizeof request) ? check_open(server, &request.device) : EIO;
    if (!cause)
        cause = open_files_add(&server->files, connection, &request);
    /* spidev forgets a speed that was set before its last close. */
    if (!cause && request.device.kind == DEVICE_SPI &&
        server->spis[request.device.chip_select].open_count++ == 0)
        server->spis[request.device.chip_select].speed_hz =
            (uint32_t)segsim_board_number(server->board, SEGSIM_BOARD_SPI_HZ);
    send(connection, &cause, sizeof cause, MSG_NOSIGNAL);
    if (!cause && is_gpio(request.device))
        server->files.newest->gpio =
            (struct gpio_file){.chip = server->gpio,
                               .role = request.device.kind == DEVICE_GPIO ? GPIO_CHIP : GPIO_UNUSED,
                               .queue.connection = connection,
                               .number = request.device.bus};
    else /* A read that bypasses the library then ends at once, and does not hang. */
        shutdown(connection, SHUT_WR);
    if (cause)
        close(connection);
}

static int run_call(struct server *server, struct open_file *file, struct exchange *exchange)
{
    const struct device_name device = file->request.device;
    if (exchange->call.kind != CALL_IOCTL &&
        !allows(&file->request, exchange->call.kind == CALL_READ))
        return -EBADF;
    if (server->unplugged)
        return -ENODEV;
    if (is_gpio(device)) {
        struct open_file *named = open_files_find(&server->files, exchange->call.value);
        return gpio_dev_call(&file->gpio, named ? &named->gpio : NULL, exchange);
    }
    if (device.kind == DEVICE_I2C)
        return i2c_dev_call(server->board, &file->i2c, exchange);
    return spidev_call(server->board, &server->spis[device.chip_select], exchange);
}

/*
 * The wall-clock time that segsim spent on a GPIO call is added to the board's before the next
 * call, or a program that polls a button would see the board run slow. The amount is limited, so
 * that a slow board can still catch up.
 */
static void align_after_gpio_call(struct server *server)
{
    const int64_t began_ns = later(server->call.wall_ns, server->aligned_wall_ns);
    align_clocks(server, segsim_now(server->board),
                 later(began_ns, wall_clock_ns() - LONGEST_GPIO_CALL_NS));
}

/* Runs the board to the moment `wall_ns`. False if it had to stop earlier, at `until_ns`. */
static bool advance_board(struct server *server, int64_t wall_ns, int64_t until_ns)
{
    const int64_t due_ns = server->aligned_ns + later(0, wall_ns - server->aligned_wall_ns);
    segsim_advance_to(server->board, earlier(due_ns, until_ns));
    gpio_chip_update(server->gpio);
    return due_ns <= until_ns || server->unplugged;
}

/* Serves a write that bypassed the library, or a close. True if it was a close. */
static bool serve_file(struct server *server, struct open_file *file, int64_t until_ns)
{
    const ssize_t count =
        recv(file->connection, server->direct_write, sizeof server->direct_write, MSG_DONTWAIT);
    if (count > 0) {
        struct exchange exchange = {
            {.kind = CALL_WRITE, .length = (uint32_t)count}, server->direct_write, server->out, 0};
        advance_board(server, server->caller >= 0 ? server->call.wall_ns : wall_clock_ns(),
                      until_ns);
        run_call(server, file, &exchange);
        align_clocks(server, segsim_now(server->board), wall_clock_ns());
    } else if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
        if (file->request.device.kind == DEVICE_SPI)
            server->spis[file->request.device.chip_select].open_count--;
        open_files_remove(&server->files, file);
        return true;
    }
    return false;
}

/* Serves closes, which take no time, up to and including the first write. True if there was one. */
static bool serve_files(struct server *server, int64_t until_ns)
{
    for (struct open_file *file = NULL; (file = open_files_next_ready(&server->files));)
        if (!serve_file(server, file, until_ns))
            return true;
    return false;
}

static void take_call(struct server *server)
{
    const int caller = accept_with_timeout(server->calls);
    if (caller >= 0 && receive(caller, &server->call, sizeof server->call) &&
        server->call.length <= CALL_MAX_BYTES && receive(caller, server->in, server->call.length))
        server->caller = caller;
    else
        close_if_open(caller);
}

/* A call lasts as long as its transfer, as on a real bus. Short ones are saved up for one sleep. */
static void delay_reply(struct server *server, int64_t duration_ns)
{
    server->unslept_ns = earlier(server->unslept_ns + duration_ns, LONGEST_DELAY_NS);
    if (server->unslept_ns < MILLISECONDS(1))
        return;
    nanosleep(&(struct timespec){0, server->unslept_ns}, NULL);
    server->unslept_ns = 0;
}

static int note_bypass(struct server *server)
{
    server->news.bypass = (enum bypass)server->call.value;
    snprintf(server->news.program, sizeof server->news.program, "%.*s", (int)server->call.length,
             (const char *)server->in);
    return 0;
}

/* A descriptor that is to go with the reply is left in `passed`. */
static int dispatch(struct server *server, struct exchange *exchange, int *passed)
{
    const struct call *call = &exchange->call;
    if (call->kind == CALL_BYPASS)
        return note_bypass(server);
    struct open_file *file = open_files_find(&server->files, call->handle);
    if (!file)
        return -EBADF;
    if (call->kind != CALL_LOCK_FILE)
        return run_call(server, file, exchange);
    *passed = open_file_lock_file(file, server->folder,
                                  call->value == LOCKS_FLOCK ? LOCKS_FLOCK : LOCKS_RECORD);
    return *passed < 0 ? -errno : 0;
}

static void send_reply(int caller, struct call_reply reply, int passed)
{
    _Alignas(struct cmsghdr) char control[CMSG_SPACE(sizeof passed)] = {0};
    struct msghdr message = {.msg_iov = &(struct iovec){&reply, sizeof reply}, .msg_iovlen = 1};
    if (passed >= 0) {
        message.msg_control = control;
        message.msg_controllen = sizeof control;
        struct cmsghdr *header = CMSG_FIRSTHDR(&message);
        header->cmsg_len = CMSG_LEN(sizeof passed);
        header->cmsg_level = SOL_SOCKET;
        header->cmsg_type = SCM_RIGHTS;
        memcpy(CMSG_DATA(header), &passed, sizeof passed);
    }
    sendmsg(caller, &message, MSG_NOSIGNAL);
}

static void answer_call(struct server *server)
{
    const int64_t began_ns = segsim_now(server->board);
    struct exchange exchange = {server->call, server->in, server->out, 0};
    int passed = -1;
    const int result = dispatch(server, &exchange, &passed);
    const struct call_reply reply = {result, result >= 0 ? exchange.out_length : 0};
    const struct open_file *file = open_files_find(&server->files, server->call.handle);
    /* Before the reply, since the program may be running again before send() has returned. */
    if (file && is_gpio(file->request.device)) {
        align_after_gpio_call(server);
    } else {
        delay_reply(server, segsim_now(server->board) - began_ns);
        align_clocks(server, segsim_now(server->board), wall_clock_ns());
    }
    send_reply(server->caller, reply, passed);
    send(server->caller, server->out, reply.length, MSG_NOSIGNAL);
    close(server->caller);
    server->caller = -1;
}

bool server_serve(struct server *server, int64_t until_ns)
{
    struct pollfd polls[] = {
        {server->calls, POLLIN, 0}, {server->devices, POLLIN, 0}, {server->files.watch, POLLIN, 0}};
    /* Whatever the program did before this moment is in the sockets by the time of the poll. */
    const int64_t wall_ns = wall_clock_ns();
    const bool behind = server->aligned_ns + (wall_ns - server->aligned_wall_ns) >= until_ns;
    const bool ready =
        poll(polls, COUNT_OF(polls), server->caller >= 0 || behind ? 0 : POLL_MS) > 0;
    server->news = (struct server_news){0};
    if (server->caller < 0 && polls[0].revents)
        take_call(server);
    /* Direct writes and closes come first: the program made them before its call or open. */
    if (ready && serve_files(server, until_ns))
        return true;
    if (polls[1].revents)
        open_device(server);
    if (server->caller >= 0 && advance_board(server, server->call.wall_ns, until_ns))
        answer_call(server);
    else if (!ready && server->caller < 0)
        advance_board(server, wall_ns, until_ns);
    return ready || server->caller >= 0;
}
