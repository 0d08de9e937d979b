/* Files of more than 2 GiB, and inodes of 64 bits, on systems of 32. */
#define _FILE_OFFSET_BITS 64 /* NOLINT(bugprone-reserved-identifier,cert-*) */

#include "support/system.h"

#ifndef _WIN32

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

FILE *system_open(const char *path, enum open_mode mode)
{
    static const char *const letters[] = {[OPEN_TO_READ] = "rbe",
                                          [OPEN_TO_WRITE] = "wbe",
                                          [OPEN_TO_APPEND] = "abe",
                                          [OPEN_NEW] = "wbxe"};
    return fopen(path, letters[mode]);
}

bool system_status(const char *path, struct file_status *status)
{
    struct stat found;
    if (stat(path, &found) != 0)
        return false;
    *status = (struct file_status){S_ISREG(found.st_mode), S_ISDIR(found.st_mode),
                                   found.st_mode & 0777, found.st_dev, found.st_ino};
    return true;
}

bool system_may_write(const char *path)
{
    return access(path, W_OK) == 0;
}

bool system_rename(const char *path, const char *new_path)
{
    return rename(path, new_path) == 0;
}

bool system_link(const char *path, const char *new_path)
{
    return link(path, new_path) == 0;
}

void system_remove(const char *path)
{
    unlink(path);
}

void system_make_folder(const char *path)
{
    mkdir(path, 0777);
}

char *system_read_link(const char *path)
{
    char target[PATH_MAX];
    const ssize_t length = readlink(path, target, sizeof target);
    return length < 0 ? NULL : strndup(target, (size_t)length);
}

const char *system_file_name(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

bool system_is_absolute(const char *path)
{
    return path[0] == '/';
}

void system_set_permissions(FILE *file, unsigned permissions)
{
    fchmod(fileno(file), (mode_t)permissions);
}

char *system_real_path(const char *path)
{
    return realpath(path, NULL);
}

long system_process_id(void)
{
    return (long)getpid();
}

const char *system_memmem(const char *whole, size_t size, const char *part, size_t part_size)
{
    return memmem(whole, size, part, part_size);
}

#endif
