/*
 * vcd2fst checks none of its writes, to the file or to its own temporary files, and exits 0
 * whatever happens. So each part of the file that it writes last, or copies, is read back here.
 */
#include "frontends/cli/fst.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#include <zlib.h>

/* A block is a type, a length that counts itself, and a body. Numbers are 8 bytes, high first. */
enum {
    BLOCK_HEADER = 0,
    BLOCK_CHANGES = 1,
    BLOCK_GEOMETRY = 3,
    BLOCK_NAMES = 4,
    BLOCK_CHANGES_ALIASED = 5,
    BLOCK_NAMES_LZ4 = 6,
    BLOCK_NAMES_LZ4_TWICE = 7,
    BLOCK_CHANGES_ALIASED_2 = 8,
    NUMBER = 8,
    SIGNAL_COUNT_AT = 49,
    /* zlib packs no tighter than this. */
    MAX_PACKING = 1100,
};

/* 0 past the end of the file. */
static uint64_t number_at(FILE *file, uint64_t offset)
{
    unsigned char bytes[NUMBER];
    uint64_t number = 0;
    if (fseeko(file, (off_t)offset, SEEK_SET) != 0 || fread(bytes, sizeof bytes, 1, file) != 1)
        return 0;
    for (size_t i = 0; i < sizeof bytes; i++)
        number = number << 8 | bytes[i];
    return number;
}

/* A table of numbers in base 128. It is packed with zlib unless that would be no shorter. */
struct table {
    uint64_t offset, packed_size, size, count;
};

static bool is_whole_table(FILE *file, struct table table)
{
    if (table.size == 0 || table.packed_size == 0 || table.size / MAX_PACKING > table.packed_size)
        return table.size == 0 && table.count == 0;
    const bool is_packed = table.packed_size != table.size;
    unsigned char *packed = malloc((size_t)table.packed_size);
    unsigned char *unpacked = is_packed ? malloc((size_t)table.size) : NULL;
    const unsigned char *bytes = is_packed ? unpacked : packed;
    uLongf size = (uLongf)table.size;
    uint64_t count = 0;
    const bool read =
        packed && bytes && fseeko(file, (off_t)table.offset, SEEK_SET) == 0 &&
        fread(packed, (size_t)table.packed_size, 1, file) == 1 &&
        (!is_packed || uncompress(unpacked, &size, packed, (uLong)table.packed_size) == Z_OK);
    for (size_t i = 0; read && i < size; i++)
        count += bytes[i] < 0x80;
    free(packed);
    free(unpacked);
    return read && count == table.count;
}

/* A block of changes ends with its table of times, and that table's three numbers. */
static bool has_all_times(FILE *file, uint64_t start, uint64_t end)
{
    const uint64_t numbers = end - UINT64_C(3) * NUMBER;
    const uint64_t packed_size = number_at(file, numbers + NUMBER);
    return numbers > start && numbers < end && packed_size < numbers - start &&
           is_whole_table(file,
                          (struct table){numbers - packed_size, packed_size,
                                         number_at(file, numbers), number_at(file, end - NUMBER)});
}

static bool has_all_widths(FILE *file, uint64_t start, uint64_t end)
{
    const uint64_t table = start + UINT64_C(2) * NUMBER;
    return table < end &&
           is_whole_table(file, (struct table){table, end - table, number_at(file, start),
                                               number_at(file, start + NUMBER)});
}

static bool has_whole_blocks(FILE *file)
{
    const off_t size = fseeko(file, 0, SEEK_END) == 0 ? ftello(file) : -1;
    bool has_widths = false;
    int type = BLOCK_HEADER;
    for (uint64_t at = 0; size > 0 && at < (uint64_t)size;) {
        type = fseeko(file, (off_t)at, SEEK_SET) == 0 ? fgetc(file) : EOF;
        const uint64_t length = number_at(file, at + 1);
        if (length < NUMBER || length >= (uint64_t)size - at)
            return false;
        const uint64_t body = at + 1 + NUMBER;
        at += 1 + length;
        if (type == BLOCK_GEOMETRY)
            has_widths = has_all_widths(file, body, at);
        if ((type == BLOCK_CHANGES || type == BLOCK_CHANGES_ALIASED ||
             type == BLOCK_CHANGES_ALIASED_2) &&
            !has_all_times(file, body, at))
            return false;
    }
    return has_widths &&
           (type == BLOCK_NAMES || type == BLOCK_NAMES_LZ4 || type == BLOCK_NAMES_LZ4_TWICE);
}

/* `as_vcd` is what fst2vcd makes of the file. Only its declarations are read. */
static bool has_all_names(FILE *file, FILE *as_vcd)
{
    char line[256];
    uint64_t signals = 0;
    int open_scopes = 0;
    while (fgets(line, sizeof line, as_vcd)) {
        signals += text_after(line, "$var") != NULL;
        open_scopes +=
            (text_after(line, "$scope") != NULL) - (text_after(line, "$upscope") != NULL);
        if (text_after(line, "$enddefinitions"))
            return signals > 0 && signals == number_at(file, SIGNAL_COUNT_AT) && open_scopes == 0;
    }
    return false;
}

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

static void await_exit(pid_t process, struct console *console)
{
    siginfo_t ended = {0};
    while (waitid(P_PID, (id_t)process, &ended, WEXITED | WNOHANG | WNOWAIT) == 0 &&
           ended.si_pid == 0) {
        console_progress(console, -1);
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
    const bool whole = has_all_names(written, as_vcd);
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
    const bool whole =
        has_whole_blocks(written) ? check_names(written, fst, error) : fail_to_convert(fst, error);
    fclose(written);
    return whole;
}

bool fst_finish(struct fst_converter *fst, struct console *console, struct error *error)
{
    const bool sent = !ferror(fst->input);
    const bool closed = fclose(fst->input) == 0;
    await_exit(fst->process, console);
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
