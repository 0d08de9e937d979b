#include "frontends/arduino/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/personality.h>
#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/*
 * The core reports signals itself. What does no harm on a board is no error: a leak, or delete for
 * delete[]. Variables must be on the real stack, where the core looks for changes.
 */
static char *const environment[] = {
    ("ASAN_OPTIONS=halt_on_error=0:handle_segv=0:handle_sigbus=0:handle_sigfpe=0:use_sigaltstack=0:"
     "symbolize=0:"
     "detect_leaks=0:alloc_dealloc_mismatch=0:new_delete_type_mismatch=0:detect_odr_violation=0:"
     "detect_stack_use_after_return=0:allocator_may_return_null=1:max_allocation_size_mb=64:"
     "hard_rss_limit_mb=1024:malloc_context_size=0:quarantine_size_mb=16:verify_asan_link_order=0"),
    "UBSAN_OPTIONS=symbolize=0", "TZ=UTC", NULL};

static void become_sketch(const char *program, int memory, int socket)
{
    /* Moving them up first keeps one from being closed by the other's move. */
    const int first = fcntl(memory, F_DUPFD_CLOEXEC, 10);
    const int second = fcntl(socket, F_DUPFD_CLOEXEC, 10);
    const int nowhere = open("/dev/null", O_RDWR | O_CLOEXEC);
    dup2(nowhere, STDIN_FILENO);
    dup2(nowhere, STDOUT_FILENO);
    dup2(first, MAILBOX_DESCRIPTOR);
    dup2(second, TURN_DESCRIPTOR);
    /* Ctrl-C is for segsim, which still has reports to write. */
    setpgid(0, 0);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    /* With the same addresses, even a variable that was never set is the same in each run. */
    personality(ADDR_NO_RANDOMIZE);
    execve(program, (char *const[]){"sketch", NULL}, environment);
    perror(program);
    _exit(127);
}

bool process_start(struct sketch_process *process, const char *program, struct error *error)
{
    int sockets[2] = {-1, -1};
    const int memory = memfd_create("mailbox", MFD_CLOEXEC);
    const bool is_made = memory >= 0 && ftruncate(memory, sizeof *process->box) == 0 &&
                         socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) == 0;
    void *shared =
        is_made ? mmap(NULL, sizeof *process->box, PROT_READ | PROT_WRITE, MAP_SHARED, memory, 0)
                : MAP_FAILED;
    const pid_t id = shared == MAP_FAILED ? -1 : fork();
    if (id == 0)
        become_sketch(program, memory, sockets[1]);
    if (id < 0)
        error_set(error, "cannot start the sketch: %s", strerror(errno));
    *process = (struct sketch_process){shared == MAP_FAILED ? NULL : shared, id < 0 ? 0 : id,
                                       sockets[0], true};
    close(memory);
    close(sockets[1]);
    return id > 0;
}

void process_give_turn(struct sketch_process *process)
{
    process->has_turn = true;
    send(process->socket, "", 1, MSG_NOSIGNAL);
}

enum turn_end process_await_turn(struct sketch_process *process, int milliseconds)
{
    char token = 0;
    struct pollfd wanted = {process->socket, POLLIN, 0};
    if (poll(&wanted, 1, milliseconds) <= 0)
        return TURN_GOES_ON;
    process->has_turn = false;
    return read(process->socket, &token, 1) == 1 ? TURN_ENDED : TURN_LOST;
}

int process_stop(struct sketch_process *process)
{
    int status = 0;
    if (process->id) {
        kill(process->id, SIGKILL);
        while (waitpid(process->id, &status, 0) < 0 && errno == EINTR)
            continue;
    }
    if (process->box) {
        munmap(process->box, sizeof *process->box);
        close(process->socket);
    }
    *process = (struct sketch_process){0};
    return status;
}
