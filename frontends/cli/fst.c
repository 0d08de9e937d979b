#include "frontends/cli/fst.h"

#include "frontends/cli/fst_check.h"
#include "support/text.h"
#include "support/units.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* `end` of a pipe becomes its standard `stream`. What else it prints would only mislead. */
static int spawn_tool(pid_t *process, char **arguments, int end, int stream)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, end, stream);
    for (int other = STDIN_FILENO; other <= STDERR_FILENO; other++)
        if (other != stream)
            posix_spawn_file_actions_addopen(&actions, other, "/dev/null", O_RDWR, 0);
    /* A group of its own, so that Ctrl-C leaves it to finish the file. */
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    const int cause =
        posix_spawnp(process, arguments[0], &actions, &attributes, arguments, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

/* Returns our end of a pipe to the tool's standard input, or from its output. NULL with errno. */
static FILE *open_tool(pid_t *process, char **arguments, int stream)
{
    int ends[2];
    if (pipe2(ends, O_CLOEXEC) != 0)
        return NULL;
    const int ours = ends[stream == STDIN_FILENO];
    const int theirs = ends[stream != STDIN_FILENO];
    FILE *pipe = fdopen(ours, stream == STDIN_FILENO ? "wb" : "rb");
    const int cause = pipe ? spawn_tool(process, arguments, theirs, stream) : errno;
    close(theirs);
    if (cause == 0)
        return pipe;
    if (pipe)
        fclose(pipe);
    else
        close(ours);
    errno = cause;
    return NULL;
}

static bool exits_well(pid_t process)
{
    int status = 0;
    pid_t ended = 0;
    do
        ended = waitpid(process, &status, 0);
    while (ended < 0 && errno == EINTR);
    return ended == process && status == 0;
}

static void await_exit(pid_t process, void (*meanwhile)(void *context), void *context)
{
    siginfo_t ended = {0};
    while (waitid(P_PID, (id_t)process, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 &&
           ended.si_pid == 0) {
        meanwhile(context);
        nanosleep(&(struct timespec){.tv_nsec = MILLISECONDS(2)}, NULL);
    }
}

static void end_tool(pid_t process, FILE *pipe)
{
    kill(-process, SIGKILL);
    exits_well(process);
    fclose(pipe);
}

/* vcd2fst keeps the names of the signals in a file beside the dump, and leaves it if it fails. */
static void remove_side_file(const struct fst_converter *fst)
{
    struct text path = {0};
    text_add(&path, "%s.hier", fst->temporary);
    unlink(text_chars(&path));
    text_free(&path);
}

bool fst_start(struct fst_converter *fst, struct error *error)
{
    if (!*fst->temporary)
        return FAIL_AT(error, fst->path, 0, "FST needs a regular file; a pipe can take VCD");
    fst->input = open_tool(&fst->process,
                           (char *[]){"vcd2fst", "-v", "-", "-f", (char *)fst->temporary, NULL},
                           STDIN_FILENO);
    return fst->input ||
           FAIL_AT(error, fst->path, 0,
                   "cannot start vcd2fst, which writes FST: %s; install gtkwave, or dump to .vcd",
                   strerror(errno));
}

static bool fail_to_convert(const struct fst_converter *fst, struct error *error)
{
    return FAIL_AT(error, fst->path, 0, "vcd2fst could not write the file; is the disk full?");
}

static bool check_names(FILE *written, const struct fst_converter *fst, struct error *error)
{
    pid_t process = 0;
    FILE *as_vcd = open_tool(&process, (char *[]){"fst2vcd", "-f", (char *)fst->temporary, NULL},
                             STDOUT_FILENO);
    if (!as_vcd)
        return FAIL_AT(error, fst->path, 0,
                       "cannot start fst2vcd, which checks FST: %s; install gtkwave",
                       strerror(errno));
    const bool whole = fst_has_all_names(written, as_vcd);
    end_tool(process, as_vcd);
    return whole || fail_to_convert(fst, error);
}

static bool check_written(const struct fst_converter *fst, struct error *error)
{
    struct stat ours;
    FILE *written = fopen(fst->temporary, "rbe");
    if (!written)
        return fail_to_convert(fst, error);
    /* vcd2fst makes the file anew, without the permissions of the one that it is to replace. */
    if (fstat(fileno(fst->placeholder), &ours) == 0)
        fchmod(fileno(written), ours.st_mode & 0777);
    const bool whole = fst_has_whole_blocks(written) ? check_names(written, fst, error)
                                                     : fail_to_convert(fst, error);
    fclose(written);
    return whole;
}

bool fst_finish(struct fst_converter *fst, void (*meanwhile)(void *context), void *context,
                struct error *error)
{
    const bool sent = !ferror(fst->input);
    const bool closed = fclose(fst->input) == 0;
    await_exit(fst->process, meanwhile, context);
    const bool ended = exits_well(fst->process);
    fst->input = NULL;
    remove_side_file(fst);
    return sent && closed && ended ? check_written(fst, error) : fail_to_convert(fst, error);
}

void fst_abandon(struct fst_converter *fst)
{
    if (!fst->input)
        return;
    end_tool(fst->process, fst->input);
    fst->input = NULL;
    remove_side_file(fst);
}
