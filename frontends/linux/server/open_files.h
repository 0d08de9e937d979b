/* The devices that the program holds open, and the descriptors that they cost segsim. */
#ifndef FRONTENDS_LINUX_SERVER_OPEN_FILES_H
#define FRONTENDS_LINUX_SERVER_OPEN_FILES_H

#include "frontends/linux/server/kernel.h"

struct open_file {
    struct open_file *older;
    int connection;
    int lock_files[LOCK_FAMILIES]; /* -1 until asked for */
    struct open_request request;
    struct i2c_client i2c;
    struct gpio_file gpio;
};

struct open_files {
    struct open_file *newest;
    int watch; /* readable while any file is ready */
};

void close_if_open(int descriptor);

/* False with errno. */
bool open_files_init(struct open_files *files);
void open_files_free(struct open_files *files);

/* Takes the connection over and returns 0, or returns an errno. */
int open_files_add(struct open_files *files, int connection, const struct open_request *request);
void open_files_remove(struct open_files *files, struct open_file *file);

/* These two return NULL if there is none. */
struct open_file *open_files_find(const struct open_files *files, uint64_t handle);
/* One that has been closed, or has had a write that bypassed the library. */
struct open_file *open_files_next_ready(const struct open_files *files);

/* A descriptor that stays the file's own, so that its locks end with it; or -1 with errno. */
int open_file_lock_file(struct open_file *file, const char *folder, enum lock_family family);

#endif
