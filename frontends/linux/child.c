#include "frontends/linux/child.h"

#include "frontends/linux/protocol.h"
#include "support/text.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <link.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#define MAX_INTERPRETERS 4
#define ESCAPE "; it would go past segsim's library, to real devices"

static bool is_runnable(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && access(path, X_OK) == 0;
}

/* i2c-tools live in sbin, which an ordinary user's PATH often lacks. */
static char *search_path(const char *name)
{
    const char *path = getenv("PATH");
    struct text folders = {0};
    struct text candidate = {0};
    text_add(&folders, "%s:/usr/sbin:/sbin", path ? path : "/usr/bin:/bin");
    for (const char *at = text_chars(&folders); *at && !candidate.length; at += *at == ':') {
        const int length = (int)strcspn(at, ":");
        text_add(&candidate, "%.*s%s/%s", length, at, length ? "" : ".", name);
        if (!is_runnable(text_chars(&candidate)))
            text_free(&candidate);
        at += length;
    }
    text_free(&folders);
    return candidate.chars;
}

static bool check_elf(FILE *file, const ElfW(Ehdr) * header, const char *path, struct error *error)
{
    if (header->e_ident[EI_CLASS] != (sizeof(void *) == 8 ? ELFCLASS64 : ELFCLASS32))
        return FAIL_AT(error, path, 0, "the program is built for another kind of machine" ESCAPE);
    for (unsigned i = 0; i < header->e_phnum; i++) {
        ElfW(Phdr) segment;
        if (fseek(file, (long)(header->e_phoff + i * sizeof segment), SEEK_SET) == 0 &&
            fread(&segment, sizeof segment, 1, file) == 1 && segment.p_type == PT_INTERP)
            return true;
    }
    return FAIL_AT(error, path, 0,
                   "the program is statically linked" ESCAPE ", so link it dynamically");
}

/* Leaves in `path` the interpreter of a script, or nothing. */
static bool check_file(char path[PATH_MAX], struct error *error)
{
    struct stat status;
    union {
        ElfW(Ehdr) elf;
        char text[256];
    } start = {0};
    if (stat(path, &status) == 0 && (((status.st_mode & S_ISUID) && status.st_uid != getuid()) ||
                                     ((status.st_mode & S_ISGID) && status.st_gid != getgid())))
        return FAIL_AT(error, path, 0, "the program is set-user-ID or set-group-ID" ESCAPE);
    FILE *file = fopen(path, "rbe");
    if (!file)
        return FAIL(error, "cannot read '%.200s': %s%s", path, strerror(errno),
                    text_ends_with(path, "\r") ? "; the script has CRLF line endings" : "");
    const bool is_elf = fread(&start, 1, sizeof start - 1, file) >= sizeof start.elf &&
                        memcmp(start.text, ELFMAG, SELFMAG) == 0;
    const bool good = !is_elf || check_elf(file, &start.elf, path, error);
    const char *interpreter =
        memcmp(start.text, "#!", 2) == 0 ? start.text + 2 + strspn(start.text + 2, " \t") : "";
    fclose(file);
    snprintf(path, PATH_MAX, "%.*s", (int)strcspn(interpreter, " \t\n"), interpreter);
    return good;
}

bool child_find(struct child *child, const char *name, struct error *error)
{
    char path[PATH_MAX];
    child->path = strchr(name, '/') ? strdup(name) : search_path(name);
    if (!child->path || !is_runnable(child->path) || !text_copy(path, sizeof path, child->path))
        return FAIL_AT(error, name, 0, "%s",
                       child->path && access(name, F_OK) == 0
                           ? "cannot be run: it is not an executable file"
                           : "no such program");
    for (unsigned depth = 0; *path && depth <= MAX_INTERPRETERS; depth++)
        if (!check_file(path, error))
            return error_locate(error, name, 0), false;
    return true;
}

static bool append_to_variable(const char *variable, const char *folder, const char *addition)
{
    const char *before = getenv(variable);
    struct text value = {0};
    text_add(&value, "%s%s%s%s", before ? before : "", before && *before ? ":" : "", folder,
             addition);
    const bool set = !value.failed && setenv(variable, value.chars, 1) == 0;
    text_free(&value);
    return set;
}

bool child_start(struct child *child, char **arguments, const char *folder, bool output_to_stderr,
                 struct error *error)
{
    posix_spawn_file_actions_t actions;
    /* AddressSanitizer refuses to start behind another preloaded library unless told. */
    if (setenv(FOLDER_VARIABLE, folder, 1) != 0 ||
        !append_to_variable("LD_PRELOAD", folder, "/" PRELOAD_NAME) ||
        !append_to_variable("ASAN_OPTIONS", "", "verify_asan_link_order=0"))
        return FAIL_MEMORY(error);
    /* Orphans become our children, so that none outlives the board. */
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    posix_spawn_file_actions_init(&actions);
    if (output_to_stderr)
        posix_spawn_file_actions_adddup2(&actions, STDERR_FILENO, STDOUT_FILENO);
    const int cause = posix_spawn(&child->process, child->path, &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return cause == 0 ||
           FAIL_AT(error, arguments[0], 0, "cannot be run: %s",
                   cause == ENOEXEC
                       ? "it is no program for this machine, nor a script with a #! line"
                       : strerror(cause));
}

/* Our children, but for the FST converter. */
static bool is_of_the_program(const char *entry, pid_t *process)
{
    char path[300];
    char line[512] = "";
    snprintf(path, sizeof path, "/proc/%s/stat", entry);
    FILE *file = is_digit(*entry) ? fopen(path, "re") : NULL;
    if (!file)
        return false;
    const char *after_name = fgets(line, sizeof line, file) ? strrchr(line, ')') : NULL;
    fclose(file);
    *process = (pid_t)strtol(entry, NULL, 10);
    return after_name && strlen(after_name) > 4 && strtol(after_name + 4, NULL, 10) == getpid() &&
           !strstr(line, "(vcd2fst)");
}

static size_t visit_children(void (*visit)(pid_t process, void *context), void *context)
{
    DIR *processes = opendir("/proc");
    size_t count = 0;
    for (const struct dirent *entry = NULL; processes && (entry = readdir(processes));) {
        pid_t process = 0;
        if (is_of_the_program(entry->d_name, &process)) {
            visit(process, context);
            count++;
        }
    }
    if (processes)
        closedir(processes);
    return count;
}

static void reap(pid_t process, void *context)
{
    (void)context;
    waitpid(process, NULL, WNOHANG);
}

bool child_reap(struct child *child)
{
    if (!child->has_ended)
        child->has_ended = waitpid(child->process, &child->wait_status, WNOHANG) != 0;
    return !child->has_ended || visit_children(reap, NULL) > 0;
}

static void send_signal(pid_t process, void *number)
{
    kill(process, *(const int *)number);
}

void child_signal_all(int number)
{
    visit_children(send_signal, &number);
}
