#include "support/output_file.h"

#include "support/text.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* /dev/stdout and its kin may lead to a regular file, but one that somebody holds open. */
static bool names_a_descriptor(const char *path)
{
    return text_after(path, "/dev/std") || text_after(path, "/dev/fd/") ||
           text_after(path, "/proc/");
}

static FILE *open_temporary(struct output_file *output, const struct stat *existing)
{
    for (unsigned attempt = 0; attempt < 1000; attempt++) {
        char name[64];
        snprintf(name, sizeof name, ".segsim-%ld-%u.part", (long)getpid(), attempt);
        char *path = path_beside(output->target, name);
        FILE *stream = path ? fopen(path, "wbxe") : NULL;
        if (stream) {
            if (existing)
                fchmod(fileno(stream), existing->st_mode & 0777);
            output->temporary = path;
            return stream;
        }
        const int cause = errno;
        free(path);
        errno = cause;
        if (cause != EEXIST)
            break;
    }
    return NULL;
}

static FILE *open_stream(struct output_file *output, const char *path)
{
    struct stat status;
    if (strcmp(path, "-") == 0)
        return stdout;
    if (names_a_descriptor(path))
        return fopen(path, "abe");
    const bool exists = stat(path, &status) == 0;
    if (!exists && (errno != ENOENT || !*path))
        return NULL;
    const bool dangling_link = !exists && lstat(path, &status) == 0;
    if (dangling_link || (exists && !S_ISREG(status.st_mode)))
        return fopen(path, "wbe");
    if (exists && access(path, W_OK) != 0)
        return NULL;
    output->target = exists ? realpath(path, NULL) : strdup(path);
    return output->target ? open_temporary(output, exists ? &status : NULL) : NULL;
}

static bool fail_to_write(struct output_file *output, const char *path, struct error *error)
{
    error_set(error, "cannot write: %s", strerror(errno ? errno : EIO));
    error_locate(error, strcmp(path, "-") == 0 ? "standard output" : path, 0);
    output_discard(output);
    return false;
}

bool output_open(struct output_file *output, const char *path, struct error *error)
{
    *output = (struct output_file){.path = strdup(path)};
    if (output->path)
        output->stream = open_stream(output, path);
    return output->stream || fail_to_write(output, path, error);
}

bool output_flush(struct output_file *output, struct error *error)
{
    if (output->stream && (fflush(output->stream) != 0 || ferror(output->stream)))
        return fail_to_write(output, output->path, error);
    return true;
}

bool output_commit(struct output_file *output, struct error *error)
{
    if (!output_flush(output, error))
        return false;
    FILE *stream = output->stream;
    output->stream = NULL;
    if (stream && stream != stdout && fclose(stream) != 0)
        return fail_to_write(output, output->path, error);
    if (output->temporary && rename(output->temporary, output->target) != 0)
        return fail_to_write(output, output->path, error);
    free(output->temporary);
    output->temporary = NULL;
    output_discard(output);
    return true;
}

void output_discard(struct output_file *output)
{
    if (output->stream && output->stream != stdout)
        fclose(output->stream);
    if (output->temporary)
        unlink(output->temporary);
    free(output->path);
    free(output->target);
    free(output->temporary);
    *output = (struct output_file){0};
}

static bool same_inode(const char *a, const char *b, mode_t kind)
{
    struct stat first;
    struct stat second;
    return a && b && stat(a, &first) == 0 && stat(b, &second) == 0 &&
           (first.st_mode & S_IFMT) == kind && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

static const char *last_component(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool paths_collide(const char *a, const char *b)
{
    if (access(a, F_OK) == 0 || strcmp(last_component(a), last_component(b)) != 0)
        return same_inode(a, b, S_IFREG);
    char *first = path_beside(a, ".");
    char *second = path_beside(b, ".");
    const bool same = same_inode(first, second, S_IFDIR);
    free(first);
    free(second);
    return same;
}
