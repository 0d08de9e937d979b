#include "support/output_file.h"

#include "support/system.h"
#include "support/text.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* As many as Linux follows. */
#define MAX_LINKS 40

/* /dev/stdout and its kin may lead to a regular file, but one that somebody holds open. */
static bool names_a_descriptor(const char *path)
{
    return text_after(path, "/dev/std") || text_after(path, "/dev/fd/") ||
           text_after(path, "/proc/");
}

char *output_target(const char *path)
{
    char *target = strdup(path);
    for (unsigned links = 0; target && links < MAX_LINKS; links++) {
        char *link = system_read_link(target);
        if (!link)
            break;
        char *next = path_beside(target, link);
        free(link);
        free(target);
        target = next;
    }
    char *dot = target ? path_beside(target, ".") : NULL;
    char *folder = dot ? system_real_path(dot) : NULL;
    const int cause = errno;
    struct text whole = {0};
    if (folder) {
        const bool is_root = !*system_file_name(folder);
        text_add(&whole, "%s%s%s", folder, is_root ? "" : "/", system_file_name(target));
    }
    free(folder);
    free(dot);
    free(target);
    errno = cause;
    return whole.chars;
}

/* Calls `make` with new names beside the target until one is free, and keeps that name. */
static bool make_temporary(struct output_file *output,
                           bool (*make)(struct output_file *output, const char *name))
{
    /* A run may have temporary files for thousands of screens or screenshots in one folder. */
    const unsigned long hash = text_hash(output->target);
    for (unsigned attempt = 0; attempt < 1000; attempt++) {
        char name[80];
        snprintf(name, sizeof name, ".segsim-%ld-%lx-%u.part", system_process_id(), hash, attempt);
        char *path = path_beside(output->target, name);
        if (path && make(output, path)) {
            output->temporary = path;
            return true;
        }
        const int cause = errno;
        free(path);
        errno = cause;
        if (cause != EEXIST)
            break;
    }
    return false;
}

static bool make_empty(struct output_file *output, const char *name)
{
    output->stream = system_open(name, OPEN_NEW);
    return output->stream != NULL;
}

static bool make_link(struct output_file *output, const char *name)
{
    return system_link(output->target, name);
}

static FILE *open_stream(struct output_file *output, const char *path)
{
    struct file_status status;
    if (strcmp(path, "-") == 0)
        return stdout;
    if (names_a_descriptor(path))
        return system_open(path, OPEN_TO_APPEND);
    const bool exists = system_status(path, &status);
    if (!exists && (errno != ENOENT || !*path))
        return NULL;
    if (exists && !status.is_regular)
        return system_open(path, OPEN_TO_WRITE);
    if (exists && !system_may_write(path))
        return NULL;
    output->target = output_target(path);
    if (output->target && make_temporary(output, make_empty) && exists)
        system_set_permissions(output->stream, status.permissions);
    return output->stream;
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

bool output_close(struct output_file *output, struct error *error)
{
    FILE *stream = output->stream;
    if (stream && (fflush(stream) != 0 || ferror(stream)))
        return fail_to_write(output, output->path, error);
    output->stream = NULL;
    if (stream && stream != stdout && fclose(stream) != 0)
        return fail_to_write(output, output->path, error);
    return true;
}

bool output_commit(struct output_file *output, struct error *error)
{
    if (!output_close(output, error))
        return false;
    if (output->temporary && !system_rename(output->temporary, output->target))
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
        system_remove(output->temporary);
    free(output->path);
    free(output->target);
    free(output->temporary);
    *output = (struct output_file){0};
}

void output_keep_earlier(struct output_file *kept, const char *path)
{
    *kept = (struct output_file){.target = names_a_descriptor(path) ? NULL : output_target(path)};
    if (kept->target)
        make_temporary(kept, make_link);
}

void output_restore(struct output_file *kept)
{
    /* If the file was never replaced, both names stay, and the temporary one is discarded. */
    if (kept->temporary)
        system_rename(kept->temporary, kept->target);
    output_discard(kept);
}
