/*
 * All that libsegsim asks of the operating system, in system_posix.c and system_windows.c. Paths
 * are UTF-8 on Windows too. A function that fails sets errno.
 */
#ifndef SUPPORT_SYSTEM_H
#define SUPPORT_SYSTEM_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

enum open_mode {
    OPEN_TO_READ,
    OPEN_TO_WRITE,
    OPEN_TO_APPEND,
    OPEN_NEW, /* fails with EEXIST if the name is taken */
};

/* For bytes as they are. Child processes do not inherit it. */
FILE *system_open(const char *path, enum open_mode mode);

struct file_status {
    bool is_regular, is_folder;
    unsigned permissions;
    uintmax_t device, inode; /* 0 where there are none */
};

bool system_status(const char *path, struct file_status *status);
bool system_may_write(const char *path);
void system_set_permissions(FILE *file, unsigned permissions);

/* Gives a file a second name. */
bool system_link(const char *path, const char *new_path);
/* In one step, over any file of that name. */
bool system_rename(const char *path, const char *new_path);
void system_remove(const char *path);
void system_make_folder(const char *path);

/* The caller frees these. The first is absolute, with forward slashes, and the file must exist. */
char *system_real_path(const char *path);
/* NULL unless it is a symbolic link. */
char *system_read_link(const char *path);

/* What follows the last folder of a path. */
const char *system_file_name(const char *path);
bool system_is_absolute(const char *path);

long system_process_id(void);

/* Where `part` first is in `whole`, or NULL. */
const char *system_memmem(const char *whole, size_t size, const char *part, size_t part_size);

#endif
