/* FST is written by GTKWave's own converter, which reads the VCD from a pipe as it is made. */
#include "frontends/cli/outputs.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static int spawn_converter(pid_t *process, int input, char *path)
{
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "/dev/null", O_WRONLY, 0);
    /* A group of its own, so that Ctrl-C leaves it to finish the file. */
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    const int cause = posix_spawnp(process, "vcd2fst", &actions, &attributes,
                                   (char *[]){"vcd2fst", "-v", "-", "-f", path, NULL}, environ);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    return cause;
}

bool fst_start(struct fst_converter *fst, const struct output_file *file, struct error *error)
{
    int ends[2];
    if (!file->temporary)
        return FAIL_AT(error, file->path, 0, "FST needs a regular file; a pipe can take VCD");
    if (pipe2(ends, O_CLOEXEC) != 0)
        return FAIL(error, "cannot make a pipe: %s", strerror(errno));
    const int cause = spawn_converter(&fst->process, ends[0], file->temporary);
    close(ends[0]);
    fst->input = cause == 0 ? fdopen(ends[1], "wb") : NULL;
    if (fst->input)
        return true;
    close(ends[1]);
    return FAIL_AT(error, file->path, 0,
                   "cannot start vcd2fst, which writes FST: %s; install gtkwave, or dump to .vcd",
                   strerror(cause ? cause : errno));
}

/* vcd2fst exits 0 whatever happens. It fills in the header's signal count last of all. */
static bool is_complete_fst(const char *path)
{
    enum {
        SIGNAL_COUNT_END = 65
    };
    unsigned char header[SIGNAL_COUNT_END] = {0};
    FILE *file = fopen(path, "rbe");
    const bool whole = file && fread(header, sizeof header, 1, file) == 1;
    if (file)
        fclose(file);
    return whole && (header[SIGNAL_COUNT_END - 1] || header[SIGNAL_COUNT_END - 2]);
}

bool fst_finish(struct fst_converter *fst, const struct output_file *file, struct error *error)
{
    int status = 0;
    const bool sent = !ferror(fst->input);
    const bool closed = fclose(fst->input) == 0;
    fst->input = NULL;
    if (waitpid(fst->process, &status, 0) < 0 || status != 0 || !sent || !closed ||
        !is_complete_fst(file->temporary))
        return FAIL_AT(error, file->path, 0, "vcd2fst could not write the file; is the disk full?");
    return true;
}
